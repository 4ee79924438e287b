"""The slope-deflection method again, with some of its intermediate values replaced as a student might have them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import sympy

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...bars.member import Action
from ...methods.analysis import Analysis
from ...methods.back_substitution import back_substitute
from ...methods.slope_deflection import SlopeDeflection
from ...results.sways import chord_form
from ...results.view import View
from ...virtual_work.structure import Freedom, Structure


@dataclass
class Changes:
    """In the mechanics' own signs. What belongs to a whole bar is keyed by the action at its first end."""

    settlement_factor: float = 1.0
    couples: dict[Freedom, float] = field(default_factory=dict)  # added to those on the nodes
    rigidities: dict[Action, float] = field(default_factory=dict)  # EI
    clamped: dict[Action, float] = field(default_factory=dict)  # 𝔐
    chords: dict[Action, Linear] = field(default_factory=dict)  # ψ in the bar equations
    chords_in_virtual_work: bool = False  # whether the sway equations take those too
    level_work_only: bool = False  # whether they leave out the work of vertical loads
    constants: dict[Action, float] = field(default_factory=dict)  # the load term of a bar equation
    moments: dict[Action, Linear] = field(default_factory=dict)  # whole bar equations
    equations: dict[Freedom, Linear] = field(default_factory=dict)
    values: dict[Freedom, float] = field(default_factory=dict)  # of the unknowns
    results: dict[Action, float] = field(default_factory=dict)  # end moments


def true_chord(view: View, action: Action) -> Linear:
    """ψ in terms of the unknowns. Showing a form twice gives back its own signs."""
    return view.shown(chord_form(view, view.structure.members[action.bar], action.kind), view.sign_of(action))


class Reworked(SlopeDeflection):
    def __init__(self, right: View, changes: Changes) -> None:
        super().__init__(_changed_structure(right, changes), right.method.uses_shortcuts)
        self.changes, self.chords = changes, changes.chords
        self.excess = {key: form - true_chord(right, key) for key, form in changes.chords.items()}  # of ψ
        for action, constant in changes.constants.items():
            law = self.laws[action.bar, action.kind]
            pair = (law.constants[0], constant) if action.end else (constant, law.constants[1])
            self.laws[action.bar, action.kind] = law._replace(constants=pair)

    @cached_property
    def deformations(self) -> dict[Action, Linear]:
        excess = self.excess if self.changes.chords_in_virtual_work else {}
        return {key: form - excess.get(key._replace(end=0), 0.0) for key, form in super().deformations.items()}

    @cached_property
    def forces(self) -> dict[Action, Linear]:
        forces = dict(super().forces)
        for key, excess in () if self.changes.chords_in_virtual_work else self.excess.items():
            for end, row in self.laws[key.bar, key.kind].stiffness.items():
                forces[key._replace(end=end)] -= excess * sum(row.values())
        return forces | self.changes.moments

    @cached_property
    def equations(self) -> dict[Freedom, Linear]:
        equations, up = dict(super().equations), self.structure.model.axes[-1]
        for freedom, load in self.loads.items() if self.changes.level_work_only else ():
            if freedom.component == up and freedom in self.linkage.motion:
                for sway, rise in self.linkage.motion[freedom].terms.items():
                    equations[sway] += load * rise
        return equations | self.changes.equations

    def solve(self) -> dict[Freedom, Scalar]:
        """A student's equations need not be symmetric, which the method's own solver counts on."""
        forms, values = self.equations, dict(self.changes.values)
        if forms.keys() - values.keys():
            matrix = np.array([[form.terms.get(key, 0.0) for key in forms] for form in forms.values()], dtype=float)
            right = np.array([-form.constant for form in forms.values()], dtype=float)
            values = dict(zip(forms, np.linalg.solve(matrix, right).tolist())) | values
        return values


def _changed_structure(right: View, changes: Changes) -> Structure:
    structure = Structure(right.model, right.field)
    structure.settlements = {key: value * changes.settlement_factor for key, value in structure.settlements.items()}
    for freedom, couple in changes.couples.items():
        structure.loads[freedom] = structure.loads.get(freedom, 0.0) + couple
    for action, EI in changes.rigidities.items():
        structure.members[action.bar].spans[action.kind].EI = sympy.Float(EI)
    for bar, plane in {(action.bar, action.kind) for action in changes.clamped}:
        span, true = structure.members[bar].spans[plane], right.structure.members[bar].spans[plane].clamped
        moments = [changes.clamped.get(Action(bar, plane, end), true[end]) for end in (0, 1)]
        # 𝔐 follows from α₀, and so does its correction for a pinned end: α₀ = −F 𝔐.
        first, second = (
            -row[0] * moments[0] - row[1] * moments[1] - joint * moment
            for row, joint, moment in zip(span.flexibility, span.joints, moments)
        )
        span.free_rotations = first, second
    return structure


def reworked(right: View, changes: Changes) -> View | None:
    """None if the changed equations have no solution. Equilibrium is not checked: a mistake may well break it."""
    try:
        method = Reworked(right, changes)
        values = method.solve()
        method.forces.update({action: Linear({}, moment) for action, moment in changes.results.items()})
        state = back_substitute(method, values)
    except (np.linalg.LinAlgError, ArithmeticError):
        return None
    return View(Analysis(right.model, method, values, state, []), right.notation.name, False, {})
