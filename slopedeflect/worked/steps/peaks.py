"""The bending moment within each loaded bar: under its point loads, and where the shear vanishes."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...bars.curves import Curve
from ...bars.member import Member
from ...bars.stations import Segment
from ...errors import ModelError
from ...results.points import closed_point, exact_segment, general, outline_of
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Bracket, Equality, Letter, Math, equal, product, total
from ..working import SHORT, Working, formulas
from .fixed_end import polynomial
from .stiffness import X


def _moment_at(w: Working, quantity: str, at: Math, curve: Curve, offset: Math, value: Math, unit: bool) -> Display:
    """The segment's polynomial with the distance into it put in."""
    powers = (
        product(w.result(c), offset**n if n > 1 else offset) if n else w.result(c) for n, c in enumerate(curve.powers)
    )
    letter = Letter("M", quantity[1:] + "′" * len(quantity[1:])) * Bracket(at)
    return w.line(letter, total(powers), value, kind="moment" if unit else "")


def _shear_beyond(w: Working, quantity: str, segment: Segment, before: Curve, after: Curve) -> Display:
    """The shear where the next segment starts: what this one's load leaves of it, and any point force."""
    length, value = w.data(segment.length), after.at(w.field, w.field.zero)
    terms = [
        product(w.result(c), length**n if n > 1 else length) if n else w.result(c) for n, c in enumerate(before.powers)
    ]
    force = w.view.state.cleaned(value - before.at(w.field, segment.length), "force")
    letter = Letter("V", {"Mz": "y′", "My": "z′"}.get(quantity, "")) * Bracket(w.data(segment.start + segment.length))
    return w.outcome(letter, total([*terms, w.data(force)]), value=value, kind="force")


def _cleaned(w: Working, curve: Curve, length: Scalar) -> Curve:
    return Curve(
        tuple(c if w.view.state.cleaned(c * length**n, "moment") else w.field.zero for n, c in enumerate(curve.powers))
    )


def _within(w: Working, member: Member, quantity: str) -> Iterator[Display]:
    analysis = w.view.analysis
    along = analysis.along(member.name)
    curves = [_cleaned(w, curve, member.length) for curve in along.curves(quantity)]
    marks = general(analysis, lambda each: outline_of(each, member.name, quantity), "")
    loaded = {getattr(load, "station", None) for span in member.spans.values() for load in span.loads}
    wanted = [i for i, m in enumerate(marks[:-1]) if m.kind == "root" or (m.kind == "end" and m.segment + 1 in loaded)]
    for i, mark in enumerate(marks[: max(wanted, default=-1) + 1]):
        index = exact_segment(analysis, member.name, mark)
        segment, curve = along.segments[index], curves[index]
        if mark.kind == "end":
            value = w.view.state.cleaned(curve.at(w.field, segment.length), "moment")
            yield _moment_at(
                w,
                quantity,
                w.data(segment.start + segment.length),
                curve,
                w.data(segment.length),
                w.result(value),
                not w.is_symbolic(value),
            )
            if i < wanted[-1]:
                yield _shear_beyond(w, quantity, segment, curve.slope(), curves[index + 1].slope())
        elif mark.kind == "root":
            point = closed_point(analysis, member.name, quantity, mark)
            exprs = [point.at, point.at - w.field.expr(segment.start), point.value]
            neat = w.style.fractions or w.style.in_letters
            at, offset, value = (w.style.written(expr if neat else expr.evalf(), 0) for expr in exprs)
            if width(value) > 3 * SHORT:
                raise ModelError("too long to print")
            yield Display(Equality((polynomial(w, curve.slope(), segment.start), ZERO)), then=equal(X, at))
            yield _moment_at(w, quantity, at, curve, offset, value, not point.value.free_symbols)


def peaks(w: Working) -> Iterator[Block]:
    explained = False
    for member in w.structure.members.values():
        for quantity, span in zip(("Mz", "My") if w.model.space else ("M",), member.spans.values()):
            try:
                lines = list(_within(w, member, quantity)) if span.loads else []
            except ModelError:  # where it peaks depends on values that the user has not given
                lines = []
            if lines:
                why = () if explained else w.words("peaks.space" if w.model.space else "peaks.why")
                yield w.sentences(why, w.words("peaks.bar", bar=member.name, x=X, node=member.nodes[0]))
                yield from formulas(lines)
                explained = True
