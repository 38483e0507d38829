"""The manual against the project: its links, its rule graph and its list of public names."""

import re
from pathlib import Path

import pytest
from manual.references import TABLES_PAGE, result_tables

from ringdike import api

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("[cd]o*/*.md"), *ROOT.glob("resources/*/*.md")]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_rule_graph_has_every_rule():
    rules = "\n".join(file.read_text("utf-8") for file in ROOT.glob("workflow/rules/*.smk"))
    arrows = re.findall(r".*--> .*", (ROOT / "docs/architecture.md").read_text("utf-8"))
    drawn = set(re.findall(r"\w+_\w+", " ".join(arrows)))
    assert drawn == set(re.findall(r"(?m)^(?:rule|checkpoint) (\w+):", rules))


def test_every_public_name_is_described():
    names = (ROOT / "docs/api.md").read_text("utf-8").partition("## All names")[2]
    listed = re.findall(r"(?m)^\| `(\w+)` \|", names)
    assert sorted(listed) == sorted(api.__all__)


def test_the_page_of_tables_is_that_of_their_schemas():
    """If not, run tests/manual/references.py."""
    assert TABLES_PAGE.read_text("utf-8").endswith(result_tables() + "\n")
