"""Write the configuration's JSON schema, and the pages of the manual that follow from the code.

Run: python tests/manual/references.py
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from manual.input_pages import commands, input_tables, parameters
from manual.record import parts

from ringdike.config.choices import json_schema
from ringdike.results.tables import CHAPTERS

ROOT = Path(__file__).parents[2]
SCHEMA, PAGE = ROOT / "workflow/schemas/config.schema.json", ROOT / "docs/configuration.md"
BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
TYPES = {"string": "text", "integer": "whole number", "boolean": "true, false", "object": "block"}
HEAD = "| Key | Value | Default | Meaning |\n|---|---|---|---|"


def resolved(node, schema):
    """Without references, and without the alternative null."""
    node = node | next((own for own in node.get("anyOf", ()) if own.get("type") != "null"), {})
    return schema["$defs"][node["$ref"].rpartition("/")[2]] | node if "$ref" in node else node


def value(node):
    if "enum" in node:
        return ", ".join(f"`{choice}`" for choice in node["enum"])
    if not isinstance(kind := node.get("type", "object"), str):
        return "tree"
    if kind == "array":
        return "pair" if "prefixItems" in node else f"list of {value(node['items'])}"
    bounds = [f"{sign} {node[key]:.7g}" for key, sign in BOUNDS.items() if key in node]
    name = "path" if node.get("format") == "path" else TYPES.get(kind, kind)
    return f"{name} {', '.join(bounds)}".strip()


def default(node, required):
    given = node.get("default")
    if given is None or given == []:
        return "required" * required
    return f"`{json.dumps(given).replace(chr(34), '')}`"


def keys(block, schema, prefix, shared=(), seen=None):
    """Rows for a block and all within it. The `shared` keys have been listed for every name."""
    seen = {} if seen is None else seen
    named = block.get("additionalProperties")
    common = resolved(named, schema).get("properties", {}) if isinstance(named, dict) else {}
    if common:
        yield from keys(resolved(named, schema), schema, f"{prefix}<name>.", seen=seen)
    for name, given in block.get("properties", {}).items():
        node, key = resolved(given, schema), prefix + name
        if name in shared:
            continue
        if "properties" in node and seen.setdefault(node["title"], key) != key:
            yield key, "block", "", f"As `{seen[node['title']]}`."
            continue
        if not common:
            required = name in block.get("required", ())
            yield key, value(node), default(node, required), given["description"]
        yield from keys(node, schema, f"{key}.", common, seen)


def table(rows):
    """Keys that mean the same share a row; their defaults are then told in its meaning."""
    alike = {}
    for key, kind, usual, meaning in rows:
        alike.setdefault((key.rpartition(".")[0], kind, meaning), []).append((key, usual))
    lines = [HEAD]
    for (_, kind, meaning), ((first, usual), *others) in alike.items():
        names = ", ".join([f"`{first}`", *(f"`.{key.rpartition('.')[2]}`" for key, _ in others)])
        usual *= all(own == usual for _, own in others)
        lines.append(f"| {names} | {kind} | {usual} | {meaning} |")
    return "\n".join(lines)


def reference(schema):
    """Each block of several keys has a heading of its own."""
    blocks, groups = {}, {"General": []}
    for row in keys(schema, schema, ""):
        blocks.setdefault(row[0].partition(".")[0], []).append(row)
    for top, rows in blocks.items():
        groups.setdefault(top if len(rows) > 1 else "General", []).extend(rows)
    text = "\n\n".join(f"## {title}\n\n{table(rows)}" for title, rows in groups.items())
    return text.replace("](../docs/", "](").replace("](#trees)", "](first-damage.md#trees)")


def result_tables():
    chapters = ([f"## {title}", *(t.manual() for t in own)] for title, own in CHAPTERS.items())
    return "\n\n".join(part for chapter in chapters for part in chapter)


GENERATED = {
    "commands.md": commands,
    "configuration.md": lambda: reference(json.loads(json.dumps(json_schema()))),
    "input-tables.md": input_tables,
    "parameters.md": parameters,
    "tables.md": result_tables,
}


def current(name):
    """The page's own opening, and from its first `##` on what the code says."""
    opening = parts((ROOT / "docs" / name).read_text("utf-8"))[""]
    return f"{opening}\n\n{GENERATED[name]()}\n"


if __name__ == "__main__":
    SCHEMA.write_text(json.dumps(json_schema(), indent=2) + "\n", encoding="utf-8")
    for name in GENERATED:
        (ROOT / "docs" / name).write_text(current(name), encoding="utf-8")
