"""The equations of the slope-deflection method.

Each unknown has one equation: the virtual work in the motion where that unknown is 1 and the others are 0. For a
rotation this is the joint equation ΣM = couple. For a sway it is Bažant's equation (6) of 1951,

    Σ (H ρ′_I + V ρ″_I) = −Σ ψ_I (M_ab − 𝔐_ab + M_ba − 𝔐_ba)

with the work of springs and of bars that stretch added on the right.
"""

from functools import cached_property

from ..algebra.field import Scalar
from ..algebra.grouped import Stages, eliminate_in_groups, solve_forms
from ..algebra.linear import Linear
from ..bars.bending import Law
from ..bars.member import Action, Member
from ..model.parts import COMPONENTS
from ..virtual_work.linkage import Condition, find_linkage
from ..virtual_work.shortcuts import find_shortcuts
from ..virtual_work.stability import idle_rotations
from ..virtual_work.structure import Freedom, Structure


class SlopeDeflection:
    name = "slope-deflection"

    def __init__(self, structure: Structure, shortcuts: bool, hinges: bool = False) -> None:
        self.structure, self.field, self.uses_shortcuts = structure, structure.field, shortcuts
        field = self.field
        self.shortcuts = find_shortcuts(structure, shortcuts, hinges)
        self.idle = idle_rotations(structure)
        overhangs, tips = {member.name for member, _ in self.shortcuts.overhangs}, self.shortcuts.tips
        self.members = [member for name, member in structure.members.items() if name not in overhangs]
        self.freedoms = [
            freedom
            for freedom in structure.freedoms
            if freedom.node not in tips and not (freedom.turns and freedom.node in self.shortcuts.pinned)
        ]
        self.conditions = [Condition(form, {}, node) for node, form in structure.holds]
        self.conditions += [
            Condition(Linear({key: field.one}, field.zero), {}) for key in self.idle.held if key.node not in tips
        ]
        self.loads = dict(self.shortcuts.loads)  # on the nodes, with what the bars pass on when their actions are zero
        self.strains: dict[Action, Linear] = {}  # in terms of the freedoms
        self.laws: dict[tuple[str, str], Law] = {}
        for member in self.members:
            self._add(member)
        self.linkage = find_linkage(structure, self.freedoms, self.conditions)

    def _add(self, member: Member) -> None:
        structure, field, known = self.structure, self.field, self.shortcuts.known
        for node, forces in zip(member.nodes, member.end_forces(dict.fromkeys(member.actions, field.zero))):
            for component, force in zip(COMPONENTS, forces):
                if force:
                    self.loads[Freedom(node, component)] = self.loads.get(Freedom(node, component), 0) - force
        for action in member.actions:
            node = member.nodes[action.end]
            if action.kind in member.spans and member.is_released(action):
                self.strains[action] = structure.strain(action, [node])
                if action not in known:  # without the shortcut, a hinged end has a rotation of its own
                    self.freedoms.append(Freedom(node, f"r{action.kind}", member.name))
                    self.strains[action].terms[self.freedoms[-1]] = field.one
            else:
                self.strains[action] = structure.strain(action, self.shortcuts.pinned)
        for kind, rod in member.rods.items():
            action = Action(member.name, kind)
            if rod.rigid and action not in known:
                self.conditions.append(Condition(self.strains[action] - rod.growth, {action: field.one}))
        for plane, span in member.spans.items():
            ends = [Action(member.name, plane, end) for end in (0, 1)]
            self.laws[member.name, plane] = law = span.law({end.end: known[end] for end in ends if end in known})
            for weights, value in law.locks:
                form = Linear({}, -value)
                for end, weight in weights.items():
                    form.accumulate(self.strains[ends[end]], weight)
                self.conditions.append(Condition(form, {ends[end]: weight for end, weight in weights.items()}))

    @cached_property
    def deformations(self) -> dict[Action, Linear]:
        """φ − ψ at each end, and each lengthening and twist, in terms of the unknowns."""
        return {action: form.substituted(self.linkage.motion) for action, form in self.strains.items()}

    @cached_property
    def forces(self) -> dict[Action, Linear]:
        """The bar equations. What does not deform has no equation: statics supplies its force afterwards."""
        forces, known = {}, self.shortcuts.known
        for member in self.members:
            for plane in member.spans:
                law = self.laws[member.name, plane]
                for end in (0, 1):
                    forces[Action(member.name, plane, end)] = moment = Linear({}, law.constants[end])
                    for other, stiffness in law.stiffness.get(end, {}).items():
                        moment.accumulate(self.deformations[Action(member.name, plane, other)], stiffness)
            for kind, rod in member.rods.items():
                action = Action(member.name, kind)
                if action in known or rod.rigid:
                    forces[action] = Linear({}, known.get(action, self.field.zero))
                else:
                    forces[action] = (self.deformations[action] - rod.growth) * rod.stiffness
        return forces

    @cached_property
    def spring_forces(self) -> dict[Freedom, Linear]:
        structure = self.structure
        return {
            freedom: structure.spring_strain(freedom).substituted(self.linkage.motion) * stiffness
            for freedom, stiffness in structure.springs.items()
        }

    def virtual_works(self) -> list[tuple[Linear, Linear]]:
        """Each force, with the movement that it works through. Loads count against the others."""
        motion = self.linkage.motion
        works = [(force, self.deformations[action]) for action, force in self.forces.items()]
        works += [(force, motion[freedom]) for freedom, force in self.spring_forces.items()]
        return works + [(Linear({}, -load), motion[key]) for key, load in self.loads.items() if key in motion]

    @cached_property
    def equations(self) -> dict[Freedom, Linear]:
        """Internal less external virtual work, for each unknown: each of these forms is zero."""
        equations = {unknown: Linear({}, self.field.zero) for unknown in self.linkage.unknowns}
        for force, movement in self.virtual_works():
            for unknown, virtual in movement.terms.items():
                equations[unknown].accumulate(force, virtual)
        return equations

    @cached_property
    def stages(self) -> Stages:
        with self.field.bounded():
            return eliminate_in_groups(self.field, self.equations, self.linkage.sways)

    def solve(self) -> dict[Freedom, Scalar]:
        return {unknown: form.constant for unknown, form in solve_forms(self.field, self.equations).items()}
