PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench generated clean

run: .venv/.base
	$(BIN)/waps-fatigue run cases/rotor.yaml

test: lint
	$(BIN)/pytest

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.test
	$(BIN)/python -m benchmarks

# The schemas and the case reference come from the typed models; a test fails when they are stale.
generated: .venv/.base
	$(BIN)/python -m fatigue_cli.case.schema

clean:
	rm -rf .venv dist results

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	@touch $@

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".[raos,test]"
	@touch $@ .venv/.base
