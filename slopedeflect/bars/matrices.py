"""A bar in matrix form, after Correia de Araújo (1966): F = F₀ + k d in its own axes, and ρ = T k Tᵀ in the frame's."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..algebra.field import Scalar
from ..algebra.vectors import dot
from ..model.parts import AXES, COMPONENTS, PLANE_COMPONENTS
from .bending import Law
from .member import Action, Member


class Slot(NamedTuple):
    """One row or column: an end of the bar, and a movement or force there."""

    end: int
    component: str


Matrix: TypeAlias = dict[tuple[Slot, Slot], Scalar]  # without its zeros

_PLANES = {
    "z": ("rz", 1, "y"),
    "y": ("ry", -1, "z"),
}  # the rotation, its sense about the plane's normal, the deflection


class BarMatrices:
    def __init__(self, member: Member, laws: Mapping[str, Law]) -> None:
        self.member, self.field, self.laws = member, member.field, laws
        self.slots = [Slot(end, c) for end in (0, 1) for c in (COMPONENTS if member.space else PLANE_COMPONENTS)]

    def strain(self, action: Action) -> dict[Slot, Scalar]:
        one = self.field.one
        if action.kind in self.member.rods:
            component = "x" if action.kind == "N" else "rx"
            return {Slot(0, component): -one, Slot(1, component): one}
        turn, sense, across = _PLANES[action.kind]
        slope = one / self.member.length
        return {Slot(action.end, turn): one * sense, Slot(0, across): slope, Slot(1, across): -slope}

    @cached_property
    def k(self) -> Matrix:
        """What does not deform adds nothing: the link matrix keeps it so."""
        name = self.member.name
        pairs = [
            (Action(name, plane, i), Action(name, plane, j), stiffness)
            for plane, law in self.laws.items()
            for i, row in law.stiffness.items()
            for j, stiffness in row.items()
        ]
        pairs += [
            (Action(name, kind),) * 2 + (rod.stiffness,) for kind, rod in self.member.rods.items() if not rod.rigid
        ]
        k: Matrix = {}
        for first, second, stiffness in pairs:
            for row, a in self.strain(first).items():
                for column, b in self.strain(second).items():
                    k[row, column] = k.get((row, column), 0) + a * stiffness * b
        return {place: value for place, value in k.items() if value}

    @cached_property
    def T(self) -> Matrix:
        """Rows are global and columns local: δ = T d."""
        turn: Matrix = {}
        for row in self.slots:
            for column in self.slots:
                if row.end == column.end and len(row.component) == len(column.component):
                    turn[row, column] = self.member.axes[AXES.index(column.component[-1])][
                        AXES.index(row.component[-1])
                    ]
        return {place: value for place, value in turn.items() if value}

    @cached_property
    def rho(self) -> Matrix:
        return _product(_product(self.T, self.k), {(column, row): value for (row, column), value in self.T.items()})

    @cached_property
    def held_global(self) -> dict[Slot, Scalar]:
        """Φ₀: the forces on the ends when the nodes are held."""
        member = self.member
        held = {Action(member.name, p, end): law.constants[end] for p, law in self.laws.items() for end in (0, 1)}
        for kind, rod in member.rods.items():
            held[Action(member.name, kind)] = self.field.zero if rod.rigid else -rod.growth * rod.stiffness
        ends = member.end_forces(held)
        return {slot: ends[slot.end][COMPONENTS.index(slot.component)] for slot in self.slots}

    @cached_property
    def held(self) -> dict[Slot, Scalar]:
        """F₀ = Tᵀ Φ₀"""
        return self.to_local(self.held_global)

    def to_local(self, values: Mapping[Slot, Scalar]) -> dict[Slot, Scalar]:
        def along(slot: Slot) -> Scalar:
            parts = tuple(values.get(Slot(slot.end, slot.component[:-1] + axis), self.field.zero) for axis in AXES)
            return dot(parts, self.member.axes[AXES.index(slot.component[-1])])

        return {slot: along(slot) for slot in self.slots}

    def slot_of(self, action: Action) -> tuple[Slot, int]:
        """Where an action stands among the end forces, and with which sign."""
        if action.kind in self.member.rods:
            return Slot(1, "x" if action.kind == "N" else "rx"), 1
        turn, sense, _ = _PLANES[action.kind]
        return Slot(action.end, turn), sense


def _product(first: Matrix, second: Matrix) -> Matrix:
    result: Matrix = {}
    for (row, middle), a in first.items():
        for (other, column), b in second.items():
            if middle == other:
                result[row, column] = result.get((row, column), 0) + a * b
    return {place: value for place, value in result.items() if value}
