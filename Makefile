PYTHON ?= python3
BIN := .venv/bin

.PHONY: dossiers test lint lab notebooks benchmarks pins clean

dossiers: .venv/.ready
	$(BIN)/gnss-dossier build published gps

test: .venv/.tools
	$(BIN)/pytest -n auto --maxprocesses 4 $(if $(SLOW),,-m 'not slow')

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# JupyterLab has an environment of its own, because its presence slows the start of every build.
lab: .venv-lab/.ready
	.venv-lab/bin/jupyter lab notebooks --LabApp.default_url=/lab/tree/start.ipynb $(LAB_OPTIONS)

notebooks: .venv/.ready
	$(BIN)/python tools/refresh_notebooks.py

benchmarks: .venv/.tools
	for script in benchmarks/[a-z]*.py; do $(BIN)/python $$script || exit 1; done

pins: .venv/.ready
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header \
		--no-annotate pyproject.toml --output-file constraints.txt

clean:
	rm -rf .venv .venv-lab

INSTALL = $(@D)/bin/uv pip install --quiet --python $(@D)/bin/python --constraints constraints.txt

.venv/.ready: PROJECT := --compile-bytecode --editable .
.venv-lab/.ready: PROJECT := --editable '.[lab]'
# An editable install does not compile the source, so compileall does.
%/.ready: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $*/bin/pip || $(PYTHON) -m venv $*
	$*/bin/python -m pip install --quiet 'uv>=0.5'
	$(INSTALL) $(PROJECT)
	$*/bin/python -m compileall -q src
	touch $@

.venv/.tools: .venv/.ready
	$(INSTALL) --compile-bytecode --editable '.[test,cluster]'
	touch $@
