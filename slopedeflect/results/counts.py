"""The degrees of indeterminacy."""

from typing import NamedTuple

from ..virtual_work.linkage import Linkage
from ..virtual_work.shortcuts import Shortcuts
from ..virtual_work.structure import Structure


class Indeterminacy(NamedTuple):
    """How many forces, and how many movements, are unknown."""

    static: int  # forces that equilibrium leaves open
    kinematic: int  # independent rotations and sways, counted without the hand shortcuts


def static_degree(structure: Structure) -> int:
    forces = sum(not member.is_released(action) for member in structure.members.values() for action in member.actions)
    equations = len(structure.freedoms) + len(structure.slips) - len(structure.idle)
    return forces + len(structure.holds) + len(structure.springs) - equations


def plane_degree(b: int, r: int, j: int, c: int) -> int:
    """The same for a plane frame as a book counts it, from its bars, reactions, joints and hinge conditions."""
    return 3 * b + r - 3 * j - c


def truss_degree(b: int, r: int, j: int) -> int:
    return b + r - 2 * j


def plane_counts(structure: Structure, as_truss: bool) -> dict[str, int]:
    if as_truss:
        reactions = sum(not key.turns for form in structure.restraints for key in list(form.terms)[:1])
        return {"b": len(structure.members), "r": reactions, "j": len(structure.points), "c": 0}
    hinges = sum(len(member.bar.hinges) for member in structure.members.values()) + len(structure.slips)
    reactions = len(structure.holds) + len(structure.springs)
    return {"b": len(structure.members), "r": reactions, "j": len(structure.points), "c": hinges - len(structure.idle)}


def indeterminacy(linkage: Linkage) -> Indeterminacy:
    structure, shortcuts = linkage.structure, linkage.shortcuts
    full = Linkage(structure, Shortcuts(structure, False)) if shortcuts.known or linkage.mirror else linkage
    return Indeterminacy(static_degree(structure), len(full.unknowns))
