# Each target is `python -m benchmarks COMMAND`; docs/benchmarks.md describes them and their variables.

BENCH_SUITES := quick peers paper tables evolution cuts scale threads ablation startup ordering

# Only variables given to make count: TIME, K and others often mean something else in the environment.
bench_flag = $(if $(filter command,$(origin $(1))),--$(2)='$($(1))')

BENCH_FLAGS = $(strip $(if $(INSTANCES),--instances='$(INSTANCES)') \
	$(call bench_flag,GRAPHS,graphs) $(call bench_flag,K,k) $(call bench_flag,TOOLS,tools) \
	$(call bench_flag,IMBALANCE,imbalance) $(call bench_flag,SEEDS,seeds) \
	$(call bench_flag,PEER_SEEDS,peer-seeds) $(call bench_flag,KAHIP_SEEDS,kahip-seeds) \
	$(call bench_flag,NP,ranks) $(call bench_flag,TIME,time) $(call bench_flag,REPS,repetitions) \
	$(call bench_flag,PRESET,preset) $(call bench_flag,TIMEOUT,timeout) $(call bench_flag,REDO,redo) \
	$(call bench_flag,RESULTS,results) $(BENCH_ARGS))

.PHONY: instances bench-report $(BENCH_SUITES:%=bench-%)

# The extra [plot] brings scipy and matplotlib.
$(BENCH_SUITES:%=bench-%): bench-%: build .venv/installed-plot
	$(PYTHON) -m benchmarks $* --mpirun='$(MPIRUN)' $(BENCH_FLAGS)

instances: .venv/installed-plot
	$(PYTHON) -m benchmarks instances $(BENCH_FLAGS) $(call bench_flag,MIRROR,mirror)

bench-report: .venv/installed-plot
	$(PYTHON) -m benchmarks report $(call bench_flag,RESULTS,results) $(BENCH_ARGS)

# The suites that start MPI jobs.
bench-quick bench-paper bench-tables bench-evolution: mpi
