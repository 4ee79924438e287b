"""The equations of one bar on its own, in general end movements, before any frame is solved."""

from collections.abc import Mapping

import sympy

from ..algebra.field import Expr, Scalar
from ..algebra.linear import as_form
from ..analysis.analysis import as_symbol
from ..analysis.arithmetic import exact_field
from ..bars.bar_equations import Ends, end_moment, tension
from ..bars.bending import PINNED_STIFFNESS
from ..calculation.lettering import spelt
from ..calculation.quantities import CHORD, FIXED_END, HELD_TENSION, MOMENT, TENSION
from ..calculation.style import Style
from ..calculation.terms import Given, Term, Variable, added
from ..errors import ModelError
from ..loads.loading import Loading
from ..model.parts import Model
from ..model.places import Action, Whole
from ..typeset.document import Display
from ..typeset.tree import Letter, equal, product, total
from ..virtual_work.structure import Structure
from .equations import Entry, Equations


class OneBar:
    """It writes the bar's own rules with a letter for each movement of its ends."""

    def __init__(self, model: Model, bar: str, own_symbols: Mapping[Expr, Expr]) -> None:
        self.field = exact_field(model)
        structure = Structure(model, self.field)
        self.loaded, self.member = Loading(structure, model.loads).bars[bar], structure.members[bar]
        self.lettering, self.notation, self.own_symbols = structure.lettering, structure.notation, own_symbols
        self.style = Style(model, self.field, fractions=True)
        self.entries: dict[str, Entry] = {}

    def fixed_end_actions(self) -> Equations:
        loaded, name, letter = self.loaded, self.member.name, self.lettering.letter
        for plane, bending in self.member.bending.items():
            moments = loaded.fixed_end(plane)
            for line in moments:
                self._add(letter(*line.key), line)
            for action in bending.place.ends:
                self._add(self._at_end(Letter("V", sup="0"), action), loaded.shear(action, moments))
        for action, force in zip(Whole(name).ends, self._tensions(0)):
            self._add(letter(HELD_TENSION, action), force)
        for line in loaded.fixed_end("T") if self.member.space else ():
            self._add(letter(FIXED_END, line.place), line)
        return Equations(self.entries, lambda: self.style)

    def equations(self) -> Equations:
        member = self.member
        for plane in member.bending:
            self._bending(plane)
        if member.stretches and self.notation.by_deflections:
            first, second = self._movements("u", "N")
            near, far = self._tensions(second - first)
            for action, force in zip(Whole(member.name).ends, (-near, far)):  # on the ends, along the bar's own axis
                self._add(self.lettering.letter(TENSION, action), force, member.axial["N"].stiffness.value, action.end)
        if member.space and not member.axial["T"].rigid:
            ends = Ends(self._movements(self.notation.rotation, "T"))
            for action in Whole(member.name, "T").ends:
                torque = end_moment(member, self.loaded, action, ends) or Given(self.field.zero)
                self._add(self.lettering.moment(action), torque, member.axial["T"].stiffness.value or None)
        return Equations(self.entries, lambda: self.style)

    def _at_end(self, base: Letter, action: Action) -> Letter:
        return Letter(base.base, self.lettering.letter(MOMENT, action).sub, base.sup)

    def _movements(self, base: str, kind: str) -> list[Variable]:
        axis = self.member.about[kind]
        return [Variable(self.field, Letter(base, f"{node},{axis}" if axis else node)) for node in self.member.nodes]

    def _tensions(self, lengthening: Term | int) -> tuple[Term, Term]:
        loaded = self.loaded
        first = tension(self.member, loaded, lengthening) if self.member.stretches else loaded.held_tension()
        along = (-each.size for each in loaded.resultants("N"))
        return added(self.field, [first]), added(self.field, [first, *along])

    def _bending(self, plane: str) -> None:
        member, bending, by_deflections = self.member, self.member.bending[plane], self.notation.by_deflections
        actions, nothing = bending.place.ends, Given(self.field.zero)
        known = [0 if member.is_released(action) else None for action in actions]
        if bending.conditions([end for end in (0, 1) if known[end] is None]):
            raise ModelError(f"Bar {member.name} is rigid, so it has no bar equation: statics gives its end moments.")
        first, second = self._movements("v", plane)
        psi = Variable(self.field, self.lettering.letter(CHORD, bending.place))
        ends = Ends(
            self._movements(self.notation.rotation, plane),
            (second - first) / member.s if by_deflections else psi,
            known,
        )
        moments = [(known[a.end] is None and end_moment(member, self.loaded, a, ends)) or nothing for a in actions]
        factor = (
            bending.plain and not by_deflections and (bending.derived(PINNED_STIFFNESS) if 0 in known else bending.k)
        )
        for action, moment in zip(actions, moments):
            self._add(self.lettering.moment(action), moment, factor.value if factor and moment is not nothing else None)
        for action in actions if by_deflections else ():  # on the ends, along the notation's v
            shear = (member.sense[plane] * (-1 if action.end else 1)) * self.loaded.shear(action, moments)
            self._add(self._at_end(Letter(self.notation.shear), action), shear)

    def _add(self, letter: Letter, term: Term, factor: Scalar | None = None, end: int = 1) -> None:
        """`letter` = `factor` × (the unknowns' part) + the constant. At `end` 0, the unknowns are listed backwards."""
        form, outside = as_form(term.value), self.field.one if factor is None else factor
        inside = {key: form.terms[key] / outside for key in list(form.terms)[:: 1 if end else -1]}

        def expr(value: Scalar) -> Expr:
            return self.field.expr(value).xreplace(self.own_symbols)

        def sides() -> tuple[Expr, Expr]:
            part = sympy.Add(*(expr(value) * as_symbol(key) for key, value in inside.items()))
            if factor is not None and expr(factor) != 1:
                part = sympy.Mul(expr(factor), part, evaluate=not expr(factor).is_Rational)
            return as_symbol(letter), part + expr(form.constant)

        def line() -> Display:
            part = total(self.style.term(value, key) for key, value in inside.items())
            return Display(
                equal(letter, total([product(self.style.data(outside), part), self.style.data(form.constant)]))
            )

        self.entries[spelt(letter)] = Entry(sides, line)
