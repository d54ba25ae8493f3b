"""Shortest paths on searoute's network of shipping lanes.

searoute's own search joins a port to the nearest node and keeps its restrictions between calls.
It gives 0 for near neighbours and for blocked routes. So we take its network and search it here:
a port joins the nearest lane, and a blocked route is infinite.
"""

from collections.abc import Collection
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from stochship.sea.globe import Floats, arc_nm, on_sphere

# searoute labels a canal's approaches too, where ports lie. A transit is crossing this latitude.
_CANAL_MIDDLES = {"suez": 30.27, "panama": 9.07}


class Network(NamedTuple):
    points: Floats
    nodes: Floats
    lanes: NDArray[np.int64]
    passages: NDArray[np.str_]


class Joins(NamedTuple):
    """Each port's nearest lane, the nodes at its ends, the way to those, and to the lane itself."""

    ports: Floats
    lane: NDArray[np.int64]
    ends: NDArray[np.int64]
    to_ends: Floats
    off_lane: Floats


def _passage(one: tuple[float, float], other: tuple[float, float], label: str) -> str:
    if label in _CANAL_MIDDLES and (one[1] < _CANAL_MIDDLES[label]) == (
        other[1] < _CANAL_MIDDLES[label]
    ):
        return ""
    return label


@cache
def network() -> Network:
    import searoute

    graph = searoute.setup_M()
    index = {point: at for at, point in enumerate(graph)}
    edges = list(graph.edges(data=True))
    points = np.array(list(index), float)
    return Network(
        points,
        on_sphere(points),
        np.array([(index[one], index[other]) for one, other, _ in edges]),
        np.array([_passage(one, other, facts.get("passage") or "") for one, other, facts in edges]),
    )


def _open_lanes(avoid: Collection[str]) -> Any:
    sea = network()
    one, other = sea.lanes[~np.isin(sea.passages, ["northwest", *avoid])].T
    # The lanes that join 180°E to 180°W have no length, and a sparse zero would be no lane.
    nm = arc_nm(sea.nodes[one], sea.nodes[other]) + 1e-9
    ends = np.concatenate([one, other]), np.concatenate([other, one])
    return csr_array((np.concatenate([nm, nm]), ends), shape=(len(sea.nodes),) * 2)


def join(points: Floats) -> Joins:
    sea, ports = network(), on_sphere(points)
    start = sea.nodes[sea.lanes[:, 0]]
    along = sea.nodes[sea.lanes[:, 1]] - start
    squared = np.maximum((along * along).sum(axis=1), 1e-18)
    lane, off_lane = np.zeros(len(ports), np.int64), np.zeros(len(ports))
    for at, port in enumerate(ports):
        share = np.clip(((port - start) * along).sum(axis=1) / squared, 0, 1)
        feet = start + share[:, None] * along
        gaps = arc_nm(feet / np.linalg.norm(feet, axis=1, keepdims=True), port)
        lane[at], off_lane[at] = gaps.argmin(), gaps.min()
    ends = sea.lanes[lane]
    return Joins(ports, lane, ends, arc_nm(sea.nodes[ends], ports[:, None]), off_lane)


def distances(joins: Joins, avoid: Collection[str]) -> Floats:
    """Between all the ports. Each is the length of a path on the globe, so none is too short."""
    lanes, nm = _open_lanes(avoid), np.empty((len(joins.ports),) * 2)
    for at, port in enumerate(joins.ports):
        to_nodes = (joins.to_ends[at, :, None] + dijkstra(lanes, indices=joins.ends[at])).min(
            axis=0
        )
        by_lanes = (to_nodes[joins.ends] + joins.to_ends).min(axis=1)
        nm[at] = np.where(joins.lane == joins.lane[at], arc_nm(joins.ports, port), by_lanes)
    return np.minimum(nm, nm.T)


def path(
    origin: tuple[float, float], destination: tuple[float, float], avoid: Collection[str]
) -> Floats:
    """The points of the shortest path. There are none if it is blocked."""
    points = np.array([origin, destination], float)
    joins = join(points)
    if joins.lane[0] == joins.lane[1]:
        return points
    nm, before = dijkstra(_open_lanes(avoid), indices=joins.ends[0], return_predecessors=True)
    totals = joins.to_ends[0, :, None] + nm[:, joins.ends[1]] + joins.to_ends[1]
    if np.isinf(totals.min()):
        return points[:0]
    first, last = np.unravel_index(totals.argmin(), totals.shape)
    nodes = [joins.ends[1, last]]
    while before[first, nodes[-1]] >= 0:
        nodes.append(before[first, nodes[-1]])
    return np.vstack([points[0], network().points[nodes[::-1]], points[1]])
