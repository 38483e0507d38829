"""Results folders that a test changes, and combines again without the workflow."""

import io
from dataclasses import replace
from itertools import cycle

import pandas as pd
import yaml

from ringdike.results.folder import CONFIG, Folder
from ringdike.results.store import Results, write_tables
from ringdike.stages.combine import combine_ring


def cells(path):
    """A table as its text."""
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def put(folder, **tables):
    write_tables((folder / f"tables/{name}.csv" for name in tables), tables)


def opened(folder, settings):
    (folder / CONFIG).write_text(yaml.safe_dump(settings, sort_keys=False), "utf-8")
    return Folder(folder)


def recombine(folder, settings):
    put(folder, **combine_ring(opened(folder, settings)))
    return Folder(folder)


class Repeated(Results):
    """One long dike that repeats the `known` places of some results. Each row of `draws` has a
    section's length, and how much lower its floods are."""

    def __init__(self, results, known, draws):
        self.original, self.like, layout, start = results, {}, [], 0.0
        for i, (own, (length, lower)) in enumerate(zip(cycle(known), draws)):
            self.like[name := f"s{i}"] = own.section
            reach = {"from_m": start, "to_m": (start := start + length), "length_m": length}
            reach |= {
                "chainage_m": start - length / 2,
                "level_offset_m": own.level_offset_m - lower,
            }
            layout.append(replace(own, section=name, dike=known[0].dike, **reach))
        given = results.region.consequences
        losses = {name: given[own] for name, own in self.like.items() if own in given}
        region = replace(results.region, layout=tuple(layout), consequences=losses)
        super().__init__(results.config, region)

    def stored(self, kind, name):
        return self.original.stored(kind, self.like.get(name, name))

    def source(self, table):
        assert table == "inputs"
        assumed = self.original.table(table, status="assumed")[["section", "quantity", "status"]]
        names = pd.DataFrame({"name": list(self.like), "section": list(self.like.values())})
        rows = names.merge(assumed).drop(columns="section").rename(columns={"name": "section"})
        return io.StringIO(rows.to_csv(index=False))
