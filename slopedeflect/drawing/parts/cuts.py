"""The actions where a plane bar is cut from its joint, as arrows on either face of the cut."""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...model.places import Action, Freedom
from ...typeset.tree import Letter
from ..figures.reactions import action_notes, is_noise, sizes_or_names
from ..paper.geometry import upper_side
from ..paper.pens import ACTION
from ..paper.placement import Spot
from ..paper.shapes import arrow, turning_arrow
from .arrows import label_action, straight_arrow
from .scene import Scene, Stage
from .values import Value, Values, value_of

ARROW = 19.0  # points


class _Cut(NamedTuple):
    """One action on a bar's end: a force along local x ("N") or local y ("V"), or a counter-clockwise "M"."""

    bar: str
    end: int
    kind: str


def _end_actions(solved: Analysis, ends: Iterable[tuple[str, int]]) -> dict[_Cut, Value]:
    found = {}
    for bar, end in ends:
        action, outwards = Action(bar, "z", end), 1 if end else -1
        found[_Cut(bar, end, "N")] = value_of(solved, partial(Analysis.tension, action=Action(bar, "N", end))).times(
            outwards
        )
        found[_Cut(bar, end, "V")] = value_of(solved, partial(Analysis.shear, action=action)).times(-outwards)
        found[_Cut(bar, end, "M")] = value_of(solved, partial(Analysis.moment, action=action)).times(
            solved.structure.turn
        )
    return {cut: value for cut, value in found.items() if not is_noise(solved, value, cut.kind == "M")}


class Cuts:
    """The end actions of some bars, with their labels."""

    def __init__(
        self, solved: Analysis, scene: Scene, ends: Iterable[tuple[str, int]], others: Mapping[Freedom, Value]
    ) -> None:
        self.scene, self.actions = scene, _end_actions(solved, ends)
        values = Values(solved, scene.writer, [value.size for value in (*self.actions.values(), *others.values())])
        letters = [Letter(cut.kind, solved.lettering.end(scene.members[cut.bar], cut.end)) for cut in self.actions]
        letters += [solved.lettering.reaction(key) for key in others]
        self.texts = dict(zip([*self.actions, *others], sizes_or_names(scene.writer, values, letters)))
        turning = [*(cut.kind == "M" for cut in self.actions), *(key.turns for key in others)]
        self.notes = action_notes(scene.writer, values, turning)

    def draw(self, stage: Stage, member: Member, end: int, face: complex, on_joint: bool) -> None:
        """Outwards from the cut `face`: the moment, the shear and then the axial force."""
        along, sense = self.scene.along(member), -1 if on_joint else 1
        outwards, gap = self.scene.inwards(member, end) * -sense, 3.0
        for cut in (_Cut(member.name, end, kind) for kind in "MVN"):
            if cut not in self.actions:
                continue
            sign, text = math.copysign(1, self.actions[cut].number) * sense, self.texts[cut]
            if cut.kind == "M":
                turning_arrow(stage, ACTION, face + outwards * 2, outwards, sign, 8.5, 185)
                sides = (outwards * 1j * sign, outwards * -1j * sign)
                spots = [Spot(face + side * 9, side - outwards) for side in sides]
                label_action(stage, ACTION, text, spots)
                gap += 12
            elif cut.kind == "V":
                middle, half = face + outwards * (gap + 1), along * 1j * sign * 11
                arrow(stage, ACTION, middle - half, middle + half)
                lower = -upper_side(along)  # the axial force has its label on the other side
                spots = [Spot(middle + way * 11, way + outwards * 0.3) for way in (lower, -lower)]
                label_action(stage, ACTION, text, spots)
                gap += 5
            else:
                straight_arrow(stage, ACTION, face + outwards * gap, outwards, along * sign, text, ARROW, beside=True)
