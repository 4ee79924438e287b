"""The fixed-end moments: each load with its formula from the table, or through the bar's flexibility."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...bars import fixed_end as book
from ...bars.bending import Span
from ...bars.curves import Curve
from ...bars.integrals import bending_work, shear_work, thermal_work
from ...bars.loads import Couple, SpanLoad, Spread
from ...bars.member import Action, Member
from ...model.parts import AXES, RIGID, BarLoad, LineLoad, PointLoad, Temperature
from ...typeset.document import Block, Display, Inline
from ...typeset.tree import ONE, ZERO, Bracket, Integral, Letter, Math, Ratio, equal, negated, product, total
from ..language import Part, inline
from ..working import Working, formulas, table
from .bar_formula import rigidity
from .pieces import lever_share, pieces, signed
from .stiffness import XI, X, coefficient, extent, is_special


def is_loaded(span: Span) -> bool:
    return bool(span.loads or span.curvature)


def clamped(w: Working, member: Member, plane: str) -> tuple[Scalar, Scalar]:
    """𝔐 in our own signs. A rigid bar has none: its end moments come from statics."""
    span = member.spans[plane]
    return (w.field.zero, w.field.zero) if span.law({}).locks else span.clamped


def fixed_end(w: Working) -> Iterator[Block]:
    spans = [
        (m, plane)
        for m in w.method.members
        for plane, span in m.spans.items()
        if is_loaded(span) and not span.law({}).locks
    ]
    rods = [(m, kind) for m in w.method.members for kind, rod in m.rods.items() if rod.loads and not rod.rigid]
    rods = [(m, kind) for m, kind in rods if kind == "T" or w.view.slopes is w.view]  # else the vector F₀ has it
    if not spans and not rods:
        return
    names = [member.name for member, _ in spans + rods]
    only = w.words("fixed.only", **w.names(names)) if len(set(names)) < len(w.method.members) else ()
    yield w.sentences(w.words("fixed.why"), only)
    explained = False
    for member, plane in spans:
        if not is_special(member.spans[plane]):
            yield from _from_table(w, member, plane)
            continue
        if not explained:
            yield from free_rotation_formulas(w, [m.spans[p] for m, p in spans if is_special(m.spans[p])])
            explained = True
        yield from _from_flexibility(w, member, plane)
    for member, kind in rods:
        yield from _by_lever(w, member, kind)


def _title(w: Working, member: Member, plane: str) -> Inline:
    if w.model.space:
        return w.words("fixed.bar_about", bar=member.name, axis=Letter(w.lettering.axis(member, plane)[0]))
    return w.words("fixed.bar", bar=member.name)


def _from_table(w: Working, member: Member, plane: str) -> Iterator[Block]:
    span, turn = member.spans[plane], w.lettering.axis(member, plane)[1]
    letters = [w.lettering.fixed_end(Action(member.name, plane, end)) for end in (0, 1)]
    heats = (
        [load for load in member.loads if isinstance(load, Temperature) and load.depth is not None]
        if span.curvature
        else []
    )
    count = len(span.cases) + len(heats)
    parts: list[tuple[Scalar, Scalar]] = []

    def letter(end: int) -> Letter:
        own = letters[end]
        return own if count == 1 else Letter(own.base, own.sub, f"{own.sup}({len(parts) + 1})")

    for load, source in zip(span.loads, span.sources):
        cases = list(book.cases(w.field, member.stations.positions, load))
        across = list(_across(w, member, span, load, source))
        if across or len(cases) > 1:
            yield w.sentences(
                w.words("fixed.across", bar=_title(w, member, plane)) if across else (),
                w.words("fixed.projected") if across and isinstance(source, LineLoad) and source.projected else (),
                w.words("fixed.trapezium", bar=member.name) if len(cases) > 1 else (),
            )
            yield from formulas(across)
        for case in cases:
            sense = w.sign(case.load)
            values = {"load": w.data(case.load * sense)} | {name: w.data(value) for name, value in case.lengths.items()}
            base = "M" if case.formula is book.couple else "P" if "force" in case.formula.__name__ else "q"
            bases = {name: name for name in values} | {"load": base, "s": w.notation.length}
            general = {
                name: w.local(bases[name], value, "n" if name == "load" and across else "")
                for name, value in values.items()
            }
            general["s"] = w.length(w.notation.length, values["s"])
            data = [equal(general[name], value) for name, value in values.items() if general[name] != value]
            described = w.words(f"loads.{case.formula.__name__}", first=member.nodes[0], last=member.nodes[1])
            yield w.say(
                "fixed.case" if data else "fixed.plain_case",
                bar=_title(w, member, plane),
                load=described,
                data=w.words.listed(data),
            )
            written = [case.formula(each.pop("load"), **each) for each in (general, values)]
            moments = case.moments()
            yield from formulas(
                w.line(
                    letter(end),
                    *(signed(pair[end], turn * sense * case.signs[end]) for pair in written),
                    w.result(moments[end] * turn),
                )
                for end in (0, 1)
            )
            parts.append(moments)
    for heat in heats:
        top, bottom, alpha, depth = map(w.field.of, (heat.top, heat.bottom, heat.alpha, heat.depth))
        named = {"alpha": ("α", w.data(alpha)), "depth": ("h", w.data(depth))}
        data_parts = {
            key: equal(w.local(base, value), value) if w.local(base, value) != value else value
            for key, (base, value) in named.items()
        }
        yield w.say("fixed.temperature", 1, bar=_title(w, member, plane), **data_parts)
        warm = w.field.of(span.EI) * alpha * (bottom - top) / depth
        faces = [Letter("T", w.words.text(f"fixed.{face}")) for face in ("bottom", "top")]
        general_heat = (
            rigidity(w) * w.local("α", w.data(alpha)) * Bracket(faces[0] - faces[1]) / w.local("h", w.data(depth))
        )
        numbers = Ratio(product(w.given(span.EI), w.data(alpha), Bracket(w.data(bottom) - w.data(top))), w.data(depth))
        yield from formulas(
            w.line(
                letter(end),
                signed(general_heat, turn * sign),
                signed(numbers, turn * sign),
                w.result(warm * turn * sign),
            )
            for end, sign in enumerate((1, -1))
        )
        parts.append((warm, -warm))
    if count > 1:
        yield w.say("fixed.together", bar=member.name)
        yield from formulas(
            w.line(
                letters[end], total(w.result(part[end] * turn) for part in parts), w.result(span.clamped[end] * turn)
            )
            for end in (0, 1)
        )


def _across(w: Working, member: Member, span: Span, load: SpanLoad, source: BarLoad) -> Iterator[Display]:
    """The part of a load that acts across the bar, where that takes a calculation."""
    field = w.field
    if not isinstance(source, (PointLoad, LineLoad)):
        return
    factors: dict[str, list[Scalar]] = {}
    for key in source.components:
        if (key[0] == "r") != isinstance(load, Couple):
            continue
        direction = span.normal if key[0] == "r" else span.across
        cosine = sum(a * b for a, b in zip(member.axes[1], direction)) if key == "n" else direction[AXES.index(key[-1])]
        if not w.is_zero(cosine):
            factors[key] = [cosine]
            if isinstance(source, LineLoad) and source.projected and key != "n":
                i = AXES.index(key)
                factors[key].insert(0, field.sqrt(member.chord[i - 1] ** 2 + member.chord[i - 2] ** 2) / member.length)
    if len(factors) == 1 and all(w.is_zero(factor**2 - 1) for each in factors.values() for factor in each):
        return
    ends = [(0, load.first), (1, load.last)] if isinstance(load, Spread) else [(0, load.value)]
    varies = isinstance(load, Spread) and bool(load.first - load.last)
    base = "q" if isinstance(load, Spread) else "M" if isinstance(load, Couple) else "P"
    sense = w.sign(max((value for _, value in ends), key=lambda value: abs(field.approx(value))))
    for i, value in ends[: 1 + varies]:
        given = {
            key: source.components[key][i] if isinstance(source, LineLoad) else source.components[key]
            for key in factors
        }
        terms = (signed(product(w.given(given[key]), *map(w.data, each)), sense) for key, each in factors.items())
        yield w.line(Letter(base, f"n{i + 1}" if varies else "n"), total(terms), w.data(value * sense))


def free_rotation_formulas(w: Working, spans: list[Span]) -> Iterator[Block]:
    M, turn = Letter("M", "0"), w.lettering.turn
    curvature: Math = M / rigidity(w)
    if warmed := any(span.curvature for span in spans):
        curvature = Bracket(curvature + Letter("κ"))
    faces = [Letter("T", w.words.text(f"fixed.{face}")) for face in ("bottom", "top")]
    yield w.sentences(
        w.words("fixed.free_rotations", M=M, V=Letter("V", "0")),
        w.words("fixed.curvature", kappa=equal(Letter("κ"), Letter("α") * Bracket(faces[0] - faces[1]) / Letter("h")))
        if warmed
        else (),
    )
    shear = (
        Integral(Letter("V", "0") / (Letter("GA", "s") * w.s), X)
        if any(span.stations.bar.GAs is not RIGID for span in spans)
        else ZERO
    )
    integrals = signed(Integral(curvature * Bracket(ONE - XI), X), -turn), signed(Integral(curvature * XI, X), turn)
    yield from formulas(
        w.line(Letter("α", end), total([each, signed(shear, turn)])) for end, each in zip("ab", integrals)
    )


def polynomial(w: Working, curve: Curve, start: Scalar, x: Math = X) -> Math:
    """In the distance from the segment's start."""
    base = Bracket(x - w.data(start)) if start else x
    return total(product(w.data(c), base**n if n > 1 else base if n else ONE) for n, c in enumerate(curve.powers))


def free_rotation_table(w: Working, member: Member, plane: str) -> Iterator[Block]:
    span, field, turn = member.spans[plane], w.field, w.lettering.axis(member, plane)[1]
    simple = span.moment_curves((field.zero, field.zero))
    units = [
        span.moment_curves(moments, loaded=False) for moments in ((field.one, field.zero), (field.zero, field.one))
    ]
    parts = [
        [
            sum(works) * turn
            for works in zip(bending_work(span, unit, simple), shear_work(span, unit, simple), thermal_work(span, unit))
        ]
        for unit in units
    ]
    free = [value * turn for value in span.free_rotations]
    rows: list[tuple[Part, ...]] = [
        (
            extent(w, segment.start, segment.start + segment.length),
            polynomial(w, curve, segment.start),
            *map(w.result, values),
        )
        for segment, curve, *values in zip(span.stations.segments(), simple, *parts)
    ]
    if len(rows) > 1:
        rows.append((w.words("tables.sum"), "", *map(w.result, free)))
    alphas = [w.lettering.at_end(Letter("α"), Action(member.name, plane, end)) for end in (0, 1)]
    warm = inline(w.words.comma, equal(Letter("κ"), w.data(span.curvature))) if span.curvature else ()
    yield w.say("fixed.special", bar=inline(_title(w, member, plane), warm))
    yield table([X, Letter("M", "0"), *alphas], rows, 2)


def _from_flexibility(w: Working, member: Member, plane: str) -> Iterator[Block]:
    yield from free_rotation_table(w, member, plane)
    span, turn = member.spans[plane], w.lettering.axis(member, plane)[1]
    alphas = [w.lettering.at_end(Letter("α"), Action(member.name, plane, end)) for end in (0, 1)]
    k, free = span.law({}).stiffness, [value * turn for value in span.free_rotations]
    yield from formulas(
        w.line(
            w.lettering.fixed_end(Action(member.name, plane, i)),
            total(negated(coefficient(w, "k", member, plane, *sorted((i, j))) * alphas[j]) for j in (0, 1)),
            total(negated(product(w.result(k[i][j]), w.result(free[j]))) for j in (0, 1)),
            w.result(span.clamped[i] * turn),
        )
        for i in (0, 1)
    )


def held_tension(w: Working, member: Member) -> Letter:
    return w.lettering.at_end(Letter("N", sup="0"), Action(member.name, "N"))


def _by_lever(w: Working, member: Member, kind: str) -> Iterator[Block]:
    rod, turn = member.rods[kind], w.lettering.axis(member, kind)[1]
    yield w.say("fixed.torque" if kind == "T" else "fixed.along", bar=member.name)
    lines = []
    for end in (0, 1) if kind == "T" else (0,):
        letter = w.lettering.fixed_end(Action(member.name, kind, end)) if kind == "T" else held_tension(w, member)
        sign = turn if kind == "T" else -1
        shares = total(signed(lever_share(w, member, piece, end), -sign) for piece in pieces(w, member, rod.loads))
        lines.append(w.line(letter, *([] if member.bar.haunch else [shares]), w.result(rod.clamped[end] * sign)))
    yield from formulas(lines)
