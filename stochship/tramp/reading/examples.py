"""The example cases, reachable by name from a checkout or an installed package."""

from pathlib import Path


def examples() -> dict[str, Path]:
    package = Path(__file__).resolve().parents[2]
    installed = package / "scenarios"
    home = installed if installed.is_dir() else package.parent / "scenarios"
    return {table.parent.name: table.parent for table in sorted(home.glob("*/vessels.csv"))}
