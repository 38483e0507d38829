"""Tables that only some assessments ask for."""


rule apply_dutch_rules:
    input:
        ring=planned(RING),
        floods=ring_floods,
        curves=batches("fragility"),
        mechanisms=ring_tables("mechanisms"),
    output:
        tables=made_by("apply_dutch_rules"),
    params:
        settings=settings("dutch_rules", "mechanisms"),
        code=code("apply_dutch_rules"),
    log:
        "../logs/apply_dutch_rules/{ring}.log",
    benchmark:
        "../logs/apply_dutch_rules/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need(700, 0.1),
        runtime=need(5, 0.05),
    message:
        "Applying the Dutch rules to {wildcards.ring}"
    script:
        "../scripts/apply_dutch_rules.py"


rule tabulate_ageing:
    input:
        ring=planned(RING),
        aged=batches("ageing"),
        tables=ring_tables("sections", "loads"),
    output:
        tables=made_by("tabulate_ageing"),
    params:
        settings=settings(),
        code=code("tabulate_ageing"),
    log:
        "../logs/tabulate_ageing/{ring}.log",
    benchmark:
        "../logs/tabulate_ageing/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need(500, 0.3 * AGES),
        runtime=need(5, 0.01),
    message:
        "Tabulating the ageing of {wildcards.ring}"
    script:
        "../scripts/tabulate_ageing.py"


rule tabulate_return_periods:
    input:
        ring=planned(RING),
        floods=ring_floods,
        curves=batches("fragility"),
    output:
        tables=made_by("tabulate_return_periods"),
    params:
        settings=settings("fault_tree", "mechanisms", "return_periods"),
        code=code("tabulate_return_periods"),
    log:
        "../logs/tabulate_return_periods/{ring}.log",
    benchmark:
        "../logs/tabulate_return_periods/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need(500, 0.2),
        runtime=need(5, 0.01),
    message:
        "Tabulating the return periods of {wildcards.ring}"
    script:
        "../scripts/tabulate_return_periods.py"


rule tabulate_breaches:
    input:
        ring=planned(RING),
        floods=ring_floods,
        curves=batches("fragility"),
    output:
        tables=made_by("tabulate_breaches"),
    params:
        settings=settings("mechanisms", "return_periods", "seed"),
        code=code("tabulate_breaches"),
    log:
        "../logs/tabulate_breaches/{ring}.log",
    benchmark:
        "../logs/tabulate_breaches/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need(700, 2),
        runtime=need(5, 0.25),
    message:
        "Following the breaches of {wildcards.ring}"
    script:
        "../scripts/tabulate_breaches.py"
