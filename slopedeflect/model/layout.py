"""Where the nodes and bars of a large frame stand, as arrays in floating point."""

from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..algebra.floats import Floats
from .copies import Bars
from .parts import Model


class Layout(NamedTuple):
    """Nodes and bars count in the model's order."""

    numbers: dict[str, int]  # of the nodes
    points: Any
    ends: Any  # the numbers of each bar's nodes
    chords: Any
    lengths: Any

    def nodes_near_bars(self) -> dict[int, list[int]]:
        """For each bar that has any, the nodes that are closer to its middle than its ends are."""
        middles, reach = self.points[self.ends[:, 0]] + self.chords / 2, self.lengths * 0.4999999
        tree = KDTree(self.points, compact_nodes=False, balanced_tree=False)
        crowded = np.flatnonzero(tree.query(middles)[0] <= reach).tolist()
        return dict(zip(crowded, tree.query_ball_point(middles[crowded], reach[crowded]))) if crowded else {}


def layout_of(model: Model, field: Floats) -> Layout:
    numbers = dict(zip(model.nodes, range(len(model.nodes))))
    points = np.array(field.all_of([value for point in model.nodes.values() for value in point])).reshape(-1, 3)
    ends = np.fromiter(map(numbers.__getitem__, chain.from_iterable(Bars.of(model.bars).ends)), int).reshape(-1, 2)
    chords = points.take(ends[:, 1], axis=0) - points.take(ends[:, 0], axis=0)
    return Layout(numbers, points, ends, chords, np.sqrt(np.einsum("bi,bi->b", chords, chords)))
