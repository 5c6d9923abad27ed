# Every target works on a fresh clone: it creates .venv and installs what it needs there.

BASE_PYTHON ?= python3
VENV := $(CURDIR)/.venv
PYTHON := .venv/bin/python
# An MPI inside .venv is the one that mpi4py loads; else the system's; else the [mpich] extra is installed.
VENV_MPIRUN := .venv/bin/mpirun
MPIRUN ?= $(firstword $(wildcard $(VENV_MPIRUN)) $(shell command -v mpirun) $(VENV_MPIRUN))
NP ?= 2
PYTEST_FLAGS ?= --numprocesses=auto --maxprocesses=8 --dist=worksteal
# The bounds-checked build lives in a copy of the checkout, so that it never replaces the fast modules.
CHECKED_TREE := build/checked-tree
CHECKED_SOURCES = $(filter-out build dist %.egg-info,$(wildcard *))
WHEEL_PYTHON ?= $(BASE_PYTHON)
WHEEL_TREE := build/wheel
INSTALLED_TREE := build/installed
TEST_LIBRARY = $(PYTHON) -m pytest $(PYTEST_FLAGS) tests/metis
STUBBED_MODULES = $(subst /,.,$(basename $(shell find kahipy -name '*.pyi')))

export PATH := $(VENV)/bin:$(PATH)

.DEFAULT_GOAL := help
.NOTPARALLEL:
.PHONY: help build mpi example evolve test test-checked test-installed lint docs wheel clean

help:
	@echo "make example        build, and separate instances/mesh.graph"
	@echo "make evolve NP=16   evolve a separator of the same mesh on NP processes"
	@echo "make build          compile in place, for bin/ and .venv"
	@echo "make test           run the tests"
	@echo "make test-checked   run the tests on a build with bounds checks"
	@echo "make test-installed run the METIS library's tests through a wheel of this build"
	@echo "make lint           ruff, cython-lint, mypy, the layers and the stubs"
	@echo "make wheel          a manylinux wheel in dist/, tried without a compiler"
	@echo "make clean          remove what was compiled"
	@echo "make docs           rewrite the output of the examples in README.md and docs/"
	@echo "docs/benchmarks.md describes the benchmark targets."

.venv/pyvenv.cfg:
	$(BASE_PYTHON) -m venv .venv || { rm -f $@; exit 1; }

# The checkout, editable, with the extra named by the stem.
.venv/installed-%: pyproject.toml | .venv/pyvenv.cfg
	KAHIPY_COMPILE=0 $(PYTHON) -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@

build: .venv/installed-build
	KAHIPY_CHECKED=0 $(PYTHON) setup.py --quiet build_ext --inplace
	$(PYTHON) -m compileall -q kahipy bin

mpi: $(if $(filter %$(VENV_MPIRUN),$(MPIRUN)),.venv/installed-mpich)

example: build
	$(PYTHON) bin/node_separator instances/mesh.graph --k=8 --imbalance=3 --min_block_size=40

# Open MPI 4 and 5 each need to be told that there may be more processes than cores.
evolve: export OMPI_MCA_rmaps_base_oversubscribe := 1
evolve: export PRTE_MCA_rmaps_default_mapping_policy := :oversubscribe
evolve: build mpi
	$(MPIRUN) -n $(NP) $(PYTHON) bin/distributed_separator instances/mesh.graph --k=16 --min_block_size=40 --time_limit=10

test: build mpi .venv/installed-test
	KAHIPY_CHECKED=0 $(PYTHON) -m pytest $(PYTEST_FLAGS)

test-checked: .venv/installed-build mpi .venv/installed-test
	mkdir -p $(CHECKED_TREE)
	find $(CHECKED_TREE) -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
	tar -cf - --exclude='*.so' --exclude=__pycache__ $(CHECKED_SOURCES) | tar -xf - -C $(CHECKED_TREE)
	cd $(CHECKED_TREE) && export KAHIPY_CHECKED=1 PYTHONPATH="$$PWD" \
		&& python setup.py --quiet build_ext --inplace && python -m pytest $(PYTEST_FLAGS)

# The wheel takes the modules that `build` has compiled.
test-installed: build mpi .venv/installed-test .venv/installed-wheel
	rm -rf $(INSTALLED_TREE)
	$(BASE_PYTHON) -m venv $(INSTALLED_TREE)
	KAHIPY_CHECKED=0 $(PYTHON) -m build --wheel --no-isolation --outdir $(INSTALLED_TREE) > $(INSTALLED_TREE)/log
	$(INSTALLED_TREE)/bin/pip install --quiet --disable-pip-version-check $(INSTALLED_TREE)/*.whl
	WITH_KAHIPY=$(CURDIR)/$(INSTALLED_TREE)/bin/with_kahipy $(TEST_LIBRARY)

# mypy reads the types of the libraries that the tests install. A stub may leave out what only Cython uses.
lint: build .venv/installed-test .venv/installed-lint
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	.venv/bin/cython-lint kahipy tests
	$(PYTHON) -m mypy kahipy benchmarks instances setup.py _kahipy_programs.py bin/_launcher.py
	.venv/bin/lint-imports --no-cache
	@echo stubtest
	@$(PYTHON) -m mypy.stubtest --concise --mypy-config-file=pyproject.toml \
		--ignore-disjoint-bases --ignore-missing-stub $(STUBBED_MODULES)

docs: build mpi .venv/installed-test
	KAHIPY_REWRITE_DOCS=1 $(PYTHON) -m pytest tests/test_docs.py

# Compiled from the sdist, so that a file which that lacks is missed. The example then runs in a new
# environment, with no compiler on the path.
wheel: build .venv/installed-test .venv/installed-wheel
	rm -rf $(WHEEL_TREE)
	$(WHEEL_PYTHON) -m venv $(WHEEL_TREE)/venv
	KAHIPY_COMPILE=0 $(PYTHON) -m build --sdist --outdir $(WHEEL_TREE) > $(WHEEL_TREE)/sdist.log
	cd $(WHEEL_TREE) && KAHIPY_ABI3=1 KAHIPY_CHECKED=0 venv/bin/pip wheel --no-deps --no-cache-dir *.tar.gz
	cd $(WHEEL_TREE) && auditwheel repair --strip --wheel-dir repaired *.whl
	cd $(WHEEL_TREE) && export PATH="$$PWD/venv/bin" PYTHONPATH= \
		&& pip install --quiet --disable-pip-version-check --only-binary :all: repaired/*.whl \
		&& node_separator $(CURDIR)/instances/mesh.graph --k=8 --imbalance=3
	WITH_KAHIPY=$(CURDIR)/$(WHEEL_TREE)/venv/bin/with_kahipy $(TEST_LIBRARY)
	mkdir -p dist
	cp $(WHEEL_TREE)/*.tar.gz $(WHEEL_TREE)/repaired/*.whl dist

clean:
	rm -rf build dist
	find kahipy tests -name '*.so' -delete

include benchmarks/targets.mk
