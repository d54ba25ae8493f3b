"""A sweep, for people."""

from collections import defaultdict

from stochship.report.drawing import Drawing
from stochship.report.sheet import Field
from stochship.report.studies import view as v
from stochship.report.studies.plots import Mark, marks
from stochship.studies.answer import Answer, Record

_MOST_CHANGES_LISTED = 40
_WORTH = {"vss": "VSS", "evpi": "EVPI"}


def view(answer: Answer) -> v.View:
    names, changes = answer.summary["vary"], answer.details["changes"]
    points = v.sheet_of(
        "Points",
        [row | _shown(row) for row in answer.rows],
        *(Field(name, name) for name in names),
        Field("expected_profit", "Expected profit" if answer.summary["risk"] else "", "whole"),
        Field("objective", v.measure(answer.summary).capitalize(), "whole"),
        v.Figure("change", "Change", "whole"),
        v.GAP,
        *(v.Figure(key, heading, "whole") for key, heading in _WORTH.items()),
        Field("true_cost", "True cost", "whole", spare=1),
        Field("calls", "Calls", "whole", spare=2),
        Field("cargoes_carried", "Cargoes", "whole", spare=1),
        Field("bunkers_bought_t", "Bunkers t", "whole", spare=2),
        Field("plan", "Plan"),
    )
    listed = [
        change | {"step": f"{v.label(change['from'])} to {v.label(change['value'])}"}
        for change in changes[:_MOST_CHANGES_LISTED]
    ]
    fields = (Field(key, key.title()) for key in ("step", "vessel", "before", "after"))
    sheets = [points, v.sheet_of("Where the plan changes", listed, *fields)]
    where = " and ".join(answer.summary["where"])
    title = f"sweep of {' and '.join(names)}{f', where {where}' if where else ''}"
    return v.View(title, sheets, _verdict(answer))


def _shown(row: Record) -> Record:
    shown = {"change": v.effect_of(row, "change"), "gap": v.gap_of(row)}
    if row["plan_changed"]:
        shown["plan"] = f"{row['plan']} (changed)"
    for key in (key for key in _WORTH if row.get(key)):
        if row[key] >= 0.5 and not row[f"{key}_low"]:
            shown[key] = "within gap"
    return shown


def _verdict(answer: Answer) -> list[str]:
    solved = [row for row in answer.rows if row["plan"]]
    low, high = (pick(solved, key=lambda row: row["objective"]) for pick in (min, max))
    plans = answer.summary["plans"]
    sentences = ["One plan serves every point." if plans == 1 else f"There are {plans} plans."]
    if any(row["effect"] in ("up", "down") for row in solved):
        sentences[0] += (
            f" The {v.measure(answer.summary)} runs from {low['objective']:,.0f} "
            f"({v.label(low['value'])}) to {high['objective']:,.0f} ({v.label(high['value'])})."
        )
    if (unlisted := len(answer.details["changes"]) - _MOST_CHANGES_LISTED) > 0:
        sentences.append(f"{unlisted} more changes of route are in the JSON file and the workbook.")
    if plans > 1 and any(row["status"] == "feasible" for row in solved):
        sentences.append("Some points are not proven, so a change of plan may be solver noise.")
    sentences += v.within_gap(solved)
    failed = (row for row in answer.rows if row["reason"])
    return sentences + [f"No plan at {v.label(row['value'])}: {row['reason']}" for row in failed]


def charts(answer: Answer) -> list[Drawing]:
    found = [_chart(answer, "objective", v.measure(answer.summary).capitalize())]
    return found + [
        _chart(answer, *worth) for worth in _WORTH.items() if worth[0] in answer.rows[0]
    ]


def _chart(answer: Answer, key: str, title: str) -> Drawing:
    """The last variation runs across, with a line for each setting of the others."""
    *others, across = answer.summary["vary"]
    places = {text: n for n, text in enumerate(dict.fromkeys(str(r[across]) for r in answer.rows))}
    lines = defaultdict(list)
    for row in (row for row in answer.rows if row["plan"]):
        high = row["bound" if key == "objective" else f"{key}_high"]
        tip = f"{v.label(row['value'])}: {row[key]:,.0f}, plan {row['plan']}"
        ends = row.get(f"{key}_low"), high
        mark = Mark(places[str(row[across])], row[key], tip, *ends, row["plan_changed"])
        lines[v.label([row[name] for name in others])].append(mark)
    caption = "A ring marks a change of plan. An orange bar is what the solver's gap leaves open."
    chart = marks(f"{title} by {across}", list(places), list(lines.values()), True, caption)
    for name, line in lines.items() if others else ():
        x, y = chart.at(line[-1].place, line[-1].value)
        chart.label("name", name, x + 8, y)
    if others:
        chart.caption += f" Each line is one {' and '.join(others)}."
    return chart
