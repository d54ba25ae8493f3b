"""From a folder, a workbook, data frames or a Hemmati file to a `Case`."""

import csv
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from stochship.errors import InputError
from stochship.repositioning.market import Region, Scenario
from stochship.sea.legs import Legs
from stochship.sea.ports import Port
from stochship.tramp.case import Cargo, Case, Tank, Vessel
from stochship.tramp.reading.examples import examples
from stochship.tramp.reading.hemmati import read_hemmati
from stochship.tramp.reading.schema import TABLES


def _value(column: Any, text: str) -> Any:
    if column.kind in ("time", "date") and "-" in text[1:]:
        return datetime.fromisoformat(text) + timedelta(column.closes and len(text) == 10)
    if column.kind in ("number", "time"):
        return float(text)
    if column.kind == "flag":
        return text.lower() in ("1", "yes", "true")
    return tuple(text.split(";")) if column.kind == "names" else text


def read_case(source: Any) -> Case:
    path = Path(source) if Path(source).exists() else examples().get(str(source))
    if path is None:
        raise InputError(f"There is no case {source}. The examples are {', '.join(examples())}.")
    if path.is_file():
        return read_hemmati(path.read_text("latin-1"), path.stem, path.name)
    t: dict[str, list[dict[str, Any]]] = {}
    for table in TABLES:
        file = path / f"{table.name}.csv"
        rows = list(csv.DictReader(file.read_text().splitlines())) if file.exists() else []
        if table.upright:
            rows = [{row["setting"]: row["value"] for row in rows}]
        t[table.name] = [{k: _value(table.column(k), v) for k, v in r.items() if v} for r in rows]
    settings = t["settings"][0]
    dated = [(r, k) for r in t["vessels"] + t["cargoes"] for k in r if isinstance(r[k], datetime)]
    if dated:
        first = min(r[k] for r, k in dated).replace(hour=0, minute=0, second=0)
        start = settings.setdefault("start_date", first)
        for r, k in dated:
            r[k] = (r[k] - start) / timedelta(1)
    ets = not any("eu_ets" in r for r in t["ports"])
    ports = tuple(Port(r.pop("port"), **{"eu_ets": ets, **r}) for r in t["ports"])
    index = {port.name: i for i, port in enumerate(ports)}
    nm, toll = np.full((len(ports),) * 2, np.inf), np.zeros((len(ports),) * 2)
    np.fill_diagonal(nm, 0)
    for a, b in (("to", "from"), ("from", "to")):
        for r in t["distances"]:
            at = index[r[a]], index[r[b]]
            nm[at], toll[at] = r["nm"], r.get("canal_cost", 0)
    legs = Legs(nm, toll)
    for r in t["vessels"]:
        if "bunker_t" in r:
            r["tank"] = Tank(r.pop("bunker_t"), r.pop("bunker_min_t", 0), r.pop("bunker_max_t"))
        if "min_speed_kn" in r or "max_speed_kn" in r:
            r.setdefault("min_speed_kn", r["speed_kn"])
            r.setdefault("max_speed_kn", r["speed_kn"])
    for r in t["cargoes"]:
        if "vessels" in r:
            r["vessels"] = frozenset(r["vessels"])
    regions = tuple(Region(r.pop("region"), **r) for r in t["regions"])
    prices = [port.bunker_price for port in ports if port.bunker_price is not None]
    settings.setdefault("fuel_price", sum(prices) / max(len(prices), 1))
    return Case(
        path.name,
        tuple(Vessel(r.pop("vessel"), legs=legs, **r) for r in t["vessels"]),
        tuple(Cargo(r.pop("cargo"), **r) for r in t["cargoes"]),
        ports,
        regions,
        tuple(
            Scenario(
                r["scenario"],
                r.get("probability", 1 / len(t["scenarios"])),
                tuple(r.get(region.name, 0.0) for region in regions),
                r.get("fuel_price_factor", 1.0),
            )
            for r in t["scenarios"]
        ),
        **settings,
    )
