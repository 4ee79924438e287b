"""Whether a large frame plainly stands. Bars that are rigidly joined move as one body, which leaves little to try."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..algebra.elimination import eliminate
from ..algebra.floats import Floats
from ..algebra.linear import Linear
from ..algebra.vectors import cross
from ..model.parts import AXES, Model
from .batches import part_of

FIRM = 1e-3  # the least share of a restraint that must be new


def is_firm(model: Model, points: Any, ends: Any, is_whole: Any, restraints: Sequence[Linear], length: float) -> bool:
    """`ends` has the numbers of each bar's nodes, and `is_whole` whether it passes every force at both."""
    count, joined, numbers = len(points), ends[is_whole], {node: i for i, node in enumerate(model.nodes)}
    bodies, body = connected_components(coo_matrix((np.ones(len(joined)), joined.T), (count, count)), directed=False)
    arms = (points - points[np.unique(body, return_index=True)[1]][body]) / length

    def on_bodies(form: Linear) -> Linear:
        """Translations count in typical lengths, so that they compare with rotations."""
        row = Linear({}, 0.0)
        for key, part in form.terms.items():
            node, shares = numbers[key.node], dict[str, Any]({key.component: 1.0})
            if not (key.bar or key.turns):
                turned = cross(tuple(arms[node].tolist()), tuple(float(axis == key.component) for axis in AXES))
                shares |= {f"r{axis}": share for axis, share in zip(AXES, turned) if share}
            terms = {key if key.bar else (int(body[node]), component): share for component, share in shares.items()}
            row.accumulate(Linear(terms, 0.0), part * (1.0 if key.turns else length))
        return row

    def loose(rows: list[Linear], slips: Sequence[Any] = ()) -> list[Any]:
        found = eliminate(Floats({}), rows, weak=FIRM)
        fixed = {key for key, form in found.solved.items() if not form.terms and found.weakest[0] >= FIRM}
        return [key for key in (*((i, c) for i in range(bodies) for c in model.components), *slips) if key not in fixed]

    rows, bars = list(map(on_bodies, restraints)), list(model.bars.values())
    is_loose = np.isin(body, [number for number, _ in loose(rows)])[ends].any(axis=1)
    links = [bars[i] for i in np.flatnonzero(~is_whole) if is_loose[i] or bars[i].releases]
    if not links:
        return not is_loose.any()
    structure = part_of(model, links)
    strains = (structure.strain(a) for m in structure.members.values() for a in m.actions if not m.is_released(a))
    return not loose([*rows, *map(on_bodies, strains)], list(structure.slips))
