"""Landmarks of a diagram in closed form. The sample values say which lie on the bar; the formulas stay general."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import sympy

from ..algebra.exact import Exact, tidied
from ..algebra.field import Expr, Field, Scalar
from ..analysis.analysis import Analysis
from ..bars.curves import Curve
from ..bars.functions import XI, written
from ..bars.landmarks import Landmark, outline, sign_changes
from ..calculation.units import kind_of
from ..errors import ModelError, listed
from ..model.samples import unsampled

X = sympy.Symbol("x", real=True)
NOISE = 1e-10
OTHER_SAMPLES = range(1, 9)


class Point(NamedTuple):
    """A distance from the bar's first node, and the value there."""

    at: Expr
    value: Expr


def noise(analysis: Analysis, bar: str, quantity: str) -> float:
    """Below this a value along the bar is only rounding. `analysis` is in floating point."""
    scale = analysis.state.scales[kind_of(quantity)]
    return NOISE * max(scale, *(abs(mark.value) for mark in outline(analysis.along(bar), quantity, 0.0)))


def outline_of(analysis: Analysis, bar: str, quantity: str) -> list[Landmark]:
    return outline(analysis.along(bar), quantity, noise(analysis, bar, quantity))


def zeros_of(analysis: Analysis, bar: str, quantity: str) -> list[Landmark]:
    return sign_changes(analysis.along(bar), quantity, noise(analysis, bar, quantity))


def extremes_of(analysis: Analysis, bar: str, quantity: str) -> list[Landmark]:
    """The smallest and the largest value; of several that tie, the first."""
    marks, slack = outline_of(analysis, bar, quantity), noise(analysis, bar, quantity)
    bounds = min(mark.value for mark in marks), max(mark.value for mark in marks)
    return [next(mark for mark in marks if abs(mark.value - bound) <= slack) for bound in bounds]


def general(analysis: Analysis, find: Callable[[Analysis], list[Landmark]], what: str) -> list[Landmark]:
    """The landmarks at the sample values. Stand-ins for missing samples must make no difference to them."""
    marks = find(analysis.sampled)
    if missing := unsampled(analysis.model):
        for seed in OTHER_SAMPLES:
            if [(m.segment, m.kind) for m in find(analysis.at_samples(seed))] != [(m.segment, m.kind) for m in marks]:
                raise _needs_samples(what, missing)
    return marks


def _needs_samples(what: str, missing: list[Expr]) -> ModelError:
    return ModelError(
        f"{what} depends on the values of {listed(missing)}. Give sample values under [symbols], or use subs."
    )


def curve_expr(field: Field, curve: Curve, offset: Expr) -> Expr:
    def series(coefficients: tuple[Scalar, ...], base: Expr) -> Expr:
        return sympy.Add(*(field.expr(c) * base**n for n, c in enumerate(coefficients) if c))

    expr = series(curve.powers, offset)
    if curve.taper is not None:
        t = 1 + field.expr(curve.taper) * offset
        expr += series((field.zero, *curve.poles), 1 / t) + series(curve.logs, offset) * sympy.log(t)
    return expr + sympy.Add(*(each.expr(offset) for each in curve.rest))


def in_distance(field: Field, curve: Curve, start: Scalar, x: Expr = X) -> Expr:
    """The curve of the segment that begins at `start`, in the distance from the bar's first node."""
    expr = curve_expr(field, curve, x - field.expr(start))
    return _gathered(expr, x) if curve.rest else expr


def _gathered(expr: Expr, x: Expr) -> Expr:
    """With one term for each function of x. What floating point leaves of terms that cancel is dropped."""
    parts: dict[Expr, list[Expr]] = defaultdict(list)
    for term in sympy.Add.make_args(sympy.expand(expr, power_exp=False, power_base=False, log=False)):
        size, function = term.as_independent(x, as_Add=False)
        parts[function].append(size)
    totals = {function: sympy.Add(*sizes) for function, sizes in parts.items()}
    if expr.has(sympy.Float) and all(total.is_number for total in totals.values()):
        noise = 1e-13 * max(abs(total.evalf()) for total in totals.values())
        return sympy.Add(*(total.evalf() * f for f, total in totals.items() if abs(total.evalf()) > noise))
    return sympy.Add(*(sympy.factor_terms(total) * function for function, total in totals.items()))


def closed_point(analysis: Analysis, bar: str, quantity: str, mark: Landmark, zero: bool = False) -> Point:
    """The mark as formulas: a peak, or with `zero` a change of sign. Where it has none, numbers at the samples."""
    field, along = analysis.field, analysis.along(bar)
    in_numbers = Point(sympy.Float(mark.at), sympy.Float(mark.value) if mark.value else sympy.S.Zero)
    if not isinstance(field, Exact):
        return in_numbers
    index = exact_segment(analysis, bar, mark)
    segment, curve = along.segments[index], along.curves(quantity)[index]
    offset = segment.length if mark.kind == "end" else field.zero
    if mark.kind == "root":
        vanishing = curve if zero else along.slopes(quantity)[index]
        share = (mark.at - field.approx(segment.start)) / field.approx(segment.length)
        roots = _roots(field, vanishing, segment.length, share)
        root = next(
            (root for root in roots if abs(complex(root.xreplace(field.values).evalf(30)) - share) < 1e-6), None
        )
        if root is None:
            if missing := [
                each for each in unsampled(analysis.model) if any(each in field.symbols(c) for c in curve.coefficients)
            ]:
                raise _needs_samples(f"That point of {bar} has no closed form, and", missing)
            return in_numbers
        if curve.rest and root.has(sympy.Float):
            offset = segment.length * field.of(sympy.Rational(root))
            return Point(
                *(
                    field.expr(x).evalf(15)
                    for x in (segment.start + offset, field.zero if zero else curve.at(field, offset))
                )
            )
        if root.has(sympy.Float, sympy.Pow):
            distance = root * field.expr(segment.length)
            at, value = (
                field.expr(segment.start) + distance,
                sympy.S.Zero if zero else curve_expr(field, curve, distance),
            )
            if root.has(sympy.Float):
                return Point(at, sympy.factor_terms(sympy.expand(value)))
            return Point(*(tidied(part, field.values, field.loads) for part in (at, value)))
        offset = field.of(root) * segment.length
    return Point(field.expr(segment.start + offset), sympy.S.Zero if zero else field.expr(curve.at(field, offset)))


def exact_segment(analysis: Analysis, bar: str, mark: Landmark) -> int:
    """Two stations that differ in the closed form may be one at the sample values."""
    part = analysis.sampled.along(bar).segments[mark.segment]
    return analysis.along(bar).segment_at(float(part.start + part.length / 2))


def _roots(field: Exact, curve: Curve, length: Scalar, near: float) -> Iterator[Expr]:
    """Candidates for a root, as shares of the segment's length."""
    if not curve.is_polynomial:
        if curve.rest and abs(near - 0.5) < 1e-9 and field.is_zero(curve.at(field, length / 2)):
            yield sympy.S.Half
        sizes = [*(c * length**n for n, c in enumerate(curve.powers)), *(each.size for each in curve.rest)]
        formulas = [part for each in curve.rest for part in (written(each.function), each.function.high)]
        if curve.taper is None and not any(formula.free_symbols - {XI} for formula in formulas):
            yield from () if any(field.symbols(size / curve.rest[0].size) for size in sizes) else [sympy.Float(near)]
        return
    powers = [c * length**n for n, c in enumerate(curve.powers)]
    while powers and field.is_zero(powers[-1]):
        powers.pop()
    for known in (field.zero, field.one, field.one / 2):  # ends and symmetry give most roots of higher degree
        while len(powers) > 2 and field.is_zero(Curve(tuple(powers)).at(field, known)):
            yield field.expr(known)
            for n in reversed(range(1, len(powers) - 1)):
                powers[n] += powers[n + 1] * known
            powers.pop(0)
    monic = [c / powers[-1] for c in powers]
    if len(monic) == 2:
        yield field.expr(-monic[0])
    elif len(monic) == 3:
        middle = -monic[1] / 2
        spread = sympy.sqrt(field.expr(middle**2 - monic[0]))
        yield from (field.expr(middle) - spread, field.expr(middle) + spread)
    elif not any(map(field.symbols, monic)):
        exprs = [field.expr(c) for c in reversed(monic)]
        if all(c.is_Rational for c in exprs):
            yield from (root for root in sympy.Poly(exprs, sympy.Dummy()).real_roots() if not root.has(sympy.CRootOf))
        yield sympy.Float(near)
