"""The equations of one bar on its own, in general end movements, before any frame is solved."""

from collections.abc import Mapping

import sympy

from ..algebra.field import Expr, Scalar
from ..algebra.linear import Linear
from ..bars.member import Action, Member
from ..calculation.notation import NOTATIONS, Lettering, spelt
from ..calculation.style import Style
from ..errors import ModelError
from ..methods.analysis import exact_field
from ..model.parts import Model
from ..typeset.document import Display
from ..typeset.tree import Letter, Math, equal, product, total
from ..virtual_work.structure import Structure
from .equations import Entry, Equations


class OneBar:
    def __init__(self, model: Model, bar: str, notation: str, own_symbols: Mapping[Expr, Expr]) -> None:
        self.field = exact_field(model)
        structure = Structure(model, self.field)
        self.member: Member = structure.members[bar]
        self.lettering, self.own_symbols = Lettering(structure, NOTATIONS[notation]), own_symbols
        self.style = Style(model, self.field, fractions=True)
        self.entries: dict[str, Entry] = {}

    def fixed_end_actions(self) -> Equations:
        member, lettering = self.member, self.lettering
        for plane, span in member.spans.items():
            sign = lettering.axis(member, plane)[1]
            for end, moment in enumerate(span.clamped):
                self._add(lettering.fixed_end(Action(member.name, plane, end)), self._constant(moment * sign))
            for end, shear in enumerate(span.shears(span.clamped)):
                self._add(self._at_end(Letter("V", sup="0"), plane, end), self._constant(-shear if end else shear))
        for kind, rod in member.rods.items():
            held = -rod.growth * rod.stiffness if rod.growth and not rod.rigid else self.field.zero
            for end, force in enumerate(rod.ends(held)):
                if kind == "T":
                    letter, sign = lettering.fixed_end(Action(member.name, kind, end)), lettering.axis(member, kind)[1]
                else:
                    letter, sign = self._at_end(Letter("N", sup="0"), kind, end), 1 if end else -1
                self._add(letter, self._constant(force * sign))
        return Equations(self.entries, lambda: self.style)

    def equations(self) -> Equations:
        for plane in self.member.spans:
            self._bending(plane)
        for kind, rod in self.member.rods.items():
            if not rod.rigid and (kind == "T" or self.lettering.notation.by_deflections):
                self._rod(kind)
        return Equations(self.entries, lambda: self.style)

    def _at_end(self, base: Letter, kind: str, end: int) -> Letter:
        return self.lettering.at_end(base, Action(self.member.name, kind, end))

    def _at_node(self, base: str, kind: str, end: int) -> Letter:
        axis = self.lettering.axis(self.member, kind)[0]
        return Letter(base, self.member.nodes[end] + (f",{axis}" if axis else ""))

    def _constant(self, value: Scalar) -> Linear:
        return Linear({}, value)

    def _bending(self, plane: str) -> None:
        member, field, notation = self.member, self.field, self.lettering.notation
        span, sign = member.spans[plane], self.lettering.axis(member, plane)[1]
        law = span.law({end: field.zero for end, node in enumerate(member.nodes) if node in member.bar.hinges})
        if law.locks:
            raise ModelError(f"Bar {member.name} is rigid, so it has no bar equation: statics gives its end moments.")
        if notation.by_deflections:
            chord = Linear(
                {self._at_node("v", plane, end): (1 if end else -1) / span.length for end in (0, 1)}, field.zero
            )
        else:
            chord = Linear({self.lettering.of_bar(Letter("ψ"), member, plane): field.one}, field.zero)
        moments = []
        for end in (0, 1):
            row = law.stiffness.get(end, {})
            near_first = sorted(row, key=lambda other: other != end)
            moment = Linear(
                {self._at_node(notation.rotation, plane, j): row[j] for j in near_first}, law.constants[end] * sign
            )
            moment.accumulate(chord, -sum(row.values()))
            factor = (
                None if notation.by_deflections or not (span.plain and row) else span.k if len(row) == 2 else row[end]
            )
            self._add(self._at_end(Letter("M"), plane, end), moment, factor)
            moments.append(moment)
        if notation.by_deflections:
            for end, sense in enumerate((1, -1)):
                shear = (moments[0] + moments[1]) * (sense / span.length) + span.simple_ends[end] * sign
                self._add(self._at_end(Letter("T" if notation.name == "gehler" else "V"), plane, end), shear)

    def _rod(self, kind: str) -> None:
        rod, sign = self.member.rods[kind], self.lettering.axis(self.member, kind)[1]
        moves, force = ("u", "N") if kind == "N" else (self.lettering.notation.rotation, "M")
        for end, held in enumerate(rod.ends(-rod.growth * rod.stiffness)):
            terms = {
                self._at_node(moves, kind, end): rod.stiffness,
                self._at_node(moves, kind, 1 - end): -rod.stiffness,
            }
            form = Linear(terms if rod.stiffness else {}, held * sign)
            self._add(self._at_end(Letter(force), kind, end), form, rod.stiffness or None)

    def _add(self, letter: Letter, form: Linear, factor: Scalar | None = None) -> None:
        """`letter` = `factor` × (the unknowns' part) + the constant."""
        outside = self.field.one if factor is None else factor
        inside = {key: value / outside for key, value in form.terms.items()}

        def expr(value: Scalar) -> Expr:
            return self.field.expr(value).xreplace(self.own_symbols)

        def sides() -> tuple[Expr, Expr]:
            part = sympy.Add(*(expr(value) * sympy.Symbol(spelt(key), real=True) for key, value in inside.items()))
            if factor is not None and expr(factor) != 1:
                part = sympy.Mul(expr(factor), part, evaluate=not expr(factor).is_Rational)
            return sympy.Symbol(spelt(letter), real=True), part + expr(form.constant)

        def line() -> Display:
            part: Math = total(self.style.term(value, key) for key, value in inside.items())
            return Display(
                equal(letter, total([product(self.style.data(outside), part), self.style.data(form.constant)]))
            )

        self.entries[spelt(letter)] = Entry(sides, line)
