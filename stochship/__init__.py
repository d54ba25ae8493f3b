"""Plan a fleet under uncertainty."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from stochship.errors import InputError as InputError
from stochship.errors import NoPlanError as NoPlanError
from stochship.errors import StochshipError as StochshipError

if TYPE_CHECKING:
    from stochship.api.checking import check as check
    from stochship.api.result import Result as Result
    from stochship.api.result import Valuation as Valuation
    from stochship.api.solving import solve as solve
    from stochship.api.solving import value as value
    from stochship.stochastic.progress import Step as Step
    from stochship.tramp.case import Case as Case
    from stochship.tramp.plan import Plan as Plan
    from stochship.tramp.reading import read_case as read_case

# Each name is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "Case": "tramp.case",
    "Plan": "tramp.plan",
    "Result": "api.result",
    "Step": "stochastic.progress",
    "Valuation": "api.result",
    "check": "api.checking",
    "read_case": "tramp.reading",
    "solve": "api.solving",
    "value": "api.solving",
}

__all__ = ["InputError", "NoPlanError", "StochshipError"]
__all__ += _HOMES


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
