"""The slope-deflection method, in the plane and in space.

The unknowns are the rotations of the joints, and the sways: the movements along the fictitious support bars that
would hold the frame if every node were a hinge. Each has one equation.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ..algebra.field import Scalar
from ..bars.bar_equations import end_moment, is_complete, tension
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Quantity, Sheet
from ..calculation.quantities import ELASTIC_PART, EQUATION, MOMENT, ROTATION, SPRING_EQUATION, SWAY, TENSION_EQUATION
from ..calculation.terms import Given, Operand, PutIn, Use, added, shared
from ..calculation.unknowns import Unknown, roman
from ..loads.loading import Loading
from ..model.places import Action, Freedom, Whole
from ..virtual_work.cut import Cut, cut_equation, cut_of
from ..virtual_work.equation import sway_equation
from ..virtual_work.linkage import Linkage
from ..virtual_work.mirror import weighted
from ..virtual_work.structure import Structure
from ..virtual_work.williot import Motion, unit_modes
from .protocol import Options
from .steps import movements
from .steps.bars import fixed_end_moments, stiffnesses
from .steps.overhangs import overhangs, pinned_ends
from .steps.solving import Solver, put_back
from .steps.statics import statics

JOINT, SWAY_EQUATION = quantities.equation("joint"), quantities.equation("sway")


def joint_equation(moments: list[Scalar], couple: Scalar) -> tuple[Scalar, Scalar]:
    """The end moments at a joint add up to the couple that is applied to it."""
    return sum(moments), couple


def rotations_and_sways(linkage: Linkage, joint: Quantity, sway: Quantity) -> dict[Freedom, Unknown]:
    """The unknown movements, whose equations are of these two quantities."""
    structure, unknowns = linkage.structure, {}
    for key in linkage.rotations:
        line = Key(ROTATION, structure.place_of(key))
        unknowns[key] = Unknown(line, Key(joint, structure.lettering.joint(key)), structure.sign(key))
    for i, (key, each) in enumerate(linkage.sways.items(), 1):
        unknowns[key] = Unknown(Key(SWAY, str(i)), Key(sway, roman(i)), each.sign)
    return unknowns


def results(sheet: Sheet, motion: Motion, solved: Mapping[Any, Line]) -> Calculation:
    """All else, once the unknowns are known."""
    sheet.write("solution", movements.of_linkage(sheet, motion, solved))
    sheet.write("end_moments", put_back(sheet, solved, motion.linkage.mirror))
    sheet.write("recovered", movements.recovered(sheet, motion, solved))
    elastic = {line.place: PutIn(line, solved) for line in sheet if line.quantity is ELASTIC_PART}
    sheet.write("forces", statics(sheet, motion.loading, elastic, motion.linkage.weight))
    return sheet.finished()


class SlopeDeflection:
    """The method for one structure: its linkage, its unknowns and their unit motions. Of a symmetric one, half."""

    clamps_bars = True  # while they pass their loads to the nodes, for virtual work

    def __init__(self, structure: Structure, options: Options) -> None:
        self.structure, self.field, self.linkage = structure, structure.field, options.linkage_of(structure)
        self.unknowns = rotations_and_sways(self.linkage, JOINT, SWAY_EQUATION)
        self.modes = unit_modes(self.linkage, self.unknowns)
        self.cuts = self._cuts()
        self.solver = Solver(self.field, self.unknowns)
        mirror, symmetry = self.linkage.mirror, options.symmetry
        self.halves_loads = bool(
            mirror and symmetry and not mirror.is_flat and (mirror.lone_hold or not symmetry.is_plain)
        )

    def _cuts(self) -> dict[Freedom, Cut]:
        """For all sways, or for none."""
        structure = self.structure
        if (
            structure.model.space
            or not structure.notation.cuts_storeys
            or any(m.is_sloping for m in self.linkage.members)
        ):
            return {}
        cuts = {key: cut for key in self.linkage.sways if (cut := cut_of(self.linkage, self.modes[key]))}
        return (
            cuts if len(cuts) == len(self.linkage.sways) and all(map(self.turns_alone, self.linkage.rotations)) else {}
        )

    def turns_alone(self, key: Freedom) -> bool:
        return [each for each in self.modes[key].moves if self.linkage.weight(each)] == [key]

    def calculate(self, loading: Loading, proposed: Mapping[Freedom, Scalar] | None = None) -> Calculation:
        sheet, motion = self.equations(loading)
        solved = self.solver.solution(sheet, proposed)
        sheet.write("solution", solved.values())
        return results(sheet, motion, solved)

    def equations(self, loading: Loading) -> tuple[Sheet, Motion]:
        sheet, linkage, motion = Sheet(), self.linkage, Motion(self.linkage, self.modes, loading)
        sheet.notes += linkage.notes
        sheet.write("overhangs", overhangs(sheet, linkage, loading))
        sheet.write("overhangs", pinned_ends(sheet, linkage, loading))
        sheet.write("stiffness", stiffnesses(linkage))
        sheet.write("fixed_end", fixed_end_moments(loading))
        sheet.write("chords", motion.lines())
        sheet.write("bar_equations", self._bar_equations(sheet, motion))
        sheet.write("joints", self._joint_equations(sheet, loading))
        for key, unknown in self.unknowns.items():
            given = sheet, linkage, loading, unknown
            if key in self.cuts:
                sheet.write("sways", [cut_equation(*given, self.cuts[key], self.halves_loads)])
            elif not sheet.get(*unknown.equation):
                sheet.write("sways", sway_equation(*given, self.modes[key], self.halves_loads, self.clamps_bars))
        return sheet, motion

    def _bar_equations(self, sheet: Sheet, motion: Motion) -> Iterator[Line]:
        """Each end moment in terms of the unknowns. What does not deform has none: statics gives its forces."""
        known = self.linkage.shortcuts.known
        for member in self.linkage.members:
            loaded = motion.loading.bars[member.name]
            for kind in dict.fromkeys(action.kind for action in member.moments):
                actions = Whole(member.name, kind).ends
                given: list[Operand | None] = [
                    sheet.get(EQUATION, a) or Line(EQUATION, a, Given(self.field.zero)) if a in known else None
                    for a in actions
                ]
                ends = motion.ends(member, kind, given)
                for action, line in zip(actions, given):
                    if isinstance(line, Line):
                        yield line
                    elif term := end_moment(member, loaded, action, ends):
                        yield Line(
                            EQUATION if is_complete(member, action, action.far in known) else ELASTIC_PART, action, term
                        )
            if member.stretches:
                stretch = tension(member, loaded, motion.lengthenings[member.name])
                yield Line(TENSION_EQUATION, Action(member.name, "N"), stretch)
        yield from motion.spring_equations()

    def _joint_equations(self, sheet: Sheet, loading: Loading) -> Iterator[Line]:
        """Of each joint that turns by itself. One that a rigid bar ties to others needs virtual work, like a sway."""
        field, weight = self.field, self.linkage.weight
        for key in filter(self.turns_alone, self.linkage.rotations):
            ends = [(c, a, sheet.get(EQUATION, a) or sheet.get(MOMENT, a)) for c, a in self.structure.moments_at(key)]
            if all(moment for _, _, moment in ends):
                moments = shared(field, ((c, weighted(weight(a), moment or 0)) for c, a, moment in ends))
                spring = weighted(weight(key), sheet.get(SPRING_EQUATION, key) or 0)
                couple = added(field, (weighted(weight(key), each) for each in loading.applied(key)))
                yield Line(
                    JOINT, self.unknowns[key].tag, Use(joint_equation, [*moments, *filter(None, [spring])], couple)
                )
