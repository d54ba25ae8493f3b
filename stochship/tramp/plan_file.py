"""The plan file: a `Plan` as JSON."""

import json
import math
from collections.abc import Iterator
from typing import Any

from stochship.errors import InputError
from stochship.repositioning.market import Scenario
from stochship.tramp.case import Case
from stochship.tramp.plan import Call, Move, Plan, Route

FORMAT = 1
_LARGEST = 1e15
_MOST_LISTED = 20


def plan_to_json(case: Case, plan: Plan) -> dict[str, Any]:
    document: dict[str, Any] = {
        "format": FORMAT,
        "kind": "tramp",
        "status": plan.status,
        "expected_profit": plan.expected_profit,
        "bound": plan.bound if plan.bound is not None and math.isfinite(plan.bound) else None,
    }
    if plan.risk:
        document |= {"risk": plan.risk, "tail": plan.tail, "objective": plan.objective}
    document["routes"] = [
        {"vessel": route.vessel, "calls": [_call_to_json(call) for call in route.calls]}
        for route in plan.routes
    ]
    document["relet"] = list(plan.relet)
    document["repositioning"] = [dict(vars(move)) for move in plan.repositioning]
    if plan.sampled:
        names = [region.name for region in case.regions]
        document["sampled_scenarios"] = [
            {
                "scenario": scenario.name,
                "probability": scenario.probability,
                "targets": dict(zip(names, scenario.targets, strict=True)),
                "fuel_price_factor": scenario.fuel_price_factor,
            }
            for scenario in plan.sampled
        ]
    return document


def _call_to_json(call: Call) -> dict[str, Any]:
    keys = ("action", "port", "cargo", "tonnes", "start_day", "speed_kn")
    return {key: getattr(call, key) for key in keys if getattr(call, key) is not None}


def parse_plan(case: Case, text: str, source: str) -> Plan:
    """Read a plan file's text. One error lists everything that is wrong with it."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        where = f"{source}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: this is not valid JSON ({error.msg}). Repair it.") from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or "routes" not in document:
        raise InputError(f'{source} is not a plan: it has no "routes". Write one with --json.')
    if document.get("kind", "tramp") != "tramp":
        raise InputError(f'{source} is not a tramp plan: its "kind" must be "tramp".')
    if document.get("format", FORMAT) != FORMAT:
        found = _shown(document["format"])
        raise InputError(f"{source} has format {found}, but we read {FORMAT}. Upgrade stochship.")
    faults: list[str] = []
    plan = _plan(case, _Entry(document, "", faults))
    if faults:
        lines = [f"{source}, {fault}." for fault in faults[:_MOST_LISTED]]
        more = len(faults) - _MOST_LISTED
        raise InputError("\n".join(lines + [f"There are {more:,} more."] * (more > 0)))
    return plan


def _plan(case: Case, top: "_Entry") -> Plan:
    relet = top.get("relet", list, "a list of cargoes", [])
    listed = _Entry(dict(enumerate(relet)), "relet", top.faults)
    return Plan(
        routes=tuple(
            Route(route.name("vessel"), tuple(map(_call, route.entries("calls"))))
            for route in top.entries("routes")
        ),
        relet=tuple(listed.name(index) for index in range(len(relet))),
        repositioning=tuple(
            Move(
                move.name("scenario"), move.name("vessel"), move.name("region"), move.number("cost")
            )
            for move in top.entries("repositioning", [])
        ),
        status="optimal" if top.values.get("status") == "optimal" else "feasible",
        expected_profit=top.number("expected_profit", None),
        bound=top.number("bound", None),
        objective=top.number("objective", None),
        risk=top.number("risk", Plan.risk, 0, 1),
        tail=top.number("tail", Plan.tail, 1e-9, 1),
        sampled=() if case.scenarios or not case.regions else _sampled(case, top),
    )


def _call(entry: "_Entry") -> Call:
    action = entry.choice("action", ("load", "discharge", "bunker"))
    return Call(
        action,
        port=entry.name("port"),
        tonnes=entry.number("tonnes"),
        start_day=entry.number("start_day"),
        cargo=entry.name("cargo") if action in ("load", "discharge") else None,
        speed_kn=entry.number("speed_kn", None),
    )


def _sampled(case: Case, top: "_Entry") -> tuple[Scenario, ...]:
    scenarios = []
    for entry in top.entries("sampled_scenarios", []):
        targets = entry.get("targets", dict, "an object of regions and their targets") or {}
        by_region = _Entry(targets, entry.place("targets"), entry.faults)
        scenarios.append(
            Scenario(
                entry.name("scenario"),
                entry.number("probability", low=0, high=1),
                tuple(by_region.number(region.name, low=0) for region in case.regions),
                entry.number("fuel_price_factor", 1.0, low=0),
            )
        )
    if scenarios and not top.faults and abs(sum(s.probability for s in scenarios) - 1) > 1e-6:
        top.faults.append("sampled_scenarios: the probabilities must sum to 1")
    return tuple(scenarios)


class _Entry:
    """One JSON object. A key that is missing or mistyped adds a fault and reads as None."""

    def __init__(self, values: dict[Any, Any], path: str, faults: list[str]) -> None:
        self.values, self.path, self.faults = values, path, faults

    def place(self, key: str | int) -> str:
        return f"{self.path}[{key}]" if isinstance(key, int) else f"{self.path}.{key}".lstrip(".")

    def refuse(self, key: str | int, wanted: str) -> None:
        found = f"{_shown(self.values[key])} does not fit" if key in self.values else "missing"
        self.faults.append(f"{self.place(key)}: {found}. Give {wanted}")

    def get(self, key: str | int, kind: Any, wanted: str, default: Any = ...) -> Any:
        value = self.values.get(key)
        if isinstance(value, kind) and not isinstance(value, bool):
            return value
        if value is not None or default is ...:
            self.refuse(key, wanted)
        return None if default is ... else default

    def name(self, key: str | int) -> str:
        return str(self.get(key, str | int, "a name in quotes"))

    def choice(self, key: str, choices: tuple[str, ...], default: Any = ...) -> Any:
        wanted = " or ".join(f'"{choice}"' for choice in choices)
        value = self.get(key, str, wanted, default)
        return value if value is None or value in choices else self.refuse(key, wanted)

    def number(
        self, key: str, default: Any = ..., low: float = -_LARGEST, high: float = _LARGEST
    ) -> Any:
        value = self.get(key, int | float, "a number without quotes", default)
        if value is not None and not low <= value <= high:
            return self.refuse(key, f"a number from {low:g} to {high:g}")
        return None if value is None else float(value)

    def entries(self, key: str, default: Any = ...) -> Iterator["_Entry"]:
        items = self.get(key, list, "a list in square brackets", default) or []
        listed = _Entry(dict(enumerate(items)), self.place(key), self.faults)
        for index in range(len(items)):
            if (values := listed.get(index, dict, "an object in braces")) is not None:
                yield _Entry(values, listed.place(index), self.faults)


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."
