"""A large frame in floating point: the bars' own formulas on arrays, and one sparse factorisation.

It has no mechanics of its own. Whatever would need an explanation, such as a mechanism, is left to the analysis that
goes bar by bar.
"""

from collections.abc import Iterator
from itertools import compress, product
from typing import Any

import numpy as np
from scipy.sparse.linalg import splu

from ..algebra.arrays import Arrays, Many
from ..algebra.collector import paused
from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.floats import ROUNDING, Floats
from ..algebra.linear import Linear
from ..algebra.sparse import Entries, Factors
from ..bars.bar_equations import end_rotation
from ..bars.matrices import BarMatrices
from ..calculation.terms import Given
from ..errors import PrecisionError
from ..loads.kinds import NodeLoad
from ..loads.loading import Loading, sorted_out
from ..methods import METHODS
from ..methods.protocol import Options
from ..model.copies import Bars, Loads
from ..model.layout import layout_of
from ..model.notes import note
from ..model.parts import Model
from ..model.places import SLIPS, Action, Freedom
from ..virtual_work.linkage import NEARLY_IN_LINE
from ..virtual_work.structure import Structure, holds_of, idle_turns, is_defined, springs_of
from .analysis import Analysis, in_floats
from .batches import Ties, batches, part_of
from .firmness import is_firm
from .open_forces import OpenForces
from .state import BALANCE, NOISE

REFINEMENTS = 2
SETTLED = 1e-10  # of the movements: after a correction so small, the next would be lost in rounding
MOST_OPEN = 2e7  # entries in the table of the open forces


class NotOrdinaryError(Exception):
    """The frame has something that only the analysis bar by bar deals with."""


def _multipliers(asked: Entries, unbalanced: Any, redundant: list[int]) -> tuple[Any, Any]:
    """The force of each condition, with none in the redundant ones; and a state in equilibrium for each of those."""
    if len(asked.values) == len(unbalanced) and not redundant:  # each holds one place
        return asked._replace(values=1 / asked.values) @ unbalanced, None
    transposed, needed = asked.T.compressed(), np.ones(asked.shape[0], bool)
    needed[redundant] = False
    factors, forces = splu(transposed[:, needed] if redundant else transposed), np.zeros(len(needed))
    forces[needed] = factors.solve(unbalanced)
    if not redundant:
        return forces, None
    if len(redundant) * len(needed) > MOST_OPEN:
        raise NotOrdinaryError
    states = np.zeros((len(needed), len(redundant)))
    states[redundant, range(len(redundant))] = 1.0
    states[needed] = -factors.solve(transposed[:, redundant].toarray())
    return forces, states


class Bulk:
    """The solved frame as arrays, in the global axes: `moved` and `reactions` by node, and `forces` by bar.

    A place is the number of one movement. An end that can slide has places of its own, after those of the nodes.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.field, self.notes = model, Arrays(model.samples), list(model.notes)
        field, self.width = self.field, len(model.components)
        self.turning = np.array([component[0] == "r" for component in model.components])
        layout = layout_of(model, field)
        self.numbers, self.ends, self.length = layout.numbers, layout.ends, float(layout.lengths.mean())
        self.at_nodes = (self.ends[:, :, None] * self.width + np.arange(self.width)).reshape(len(self.ends), -1)
        if not layout.lengths.min() > 1e-6 * self.length:
            raise NotOrdinaryError
        loads = Loads.of(model.loads)
        *on_nodes, _ = sorted_out(field, loads.having(lambda load: isinstance(load, NodeLoad)))
        self.batches = list(batches(model, field, loads, layout.chords))
        if any(batch.loaded.notes for batch in self.batches):
            raise NotOrdinaryError
        self.places, self.size = self.at_nodes.copy(), len(self.numbers) * self.width
        sliding = list(self._part_sliding_ends())
        self.loads, self.feet = (self._vector({key: term.value for key, term in each.items()}) for each in on_nodes)
        springs = springs_of(model, field)
        self.springs, holds = self._vector(springs), [form for _, form in holds_of(model, field)]
        sprung = [Linear({key: 1.0}, 0.0) for key in springs]
        turns = self._idle_turns([*holds, *sprung])
        # The rotations that no bar defines.
        self.undefined = [key for key, form in turns.items() if not is_defined(model, field, form)]
        idle = [key for key, form in turns.items() if key in form.terms]
        holds += [Linear({key: 1.0}, 0.0) for key in idle]
        if not is_firm(model, layout, self._whole_bars(), [*holds, *sprung], self.length):
            raise NotOrdinaryError
        self._gather_bars()
        self._solve([*map(self._held, holds), *sliding])
        if any(abs(self.reactions[self._place(key)]) > NOISE * self.force_scale * self.length for key in idle):
            raise NotOrdinaryError  # a couple drives a hinge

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

    def _idle_turns(self, restraints: list[Linear]) -> dict[Freedom, Linear]:
        """As a `Structure` has them, from those bars alone that can turn a node where every bar is hinged."""
        is_hinge, passes_moment = np.ones(len(self.numbers), bool), np.zeros(len(self.ends), bool)
        for (loaded, bars, _), end in product(self.batches, (0, 1)):
            is_hinge[self.ends[bars, end]] &= loaded.member.is_hinged(end)
        if not is_hinge.any():
            return {}
        for loaded, bars, _ in self.batches if self.model.space else ():
            passes_moment[bars] = not all(map(loaded.member.is_released, loaded.member.moments))
        near = np.flatnonzero(passes_moment & is_hinge[self.ends].any(axis=1)).tolist()
        if near:
            part = part_of(self.model, map(Bars.of(self.model.bars).part, near))
            restraints = [*restraints, *part.strains(part.members.values())]
        return idle_turns(self.model, Floats({}), compress(self.numbers, is_hinge), restraints)

    def _gather_bars(self) -> None:
        """ρ and Φ₀ of every bar, and a row for each tie: its bar, its parts, its amount and its length."""
        count, size = self.places.shape
        self.rho, self.held = np.zeros((size, size, count)), np.zeros((count, size))
        tables = [np.zeros((0, size + 3))]
        for loaded, bars, ties in self.batches:
            bar = BarMatrices(loaded.member)
            for (row, column), value in bar.rho.value.entries.items():
                self.rho[self._slot(*row), self._slot(*column)][bars] = value
            for (row, _), value in bar.held_global(bar.held(loaded)).value.entries.items() if loaded.loads else ():
                self.held[bars, self._slot(*row)] = value
            for tie in ties:
                tables.append(table := np.zeros((len(bars), size + 3)))
                table[:, -3], table[:, -2], table[:, -1] = bars, tie.amount, tie.length
                for slot, part in tie.parts.items():
                    table[:, self._slot(*slot)] = part
        every = np.concatenate(tables)
        every = every[np.argsort(every[:, -3], kind="stable")]
        self.ties = Ties(every[:, -3].astype(int), every[:, :-3], *every.T[-2:])

    def _ties(self) -> Iterator[Linear]:
        bars, pulls, amounts, _ = self.ties
        for places, parts, amount in zip(*(x.tolist() for x in (self.places[bars], pulls, amounts))):
            yield Linear({place: part for place, part in zip(places, parts) if part}, -amount)

    def _half_stiffness(self, motion: Entries) -> Entries:
        """In the unknowns, as `Factors` takes it. `motion` has each place in terms of them."""
        sprung, (rows, columns) = np.flatnonzero(self.springs), np.nonzero(self.rho.any(axis=2))
        rows, columns, places = rows[rows >= columns], columns[rows >= columns], self.places.T
        entries = self.rho[rows, columns]
        entries[rows == columns] /= 2
        bars = Entries(places[rows].ravel(), places[columns].ravel(), entries.ravel(), (self.size, self.size))
        return bars.with_diagonal(sprung, self.springs[sprung] / 2).between(motion)

    def _in_turn(self, is_free: Any) -> Any:
        """The free places, with those of a sliding end beside its node's, which keeps the matrix's band narrow."""
        free, at_node = np.flatnonzero(is_free), np.arange(self.size)
        if self.size == len(self.numbers) * self.width:
            return free
        at_node[self.places] = self.at_nodes
        return free[np.argsort(at_node[free], kind="stable")]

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
        following = Entries.of({at: form.terms for at, form in linkage.solved.items()}, (size, size))
        motion = following.with_diagonal(free := self._in_turn(is_free), np.ones(self.unknowns)).in_columns(free)
        back, factors = motion.T, Factors(self._half_stiffness(motion))

        # Each pass balances what the last one left, with the bars' forces found in longer floats where there are any.
        moved = np.zeros(size, np.longdouble)
        moved[bound] = [form.constant for form in linkage.solved.values()]
        self.forces = self.held + self._resisting(moved) if moved.any() else self.held
        for _ in range(1 + REFINEMENTS):
            moved += (step := motion @ factors.solve(back @ self._unbalanced(moved, self.forces)))
            if np.abs(step / units).max() <= SETTLED * np.abs(moved.astype(float) / units).max():
                self.forces = self.forces + self._resisting(step)
                break
            self.forces = self.held + self._resisting(moved)
        self.moved, unbalanced = moved.astype(float), self._unbalanced(moved, self.forces)
        asked = Entries.of(dict(enumerate(form.terms for form in conditions)), (len(conditions), size))
        multipliers, states = _multipliers(asked.in_columns(bound), unbalanced[bound], linkage.redundant)
        tied = slice(len(holds), None)
        self.forces = self.ties.added_to(self.forces, multipliers[tied])
        if linkage.redundant:
            left_open = OpenForces(self.batches, self.ties, states[tied], multipliers[tied], self.forces, self.length)
            multipliers += (more := states @ left_open.amounts)
            self.forces = self.ties.added_to(self.forces, more[tied])
        self.reactions = (self._sum(self.forces, self.at_nodes) - self.loads)[: len(self.numbers) * self.width]

        per_length = units / self.length
        self.force_scale = max(
            np.abs(self.forces * per_length[self.places]).max(), np.abs(self.loads * per_length).max()
        )
        if not np.abs((unbalanced - asked.T @ multipliers) * per_length).max() <= BALANCE * self.force_scale:
            raise PrecisionError("the nodes do not balance")
        if linkage.redundant:
            names, least = list(self.model.bars), ROUNDING * self.force_scale
            for key, bars in left_open.noted(self.forces, least, least * self.length):
                self.notes.append(note(key, bars=", ".join(names[i] for i in bars)))

    def _resisting(self, moved: Any) -> Any:
        """ρδ of every bar."""
        return np.einsum("ijb,jb->bi", self.rho, moved[self.places.T]).astype(float)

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
