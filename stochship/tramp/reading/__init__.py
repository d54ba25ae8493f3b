"""From a folder, a workbook, data frames or a Hemmati file to a `Case`, and back to tables."""

from stochship.tramp.reading.building import build_case
from stochship.tramp.reading.sources import Source, examples, read_case, read_tables
from stochship.tramp.reading.template import write_case, write_template

__all__ = [
    "Source",
    "build_case",
    "examples",
    "read_case",
    "read_tables",
    "write_case",
    "write_template",
]
