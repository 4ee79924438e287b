"""The slope-deflection method, in the plane and in space.

The unknowns are the rotations of the joints, and the sways: the movements along the fictitious support bars that
would hold the frame if every node were a hinge. Each has one equation.
"""

from collections.abc import Iterator, Mapping

from ..algebra.field import Scalar
from ..bars.bar_equations import end_moment, is_complete, tension
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Sheet
from ..calculation.quantities import ELASTIC_PART, EQUATION, MOMENT, ROTATION, SPRING_EQUATION, SWAY, TENSION_EQUATION
from ..calculation.terms import Given, Operand, PutIn, Use, added, shared
from ..calculation.unknowns import Unknown, roman
from ..loads.loading import Loading
from ..model.places import Action, Freedom, Whole
from ..virtual_work.equation import sway_equation
from ..virtual_work.linkage import Linkage
from ..virtual_work.shortcuts import Shortcuts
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


class SlopeDeflection:
    """The method for one structure: its linkage, its unknowns and their unit motions."""

    def __init__(self, structure: Structure, options: Options) -> None:
        self.structure, self.field = structure, structure.field
        self.linkage = Linkage(structure, Shortcuts(structure, options.shortcuts, options.hinges))
        self.unknowns: dict[Freedom, Unknown] = {}
        for key in self.linkage.rotations:
            line = Key(ROTATION, structure.place_of(key))
            self.unknowns[key] = Unknown(line, Key(JOINT, structure.lettering.joint(key)), structure.sign(key))
        for i, (key, sway) in enumerate(self.linkage.sways.items(), 1):
            self.unknowns[key] = Unknown(Key(SWAY, str(i)), Key(SWAY_EQUATION, roman(i)), sway.sign)
        self.modes = unit_modes(self.linkage, self.unknowns)
        self.solver = Solver(self.field, self.unknowns)

    def calculate(self, loading: Loading, proposed: Mapping[Freedom, Scalar] | None = None) -> Calculation:
        sheet, linkage, motion = Sheet(), self.linkage, Motion(self.linkage, self.modes, loading)
        sheet.notes += linkage.notes
        sheet.write("overhangs", overhangs(sheet, linkage, loading))
        sheet.write("overhangs", pinned_ends(sheet, linkage, loading))
        sheet.write("stiffness", stiffnesses(self.structure))
        sheet.write("fixed_end", fixed_end_moments(loading))
        sheet.write("chords", motion.lines())
        sheet.write("bar_equations", self._bar_equations(sheet, motion))
        sheet.write("joints", self._joint_equations(sheet, loading))
        for key, unknown in self.unknowns.items():
            if not sheet.get(*unknown.equation):
                sheet.write("sways", sway_equation(sheet, linkage, loading, unknown, self.modes[key]))
        solved = self.solver.solution(sheet, proposed)
        sheet.write("solution", solved.values())
        sheet.write("solution", movements.of_linkage(sheet, motion, solved))
        sheet.write("end_moments", put_back(sheet, solved))
        sheet.write("recovered", movements.recovered(sheet, motion, solved))
        elastic = {line.place: PutIn(line, solved) for line in sheet if line.quantity is ELASTIC_PART}
        sheet.write("forces", statics(sheet, loading, elastic))
        return sheet.finished()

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
        for key in self.linkage.rotations:
            pairs = [
                (c, sheet.get(EQUATION, a) or sheet.get(MOMENT, a) or 0) for c, a in self.structure.moments_at(key)
            ]
            if len(self.modes[key].moves) == 1 and all(moment for _, moment in pairs):
                moments = [*shared(self.field, pairs), *filter(None, [sheet.get(SPRING_EQUATION, key)])]
                rule = Use(joint_equation, moments, added(self.field, loading.applied(key)))
                yield Line(JOINT, self.unknowns[key].tag, rule)
