"""Bring the reference page up to date: python -m stochship.tramp.reading.manual docs/tables.md"""

import sys
from pathlib import Path

from stochship.files import write_text
from stochship.tables import guide
from stochship.tramp.reading.schema import TABLES


def updated(page: str) -> str:
    """The page's own introduction, then a section for each table."""
    introduction = page.partition(f"## {TABLES[0].name}\n")[0]
    return introduction + "\n".join(map(guide.markdown, TABLES))


if __name__ == "__main__":
    write_text(sys.argv[1], updated(Path(sys.argv[1]).read_text("utf-8")))
