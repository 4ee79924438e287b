"""An analysis as one notation shows it: its letters, its signs, and its equations under their names."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr, Scalar
from ..algebra.linear import Linear
from ..bars.member import Action, Member
from ..calculation.notation import NOTATIONS, Lettering, roman, spelt
from ..calculation.style import Style
from ..methods.analysis import Analysis, Recipe
from ..model.parts import COMPONENTS
from ..typeset.tree import Letter
from ..virtual_work.structure import Freedom


class View:
    def __init__(self, analysis: Analysis, notation: str, fractions: bool, own_symbols: Mapping[Expr, Expr]) -> None:
        """`own_symbols` maps our positive symbols to those that the user made in sympy."""
        self.analysis, self.fractions, self.own_symbols = analysis, fractions, own_symbols
        self.model, self.structure, self.field = analysis.model, analysis.structure, analysis.field
        self.method, self.state, self.linkage = analysis.method, analysis.state, analysis.method.linkage
        self.notation = NOTATIONS[notation]
        self.lettering = Lettering(self.structure, self.notation)

    @cached_property
    def style(self) -> Style:
        style = Style(self.model, self.field, fractions=self.fractions)
        style.name_denominators(self.analysis.values.values())
        return style

    @cached_property
    def sampled(self) -> "View":
        return type(self)(self.analysis.sampled, self.notation.name, False, {}) if self.field.exact else self

    @cached_property
    def letters(self) -> dict[Any, Letter]:
        """Of the unknowns, in their order."""
        rotations = {key: self.lettering.rotation(key)[0] for key in self.linkage.rotations}
        return rotations | {key: Letter("Δ", str(i)) for i, key in enumerate(self.linkage.sways, 1)}

    @cached_property
    def signs(self) -> dict[Any, int]:
        return {key: self.lettering.rotation(key)[1] if key.turns else 1 for key in self.linkage.unknowns}

    @cached_property
    def tags(self) -> dict[Any, str]:
        """The name of each unknown's equation: its joint, or its fictitious bar."""
        joints = {key: self.lettering.joint(key) for key in self.linkage.rotations}
        return joints | {key: roman(i) for i, key in enumerate(self.linkage.sways, 1)}

    @cached_property
    def symbols(self) -> dict[Any, Expr]:
        return {key: self.symbol(letter) for key, letter in self.letters.items()}

    def symbol(self, letter: Letter) -> Expr:
        return sympy.Symbol(spelt(letter), real=True)

    def shown(self, form: Linear, sign: int = 1) -> Linear:
        """A form in the notation's unknowns, times `sign`."""
        return Linear(
            {key: value * (sign * self.signs[key]) for key, value in form.terms.items()}, form.constant * sign
        )

    def kind(self, unknown: Any) -> str:
        return "rotation" if unknown.turns else "translation"

    def equation_name(self, unknown: Any) -> str:
        return f"{'joint' if unknown.turns else 'sway'} {self.tags[unknown]}"

    @cached_property
    def equations(self) -> dict[Any, Linear]:
        return {key: self.shown(self.analysis.solver.equations[key], self.signs[key]) for key in self.letters}

    @cached_property
    def values(self) -> dict[Any, Scalar]:
        values = self.analysis.values
        return {key: self.state.cleaned(values[key] * self.signs[key], self.kind(key)) for key in self.letters}

    @cached_property
    def slopes(self) -> "View":
        """The same state with rotations and sways as its unknowns, whichever method found it."""
        if self.analysis.recipe.method == Recipe().method:
            return self
        return View(self.analysis.recast(Recipe(shortcuts=False)), self.notation.name, self.fractions, self.own_symbols)

    def expr(self, value: Scalar) -> Expr:
        expr = self.field.expr(value)
        return expr.xreplace(self.own_symbols) if self.own_symbols else expr

    def form_expr(self, form: Linear) -> Expr:
        return sympy.Add(
            *(self.expr(value) * self.symbols[key] for key, value in form.terms.items()), self.expr(form.constant)
        )

    def end_actions(self, member: Member) -> list[Action]:
        """Every moment on the bar's ends; here a torque has two ends as well."""
        kinds = [*member.spans, *(["T"] if member.space else [])]
        if member.space:
            kinds.sort(key=lambda kind: self.lettering.axis(member, kind)[0])
        return [Action(member.name, kind, end) for kind in kinds for end in (0, 1)]

    def sign_of(self, action: Action) -> int:
        return self.lettering.axis(self.structure.members[action.bar], action.kind)[1]

    def moment_form(self, action: Action) -> Linear | None:
        """An end moment in terms of the unknowns; None where the bar is rigid, so that statics must give it."""
        member, known = self.structure.members[action.bar], self.method.shortcuts.known
        key = action._replace(end=0) if action.kind == "T" else action
        if key not in known and key in self._locked:
            return None
        form = self.method.forces[key] if key in self.method.forces else Linear({}, known[key])
        if action.kind == "T":
            form = form * (1 if action.end else -1) + member.rods["T"].clamped[action.end]
        return self.shown(form, self.sign_of(action))

    @cached_property
    def _locked(self) -> set[Action]:
        return {action for condition in self.method.conditions for action in condition.weights}

    def moment(self, action: Action) -> Scalar:
        forces, member = self.state.forces, self.structure.members[action.bar]
        value = (
            member.rods["T"].ends(forces[action._replace(end=0)])[action.end] if action.kind == "T" else forces[action]
        )
        return self.state.cleaned(value * self.sign_of(action), "moment")

    def shear(self, action: Action) -> Scalar:
        """V = dM/ds at the very end of the bar."""
        member = self.structure.members[action.bar]
        force = member.spans[action.kind].shears(member.moments(self.state.forces, action.kind))[action.end]
        return self.state.cleaned(-force if action.end else force, "force")

    def tension(self, member: Member, end: int) -> Scalar:
        force = member.rods["N"].ends(self.state.forces[Action(member.name, "N")])[end]
        return self.state.cleaned(force if end else -force, "force")

    def movement(self, freedom: Freedom) -> Scalar:
        value = self.state.moved[freedom] * self.lettering.sign(freedom.component)
        return self.state.cleaned(value, "rotation" if freedom.turns else "translation")

    def end_rotation(self, action: Action) -> Scalar:
        value = self.state.end_rotation(self.structure.members[action.bar], action.kind, action.end)
        return self.state.cleaned(value * self.sign_of(action), "rotation")

    def reaction(self, freedom: Freedom) -> Scalar:
        value = self.state.reactions[freedom.node][COMPONENTS.index(freedom.component)]
        return self.state.cleaned(value * self.lettering.reaction(freedom)[1], "moment" if freedom.turns else "force")

    def held(self) -> Iterator[Freedom]:
        """The directions in which a support can act."""
        for node, support in self.model.supports.items():
            held = {*support.fixed, *support.springs, *("xy" if support.angle is not None else "")}
            yield from (Freedom(node, component) for component in self.model.components if component in held)
