# make figures                                    all figures, on every core
# make figures CORES=2 ARGS="--config seed=1"     ARGS goes to Snakemake
PYTHON ?= python3
CORES ?= all
ARGS ?=
RESULTS ?= results

BIN := .venv/bin
INSTALLED := .venv/installed
PEERS := .venv/installed-peers

.PHONY: figures report gallery test test-slow test-slurm test-conda test-oldest lint benchmarks peers

figures: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) $(ARGS)

report: figures
	$(BIN)/snakemake --report report.html --cores 1 $(ARGS)

gallery: figures
	$(BIN)/python docs/gallery/refresh.py "$(RESULTS)"

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist worksteal

test-slow: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m slow

test-slurm: $(INSTALLED)
	tests/workflow/with_slurm.sh $(BIN)/pytest -m slurm -s tests/workflow/test_slurm.py

test-conda:
	.ci/conda

test-oldest: $(INSTALLED)
	.ci/oldest

lint: $(INSTALLED)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow lab
	$(BIN)/pytest --quiet tests/workflow/test_rules.py -k lint

benchmarks: $(PEERS)
	$(BIN)/python -m benchmarks $(ARGS)

peers: $(PEERS)

$(INSTALLED): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --requirement requirements.lock
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --editable .
	touch $@

$(PEERS): $(INSTALLED)
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.lock --editable ".[peers]"
	touch $@
