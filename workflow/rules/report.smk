ALL_TABLES = [f"tables/{name}.csv" for name in tables_of([*RING_STAGES, "ingest_tables"])]
SHOWN = CONFIG.model_dump(mode="json")
DRAWN = CONFIG.report.files()
DRAWN += CONFIG.flooding.land_files() + CONFIG.flooding.exposure_files() if CONFIG.flooding else []
SECTION_FOLDERS = ["fragility"] + ["ageing"] * bool(CONFIG.ageing) + ["strengthened"] * bool(CONFIG.strengthening)
SECTION_FOLDERS += ["past"] * HAS_PAST


def ring_pages(wildcards):
    keys = rings()
    return expand(rules.render_ring.output, ring=keys) if has_ring_pages(CONFIG.report.ring_pages, len(keys)) else []


def behind_the_dike(wildcards):
    return expand([LOSSES, *FLOOD_MAPS, "maps/{ring}"], ring=rings()) if CONFIG.flooding else []


def all_batches(wildcards):
    return [file for key in rings() for stage in SECTION_FOLDERS for file in Part(key).receipts(stage)]


rule render_map:
    input:
        sections="tables/sections.csv",
        mechanisms="tables/mechanisms.csv",
        assessment="work/assessment.json",
        inputs="inputs",
    output:
        map=report("map.gpkg", category="Data"),
        geojson="map.geojson",
    params:
        code=code("render_map"),
    log:
        "../logs/render_map.log",
    benchmark:
        "../logs/render_map.tsv"
    threads: 1
    resources:
        mem_mb=need(500, 0.03),
        runtime=need(5, 0.0005),
    message:
        "Writing the map"
    script:
        "../scripts/render_map.py"


rule render_ring:
    """In a region, the page and the PDF of one ring."""
    input:
        ring=planned(RING),
        floods=ring_floods,
        curves=batches("fragility"),
        tables=ring_tables(*RING_TABLES),
        pictures=FLOOD_MAPS,
        soils="tables/soil_statistics.csv",
        fits="tables/ageing_fits.csv",
        drawn=outside(DRAWN),
    output:
        page="rings/{ring}/report.html",
        pdf="rings/{ring}/report.pdf",
        figures=directory("rings/{ring}/figures"),
    params:
        settings=SHOWN,
        drawn=content(DRAWN),
        code=code("render_ring"),
    log:
        "../logs/render_ring/{ring}.log",
    benchmark:
        "../logs/render_ring/{ring}.tsv"
    priority: -1  # last, so that these keep the other cores busy while the workbook is written
    threads: 1
    resources:
        mem_mb=need(800, 0.8),
        runtime=need(10, 0.005),
    message:
        "Writing the report of {wildcards.ring}"
    script:
        "../scripts/render_ring.py"


rule render_report:
    input:
        tables=ALL_TABLES,
        floods=FLOODS,
        curves=all_batches,
        maps=behind_the_dike,
        inputs="inputs",
        assessment="work/assessment.json",
    output:
        report=report("report.html", category="Report"),
    params:
        code=code("render_report"),
    log:
        "../logs/render_report.log",
    benchmark:
        "../logs/render_report.tsv"
    threads: 1
    resources:
        mem_mb=need(800, 0.2),
        runtime=need(10, 0.001),
    message:
        "Writing the report"
    script:
        "../scripts/render_report.py"


rule render_pdf:
    input:
        report="report.html",
        inputs="inputs",
        software="work/software.json",
    output:
        pdf=report("report.pdf", category="Report"),
        figures=directory("figures"),
        notes="work/pdf.json",
    params:
        code=code("render_pdf"),
    log:
        "../logs/render_pdf.log",
    benchmark:
        "../logs/render_pdf.tsv"
    threads: 1
    resources:
        mem_mb=need(700, 0.1),
        runtime=need(5, 0.001),
    message:
        "Setting the PDF"
    script:
        "../scripts/render_pdf.py"


rule write_workbook:
    input:
        tables=ALL_TABLES,
    output:
        workbook=report("tables.xlsx", category="Data"),
    params:
        code=code("write_workbook"),
    log:
        "../logs/write_workbook.log",
    benchmark:
        "../logs/write_workbook.tsv"
    threads: 1
    resources:
        mem_mb=need(400),
        runtime=need(10),
    message:
        "Writing the workbook"
    script:
        "../scripts/write_workbook.py"


rule write_manifest:
    """Last, so that only a finished run verifies. It clears out what no longer belongs."""
    input:
        batches=all_batches,
        files=[
            *ALL_TABLES,
            *FLOODS,
            *("work/assessment.json", "work/measures.json", "work/sections"),
            *rules.record_inputs.output,
            *rules.render_map.output,
            *rules.render_report.output,
            *rules.render_pdf.output,
            *rules.write_workbook.output,
        ],
        rings=ring_pages,
        maps=behind_the_dike,
    output:
        manifest="manifest.json",
    params:
        seed=CONFIG.seed,
        stages=SECTION_FOLDERS,
        code=code("write_manifest"),
    log:
        "../logs/write_manifest.log",
    benchmark:
        "../logs/write_manifest.tsv"
    threads: 1
    resources:
        mem_mb=need(200, 0.02),
        runtime=need(5, 0.0002),
    localrule: True
    message:
        "Writing the manifest"
    script:
        "../scripts/write_manifest.py"
