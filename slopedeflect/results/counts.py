"""The degrees of indeterminacy."""

from typing import NamedTuple

from ..methods.slope_deflection import SlopeDeflection


class Indeterminacy(NamedTuple):
    static: int  # forces that equilibrium leaves open
    kinematic: int  # independent rotations and sways, counted without the hand shortcuts


def indeterminacy(method: SlopeDeflection) -> Indeterminacy:
    structure = method.structure
    forces = sum(not member.is_released(action) for member in structure.members.values() for action in member.actions)
    forces += len(structure.holds) + len(structure.springs)
    shortened = method.shortcuts.known or method.shortcuts.pinned or method.shortcuts.overhangs
    full = SlopeDeflection(structure, shortcuts=False) if shortened else method
    return Indeterminacy(forces - len(structure.freedoms) + len(method.idle.held), len(full.linkage.unknowns))
