"""The tuned numbers of the islands. Those of the race are in `_search/race.py`."""

# The first population takes this part of the time limit, or has this many members for each generation.
FOUNDING_SHARE = 0.1
# Threads share an island until its first individual takes no more than this part of the time limit.
INDIVIDUAL_SHARE = 0.1
LEAST_TEAM_SECONDS = 1  # of an individual; a quicker one has too little for several threads
# That individual is taken to cost this many cycles, at this work per second. Either may be off by half.
INDIVIDUAL_CYCLES = 10
WORK_PER_SECOND = 3e8
# A cooperating island tells a gain to this many others. Where there are more, these pass it on.
FANOUT = 31
# It tries this many patches again on a separator that it takes over. None has over this share of the nodes.
RECENT_PATCHES = 32
LARGEST_PATCH = 0.5
# Two tournaments need some choice, even where a single individual takes the whole fraction.
MIN_POPULATION = 3
# Larger populations converge too slowly, and eviction compares with every member.
MAX_POPULATION = 100
# What the genomes of one island may occupy. MIN_POPULATION takes precedence.
POPULATION_BYTES = 256 * 2**20

# How often the main thread of a process looks after messages, signals and progress.
POLL_SECONDS = 0.02
# How often a process sends its log rows and its best separator to rank 0.
REPORT_SECONDS = 0.25
# Rows that may wait for a slow rank before the log gives up its order to keep memory flat.
MAX_WAITING_LOG_ROWS = 200_000
