"""Every limit on the size of input. Anything past one is refused before long work starts."""

MAX_SCENARIO_BYTES = 20_000_000
MAX_TABLE_BYTES = 1_000_000_000
"""A table file, or all that a zip or workbook unpacks to."""
MAX_BERTHS = 500
MAX_PLANNED_SHIPS = 300
"""Ships in one plan of an agent."""
MAX_CASES = 200
MAX_DAYS = 1_000_000
MAX_HOURS = 24 * MAX_DAYS
MAX_CLOSURES = 200_000
"""Closures of one berth in one run, with repeats."""
MAX_REPLICATIONS = 100_000
MAX_CALLS_PER_RUN = 5_000_000
"""Ships drawn for one replication, with the warm-up and the follow-on."""
MAX_CALLS_PER_STUDY = 50_000_000
"""Measured calls over all cases, policies and replications."""
MAX_KPI_ROWS = 3_000_000
"""Runs in a study, times the groups that each is measured by: all calls, each class and each berth."""
