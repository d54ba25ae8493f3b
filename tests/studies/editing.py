"""Edit a case's files by hand, as a user would without a sweep."""

import csv
import shutil

from stochship.tables.sources import examples


def edited(folder, *edits, case="C9V3B4"):
    """Each edit is a table and a function that returns a row's new cells, or None."""
    shutil.copytree(examples()[case], folder)
    for table, change in edits:
        path = folder / f"{table}.csv"
        rows = [row | (change(row) or {}) for row in csv.DictReader(path.read_text().splitlines())]
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, dict.fromkeys(key for row in rows for key in row))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def prices(change):
    def edit(row):
        return row["bunker_price"] and {"bunker_price": change(float(row["bunker_price"]))}

    return "ports", edit
