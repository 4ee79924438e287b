"""The stiffness of each bar: from a formula where it is prismatic, from its flexibility where it is not."""

from collections.abc import Iterator

from ...algebra.field import Expr
from ...bars import flexibility, gehler_equation, torsion_equation
from ...bars.bending import ACROSS, COEFFICIENT, DETERMINANT, FAR, FLEXIBILITY, NEAR, Bending, Yielding
from ...bars.member import AXIAL_STIFFNESS, Member
from ...bars.stations import Segment
from ...calculation.quantities import RIGIDITY, STIFFNESS
from ...model.parts import RIGID
from ...model.places import Whole
from ...typeset.document import Block, Inline
from ...typeset.tree import ONE, Call, Integral, Letter, Math, equal, total
from ..language import Part, inline
from ..page import Page, any_frame, formulas, table
from .sections import own_axes, sections
from .symmetry import modified_stiffnesses

X, XI, RHO = Letter("x"), Letter("ξ"), Letter("ρ")
MOST_IN_LINES = 6  # bars; more go into a table


def stiffness(page: Page, members: list[Member] | None = None) -> Iterator[Block]:
    yield from () if page.is_truss else own_axes(page)
    yield from sloping_lengths(page)
    yield from sections(page)
    yield from _prismatic(page, members or page.half)
    yield from modified_stiffnesses(page)
    yield from _axial(page, members or page.half, "T")
    yield from _axial(page, members or page.half, "N")
    yield from flexibilities(page)


def relative(page: Page, mu: Expr, factor: Expr) -> Block:
    letter, J, E, s = Letter("μ"), Letter("J"), Letter("E"), page.general.s
    return page.say(
        "stiffness.relative",
        k=equal(Letter("k"), letter * J / s),
        twist=equal(Letter("k", sup="′"), Letter("G") / (2 * E) * (letter * J / s)),
        mu=equal(letter, page.style.given(mu)),
        E=equal(E, letter / 2),
        factor=equal(letter / (2 * E), page.style.given(factor)),
    )


def _is_worked(page: Page, member: Member) -> bool:
    """Matrices take both halves of a symmetric frame."""
    return page.in_half(Whole(member.name)) or page.analysis.options.method == "matrix"


def sloping_lengths(page: Page) -> Iterator[Block]:
    sloping = [m for m in page.members.values() if m.is_sloping and _is_worked(page, m)]
    sloping = [] if any(member.s.key in page.printed for member in sloping) else sloping
    alike: dict[Math, list[Member]] = {}
    for member in sloping if len(sloping) <= 2 * MOST_IN_LINES and not (page.style.roots or page.brief) else ():
        sizes = (page.style.data(x if page.analysis.field.approx(x) > 0 else -x) for x in member.chord if x)
        alike.setdefault(Call("sqrt", total(size**2 for size in sizes)), []).append(member)
    lines = (
        page.ending_in(members[0].s, *(Letter(page.general.s.base, m.name) for m in members), root)
        for root, members in alike.items()
    )
    yield from formulas(lines, page.say("stiffness.sloping", len(sloping)))


def _prismatic(page: Page, members: list[Member]) -> Iterator[Block]:
    general, lines = page.general, page.lines
    shown = (NEAR, FAR, ACROSS) if page.notation.by_deflections and not page.is_determinate else (STIFFNESS,)
    planes = [(m, each) for m in members for each in m.bending.values() if each.plain and not m.bar.truss]
    planes = [(m, each) for m, each in planes if page.in_half(each.place)]
    if not planes:
        return
    letters, formula = list(map(general.stiffness, shown)), general(gehler_equation.stiffness)
    why = page.sentences(
        page.when(page.notation.stiffness == "2EK", "stiffness.K", K=equal(Letter("K"), Letter("I") / general.s)),
        page.words("stiffness.coefficients", s=general.s)
        if len(shown) > 1
        else page.words("stiffness.k", k=formula if letters[0] == formula else equal(letters[0], formula), s=general.s),
    )
    if len(shown) == 1 and len(planes) <= MOST_IN_LINES and not page.model.space:
        is_general = all(page.value(each.k) == formula for _, each in planes)
        yield from (
            [page.say("stiffness.same_k", k=equal(letters[0], formula) if letters[0] != formula else formula)]
            if is_general
            else formulas((page.worked(each.k) for _, each in planes), why)
        )
        return
    rows: list[tuple[str, str, list[Part]]] = [
        (
            m.name,
            m.about[each.place.kind],
            [page.value(m.s), *(page.value(lines[x, each.place]) for x in (RIGIDITY, *shown))],
        )
        for m, each in planes
    ]
    yield why
    yield page.bar_table([general.s, general.EI, *letters], rows, 4, 2, (each.k for _, each in planes))


def _axial(page: Page, members: list[Member], kind: str) -> Iterator[Block]:
    members = [member for member in members if kind in member.axial and not member.axial[kind].rigid]
    members = [member for member in members if kind == "N" or not member.bar.truss]
    rows: list[tuple[str, str, list[Part]]] = []
    for member in members:
        axial, line = member.axial[kind], page.lines[AXIAL_STIFFNESS[kind], member.axial[kind].place]
        rows.append(
            (member.name, member.about[kind], [*map(page.pen.formula, (axial.reduced_length, axial.rigidity, line))])
        )
    own = Letter("GJ" if kind == "T" else "EA")
    formula, haunched = (
        page.general(torsion_equation.axial_stiffness, rigidity=own),
        [m.name for m in members if m.axial[kind].is_tapered],
    )
    letter = Letter("k", sup="′") if kind == "T" else formula
    if rows:
        yield page.sentences(
            page.words("stiffness.torsion", k=equal(letter, formula))
            if kind == "T"
            else page.words("stiffness.axial", k=formula),
            page.when(
                haunched,
                "stiffness.reduced_length",
                **page.names(haunched),
                s=page.general.s,
                integral=Integral(1 / RHO, X),
                rho=RHO,
            ),
        )
        if kind == "N" and len(rows) <= MOST_IN_LINES and not haunched:
            yield from formulas(page.worked(member.axial[kind].stiffness) for member in members)
            return
        yield page.bar_table([page.general.s, own, letter], rows, 4, 2, (m.axial[kind].stiffness for m in members))


def is_special(bending: Bending) -> bool:
    """Neither prismatic nor wholly rigid."""
    return not bending.plain and bool(bending.yieldings)


def flexibilities(page: Page, inverted: bool = True) -> Iterator[Block]:
    special = [each for member in page.members.values() for each in member.bending.values() if is_special(each)]
    special = [each for each in special if _is_worked(page, page.members[each.place.bar])]
    if not special:
        return
    general, bars, kinds = (
        page.general,
        [each.stations.bar for each in special],
        {x.kind for each in special for x in each.yieldings},
    )
    integrals = (
        Integral((1 - XI) ** 2 / general.EI, X),
        -Integral(XI * (1 - XI) / general.EI, X),
        Integral(XI**2 / general.EI, X),
    )
    yield page.say("stiffness.flexibility", xi=equal(XI, X / general.s), a=Letter("a"), b=Letter("b"))
    yield from formulas(any_frame(Letter("f", sub), each) for sub, each in zip(("aa", "ab", "bb"), integrals))
    remarks = page.sentences(
        page.when(any(bar.haunch for bar in bars), "stiffness.haunch", rho=RHO, EI=general.EI * RHO**3),
        page.when(any(bar.varying for bar in bars), "stiffness.varying", x=X),
        page.when("shear" in kinds, "stiffness.shear", term=Integral(1 / (Letter("GA", "s") * general.s**2), X)),
        page.when("springs" in kinds, "stiffness.joint", c=Letter("c"), term=1 / Letter("c")),
        page.when(inverted, "stiffness.invert", D=equal(Letter("d"), general(flexibility.determinant))),
    )
    yield from [remarks] if remarks.parts else ()
    for bending in special:
        yield from _flexibility(page, bending, inverted)


def extent(page: Page, segment: Segment) -> Inline:
    return inline(page.style.data(segment.start), " … ", page.style.data(segment.end))


def _source(page: Page, bending: Bending, yielding: Yielding) -> tuple[Inline, Inline]:
    """Where a part of the flexibility comes from, and the rigidity there."""
    where, rigidity, EI = yielding.where, page.style.given(yielding.rigidity), page.general.EI
    kind = (
        "V"
        if yielding.kind == "shear"
        else bending.place.kind
        if isinstance(where, Segment) and where.EI is None
        else ""
    )
    if kind in bending.stations.bar.varying:
        rigidity = page.style.shape(yielding.rigidity * bending.stations.bar.varying[kind])
    if yielding.kind == "shear":
        return page.words("stiffness.shear_row"), inline(equal(Letter("GA", "s"), rigidity))
    if isinstance(where, str):
        return page.words("stiffness.joint_row", node=where), inline(equal(Letter("c"), rigidity))
    first, last = page.style.data(where.ratio), page.style.data(where.last_ratio)
    depth = (
        ()
        if first == last == ONE
        else inline(page.words.comma, equal(RHO, first), *((" … ", last) if where.taper else ()))
    )
    return extent(page, where), inline(EI if rigidity == EI else equal(EI, rigidity), depth)


def _flexibility(page: Page, bending: Bending, inverted: bool) -> Iterator[Block]:
    member, sums = page.members[bending.place.bar], [bending.f(*pair) for pair in FLEXIBILITY]
    rows: list[tuple[Part, ...]] = [
        (*_source(page, bending, each), *map(page.value, each.f.values())) for each in bending.yieldings
    ]
    rows += [(page.words("tables.sum"), "", *map(page.value, sums))] if len(rows) > 1 else []
    is_all = bending.given is not RIGID and all(EI is not RIGID for _, EI in member.bar.steps)
    length = equal(page.general.s, page.value(member.s))
    yield page.sentences(
        page.when(not is_all, "stiffness.rigid", bar=member.name),
        page.words("stiffness.of_bar", bar=member.name, s=length, x=X, node=member.nodes[0]),
    )
    yield table([X, "", *map(page.pen.letter, sums)], rows, 2, tells=sums)
    if inverted and not bending.rigid:
        yield from formulas(
            page.worked(page.lines[x, bending.place], letters=x is not DETERMINANT)
            for x in (DETERMINANT, *COEFFICIENT.values())
        )
