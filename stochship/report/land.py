"""The outlines of the land, from Natural Earth. See assets/land-50m.NOTICE."""

import gzip
import json
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


@cache
def outlines() -> list[Points]:
    """Rings of (longitude, latitude). A ring that crosses the date line runs past ±180."""
    packed = (files("stochship.report") / "assets/land-50m.json.gz").read_bytes()
    topology = json.loads(gzip.decompress(packed))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    rings = []
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for numbers in polygon:
            ring = np.vstack([arcs[n] if n >= 0 else arcs[~n][::-1] for n in numbers])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            rings.append(ring)
    # Antarctica winds round the pole, so it has no outline on a flat map.
    return [ring for ring in rings if ring[:, 1].max() > -60]
