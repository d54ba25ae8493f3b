"""SciPy's assignment solver, without the rest of `scipy.optimize`."""

from collections.abc import Callable
from functools import cache
from importlib import machinery, util
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Solver = Callable[[NDArray[np.float64]], tuple[NDArray[np.intp], NDArray[np.intp]]]


@cache
def assignment_solver() -> Solver:
    """`linear_sum_assignment`. Importing its package would be a quarter of a small solve."""
    import scipy

    spec = machinery.PathFinder.find_spec("_lsap", [str(Path(scipy.__path__[0], "optimize"))])
    if spec and isinstance(spec.loader, machinery.ExtensionFileLoader):
        spec.loader.exec_module(module := util.module_from_spec(spec))
        if solver := getattr(module, "linear_sum_assignment", None):
            return solver
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment
