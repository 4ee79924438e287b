"""From the solved unknowns to every force and movement of the frame."""

from collections.abc import Mapping

from ..algebra.field import Scalar
from ..algebra.vectors import Vector, dot, plus, times
from ..bars.member import Action, Member
from ..model.parts import COMPONENTS
from ..virtual_work.structure import Freedom, Structure
from .slope_deflection import SlopeDeflection
from .state import State
from .statics import constraint_forces


def back_substitute(method: SlopeDeflection, values: Mapping[Freedom, Scalar]) -> State:
    structure, field = method.structure, method.field
    moved = {freedom: form.at(values) for freedom, form in method.linkage.motion.items()}
    forces = method.shortcuts.known | {action: form.at(values) for action, form in method.forces.items()}

    unbalanced = {
        freedom: field.zero - method.loads.get(freedom, 0) for c in method.conditions for freedom in c.form.terms
    }
    for freedom, form in method.spring_forces.items():
        if freedom in unbalanced:
            unbalanced[freedom] += form.at(values)
    for action, strain in method.strains.items():
        for freedom, part in strain.terms.items():
            if freedom in unbalanced:
                unbalanced[freedom] += forces[action] * part
    forces, notes = constraint_forces(structure, method.conditions, unbalanced, forces)

    for member, end in method.shortcuts.pinned.values():
        _turn_end(structure, member, end, forces, moved)
    for member, end in reversed(method.shortcuts.overhangs):
        _move_tip(structure, member, end, forces, moved)
        _turn_end(structure, member, end, forces, moved)
    held = (
        [
            form.constant / (structure.typical_length if action.kind != "N" else 1)
            for action, form in method.forces.items()
        ]
        if not field.exact
        else []
    )
    return State(structure, moved, forces, method.idle.undefined, notes, held)


def _movement(structure: Structure, moved: Mapping[Freedom, Scalar], node: str) -> Vector:
    return tuple(moved.get(Freedom(node, component), structure.field.zero) for component in COMPONENTS)


def _place(
    structure: Structure, moved: dict[Freedom, Scalar], node: str, components: tuple[str, ...], values: Vector
) -> None:
    moved.update({Freedom(node, c): value for c, value in zip(components, values) if c in structure.model.components})


def _turn_end(
    structure: Structure, member: Member, end: int, forces: Mapping[Action, Scalar], moved: dict[Freedom, Scalar]
) -> None:
    """The rotation of a node that a shortcut took out, from the bar's flexibility: φ = ψ + α."""
    rotation: Vector = (structure.field.zero,) * 3
    if member.space:
        twist = member.rods["T"].strain(forces[Action(member.name, "T")])
        other = dot(_movement(structure, moved, member.nodes[1 - end])[3:], member.axes[0])
        rotation = times(member.axes[0], other + twist if end else other - twist)
    for plane, span in member.spans.items():
        alpha = span.rotations(member.moments(forces, plane), of_nodes=True)[end]
        rotation = plus(rotation, span.normal, structure.chord_rotation(member, plane).at(moved) + alpha)
    _place(structure, moved, member.nodes[end], COMPONENTS[3:], rotation)


def _move_tip(
    structure: Structure, member: Member, end: int, forces: Mapping[Action, Scalar], moved: dict[Freedom, Scalar]
) -> None:
    root = _movement(structure, moved, member.nodes[1 - end])
    shift = times(member.axes[0], member.rods["N"].strain(forces[Action(member.name, "N")]))
    for plane, span in member.spans.items():
        psi = dot(root[3:], span.normal) - span.rotations(member.moments(forces, plane), of_nodes=True)[1 - end]
        shift = plus(shift, span.across, psi * member.length)
    _place(structure, moved, member.nodes[end], COMPONENTS[:3], plus(root[:3], shift, 1 if end else -1))
