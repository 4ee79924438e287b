"""What statics can give before any equation is written: overhangs, and the moments at pinned and hinged ends."""

from collections.abc import Collection

from ..bars.member import Member
from ..model.places import Action, Whole
from .structure import Structure


class Shortcuts:
    """The ends whose moments are `known`, so that their rotations are no unknowns."""

    def __init__(
        self, structure: Structure, wanted: bool, hinges: bool = False, kept: Collection[str | Whole] = ()
    ) -> None:
        """`hinges` takes the zero moment of a hinged end into its bar's equation, even without the other shortcuts.

        `kept` has the nodes whose rotations stay unknowns all the same, and the overhangs that are ordinary bars.
        """
        self.structure, self.wanted, self.kept = structure, wanted, kept
        self.overhangs: list[tuple[Member, int]] = []  # each with its free end, outermost first
        self.pinned: dict[str, tuple[Member, int]] = {}  # nodes at which only one bar resists turning
        released = (a for member in structure.members.values() for a in member.moments if member.is_released(a))
        self.known = {
            a
            for a in released
            if a.kind == "T" or ((wanted or hinges) and structure.members[a.bar].nodes[a.end] not in kept)
        }
        if wanted:
            ends = {node: list(there) for node, there in structure.ends.items()}
            self._strip_overhangs(ends)
            self._find_pinned_ends(ends)

    def hanging_from(self, node: str) -> list[Member]:
        return [member for member, tip in self.overhangs if member.nodes[1 - tip] == node]

    def _strip_overhangs(self, ends: dict[str, list[tuple[Member, int]]]) -> None:
        model = self.structure.model
        kept, waiting = {*model.supports, *(sway.node for sway in model.sways), *self.kept}, list(ends)
        for node in waiting:
            bars = [member for member, _ in ends[node]]
            if node not in kept and len(bars) == 1 and _is_simple(bars[0]) and Whole(bars[0].name) not in kept:
                member, tip = ends[node].pop()
                self.overhangs.append((member, tip))
                self.known.update(member.moments)
                ends[member.nodes[1 - tip]].remove((member, 1 - tip))
                waiting.append(member.nodes[1 - tip])

    def _find_pinned_ends(self, ends: dict[str, list[tuple[Member, int]]]) -> None:
        restrained = {*(key.node for key in self.structure.held if key.turns), *self.kept}
        for node, there in ends.items():
            attached = [(member, end) for member, end in there if member.space or node not in member.bar.hinges]
            if node not in restrained and len(attached) == 1 and _is_simple(attached[0][0]):
                member, end = self.pinned[node] = attached[0]
                self.known.update(Action(member.name, plane, end) for plane in member.bending)
                self.known.update(Whole(member.name, "T").ends if member.space else ())


def _is_simple(member: Member) -> bool:
    """In space, a hinge or GJ = 0 leaves part of a node's rotation to other bars."""
    return not (member.space and any(map(member.is_released, member.actions)))
