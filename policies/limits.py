"""Every limit on the size of input. Anything past one is refused before long work starts.

The manual's list of limits is made from this file.
"""

MAX_SCENARIO_BYTES = 20_000_000
"""Bytes in a scenario or a benchmark instance"""
MAX_KEY_PARTS = 50
"""Parts in a key of a scenario, dotted or nested"""
MAX_TABLE_BYTES = 500_000_000
"""Bytes in the table files that are read together, with all that they unpack to"""
MAX_TABLE_FILES = 2_000
"""Files, members of zips and sheets that are read together"""
MAX_TABLE_ROWS = 1_200_000
"""Rows in the tables that are read together"""
MAX_TABLE_CELLS = 40_000_000
"""Rows times columns in the tables that are read together"""
MAX_TABLE_COLUMNS = 2_000
"""Columns in a table"""
MAX_LINE_BYTES = 1_000_000
"""Bytes in a line of a CSV file"""
MAX_WORKBOOK_BYTES = 300_000_000
"""Bytes that workbooks unpack to"""
MAX_WORKBOOK_CELLS = 6_000_000
"""Cells in workbooks"""
MAX_JSON_BYTES = 200_000_000
"""Bytes in JSON tables"""
MAX_JSON_VALUES = 5_000_000
"""Values in JSON tables"""
MAX_JSON_OBJECTS = 1_000_000
"""Objects and arrays in JSON tables"""
MAX_GAUGE_READINGS = 2_000_000
"""Readings of a tide gauge, with its gaps"""
MAX_CALIBRATED_CALLS = 50_000
"""Calls in a log to calibrate or backtest on"""

MAX_BERTHS = 500
"""Berths and quays"""
MAX_DAYS = 1_000_000
"""Days in a period or any span"""
MAX_HOURS = 24 * MAX_DAYS
MAX_TIDE_YEARS = 60
"""Years of a run with a tide, including its warm-up and follow-on"""
MAX_CLOSURES = 200_000
"""Closures or stoppages of one berth in one run, with repeats"""
MAX_CALLS_PER_RUN = 5_000_000
"""Ships drawn for one replication, including its warm-up and follow-on"""

MAX_CASES = 200
"""Cases in a study"""
MAX_REPLICATIONS = 100_000
"""Replications"""
MAX_CALLS_PER_STUDY = 50_000_000
"""Measured calls over all cases, policies and replications"""
MAX_KPI_ROWS = 3_000_000
"""Runs in a study, times the groups that each is measured by: all calls, each class and each berth"""
MAX_INVESTMENT_YEARS = 60
"""Years in an investment case"""
MAX_OPTIONS = 10
"""What-ifs with a cost in an investment case"""
MAX_COMBINATIONS = 64
"""Combinations of them that affect the same berths"""
MAX_SHEET_ROWS = 100_000
"""Rows in a sheet of a workbook that portcall writes"""

MAX_SHIPS = 5_000
"""Ships in a berth plan"""
MAX_PAIRS = 500_000
"""Ships times berths in a berth plan"""
MAX_PLAYED_STAYS = 500_000
"""Ships times replications when a berth plan is played forward"""
MAX_EARLY_LATE_SHIPS = 1_000
"""Ships in an `early-late` plan"""
MAX_ATP_SHIPS = 300
"""Ships in a plan by `atp-lp`"""
MAX_PLANNED_SHIPS = 300
"""Ships in each plan of an optimiser during a run"""

MAX_PORTS = 60
"""Ports in a stowage plan; half as many in a liner's rotation"""
MAX_TIERS = 40
"""Tiers in a ship"""
MAX_SLOTS = 100_000
"""Slots in a ship"""
MAX_BOXES = 50_000
"""Boxes in a BAPLIE, or in a load list with those on board"""
MAX_BAPLIE_BYTES = 20_000_000
"""Bytes in a BAPLIE"""
MAX_CRANES = 20
"""Cranes on a vessel in a loading plan"""

MAX_UPLOAD_BYTES = 200_000_000
"""Bytes in the files of one piece of work on the local page"""
MAX_UPLOAD_FILES = 20
"""Files in it"""
MAX_PAGE_SCENARIO_BYTES = 1_000_000
"""Bytes in a scenario's text on the page"""
MAX_PAGE_CALLS = 10_000_000
"""Measured calls in a study on the page"""
MAX_PAGE_SECONDS = 1_800
"""Seconds for any task on the page"""
