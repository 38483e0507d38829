"""The files behind a rule, against what Python and an independent parser find."""

import grimp

from ringdike.support.digest import PACKAGE, files_behind


def test_every_import_is_followed():
    graph = grimp.build_graph("ringdike", cache_dir=None)

    def file(module):
        path = PACKAGE.joinpath(*module.split(".")[1:])
        return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")

    for module in graph.modules:
        assert set(map(file, graph.find_upstream_modules(module))) <= files_behind([file(module)])


def test_what_is_opened_by_name_counts_too():
    behind = files_behind([PACKAGE / "fragility/outcomes.py"])
    assert set(PACKAGE.glob("mechanisms/*.py")) <= behind
    assert not any("report" in file.relative_to(PACKAGE).parts for file in behind)
    assert PACKAGE / "report/templates/scripts/tables.js" in files_behind(
        [PACKAGE / "report/page.py"]
    )
