"""Great circles. A point is [lon, lat] in degrees."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

EARTH_NM = 3440.07

Floats = NDArray[np.float64]


def on_sphere(points: ArrayLike) -> Floats:
    lon, lat = np.moveaxis(np.radians(points), -1, 0)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def arc_nm(one: Floats, other: Floats) -> Floats:
    """Between points on the unit sphere."""
    return 2 * EARTH_NM * np.arcsin(np.minimum(np.linalg.norm(one - other, axis=-1) / 2, 1))


def great_circle_nm(one: ArrayLike, other: ArrayLike) -> Floats:
    return arc_nm(on_sphere(one), on_sphere(other))
