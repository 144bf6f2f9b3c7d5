PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
LESSONS := $(wildcard book/*/*.ipynb)
PYTEST := $(BIN)/pytest -q -p no:cacheprovider --durations=5
IN_TWO := $(MAKE) --no-print-directory -j2
BUILD_SITE := $(BIN)/jupyter-book build . --warningiserror --keep-going --all
CRIME_MODELS := $(addprefix native-,education police punishment race_gap addiction)

export CRIMEMODELS_QUIET := 1

.PHONY: book html lab test quick lint notebooks bench chromium
.PHONY: wasm native test-lessons test-package test-wasm test-hosted test-jupyter
.PHONY: quick-shared quick-models

book: html
	@echo "The book is at http://localhost:$(PORT)/ (Ctrl-C stops the server)"
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

html: .venv/has-book
	@echo "Building the book. The first build compiles the models, for about ten minutes."
	$(IN_TWO) wasm native
	$(BUILD_SITE)

lab: .venv/has-lab
	CRIMEMODELS_QUIET=0 $(BIN)/jupyter lab book

test: .venv/has-test
	$(IN_TWO) lint wasm chromium native
	$(IN_TWO) --keep-going test-hosted test-package test-lessons test-wasm test-jupyter

quick: .venv/has-test
	$(IN_TWO) --keep-going quick-shared quick-models lint

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: .venv/has-test
	$(BIN)/python -m tests.book.refresh $(LESSONS)

bench: chromium html
	$(BIN)/python -m tests.benchmarks.run

chromium: .venv/has-test
	$(BIN)/python -m tests.browser.chromium

# The parts of `html`, `test` and `quick`. Each model is compiled first, by one process, so that
# the tests and lessons that run side by side do not both compile it.
wasm:
	$(BIN)/python -m crimemodels.web.wasm

native: native-compare native-severance

native-compare: $(CRIME_MODELS)

native-%:
	$(BIN)/python -m crimemodels.web.warming $*

test-hosted:
	$(BUILD_SITE)
	$(PYTEST) tests/browser --ignore tests/browser/test_notebook_labs.py

test-jupyter:
	$(PYTEST) tests/browser/test_notebook_labs.py

test-package:
	$(PYTEST) --ignore tests/browser --ignore tests/web

test-wasm:
	$(PYTEST) tests/web

test-lessons:
	$(PYTEST) --nbval --nbval-current-env --nbval-cell-timeout=600 $(LESSONS)

quick-shared:
	$(PYTEST) $(addprefix tests/,core numerics book files labs test_interface.py)

quick-models:
	$(PYTEST) $(addprefix tests/,punishment police race_gap severance/test_equilibrium.py)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.PRECIOUS: .venv/has-%
.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
