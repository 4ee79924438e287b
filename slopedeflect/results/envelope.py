"""The envelope of some load combinations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from ..algebra.field import Expr
from ..analysis.arithmetic import analyse
from ..analysis.patterns import FORCES, Patterns, Worst
from ..analysis.places import place_named
from ..arguments import WORD, checked
from ..calculation.units import kind_of
from ..errors import ModelError
from ..loads.cases import pattern_name, under
from ..loads.kinds import Settlement
from ..methods.protocol import Options
from ..model.parts import FORCE_NAMES, Model
from ..model.places import Action, Freedom
from ..model.samples import sample_values
from ..reading.entry import name_among, several
from ..reading.names import bar_of
from .diagram import Diagram, distance_symbol
from .export import FORMAT
from .measures import Measures, Numbers
from .moving import effect_of
from .workable import Workable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..worked.working import Manner, Working

SIDES = {"min": -1, "max": 1}


class Extreme(NamedTuple):
    """A `value`, the `pattern` that gives it, and on a bar its distance from the first node."""

    value: Expr
    pattern: str  # a case, for `solve`
    at: Expr | None = None


class Range(NamedTuple):
    min: Extreme
    max: Extreme


def whole_bars(model: Model) -> list[str]:
    """As the user gave them."""
    owners = {piece: name for name, bar in model.split.items() for piece in bar.pieces}
    return list(dict.fromkeys(owners.get(name, name) for name in model.bars))


class Combined:
    """All that is found for some combinations, at the sample values."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        if not (names or model.loads):
            raise ModelError("The model has no loads, and so no envelope. Add some, each with its case.")
        self.model, self.patterns = model, Patterns(model, names)
        self.structure, self.names, self.bars = self.patterns.structure, self.patterns.names, whole_bars(model)
        self.of_bars = self.patterns.of_bars(self.bars)
        self.reactions = {
            (x, sign): self.patterns.of_reaction(x, sign) for x in self.structure.held for sign in (-1, 1)
        }

    def numbers(self) -> Numbers:
        found: dict[str, list[float]] = {"moment": [], "force": [], "length": []}
        for (_, force, _), worst in self.of_bars.items():
            found[kind_of(force)].append(worst.value)
            found["length"].append(worst.at)
        for (key, _), worst in self.reactions.items():
            found["moment" if key.turns else "force"].append(worst.value)
        return found | {"length": [*found["length"], self.structure.typical_length]}

    @cached_property
    def measures(self) -> Measures:
        found = Measures(self.model, self.numbers, lambda model: Combined(model, self.names).numbers())
        for kind in found.tangled:
            found.require(kind, "Which pattern is worst, or where,")
        return found

    def pattern(self, worst: Worst) -> str:
        pairs = self.model.combinations.get(worst.combination, {}).values()
        is_patterned = any(first != second for first, second in pairs)
        return pattern_name(worst.combination, worst.seconds) if is_patterned else worst.combination

    def of_section(self, text: str, force: str, sign: int) -> Worst:
        bar, at = place_named(self.structure, text)
        return self.patterns.of_section(bar, force, float(self.structure.field.of(at)), sign)

    def named(self, name: str, sign: int) -> tuple[Worst, str, bool]:
        """With its kind, and whether it has a place along a bar."""
        if match := re.fullmatch(r"\s*([MVN])\s*\(([^,]+)\)\s*", name):
            force, where = match.groups()
            if ":" in where:
                return self.of_section(where, force, sign), kind_of(force), True
            bar = bar_of(self.model, where.strip()).bar
            return self.patterns.of_bars([bar])[bar, force, sign], kind_of(force), True
        try:
            kind, cause, where, _ = effect_of(self.patterns.repeated, name)
        except ModelError as error:
            if "influence line" not in str(error):
                raise
            kind, where = "", None
        if isinstance(where, Freedom) and isinstance(cause, Settlement):
            return self.reactions[where, sign], kind, False
        if isinstance(where, Action) and kind == "moment":
            return self.patterns.of_end_moment(where, sign), kind, False
        raise ModelError(
            f'"{name}" has no envelope. Name a reaction or an end moment, as Ry(B) or M(BC,B); a section\'s force, as '
            "V(AB:2); or a bar's, as M(AB)."
        )


@checked()
class Envelope(Workable):
    """What `envelope` gives. Its `["M(AB)"]`, `["V(AB:2)"]`, `["M(BC,B)"]` and `["Ry(B)"]` have `.min` and `.max`."""

    def __init__(self, combined: Combined, own_symbols: dict[Expr, Expr]) -> None:
        self._combined, self._own = combined, own_symbols
        self.x: Expr = distance_symbol(combined.model)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._combined.model, self._combined.names, self._own)

    @checked(name=WORD)
    def __getitem__(self, name: str) -> Range:
        combined, expr = self._combined, self._combined.measures.expr
        found = (combined.named(name, sign) for sign in SIDES.values())
        return Range(
            *(
                Extreme(expr(x.value, kind), combined.pattern(x), expr(x.at, "length") if on else None)
                for x, kind, on in found
            )
        )

    __iter__ = None  # else Python would try envelope[0], envelope[1] and so on

    def curve(self, bar: object, quantity: str = "M", side: str = "max") -> Expr:
        """One side of the envelope of M, V or N, in the distance `x` along a bar: each piece is a pattern's diagram."""
        combined, name = self._combined, bar_of(self._combined.model, bar)
        force, sign = name_among(quantity, FORCES, "force"), SIDES[name_among(side, SIDES, "side")]
        stretches = combined.patterns.stretches(name.bar, force, sign)
        patterns = {combined.pattern(worst) for _, worst in stretches}
        diagrams = {x: Diagram(analyse(under(combined.model, x), None, Options()), *name)[force] for x in patterns}
        values, low, pieces = sample_values(combined.model), 0.0, []
        for end, worst in stretches:
            own = diagrams[combined.pattern(worst)]
            choices = own.args if isinstance(own, sympy.Piecewise) else [(own, sympy.true)]
            pieces.append(next(x for x, holds in choices if holds.xreplace({**values, self.x: (low + end) / 2})))
            low = end
        ends = (self._break(x, a, b, diagrams.values()) for (x, _), a, b in zip(stretches, pieces, pieces[1:]))
        whole = sympy.Piecewise(*((piece, self.x < end) for piece, end in zip(pieces, ends)), (pieces[-1], True))
        return whole.xreplace(self._own)

    def _break(self, near: float, before: Expr, after: Expr, diagrams: Iterable[Expr]) -> Expr:
        """In closed form: a place where a load changes, or where the two pieces meet. Else its number."""
        values, gap = sample_values(self._combined.model), sympy.together(after - before)
        choices = [x.rhs for each in diagrams for x in each.atoms(sympy.StrictLessThan)]
        if gap.is_polynomial(self.x) and not gap.has(sympy.Float) and gap.has(self.x):
            choices += sympy.roots(gap, self.x, cubics=False, quartics=False)
        fitting = (x for x in choices if abs(complex(x.xreplace(values).evalf()) - near) < 1e-8 * near)
        return next(fitting, None) or self._combined.measures.expr(near, "length")

    def to_dict(self, at: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `slopedeflect envelope --json`. `at` lists sections, such as "AB:1.5"."""
        combined, data = self._combined, self._combined.measures.data

        def both(worsts: Iterable[Worst], kind: str, with_place: bool = False) -> dict[str, Any]:
            found: dict[str, Any] = {}
            for side, worst in zip(SIDES, worsts):
                found[side] = data(worst.value, kind)
                found |= {f"{side}_at": data(worst.at, "length")} if with_place else {}
                found[f"{side}_pattern"] = combined.pattern(worst)
            return found

        def reaction(key: Freedom) -> dict[str, Any]:
            turn = combined.structure.turn if key.turns else 1  # JSON counts counter-clockwise
            worsts = (combined.reactions.get((key, sign * turn), unheld) for sign in (-1, 1))
            return both((x._replace(value=x.value * turn) for x in worsts), "moment" if key.turns else "force")

        model, signs = combined.model, SIDES.values()
        unheld = Worst(0.0, combined.names[0], (), (), ())
        return {
            "format": FORMAT,
            "cases": combined.names,
            "reactions": {
                node: {FORCE_NAMES[x]: reaction(Freedom(node, x)) for x in model.components} for node in model.supports
            },
            "sections": {
                place: {x: both((combined.of_section(place, x, sign) for sign in signs), kind_of(x)) for x in FORCES}
                for place in several(at)
            },
            "bars": {
                bar: {x: both((combined.of_bars[bar, x, sign] for sign in signs), kind_of(x), True) for x in FORCES}
                for bar in combined.bars
            },
        } | ({"units": dict(model.units)} if model.units else {})

    def plot(self, what: str = "M", *, ax: Axes | None = None) -> Figure:
        """Draw the envelope of "M", "V", "N" or the "reactions", with a sketch of each pattern that governs."""
        from ..drawing.worst import plot_envelope

        return plot_envelope(self._combined, name_among(what, (*FORCES, "reactions"), "figure")).figure(ax)

    def _worked(self, manner: Manner) -> Working:
        from ..worked.combined import OfEnvelope

        return OfEnvelope(self._combined, manner)


def _restored(model: Model, names: Sequence[str], own_symbols: dict[Expr, Expr]) -> Envelope:
    return Envelope(Combined(model, names), own_symbols)
