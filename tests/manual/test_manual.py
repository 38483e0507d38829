"""The manual against the project: its links, its drawings and its generated pages."""

import re
from pathlib import Path

import pytest
from manual.drawings import DRAWINGS, path_of
from manual.input_pages import DECLARED, SCHEMAS
from manual.references import GENERATED, current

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


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_page_is_current(name):
    """If not, run tests/manual/references.py."""
    assert (ROOT / "docs" / name).read_text("utf-8") == current(name)


def labels(drawing):
    return set(re.findall(r"\w+", " ".join(own.get_text() for own in drawing().axes.texts)))


def test_every_geometric_input_is_named_in_a_drawing():
    tables = ("sections", "dikes", "profiles", "templates", "subsoil", "borders", "measures")
    columns = {name for table in tables for name in SCHEMAS[table].columns}
    sizes = {name for name in columns if name.endswith(("_m", "_slope"))}
    sizes |= {name for name, known in DECLARED.items() if known.unit == "m"}
    without_a_place = {
        *("cost_per_m", "capillary_height_m", "slope_roughness_m", "wave_level_m"),
        *("grass_strength_m", "grass_threshold_m"),
    }
    assert sizes - set().union(*map(labels, DRAWINGS)) == without_a_place


@pytest.mark.parametrize("drawing", DRAWINGS, ids=lambda drawing: drawing.__name__)
def test_a_drawing_is_current_and_is_shown(drawing):
    """If not, run tests/manual/drawings.py."""
    written = re.findall(r"<text[^>]*>([^<]*)", path_of(drawing).read_text("utf-8"))
    assert set(re.findall(r"\w+", " ".join(written))) == labels(drawing)
    link = f"](images/{path_of(drawing).name})"
    assert any(link in page.read_text("utf-8") for page in PAGES)


def test_the_shipped_configuration_lists_true_choices():
    """A comment of the form `a | b` names all that its key allows."""
    allowed = re.findall(r"(?m)^\| `[^|]*?(\w+)` \| (`.*?`) \|", current("configuration.md"))
    choices = {(key, frozenset(re.findall(r"\w+", words))) for key, words in allowed}
    shipped = (ROOT / "config/config.yaml").read_text("utf-8")
    listed = re.findall(r"(\w+): \w+}?  # (\w+(?: \| \w+)+)", shipped)
    assert listed and {(key, frozenset(words.split(" | "))) for key, words in listed} <= choices


def test_the_manual_imports_only_the_public_module():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    imported = re.findall(r"(?m)^(?:from|import) (ringdike\S*(?: import \w+)?)", text)
    assert imported and all(re.match(r"ringdike(\.| import )api\b", own) for own in imported)
