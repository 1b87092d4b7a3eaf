PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench studies generated clean

run: .venv/.base
	$(BIN)/waps-fatigue run cases/rotor.yaml

test: lint
	$(BIN)/pytest

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Both rewrite their tables in docs/. Name some only with ONLY="counting start_up".
bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

studies: .venv/.test
	$(BIN)/python -m studies $(ONLY)

# The schemas and the case reference come from the typed models; a test fails when they are stale.
generated: .venv/.base
	$(BIN)/python -m fatigue_cli.report.generated

clean:
	rm -rf .venv dist results

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	@touch $@

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".[raos,cluster,grids,test]"
	@touch $@ .venv/.base

.venv/.bench: .venv/.test
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".[bench]"
	@touch $@
