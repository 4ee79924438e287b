"""Named equations: sympy objects that also typeset themselves in the textbook's order."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import sympy

from ..algebra.field import Expr
from ..algebra.grouped import eliminate_in_groups
from ..algebra.linear import Linear
from ..analysis.analysis import Analysis, as_symbol
from ..calculation.lettering import spelt
from ..calculation.quantities import TENSION_EQUATION
from ..calculation.style import Style
from ..errors import suggestion
from ..model.places import Action
from ..typeset.document import Block, Display, Formulas, say
from ..typeset.shown import Shown, blocks_of
from ..typeset.tree import Equality, Letter, Math, Matrix, Product, equal, product


class Entry(NamedTuple):
    """What gives one equation's two sides in sympy, and what gives its line on a page."""

    sympy: Callable[[], tuple[Expr, Expr]]
    line: Callable[[], Display]


def where(style: Style, results: bool = False) -> list[Block]:
    """What the short names in the formulas stand for."""
    named = style.definitions(style.roots | (style.denominators if results else {}))
    return [say("where"), Formulas(tuple(map(Display, named)))] if named else []


class Equations(Shown, Mapping[str, Expr]):
    """`sympy.Eq` objects by name: "M_AB", "joint B", "sway I". "B" and "I" do too, where only one is meant."""

    def __init__(self, entries: Mapping[str, Entry], style: Callable[[], Style]) -> None:
        self._entries, self._style = entries, style

    def __getitem__(self, name: str) -> Expr:
        found = [name] if name in self._entries else [key for key in self._entries if key.partition(" ")[2] == name]
        if len(found) != 1:
            raise KeyError(f'No one equation is named "{name}". {suggestion(str(name), found or self._entries)}')
        return sympy.Eq(*self._entries[found[0]].sympy(), evaluate=False)

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def _blocks(self) -> list[Block]:
        if not self._entries:
            return [say("No equations.")]
        return [Formulas(tuple(entry.line() for entry in self._entries.values())), *where(self._style())]


def balance_sides(analysis: Analysis, form: Linear) -> tuple[Expr, Expr]:
    return analysis.form_expr(Linear(form.terms, analysis.field.zero)), analysis.expr(-form.constant)


def balance_entries(analysis: Analysis, forms: Mapping[Any, Linear]) -> dict[str, Entry]:
    def entry(form: Linear, tag: str) -> Entry:
        return Entry(lambda: balance_sides(analysis, form), lambda: Display(analysis.pen.collected(form), tag))

    unknowns = analysis.unknowns
    return {
        analysis.lettering.name(unknowns[key].equation): entry(form, unknowns[key].tag) for key, form in forms.items()
    }


def defining_entries(analysis: Analysis, forms: Mapping[Letter, Linear]) -> dict[str, Entry]:
    def entry(letter: Letter, form: Linear) -> Entry:
        return Entry(
            lambda: (as_symbol(letter), analysis.form_expr(form)),
            lambda: Display(equal(letter, analysis.style.linear(form, analysis.letters))),
        )

    return {spelt(letter): entry(letter, form) for letter, form in forms.items()}


def all_equations(analysis: Analysis) -> Equations:
    lines, forms = analysis.lines, {}
    for name, member in analysis.structure.members.items():
        for action in member.moments:
            if (form := analysis.moment_form(action)) is not None:
                forms[analysis.lettering.moment(action)] = form
        if tension := lines.get(TENSION_EQUATION, Action(name, "N")):
            forms[Letter("N", name)] = tension.value
    return Equations(
        defining_entries(analysis, forms) | balance_entries(analysis, analysis.equations), lambda: analysis.style
    )


def matrix_equation(style: Style, forms: Mapping[Any, Linear], letters: Mapping[Any, Math]) -> Equality:
    zero = style.field.zero
    common, factor = style.common_stiffness(value for form in forms.values() for value in form.terms.values())
    rows = tuple(tuple(style.data(form.terms.get(key, zero) / common) for key in forms) for form in forms.values())
    left = product(factor, Product((Matrix(rows), Matrix(tuple((letters[key],) for key in forms)))))
    return Equality((left, Matrix(tuple((style.data(-form.constant),) for form in forms.values()))))


class System(Shown):
    """The equations that were solved, as `matrix` × `unknowns` = `rhs`, each a sympy matrix."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    def _column(self, entries: list[Expr]) -> Expr:
        return sympy.ImmutableMatrix(len(entries), 1, entries)

    @cached_property
    def unknowns(self) -> Expr:
        return self._column(list(self._analysis.symbols.values()))

    @cached_property
    def matrix(self) -> Expr:
        analysis, forms = self._analysis, self._analysis.equations
        entries = [analysis.expr(form.terms.get(key, analysis.field.zero)) for form in forms.values() for key in forms]
        return sympy.ImmutableMatrix(len(forms), len(forms), entries)

    @cached_property
    def rhs(self) -> Expr:
        return self._column([self._analysis.expr(-form.constant) for form in self._analysis.equations.values()])

    def _blocks(self) -> list[Block]:
        analysis = self._analysis
        if not analysis.equations:
            return [say("There are no unknowns.")]
        return [
            Formulas((Display(matrix_equation(analysis.style, analysis.equations, analysis.letters)),)),
            *where(analysis.style),
        ]


class Elimination(Shown):
    """`groups`: each uncoupled group of rotations in terms of the sways. `remaining`: the sway equations then left."""

    def __init__(self, analysis: Analysis) -> None:
        with analysis.field.bounded():
            stages = eliminate_in_groups(analysis.field, analysis.equations, analysis.linkage.sways)
        named = ({analysis.letters[key]: form for key, form in group.items()} for group in stages.groups)
        self.groups = tuple(Equations(defining_entries(analysis, group), lambda: analysis.style) for group in named)
        self.remaining = Equations(balance_entries(analysis, stages.remaining), lambda: analysis.style)

    def _blocks(self) -> list[Block]:
        blocks = [
            block for i, group in enumerate(self.groups, 1) for block in (say(f"Group {i}:"), blocks_of(group)[0])
        ]
        return [*blocks, say("The sway equations, with the rotations put in:"), *blocks_of(self.remaining)]
