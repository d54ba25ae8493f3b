"""Sea distances and paths, computed offline. Distances are cached on disk."""

import hashlib
import os
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.errors import InputError
from stochship.files import replacing
from stochship.sea.globe import Floats
from stochship.sea.passages import PASSAGES, TOLLED
from stochship.sea.ports import Port

# Raise it whenever a change here or in lanes.py would alter a cached figure.
CACHE_FORMAT = 1

Point = tuple[float, float]


class Chart(NamedTuple):
    """`nm[from, to]` is infinite where no route is open.

    `canals[canal, from, to]` says whether the route uses each canal in `TOLLED`. `off_lane_nm`
    is each point's distance from the nearest shipping lane, which is large inland.
    """

    nm: Floats
    canals: NDArray[np.bool_]
    off_lane_nm: Floats


def _known(avoid: Collection[str]) -> list[str]:
    if unknown := set(avoid) - set(PASSAGES):
        raise InputError(f"{min(unknown)} is no passage. Choose from {', '.join(PASSAGES)}.")
    return sorted(set(avoid))


def _compute(points: Floats, avoid: list[str]) -> Chart:
    from stochship.sea import lanes

    joins = lanes.join(points)
    nm = lanes.distances(joins, avoid)
    canals = [lanes.distances(joins, [*avoid, canal]) > nm + 1e-6 for canal in TOLLED]
    return Chart(np.ceil(nm * 10) / 10, np.array(canals), joins.off_lane)


def _cache_file(points: Floats, avoid: list[str]) -> Path:
    from importlib.metadata import version

    from platformdirs import user_cache_path

    request = repr((CACHE_FORMAT, version("searoute"), TOLLED, points.tolist(), avoid))
    root = Path(os.environ.get("STOCHSHIP_CACHE") or user_cache_path("stochship"))
    return root / "distances" / f"{hashlib.sha256(request.encode()).hexdigest()[:32]}.npz"


def chart(points: Sequence[Point], avoid: Collection[str] = ()) -> Chart:
    """Between points given as (lon, lat)."""
    array, passages = np.array(points, float), _known(avoid)
    file = _cache_file(array, passages)
    # Whatever is wrong with a cached file, computing it again puts it right.
    with suppress(Exception), file.open("rb") as stream, np.load(stream) as saved:
        return Chart(*(saved[name] for name in Chart._fields))
    found = _compute(array, passages)
    # A file is named by its content and appears whole, so processes need no lock.
    with suppress(OSError, InputError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with replacing(file) as scratch:
            np.savez_compressed(scratch, format=CACHE_FORMAT, **found._asdict())
    return found


def sea_path(origin: Port, destination: Port, avoid: Collection[str] = ()) -> list[Point]:
    """(lon, lat) along the way, or nothing if a port has no position or no route is open.

    Longitudes are continuous from the origin's, so they pass ±180 on the Pacific.
    """
    from stochship.sea import lanes

    if origin.lon is None or origin.lat is None:
        return []
    if destination.lon is None or destination.lat is None:
        return []
    points = lanes.path((origin.lon, origin.lat), (destination.lon, destination.lat), _known(avoid))
    lons = np.unwrap(points[:, 0], period=360)
    return list(zip(lons.tolist(), points[:, 1].tolist(), strict=True))


def sea_paths(legs: Iterable[tuple[Port, Port, Collection[str]]]) -> list[list[Point]]:
    return [sea_path(*leg) for leg in legs]
