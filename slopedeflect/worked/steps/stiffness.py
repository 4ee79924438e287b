"""The stiffness of each bar: from a formula where it is prismatic, from its flexibility where it is not."""

from collections.abc import Iterable, Iterator

import sympy

from ...algebra.field import Scalar
from ...bars.bending import Span
from ...bars.integrals import bending_work, shear_work
from ...bars.member import Action, Member
from ...bars.stations import Segment
from ...model.parts import RIGID
from ...model.sections import rectangle_torsion
from ...typeset.document import Block, Inline
from ...typeset.tree import ONE, Bracket, Integral, Letter, Math, Ratio, equal, negated, product, total
from ..language import Part, inline
from ..working import Working, formulas, table
from .bar_formula import general_stiffnesses, rigidity, stiffnesses
from .pieces import over

MOST_NAMES = 4  # in one row of a table


def merged(
    w: Working, rows: Iterable[tuple[str, tuple[Part, ...]]], keep_apart: bool = False
) -> list[tuple[Part, ...]]:
    """One row for all bars with the same entries."""
    if keep_apart:
        return [(name, *cells) for name, cells in rows]
    groups: dict[tuple[Part, ...], list[str]] = {}
    for name, cells in rows:
        groups.setdefault(cells, []).append(name)
    return [
        (
            ", ".join(names) if len(names) <= MOST_NAMES else w.words("stiffness.alike", len(names) - 1, name=names[0]),
            *cells,
        )
        for cells, names in groups.items()
    ]


def stiffness(w: Working) -> Iterator[Block]:
    members = list(w.structure.members.values())
    yield from own_axes(w)
    yield from sections(w, members)
    yield from _prismatic(w, w.method.members)
    yield from _rods(w, w.method.members, "T")
    yield from _rods(w, w.method.members, "N")
    yield from flexibilities(w)


def flexibilities(w: Working, inverted: bool = True) -> Iterator[Block]:
    members = w.structure.members.values()
    special = [(member, plane) for member in members for plane, span in member.spans.items() if is_special(span)]
    if special:
        yield from _flexibility_formulas(w, [member.spans[plane] for member, plane in special], inverted)
    for member, plane in special:
        yield from _flexibility(w, member, plane, inverted)


def own_axes(w: Working) -> Iterator[Block]:
    def written(axis: tuple[Scalar, ...]) -> Math:
        return total(product(w.data(part), Letter(name)) for part, name in zip(axis, "xyz") if not w.is_zero(part))

    if w.model.space:
        letters = [Letter(name, sup="′") for name in "xyz"]
        rows = [(member.name, tuple(map(written, member.axes))) for member in w.structure.members.values()]
        yield w.say("stiffness.axes", x=letters[0])
        yield table([w.words("tables.bar"), *letters], merged(w, rows))


def is_special(span: Span) -> bool:
    """Neither prismatic nor wholly rigid."""
    return not span.plain and (any(span.joints) or any(span.flexibility[0]) or any(span.flexibility[1]))


def sections(w: Working, members: list[Member]) -> Iterator[Block]:
    rows: dict[bool, list[tuple[str, tuple[Part, ...]]]] = {True: [], False: []}
    for member in members:
        bar, section = member.bar, member.bar.section
        if section is None or bar.E is None or sympy.expand(bar.E * section.Iz - bar.EIz) != 0:
            continue
        is_rectangle = section.J is None
        sizes = [section.size.get(key) for key in ("bh" if is_rectangle else "dt")]
        values = [bar.E, *([section.Iy] if w.model.space and is_rectangle else []), section.Iz]
        cells: list[Part] = ["–" if value is None else w.given(value) for value in (*sizes, *values)]
        if w.model.space and is_rectangle:
            J = rectangle_torsion(section, 8) if bar.GJ_rounded else None
            short, long = sorted((section.width, section.depth), key=lambda side: w.field.approx(w.field.of(side)))
            cells += ["–", "–"] if J is None else [w.result(w.field.of(J / (long * short**3))), w.given(J)]
        elif w.model.space:
            cells.append(w.given(section.J))
        rows[is_rectangle].append((member.name, tuple(cells)))
    b, h, d, t, I, J, E, gamma = map(Letter, "bhdtIJEγ")
    bar_word = w.words("tables.bar")
    if rows[True] and w.model.space:
        Iy, Iz = Letter("I", "y′"), Letter("I", "z′")
        yield w.say(
            "stiffness.rectangles_in_space",
            Iy=equal(Iy, b * h**3 / 12),
            Iz=equal(Iz, h * b**3 / 12),
            J=equal(J, gamma * h * b**3),
            gamma=gamma,
            b=b,
            h=h,
        )
        yield table([bar_word, b, h, E, Iy, Iz, gamma, J], merged(w, rows[True]))
    elif rows[True]:
        yield w.say("stiffness.rectangles", I=equal(I, b * h**3 / 12))
        yield table([bar_word, b, h, E, I], merged(w, rows[True]))
    if rows[False]:
        formula = equal(I, Letter("π") * Bracket(d**4 - Bracket(d - 2 * t) ** 4, square=True) / 64)
        yield w.say("stiffness.circles", I=formula, J=equal(J, 2 * I))
        yield table([bar_word, d, t, E, I, *([J] if w.model.space else [])], merged(w, rows[False]))
    moduli = {
        sympy.cancel(bar.GJ_rounded / rectangle_torsion(bar.section, 8) if bar.GJ_rounded else bar.GJ / bar.section.J)
        for bar in (member.bar for member in members)
        if w.model.space and bar.section and (bar.GJ_rounded or bar.section.J) and bar.GJ is not RIGID
    }
    if len(moduli) == 1 and any(rows.values()) and 0 not in moduli:
        G = moduli.pop()
        modulus = next(m.bar.E for m in members if m.bar.section and m.bar.E is not None)
        poisson = Bracket(ONE + w.style.ratio(w.field.of(modulus / (2 * G) - 1)))
        formula = equal(
            Letter("G"), Letter("E") / (2 * Bracket(ONE + Letter("ν"))), w.given(modulus) / (2 * poisson), w.given(G)
        )
        yield w.say("stiffness.shear_modulus", G=formula)


def _about(w: Working, member: Member, kind: str) -> tuple[Part, ...]:
    return (Letter(w.lettering.axis(member, kind)[0]),) if w.model.space and kind != "N" else ()


def _prismatic(w: Working, members: list[Member]) -> Iterator[Block]:
    rows = [
        (
            member.name,
            (
                *_about(w, member, plane),
                w.data(span.length),
                w.given(span.EI),
                *map(w.data, stiffnesses(w, span.k, span.length)),
            ),
        )
        for member in members
        for plane, span in member.spans.items()
        if span.plain
    ]
    if not rows:
        return
    general, EI = general_stiffnesses(w), rigidity(w)
    if w.notation.by_deflections:
        yield w.say("stiffness.coefficients", s=w.s)
    else:
        yield w.say(
            "stiffness.k", k=equal(general[0], 2 * EI / w.s) if general[0] != 2 * EI / w.s else general[0], s=w.s
        )
    if w.notation.name == "hibbeler":
        yield w.say("stiffness.K", K=equal(Letter("K"), Letter("I") / w.s))
    about = [w.words("tables.about")] if w.model.space else []
    yield table([w.words("tables.bar"), *about, w.s, EI, *general], merged(w, rows, len(rows) <= 8), 1 + len(about))


def _rods(w: Working, members: list[Member], kind: str) -> Iterator[Block]:
    rods = [(member, member.rods[kind]) for member in members if kind in member.rods and not member.rods[kind].rigid]
    if not rods:
        return
    rows = [
        (m.name, (*_about(w, m, kind), w.data(rod.reduced_length), w.given(rod.rigidity), w.data(rod.stiffness)))
        for m, rod in rods
    ]
    own = Letter("GJ" if kind == "T" else "EA")
    letter = Letter("k", sup="′") if kind == "T" else own / w.s
    sentences = [
        w.words("stiffness.torsion", k=equal(letter, own / w.s))
        if kind == "T"
        else w.words("stiffness.axial", k=letter)
    ]
    if haunched := [member.name for member, _ in rods if member.bar.haunch]:
        sentences.append(
            w.words(
                "stiffness.reduced_length", **w.names(haunched), s=w.s, integral=Integral(Ratio(ONE, Letter("ρ")), X)
            )
        )
    yield w.sentences(*sentences)
    about = [w.words("tables.about")] if kind == "T" else []
    yield table([w.words("tables.bar"), *about, w.s, own, letter], merged(w, rows, len(rows) <= 6), 1 + len(about))


X, XI = Letter("x"), Letter("ξ")


def _flexibility_formulas(w: Working, spans: list[Span], inverted: bool) -> Iterator[Block]:
    EI, f = rigidity(w), {sub: Letter("f", sub) for sub in ("aa", "ab", "bb")}
    yield w.say("stiffness.flexibility", xi=equal(XI, X / w.s), a=Letter("a"), b=Letter("b"))
    rest = Bracket(ONE - XI)
    integrals = Integral(rest**2 / EI, X), negated(Integral(XI * rest / EI, X)), Integral(XI**2 / EI, X)
    yield from formulas(w.line(letter, integral) for letter, integral in zip(f.values(), integrals))
    bars = [span.stations.bar for span in spans]
    yield w.sentences(
        w.words("stiffness.haunch", rho=Letter("ρ"), EI=EI * Letter("ρ") ** 3)
        if any(bar.haunch for bar in bars)
        else (),
        w.words("stiffness.shear", term=Integral(Ratio(ONE, Letter("GA", "s") * w.s**2), X))
        if any(bar.GAs is not RIGID for bar in bars)
        else (),
        w.words("stiffness.joint", c=Letter("c"), term=Ratio(ONE, Letter("c")))
        if any(bar.joints for bar in bars)
        else (),
        w.words("stiffness.invert", D=equal(Letter("d"), f["aa"] * f["bb"] - f["ab"] * f["ab"])) if inverted else (),
    )


def _section_of(w: Working, span: Span, segment: Segment) -> Inline:
    EI = span.EI if segment.EI is None else segment.EI
    if EI is RIGID:
        return w.words("stiffness.rigid")
    depths = [w.data(segment.ratio), w.data(segment.ratio * (1 + segment.taper * segment.length))]
    ratio = equal(Letter("ρ"), depths[0])
    depth = () if depths == [ONE, ONE] else inline(w.words.comma, ratio, *((" … ", depths[1]) if segment.taper else ()))
    return inline(equal(rigidity(w), w.given(EI)) if w.given(EI) != rigidity(w) else rigidity(w), depth)


def extent(w: Working, start: Scalar, end: Scalar) -> Inline:
    return inline(w.data(start), " … ", w.data(end))


def coefficient(w: Working, base: str, member: Member, plane: str, i: int, j: int) -> Letter:
    """k or f between two ends of one bar, such as k_AB,AA."""
    ends = "".join(member.nodes[end] if len(member.nodes[end]) == 1 else "ab"[end] for end in (i, j))
    return Letter(base, ends, w.lettering.of_bar(Letter(base), member, plane).sub)


def _flexibility(w: Working, member: Member, plane: str, inverted: bool) -> Iterator[Block]:
    span, field, pairs = member.spans[plane], w.field, ((0, 0), (0, 1), (1, 1))
    units = [
        span.moment_curves(moments, loaded=False) for moments in ((field.one, field.zero), (field.zero, field.one))
    ]
    bending = list(zip(*(bending_work(span, units[i], units[j]) for i, j in pairs)))
    rows: list[tuple[Inline, Inline, list[Scalar]]] = []
    start, sums = field.zero, [field.zero] * 3
    segments = span.stations.segments()
    for i, segment in enumerate(segments):
        sums = [a + b for a, b in zip(sums, bending[i])]
        section, end = _section_of(w, span, segment), segment.start + segment.length
        if segment.taper or i + 1 == len(segments) or _section_of(w, span, segments[i + 1]) != section:
            rows.append((extent(w, start, end), section, sums))
            start, sums = end, [field.zero] * 3
    if shear := sum(shear_work(span, units[0], units[0])):
        rows.append(
            (w.words("stiffness.shear_row"), inline(equal(Letter("GA", "s"), w.given(member.bar.GAs))), [shear] * 3)
        )
    for end, joint in enumerate(span.joints):
        if joint:
            entries = [joint if pair == (end, end) else field.zero for pair in pairs]
            rows.append(
                (
                    w.words("stiffness.joint_row", node=member.nodes[end]),
                    inline(equal(Letter("c"), w.data(1 / joint))),
                    entries,
                )
            )
    f = [sum(row[2][i] for row in rows) for i in range(3)]
    letters = [coefficient(w, "f", member, plane, *pair) for pair in pairs]
    yield w.say("stiffness.of_bar", bar=member.name, s=equal(w.s, w.data(span.length)), x=X, node=member.nodes[0])
    body: list[tuple[Part, ...]] = [(part, section, *map(w.result, values)) for part, section, values in rows]
    if len(rows) > 1:
        body.append((w.words("tables.sum"), "", *map(w.result, f)))
    yield table([X, "", *letters], body, 2)
    law = span.law({})
    if not inverted or law.locks or all(Action(member.name, plane, end) in w.method.shortcuts.known for end in (0, 1)):
        return
    determinant, d = f[0] * f[2] - f[1] ** 2, coefficient(w, "d", member, plane, 0, 0)
    d = Letter(d.base, d.sup)
    lines = [
        w.line(
            d,
            total([product(w.result(f[0]), w.result(f[2])), negated(w.result(f[1] * w.sign(f[1])) ** 2)]),
            w.result(determinant),
        )
    ]
    for (i, j), other, sign in zip(pairs, (2, 1, 0), (1, -1, 1)):
        formula = Ratio(letters[other], d)
        lines.append(
            w.line(
                coefficient(w, "k", member, plane, i, j),
                formula if sign > 0 else -formula,
                over(w.result(f[other] * sign), w.result(determinant)),
                w.result(law.stiffness[i][j]),
            )
        )
    yield from formulas(lines)
