"""What the rules share."""

RING = f"{PLAN}/{{ring}}/ring.json"
BATCH = f"{PLAN}/{{ring}}/{{batch}}.json"
RING_STAGES = ring_stages(CONFIG)
LEARNING = "dependence", "evidence", "varies_by_flood"
HAS_PAST = bool(CONFIG.evidence) and CONFIG.inputs.survived.is_file()
LOSSES = "work/losses/{ring}.json" if CONFIG.flooding else []
FLOOD_MAPS = ["work/flood_maps/{ring}.json"] * bool(CONFIG.flooding)
FLOODS = [f"work/floods/{key}.json" for key in GAUGES]


def settings(*keys):
    """A rule's own slice of the configuration, so that other edits do not rerun it."""
    return CONFIG.model_dump(mode="json", include=set(keys))


def code(script):
    """Snakemake sees a change in a script, but not in the package behind it."""
    return code_digest(bundle_root() / "workflow/scripts" / f"{script}.py")


def content(files):
    """Snakemake overlooks a changed file with an old date, such as one from an archive. It also
    ignores a parameter whose function takes `input`, so this one is given the files."""
    digest = cache(file_digest)  # taken once, before the job reads the files
    return lambda wildcards: digest(tuple(map(Path, files(wildcards) if callable(files) else files)))


def outside(files):
    """The user's files as inputs. Snakemake would read braces as a wildcard, so such a file is
    followed by its `content` alone."""
    return [str(file) for file in files if not {"{", "}"} & set(str(file))]


def made_by(*stages):
    """One ring's tables."""
    return ring_tables(*tables_of(stages))


def ring_tables(*names):
    return [str(Part("{ring}").table(name)) for name in names]


def planned(path):
    """A file of the plan, which exists once the tables have been read."""

    def file(wildcards):
        checkpoints.ingest_tables.get()
        return path.format(**wildcards)

    return file


def part(wildcards):
    checkpoints.ingest_tables.get()
    return Part(wildcards.ring)


def ring_floods(wildcards):
    return part(wildcards).flood_files()


def batches(stage):
    return lambda wildcards: part(wildcards).receipts(stage)


def rings():
    checkpoints.ingest_tables.get()
    return ring_keys()


def sections_in(wildcards):
    """Of the job's batch, its ring, or else the whole assessment."""
    path = BATCH if "batch" in wildcards.keys() else RING if wildcards else f"{PLAN}/rings.json"
    if not (file := Path(path.format(**wildcards))).exists():
        return 0
    sections = read_json(file)["sections"]
    return sections if isinstance(sections, int) else len(sections)


def need(fixed, per_section=0):
    """Megabytes or minutes, with a margin on docs/benchmarks.md. A retry asks for double."""

    def amount(wildcards, attempt):
        size = sections_in(wildcards) if per_section else 0
        return int(fixed + per_section * size) * 2 ** (attempt - 1)

    return amount


def need_to_read(fixed, per_mb):
    """The same for a job whose size is that of its input files."""
    return lambda wildcards, input, attempt: int(fixed + per_mb * input.size_mb) * 2 ** (attempt - 1)
