"""The fixed-end moments: each load with its formula from the table, or through the bar's flexibility."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...bars import fixed_end as table_of_moments
from ...bars.member import Member
from ...calculation.lines import Line
from ...calculation.quantities import FIXED_END, HELD_TENSION
from ...calculation.terms import Term
from ...loads.kinds import LineLoad, SelfWeight, thermal_curvature
from ...loads.loaded_bar import Case, LoadedBar
from ...loads.shapes import Shape, Varying
from ...model.parts import RIGID
from ...model.places import Whole
from ...typeset.document import Block, Display, Inline
from ...typeset.tree import ZERO, Integral, Letter, Math, equal
from ..language import Part, inline
from ..page import Page, any_frame, formulas, table
from .stiffness import XI, X, extent

KAPPA = Letter("κ")


def bent(page: Page, members: list[Member]) -> list[tuple[LoadedBar, str]]:
    """The loaded bars that have fixed-end moments, each with its plane."""
    bars = (page.analysis.loading.bars[member.name] for member in members)
    return [
        (bar, plane)
        for bar in bars
        for plane, each in bar.member.bending.items()
        if bar.is_bent(plane) and not each.rigid
    ]


def fixed_ends(page: Page, bar: LoadedBar, kind: str) -> list[Line]:
    return [page.lines[FIXED_END, action] for action in Whole(bar.member.name, kind).ends]


def fixed_end(page: Page, members: list[Member] | None = None, with_tension: bool = True) -> Iterator[Block]:
    planes, names = bent(page, members or page.half), [member.name for member in members or page.half]
    twisted = [name for name in names if page.analysis.loading.bars[name].acting.get("T")]
    pulled = {
        x.place.bar: x for x in page.lines.of(HELD_TENSION, step="fixed_end") if with_tension and x.place.bar in names
    }
    if planes or twisted or pulled:
        yield page.say("statics.clamped" if page.is_determinate else "fixed.why")
    yield from (
        block for bar, plane in planes if bar.member.bending[plane].plain for block in _from_table(page, bar, plane)
    )
    yield from _from_flexibilities(page, [(bar, plane) for bar, plane in planes if not bar.member.bending[plane].plain])
    for name in twisted:
        torques = fixed_ends(page, page.analysis.loading.bars[name], "T")
        yield from formulas(map(page.worked, torques), page.say("fixed.torque", bar=name))
    for name, line in pulled.items():
        yield from formulas([page.worked(line)], page.say("fixed.along", bar=name))


def _from_flexibilities(page: Page, planes: list[tuple[LoadedBar, str]]) -> Iterator[Block]:
    why = page.words("fixed.free_rotations", M=Letter("M", "0"), V=Letter("V", "0"))
    yield from free_rotation_formulas(page, [bar for bar, _ in planes], why) if planes else ()
    for bar, plane in planes:
        yield from free_rotation_table(page, bar, plane)
        yield from formulas(page.worked(line, letters=True) for line in fixed_ends(page, bar, plane))


def _title(page: Page, bar: LoadedBar, plane: str) -> Inline:
    return page.words(
        "fixed.bar_about" if page.model.space else "fixed.bar",
        bar=bar.member.name,
        axis=Letter(bar.member.about[plane]),
    )


def _from_table(page: Page, bar: LoadedBar, plane: str) -> Iterator[Block]:
    totals = fixed_ends(page, bar, plane)
    pairs = list(zip(*([line] if line.about else line.inputs for line in totals)))
    yield from by_cases(page, bar, plane, pairs)
    if len(pairs) > 1:
        yield from formulas(map(page.worked, totals), page.say("fixed.together", bar=bar.member.name))


def by_cases(page: Page, bar: LoadedBar, plane: str, pairs: Sequence[Sequence[Line]]) -> Iterator[Block]:
    """Each load, with the lines that its row of a table gives for the two ends."""
    yield from self_weights(page, bar) if pairs else ()
    loads = [pair[0].about.acting and pair[0].about.acting.part.load for pair in pairs]
    for i, pair in enumerate(pairs):
        is_trapezium = isinstance(loads[i], LineLoad) and i + 1 < len(loads) and loads[i] is loads[i + 1]
        yield from _case(page, bar, _title(page, bar, plane), pair[0].about, is_trapezium)
        first, second = (page.worked(line, letters=True) for line in pair)
        is_alike = page.pen.in_letters(pair[0]) in (-page.pen.in_letters(pair[1]), page.pen.in_letters(pair[1]))
        yield from formulas([first, page.result(pair[1]) if is_alike else second])


def _case(page: Page, bar: LoadedBar, title: Inline, case: Case, is_trapezium: bool) -> Iterator[Block]:
    """What the load is, and what the letters of its formula stand for."""
    pen, nodes = page.pen, bar.member.nodes
    if case.acting is None:
        curvature = case.letters[1]
        assert isinstance(curvature, Line)
        yield page.sentences(_own_top(page, bar), page.words("fixed.temperature", bar=title, kappa=_curvature(page)))
        yield from formulas([page.worked(curvature)])
        if isinstance(case.shape, Varying):
            law = _varying(page, KAPPA, case.shape, curvature, pen.letter(curvature))
            yield page.say("fixed.varying_curvature", law=law, xi=equal(XI, X / page.general.s), node=nodes[0])
            yield from _factors(page, case, table_of_moments.bit_of_curvature)
        return
    across = [each for each in case.letters[:1] if isinstance(each, Line) and each.key not in page.printed]
    if across or is_trapezium:
        yield page.sentences(
            page.when(is_trapezium, "fixed.trapezium", bar=bar.member.name),
            page.when(across, "fixed.across", bar=title),
            page.when(across and getattr(case.acting.part.load, "projected", False), "fixed.projected"),
        )
        yield from formulas(map(page.worked, across))
    letters = [case.letters[0], case.letters[-1]] if isinstance(case.shape, Varying) else case.letters
    values = ((pen.formula(term, pen.any_letter), pen.formula(term)) for term in letters)
    data = page.words.listed(equal(letter, value) for letter, value in values if letter != value)
    if isinstance(case.shape, Varying):
        law = _varying(page, None, case.shape, letters[0], pen.formula(letters[0], pen.any_letter))
        where = page.words.listed(
            [equal(XI, X / pen.letter(bar.member.s)), *([data] if data else [])], conjunction=False
        )
        yield page.say("fixed.varying", bar=title, law=law, data=where, node=nodes[0], x=X)
        yield from _factors(page, case, table_of_moments.bit_of_load)
        return
    load = page.words(f"loads.{case.formula.__name__}", first=nodes[0], last=nodes[1])
    is_evident = len(letters) <= 2  # a size and a length, which the formula shows as they are put in
    yield page.say("fixed.case" if data and not is_evident else "fixed.plain_case", bar=title, load=load, data=data)


def _limits(page: Page, shape: Shape) -> tuple[Math, Math]:
    low, high = (page.style.ratio(shape.positions[i] / shape.s) for i in (shape.start, shape.end))
    return low, high


def _varying(page: Page, letter: Letter | None, shape: Shape, size: Term, written: Math | None = None) -> Inline:
    """A size times its formula in ξ, and where on the bar that holds."""
    law = written or page.pen.formula(size)
    law = law * page.style.shape(shape.formula) if isinstance(shape, Varying) else law
    low, high = _limits(page, shape)
    part = page.when(not all(shape.reaches), "fixed.between", low=equal(XI, low), high=high)
    return inline(equal(letter, law) if letter else law, *((" ", part) if part else ()))


def _factors(page: Page, case: Case, bit: Callable[[Any], tuple[Any, Any]]) -> Iterator[Block]:
    assert isinstance(case.shape, Varying)
    formula, pen = page.style.shape(case.shape.formula), page.pen
    factors = [term for term in case.letters if getattr(term, "letter", "").startswith("c_")]
    integrals = (Integral(formula * each, XI, _limits(page, case.shape)) for each in bit(XI))
    yield from formulas(
        Display(equal(pen.formula(c, pen.any_letter), integral, pen.formula(c)))
        for c, integral in zip(factors, integrals)
    )


def self_weights(page: Page, bar: LoadedBar) -> Iterator[Block]:
    for part in (part for part in bar.parts if isinstance(part.load, SelfWeight)):
        own = part.components[0].size
        assert isinstance(own, Line)
        weight = equal(-page.pen.in_letters(own), -page.pen.in_numbers(own), -page.value(own))
        yield page.say("fixed.weight", bar=bar.member.name, weight=weight)


def _own_top(page: Page, bar: LoadedBar) -> Inline:
    """Where that is not the upper face."""
    x, y = map(page.analysis.field.approx, bar.member.axes[1][:2])
    way = ("right" if x > 0 else "left") if abs(x) > abs(y) else "down"
    return page.when(
        y < abs(x) and not page.model.space, "fixed.own_top", bar=bar.member.name, way=page.words(f"ways.{way}")
    )


def _curvature(page: Page) -> Math:
    faces = {face: Letter("T", page.words.text(f"fixed.{face}")) for face in ("top", "bottom")}
    return equal(KAPPA, page.general(thermal_curvature, depth=Letter("h"), **faces))


def free_rotation_formulas(page: Page, bars: list[LoadedBar], why: Inline) -> Iterator[Block]:
    general, turn, warmed = page.general, page.structure.turn, any(bar.is_curved for bar in bars)
    curvature = Letter("M", "0") / general.EI + (KAPPA if warmed else ZERO)
    shearing = any(bar.member.bar.GAs is not RIGID for bar in bars)
    shear = Integral(Letter("V", "0") / (Letter("GA", "s") * general.s), X) if shearing else ZERO
    integrals = -Integral(curvature * (1 - XI), X), Integral(curvature * XI, X)
    yield page.sentences(why, page.when(warmed, "fixed.curvature", kappa=_curvature(page)))
    yield from formulas(any_frame(Letter("α", end), turn * (each + shear)) for end, each in zip("ab", integrals))


def free_rotation_table(page: Page, bar: LoadedBar, plane: str) -> Iterator[Block]:
    alphas = bar.free_rotations(plane)
    rows: list[tuple[Part, ...]] = [
        (
            extent(page, first.about),
            page.curve(curve, first.about),
            *map(page.value, (first, second)),
        )
        for curve, first, second in zip(bar.simple_moments(plane), *(alpha.inputs for alpha in alphas))
    ]
    rows += [(page.words("tables.sum"), "", *map(page.value, alphas))] if len(rows) > 1 else []
    warm = (part for each in bar.curvatures_in(plane) for part in (page.words.comma, *_varying(page, KAPPA, *each)))
    yield from self_weights(page, bar)
    yield page.say("fixed.special", bar=inline(_title(page, bar, plane), *warm))
    yield table([X, Letter("M", "0"), *map(page.pen.letter, alphas)], rows, 2, tells=alphas)
