from ringdike.report.map import write_geojson, write_map
from ringdike.report.results import Results
from ringdike.runs.logs import job

with job(snakemake.log[0]):
    write_map(Results("."), snakemake.output.map)
    write_geojson(Results("."), snakemake.output.geojson)
