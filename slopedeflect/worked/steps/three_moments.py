"""The three-moment equation: the moments over the supports, the spans' load terms, and an equation for each support."""

from collections.abc import Iterator

from ...bars.load_terms import TABLE
from ...calculation.lines import Line
from ...calculation.quantities import EQUATION, MOMENT, SPRING_EQUATION
from ...loads.loaded_bar import Case
from ...methods import three_moments as clapeyron
from ...methods.three_moments import LOAD_TERM, OVER_SUPPORT, RELATIVE, SUPPORT, ThreeMoments
from ...model.places import Whole
from ...typeset.document import GENERAL, Block, Display
from ...typeset.tree import ZERO, Letter, equal
from ..page import Page, formulas
from . import equilibrium, fixed_end, overhangs, stiffness, unknowns
from .sections import sections

LOAD, EI = Letter("Λ"), Letter("EI")


def _method(page: Page) -> ThreeMoments:
    method = page.analysis.method
    assert isinstance(method, ThreeMoments)
    return method


def supports(page: Page) -> Iterator[Block]:
    method, lines, found = _method(page), page.lines, page.linkage.shortcuts
    zeros = [x for x in lines.of(OVER_SUPPORT, step="overhangs") if not x.inputs]
    clamps = [method.node(end) for ends in method.spans.values() if len(ends) == 1 for end in ends.values()]
    letters = page.words.listed(page.analysis.letters[tag] for tag in method.spans)
    yield page.sentences(
        page.words("three.unknowns", len(method.spans), letters=letters) if letters else page.words("three.none"),
        page.when(any("′" in tag for tag in method.over.values()), "three.sides"),
        page.when(zeros, "three.zeros", zeros=equal(*map(page.pen.letter, zeros), ZERO)),
        page.when(found.overhangs, "unknowns.overhangs", **page.names(member.name for member, _ in found.overhangs)),
        page.when(clamps, "three.clamps", **page.names(clamps)),
        *unknowns.sliding(page),
        page.when(page.linkage.sways, "three.sinking", len(page.linkage.sways)),
    )


def known_moments(page: Page) -> Iterator[Block]:
    yield from overhangs.overhangs(page)
    known = [line for line in page.lines.of(OVER_SUPPORT, step="overhangs") if line.inputs]
    yield from formulas(map(page.result, known), page.say("three.known"))


def spans(page: Page) -> Iterator[Block]:
    ratios, reference = page.lines.of(RELATIVE), _method(page).EI
    yield from sections(page)
    if any(line.value - 1 for line in ratios):
        value = page.style.data(reference.value)
        why = page.say(
            "three.relative", n=Letter("n"), EI=value if page.style.is_symbolic(reference.value) else equal(EI, value)
        )
        yield from formulas(map(page.result, ratios), why)
    yield from stiffness.flexibilities(page, inverted=False)


def load_terms(page: Page) -> Iterator[Block]:
    bars = [page.analysis.loading.bars[member.name] for member in page.linkage.members]
    totals = {bar: [page.lines[LOAD_TERM, end] for end in Whole(bar.member.name, "z").ends] for bar in bars}
    parts = {
        bar: list(zip(*([x] if x.rule and not _is_sum(x) else x.inputs for x in own))) for bar, own in totals.items()
    }
    if not any(parts.values()):
        return
    A, a = Letter("A"), Letter("a")
    cases = [pair[0].about for pairs in parts.values() for pair in pairs]
    yield page.sentences(
        page.words("three.load_terms", load=LOAD, EI=6 * EI, term=6 * A * a / page.general.s, A=A, a=a),
        page.when(any(isinstance(x, Case) and x.formula not in TABLE for x in cases), "three.rare", s=page.general.s),
    )
    special = [bar for bar in bars if not bar.member.bending["z"].plain and bar.is_bent("z")]
    why = page.words("three.special", M=Letter("M", "0"), V=Letter("V", "0"), EI=EI)
    yield from fixed_end.free_rotation_formulas(page, special, why) if special else ()
    for bar, pairs in parts.items():
        yield from fixed_end.by_cases(page, bar, "z", [pair for pair in pairs if isinstance(pair[0].about, Case)])
        for pair in (pair for pair in pairs if not isinstance(pair[0].about, Case)):
            if node := pair[0].about:
                yield page.say("three.couple", node=node, bar=bar.member.name)
            else:
                yield from fixed_end.free_rotation_table(page, bar, "z")
            yield from formulas(map(page.worked, pair))
        if len(pairs) > 1:
            yield from formulas(map(page.worked, totals[bar]), page.say("fixed.together", bar=bar.member.name))


def _is_sum(line: Line) -> bool:
    return all(each.quantity is LOAD_TERM for each in line.inputs)


def equations(page: Page) -> Iterator[Block]:
    lines, general = page.lines.of(SUPPORT), page.general
    kink = (
        general(clapeyron.kink_term, EI=EI, sense=page.structure.turn) if any(x.term.parts[-1] for x in lines) else ZERO
    )
    letters = {f"{name}_{i}": Letter(base, i) for name, base in (("s", general.s.base), ("load", "Λ")) for i in "12"}
    letters |= {f"M_{name}": Letter("M", sub) for name, sub in zip("ABC", ("i−1", "i", "i+1"))}
    is_turned = any(key.turns for key in page.analysis.loading.settlements)
    is_even = not any(line.value - 1 for line in page.lines.of(RELATIVE))
    for rule, key in ((clapeyron.three_moments, "equation"), (clapeyron.special_three_moments, "special_equation")):
        if any(line.rule is rule for line in lines):
            a, b = (equal(Letter(x), n * EI * Letter("f", sub)) for x, n, sub in (("a", 6, "aa"), ("b", -6, "ab")))
            yield page.sentences(
                page.when(is_turned, "three.turned"),
                page.words(f"three.{key}", i=Letter("i"), a=a, b=b, s=general.s / Letter("n")),
            )
            sides = general(rule, kink=kink, **letters, **({"n_1": 1, "n_2": 1} if is_even else {}))
            yield from formulas([Display(sides, source=GENERAL)])
    yield from formulas(map(page.equation, lines), page.say("three.put_in", len(lines)))


def sinking(page: Page) -> Iterator[Block]:
    if page.linkage.sways:
        ends = (x for x in page.lines.of(EQUATION, step="end_moments"))
        yield from formulas(
            (Display(equal(page.pen.letter(x), page.pen.written(x.value)), source=x) for x in ends),
            page.say("three.ends"),
        )
        springs = page.lines.of(SPRING_EQUATION)
        yield from formulas(map(page.worked, springs), page.say("bars.springs", len(springs), S=Letter("S")))
        yield from equilibrium.sways(page)


def end_moments(page: Page) -> Iterator[Block]:
    lines = [page.lines[MOMENT, x.place] for x in page.lines.of(EQUATION, step="end_moments")]
    shown = (page.ending_in(x, page.pen.letter(x), page.pen.written(x.inputs[0].value)) for x in lines)
    yield from formulas(shown, page.say("three.ends"))
