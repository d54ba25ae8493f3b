from dataclasses import replace
from datetime import datetime

import pytest

import stochship
from stochship.tramp.plan import Plan, Route
from tests.round_numbers import BUNKER, DISCHARGE, LOAD, edited


@pytest.fixture(params=["<script>alert(1)</script>", "=1+1", "[bold]", '"><img src=x>[/]:ship:'])
def hostile(request):
    """A name, and a result in which a vessel, a cargo, a port and the case all have it."""
    name = request.param
    case = edited(
        name=name,
        V={"name": name},
        X={"name": name, "load_port": name},
        Y={"load_port": name},
        B={"name": name},
        start_date=datetime(2027, 1, 1),
    )
    calls = BUNKER, replace(LOAD, cargo=name, port=name), replace(DISCHARGE, cargo=name)
    return name, stochship.check(case, Plan((Route(name, calls),), relet=("Y",)))
