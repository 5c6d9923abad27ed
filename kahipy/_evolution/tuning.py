"""Every tuned number of the evolution. The mutation rate and the founding time belong to the preset."""

# Under a limit on generations, the first population has this many members for each.
FOUNDERS_PER_GENERATION = 0.1
# In a race, time for n plain founders makes n to this power, which each get more work.
RACE_FOUNDERS_POWER = 0.7
# In a race, a new founder follows this many offspring in a row that are no better than their parents.
RACE_PATIENCE = 15
# Cooperation has stalled when this last part of the work has gained less than this share of the weight.
STALLED_SHARE = 0.35
STALLED_GAIN = 0.003
# A race follows if this many founders fit into its founding time.
LEAST_FOUNDERS = 2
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
