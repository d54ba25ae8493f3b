"""The same case in other terms, and a case with sister ships."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace

import numpy as np

_MONEY = {
    *("port_cost", "bunker_price", "bunker_call_cost", "canal_cost", "daily_cost", "call_cost"),
    *("ballast_bonus", "repositioning_daily_cost", "cost", "freight_per_t", "relet_cost"),
    *("load_cost", "discharge_cost", "lump_sum", "late_cost_per_day", "demurrage_per_day"),
    *("fuel_price", "carbon_price", "fuel_credit_price", "eca_premium", "fueleu_cost"),
    *("delay_cost_per_day", "change_cost", "shortfall_cost", "value", "value_sd", "values"),
}
_DATES = {
    *("open_date", "redeliver_by", "earliest", "latest"),
    *("laycan_start", "laycan_end", "deliver_from", "deliver_by"),
}


def _edited(thing, names, edit, name=None):
    if is_dataclass(thing):
        values = {f.name: getattr(thing, f.name) for f in fields(thing)}
        return replace(thing, **{n: _edited(v, names, edit, n) for n, v in values.items()})
    if name in names and thing is not None:
        return edit(thing)
    if isinstance(thing, Mapping):
        return {key: _edited(value, names, edit) for key, value in thing.items()}
    return tuple(_edited(each, names, edit) for each in thing) if type(thing) is tuple else thing


def in_other_money(case, rate):
    def convert(money):
        return tuple(rate * each for each in money) if isinstance(money, tuple) else rate * money

    return _edited(case, _MONEY, convert)


def days_later(case, days):
    return _edited(case, _DATES, lambda day: day + days)


def shuffled(case, rng):
    order = rng.sample(range(len(case.ports)), len(case.ports))
    case = _edited(case, {"nm", "canal_cost", "via", "eca_nm"}, lambda t: t[np.ix_(order, order)])
    case = _edited(case, {"delays"}, lambda days: days and tuple(days[at] for at in order))
    rows = {name: getattr(case, name) for name in ("vessels", "cargoes", "scenarios")}
    rows = {name: tuple(rng.sample(table, len(table))) for name, table in rows.items()}
    return replace(case, ports=tuple(case.ports[at] for at in order), **rows)


def with_sisters(case):
    """Each vessel becomes a copy of the first, where no cargo or docking tells them apart."""
    first, laden = replace(case.vessels[0], offhire=()), {cargo.aboard for cargo in case.cargoes}
    vessels = (v if v.name in laden else replace(first, name=v.name) for v in case.vessels)
    if first.market:  # A fleet needs a vessel of its own.
        return case
    cargoes = (replace(cargo, vessels=None) for cargo in case.cargoes)
    return replace(case, vessels=tuple(vessels), cargoes=tuple(cargoes), handling={})
