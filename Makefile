# Each target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
# An editable install compiles nothing, so each process of the first live run would.
COMPILE := $(BIN)/python -m compileall -q interlock channels io_sim scenarios interlock_ui

.PHONY: demo install test test-long lint bench clean

demo: .venv/installed
	$(BIN)/interlock run failover

install: .venv/installed

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m 'not long'

test-long: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m long

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

clean:
	rm -rf .venv

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "interlock needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@$(COMPILE)
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@$(COMPILE)
	@touch $@ .venv/installed
