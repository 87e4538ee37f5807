# Great Expectations refuses Python 3.15, so the newest on a machine may not do.
FITS := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$python -c '$(FITS)' 2>/dev/null && echo $$python && break; done)
REQUIRED_PYTHON = $(or $(PYTHON),$(error popmomentum needs Python 3.11 to 3.14: install python3.13))
SUPERSET := .venv-superset
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test bench docs superset

demo: $(VENV)/.base
	$(BIN)/popmomentum demo

test: $(VENV)/.test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

bench: $(VENV)/.bench
	$(BIN)/python benchmarks/run.py $(BENCH)

# Rewrites the outputs in the manual from the real data in POPMOMENTUM_DATA.
docs: $(VENV)/.test
	$(BIN)/python tests/support/manual.py

# Builds a chart in a real Superset, on this machine alone, and checks it in Chromium.
superset: $(VENV)/.test $(SUPERSET)/bin/superset
	POPMOMENTUM_SUPERSET=$(SUPERSET)/bin/superset $(BIN)/python -m pytest tests/dashboard/check_superset.py

$(SUPERSET)/bin/superset:
	$(REQUIRED_PYTHON) -m venv $(SUPERSET)
	$(SUPERSET)/bin/python -m pip install --quiet apache-superset==6.1.0 rich cachetools \
		flask-caching==2.3.1 duckdb-engine "duckdb~=1.4.4"

$(VENV)/.base: pyproject.toml
	$(REQUIRED_PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.bench: $(VENV)/.%: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
