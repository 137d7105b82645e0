# Each target needs only Python 3.11 or later, and make.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint study openapi messages lock

demo: .venv/.run
	$(BIN)/fairstop demo

test: .venv/.dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

study: .venv/.dev
	$(BIN)/python -m benchmarks.study

openapi: .venv/.dev
	$(BIN)/python -m server.openapi

messages: .venv/.dev
	$(BIN)/python -m server.messages

lock: .venv/.dev
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml --extra dev -o requirements-dev.lock
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml --constraints requirements-dev.lock -o requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Fairstop needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: requirements.lock
.venv/.dev: requirements-dev.lock
.venv/.run .venv/.dev: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement $^
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
