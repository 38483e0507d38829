"""The reference of the input tables, the parameters and the commands, from their code."""

from dataclasses import replace
from pathlib import Path

import typer
import yaml

from ringdike.cli.main import app
from ringdike.inputs import schemas
from ringdike.inputs.flooding.curves import DAMAGE_CURVES
from ringdike.inputs.flooding.land_use import LAND_USES
from ringdike.inputs.soil.columns import SOIL_COLUMNS
from ringdike.inputs.tables import cells
from ringdike.mechanisms import built_in, class_of
from ringdike.model.parameters import PARAMETERS

MEANINGS = yaml.safe_load((Path(__file__).parent / "meanings.yaml").read_text("utf-8"))
SCHEMAS = {
    schema.name: schema
    for schema in (
        *(schemas.SECTIONS, schemas.MEASURES, schemas.SURVIVED, schemas.SOURCES),
        *(*schemas.DESCRIBED, LAND_USES, DAMAGE_CURVES),
    )
}
MECHANISMS = {name: class_of(name, {}) for name in built_in()}
DECLARED = {n: known for own in MECHANISMS.values() for n, known in own.parameters.items()}
DECLARED |= PARAMETERS
CELLS = {
    cells.number: "number",
    cells.whole_number: "whole number",
    cells.uncertain: "uncertain",
    cells.chainage: "chainage",
    cells.slope: "slope",
    cells.probability: "probability",
    cells.direction: "direction",
    cells.date: "date",
}


def markdown(head, rows):
    lines = ["| " + " | ".join(row) + " |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


def listed(names):
    *others, last = (f"`{name}`" for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def span(low, high):
    low, high = (
        (f"{end:,.0f}" if 1e4 <= abs(end) < 1e9 else f"{end:g}").replace("-", "−", end < 0)
        for end in (low, high)
    )
    return f"{low} to {high}"


def same_names(described, declared, what):
    if odd := set(described) ^ set(declared):
        raise SystemExit(f"meanings.yaml and the code differ in {what}: {', '.join(sorted(odd))}")


def cell(column):
    if column.choices:
        return ", ".join(f"`{choice}`" for choice in column.choices)
    kind = CELLS.get(column.parse, "text")
    bounded = kind in ("number", "whole number", "uncertain", "slope")
    if bounded and abs(column.limits.high) != float("inf"):
        return f"{kind}, {span(column.limits.low, column.limits.high)}"
    return kind


def input_table(schema, about, **words):
    parts = [f"## {schema.name}.csv", about]
    if replace(schema, name="fragility") == schemas.FRAGILITY and not words:
        return parts
    columns = schema.columns
    common = [n for n in schemas.ORIGIN if n in columns and n not in words]
    common += [*schemas.DISTRIBUTION] * ("shape" in columns)
    told = {*common, *(SOIL_COLUMNS if schema is schemas.SOIL_TESTS else ())}
    own = {name: column for name, column in columns.items() if name not in told}
    words = {name: text for name, text in MEANINGS["columns"].items() if name in own} | words
    same_names(words, own, f"the columns of {schema.name}")
    rows = [
        (f"**`{name}`**" if column.required else f"`{name}`", cell(column), words[name])
        for name, column in own.items()
    ]
    notes = [f"It may also have {listed(common)}."] if common else []
    if schema.key:
        notes.append(f"No two rows may have the same {listed(schema.key)}.")
    if schema is schemas.SOILS or schema.aliases not in ({}, schemas.SOIL_WORDS):
        others = {}
        for alias, name in schema.aliases.items():
            others.setdefault(name, []).append(alias)
        said = "; ".join(f"{listed(aliases)} for `{name}`" for name, aliases in others.items())
        notes.append(f"These headings are understood too: {said}.")
    return [*parts, markdown(("Column", "Cell", "Meaning"), rows), " ".join(notes)]


def input_tables():
    same_names(MEANINGS["tables"], SCHEMAS, "the tables")
    tables = (input_table(SCHEMAS[name], **words) for name, words in MEANINGS["tables"].items())
    return "\n\n".join(part for table in tables for part in table)


def parameter(name, meaning):
    known = DECLARED[name]
    normal = ", normal" * (known.distribution == "normal")
    return f"`{name}`", known.unit, span(known.low, known.high) + normal, meaning


def required_parameters():
    """Of the mechanisms that need the same ones at every section."""
    rows = [
        (f"`{name}`", ", ".join(own.kinds), ", ".join(f"`{key}`" for key in needed))
        for name, own in MECHANISMS.items()
        if (needed := [key for key, known in own.parameters.items() if not known.optional])
    ]
    return (
        "## What each mechanism requires\n\n"
        "These mechanisms need the parameters below, beside any waves or soil that their method "
        "names. What overtopping, piping, the slopes and the exit gradient need depends on the "
        "section's ground, and their row in the results names what is missing.\n\n"
    ) + markdown(("Mechanism", "Kinds of section", "Parameters"), rows)


def parameters():
    groups = MEANINGS["parameters"]
    names = {name for words in groups.values() for name in words}
    same_names(names - {"about"}, DECLARED, "the parameters")
    parts = []
    for title, words in groups.items():
        rows = [parameter(name, text) for name, text in words.items() if name != "about"]
        table = markdown(("Parameter", "Unit", "Possible", "Meaning"), rows)
        parts += [f"## {title}", words["about"], table]
    return "\n\n".join([*parts, required_parameters()])


def command(name, own):
    usage, rows = ["ringdike", name], []
    for given in own.params:
        if given.param_type_name == "argument":
            shown = (given.metavar or given.name).upper() + "..." * (given.nargs == -1)
            usage.append(shown if given.required else f"[{shown}]")
        else:
            value = "" if given.is_flag else given.metavar or "VALUE"
            shown = f"{', '.join(given.opts)} {value}".strip()
            usage += [shown] * given.required
        usual = "" if given.default in (None, "") or given.default is False else given.default
        default = "required" if given.required else f"`{usual}`" * (usual != "")
        rows.append((f"`{shown}`".replace("|", "` or `"), default, given.help or ""))
    table = markdown(("Argument", "Default", "Meaning"), rows)
    return f"## {name}\n\n`{' '.join(usage)} [OPTIONS]`\n\n{own.help}\n\n{table}"


def commands():
    group = typer.main.get_command(app)
    return "\n\n".join(command(name, own) for name, own in group.commands.items())
