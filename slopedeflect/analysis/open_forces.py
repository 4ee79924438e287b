"""The forces that statics leaves open in a large frame: least work on arrays, for the tensions and then the moments."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..algebra.floats import ROUNDING
from ..algebra.linear import as_form
from ..calculation.terms import Variable
from ..loads.loaded_bar import LoadedBar
from ..methods.steps.least_work import is_straining, unit_strain
from ..model.parts import COMPONENTS, PLANE_COMPONENTS
from .batches import Batch, Ties

UNSTRAINED = 1e-11  # of the largest work, below which a state has no tension in it


class OpenForces:
    """A state is a set of the ties' forces that is in equilibrium without a load. `amounts` has how much of each acts.

    `forces` are those on the bars' ends, and `found` those of the ties, before any state is added.
    """

    def __init__(self, batches: Sequence[Batch], ties: Ties, states: Any, found: Any, forces: Any, length: float):
        self.batches, self.ties = batches, ties
        is_tension = ties.lengths > 0
        units = np.where(is_tension, 1.0, length)[:, None]
        sizes = np.abs(states / units).max(axis=0)
        states = states / sizes
        is_open = np.abs(states / units).max(axis=1) > ROUNDING
        self.stretched = is_open & is_tension
        weighted = states[self.stretched].T * (ties.lengths[self.stretched] / length)
        work, bending = weighted @ states[self.stretched], np.zeros((len(sizes), 0))
        if (is_open & ~is_tension).any():
            works, directions = np.linalg.eigh(work)
            bending = directions[:, works < UNSTRAINED * max(works[-1], 1.0)]
        amounts = -np.linalg.solve(work + bending @ bending.T, weighted @ found[self.stretched])
        self.bent: list[tuple[Any, Any]] = []  # the bars that have one moment open, and how their end forces make it
        if bending.size:
            forces = ties.added_to(forces, states @ amounts)
            amounts += bending @ self._by_moments(states @ bending, forces, ROUNDING * length)
        self.amounts = amounts / sizes

    def _by_moments(self, states: Any, forces: Any, least: float) -> Any:
        work, side = np.zeros((states.shape[1],) * 2), np.zeros(states.shape[1])
        for loaded, bars, ties in self.batches:
            if all(np.all(tie.length) for tie in ties):
                continue
            own = np.flatnonzero(np.isin(self.ties.bars, bars)).reshape(len(bars), -1)
            bars = self.ties.bars[own[:, 0]]
            pulled = np.einsum("bts,btj->bsj", self.ties.pulls[own], states[own])  # each bar's end forces in each state
            for moment, strain, held in _moments(loaded):
                shares = moment @ pulled
                work += shares.T @ (strain @ pulled)
                side -= shares.T @ (forces[bars] @ strain + held)
                self.bent.append((bars[np.abs(shares).max(axis=1) > least], moment))
        return np.linalg.solve(work, side)

    def noted(self, forces: Any, force: float, moment: float) -> Iterator[tuple[str, Any]]:
        """The key of each note, with its bars. Nothing need be said where the open forces are less than these."""
        bars, width = self.ties.bars[self.stretched], forces.shape[1] // 2
        tensions = np.einsum("bi,bi->b", forces[bars, :width], self.ties.pulls[self.stretched, :width])
        is_loaded = any(loaded.acting["N"] and np.isin(own, bars).any() for loaded, own, _ in self.batches)
        if is_loaded or (np.abs(tensions) > force).any():
            yield "equal_EA", bars
        if any((np.abs(forces[bars] @ parts) > moment).any() for bars, parts in self.bent):
            yield "equal_EI", np.unique(np.concatenate([bars for bars, _ in self.bent]))


def _moments(loaded: LoadedBar) -> Iterator[tuple[Any, Any, Any]]:
    """Each moment and its strain, as multiples of the bar's end forces; and that strain when there are none."""
    member = loaded.member
    components = COMPONENTS if member.space else PLANE_COMPONENTS
    parts = {action: np.zeros(2 * len(components)) for action in member.moments}
    for action, row in parts.items():
        for component, cosine in member.cosines(action.kind):
            row[action.end * len(components) + components.index(component)] = cosine
    for action in filter(is_straining, member.moments):
        strain = as_form(unit_strain(loaded, action, lambda end: Variable(member.field, end)).value)
        yield parts[action], sum(share * parts[end] for end, share in strain.terms.items()), strain.constant
