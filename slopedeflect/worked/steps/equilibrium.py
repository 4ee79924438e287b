"""The equations: the moments balance at each joint, and virtual work gives one for each sway."""

from collections.abc import Iterator

from ...analysis.further import checks
from ...bars.equilibrium import end_shear
from ...calculation.lines import Line
from ...calculation.quantities import ELASTIC_PART, EQUATION, FIXED_END, MOMENT, SPRING_EQUATION, TENSION_EQUATION
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...typeset.document import Block, Display
from ...typeset.tree import ONE, ZERO, Letter, Summation, equal
from ...virtual_work import equation as rules
from ...virtual_work.equation import LEVEL_LOAD, NODAL_LOAD, UPRIGHT_LOAD, WORK
from ..page import Page, formulas
from .bar_equations import bar_case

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
    inputs = [each for line in equations for each in line.inputs]
    used = {each.quantity for each in inputs}
    prismatic = general(rules.work_of_prismatic_bar, unit_psi=psi)
    turning = any(key != at and at.turns for at, form in page.linkage.motion.items() for key in form.terms)
    stretching = Letter("e", sup="I") * Letter("N")
    taken_up = Summation(stretching) if page.is_truss else -Summation(-general(rules.work_of_bar, psi=psi))
    yield page.say("sways.principle", len(equations), W=work)
    yield from formulas([Display(equal(work, taken_up))])
    remarks = page.sentences(
        page.when(
            any(each.quantity is EQUATION and bar_case(each) == "plain" for each in inputs),
            "sways.prismatic",
            term=prismatic,
        ),
        page.when(TENSION_EQUATION in used and not page.is_truss, "sways.stretching", term=stretching),
        page.when(SPRING_EQUATION in used, "sways.springs"),
        page.when(turning, "sways.rigid"),
    )
    yield from [remarks] if remarks.parts else ()


def _loads_on_nodes(page: Page) -> Iterator[Block]:
    loads = [line for line in page.lines.of(LEVEL_LOAD, UPRIGHT_LOAD, NODAL_LOAD) if page.pen.in_numbers(line) != ZERO]
    carried = any(
        page.analysis.loading.bars[m.name].parts for line in loads for m, _ in page.structure.ends[line.place.node]
    )
    why = page.sentences(
        page.words("sways.nodal" if carried else "sways.applied"),
        page.when(any(page.pen.in_numbers(x, FIXED_END) != page.pen.in_numbers(x) for x in loads), "sways.pairs"),
        page.when(any(line.place.slips for line in loads), "sways.slips", F=Letter("F")),
        page.words("sways.directions_space" if page.model.space else "sways.directions", H=Letter("H"), V=Letter("V")),
    )
    yield from formulas(map(page.worked, loads), why)


def sways(page: Page) -> Iterator[Block]:
    equations = page.lines.of(JOINT, SWAY_EQUATION, step="sways")
    if not equations:
        return
    yield from _principle(page, equations)
    yield from _loads_on_nodes(page)
    letters = {unknown.equation: page.analysis.letters[key] for key, unknown in page.analysis.unknowns.items()}
    for line in equations:
        work = page.lines[WORK, line.place]
        shown = [page.worked(work)] if page.pen.in_numbers(work) != ZERO else []
        yield page.say("sways.motion" if shown else "sways.unloaded", sway=equal(letters[line.key], ONE))
        yield from formulas([*shown, Display(page.pen.in_numbers(line, *FORCES)), page.collected(line)])
    if floors := [] if page.brief else list(checks.storeys(page.analysis)):
        shear = page.general(end_shear, simple=ZERO, sense=page.structure.turn)
        yield page.say("sways.storey", len(floors), shear=shear, tags=page.words.listed(f"({x.place})" for x in floors))
        yield from formulas(
            page.ending_in(x.about, page.pen.in_numbers(x, MOMENT), page.pen.in_numbers(x.about)) for x in floors
        )
