"""The steps of the force method."""

from collections.abc import Iterator

from ...calculation.quantities import MOMENT
from ...methods.force import GAP, GAP_PART, KINDS, LOADS, RELEASE, ForceMethod, mohr_integral
from ...methods.redundants import Force
from ...results import counts
from ...typeset.document import Block, Display
from ...typeset.tree import ONE, ZERO, Integral, Letter, Math, Summation, Words, equal, total, whole
from ..page import Page, formulas, table
from .chords import free_lengthenings
from .fixed_end import free_rotation_formulas, free_rotation_table
from .solving import solving
from .stiffness import XI, X, flexibilities, sloping_lengths
from .unknowns import releases


def count_of_forces(page: Page) -> tuple[dict[str, Math], Math]:
    """What is counted, and the degree of indeterminacy from that."""
    found, n = counts.plane_counts(page.structure, page.is_truss), counts.static_degree(page.structure)
    letters = {name: page.general.local(Letter(name)) if count else ZERO for name, count in found.items()}
    numbers = {name: whole(count) for name, count in found.items()}
    named: dict[str, Math] = {name: equal(letters[name], numbers[name]) for name in found if found[name]}
    rule = counts.truss_degree if page.is_truss else counts.plane_degree
    return named, equal(
        page.general.local(Letter("n")), *(page.general(rule, **x) for x in (letters, numbers)), whole(n)
    )


def degree(page: Page) -> Iterator[Block]:
    named, formula = count_of_forces(page)
    hinges = page.when("c" in named, "force.hinges", 1, **named)
    yield from formulas(
        [Display(formula)], page.sentences(*releases(page), page.words("force.count", 1, **named), hinges)
    )
    if not counts.static_degree(page.structure):
        yield page.say("force.determinate")


def released(page: Page) -> Iterator[Block]:
    method, unknowns = page.analysis.method, page.analysis.letters
    assert isinstance(method, ForceMethod)
    letters = {force: page.lettering.letter(*method.released.key(force)) for force in method.released.forms}
    if unknowns:
        yield page.say("force.choice", len(unknowns))
        yield from formulas(Display(equal(unknowns[x], letters[x])) for x in unknowns if x not in method.released.open)
    if opened := [letters[force] for force in method.released.redundants if force not in unknowns]:
        yield page.say("force.open", len(opened), letters=page.words.listed(opened))
    yield from page.plate("released", page.words("force.picture")) if unknowns else ()
    if rows := [[letters[force], *cells] for force in letters if (cells := _in_each_state(page, method, force))]:
        yield page.say("force.states")
        yield table(["", page.words("force.loads"), *(equal(each, ONE) for each in unknowns.values())], rows)


def _in_each_state(page: Page, method: ForceMethod, force: Force) -> list[Math]:
    """Nothing for a force that is always zero, or for a tension that does no work."""
    (quantity, place, _), bar = method.released.key(force), page.analysis.loading.bars.get(force.bar)
    lines = [page.lines.get(quantity, place, mark) for mark in (LOADS, *(x.tag for x in method.unknowns.values()))]
    matters = (
        force.kind != "N"
        or force in method.unknowns
        or (bar and (bar.member.stretches or bar.growth or bar.member.bar.truss))
    )
    return [page.value(x) if x else ZERO for x in lines] if matters and any(x and x.value for x in lines) else []


def _general(page: Page, kinds: list[str]) -> Iterator[Block]:
    def pair(base: str) -> Math:
        return Letter(base, "i") * Letter(base, "j")

    terms = {
        "bending": Integral(pair("M") / page.general.EI, X),
        "shear": Integral(pair("V") / Letter("GA", "s"), X),
        "axial": Integral(pair("N") / Letter("EA"), X),
        "springs": Summation(pair("S") / Letter("c")),
    }
    imposed = {
        "temperature": Integral(Letter("M", "i") * Letter("κ"), X) + Summation(Letter("N", "i") * Letter("λ")),
        "settlement": -Summation(Letter("R", "i") * Letter("d")),
    }
    lines = [page.chain(Letter("δ", "ij"), total(term for kind, term in terms.items() if kind in kinds))]
    if extra := [term for kind, term in imposed.items() if kind in kinds]:
        lines.append(page.chain(Letter("δ", "i0"), total([Words("…"), *extra])))
    yield from formulas(lines, page.say("force.why", i=Letter("i"), j=Letter("j")))
    if any(member.bending["z"].plain for member in page.members.values()) and not page.is_truss:
        a, b, c, d = (Letter("M", end, mark) for mark in ("", "′") for end in "ab")
        yield page.say("force.linear", first=page.words.listed([a, b]), second=page.words.listed([c, d]))
        yield from formulas([Display(page.general(mohr_integral, a=a, b=b, c=c, d=d))])
    if special := list(flexibilities(page, inverted=False)):
        yield from (page.say("force.special"), *special)


def mohr(page: Page) -> Iterator[Block]:
    if not (gaps := page.lines.of(GAP)):
        return
    kinds = [kind for kind in KINDS if any(line.value for line in page.lines.of(GAP_PART, mark=kind))]
    yield from _general(page, kinds)
    yield from sloping_lengths(page)
    if loaded := [
        bar
        for bar in page.analysis.loading.bars.values()
        if bar.is_bent("z") and any(x.value for x in bar.free_rotations("z"))
    ]:
        why = page.words("force.free", alpha=Letter("α"), M=Letter("M", "0"), xi=equal(XI, X / page.general.s))
        yield from free_rotation_formulas(page, loaded, why)
        yield from (block for bar in loaded for block in free_rotation_table(page, bar, "z"))
    yield from free_lengthenings(page)
    yield from formulas(
        map(page.worked, gaps), page.say("force.coefficients", symmetric=equal(Letter("δ", "ij"), Letter("δ", "ji")))
    )
    if len(kinds) > 1 and not page.brief:
        parts = ([*(page.lines.get(GAP_PART, gap.place, kind) for kind in kinds), gap] for gap in gaps)
        rows = ([page.pen.letter(gap), *(page.value(x) if x else ZERO for x in row)] for gap, row in zip(gaps, parts))
        yield page.say("force.kinds")
        yield table(["", *(page.words(f"force.{kind}") for kind in kinds), page.words("tables.sum")], rows)


def solution(page: Page) -> Iterator[Block]:
    closing = equal(Letter("δ", "i0") + Summation(Letter("δ", "ij") * Letter("X", "j")), ZERO)
    yield from formulas(map(page.collected, page.lines.of(RELEASE)), page.say("force.compatible", equation=closing))
    yield from solving(page, sways_last=False)


def superposition(page: Page) -> Iterator[Block]:
    lines = [line for line in page.lines.in_step("superposition") if line.is_result] if page.analysis.unknowns else []
    lines = [line for line in lines if not (line.quantity is MOMENT and page.in_truss_bar(line))]
    yield from formulas(
        map(page.worked, lines),
        page.say("force.superposition"),
    )
