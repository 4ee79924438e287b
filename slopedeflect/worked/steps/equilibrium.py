"""The equations: the moments balance at each joint, and virtual work gives one for each sway."""

from collections.abc import Iterator

from ...bars.equilibrium import end_shear
from ...calculation.lines import Line
from ...calculation.quantities import (
    CHORD,
    ELASTIC_PART,
    EQUATION,
    FIXED_END,
    MOMENT,
    SPRING_EQUATION,
    TENSION_EQUATION,
)
from ...methods.slope_deflection import JOINT, SWAY_EQUATION, SlopeDeflection
from ...methods.three_moments import SINKING, ThreeMoments
from ...typeset.document import Block, Inline
from ...typeset.tree import ZERO, Letter, Math, Summation, equal
from ...virtual_work import equation as rules
from ...virtual_work.cut import SHEAR_EQUATION
from ...virtual_work.equation import LEVEL_LOAD, NODAL_LOAD, UPRIGHT_LOAD, WORK
from ..page import Page, formulas
from .bar_equations import bar_case

MOST_CUT_BARS = 12
FORCES = EQUATION, ELASTIC_PART, MOMENT, TENSION_EQUATION, SPRING_EQUATION  # these keep their letters in an equation


def joints(page: Page) -> Iterator[Block]:
    lines = page.lines.of(JOINT, step="joints")
    keys = [key for key, unknown in page.analysis.unknowns.items() if page.lines.steps[unknown.equation] == "joints"]
    why = page.sentences(
        page.words(
            "joints.couples" if any(key in page.analysis.loading.on_nodes for key in keys) else "joints.balance"
        ),
        page.when(page.model.space, "joints.space"),
        page.when(any(key.bar for key in keys), "joints.hinges"),
        page.when(any(key in page.structure.springs for key in keys), "joints.springs"),
    )
    yield from formulas((page.equation(line, *FORCES) for line in lines), why)


def _principle(page: Page, equations: list[Line]) -> Iterator[Block]:
    general, psi, work = page.general, Letter("ψ", sup="I"), Letter("W", "I")
    used = {each.quantity for line in equations for each in line.inputs}
    is_bazants = page.notation.name == "bazant" and not page.mirror
    is_bazants &= any(x.quantity is EQUATION and bar_case(x) == "plain" for line in equations for x in line.inputs)
    stretching = Letter("e", sup="I") * Letter("N")
    simple = {} if _method(page).clamps_bars else {"fixed": ZERO, "far_fixed": ZERO}
    taken_up = Summation(stretching) if page.is_truss else -Summation(-general(rules.work_of_bar, psi=psi, **simple))
    yield page.sentences(
        page.words("sways.principle", len(equations), W=work, formula=equal(work, taken_up)),
        page.when(is_bazants, "sways.prismatic", term=general(rules.work_of_prismatic_bar, unit_psi=psi)),
        page.when(TENSION_EQUATION in used and not page.is_truss, "sways.stretching", term=stretching),
        *other_work(page, equations),
    )


def other_work(page: Page, equations: list[Line]) -> Iterator[Inline]:
    """What else a virtual-work equation holds, or leaves out."""
    keys = [key for key, unknown in page.analysis.unknowns.items() if page.lines[unknown.equation] in equations]
    crossing = [
        x.place.bar for x in page.lines.of(CHORD) if x.value and page.mirror and page.mirror.crosses(x.place.bar)
    ]
    yield page.when(any(x.quantity is SPRING_EQUATION for line in equations for x in line.inputs), "sways.springs")
    yield page.when(any(moved.turns for key in keys for moved in _method(page).modes[key].moves), "sways.rigid")
    yield _half(page)
    yield page.when(crossing, "symmetry.near_end", **page.names(crossing))


def _method(page: Page) -> SlopeDeflection | ThreeMoments:
    method = page.analysis.method
    assert isinstance(method, (SlopeDeflection, ThreeMoments))
    return method


def _half(page: Page) -> Inline:
    halves_loads = getattr(page.analysis.method, "halves_loads", False)
    return page.when(
        page.mirror and not page.mirror.is_flat, "symmetry.half_loads" if halves_loads else "symmetry.half_only"
    )


def _loads_on_nodes(page: Page) -> Iterator[Block]:
    """Only those that are more than the one force which the sketch shows."""
    every = [line for line in page.lines.of(LEVEL_LOAD, UPRIGHT_LOAD, NODAL_LOAD) if page.pen.in_numbers(line) != ZERO]
    if all(page.pen.in_numbers(line) == page.value(line) for line in every):
        return
    why = page.sentences(
        page.words("sways.nodal"),
        page.when(any(page.pen.in_numbers(x, FIXED_END) != page.pen.in_numbers(x) for x in every), "sways.pairs"),
        page.when(any(line.place.slips for line in every), "sways.slips", F=Letter("F")),
        page.words("sways.directions_space" if page.model.space else "sways.directions", H=Letter("H"), V=Letter("V")),
    )
    yield from formulas(map(page.worked, every), why)


def cut_sentences(page: Page, equations: list[Line]) -> tuple[Inline, Inline]:
    are_floors = all(line.about.axis == "x" and len(line.about.nodes) > 1 for line in equations)
    shear = equal(Letter("V"), page.general(end_shear, simple=Letter("V", "0"), sense=page.structure.turn))
    return (
        page.words("sways.floors" if are_floors else "sways.cut", len(equations)),
        page.words("sways.shears", formula=shear, simple=Letter("V", "0")),
    )


def _by_cuts(page: Page, equations: list[Line]) -> Iterator[Block]:
    yield page.sentences(*cut_sentences(page, equations))
    if not page.brief and len(page.members) <= MOST_CUT_BARS:
        yield page.figure("cuts", page.words("sways.picture"), ())
    alike: dict[Math, list[Line]] = {}  # the two ends of an unloaded column
    for line in page.lines.of(SHEAR_EQUATION):
        alike.setdefault(page.pen.in_numbers(line, *FORCES), []).append(line)
    yield from formulas(page.ending_in(own[0], *map(page.pen.letter, own), rule) for rule, own in alike.items())
    why = page.sentences(page.words("sways.balance", len(equations)), _half(page))
    yield from formulas((page.equation(line, SHEAR_EQUATION, *FORCES) for line in equations), why)


def work_of_loads(page: Page, equations: list[Line]) -> Iterator[Block]:
    yield from _loads_on_nodes(page)
    works = (page.lines[WORK, line.place] for line in equations)
    yield from formulas((page.worked(x) for x in works if page.pen.in_numbers(x) != ZERO), page.say("sways.work"))


def sways(page: Page) -> Iterator[Block]:
    equations = page.lines.of(JOINT, SWAY_EQUATION, SINKING, step="sways")
    if not equations:
        return
    if equations[0].about:
        yield from _by_cuts(page, equations)
        return
    yield from _principle(page, equations)
    yield from work_of_loads(page, equations)
    yield from formulas(
        (page.equation(line, *FORCES) for line in equations), page.say("sways.equations", len(equations))
    )
