"""From a folder, a workbook, data frames or a Hemmati file to a `Case`, and back to tables."""

from stochship.tramp.reading.building import assemble
from stochship.tramp.reading.schema import TABLES
from stochship.tramp.reading.sources import read_case
from stochship.tramp.reading.template import write_case, write_template

__all__ = ["TABLES", "assemble", "read_case", "write_case", "write_template"]
