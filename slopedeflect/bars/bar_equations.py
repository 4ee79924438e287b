"""Which rule gives the moment on an end of a bar, and with what in it. Every displacement method asks here."""

from collections.abc import Sequence
from typing import NamedTuple

from ..calculation.lines import Line, Quantity
from ..calculation.terms import Operand, Term, Use
from ..loads.loaded_bar import LoadedBar
from ..model.places import Action
from . import flexibility, torsion_equation
from . import gehler_equation as gehler
from .bending import ACROSS, FAR, NEAR, PINNED_ACROSS, PINNED_STIFFNESS
from .member import Member

PINNED_FIXED_END = Quantity("FEM_pinned", "𝔐^*", "moment", inline=True)


class Ends(NamedTuple):
    """What goes into the equations of one plane, or of torsion, in the notation's signs."""

    turns: Sequence[Operand]  # the rotation of each end
    chord: Operand = 0
    known: Sequence[Operand | None] = (None, None)  # the moment on an end that statics has given
    gap: Operand | None = None  # v_a − v_b, for a notation that writes it in place of ψ


def end_moment(member: Member, loaded: LoadedBar | None, action: Action, ends: Ends) -> Term | None:
    """None where the bar is too rigid to have an equation. Without `loaded`, the bar has no loads."""
    near, far = action.end, 1 - action.end
    if action.kind == "T":
        twist = member.axial["T"]
        fixed = loaded.fixed_end("T")[near] if loaded and loaded.acting["T"] else 0
        if twist.rigid:
            return fixed if isinstance(fixed, Term) else None
        return Use(torsion_equation.torque, twist.stiffness, ends.turns[near], ends.turns[far], fixed)
    bending = member.bending[action.kind]
    if bending.rigid:
        return _of_rigid_bar(member, loaded, action, ends)
    both: Sequence[Operand] = loaded.fixed_end(action.kind) if loaded else (0, 0)
    if ends.known[far] is not None:
        return _with_pinned_end(member, action, ends, [both[near], both[far], ends.known[far]], loaded is not None)
    turns = ends.turns[near], ends.turns[far]
    if not bending.plain:
        k = bending.coefficient
        return Use(flexibility.special_end_moment, k(near, near), k(0, 1), *turns, ends.chord, both[near])
    if ends.gap is None:
        return Use(gehler.end_moment, bending.k, *turns, ends.chord, both[near])
    rule = gehler.loads_first if member.notation.loads_first else gehler.loads_last
    return Use(rule, *map(bending.derived, (NEAR, FAR, ACROSS)), *turns, ends.gap, both[near])


def _with_pinned_end(member: Member, action: Action, ends: Ends, moments: list[Operand | None], loaded: bool) -> Term:
    bending, near, far = member.bending[action.kind], action.end, 1 - action.end
    k = bending.coefficient
    load_term: Operand = 0
    if loaded:
        plain, special = gehler.pinned_fixed_end, flexibility.special_pinned_fixed_end
        corrected = Use(plain, *moments) if bending.plain else Use(special, k(0, 1), k(far, far), *moments)
        load_term = Line(PINNED_FIXED_END, action, corrected)
    if not bending.plain:
        stiffnesses = k(near, near), k(0, 1), k(far, far)
        return Use(flexibility.special_pinned_end_moment, *stiffnesses, ends.turns[near], ends.chord, load_term)
    stiffness = bending.derived(PINNED_STIFFNESS)
    if ends.gap is None:
        return Use(gehler.pinned_end_moment, stiffness, ends.turns[near], ends.chord, load_term)
    rule = gehler.loads_first if member.notation.loads_first else gehler.loads_last
    return Use(rule, stiffness, 0, bending.derived(PINNED_ACROSS), ends.turns[near], 0, ends.gap, load_term)


def _of_rigid_bar(member: Member, loaded: LoadedBar | None, action: Action, ends: Ends) -> Term | None:
    bending, near = member.bending[action.kind], action.end
    if near != bending.bent_end([end for end in (0, 1) if ends.known[end] is None]):
        return None
    alpha = loaded.free_rotations(action.kind)[near] if loaded and loaded.is_bent(action.kind) else 0
    f_near, f_far, far_moment = bending.f(near, near), bending.f(0, 1), ends.known[1 - near] or 0
    return Use(flexibility.partly_rigid_moment, f_near, f_far, ends.turns[near], ends.chord, alpha, far_moment)


def is_complete(member: Member, action: Action, far_is_known: bool) -> bool:
    """Whether `end_moment` is the whole moment. Otherwise statics must add what a rigid bar takes."""
    if action.kind == "T":
        return not member.axial["T"].rigid
    bending = member.bending[action.kind]
    return not bending.rigid or far_is_known or not bending.f(0, 1).value


def tension(member: Member, loaded: LoadedBar | None, lengthening: Operand) -> Term:
    """At the first end of a bar that stretches."""
    growth, held = (loaded.growth or 0, loaded.held_tension()) if loaded else (0, 0)
    return Use(torsion_equation.tension, member.axial["N"].stiffness, lengthening, growth, held)


def lengthening(loaded: LoadedBar, first_tension: Term | None) -> Operand:
    """Once the tension at the first end is known; a bar that keeps its length needs none."""
    if not loaded.member.stretches:
        return loaded.growth or 0
    stiffness = loaded.member.axial["N"].stiffness
    return Use(torsion_equation.stretched, stiffness, first_tension, loaded.growth or 0, loaded.held_tension())


def end_rotation(loaded: LoadedBar, action: Action, moments: Sequence[Operand], chord: Operand) -> Term:
    """The rotation of the node at one end, once both end moments are known."""
    bending, near, far = loaded.member.bending[action.kind], action.end, 1 - action.end
    if bending.plain:
        fixed = loaded.fixed_end(action.kind)
        return Use(gehler.rotation_from_chord, bending.k, moments[near], fixed[near], moments[far], fixed[far], chord)
    return rotation_by_flexibility(loaded, action, moments, chord)


def rotation_by_flexibility(loaded: LoadedBar, action: Action, moments: Sequence[Operand], chord: Operand) -> Term:
    bending, near = loaded.member.bending[action.kind], action.end
    alpha = loaded.free_rotations(action.kind)[near] if loaded.is_bent(action.kind) else 0
    f_near, f_far = bending.f(near, near), bending.f(0, 1)
    return Use(flexibility.special_rotation, f_near, f_far, moments[near], moments[1 - near], alpha, chord)
