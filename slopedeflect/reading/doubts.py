"""What is allowed, and yet more often a slip than meant."""

import math
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import combinations, islice

from ..errors import listed
from ..model.parts import Model
from ..model.samples import LENGTH_ROLES, LOAD_ROLES, STIFFNESS_ROLES
from .formula import split_name
from .units import UNIT_NAMES

MOST_SYMBOLS = 200
MOST_OF_A_KIND = 5
FEW_BARS = 60
_LOOKALIKES = str.maketrans("lI1|O0", "llllOO")


def symbol_doubts(model: Model) -> Iterator[str]:
    roles = {symbol.name: role for symbol, role in list(model.roles.items())[:MOST_SYMBOLS]}
    declared = {symbol.name for symbol in model.samples}
    names = sorted(roles.keys() | set(list(declared)[:MOST_SYMBOLS]))

    def family(name: str) -> object:
        return next((kind for kind in (LENGTH_ROLES, LOAD_ROLES, STIFFNESS_ROLES) if roles.get(name) in kind), None)

    for first, second in combinations(names, 2):
        if {first, second} <= declared:
            continue
        related = family(first) == family(second) or not {first, second} <= roles.keys()
        if first.translate(_LOOKALIKES) == second.translate(_LOOKALIKES) or (
            first.lower() == second.lower() and related
        ):
            yield f"{first} and {second} look alike, but are two symbols. If that is meant, list both under [symbols]."
    for name in sorted(roles.keys() - declared):
        if len(parts := split_name(name, [other for other in names if other != name])) > 1:
            yield (
                f"{name} is a symbol of its own here, and not {'*'.join(parts)}. For the product, write it so or "
                f"list {listed(dict.fromkeys(parts))} under [symbols]; for a symbol of its own, list {name} there."
            )
        elif len(name) > 2 and not re.search(r"[\d_]", name) and (near := get_close_matches(name, UNIT_NAMES, 1, 0.8)):
            yield f"{name} is taken as a symbol. If it is a unit, write {near[0]}."


def layout_doubts(model: Model, points: dict[str, Sequence[float]]) -> Iterator[str]:
    """`points` are the nodes at the sample values."""
    if model.loose:
        yield f"No bar ends at {listed(model.loose)}, so that plays no part. Add a bar, or remove the node."
    pairs: dict[frozenset[str], list[str]] = {}
    for name, bar in model.bars.items():
        pairs.setdefault(frozenset(bar.nodes), []).append(name)
    for names in [names for names in pairs.values() if len(names) > 1][:MOST_OF_A_KIND]:
        yield f"{listed(names)} join the same two nodes, and each carries load. Remove one if it is a repeat."
    for node, name in islice(_nodes_on_bars(model, points), MOST_OF_A_KIND):
        halves = listed(end + node for end in model.bars[name].nodes)
        yield f"{node} lies on the bar {name} but is not joined to it. To join them, split the bar into {halves}."


def _nodes_on_bars(model: Model, points: dict[str, Sequence[float]]) -> Iterator[tuple[str, str]]:
    names = list(points)
    ends = [(points[bar.nodes[0]], points[bar.nodes[1]]) for bar in model.bars.values()]
    nearby: Sequence[Sequence[int]] = [range(len(names))] * len(ends)
    if len(ends) > FEW_BARS:
        import numpy as np
        from scipy.spatial import KDTree

        both = np.array(ends, dtype=float)
        reach = np.linalg.norm(both[:, 1] - both[:, 0], axis=1) * 0.4999999
        nearby = KDTree(np.array(list(points.values()), dtype=float)).query_ball_point(both.mean(axis=1), reach)
    for (name, bar), (first, second), candidates in zip(model.bars.items(), ends, nearby):
        for node in (names[i] for i in candidates):
            detour = math.dist(first, points[node]) + math.dist(points[node], second)
            if node not in bar.nodes and detour <= math.dist(first, second) * (1 + 1e-12):
                yield node, name
