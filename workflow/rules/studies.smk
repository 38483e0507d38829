"""Tables that only some assessments ask for."""

BREACH_TABLES = [f"breach_{name}" for name in ("annual", "phases", "outflow", "hydrographs", "sensitivity")]
STUDIES = [key for key in ("ageing", "dutch_rules", "return_periods") if getattr(CONFIG, key)]
STUDIES += BREACH_TABLES * bool("breach" in CONFIG.mechanisms and CONFIG.gauges)


rule apply_dutch_rules:
    input:
        planned(RING),
        ring_floods,
        batches("fragility"),
        ring_tables("mechanisms"),
    output:
        ring_tables("dutch_rules"),
    params:
        settings=settings("dutch_rules", "mechanisms"),
        code=code("apply_dutch_rules"),
    log:
        "../logs/apply_dutch_rules/{ring}.log",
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
        planned(RING),
        batches("ageing"),
        ring_tables("sections", "loads"),
    output:
        ring_tables("ageing"),
    params:
        code=code("tabulate_ageing"),
    log:
        "../logs/tabulate_ageing/{ring}.log",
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
        planned(RING),
        ring_floods,
        batches("fragility"),
    output:
        ring_tables("return_periods"),
    params:
        periods=CONFIG.return_periods,
        code=code("tabulate_return_periods"),
    log:
        "../logs/tabulate_return_periods/{ring}.log",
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
        planned(RING),
        ring_floods,
        batches("fragility"),
    output:
        ring_tables(*BREACH_TABLES),
    params:
        settings=settings("seed", "return_periods"),
        options=settings("mechanisms")["mechanisms"].get("breach"),
        code=code("tabulate_breaches"),
    log:
        "../logs/tabulate_breaches/{ring}.log",
    threads: 1
    resources:
        mem_mb=need(700, 2),
        runtime=need(5, 0.25),
    message:
        "Following the breaches of {wildcards.ring}"
    script:
        "../scripts/tabulate_breaches.py"
