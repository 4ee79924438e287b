"""A large frame in floating point: the bars' own formulas on arrays, and one sparse factorisation.

It has no mechanics of its own. Whatever would need an explanation, from a mechanism to the open moments of rigid
bars, is left to the analysis that goes bar by bar.
"""

from collections.abc import Iterator
from itertools import compress, product
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..algebra.arrays import Arrays, Many
from ..algebra.collector import paused
from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.floats import ROUNDING, Floats
from ..algebra.linear import Linear
from ..algebra.sparse import Factors
from ..bars.bar_equations import end_rotation
from ..bars.matrices import BarMatrices
from ..calculation.terms import Given
from ..errors import PrecisionError
from ..loads.loading import Loading, sorted_out
from ..methods import METHODS
from ..methods.protocol import Options
from ..model.notes import note
from ..model.parts import Model
from ..model.places import SLIPS, Action, Freedom
from ..virtual_work.linkage import NEARLY_IN_LINE
from ..virtual_work.structure import Structure, holds_of, springs_of
from .analysis import Analysis, in_floats
from .batches import batches
from .firmness import is_firm
from .state import BALANCE, NOISE

REFINEMENTS = 2
SETTLED = 1e-10  # of the movements: after a correction so small, the next would be lost in rounding
MOST_OPEN = 2e7  # entries in the table of the open tensions


def _entries(rows: dict[int, dict[int, Any]]) -> tuple[Any, Any, Any]:
    """The rows, the columns and the values."""
    down, across, values = np.array([(i, *x) for i, row in rows.items() for x in row.items()]).reshape(-1, 3).T
    return down.astype(int), across.astype(int), values


class NotOrdinaryError(Exception):
    """The frame has something that only the analysis bar by bar deals with."""


class Bulk:
    """The solved frame as arrays, in the global axes: `moved` and `reactions` by node, and `forces` by bar.

    A place is the number of one movement. An end that can slide has places of its own, after those of the nodes.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.field, self.notes = model, Arrays(model.samples), list(model.notes)
        field, self.width = self.field, len(model.components)
        self.turning = np.array([component[0] == "r" for component in model.components])
        self.numbers = numbers = {node: i for i, node in enumerate(model.nodes)}
        points = np.array(field.all_of([value for point in model.nodes.values() for value in point])).reshape(-1, 3)
        self.ends = np.array([numbers[node] for bar in model.bars.values() for node in bar.nodes]).reshape(-1, 2)
        self.at_nodes = (self.ends[:, :, None] * self.width + np.arange(self.width)).reshape(len(self.ends), -1)
        chords = points[self.ends[:, 1]] - points[self.ends[:, 0]]
        lengths = np.linalg.norm(chords, axis=1)
        self.length = float(lengths.mean())
        if not lengths.min() > 1e-6 * self.length:
            raise NotOrdinaryError
        *on_nodes, on_bars = sorted_out(field, model.loads)
        self.batches = list(batches(model, field, on_bars, chords))
        if any(batch.loaded.notes for batch in self.batches):
            raise NotOrdinaryError
        self.places, self.size = self.at_nodes.copy(), len(numbers) * self.width
        sliding = list(self._part_sliding_ends())
        self.loads, self.feet = (self._vector({key: term.value for key, term in each.items()}) for each in on_nodes)
        springs = springs_of(model, field)
        self.springs, holds = self._vector(springs), [form for _, form in holds_of(model, field)]
        holds += self._hold_idle_hinges({*springs, *(key for form in holds for key in form.terms)})
        restraints = [*holds, *(Linear({key: 1.0}, 0.0) for key in springs)]
        if not is_firm(model, points, self.ends, self._whole_bars(), restraints, self.length):
            raise NotOrdinaryError
        self._gather_bars()
        self._solve([*map(self._held, holds), *sliding])

    def _place(self, freedom: Freedom) -> int:
        return self.numbers[freedom.node] * self.width + self.model.components.index(freedom.component)

    def _slot(self, end: int, component: str) -> int:
        return end * self.width + self.model.components.index(component)

    def _vector(self, values: dict[Freedom, Any]) -> Any:
        vector = np.zeros(self.size)
        vector[[self._place(freedom) for freedom in values]] = list(values.values())
        return vector

    def _held(self, form: Linear) -> Linear:
        terms = {self._place(key): part for key, part in form.terms.items()}
        return Linear(terms, -float(sum(part * self.feet[place] for place, part in terms.items())))

    def _whole_bars(self) -> Any:
        is_whole = np.zeros(len(self.ends), bool)
        for loaded, bars, _ in self.batches:
            is_whole[bars] = not (loaded.member.slips or any(map(loaded.member.is_released, loaded.member.actions)))
        return is_whole

    def _part_sliding_ends(self) -> Iterator[Linear]:
        """Such an end gets its own translations, which follow its node's in the directions that it does not slide."""
        count = len(self.model.axes)
        for member, bars in ((batch.loaded.member, batch.bars) for batch in self.batches if batch.loaded.member.slips):
            for bar, end in product(bars, sorted({member.nodes.index(slip.node) for slip in member.slips})):
                slots = slice(end * self.width, end * self.width + count)
                self.places[bar, slots], self.size = self.size + np.arange(count), self.size + count
                pairs = list(zip(self.places[bar, slots].tolist(), self.at_nodes[bar, slots].tolist()))
                for axis, slip in zip(member.axes[:count], SLIPS):
                    if Freedom(member.nodes[end], slip, member.name) not in member.slips:
                        parts = ((at, sign * x) for pair, x in zip(pairs, axis) for at, sign in zip(pair, (1, -1)) if x)
                        yield Linear(dict(parts), 0.0)

    def _hold_idle_hinges(self, restrained: set[Freedom]) -> list[Linear]:
        """A node where every bar is hinged has no rotation of its own."""
        self.is_hinge = np.ones(len(self.numbers), bool)
        for (loaded, bars, _), end in product(self.batches, (0, 1)):
            self.is_hinge[self.ends[bars, end]] &= loaded.member.is_hinged(end)
        turns = [Freedom(node, "rz") for node in compress(self.numbers, self.is_hinge)]
        idle = [key for key in turns if key not in restrained]
        if turns and (self.model.space or any(self.loads[self._place(key)] for key in idle)):
            raise NotOrdinaryError
        return [Linear({key: 1.0}, 0.0) for key in idle]

    def _gather_bars(self) -> None:
        """ρ and Φ₀ of every bar, and a row for each tie: its bar, its parts, its amount and its length."""
        count, size = self.places.shape
        self.rho, self.held = np.zeros((count, size, size)), np.zeros((count, size))
        tables = [np.zeros((0, size + 3))]
        for loaded, bars, ties in self.batches:
            bar = BarMatrices(loaded.member)
            for (row, column), value in bar.rho.value.entries.items():
                self.rho[bars, self._slot(*row), self._slot(*column)] = value
            for (row, _), value in bar.held_global(bar.held(loaded)).value.entries.items() if loaded.loads else ():
                self.held[bars, self._slot(*row)] = value
            for tie in ties:
                tables.append(table := np.zeros((len(bars), size + 3)))
                table[:, -3], table[:, -2], table[:, -1] = bars, tie.amount, tie.length
                for slot, part in tie.parts.items():
                    table[:, self._slot(*slot)] = part
        every = np.concatenate(tables)
        every = every[np.argsort(every[:, -3], kind="stable")]
        self.tied, self.pulls, (self.amounts, self.tie_lengths) = every[:, -3].astype(int), every[:, :-3], every.T[-2:]

    def _ties(self) -> Iterator[Linear]:
        for places, parts, amount in zip(*(x.tolist() for x in (self.places[self.tied], self.pulls, self.amounts))):
            yield Linear({place: part for place, part in zip(places, parts) if part}, -amount)

    def _stiffness(self, motion: Any) -> tuple[Any, Any, Any]:
        """In the unknowns: its rows, its columns and its entries. `motion` has each place in terms of them."""
        sprung, size = np.flatnonzero(self.springs), self.places.shape[1]
        kept, places = np.flatnonzero(self.rho != 0), self.places.ravel()
        down = np.append(places[kept // size], sprung)
        across = np.append(places[kept // size**2 * size + kept % size], sprung)
        entries = np.append(self.rho.ravel()[kept], self.springs[sprung])
        counts = np.diff(motion.indptr)
        if counts.max() > 1:
            found = (motion.T @ sparse.csr_matrix((entries, (down, across)), (self.size,) * 2) @ motion).tocoo()
            return found.row, found.col, found.data
        # Where no place moves with two unknowns, the entries need only new numbers.
        unknown, share = np.zeros(self.size, int), np.zeros(self.size)
        unknown[counts > 0], share[counts > 0] = motion.indices, motion.data
        kept = (entries := entries * share[down] * share[across]) != 0
        return unknown[down[kept]], unknown[across[kept]], entries[kept]

    def _solve(self, holds: list[Linear]) -> None:
        conditions, size = [*holds, *self._ties()], self.size
        chosen = {self._place(Freedom(sway.node, sway.axis)) for sway in self.model.sways}
        turns = np.concatenate([np.tile(self.turning, len(self.numbers)), np.zeros(size, bool)])[:size]
        units = np.where(turns, 1.0, self.length)
        linkage = eliminate(
            Floats({}), conditions, lambda at: REQUIRED if at in chosen else -at, units.tolist().__getitem__
        )
        is_free = np.ones(size, bool)
        is_free[bound := np.array(list(linkage.solved), int)] = False
        self.unknowns = int(is_free.sum())
        if (
            linkage.conflicts
            or chosen & linkage.solved.keys()
            or linkage.weakest[0] < NEARLY_IN_LINE
            or not self.unknowns
        ):
            raise NotOrdinaryError
        free, column = np.flatnonzero(is_free), np.cumsum(is_free) - 1
        down, across, parts = _entries({at: form.terms for at, form in linkage.solved.items()})
        places = np.concatenate([down, free]), column[np.concatenate([across, free])]
        motion = sparse.csr_matrix((np.concatenate([parts, np.ones(len(free))]), places), (size, len(free)))
        back, factors = motion.T, Factors(self.unknowns, *self._stiffness(motion))

        # Each pass balances what the last one left, with the bars' forces found in longer floats where there are any.
        moved = np.zeros(size, np.longdouble)
        moved[bound] = [form.constant for form in linkage.solved.values()]
        self.forces = self._end_forces(moved) if moved.any() else self.held
        for _ in range(1 + REFINEMENTS):
            moved += (step := motion @ factors.solve(back @ self._unbalanced(moved, self.forces)))
            self.forces = self._end_forces(moved)
            if np.abs(step / units).max() <= SETTLED * np.abs(moved / units).max():
                break
        self.moved, unbalanced = moved.astype(float), self._unbalanced(moved, self.forces)
        numbers, across, parts = _entries(dict(enumerate(form.terms for form in conditions)))
        transposed = sparse.csr_matrix((parts, (across, numbers)), (size, len(conditions)))
        multipliers = self._multipliers(transposed[bound].tocsc(), unbalanced[bound], linkage.redundant, len(holds))
        np.add.at(self.forces, self.tied, self.pulls * multipliers[len(holds) :, None])
        self.reactions = (self._sum(self.forces, self.at_nodes) - self.loads)[: len(self.numbers) * self.width]

        per_length = units / self.length
        self.force_scale = max(
            np.abs(self.forces * per_length[self.places]).max(), np.abs(self.loads * per_length).max()
        )
        if not np.abs((unbalanced - transposed @ multipliers) * per_length).max() <= BALANCE * self.force_scale:
            raise PrecisionError("the nodes do not balance")
        if linkage.redundant:
            self._note_open_tensions()

    def _multipliers(self, transposed: Any, unbalanced: Any, redundant: list[int], holds: int) -> Any:
        """The force of each condition. Tensions that statics leaves open are those of least work, for equal EA."""
        needed = np.ones(transposed.shape[1], bool)
        needed[redundant] = False
        factors, forces = splu(transposed[:, needed] if redundant else transposed), np.zeros(len(needed))
        forces[needed] = factors.solve(unbalanced)
        if not redundant:
            return forces
        if len(redundant) * len(needed) > MOST_OPEN:
            raise NotOrdinaryError
        states = np.zeros((len(needed), len(redundant)))  # each is in equilibrium without a load
        states[redundant, range(len(redundant))] = 1.0
        states[needed] = -factors.solve(transposed[:, redundant].toarray())
        self._open = np.abs(states[holds:]).max(axis=1) > ROUNDING
        if (self._open & (self.tie_lengths == 0)).any():  # the moments of rigid bars are open too
            raise NotOrdinaryError
        weighted = states[holds:].T * self.tie_lengths
        return forces - states @ np.linalg.solve(weighted @ states[holds:], weighted @ forces[holds:])

    def _note_open_tensions(self) -> None:
        bars, names = self.tied[self._open], list(self.model.bars)
        tensions = np.einsum("bi,bi->b", self.forces[bars, : self.width], self.pulls[self._open, : self.width])
        is_loaded = any(loaded.acting["N"] and np.isin(own, bars).any() for loaded, own, _ in self.batches)
        if is_loaded or np.abs(tensions).max() > ROUNDING * self.force_scale:
            self.notes.append(note("equal_EA", bars=", ".join(names[i] for i in bars)))

    def _end_forces(self, moved: Any) -> Any:
        return (self.held + np.einsum("bij,bj->bi", self.rho, moved[self.places])).astype(float)

    def _sum(self, end_forces: Any, places: Any) -> Any:
        return np.bincount(places.ravel(), end_forces.ravel(), self.size)

    def _unbalanced(self, moved: Any, end_forces: Any) -> Any:
        return self.loads - self._sum(end_forces, self.places) - self.springs * (moved - self.feet).astype(float)

    def _end_rotations(self) -> Any:
        """In the plane, where a bar's six places are x, y and rz at each end."""
        turns = self.moved[self.places[:, 2::3]]
        for loaded, bars, _ in (batch for batch in self.batches if any(map(batch.loaded.member.turns_apart, (0, 1)))):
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
        """In columns: the nodes' movements, the reactions, the end forces and, in the plane, the end rotations."""

        def cleaned(values: Any, scale: Any) -> Any:
            return np.where(np.abs(values) <= NOISE * scale, 0.0, values).T.tolist()

        moved = self.moved[: len(self.reactions)].reshape(-1, self.width)
        unit = np.where(self.turning, 1.0, self.length)
        turn, force = np.abs(moved / unit).max(), self.force_scale * self.length / unit
        reactions = self.reactions.reshape(-1, self.width)[[self.numbers[node] for node in self.model.supports]]
        ends = cleaned(self.forces.reshape(-1, self.width), force)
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
        if any(key.bar for key in method.unknowns):  # the arrays have no place for the movement of a released end
            return in_floats(loading, options)
        values = {key: moved[self._place(key)] * unknown.sign for key, unknown in method.unknowns.items()}
        return Analysis(method, options, loading, method.calculate(loading, values))
