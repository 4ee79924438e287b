"""A load on a bar, measured from another point: from the bar's other end, or on one piece of the bar."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..model.parts import Distance
from .kinds import BarLoad, LineLoad, Misfit, PointLoad
from .varying import FormulaLoad, VaryingTemperature


class Stretch(NamedTuple):
    """From `first` to `last` along a bar of that length. `exceeds` says whether one distance is beyond another."""

    first: Expr
    last: Expr
    whole: Expr
    exceeds: Callable[[Expr, Expr], bool] | None = None  # None for the whole bar, backwards

    def distance(self, at: Expr) -> Expr:
        """What one along the whole bar becomes."""
        return sympy.expand_mul(at - self.first if self.exceeds else self.first - at)

    def formula(self, expr: Expr) -> Expr:
        return expr.xreplace({x: self.first + (x if self.exceeds else -x) for x in expr.atoms(Distance)})

    def overlap(self, start: Expr, end: Expr) -> tuple[Expr, Expr] | None:
        """What it has of that range, in its own direction."""
        if not self.exceeds:
            return end, start
        if not (self.exceeds(end, self.first) and self.exceeds(self.last, start)):
            return None
        return (
            start if self.exceeds(start, self.first) else self.first,
            end if self.exceeds(self.last, end) else self.last,
        )

    def holds(self, at: Expr) -> bool:
        """A point between two stretches belongs to the second."""
        if not self.exceeds:
            return True
        return not self.exceeds(self.first, at) and (self.last == self.whole or self.exceeds(self.last, at))


def between(start: Expr, end: Expr, values: tuple[Expr, Expr], at: Expr) -> Expr:
    """What runs linearly from the one value at `start` to the other at `end`."""
    if values[0] == values[1] or at in (start, end):
        return values[at == end]
    return sympy.factor_terms(values[0] + (values[1] - values[0]) * sympy.cancel((at - start) / (end - start)))


def carried(load: BarLoad, bar: str, stretch: Stretch) -> BarLoad | None:
    """The load as one on `bar`, which is that stretch. None if it lies elsewhere."""
    length = stretch.distance(stretch.last)
    if isinstance(load, PointLoad):
        return replace(load, bar=bar, at=stretch.distance(load.at)) if stretch.holds(load.at) else None
    if isinstance(load, Misfit):
        return replace(load, bar=bar, excess=load.excess * length / stretch.whole)
    if not isinstance(load, (LineLoad, FormulaLoad, VaryingTemperature)):
        return replace(load, bar=bar)
    old = load.start, stretch.whole if load.end is None else load.end
    if not (kept := stretch.overlap(*old)):
        return None
    load = replace(
        load,
        bar=bar,
        start=stretch.distance(kept[0]),
        end=None if kept[1] == stretch.last else stretch.distance(kept[1]),
    )
    if isinstance(load, LineLoad):
        ends = {
            key: (between(*old, pair, kept[0]), between(*old, pair, kept[1])) for key, pair in load.components.items()
        }
        return replace(load, components=ends)
    if isinstance(load, FormulaLoad):
        return replace(load, components={key: stretch.formula(x) for key, x in load.components.items()}, length=length)
    top, bottom, depth = stretch.formula(load.top), stretch.formula(load.bottom), load.depth
    return replace(
        load, top=top, bottom=bottom, depth=depth if depth is None else stretch.formula(depth), length=length
    )
