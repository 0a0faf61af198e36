PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-long lint bench docs

demo: .venv/installed
	$(BIN)/toneout demo

test: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal -m 'not long'

test-long: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal -m long

bench: .venv/installed-test
	$(BIN)/python -m tests.benchmarks

docs: .venv/installed-test
	$(BIN)/python -m tests.manual.generate
	$(BIN)/python -m tests.screens.snapshots

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-%: .venv/installed
	$(BIN)/pip install --quiet --editable '.[postgres,$*]'
	touch $@
