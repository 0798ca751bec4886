"""How much a stranger's file may ask of us. docs/input-formats.md states the same figures."""

MEGABYTE = 2**20

CLAIMS_FILE_BYTES = 4 * MEGABYTE
TABLE_FILE_BYTES = 32 * MEGABYTE
WORKBOOK_EXPANDED_BYTES = 64 * MEGABYTE
ALL_TABLES_BYTES = 256 * MEGABYTE  # Over all the tables that one claims file names.

NESTING = 20  # Of TOML's brackets, and of the parts of a dotted key.
TOML_TOKENS = 500_000  # Keys, values and marks.
CLAIMS = 5000
NAMES = 500  # In one `let` or `for`.
ORDER = 2000
TABLE_ROWS = 500_000
TABLE_CELLS = 4_100_000  # A matrix of the largest order, with its labels.
DIFFERENT_NUMBERS = 1_000_000
STATES = 100
AGE_GROUPS = 1000
RATE_ENTRIES = 1_000_000  # Age groups times the square of the number of states.

NUMBER_DIGITS = 2000
NUMBER_EXPONENT = 1000

# Past this many faults, the rest are of the same kind.
FAULTS_A_TABLE = 20
FAULTS_A_FILE = 1000
