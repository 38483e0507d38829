"""The flood behind a breach. Only `map_risk` knows how likely a breach is, and only it and
`compute_damage` know what stands on the land."""

SITES = f"{BREACHES}/{{ring}}"
LAND_FILES = CONFIG.flooding.land_files()
EXPOSURE_FILES = CONFIG.flooding.exposure_files()


def breaches(wildcards):
    checkpoints.plan_breaches.get(ring=wildcards.ring)
    return f"{BREACHES}/{wildcards.ring}/breaches.json"


def scenario(wildcards):
    return str(Path(breaches(wildcards)).parent / f"floods/{wildcards.flood}.json")


def inundations(wildcards):
    floods = read_json(breaches(wildcards))["floods"].values()
    return [f"{INUNDATIONS}/{wildcards.ring}/{name}.npz" for names in floods for name in names]


def need_for_cells(fixed, per_cell, of_every_flood=False):
    """Megabytes or minutes, by the cells of the ring's land. A retry asks for double."""

    def amount(wildcards, attempt):
        file = Path(f"{BREACHES}/{wildcards.ring}/breaches.json")
        plan = read_json(file) if file.exists() else {"cells": 0, "floods": {}}
        floods = 10 + sum(map(len, plan["floods"].values())) if of_every_flood else 1
        return int(fixed + per_cell * plan["cells"] * floods) * 2 ** (attempt - 1)

    return amount


checkpoint plan_breaches:
    input:
        ring=planned(RING),
        sections=lambda wildcards: part(wildcards).batch_files(),
        floods=ring_floods,
        land=outside(LAND_FILES),
    output:
        plan=directory(SITES),
    params:
        settings=settings("flooding", "mechanisms"),
        content=content(LAND_FILES),
        code=code("plan_breaches"),
    log:
        "../logs/plan_breaches/{ring}.log",
    benchmark:
        "../logs/plan_breaches/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need_to_read(1200, 2),
        runtime=need_to_read(30, 0.05),
    message:
        "Choosing the breach sites of {wildcards.ring}"
    script:
        "../scripts/plan_breaches.py"


rule simulate_flood:
    input:
        scenario=scenario,
    output:
        flood=f"{INUNDATIONS}/{{ring}}/{{flood}}.npz",
    params:
        code=code("simulate_flood"),
    log:
        "../logs/simulate_flood/{ring}/{flood}.log",
    benchmark:
        "../logs/simulate_flood/{ring}/{flood}.tsv"
    threads: 1
    resources:
        mem_mb=need_for_cells(600, 2.5e-4),
        runtime=need_for_cells(10, 4e-4),
    message:
        "Flooding {wildcards.ring} through a breach at {wildcards.flood}"
    script:
        "../scripts/simulate_flood.py"


rule compute_damage:
    input:
        breaches=breaches,
        floods=inundations,
        exposure=outside(EXPOSURE_FILES),
    output:
        losses=LOSSES,
    params:
        settings=settings("flooding"),
        content=content(EXPOSURE_FILES),
        code=code("compute_damage"),
    log:
        "../logs/compute_damage/{ring}.log",
    benchmark:
        "../logs/compute_damage/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need_for_cells(900, 4e-4),
        runtime=need_for_cells(10, 1e-7, True),
    message:
        "Counting the damage in {wildcards.ring}"
    script:
        "../scripts/compute_damage.py"


rule map_risk:
    input:
        ring=planned(RING),
        floods=ring_floods,
        curves=batches("fragility"),
        past=batches("past") if HAS_PAST else [],
        breaches=breaches,
        inundations=inundations,
        losses=LOSSES,
    output:
        tables=made_by("map_risk"),
        pictures=FLOOD_MAPS[0],
        maps=directory("maps/{ring}"),
    params:
        settings=settings(*LEARNING, "fault_tree", "flooding", "mechanisms"),
        content=content(EXPOSURE_FILES),
        code=code("map_risk"),
    log:
        "../logs/map_risk/{ring}.log",
    benchmark:
        "../logs/map_risk/{ring}.tsv"
    threads: 1
    resources:
        mem_mb=need_for_cells(1000, 3e-5, True),
        runtime=need_for_cells(10, 5e-7, True),
    message:
        "Mapping the risk in {wildcards.ring}"
    script:
        "../scripts/map_risk.py"
