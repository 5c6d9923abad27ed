# Each target is `python -m benchmarks ...`; docs/benchmarks.md describes them and their variables.

BENCH_SUITES := quick peers tables evolution ranks paper scale ordering ablation

# Only variables given to make count: TIME, K and others often mean something else in the environment.
bench_flag = $(if $(filter command,$(origin $(1))),--$(2)='$($(1))')

BENCH_FLAGS = $(strip $(if $(INSTANCES),--instances='$(INSTANCES)') \
	$(call bench_flag,GRAPHS,graphs) $(call bench_flag,K,k) $(call bench_flag,TOOLS,tools) \
	$(call bench_flag,IMBALANCE,imbalance) $(call bench_flag,SEEDS,seeds) $(call bench_flag,REPS,seeds) \
	$(call bench_flag,NP,ranks) $(call bench_flag,TIME,time) $(call bench_flag,PRESET,preset) \
	$(call bench_flag,SECTIONS,sections) $(call bench_flag,MINUTES,minutes) $(call bench_flag,JOBS,jobs) \
	$(call bench_flag,TIMEOUT,timeout) $(call bench_flag,RESULTS,results) $(BENCH_ARGS))

.PHONY: benchmarks instances bench-report $(BENCH_SUITES:%=bench-%)

# KaHIP, Mt-KaHyPar and KaMinPar have no wheel for some platforms. The suites skip a peer that is missing.
.venv/peers: | .venv/pyvenv.cfg
	-$(PYTHON) -m pip install --quiet --disable-pip-version-check --only-binary=:all: chszlablib
	-$(PYTHON) -m pip install --quiet --disable-pip-version-check --only-binary=:all: mtkahypar
	-$(PYTHON) -m pip install --quiet --disable-pip-version-check --only-binary=:all: kaminpar
	-$(PYTHON) -m pip install --quiet --disable-pip-version-check --only-binary=:all: cvxopt
	@touch $@

# The extra [plot] brings scipy and matplotlib.
benchmarks: build mpi .venv/installed-plot .venv/peers
	$(PYTHON) -m benchmarks page --mpirun='$(MPIRUN)' $(BENCH_FLAGS)

$(BENCH_SUITES:%=bench-%): bench-%: build .venv/installed-plot
	$(PYTHON) -m benchmarks run $* --mpirun='$(MPIRUN)' $(BENCH_FLAGS)

bench-peers: .venv/peers
bench-tables bench-evolution bench-ranks bench-paper: mpi

bench-report: build .venv/installed-plot
	$(PYTHON) -m benchmarks report $(BENCH_FLAGS)

instances: build .venv/installed-plot
	$(PYTHON) -m benchmarks instances $(BENCH_FLAGS) $(call bench_flag,MIRROR,mirror)
