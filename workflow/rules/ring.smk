RING_TABLES = [*TABLES, *STUDIES]
COMBINING = settings(
    *("fault_tree", "grades", "hindcast", "mechanisms", "seed"),
    *("standard", "system", "varies_by_flood"),
)
if CONFIG.hindcast:  # a ring's job sees only its own gauges
    COMBINING["hindcast"]["gauge"] = CONFIG.hindcast.gauge or next(iter(CONFIG.gauges))
SIMULATED = "simulation" in (CONFIG.system.method, *CONFIG.system.checks)


rule combine_ring:
    input:
        planned(RING),
        ring_floods,
        batches("fragility"),
    output:
        ring_tables(*TABLES),
    params:
        settings=COMBINING,
        code=code("combine_ring"),
    log:
        "../logs/combine_ring/{ring}.log",
    threads: 1
    resources:
        mem_mb=need(900, 1) if SIMULATED else need(700, 0.35),
        runtime=need(5, 0.005 + SIMULATED * CONFIG.system.samples / 50_000),
    message:
        "Combining the sections of {wildcards.ring}"
    script:
        "../scripts/combine_ring.py"


rule join_tables:
    input:
        parts=lambda wildcards: expand(ring_tables(*RING_TABLES), ring=rings()),
        assessment="work/assessment.json",
        floods=FLOODS,
    output:
        [f"tables/{name}.csv" for name in RING_TABLES],
    params:
        code=code("join_tables"),
    log:
        "../logs/join_tables.log",
    threads: 1
    resources:
        mem_mb=need(200, 0.005),
        runtime=need(5, 0.0001),
    localrule: True
    message:
        "Joining the tables"
    script:
        "../scripts/join_tables.py"
