"""Searches the roads outward from some nodes, the quickest to reach first."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from console.geo.stored.reader import StoredMap

_NODE_BITS = 32  # a time and a node are queued as one number, which compares faster than a pair
_NODE_MASK = (1 << _NODE_BITS) - 1
_NEVER = 1 << 40


class Reached(NamedTuple):
    """What a search found. Times are in tenths of a second."""

    times: dict[int, int]  # by node. One above `horizon` is that of a way, but maybe not the best.
    horizon: int  # every node that can be reached in this time has been


def times_to(ground: StoredMap, goals: Iterable[tuple[int, int]], most_nodes: int) -> Reached:
    """Return the times to a place from the nearest nodes. Each goal is a node and a time on."""
    return _search(ground, ground.columns["arcs.inward"], goals, most_nodes, _NEVER)


def times_from(ground: StoredMap, sources: Iterable[tuple[int, int]], most_tenths: int) -> Reached:
    """Return the time to each node from the nearest source, as far as a time limit."""
    return _search(ground, ground.columns["arcs.outward"], sources, _NEVER, most_tenths)


def _search(
    ground: StoredMap,
    arc_times: Sequence[int],
    seeds: Iterable[tuple[int, int]],
    most_nodes: int,
    most_tenths: int,
) -> Reached:
    """Run Dijkstra's search until it has settled so many nodes, or gone so far."""
    starts = ground.columns["arcs.starts"]
    neighbours = ground.columns["arcs.neighbour"]
    times: dict[int, int] = {}
    for node, time in seeds:
        times[node] = min(time, times.get(node, _NEVER))
    frontier = [time << _NODE_BITS | node for node, time in times.items()]
    heapify(frontier)
    known_time = times.get
    settled = 0
    while frontier:
        queued = heappop(frontier)
        node = queued & _NODE_MASK
        time = queued >> _NODE_BITS
        if time > times[node]:
            continue
        if settled == most_nodes or time > most_tenths:
            return Reached(times, time)
        settled += 1
        for arc in range(starts[node], starts[node + 1]):
            neighbour = neighbours[arc]
            arrival = time + arc_times[arc]
            if arrival < known_time(neighbour, _NEVER):
                times[neighbour] = arrival
                heappush(frontier, arrival << _NODE_BITS | neighbour)
    return Reached(times, _NEVER)
