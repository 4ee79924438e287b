"""The bar equations in terms of the unknowns, and later with the solution put in."""

from collections.abc import Iterator

from ...bars import flexibility, torsion_equation
from ...bars.bar_equations import PINNED_FIXED_END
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
from ...model.places import Action
from ...typeset.document import Block
from ...typeset.tree import ZERO, Letter, Words, equal
from ...virtual_work.williot import TIED
from ..page import Page, any_frame, formulas
from .symmetry import as_image
from .unknowns import rigid_bars

_CASES = ("plain", "pinned", "special", "special_pinned", "partly_rigid", "torsion")
_OWN_RULES = {
    flexibility.special_end_moment: "special",
    flexibility.special_pinned_end_moment: "special_pinned",
    flexibility.partly_rigid_moment: "partly_rigid",
    torsion_equation.torque: "torsion",
}


def bar_case(line: Line) -> str:
    """Which of the bar equations a line uses, if any."""
    if line.rule in _OWN_RULES:
        return _OWN_RULES[line.rule]
    if any(each.quantity is PINNED_FIXED_END for each in line.inputs):
        return "pinned"
    return "plain" if any(each.quantity.written for each in line.inputs) else ""


def general_formulas(page: Page) -> Iterator[Block]:
    general, lines = page.general, page.lines.of(EQUATION, ELASTIC_PART, step="bar_equations")
    lines = [line for line in lines if page.in_half(line.place)]
    cases = {line: bar_case(line) for line in lines}
    for case in _CASES:
        if alike := [line for line in lines if cases[line] == case]:
            twisted = any(each.quantity is FIXED_END for line in alike for each in line.inputs)
            own = {"fixed": general.fixed_torque if twisted else ZERO} if case == "torsion" else {}
            yield page.say(f"bars.{case}", moment=general.moments[1], near=general.turns[0], far=general.turns[1])
            yield from formulas([any_frame(general.moments[0], general.of(alike, **own))])
    if rigid := rigid_bars(page):
        yield page.say("bars.rigid", **page.names(rigid))


def bar_equations(page: Page) -> Iterator[Block]:
    general, lines = page.general, page.lines
    ends = [action for member in page.linkage.members for action in member.moments]
    moments = [line for action in ends if (line := lines.get(EQUATION, action) or lines.get(ELASTIC_PART, action))]
    moments = [line for line in moments if (line.value or bar_case(line)) and page.in_half(line.place)]
    moments = [line for line in moments if line.value or not page.in_truss_bar(line)]
    if not (page.analysis.unknowns or any(map(bar_case, moments))):
        return
    yield from general_formulas(page)
    skew = (line for line in lines.of(TIED) if isinstance(line.place, Action))
    yield from formulas(map(page.result, skew), page.say("bars.skew"))
    still = equal(general.gap if page.notation.by_deflections else general.psi, ZERO)
    why = page.sentences(
        page.when(not any(line.value for line in lines.of(CHORD)), "bars.no_chords", psi=still),
        page.when(page.model.space, "bars.space"),
        page.words("bars.put_in"),
    )
    yield from formulas((page.worked(line) for line in moments if bar_case(line)), why)
    if tensions := [line for line in lines.of(TENSION_EQUATION) if page.in_half(line.place.whole)]:
        yield from formulas(
            map(page.worked, tensions), page.say("bars.stretching", N=equal(Letter("N"), general.of(tensions)))
        )
    springs = [line for line in lines.of(SPRING_EQUATION) if page.in_half(line.place)]
    yield from formulas(map(page.worked, springs), page.say("bars.springs", len(springs), S=Letter("S")))


def end_moments(page: Page) -> Iterator[Block]:
    if not (page.analysis.unknowns or page.mirror):
        return
    order = {action: i for i, action in enumerate(a for member in page.members.values() for a in member.moments)}
    lines = [x for x in page.lines.in_step("end_moments") if not (x.quantity is MOMENT and page.in_truss_bar(x))]
    lines = [line for line in lines if not (page.mirror and page.mirror.is_idle(line.place))]
    lines.sort(key=lambda line: order.get(line.place, len(order)))
    images = {line: image for line in lines if (image := as_image(page, line))}
    own = [page.worked(line) for line in lines if line not in images and page.analysis.unknowns]
    others = [image for line, image in images.items() if page.analysis.value(line)]
    units = {line.unit for line in (*own, *others)} - {""}
    why = page.say("results.put_back")
    if len(units) == 1 and len(own) > 4:  # without their unit, two lines fit abreast
        why, own = page.say("results.put_back_in", unit=Words(units.pop())), [line._replace(unit="") for line in own]
        others = [line._replace(unit="") for line in others]
    yield from formulas(own, why)
    yield from formulas(others, page.say("symmetry.other_half"))
