"""A bar in matrix form, after Correia de Araújo (1966): F = F₀ + k d in its own axes, and ρ = T k Tᵀ in the frame's.

The entries are not formulas of their own: they are the bar equations, with a unit movement in each slot in turn.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from ..algebra.field import Scalar
from ..algebra.grid import Grid, vector
from ..algebra.linear import Linear, as_form
from ..calculation.lines import Line, Quantity
from ..calculation.terms import Column, Found, Given, Term, Use, Variable, added
from ..loads.loaded_bar import LoadedBar
from ..model.parts import AXES, COMPONENTS
from ..model.places import SLIPS, Action, Whole
from .bar_equations import Ends, end_moment, tension
from .member import Member

BAR_MATRIX = Quantity("matrix", "k", power=1)
TURNING = Quantity("T")
GLOBAL_MATRIX = Quantity("rho", "ρ", power=1)
HELD = Quantity("F0", "F_0")
HELD_GLOBAL = Quantity("Phi0", "Φ_0")


class Slot(NamedTuple):
    """One row or column of a bar's matrix: an end of the bar, and a movement or a force there."""

    end: int
    component: str

    @property
    def kind(self) -> str:
        return "rotation" if self.component[0] == "r" else "translation"


def turned(T: Grid, k: Grid) -> Grid:
    return T * k * T.T


def column(terms: Mapping[Any, Term]) -> Term:
    return Column(partial(_stacked, list(terms)), list(terms.values()))


def _stacked(rows: Sequence[Any], values: list[Any]) -> Grid:
    return vector(dict(zip(rows, values)))


class BarMatrices:
    """The lines of one bar's matrices. Slots have the notation's order and signs; a hinged end is condensed.

    A truss bar has none for rotations.
    """

    def __init__(self, member: Member) -> None:
        self.member, self.field, self.place = member, member.field, Whole(member.name)
        order = COMPONENTS if member.space else member.notation.order
        self.slots = [Slot(end, c) for end in (0, 1) for c in order if c in AXES or not member.bar.truss]
        self.slips = {  # each adds to one of the end's movements
            slip: Slot(member.nodes.index(slip.node), AXES[SLIPS.index(slip.component)]) for slip in member.slips
        }

    def sign(self, slot: Slot) -> int:
        return self.member.notation.sign(slot.component, self.member.space)

    def slot_of(self, action: Action, across: bool = False) -> tuple[Slot, int]:
        """Where a moment or a tension stands among the end forces, and with which sign. With `across`, the shear."""
        outwards = 1 if action.end else -1
        if across:
            slot, sign = Slot(action.end, "y" if action.kind == "z" else "z"), -outwards
        elif action.kind == "N":
            slot, sign = Slot(action.end, "x"), outwards
        else:
            slot = Slot(action.end, "rx" if action.kind == "T" else f"r{action.kind}")
            sign = self.member.sense[action.kind] * (-1 if action.kind == "y" else 1)
        return slot, sign * self.sign(slot)

    def _actions(self, loaded: LoadedBar | None, moves: Mapping[Slot, Term]) -> Iterator[tuple[Action, bool, Term]]:
        """Each moment, shear and tension for these end movements. What does not deform adds nothing."""
        member, field, nothing = self.member, self.field, Given(self.field.zero)

        def moved(kind: str, across: bool = False) -> list[Term]:
            """The movement of each end on which that action works."""
            places = (self.slot_of(end, across) for end in Whole(member.name, kind).ends)
            return [sign * moves.get(slot, nothing) for slot, sign in places]

        for kind in member.normal:
            actions = Whole(member.name, kind).ends
            known = [0 if member.is_released(action) else None for action in actions]
            chord = 0 if kind == "T" else -member.sense[kind] * added(field, moved(kind, across=True)) / member.s
            ends = Ends(moved(kind), chord, known)
            moments = [(known[a.end] is None and end_moment(member, loaded, a, ends)) or nothing for a in actions]
            yield from ((action, False, moment) for action, moment in zip(actions, moments))
            if kind in member.bending:
                yield from ((action, True, (loaded or LoadedBar(member)).shear(action, moments)) for action in actions)
        held = (loaded and loaded.held_tension()) or nothing
        first = tension(member, loaded, added(field, moved("N"))) if member.stretches else held
        assert isinstance(first, Term)
        yield Action(member.name, "N", 0), False, first
        along = [each.size for each in loaded.resultants("N")] if loaded else []
        yield Action(member.name, "N", 1), False, added(field, [first, *(-each for each in along)])

    def _forces(self, loaded: LoadedBar | None, moves: Mapping[Slot, Term]) -> dict[Slot, Term]:
        found = {}
        for action, across, term in self._actions(loaded, moves):
            slot, sign = self.slot_of(action, across)
            found[slot] = sign * term
        return {slot: found[slot] for slot in self.slots}

    @cached_property
    def k(self) -> Line:
        def coefficients(forces: list[Linear | Scalar]) -> Grid:
            rows = zip(self.slots, map(as_form, forces))
            return Grid(self.slots, self.slots, {(row, c): x for row, form in rows for c, x in form.terms.items()})

        forces = self._forces(None, {slot: Variable(self.field, slot) for slot in self.slots})
        return Line(BAR_MATRIX, self.place, Found(coefficients, list(forces.values())))

    @property
    def resisted(self) -> list[Slot]:
        """The end movements that take a force."""
        return [slot for slot in self.slots if (slot, slot) in self.k.value.entries]

    @cached_property
    def T(self) -> Line:
        """Rows are global and columns local: δ = T d."""
        axes = self.member.axes
        entries = {
            (row, to): axes[AXES.index(to.component[-1])][AXES.index(row.component[-1])]
            * self.sign(row)
            * self.sign(to)
            for row in self.slots
            for to in self.slots
            if row.end == to.end and len(row.component) == len(to.component)
        }
        return Line(TURNING, self.place, Given(Grid(self.slots, self.slots, entries)))

    @cached_property
    def rho(self) -> Line:
        return Line(GLOBAL_MATRIX, self.place, Use(turned, self.T, self.k))

    def held(self, loaded: LoadedBar) -> Line:
        """F₀: the forces on the ends when the nodes are held."""
        return Line(HELD, self.place, column(self._forces(loaded, {})))

    def held_global(self, held: Line) -> Line:
        return Line(HELD_GLOBAL, self.place, self.T * held)
