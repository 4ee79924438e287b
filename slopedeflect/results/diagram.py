"""Forces and deflections anywhere along one bar, as sympy expressions."""

from typing import NamedTuple

import sympy

from ..algebra.exact import Exact
from ..algebra.field import Expr, Scalar
from ..analysis.analysis import Analysis
from ..analysis.places import distance_in, off_the_bar
from ..arguments import checked
from ..bars.curves import Curve
from ..calculation.units import kind_of
from ..errors import ModelError, listed, suggestion
from ..model.parts import Model
from ..reading.names import Named
from ..typeset.document import Block, Display, Formulas, say
from ..typeset.shown import Shown
from ..typeset.tree import Letter, equal, letter_for
from .equations import where
from .points import Point, closed_point, curve_expr, extremes_of, general, in_distance, zeros_of


def distance_symbol(model: Model) -> Expr:
    taken = {symbol.name for symbol in model.roles}
    return sympy.Symbol(next(name for name in ("x", "xi", "x_bar", "xi_bar") if name not in taken), real=True)


class Extremes(NamedTuple):
    """The two ends of a diagram's range."""

    smallest: Point
    largest: Point


@checked()
class Diagram(Shown):
    """One bar's diagrams, in the distance `x` from its first node: `diagram["M"]`, or `diagram.M`.

    In the plane: N (tension), V = dM/dx, and M (stretching the local −y face). In space: N, Vy, Vz, T, My and Mz.
    u, v and w are the movements along the local axes; "deflection" is v. "v_chord" and "w_chord" are the deflections
    from the straight line between the bar's two ends.
    """

    def __init__(self, analysis: Analysis, bar: str, backwards: bool = False) -> None:
        self._analysis, self._bar, self._along = analysis, bar, analysis.along(bar)
        if backwards:
            first, second = self._along.member.nodes
            raise ModelError(
                f"The diagrams of {bar} can be read two ways: with x from {first}, or from {second} and the signs "
                f'of a bar that runs the other way. Write "{bar}", whose distances count from {first}.'
            )
        self.x: Expr = distance_symbol(analysis.model)

    @property
    def _quantities(self) -> list[str]:
        return [*self._along.statics, *("uvw" if self._analysis.model.space else "uv")]

    @property
    def _from_chord(self) -> list[str]:
        return ["v_chord", "w_chord"][: 1 + self._analysis.model.space]

    def _quantity(self, name: str) -> str:
        name = "v" if name == "deflection" else name
        if name not in (choices := [*self._quantities, *self._from_chord]):
            raise ModelError(f'"{name}" is not a diagram of {self._bar}. {suggestion(name, choices)}')
        return name

    def __getitem__(self, quantity: str) -> Expr:
        analysis, pieces = self._analysis, []
        for segment, curve in zip(self._along.segments, self._along.curves(self._quantity(quantity))):
            expr = self._in_x(curve, segment.start, quantity)
            pieces.append(
                (expr.xreplace(analysis.options.symbols), self.x < analysis.expr(segment.start + segment.length))
            )
        return sympy.Piecewise(*pieces[:-1], (pieces[-1][0], True))

    def __getattr__(self, quantity: str) -> Expr:
        if quantity.startswith("_") or quantity not in (*self._quantities, *self._from_chord, "deflection"):
            raise AttributeError(quantity)
        return self[quantity]

    def _from_first_node(self, curve: Curve, start: Scalar, quantity: str) -> Curve:
        """The polynomial in x rather than in the distance into its segment."""
        analysis, powers = self._analysis, list(curve.powers)
        for low in range(len(powers) - 1):
            for n in reversed(range(low, len(powers) - 1)):
                powers[n] = powers[n] - start * powers[n + 1]
        length, kind = self._along.member.length, kind_of("v" if quantity == "deflection" else quantity)
        return Curve(
            tuple(
                c if analysis.state.cleaned(c * length**n, kind) else analysis.field.zero for n, c in enumerate(powers)
            )
        )

    def _in_x(self, curve: Curve, start: Scalar, quantity: str) -> Expr:
        field = self._analysis.field
        if not curve.is_polynomial or len(curve.powers) > 8:
            return in_distance(field, curve, start, self.x)
        return curve_expr(field, self._from_first_node(curve, start, quantity), self.x)

    def at(self, distance: object) -> dict[str, Expr]:
        """The forces, and the global movements x, y and z, at one section. At a point load: just beyond it."""
        return {
            name: self._analysis.expr(value)
            for name, value in section(self._analysis, Named(self._bar), distance).items()
        }

    def _own(self, point: Point) -> Point:
        return Point(*(part.xreplace(self._analysis.options.symbols) for part in point))

    def _bending(self, quantity: str | None) -> str:
        if quantity is None and self._analysis.model.space:
            raise ModelError('A space bar has two bending moments. Name one: "My" or "Mz".')
        return self._quantity(quantity or "M")

    def extremes(self, quantity: str | None = None) -> Extremes:
        """The smallest and the largest value of a force or a deflection, M unless named, each with its place."""
        name, analysis = self._bending(quantity), self._analysis
        if name == "u":
            raise ModelError("Extremes are found for forces and deflections, not for u.")
        marks = general(analysis, lambda each: extremes_of(each, self._bar, name), f"Where {name} peaks on {self._bar}")
        return Extremes(*(self._own(closed_point(analysis, self._bar, name, mark)) for mark in marks))

    def contraflexure(self, quantity: str | None = None) -> list[Expr]:
        """The distances at which the bending moment changes its sign."""
        name, analysis = self._bending(quantity), self._analysis
        marks = general(
            analysis, lambda each: zeros_of(each, self._bar, name), f"Where {name} changes sign on {self._bar}"
        )
        return [self._own(closed_point(analysis, self._bar, name, mark, zero=True)).at for mark in marks]

    def _blocks(self) -> list[Block]:
        style, along, x = self._analysis.style, self._along, letter_for(self.x.name)
        blocks: list[Block] = []
        for i, segment in enumerate(along.segments):
            ends = style.data(segment.start), style.data(segment.start + segment.length)
            lines = []
            for name in (name for name in self._quantities if name != "u"):
                curve = along.curves(name)[i]
                if curve.is_polynomial and len(curve.powers) <= 8:
                    formula = style.polynomial(
                        self._from_first_node(curve, segment.start, name).powers, x, style.result
                    )
                else:
                    formula = style.formula(self._in_x(curve, segment.start, name))
                lines.append(Display(equal(Letter(name[0], name[1:]), formula)))
            heading = say(
                f"Bar {self._bar}, from ",
                equal(x, ends[0]),
                " to ",
                ends[1],
                f", measured from {along.member.nodes[0]}:",
            )
            blocks += [heading, Formulas(tuple(lines))]
        return [*blocks, *where(style, results=True)]


def section(analysis: Analysis, named: Named, distance: object, from_chord: bool = False) -> dict[str, Scalar]:
    """The forces and the global movements at a distance from the node that is named first. Signs are the bar's own."""
    bar, along, field = named.bar, analysis.along(named.bar), analysis.field
    at = distance_in(analysis.model, distance)
    place = along.member.length - field.of(at) if named.backwards else field.of(at)
    if isinstance(field, Exact):
        gaps = [place - station for station in along.loaded.stations.positions[1:-1]]
        gaps += [place, along.member.length - place] if at.is_number else []
        if undecided := [gap for gap in gaps if not field.is_decided(gap)]:
            names = listed(sorted(map(str, field.symbols(undecided[0]) - field.given)))
            raise ModelError(f"Where {at} lies on {bar} depends on {names}. Give sample values under [symbols].")
    if not 0 <= field.approx(field.of(at)) <= field.approx(along.member.length) * (1 + 1e-10):
        raise off_the_bar(at, bar, field.approx(along.member.length), along.member.nodes[named.backwards])
    index = along.segment_at(field.approx(place))
    offset = place - along.segments[index].start
    return {
        name: analysis.state.cleaned(along.curves(name)[index].at(field, offset), kind_of(name))
        for name in (*along.statics, *analysis.model.axes, *(x for x in along.elastic if from_chord and len(x) > 1))
    }
