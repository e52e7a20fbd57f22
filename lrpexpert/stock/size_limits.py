"""How much input is accepted. Each limit is far above real use."""

TABLE_BYTES = 64 * 2**20
WORKBOOK_UNPACKED_BYTES = 256 * 2**20
R_UNPACKED_BYTES = 256 * 2**20  # R spells out every label on every row, and keeps a fit's code with it
DEPTH = 30  # of nesting, in XML and in R's lists
ROWS = 1_000_000
COLUMNS = 2_500
CELLS = 20_000_000
YEARS = 2_000  # from the first to the last year of a series
LAST_YEAR = 9_999
AGES = 200
INDICES = 100
DRAWS = 100_000
LARGEST = 1e18  # squares and products of larger values could overflow
