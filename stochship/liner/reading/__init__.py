"""From a liner case's tables to a `Case`, and back to tables."""

from stochship.liner.reading.building import assemble
from stochship.liner.reading.schema import TABLES
from stochship.liner.reading.template import write_template

__all__ = ["TABLES", "assemble", "write_template"]
