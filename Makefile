PYTHON ?= python3
BIN := .venv/bin
LIMIT ?= 12
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

.PHONY: catalog test lint test-install lock

catalog: .venv/.product
	$(BIN)/generate-catalog --limit $(LIMIT)

test: .venv/.development
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: .venv/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Builds the wheel, and tries it in a clean environment with the oldest dependencies that we allow.
test-install: .venv/.development
	bash .ci/try-install

lock: .venv/.development
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--output-file requirements.lock pyproject.toml

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing into .venv"
	@$(INSTALL) --editable .
	@touch $@

.venv/.development: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing the development tools into .venv"
	@$(INSTALL) --editable '.[cluster,dev]'
	@touch .venv/.product $@
