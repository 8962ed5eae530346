PYTHON ?= python3
BIN := .venv/bin
PACKAGES := cli app reports sim scenarios policies

.PHONY: install demo test lint bench docs

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "portcall needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_OPTIONS) -c constraints.txt -e '.[dev]'
	@touch $@

demo: install
	$(BIN)/portcall run praia-mole

test: install
	$(BIN)/pytest -q -n auto --dist loadgroup --maxprocesses 4

bench: install
	$(BIN)/python benchmarks/headline.py

docs: install
	$(BIN)/python docs/make_reference.py

# mypy and import-linter cannot see through the editable install, so they get the folders linked under one name.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p build/typed/portcall
	@for package in $(PACKAGES); do ln -sfn ../../../$$package build/typed/portcall/$$package; done
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p portcall
	cd build/typed && ../../$(BIN)/lint-imports --no-cache --config ../../pyproject.toml
