"""The matrix displacement method: x Δ = x₀, with x = Θᵀ k Θ.

The columns of the link matrix Θ are the bars' end displacements in each unit state. Where every bar stretches, Θ only
turns and picks, and the product is the familiar sum of the blocks of ρ = T k Tᵀ.
"""

from functools import cached_property

from ..algebra.linear import Linear
from ..bars.matrices import BarMatrices, Slot
from ..bars.member import Action
from ..virtual_work.structure import Freedom, Structure
from .slope_deflection import SlopeDeflection


class MatrixMethod(SlopeDeflection):
    """It shares the linkage with the slope-deflection method, and forms its own equations."""

    name = "matrix"

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure, shortcuts=False, hinges=True)
        self.bars = {
            m.name: BarMatrices(m, {plane: self.laws[m.name, plane] for plane in m.spans}) for m in self.members
        }

    @cached_property
    def links(self) -> dict[str, dict[Slot, Linear]]:
        """The rows of Θ: each bar's end displacements, in its own axes, in terms of the unknowns."""
        links = {}
        for name, bar in self.bars.items():
            links[name] = rows = {slot: Linear({}, self.field.zero) for slot in bar.slots}
            for (moved, slot), cosine in bar.T.items():
                rows[slot].accumulate(
                    self.linkage.motion[Freedom(bar.member.nodes[moved.end], moved.component)], cosine
                )
        return links

    @cached_property
    def end_forces(self) -> dict[str, dict[Slot, Linear]]:
        """F = F₀ + k d"""
        forces = {
            name: {slot: Linear({}, value) for slot, value in bar.held.items()} for name, bar in self.bars.items()
        }
        for name, bar in self.bars.items():
            for (row, column), stiffness in bar.k.items():
                forces[name][row].accumulate(self.links[name][column], stiffness)
        return forces

    @cached_property
    def forces(self) -> dict[Action, Linear]:
        forces = {}
        for name, bar in self.bars.items():
            for action in bar.member.actions:
                slot, sign = bar.slot_of(action)
                rod = bar.member.rods.get(action.kind)
                forces[action] = form = self.end_forces[name][slot] * sign
                if rod:
                    form.constant = self.field.zero if rod.rigid else form.constant - rod.clamped[1]
        return forces

    def virtual_works(self) -> list[tuple[Linear, Linear]]:
        motion = self.linkage.motion
        works = [
            (force, self.links[name][slot]) for name, ends in self.end_forces.items() for slot, force in ends.items()
        ]
        works += [(force, motion[freedom]) for freedom, force in self.spring_forces.items()]
        return works + [(Linear({}, -load), motion[freedom]) for freedom, load in self.structure.loads.items()]
