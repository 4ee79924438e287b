"""Named equations: sympy objects that also typeset themselves in the textbook's order."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..algebra.linear import Linear
from ..bars.member import Action
from ..calculation.notation import spelt
from ..calculation.style import Style
from ..errors import suggestion
from ..typeset.document import Block, Display, Formulas, say
from ..typeset.shown import Shown
from ..typeset.tree import Equality, Letter, Math, Matrix, Product, equal, product
from ..virtual_work.structure import Freedom
from .view import View


class Entry(NamedTuple):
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


def balance_line(view: View, style: Style, form: Linear, tag: str) -> Display:
    """Unknowns on the left, loads on the right."""
    return Display(Equality((style.terms(form, view.letters), style.data(-form.constant))), tag)


def balance_entries(view: View, forms: Mapping[Freedom, Linear]) -> dict[str, Entry]:
    def entry(form: Linear, tag: str) -> Entry:
        return Entry(
            lambda: (view.form_expr(Linear(form.terms, view.field.zero)), view.expr(-form.constant)),
            lambda: balance_line(view, view.style, form, tag),
        )

    return {view.equation_name(key): entry(form, view.tags[key]) for key, form in forms.items()}


def defining_entries(view: View, forms: Mapping[Letter, Linear]) -> dict[str, Entry]:
    def entry(letter: Letter, form: Linear) -> Entry:
        return Entry(
            lambda: (view.symbol(letter), view.form_expr(form)),
            lambda: Display(equal(letter, view.style.linear(form, view.letters))),
        )

    return {spelt(letter): entry(letter, form) for letter, form in forms.items()}


def all_equations(view: View) -> Equations:
    forms: dict[Letter, Linear] = {}
    for member in view.structure.members.values():
        for action in view.end_actions(member):
            if (form := view.moment_form(action)) is not None:
                forms[view.lettering.moment(action)] = form
        stretch = Action(member.name, "N")
        if not member.rods["N"].rigid and stretch in (forces := view.analysis.solver.forces):
            forms[Letter("N", member.name)] = view.shown(forces[stretch]) - member.rods["N"].clamped[0]
    return Equations(defining_entries(view, forms) | balance_entries(view, view.equations), lambda: view.style)


def matrix_equation(style: Style, forms: Mapping[Freedom, Linear], letters: Mapping[Freedom, Math]) -> Equality:
    zero = style.field.zero
    common = style.common_stiffness(value for form in forms.values() for value in form.terms.values())
    rows = tuple(tuple(style.data(form.terms.get(key, zero) / common) for key in forms) for form in forms.values())
    left = product(style.data(common), Product((Matrix(rows), Matrix(tuple((letters[key],) for key in forms)))))
    return Equality((left, Matrix(tuple((style.data(-form.constant),) for form in forms.values()))))


class System(Shown):
    """The equations that were solved, as `matrix` × `unknowns` = `rhs`, each a sympy matrix."""

    def __init__(self, view: View) -> None:
        self._view = view

    def _column(self, entries: list[Expr]) -> Expr:
        return sympy.ImmutableMatrix(len(entries), 1, entries)

    @cached_property
    def unknowns(self) -> Expr:
        return self._column(list(self._view.symbols.values()))

    @cached_property
    def matrix(self) -> Expr:
        view, forms = self._view, self._view.equations
        entries = [view.expr(form.terms.get(key, view.field.zero)) for form in forms.values() for key in forms]
        return sympy.ImmutableMatrix(len(forms), len(forms), entries)

    @cached_property
    def rhs(self) -> Expr:
        return self._column([self._view.expr(-form.constant) for form in self._view.equations.values()])

    def _blocks(self) -> list[Block]:
        view = self._view
        if not view.equations:
            return [say("There are no unknowns.")]
        return [Formulas((Display(matrix_equation(view.style, view.equations, view.letters)),)), *where(view.style)]


class Elimination(Shown):
    """`groups`: each uncoupled group of rotations in terms of the sways. `remaining`: the sway equations then left."""

    def __init__(self, view: View) -> None:
        stages = view.method.stages
        shown = [
            {view.letters[key]: view.shown(form, view.signs[key]) for key, form in g.items()} for g in stages.groups
        ]
        self.groups = tuple(Equations(defining_entries(view, group), lambda: view.style) for group in shown)
        remaining = {key: view.shown(form) for key, form in stages.remaining.items()}
        self.remaining = Equations(balance_entries(view, remaining), lambda: view.style)

    def _blocks(self) -> list[Block]:
        blocks = [block for i, group in enumerate(self.groups, 1) for block in (say(f"Group {i}:"), group._blocks()[0])]
        return [*blocks, say("The sway equations, with the rotations put in:"), *self.remaining._blocks()]
