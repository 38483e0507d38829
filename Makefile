PYTHON ?= python3
BIN := .venv/bin
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1
# Only what is used gets compiled, and only once.
INSTALL := $(BIN)/python -m pip install -q --no-compile -c constraints.txt -e
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run lint docs quick test slurm verify benchmark

run: .venv/installed  ## Assess the Anqing ring into results/
	$(BIN)/ringdike run config/config.yaml --out results

lint: .venv/installed-test  ## Style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/installed-test  ## The manual as a site with a search, in site/
	$(BIN)/mkdocs build --strict

quick: lint .venv/node_modules  ## And the tests that need no run of the workflow
	$(BIN)/pytest -q -n 2 --dist loadfile -m "not workflow and not slow and not thorough"

test: lint docs .venv/node_modules  ## And all tests but the long comparisons
	$(BIN)/pytest -q -n 2 --dist loadfile -m "not thorough"

slurm: .venv/installed-test  ## The workflow on a single-node Slurm; see tests/slurm.sh
	$(INSTALL) ".[slurm]"
	tests/slurm.sh $(BIN)/pytest -q tests/workflow/on_slurm.py

verify: .venv/installed-test run  ## The slow comparisons behind docs/verification.md
	$(BIN)/pytest -q -n 2 -m thorough
	$(BIN)/python tests/manual/record.py docs/verification.md tests/verification/*.py

benchmark: .venv/installed-test  ## The timings behind docs/benchmarks.md
	$(BIN)/python tests/manual/record.py docs/benchmarks.md tests/benchmarks/*.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e .
	touch $@

.venv/installed-test: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[test]"
	touch $@ .venv/installed

# The checker of the page's accessibility. Without npm, the tests that need it are skipped.
.venv/node_modules: | $(BIN)/python
	-npm install --silent --no-save --prefix .venv axe-core@4.14.1
