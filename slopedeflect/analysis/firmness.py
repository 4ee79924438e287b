"""Whether a large frame plainly stands. Bars that are rigidly joined move as one body, which leaves little to try."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..algebra.elimination import eliminate
from ..algebra.floats import Floats
from ..algebra.linear import Linear
from ..algebra.vectors import cross
from ..model.copies import Bars
from ..model.layout import Layout
from ..model.parts import AXES, Model
from .batches import part_of

FIRM = 1e-3  # the least share of a restraint that must be new


def _bodies(count: int, first: Any, second: Any) -> Any:
    """For each node, the earliest that is joined to it through bars from a `first` to a `second` node."""
    body = np.arange(count)
    while (apart := np.flatnonzero(body[first] != body[second])).size:
        one, other = body[first[apart]], body[second[apart]]
        np.minimum.at(body, np.maximum(one, other), np.minimum(one, other))
        while ((further := body[body]) != body).any():
            body = further
    return body


def is_firm(model: Model, layout: Layout, is_whole: Any, restraints: Sequence[Linear], length: float) -> bool:
    """`is_whole` tells of each bar whether it passes every force at both ends."""
    points, ends, numbers = layout.points, layout.ends, layout.numbers
    others = list(map(Bars.of(model.bars).part, np.flatnonzero(~is_whole).tolist()))
    body = _bodies(len(points), *ends[is_whole].T)
    clamped = {body[numbers[node]] for node, each in model.supports.items() if each.fixed == model.components}
    bodies = [first for first in np.flatnonzero(body == np.arange(len(points))).tolist() if first not in clamped]
    if not bodies and not any(bar.releases for bar in others):
        return True
    arms = (points - points[body]) / length

    def is_clamped(node: str) -> bool:
        return body[numbers[node]] in clamped

    def on_bodies(form: Linear) -> Linear:
        """Translations count in typical lengths, so that they compare with rotations."""
        row = Linear({}, 0.0)
        for key, part in (term for term in form.terms.items() if term[0].bar or not is_clamped(term[0].node)):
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
        return [key for key in (*((i, c) for i in bodies for c in model.components), *slips) if key not in fixed]

    rows = list(filter(None, map(on_bodies, restraints)))
    is_loose = np.isin(body, [number for number, _ in loose(rows)])[ends].any(axis=1)
    links = [bar for bar, loosely in zip(others, is_loose[~is_whole]) if loosely or bar.releases]
    if not links:
        return not is_loose.any()
    structure = part_of(model, links)
    return not loose([*rows, *map(on_bodies, structure.strains(structure.members.values()))], list(structure.slips))
