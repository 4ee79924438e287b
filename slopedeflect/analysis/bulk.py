"""A large frame in floating point: the bars' own formulas on arrays, and one sparse factorisation.

It has no mechanics of its own. Whatever would need an explanation, from a mechanism to a force that statics leaves
open, is left to the analysis that goes bar by bar.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..algebra.arrays import Arrays, Many
from ..algebra.collector import paused
from ..algebra.elimination import eliminate
from ..algebra.floats import Floats
from ..algebra.linear import Linear
from ..algebra.sparse import Factors
from ..bars.bar_equations import end_rotation
from ..bars.matrices import BarMatrices
from ..calculation.terms import Given
from ..errors import PrecisionError
from ..loads.loading import Loading, sorted_out
from ..methods import METHODS
from ..methods.protocol import Options
from ..model.parts import COMPONENTS, RIGID, Model
from ..model.places import Action, Freedom
from ..virtual_work.linkage import NEARLY_IN_LINE
from ..virtual_work.structure import Structure, holds_of, springs_of
from .analysis import Analysis
from .batches import batches
from .state import BALANCE, NOISE

REFINEMENTS = 2


class NotOrdinaryError(Exception):
    """The frame has something that only the analysis bar by bar deals with."""


class Bulk:
    """The solved frame as arrays, in the global axes: `moved` and `reactions` by node, and `forces` by bar."""

    def __init__(self, model: Model) -> None:
        self.model, bars = model, list(model.bars.values())
        rigid = any(b.EIz is RIGID or (model.space and RIGID in (b.EIy, b.GJ)) for b in bars)
        if rigid or model.split or any(b.haunch or b.varying or b.steps or b.releases or b.truss for b in bars):
            raise NotOrdinaryError
        self.field = field = Arrays(model.samples)
        self.width = len(model.components)
        self.turning = np.array([component[0] == "r" for component in model.components])
        self.numbers = {node: i for i, node in enumerate(model.nodes)}
        self.points = np.array([[field.of(value) for value in point] for point in model.nodes.values()])
        self.ends = np.array([(self.numbers[bar.nodes[0]], self.numbers[bar.nodes[1]]) for bar in bars])
        self.places = (self.ends[:, :, None] * self.width + np.arange(self.width)).reshape(len(bars), -1)
        chords = self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]
        lengths = np.linalg.norm(chords, axis=1)
        self.length = float(lengths.mean())
        if not lengths.min() > 1e-6 * self.length:
            raise NotOrdinaryError
        *on_nodes, on_bars = sorted_out(field, model.loads)
        if any(load.formulas for loads in on_bars.values() for load in loads):
            raise NotOrdinaryError
        self.loads, self.feet = (self._vector({key: term.value for key, term in each.items()}) for each in on_nodes)
        self.holds, self.springs = [form for _, form in holds_of(model, field)], self._vector(springs_of(model, field))
        self.batches = list(batches(field, bars, on_bars, chords, model.space))
        self._require_plain_stability()
        self._gather_bars()
        self._solve()

    def _place(self, freedom: Freedom) -> int:
        return self.numbers[freedom.node] * self.width + self.model.components.index(freedom.component)

    def _vector(self, values: dict[Freedom, Any]) -> Any:
        vector = np.zeros(len(self.numbers) * self.width)
        vector[[self._place(freedom) for freedom in values]] = list(values.values())
        return vector

    def _require_plain_stability(self) -> None:
        """Every node must belong to a body of rigidly joined bars that its own supports hold firmly."""
        whole = [
            bars for loaded, bars in self.batches if not any(map(loaded.member.is_released, loaded.member.actions))
        ]
        ends, count = self.ends[np.concatenate([np.zeros(0, int), *whole])], len(self.numbers)
        bodies, body = connected_components(
            sparse.coo_matrix((np.ones(len(ends)), ends.T), (count, count)), directed=False
        )
        directions: list[dict[int, Any]] = [
            {self._place(key): part for key, part in form.terms.items()} for form in self.holds
        ]
        rows: list[list[Any]] = [[] for _ in range(bodies)]
        for direction in (*directions, *({int(place): 1.0} for place in np.flatnonzero(self.springs))):
            action = np.zeros(6)
            for place, part in direction.items():
                node, action[COMPONENTS.index(self.model.components[place % self.width])] = place // self.width, part
            action[3:] += np.cross((self.points[node] - self.points[0]) / self.length, action[:3])
            rows[body[node]].append(action / np.linalg.norm(action))
        firm = (
            len(each) >= self.width and np.linalg.svd(np.array(each), compute_uv=False)[self.width - 1] > 1e-4
            for each in rows
        )
        if len(np.unique(ends)) < count or not all(firm) or any(batch.loaded.notes for batch in self.batches):
            raise NotOrdinaryError

    def _gather_bars(self) -> None:
        """ρ and Φ₀ of every bar, and the length conditions of those that do not stretch."""
        count, size = self.places.shape
        self.rho, self.held = np.zeros((count, size, size)), np.zeros((count, size))
        self.pulls, self.growth = np.zeros((count, size)), np.zeros(count)  # the end forces of a unit tension
        for loaded, bars in self.batches:
            bar = BarMatrices(member := loaded.member)
            index = {slot: i for i, slot in enumerate(bar.slots)}
            for (row, column), value in bar.rho.value.entries.items():
                self.rho[bars, index[row], index[column]] = value
            for (row, _), value in bar.held_global(bar.held(loaded)).value.entries.items():
                self.held[bars, index[row]] = value
            for i, cosine in () if member.stretches else enumerate(member.axes[0][: len(self.model.axes)]):
                self.pulls[bars, i], self.pulls[bars, self.width + i] = -cosine, cosine
            self.growth[bars] = loaded.growth.value if loaded.growth else 0.0
        self.tied = np.flatnonzero(self.pulls.any(axis=1))

    def _conditions(self) -> list[Linear]:
        held = ({self._place(key): part for key, part in form.terms.items()} for form in self.holds)
        rows = [Linear(terms, -float(sum(part * self.feet[place] for place, part in terms.items()))) for terms in held]
        for places, pulls, growth in zip(
            *(each[self.tied].tolist() for each in (self.places, self.pulls, self.growth))
        ):
            rows.append(Linear({place: pull for place, pull in zip(places, pulls) if pull}, -growth))
        return rows

    def _matrix(self, rows: dict[int, dict[int, Any]], height: int) -> Any:
        entries = [(i, j, value) for i, row in rows.items() for j, value in row.items()]
        down, across, values = np.array(entries).reshape(-1, 3).T
        return sparse.csr_matrix((values, (down.astype(int), across.astype(int))), (height, len(self.loads)))

    def _solve(self) -> None:
        conditions, size = self._conditions(), len(self.loads)
        linkage = eliminate(Floats({}), conditions, lambda place: -place)
        if len(linkage.solved) < len(conditions) or linkage.weakest[0] < NEARLY_IN_LINE:
            raise NotOrdinaryError
        bound = np.array(list(linkage.solved))
        free = np.setdiff1d(np.arange(size), bound)
        self.unknowns = len(free)
        if not self.unknowns:
            raise NotOrdinaryError
        motion = (
            self._matrix({place: form.terms for place, form in linkage.solved.items()}, size) + sparse.identity(size)
        ).tocsc()[:, free]
        down, across = np.broadcast_arrays(self.places[:, :, None], self.places[:, None, :])
        stiffness = sparse.csr_matrix((self.rho.ravel(), (down.ravel(), across.ravel())), (size, size)) + sparse.diags(
            self.springs
        )
        reduced = (motion.T @ stiffness @ motion).tocoo()
        factors = Factors(len(free), reduced.row, reduced.col, reduced.data)

        # Each pass balances what the last one left, with the bars' forces found in longer floats where there are any.
        moved = np.zeros(size, np.longdouble)
        moved[bound] = [form.constant for form in linkage.solved.values()]
        for _ in range(1 + REFINEMENTS):
            moved += motion @ factors.solve(motion.T @ self._unbalanced(moved, self._end_forces(moved)))
        self.forces, self.moved = self._end_forces(moved), moved.astype(float)
        transposed = self._matrix(dict(enumerate(form.terms for form in conditions)), len(conditions)).T.tocsr()
        unbalanced = self._unbalanced(moved, self.forces)
        multipliers = splu(transposed[bound].tocsc()).solve(unbalanced[bound])
        self.forces[self.tied] += self.pulls[self.tied] * multipliers[len(self.holds) :, None]
        self.reactions = self._sum(self.forces) - self.loads

        per_length = np.tile(np.where(self.turning, 1 / self.length, 1.0), len(self.numbers))
        self.force_scale = max(
            np.abs(self.forces * per_length[self.places]).max(), np.abs(self.loads * per_length).max()
        )
        if not np.abs((unbalanced - transposed @ multipliers) * per_length).max() <= BALANCE * self.force_scale:
            raise PrecisionError("the nodes do not balance")

    def _end_forces(self, moved: Any) -> Any:
        return (self.held + np.einsum("bij,bj->bi", self.rho, moved[self.places])).astype(float)

    def _sum(self, end_forces: Any) -> Any:
        return np.bincount(self.places.ravel(), end_forces.ravel(), len(self.loads))

    def _unbalanced(self, moved: Any, end_forces: Any) -> Any:
        return self.loads - self._sum(end_forces) - self.springs * (moved - self.feet).astype(float)

    def _end_rotations(self) -> Any:
        """In the plane, where a bar's six places are x, y and rz at each end."""
        turns = self.moved[self.places[:, 2::3]]
        for loaded, bars in self.batches:
            member, moved = loaded.member, self.moved[self.places[bars]].T.view(Many)
            moments = [Given(each) for each in self.forces[bars, 2::3].T.view(Many)]
            chord = Given(
                sum(part * (moved[3 + i] - moved[i]) for i, part in enumerate(member.axes[1][:2])) / member.length
            )
            for end, node in enumerate(member.nodes):
                if node in member.bar.hinges:
                    turns[bars, end] = end_rotation(loaded, Action(member.name, "z", end), moments, chord).value
                elif node in member.bar.joints:
                    turns[bars, end] -= moments[end].value / self.field.of(member.bar.joints[node])
        return turns

    def cleaned_results(self) -> list[Any]:
        """Lists of the nodes' movements, the reactions, the bars' end forces and, in the plane, their end rotations."""

        def cleaned(values: Any, scale: Any) -> Any:
            return np.where(np.abs(values) <= NOISE * scale, 0.0, values).tolist()

        moved = self.moved.reshape(-1, self.width)
        unit = np.where(self.turning, 1.0, self.length)
        turn, force = np.abs(moved / unit).max(), self.force_scale * self.length / unit
        reactions = self.reactions.reshape(-1, self.width)[[self.numbers[node] for node in self.model.supports]]
        ends = cleaned(self.forces.reshape(-1, 2, self.width), force)
        return [
            cleaned(moved, turn * unit),
            cleaned(reactions, force),
            ends,
            [] if self.model.space else cleaned(self._end_rotations(), turn),
        ]

    @paused()
    def analysis(self, options: Options) -> Analysis:
        """The same solution line by line. The equations are written, but need not be solved again."""
        loading = Loading(Structure(self.model, Floats(self.model.samples)), self.model.loads)
        method, moved = METHODS[options.method](loading.structure, options), self.moved.tolist()
        values = {key: moved[self._place(key)] * unknown.sign for key, unknown in method.unknowns.items()}
        return Analysis(method, options, loading, method.calculate(loading, values))
