"""How large an input may be. Each limit is far above real use."""

FILE_MB = 50
UNPACKED_MB = 200
ROWS = 500_000
# With the empty ones, which Excel sometimes saves down to the foot of a sheet.
LINES = 1_100_000
COLUMNS = 1_000
CELLS = 10_000_000
# The header must be among this many filled rows at the top.
TITLE_ROWS = 30
