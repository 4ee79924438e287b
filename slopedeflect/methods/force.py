"""The force method: δ X = δ₀, the dual of x Δ = x₀.

Each equation says that one release closes again. Its coefficients are Mohr's integrals,

    δ_ij = ∫ M_i M_j / EI + ∫ N_i N_j / EA + ∫ V_i V_j / GAs + Σ S_i S_j / c

and δ_i0 has the same with the loads' forces in place of state j, and the work of temperature and settlement.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..algebra.elimination import eliminate
from ..algebra.field import Scalar
from ..algebra.grouped import solve_forms
from ..algebra.linear import Linear
from ..bars.integrals import bending_work, shear_work, thermal_work
from ..bars.member import Action, Member
from ..errors import ModelError, PrecisionError
from ..virtual_work.stability import idle_rotations
from ..virtual_work.structure import Freedom, Structure
from .redundants import Force, Released
from .state import State
from .statics import least_work

MOST_REDUNDANTS = 300


class Work(NamedTuple):
    """One term of Mohr's sum: each unit state's `force` works through the `strain`."""

    kind: str  # bending, shear, axial, springs, temperature or settlement
    force: Linear
    strain: Linear
    action: Action | None = None


class ForceMethod:
    name = "force"

    def __init__(self, structure: Structure, redundants: Sequence[str] = ()) -> None:
        if structure.model.space:
            raise ModelError(
                "The force method is for plane frames. Solve a space frame by slope-deflection or the matrix method."
            )
        self.structure, self.field, self.named = structure, structure.field, tuple(redundants)
        self.members = list(structure.members.values())
        if 3 * len(self.members) - len(structure.freedoms) + len(structure.holds) > MOST_REDUNDANTS:
            raise ModelError(
                f"The force method takes up to {MOST_REDUNDANTS} redundants. Solve this frame by another method."
            )
        for prefer_moments in (False, True):
            self.released = Released(structure, redundants, prefer_moments)
            self.forces = self.released.action_forms()
            self.works = list(self._works())
            self.open_states = self._open_states()
            if not any(form.terms.keys() - {force} for force, form in self.open_states.items()):
                break
        open_ones = {force for form in self.open_states.values() for force in form.terms}
        self.unknowns = [force for force in self.released.redundants if force not in open_ones]

    def _works(self) -> Iterator[Work]:
        zero = self.field.zero
        for member in self.members:
            yield from self._bending(member)
            rod, action = member.rods["N"], Action(member.name, "N")
            if not rod.rigid:  # the clamped state's own tension does no work along the bar
                yield Work("axial", self.forces[action], self.forces[action] * (1 / rod.stiffness), action)
            if rod.growth:
                yield Work("temperature", self.forces[action], Linear({}, rod.growth), action)
        for force, direction in self.released.directions.items():
            reaction = self.released.forms[force]
            if force in self.released.springs:
                yield Work("springs", reaction, reaction * (1 / self.structure.springs[self.released.springs[force]]))
            if direction.constant:
                yield Work("settlement", reaction, Linear({}, zero + direction.constant))

    def _bending(self, member: Member) -> Iterator[Work]:
        span, field = member.spans["z"], self.field
        ends = [Action(member.name, "z", end) for end in (0, 1)]
        units = [span.moment_curves(each, loaded=False) for each in ((field.one, field.zero), (field.zero, field.one))]
        simple = span.moment_curves((field.zero, field.zero))
        for action, unit, joint in zip(ends, units, span.joints):
            for kind, integral in (("bending", bending_work), ("shear", shear_work)):
                strain = Linear({}, sum(integral(span, unit, simple)))
                for other, curves in zip(ends, units):
                    strain.accumulate(self.forces[other], sum(integral(span, unit, curves)))
                if strain:
                    yield Work(kind, self.forces[action], strain, action)
            if joint:
                yield Work("springs", self.forces[action], self.forces[action] * joint, action)
            if span.curvature:
                yield Work("temperature", self.forces[action], Linear({}, sum(thermal_work(span, unit))), action)

    def _open_states(self) -> dict[Force, Linear]:
        """States of self-stress that strain nothing, as in a beam between walls: the redundants in terms of them."""
        field, length, redundants = self.field, self.structure.typical_length, self.released.redundants

        def unit(force: Force) -> float:
            return length if force.turns else 1.0

        def cleaned(work: Work) -> Linear:
            """The strain without the rounding of forces that are zero."""
            size = max((abs(field.approx(value)) * unit(key) for key, value in work.strain.terms.items()), default=0.0)
            return Linear(
                {k: v for k, v in work.strain.terms.items() if not field.is_zero(v, size / unit(k))}, field.zero
            )

        solved = eliminate(field, map(cleaned, self.works), lambda force: not force.turns, unit).solved
        states = {force: solved.get(force, Linear({force: field.one}, field.zero)) for force in redundants}
        return {force: form for force, form in states.items() if form.terms}

    def terms(self, kind: str | None = None) -> dict[Force, Linear]:
        """δ_i0 + Σ δ_ij X_j for each redundant, from the terms of one kind or from all."""
        sums = {force: Linear({}, self.field.zero) for force in self.unknowns}
        for work in self.works:
            for force, virtual in work.force.terms.items() if kind in (None, work.kind) else ():
                if force in sums:
                    sums[force].accumulate(work.strain, virtual)
        return {
            force: Linear({k: v for k, v in form.terms.items() if k in sums}, form.constant)
            for force, form in sums.items()
        }

    @cached_property
    def equations(self) -> dict[Force, Linear]:
        return self.terms()

    def solve(self) -> dict[Force, Scalar]:
        return {force: form.constant for force, form in solve_forms(self.field, self.equations).items()}

    def state(self, values: Mapping[Force, Scalar]) -> State:
        structure, field = self.structure, self.field
        amounts = {
            force: Linear(
                self.open_states[force].terms if force in self.open_states else {}, field.zero + values.get(force, 0)
            )
            for force in self.released.redundants
        }
        forms = {action: form.substituted(amounts) for action, form in self.forces.items()}
        fixed = {action: form.constant for action, form in forms.items()}
        forces, notes = least_work(
            structure, forms, fixed, lambda force: structure.typical_length if force.turns else 1.0
        )
        springs = {
            key: self.released.forms[force].substituted(amounts).constant
            for force, key in self.released.springs.items()
        }
        held = [] if field.exact else [form.constant for form in self.forces.values()]
        held += [] if field.exact else [form.constant / form.terms[force] for force, form in self.equations.items()]
        idle = idle_rotations(structure)
        return State(structure, self._movements(forces, springs, idle.held), forces, idle.undefined, notes, held)

    def _movements(
        self, forces: Mapping[Action, Scalar], springs: Mapping[Freedom, Scalar], idle: Sequence[Freedom]
    ) -> dict[Freedom, Scalar]:
        """From the strains. There are more of those than movements, so their fit checks the solution."""
        structure, field = self.structure, self.field
        rows = [form for _, form in structure.holds] + [Linear({key: field.one}, field.zero) for key in idle]
        rows += [structure.spring_strain(key) + force / structure.springs[key] for key, force in springs.items()]
        for member in self.members:
            strains = dict(enumerate(member.spans["z"].rotations(member.moments(forces, "z"), of_nodes=True)))
            for action in (action for action in member.actions if not member.is_released(action)):
                strain = strains[action.end] if action.kind == "z" else member.rods["N"].strain(forces[action])
                rows.append(structure.strain(action) - strain)
        result = eliminate(field, rows, unit=structure.unit)
        if result.conflicts:
            raise PrecisionError("the strains do not fit together")
        return {key: result.solved[key].constant for key in structure.freedoms}
