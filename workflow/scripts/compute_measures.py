from ringdike.runs.batch import compute_batch
from ringdike.runs.logs import job
from ringdike.stages.planning import try_measures
from ringdike.storage import file_key, read_json
from ringdike.works import Measure

given, measures = snakemake.params, read_json(snakemake.input.measures)


def tried(section):
    now = read_json(f"work/fragility/{file_key(section.name)}.json")["mechanisms"]
    settings = given.curves["mechanisms"], given.curves["seed"], given.negligible
    offered = map(Measure.from_dict, measures["measures"])
    return {"measures": try_measures(section, now, offered, *settings)}


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    notes += compute_batch(*files, "strengthened", dict(given.items()) | measures, tried)
