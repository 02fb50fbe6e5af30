PYTHON ?= python3
BIN := .venv/bin
LIMIT ?= 12
IS_RECENT := import sys; sys.exit(sys.version_info < (3, 11))
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

EDITION := --dim 2:100 --dim 3:100 --dim 4:81 --dim 5:48 --dim 6:48 --dim 7:48 --dim 8:48 --fano 7 --size-limit 950

.PHONY: catalog edition test test-all lint lint-js docs test-install lock environment

catalog: .venv/.product
	$(BIN)/generate-catalog --limit $(LIMIT)

# The catalog that we publish. OPTIONS go to generate-catalog, as in: make edition OPTIONS=--no-site
edition: .venv/.product
	$(BIN)/generate-catalog $(EDITION) $(OPTIONS)

test: .venv/.development
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

test-all: .venv/.development
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --all

# Writes the manual's tables of fields anew, from their declarations.
docs: .venv/.development
	$(BIN)/cog -P -r -n utf-8 docs/database.md

lint: .venv/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Needs Node.js. It leaves out the scripts that .ci/eslint.config.js names.
lint-js:
	cd .ci && npm install --silent --no-package-lock --no-audit --no-fund
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.js site_templates/assets/js

# Builds the wheel, and tries it in a clean environment with the oldest dependencies that we allow.
test-install: .venv/.development
	bash .ci/try-install

lock: .venv/.development
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--output-file requirements.lock pyproject.toml

# Makes .venv, or makes it anew if an old Python made it or its making failed.
environment:
	@$(BIN)/python -c '$(IS_RECENT)' 2>/dev/null && test -x $(BIN)/pip || { \
		$(PYTHON) -c '$(IS_RECENT)' || { \
			echo "This needs Python 3.11 or later, but $(PYTHON) is: $$($(PYTHON) -V 2>&1)." >&2; \
			echo "Name another, as in: make catalog PYTHON=python3.12" >&2; exit 1; }; \
		$(PYTHON) -m venv --clear .venv; }

.venv/.product: pyproject.toml requirements.lock | environment
	@echo "Installing into .venv"
	@$(INSTALL) --editable .
	@touch $@

.venv/.development: pyproject.toml requirements.lock | environment
	@echo "Installing the development tools into .venv"
	@$(INSTALL) --editable '.[cluster,dev]'
	@touch .venv/.product $@
