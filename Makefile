PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed
SNAKEMAKE := $(BIN)/snakemake --cores $(CORES)
COMPARE := $(BIN)/python -m hdg_study.tables.regression
RENEW = $(if $(filter baseline%,$@),--renew)
SMALL := results/small

.PHONY: all figures extended archive report test test-slurm sweep lint regression regression-full baseline baseline-full \
	regression-extended baseline-extended small benchmark error-bars examples manual formulas setup clean
.NOTPARALLEL:

all: setup
	$(SNAKEMAKE)

figures extended archive: setup
	$(SNAKEMAKE) $@

report: all
	$(BIN)/snakemake --report report.html

test: setup
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist loadfile

test-slurm: setup
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[slurm]'
	OMP_NUM_THREADS=1 tests/cluster/with-slurm $(BIN)/pytest tests/cluster/on_slurm.py

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

sweep: setup
	OMP_NUM_THREADS=1 $(BIN)/python tests/sweep/sweep.py 600

small: setup
	$(SNAKEMAKE) results/errors.csv --directory $(SMALL) --configfile config/small.yaml

regression baseline: small
	$(COMPARE) $(SMALL)/results/errors.csv config/baselines/small.csv $(RENEW)

regression-full baseline-full: setup
	$(SNAKEMAKE) results/errors.csv results/evidence/errors.csv
	$(COMPARE) results/errors.csv config/baselines/full.csv $(RENEW)
	$(COMPARE) results/evidence/errors.csv config/baselines/evidence.csv $(RENEW)
	$(if $(RENEW),$(SNAKEMAKE) docs/results.md)

regression-extended baseline-extended: setup
	$(SNAKEMAKE) results/extended/errors.csv
	$(COMPARE) results/extended/errors.csv config/baselines/extended.csv $(RENEW)

benchmark: setup
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable '.[benchmark]'
	$(BIN)/python benchmarks/run.py

error-bars: setup
	$(BIN)/python benchmarks/error_bars/run.py

examples: setup
	$(BIN)/python -m hdg_study.meshes.geo examples/*.geo

manual: setup
	$(SNAKEMAKE) results/extended/examples.csv
	for study in wave heated l_shape fillet compare; do $(BIN)/hdg-study run examples/studies/$$study.yaml || exit; done
	for script in gallery front_picture tutorials; do $(BIN)/python scripts/$$script.py || exit; done

formulas: setup
	source=$$($(BIN)/python -m hdg_elasticity.exact.builtin.displacements) && \
		printf '%s\n' "$$source" > src/hdg_elasticity/exact/builtin/formulas.py
	$(BIN)/ruff format src/hdg_elasticity/exact/builtin/formulas.py

# pip does not compile an editable install, and every job would do so where Python may not cache.
setup: $(READY)
	@$(BIN)/python -m compileall -q src

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	touch $@

clean:
	rm -rf .snakemake report.html paper/appendix.pdf paper/archive.zip paper/tables
	find results figures -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -rf {} +
