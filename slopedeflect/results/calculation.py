"""The hand calculation as a user meets it: lines by their names, with sympy values, that typeset themselves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import groupby
from typing import Any

import sympy

from ..algebra.field import Expr
from ..algebra.grid import Grid
from ..algebra.linear import Linear
from ..analysis.analysis import Analysis
from ..arguments import WORD, checked
from ..calculation import lines as inner
from ..calculation.lettering import spelt
from ..calculation.quantities import EQUATION, MOMENT, TENSION
from ..calculation.spellings import Name, Spellings
from ..errors import ModelError, NoSuchName, listed, suggestion
from ..reading.formula import read_equation
from ..reading.names import with_own_bar
from ..typeset.document import Block, Display, Formulas, Heading
from ..typeset.shown import Shown
from ..typeset.tree import equal
from .equations import balance_sides, where
from .matrices import in_sympy

_IN_BOOKS = (
    "k",
    "FEM",
    "psi",
    "phi",
    "Delta",
    "X",
    "u",
    "M",
    "V",
    "N",
    "R",
    "Mr",
    "Ms",
    "DF",
    "COF",
)  # these go by their letters too


class Line(Shown):
    """One line of a calculation. It shows its formula, the numbers put in, and the result."""

    def __init__(self, analysis: Analysis, line: inner.Line, step: str) -> None:
        self._analysis, self._line, self._step = analysis, line, step

    @property
    def name(self) -> str:
        return self._analysis.lettering.name(self._line.key)

    @property
    def step(self) -> str:
        """The step that it belongs to, such as "fixed_end"."""
        return self._step

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the lines that it was computed from."""
        return tuple(self._analysis.lettering.name(line.key) for line in self._line.inputs)

    @property
    def value(self) -> Expr:
        """A sympy expression or matrix. For an equation such as `joint B`, an Eq."""
        analysis, value = self._analysis, self._line.value
        if self._line.quantity.kind == "equation":
            return sympy.Eq(*balance_sides(analysis, value), evaluate=False)
        if isinstance(value, Grid):
            return in_sympy(analysis, value)
        return analysis.form_expr(value) if isinstance(value, Linear) else analysis.expr(analysis.value(self._line))

    def _blocks(self) -> list[Block]:
        analysis = self._analysis
        return [Formulas((analysis.pen.in_full(self._line, self.name),)), *where(analysis.style, self._line.is_result)]


class Values(Shown):
    """Some lines of a calculation, each with its name, its value and its unit, and without the working."""

    def __init__(self, analysis: Analysis, names: Iterable[str]) -> None:
        self._analysis, lines = analysis, Calculation(analysis)
        self._lines = [lines._line(name) for name in names]  # noqa: SLF001

    def _blocks(self) -> list[Block]:
        pen = self._analysis.pen

        def shown(line: inner.Line) -> Display:
            if line.quantity.kind == "equation":
                return Display(pen.collected(line.value), self._analysis.lettering.name(line.key))
            kind = "moment" if line.quantity.head == "k" else line.quantity.kind
            return Display(equal(pen.letter(line), pen.value(line)), unit=pen.unit(line.value, kind))

        lines = tuple(map(shown, self._lines))
        return [Formulas(lines), *where(self._analysis.style, any(line.is_result for line in self._lines))]


class Calculation(Shown, Mapping[str, Line]):
    """The lines in their order, by names such as "FEM(BC,B)", "joint B" or "M(BC,C)", or as a book spells them."""

    def __init__(self, analysis: Analysis, lines: inner.Calculation | None = None) -> None:
        self._analysis, self._lines = analysis, lines or analysis.lines

    @cached_property
    def _by_name(self) -> dict[str, inner.Line]:
        return {self._analysis.lettering.name(line.key): line for line in self._lines}

    @cached_property
    def _spellings(self) -> Spellings[inner.Line]:
        lettering, bars, names = self._analysis.lettering, self._analysis.loading.bars, {}
        for text, line in self._by_name.items():
            quantity, place, mark = line.key
            names[Name(text, lettering.letter(*line.key) if quantity.head in _IN_BOOKS and not mark else None)] = line
            if quantity is TENSION and not (mark or place.end or bars[place.bar].acting["N"]):
                names[Name(f"N({place.bar})")] = line
            elif quantity is MOMENT and not mark and self._lines.steps[line.key] == "overhangs":
                names[Name(lettering.name(inner.Key(EQUATION, place)))] = line
        return Spellings(names, "a line of this calculation", partial(with_own_bar, self._analysis.model))

    def _line(self, name: object) -> inner.Line:
        try:
            return self._by_name.get(str(name)) or self._spellings[name]
        except ModelError as error:
            raise NoSuchName(*error.faults) from None

    def __getitem__(self, name: str) -> Line:
        line = self._line(name)
        return Line(self._analysis, line, self._lines.steps[line.key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    @checked(name=WORD)
    def why(self, name: str) -> Calculation:
        """Only the lines that lead to this one."""
        return Calculation(self._analysis, self._lines.leading_to(self._line(name)))

    @checked()
    def replace(self, values: Mapping[str, Any]) -> Calculation:
        """A new calculation in which these lines have these values, and all that follows from them is worked again.

        >>> lines = sd.solve(sd.beam([6], "fixed fixed", q=10)).calculation
        >>> lines.replace({"FEM(AB,A)": -45})["M(AB,A)"].value
        -45
        """
        given = {(line := self._line(name)).key: self._read(line, name, raw) for name, raw in values.items()}
        if len(given) < len(values):
            raise ModelError("Two of these names are the same line. Give each line once.")
        try:
            with self._analysis.field.bounded():
                return Calculation(self._analysis, self._lines.replace(given))
        except ArithmeticError:
            raise ModelError(
                "With these values the calculation breaks down. Look for a stiffness or a length of zero."
            ) from None

    def _read(self, line: inner.Line, name: str, raw: Any) -> Any:
        try:
            if not isinstance(line.value, Grid):
                form = self._form(raw, line)
                return form if isinstance(line.value, Linear) else form.constant
            rows, columns = line.value.rows, line.value.columns
            entries = sympy.flatten(
                raw.tolist() if hasattr(raw, "tolist") else raw if isinstance(raw, (list, tuple)) else []
            )
            if len(entries) != len(rows) * len(columns):
                raise ModelError(f"it is a matrix. Give {len(rows)} rows of {len(columns)}.")
            places = ((row, column) for row in rows for column in columns)
            return Grid(rows, columns, {place: self._form(x, line).constant for place, x in zip(places, entries)})
        except ModelError as error:
            raise ModelError(f"{name}: {error}") from None

    def _form(self, raw: object, line: inner.Line) -> Linear:
        analysis, field = self._analysis, self._analysis.field
        own = {symbol.name for symbol in (*analysis.model.roles, *analysis.model.samples)}
        keys = dict(analysis.letters) if line.quantity.in_unknowns else {}
        keys |= {key: analysis.lettering.letter(*key) for key in getattr(line.value, "terms", ()) if key not in keys}
        heads = {key: analysis.unknowns[key].line.quantity.head if key in analysis.unknowns else "" for key in keys}
        unknowns = {
            x: key for key, letter in keys.items() for x in (spelt(letter), *Name(heads[key], letter).in_formulas())
        }
        expr = read_equation(raw, [*own, *unknowns], line.quantity.kind == "equation")
        held = [symbol for symbol in expr.free_symbols if symbol.name not in own]
        if strange := sorted(symbol.name for symbol in held if symbol.name not in unknowns):
            allowed = [*sorted(own), *map(spelt, keys.values())]
            raise ModelError(
                f"it cannot hold {listed(strange)}. {suggestion(strange[0], allowed) if allowed else 'Give a number.'}"
            )
        if any(expr.diff(symbol).has(*held) for symbol in held):
            raise ModelError("it must be linear in the unknowns. Multiply it out.")
        form = Linear({}, field.of(expr.xreplace(dict.fromkeys(held, sympy.S.Zero))))
        for symbol in held:
            form.accumulate(Linear({unknowns[symbol.name]: field.one}, field.zero), field.of(expr.diff(symbol)))
        return form

    def _blocks(self) -> list[Block]:
        from ..worked.language import language  # that package imports this one

        analysis, blocks = self._analysis, list[Block]()
        shown = [line for line in self._lines if not line.quantity.inline] or list(self._lines)
        for step, lines in groupby(shown, lambda line: self._lines.steps[line.key]):
            displays = tuple(analysis.pen.in_full(line, analysis.lettering.name(line.key)) for line in lines)
            blocks += [Heading(language("en").text(f"titles.{step}"), 3), Formulas(displays)]
        return [*blocks, *where(analysis.style, any(line.is_result for line in shown))]


def line_named(analysis: Analysis, name: str) -> inner.Line:
    """For the package's own use."""
    return Calculation(analysis)._line(name)  # noqa: SLF001
