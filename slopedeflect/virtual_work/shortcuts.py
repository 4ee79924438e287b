"""What statics gives before any equation is written: overhangs, and the moments at pinned and hinged ends."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..algebra.field import Scalar
from ..algebra.vectors import Vector, dot
from ..bars.member import Action, Member
from ..model.parts import COMPONENTS
from .structure import Freedom, Structure


@dataclass
class Shortcuts:
    loads: dict[Freedom, Scalar]  # on the nodes, with what the overhangs pass on
    overhangs: list[tuple[Member, int]] = field(default_factory=list)  # each with its free end, outermost first
    pinned: dict[str, tuple[Member, int]] = field(default_factory=dict)  # nodes whose rotation is no unknown
    known: dict[Action, Scalar] = field(default_factory=dict)

    @property
    def tips(self) -> set[str]:
        return {member.nodes[end] for member, end in self.overhangs}


def find_shortcuts(structure: Structure, wanted: bool, hinges: bool) -> Shortcuts:
    """`hinges` takes the zero moment of a hinged end into its bar's equation, even without the other shortcuts."""
    found = Shortcuts(dict(structure.loads))
    for member in structure.members.values():
        released = [action for action in member.actions if member.is_released(action)]
        found.known |= {action: structure.field.zero for action in released if wanted or hinges or action.kind == "T"}
    if wanted:
        ends = {node: list(there) for node, there in structure.ends.items()}
        _strip_overhangs(structure, found, ends)
        _find_pinned_ends(structure, found, ends)
    return found


def _load_on(structure: Structure, loads: Mapping[Freedom, Scalar], node: str) -> Vector:
    return tuple(loads.get(Freedom(node, component), structure.field.zero) for component in COMPONENTS)


def _is_simple(member: Member) -> bool:
    """In space, a hinge or GJ = 0 leaves part of a node's rotation to other bars."""
    return not (member.space and any(map(member.is_released, member.actions)))


def _couple_on_end(member: Member, end: int, couple: Vector) -> dict[Action, Scalar]:
    known = {Action(member.name, plane, end): dot(couple, span.normal) for plane, span in member.spans.items()}
    if member.space:
        torque = dot(couple, member.axes[0]) - member.rods["T"].clamped[end]
        known[Action(member.name, "T")] = torque if end else -torque
    return known


def _strip_overhangs(structure: Structure, found: Shortcuts, ends: dict[str, list[tuple[Member, int]]]) -> None:
    kept = {*structure.model.supports, *(sway.node for sway in structure.model.sways)}
    waiting = list(ends)
    for node in waiting:
        if node in kept or len(ends[node]) != 1 or not _is_simple(ends[node][0][0]):
            continue
        member, end = ends[node].pop()
        root, sense = member.nodes[1 - end], 1 if end else -1
        load = _load_on(structure, found.loads, node)
        known = _couple_on_end(member, end, load[3:])
        known[Action(member.name, "N")] = (dot(load[:3], member.axes[0]) - member.rods["N"].clamped[end]) * sense
        for plane, span in member.spans.items():
            both = (span.simple_ends[end] - dot(load[:3], span.across)) * member.length * sense
            known[Action(member.name, plane, 1 - end)] = both - known[Action(member.name, plane, end)]
        for component, value in zip(COMPONENTS, member.end_forces(known)[1 - end]):
            if value:
                found.loads[Freedom(root, component)] = found.loads.get(Freedom(root, component), 0) - value
        found.known |= known
        found.overhangs.append((member, end))
        ends[root].remove((member, 1 - end))
        waiting.append(root)


def _find_pinned_ends(structure: Structure, found: Shortcuts, ends: dict[str, list[tuple[Member, int]]]) -> None:
    for node, there in ends.items():
        support = structure.model.supports.get(node)
        if support and any(component[0] == "r" for component in (*support.fixed, *support.springs)):
            continue
        attached = [(member, end) for member, end in there if member.space or node not in member.bar.hinges]
        if len(attached) == 1 and _is_simple(attached[0][0]):
            found.pinned[node] = attached[0]
            found.known |= _couple_on_end(*attached[0], _load_on(structure, found.loads, node)[3:])
