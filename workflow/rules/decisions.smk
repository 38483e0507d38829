PLAN_TABLES = ["plans", "plan_works", "order_of_works"]
FUTURE_TABLES = ["future", "deadlines"]
STUDIES += PLAN_TABLES * bool(CONFIG.strengthening) + FUTURE_TABLES * bool(CONFIG.future)


rule plan_strengthening:
    input:
        planned(RING),
        ring_floods,
        batches("fragility"),
        batches("strengthened"),
    output:
        ring_tables(*PLAN_TABLES),
    params:
        settings=settings("fault_tree", "mechanisms", "standard", "strengthening"),
        code=code("plan_strengthening"),
    log:
        "../logs/plan_strengthening/{ring}.log",
    threads: 1
    resources:
        mem_mb=need(700, 2),
        runtime=need(10, 0.05),
    message:
        "Searching for the best plans for {wildcards.ring}"
    script:
        "../scripts/plan_strengthening.py"


rule look_ahead:
    input:
        planned(RING),
        ring_floods,
        batches("fragility"),
        batches("ageing") if CONFIG.ageing else [],
    output:
        ring_tables(*FUTURE_TABLES),
    params:
        settings=settings("ageing", "fault_tree", "future", "mechanisms", "standard"),
        code=code("look_ahead"),
    log:
        "../logs/look_ahead/{ring}.log",
    threads: 1
    resources:
        mem_mb=need(700, 1),
        runtime=need(10, 0.02),
    message:
        "Looking at the years ahead of {wildcards.ring}"
    script:
        "../scripts/look_ahead.py"
