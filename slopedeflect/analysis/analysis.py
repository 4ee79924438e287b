"""One model, solved by one method in one arithmetic. Everything that shows a result looks it up here."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import sympy

from ..algebra.clean import CleanFloats
from ..algebra.collector import paused
from ..algebra.field import Expr, Scalar
from ..algebra.floats import Floats, LongFloats
from ..algebra.linear import Linear, as_form
from ..algebra.vectors import plus
from ..bars.along import Along
from ..bars.member import Member
from ..calculation import quantities
from ..calculation.lettering import spelt
from ..calculation.lines import Calculation, Key, Line
from ..calculation.pen import Pen
from ..calculation.quantities import EQUATION, MOMENT, SHEAR, TENSION
from ..calculation.style import Style
from ..errors import ModelError, PrecisionError
from ..loads.kinds import PointLoad
from ..loads.loaded_bar import LoadedBar
from ..loads.loading import Loading
from ..methods import ROUTES
from ..methods.force import ForceMethod
from ..methods.matrix import MatrixMethod
from ..methods.moment_distribution import MomentDistribution
from ..methods.protocol import Method, Options
from ..methods.slope_deflection import SlopeDeflection
from ..methods.symmetry import find_symmetry
from ..model.notes import note
from ..model.parts import COMPONENTS, Model
from ..model.places import Action, Freedom
from ..model.samples import sample_values
from ..typeset.tree import Letter
from ..virtual_work.structure import Structure
from .state import State

MOST_BY_HAND = 40  # bars: nobody follows a larger frame line by line


class Analysis:
    """The `lines` of one calculation, with the method and the loading that they came from.

    Values have the notation's signs. In floating point, what is only rounding is given as zero.
    """

    def __init__(self, method: Method, options: Options, loading: Loading, lines: Calculation) -> None:
        self.method, self.options, self.loading, self.lines = method, options, loading, lines
        self.structure, self.field, self.unknowns = loading.structure, loading.field, method.unknowns
        self.model, self.notation, self.linkage = self.structure.model, self.structure.notation, method.linkage
        self.lettering, self.state = self.structure.lettering, State(loading, lines)
        self.notes = [*self.model.notes, *(each for bar in loading.bars.values() for each in bar.notes), *lines.notes]
        self._along: dict[str, Along] = {}
        self._sampled: dict[int, Analysis] = {}

    def with_lines(self, lines: Calculation, loading: Loading | None = None) -> Analysis:
        """The same method with other lines, or other loads. Nothing is checked: a student's may well not balance."""
        return Analysis(self.method, self.options, loading or self.loading, lines)

    # The unknowns, by the freedom or the force that each stands for

    @cached_property
    def letters(self) -> dict[Any, Letter]:
        return {key: self.lettering.letter(*unknown.line) for key, unknown in self.unknowns.items()}

    @cached_property
    def symbols(self) -> dict[Any, Expr]:
        return {key: as_symbol(letter) for key, letter in self.letters.items()}

    @cached_property
    def equations(self) -> dict[Any, Linear]:
        return {key: self.lines[unknown.equation].value for key, unknown in self.unknowns.items()}

    @cached_property
    def values(self) -> dict[Any, Scalar]:
        return {key: self.value(self.lines[unknown.line]) for key, unknown in self.unknowns.items()}

    # The results

    def value(self, line: Line) -> Scalar:
        return self.state.cleaned(line.value, line.quantity.kind) if line.is_result else line.value

    def moment(self, action: Action) -> Scalar:
        return self.value(self.lines[MOMENT, action])

    def moment_form(self, action: Action) -> Linear | None:
        """An end moment in terms of the unknowns; None where the bar is rigid, so that statics must give it."""
        if line := self.lines.get(EQUATION, action):
            return as_form(line.value)
        return as_form(self.moment(action)) if self.lines.steps[Key(MOMENT, action)] == "overhangs" else None

    def shear(self, action: Action) -> Scalar:
        return self.value(self.lines[SHEAR, action])

    def tension(self, action: Action) -> Scalar:
        return self.value(self.lines[TENSION, action])

    def movement(self, freedom: Freedom) -> Scalar:
        return self.value(self.lines[quantities.movement(freedom.component), freedom])

    def reaction(self, freedom: Freedom) -> Scalar:
        line = self.lines.get(quantities.reaction(freedom.component), freedom)
        return self.value(line) if line else self.field.zero

    def along(self, bar: str) -> Along:
        """Of a bar, or of one that was split at the nodes on it."""
        if bar not in self._along:
            pieces = [
                self.structure.members[x] for x in (self.model.split[bar].pieces if bar in self.model.split else [bar])
            ]
            ends, loaded = (pieces[0], pieces[-1]), self.loading.bars.get(bar) or self._in_one_piece(bar, pieces)
            forces = {
                a: self.lines[TENSION if a.kind == "N" else MOMENT, a._replace(bar=ends[a.end].name)].value
                for a in loaded.member.actions
            }
            self._along[bar] = Along(loaded, forces, *map(self.state.end_translation, ends, (0, 1)))
        return self._along[bar]

    def _in_one_piece(self, name: str, pieces: list[Member]) -> LoadedBar:
        """What each node on the bar does to it is one more point load."""
        field, (bar, loads, _), points = self.field, self.model.split[name], self.structure.points
        for before, after in pairwise(pieces):
            forces = plus(self.state.end_forces[before.name][1], self.state.end_forces[after.name][0])
            at = self.model.length(replace(bar, nodes=(bar.nodes[0], after.nodes[0])))
            loads += (PointLoad(name, at, {c: field.expr(x) for c, x in zip(COMPONENTS, forces) if x}),)
        chord = plus(points[bar.nodes[1]], points[bar.nodes[0]], -1)
        return LoadedBar(Member(field, bar, chord, self.model.space, self.notation), loads)

    # The same problem, worked otherwise

    @property
    def sampled(self) -> Analysis:
        """In floating point at the sample values, for drawing and for finding what lies where."""
        return self.at_samples(0) if self.field.exact else self

    def at_samples(self, seed: int) -> Analysis:
        if seed not in self._sampled:
            options = self.options._replace(fractions=False, symbols={})
            self._sampled[seed] = in_floats(loaded_at_samples(self.model, seed), options)
        return self._sampled[seed]

    @cached_property
    def by_slopes(self) -> Analysis:
        if isinstance(self.method, SlopeDeflection):
            return self
        return self._recast(self.options._replace(method="slope-deflection", shortcuts=False, hinges=True))

    @cached_property
    def by_matrices(self) -> Analysis:
        return self if isinstance(self.method, MatrixMethod) else self._recast(self.options._replace(method="matrix"))

    @property
    def without_symmetry(self) -> Analysis:
        return self._recast(self.options) if self.options.symmetry else self

    @cached_property
    def by_forces(self) -> Analysis:
        if isinstance(self.method, ForceMethod):
            return self
        with self.field.bounded():
            return (run if self.field.exact else in_floats)(
                self.loading, self.options._replace(method="force", symmetry=None)
            )

    def to_digits(self, digits: int) -> Analysis:
        """An iteration runs until so many have settled."""
        if not isinstance(self.method, MomentDistribution) or digits == self.options.digits:
            return self
        with self.field.bounded():
            return run(self.loading, self.options._replace(digits=digits))

    def _recast(self, options: Options) -> Analysis:
        """The movements are known, so a displacement method need not solve for them again."""
        options = options._replace(symmetry=None)
        method = ROUTES[options.method](self.structure, options)
        moved = {key: self.state.movement(key) * unknown.sign for key, unknown in method.unknowns.items()}
        return Analysis(method, options, self.loading, method.calculate(self.loading, moved))

    # For people, and for sympy

    @cached_property
    def style(self) -> Style:
        return self.styled(4, self.options.fractions)

    def styled(self, digits: int, fractions: bool) -> Style:
        style = Style(self.model, self.field, digits, fractions)
        style.name_denominators(self.values.values())
        return style

    @cached_property
    def pen(self) -> Pen:
        return Pen(self.lettering, self.style, self.letters, self.state.cleaned)

    def expr(self, value: Scalar) -> Expr:
        expr = self.field.expr(value)
        expr = expr.evalf(15) if note("quadrature") in self.notes else expr
        return expr.xreplace(self.options.symbols) if self.options.symbols else expr

    def form_expr(self, form: Linear) -> Expr:
        """An unknown of statics, which is none of the method's, is called by its line's letter."""
        symbols = {key: self.symbols.get(key) or as_symbol(self.lettering.letter(*key)) for key in form.terms}
        return sympy.Add(
            *(self.expr(part) * symbols[key] for key, part in form.terms.items()), self.expr(form.constant)
        )


def as_symbol(letter: Letter) -> Expr:
    return sympy.Symbol(spelt(letter), real=True)


def loaded_at_samples(model: Model, seed: int = 0) -> Loading:
    field = (CleanFloats if len(model.bars) <= MOST_BY_HAND else Floats)(sample_values(model, seed))
    return Loading(Structure(model, field), model.loads)


@paused()
def run(loading: Loading, options: Options, proposed: Mapping[Any, Scalar] | None = None) -> Analysis:
    if options.find_symmetry and options.method != "force":
        symmetry, proposed = find_symmetry(loading, options.shortcuts_of(loading.structure)), None
        options = options._replace(find_symmetry=False, symmetry=symmetry)
    method = ROUTES[options.method](loading.structure, options)
    analysis = Analysis(method, options, loading, method.calculate(loading, proposed))
    analysis.state.check_equilibrium()
    return analysis


def in_floats(loading: Loading, options: Options) -> Analysis:
    """With more digits if the machine's own are too few."""
    model, field = loading.structure.model, loading.field
    assert isinstance(field, Floats)
    for digits in (0, 60, 400):
        try:
            longer = digits and Loading(Structure(model, LongFloats(field.values, digits)), loading.loads)
            return run(longer or loading, options)
        except PrecisionError as error:
            cause = error
    raise ModelError(f"The frame is all but a mechanism: {cause}. Look for hinges or bars that are almost in line.")
