from ringdike.report.map import write_geojson, write_map
from ringdike.results.folder import Folder
from ringdike.runtime.logs import job

with job(snakemake.log[0]):
    results = Folder(".")
    write_map(results, snakemake.output.map)
    write_geojson(results, snakemake.output.geojson)
