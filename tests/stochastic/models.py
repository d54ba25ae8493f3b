"""Small two-stage models, written as a user would write them."""

import itertools
import random

import pyomo.core as pyo

from stochship import Tree

CROPS = ("wheat", "corn", "beets")


class Farmer:
    """The farmer of Birge and Louveaux, Introduction to Stochastic Programming, section 1.1."""

    def first_stage(self, first):
        first.acres = pyo.Var(CROPS, within=pyo.NonNegativeReals)
        first.land = pyo.Constraint(expr=sum(first.acres.values()) <= 500)
        first.profit = -sum(c * first.acres[k] for k, c in zip(CROPS, (150, 230, 260), strict=True))
        return first.acres

    def second_stage(self, second, first, yields):
        second.buy = pyo.Var(CROPS[:2], within=pyo.NonNegativeReals)
        second.sell = pyo.Var([*CROPS, "surplus"], within=pyo.NonNegativeReals)
        buy, sell = second.buy, second.sell
        sell["beets"].setub(6000)
        grown = {crop: tons * first.acres[crop] for crop, tons in zip(CROPS, yields, strict=True)}
        second.wheat = pyo.Constraint(expr=grown["wheat"] + buy["wheat"] - sell["wheat"] >= 200)
        second.corn = pyo.Constraint(expr=grown["corn"] + buy["corn"] - sell["corn"] >= 240)
        second.beets = pyo.Constraint(expr=sell["beets"] + sell["surplus"] <= grown["beets"])
        sales = 170 * sell["wheat"] + 150 * sell["corn"] + 36 * sell["beets"] + 10 * sell["surplus"]
        second.profit = sales - 238 * buy["wheat"] - 210 * buy["corn"]


HARVESTS = Tree({"good": (3, 3.6, 24), "fair": (2.5, 3, 20), "bad": (2, 2.4, 16)})


def harvests(count):
    draw = random.Random(count).uniform
    return Tree({s: (draw(2, 3), draw(2.4, 3.6), draw(16, 24)) for s in range(count)})


class Depots:
    """Open depots now, and serve each scenario's demand from them. With `must`, all of it."""

    def __init__(self, seed, must=False, whole=False):
        draw = random.Random(seed)
        self.must, self.whole = must, whole
        self.depots = [(draw.randint(40, 120), draw.randint(8, 20)) for _ in range(6)]
        self.margin = [draw.randint(4, 14) for _ in self.depots]
        demands = [draw.randint(5, 45) for _ in range(7)]
        odds = [draw.randint(1, 5) for _ in demands]
        self.tree = Tree(
            dict(enumerate(demands)), probabilities={s: o / sum(odds) for s, o in enumerate(odds)}
        )

    def first_stage(self, first):
        first.open = pyo.Var(range(6), within=pyo.Binary)
        first.profit = 7 - sum(rent * first.open[d] for d, (rent, _) in enumerate(self.depots))

    def second_stage(self, second, first, demand):
        kind = pyo.NonNegativeIntegers if self.whole else pyo.NonNegativeReals
        second.sent = pyo.Var(range(6), within=kind)
        second.room = pyo.Constraint(
            range(6), rule=lambda _, d: second.sent[d] <= self.depots[d][1] * first.open[d]
        )
        second.demand = pyo.Constraint(expr=(demand * self.must, sum(second.sent.values()), demand))
        second.profit = sum(m * second.sent[d] for d, m in enumerate(self.margin)) - demand

    def by_hand(self, risk=0.0, tail=0.1):
        """The best objective over every set of depots."""
        choices = itertools.product((0, 1), repeat=6)
        return max(self._objective(opened, risk, tail) for opened in choices)

    def _objective(self, opened, risk, tail):
        outcomes = []
        for name, demand in self.tree.scenarios.items():
            left, profit = demand, 7 - demand
            for d in sorted(range(6), key=lambda d: -self.margin[d]):
                sent = min(left, self.depots[d][1] * opened[d])
                left -= sent
                profit += self.margin[d] * sent - self.depots[d][0] * opened[d]
            if left and self.must:
                return float("-inf")
            outcomes.append((profit, self.tree.probabilities[name]))
        worst, room = 0.0, tail
        for profit, odds in sorted(outcomes):
            worst += profit * min(odds, room) / tail
            room -= min(odds, room)
        return (1 - risk) * sum(profit * odds for profit, odds in outcomes) + risk * worst
