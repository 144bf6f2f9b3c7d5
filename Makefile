PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
LESSONS := $(wildcard book/*/*.ipynb)

export CRIMEMODELS_QUIET := 1

.PHONY: book html lab test lint notebooks bench chromium

book: html
	@echo "The book is at http://localhost:$(PORT)/ (Ctrl-C stops the server)"
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

html: .venv/has-book
	@echo "Building the book. The first build compiles the models, which takes some minutes."
	$(BIN)/jupyter-book build . --warningiserror --keep-going --all

lab: .venv/has-lab
	CRIMEMODELS_QUIET=0 $(BIN)/jupyter lab book

test: lint chromium
	$(BIN)/pytest
	$(BIN)/pytest --nbval --nbval-current-env --nbval-cell-timeout=600 $(LESSONS)

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: .venv/has-test
	$(BIN)/python -m tests.book.refresh $(LESSONS)

bench: html chromium
	$(BIN)/python -m tests.benchmarks.run

chromium: .venv/has-test
	$(BIN)/python -m tests.browser.chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.PRECIOUS: .venv/has-%
.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
