"""An influence line as a user meets it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from ..algebra.field import Expr
from ..analysis.muller_breslau import ordinate
from ..analysis.trains import Placing
from ..arguments import WORD, checked
from ..errors import ModelError, listed
from ..reading.entry import several
from ..reading.names import bar_of
from .diagram import distance_symbol
from .export import FORMAT
from .moving import Moving
from .workable import Workable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..worked.working import Manner, Working


class Peak(NamedTuple):
    """A `value`, at a distance from the first node of a `bar`."""

    value: Expr
    bar: str
    at: Expr


@checked()
class Influence(Workable):
    """What `influence` gives. `line["AB"]` is the line on one bar, and `line.expression` that along the whole path.

    Both are exact sympy functions of `line.x`: the load's distance from the bar's first node, or from the path's start.
    """

    def __init__(self, moving: Moving, own_symbols: dict[Expr, Expr]) -> None:
        self._moving, self._own = moving, own_symbols
        self.x: Expr = distance_symbol(moving.model)

    def __reduce__(self) -> tuple[Any, ...]:
        moving = self._moving
        return _restored, ((moving.model, moving.name, moving.path, moving.train_name), self._own)

    @property
    def path(self) -> tuple[str, ...]:
        return tuple(leg.bar for leg in self._moving.legs)

    def _pieces(self, bars: Iterable[tuple[str, bool]]) -> Expr:
        moving, start, pieces = self._moving, sympy.S.Zero, []
        state, legs = moving.closed, {leg.bar: leg for leg in moving.legs}
        for bar, backwards in bars:
            length = state.field.expr(state.structure.members[bar].length)
            own = start + length - self.x if backwards else self.x - start
            for stretch, expr in list(moving.formulas(state, legs[bar], self.x))[:: -1 if backwards else 1]:
                low, high = map(state.field.expr, stretch[:2])
                is_cut = not backwards and moving.effect.includes_load
                end = start + (length - low if backwards else high)
                pieces.append((expr.xreplace({self.x: own}), self.x <= end if is_cut else self.x < end))
            start += length
        return sympy.Piecewise(*pieces[:-1], (pieces[-1][0], True)).xreplace(self._own)

    @checked(bar=WORD)
    def __getitem__(self, bar: str) -> Expr:
        model, name = self._moving.model, bar_of(self._moving.model, bar)
        pieces = model.split[name.bar].pieces if name.bar in model.split else (name.bar,)
        if not set(pieces) <= set(self.path):
            raise ModelError(f"{bar} is not on the path. Choose {listed(self.path, 'or')}.")
        return self._pieces((piece, name.backwards) for piece in pieces[:: -1 if name.backwards else 1])

    __iter__ = None  # else Python would try line[0], line[1] and so on

    @property
    def expression(self) -> Expr:
        return self._pieces((leg.bar, leg.backwards) for leg in self._moving.legs)

    @checked(place=WORD)
    def at(self, place: str) -> Expr:
        """The exact ordinate with the force at a place such as "AB:1.5"."""
        moving = self._moving
        value = ordinate(moving.closed, moving.effect, moving.place_named(place))
        return moving.closed.field.expr(value).xreplace(self._own)

    def _peak(self, side: int) -> Peak:
        moving = self._moving
        for kind in ("ordinate", "length"):
            moving.measures.require(kind, "Where this line peaks")
        distance, value = moving.extremes[side]
        bar, at = moving.peak_place(distance, value)
        return Peak(moving.measures.expr(value, "ordinate"), bar, moving.measures.expr(at, "length"))

    @property
    def min(self) -> Peak:
        return self._peak(0)

    @property
    def max(self) -> Peak:
        return self._peak(1)

    def to_dict(self, at: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `slopedeflect influence --json`. `at` lists places of the force, such as "AB:1.5"."""
        moving, data = self._moving, self._moving.measures.data
        ordinates = {place: moving.ordinate(place) for place in several(at)}
        found: dict[str, Any] = {"format": FORMAT, "quantity": moving.name, "path": list(self.path)}
        found["ordinates"] = {place: x if isinstance(x, float) else str(x) for place, x in ordinates.items()}
        found |= dict.fromkeys(("min", "max", "uniform"))
        for side, (distance, value) in zip(("min", "max"), moving.extremes if moving.has_numbers else ()):
            bar, offset = moving.peak_place(distance, value)
            found[side] = {"value": data(value, "ordinate"), "bar": bar, "at": data(offset, "length")}
            own = [x for x in moving.lobes if (x[2] > 0) == (side == "max")]
            found["uniform"] = (found["uniform"] or {}) | {
                side: data(sum((area for _, _, area in own), 0.0), "area"),
                f"{side}_on": [[data(x, "length") for x in each[:2]] for each in own],
            }
        return found | ({"train": self._train(moving.placings)} if moving.train else {})

    def _train(self, placings: list[Placing]) -> dict[str, Any]:
        data, found = self._moving.measures.data, dict[str, Any]()
        for side, each in zip(("min", "max"), placings):
            found |= {side: data(each.value, "train"), f"{side}_axles": [data(x, "length") for x in each.axles]}
        return found

    def plot(self, *, ax: Axes | None = None) -> Figure:
        """Draw the released structure as it deflects, the line with its ordinates and areas, and any train on it."""
        from ..drawing.worst import plot_influence

        return plot_influence(self._moving).figure(ax)

    def _worked(self, manner: Manner) -> Working:
        from ..worked.moving import OfInfluence

        return OfInfluence(self._moving, manner)


def _restored(given: tuple[Any, ...], own_symbols: dict[Expr, Expr]) -> Influence:
    return Influence(Moving(*given), own_symbols)


def moving_of(line: Influence) -> Moving:
    """For the package's own use."""
    return line._moving  # noqa: SLF001
