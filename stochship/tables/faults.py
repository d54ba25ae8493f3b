"""Collect everything that is wrong with an input, so that it can be fixed in one go."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stochship.errors import InputError

MOST_SHOWN = 200


class Spot(NamedTuple):
    """A file or sheet, and perhaps a row and a column in it."""

    source: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        row = "" if self.row is None else f", row {self.row}"
        column = "" if self.column is None else f", column {self.column}"
        return f"{self.source}{row}{column}"


class CellError(ValueError):
    """A cell cannot be read. The message says how to fix it; the caller knows where it is."""


def quoted(value: object) -> str:
    """A user's value, short enough and plain enough for a message."""
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


@dataclass
class Faults:
    errors: list[tuple[Spot, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _cells: set[Spot] = field(default_factory=set)

    def error(self, spot: Spot, message: str) -> None:
        """Only a cell's first error is kept: any other follows from it."""
        if spot not in self._cells:
            self.errors.append((spot, message))
        if spot.row is not None and spot.column is not None:
            self._cells.add(spot)

    def warn(self, spot: Spot, message: str) -> None:
        if len(self.warnings) < MOST_SHOWN:
            self.warnings.append(f"{spot}: {message}")

    def warn_once(self, spots: list[Spot], message: str) -> None:
        """One warning for a fault that many rows share."""
        if spots:
            more = len(spots) - 1
            others = f" The same goes for {more:,} more row{'s' * (more > 1)}." if more else ""
            self.warn(spots[0], message + others)

    def stop(self) -> None:
        """Raise every error found so far, if there is any."""
        if not self.errors:
            return
        shown = sorted(self.errors[:MOST_SHOWN], key=lambda e: (e[0].source, e[0].row or 0))
        # A message about a whole file names the file itself.
        lines = [
            message if message.startswith(spot.source) else f"{spot}: {message}"
            for spot, message in shown
        ]
        if len(self.errors) > len(shown):
            lines.append(f"... and {len(self.errors) - len(shown):,} more.")
        if len(lines) > 1:
            lines = [f"{len(self.errors):,} things to fix:", *(f"  {line}" for line in lines)]
        if self.warnings:
            lines += ["Also note:", *(f"  {warning}" for warning in dict.fromkeys(self.warnings))]
        raise InputError("\n".join(lines))
