"""Loads and temperatures that are formulas in the distance along their bar."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy

from ..algebra.field import Expr
from ..bars.functions import XI
from ..bars.member import Member
from ..bars.stations import Stations
from ..calculation.terms import Given, Term, Use, added
from ..model.parts import Distance, at_distance
from .kinds import (
    Component,
    Datum,
    Imposed,
    LineLoad,
    Part,
    SpreadLoad,
    Temperature,
    thermal_curvature,
    thermal_growth,
)
from .shapes import Shape, Uniform, Varying


@lru_cache(maxsize=1024)
def layers(formula: Expr, length: Expr) -> tuple[tuple[Expr, Expr], ...]:
    """The formula as a sum of sizes times shapes in ξ = x/s. The sizes take all the symbols that they can."""
    by_size: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
    in_xi = at_distance(formula, length * XI).replace(
        lambda part: part.is_Pow and not part.exp.is_Integer, sympy.factor_terms
    )
    whole = sympy.factor_terms(in_xi).as_independent(XI, as_Add=False)
    for term in sympy.Add.make_args(sympy.expand_mul(in_xi)) if whole[1].free_symbols - {XI} else [sympy.Mul(*whole)]:
        size, shape = term.as_independent(XI, as_Add=False)
        number, symbols = (
            size.as_independent(*size.free_symbols, as_Add=False) if size.free_symbols else (size, sympy.S.One)
        )
        by_size[symbols] += number * shape
    found = []
    for symbols, shape in by_size.items():
        number, shape = sympy.factor_terms(shape).as_independent(XI, as_Add=False)
        if shape.xreplace({XI: sympy.Rational(3, 8)}).is_negative:
            number, shape = -number, _negated(shape)
        found += [(number * symbols, shape)] if number != 0 else []
    return tuple(found)


def _negated(shape: Expr) -> Expr:
    """ξ(1 − ξ), and not −ξ(ξ − 1)."""
    factors = list(sympy.Mul.make_args(shape))
    i = next((i for i, factor in enumerate(factors) if factor.is_Add), 0)
    return sympy.Mul(*factors[:i], -factors[i], *factors[i + 1 :])


def _data(name: str, formula: Expr, length: Expr, letter: str, kind: str = "") -> dict[str, Datum]:
    sizes = [size for size, _ in layers(formula, length)]
    return {f"{name} {i}" if len(sizes) > 1 else name: Datum(size, letter, kind) for i, size in enumerate(sizes, 1)}


def line_load(
    bar: str, start: Expr, end: Expr | None, formulas: Mapping[str, Expr], projected: bool, length: Expr
) -> SpreadLoad:
    """A load that is linear after all has its row in the table of fixed-end moments."""
    if any(sympy.diff(each, x, 2) != 0 for each in formulas.values() for x in each.atoms(Distance)):
        return FormulaLoad(bar, start, end, formulas, projected, length)
    places = start, length if end is None else end
    ends = {key: [sympy.factor_terms(at_distance(each, at)) for at in places] for key, each in formulas.items()}
    return LineLoad(bar, start, end, {key: (first, last) for key, (first, last) in ends.items()}, projected)


@dataclass(frozen=True)
class FormulaLoad(SpreadLoad):
    """Each component is a formula in the distance."""

    components: Mapping[str, Expr]
    length: Expr  # of the bar

    @property
    def formulas(self) -> list[Expr]:
        return list(self.components.values())

    def data(self) -> dict[str, Datum]:
        parts = (_data(f"q{key}", each, self.length, f"q_{key}", "intensity") for key, each in self.components.items())
        return {name: datum for part in parts for name, datum in part.items()}

    def parts(self, member: Member, stations: Stations) -> Iterator[Part]:
        start, end = stations[self.start], stations[self.end]
        shapes = ((key, shape) for key, each in self.components.items() for _, shape in layers(each, self.length))
        for (key, formula), size in zip(shapes, self.lines(member.field).values()):
            if start != end and size.value and (share := self.share(member, key)):
                shape = Uniform(stations, start, end) if formula == 1 else Varying(stations, start, end, formula)
                yield Part(self, shape, [Component(key, size, share)])


@dataclass(frozen=True)
class VaryingTemperature(Temperature):
    """Its faces and its depth are formulas in the distance, and it acts from `start` to `end`."""

    start: Expr
    end: Expr | None
    length: Expr  # of the bar

    @property
    def formulas(self) -> list[Expr]:
        return [self.top, self.bottom, self.depth or sympy.S.One]

    @property
    def positions(self) -> list[Expr | None]:
        return [self.start, self.end]

    @property
    def first_depth(self) -> Expr:
        return sympy.S.One if self.depth is None else at_distance(self.depth, self.start)

    def _effects(self) -> tuple[Expr, Expr]:
        """The mean rise, and the difference that would bend the bar as much if it had its first depth throughout."""
        difference = (self.bottom - self.top) * self.first_depth / (self.depth or 1)
        return (self.top + self.bottom) / 2, difference

    def data(self) -> dict[str, Datum]:
        mean, difference = self._effects()
        return _data("mean", mean, self.length, "T") | _data("difference", difference, self.length, "ΔT")

    def imposed(self, member: Member, stations: Stations) -> Imposed:
        field, start, end = member.field, stations[self.start], stations[self.end]
        alpha, depth = Given(field.of(self.alpha), "α"), Given(field.of(self.first_depth), "h")
        sizes = iter(self.lines(field).values())
        means, differences = (
            [(Varying(stations, start, end, shape), next(sizes)) for _, shape in layers(each, self.length)]
            for each in self._effects()
        )
        mean = added(field, (size * Given(shape.total / member.length) for shape, size in means))
        strains: list[tuple[Shape, Term]] = [(shape, alpha * size) for shape, size in means]
        curvatures = [(shape, Use(thermal_curvature, alpha, 0, size, depth)) for shape, size in differences]
        return Imposed(Use(thermal_growth, alpha, mean, member.s), None, strains, curvatures)
