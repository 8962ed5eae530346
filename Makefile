PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_OPTIONS) -c constraints.txt
PYTEST = $(BIN)/pytest -q -n auto --dist loadgroup --maxprocesses 4
PACKAGES := cli app reports sim scenarios policies

.PHONY: install demo app test quick pins lint bench docs messages

install: .venv/installed

# What running needs. `make install` adds the checks and Dask.
.venv/runs: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "portcall needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP_INSTALL) -e .
	@touch $@

.venv/installed: .venv/runs
	$(PIP_INSTALL) -e '.[dev]'
	@touch $@

demo: .venv/runs
	$(BIN)/portcall run praia-mole

app: .venv/runs
	$(BIN)/portcall app

test: install
	$(PYTEST)

quick: install
	$(PYTEST) -m "not slow"

# Writes the pinned figures again. The commit that does so says why they moved.
pins: install
	PORTCALL_PIN=1 $(PYTEST) tests/pinned tests/promises

bench: install
	$(BIN)/python benchmarks/headline.py

docs: install
	$(BIN)/python docs/make_reference.py
	$(BIN)/python docs/make_notices.py

# Every marked sentence, for a translator.
messages: install
	@mkdir -p build
	$(BIN)/pybabel -q extract -F pyproject.toml -k _ -k N_ -k ngettext:1,2 -k Plural:1,2 --project portcall -o build/portcall.pot reports

# mypy and import-linter cannot see through the editable install, so they get the folders linked under one name.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p build/typed/portcall
	@for package in $(PACKAGES); do ln -sfn ../../../$$package build/typed/portcall/$$package; done
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p portcall
	cd build/typed && ../../$(BIN)/lint-imports --no-cache --config ../../pyproject.toml
