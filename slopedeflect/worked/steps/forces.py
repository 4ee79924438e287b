"""Shears from each bar's equilibrium; axial forces and reactions from the nodes'."""

from collections.abc import Iterator
from functools import partial

from ...bars.equilibrium import end_shear
from ...calculation.lines import Line
from ...calculation.quantities import MOMENT, SHEAR, SPRING_FORCE, SPRING_MOMENT, SUPPORT_FORCE, SUPPORT_MOMENT, TENSION
from ...calculation.terms import Found, Isolated
from ...loads.shapes import Varying
from ...methods.steps.statics import BALANCE
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Picture
from ...typeset.tree import ZERO, Bracket, Integral, Letter, Math, equal
from ..language import Part
from ..page import Page, formulas
from .peaks import peaks
from .stiffness import X

MOST_FREE_BODIES = 12
LONGEST_MOMENT = 24.0  # ems: beyond this a closed form is no longer carried through the statics
FORCES = MOMENT, SHEAR, TENSION, SUPPORT_FORCE, SUPPORT_MOMENT, SPRING_FORCE, SPRING_MOMENT


def for_statics(page: Page) -> Page:
    """The page itself, or at the sample values where its closed forms are too long to carry further."""
    too_long = page.analysis.field.exact and any(width(page.value(x)) > LONGEST_MOMENT for x in page.lines.of(MOMENT))
    return (too_long and bool(page.model.roles) and page.in_numbers) or page


def _slopes(page: Page) -> Iterator[Block]:
    sloping = [bar for bar in page.analysis.loading.bars.values() if bar.member.is_sloping and not page.model.space]
    if sloping and not page.brief:
        rows: list[tuple[str, str, list[Part]]] = [
            (m.name, "", [page.value(m.s), *map(page.style.data, m.axes[0][:2])])
            for m in (bar.member for bar in sloping)
        ]
        yield page.say("forces.slopes")
        yield page.bar_table([page.general.s, "cos", "sin"], rows, apart=len(rows))
        parts = ((bar.member.name, each.magnitude) for bar in sloping for kind in "Nz" for each in bar.acting[kind])
        lines = (page.worked(line, tag=name) for name, line in parts if isinstance(line, Line))
        yield from formulas(lines, page.say("forces.resolved", along=Letter("t"), across=Letter("n")))


def _totals(page: Page) -> Iterator[Block]:
    """Of the loads that are formulas, as no reader can see those at a glance."""
    for name, bar in page.analysis.loading.bars.items():
        for plane in bar.member.bending:
            for acting in (each for each in bar.acting[plane] if isinstance(each.shape, Varying)):
                (total, at), *others = acting.shape.resultants(acting.magnitude, page.analysis.field.one)
                if others:
                    shares = page.words.listed(page.pen.formula(each) for each in (total, others[0][0]))
                    yield page.say("forces.shares", bar=name, shares=shares)
                    continue
                integral = Integral(Letter("q") * Bracket(X), X)
                found = equal(integral, page.pen.formula(total), page.pen.written(total.value))
                yield page.say("forces.total", bar=name, total=found, at=page.style.data(at), node=bar.member.nodes[0])


def _shears(page: Page) -> Iterator[Block]:
    general, simple, pen = page.general, Letter("V", "0"), page.pen
    if page.model.space:
        formula: dict[str, Math] = {}
        for along, about, sense in (("y", "z", 1), ("z", "y", -1)):
            near, far = (Letter("M", f"{end},{about}′") for end in general.ends)
            rule = general(end_shear, simple=simple, moment=near, far_moment=far, sense=sense)
            formula[f"V{along}"] = equal(Letter("V", f"{along}′"), rule)
        why = page.say("forces.shears_space", 1, simple=simple, **formula)
    else:
        rule = general(end_shear, simple=simple, sense=page.structure.turn)
        why = page.say("forces.shears", formula=equal(Letter("V"), rule), simple=simple, V=Letter("V"))
    lines = []
    for line in (line for line in page.lines.of(SHEAR) if line.rule is end_shear):
        loaded = page.analysis.loading.bars[line.place.bar].acting[line.place.kind]
        working = [*([pen.in_numbers(line, MOMENT)] if page.model.space else []), pen.in_numbers(line)]
        if page.in_truss_bar(line) and not loaded:
            continue
        if loaded:
            lines.append(page.ending_in(line, pen.letter(line), *working))
        elif not line.place.end:  # the shear is the same at both ends
            lines.append(
                page.ending_in(line, equal(pen.letter(line), pen.letter(page.lines[SHEAR, line.place.far])), *working)
            )
    yield from formulas(lines, why)


def _balance(page: Page, line: Line) -> Display:
    stated, numbers = page.pen.in_numbers(line, *FORCES), page.pen.in_numbers(line)
    return Display(stated, line.about[0], then=None if numbers == stated else numbers)


def _nodes(page: Page) -> Iterator[Block]:
    """The equations in the order in which they were solved."""
    lines, zeros, left_over = [], [], list[Line]()
    for line in page.lines.in_step("forces"):
        if left_over or (line.quantity is BALANCE and line.about[1] == "together"):
            left_over.append(line)
        elif line.quantity is BALANCE:
            lines += [_balance(page, line)] if line.about[1] == "group" and not page.brief else []
        elif isinstance(line.term, Isolated) and page.pen.in_numbers(line) == ZERO:
            zeros.append(page.pen.letter(line))
        elif isinstance(line.term, Isolated) and not page.brief:
            found = page.worked(line)
            lines.append(_balance(page, line.inputs[0])._replace(then=found.math, unit=found.unit))
        elif isinstance(line.term, (Isolated, Found)) and line.is_result:
            lines.append(page.result(line))
    yield from formulas(lines)
    if zeros:
        yield page.say("forces.zeros", len(zeros), letters=page.words.listed(zeros))
    yield from _together(page, left_over)


def _together(page: Page, lines: list[Line]) -> Iterator[Block]:
    rest = [line for line in lines if isinstance(line.term, Found) and line.is_result]
    if any(map(page.analysis.value, rest)):
        notes = ((page.words.note(note),) for note in page.analysis.notes if note.key.startswith("equal"))
        yield page.sentences(page.words("forces.together"), *notes)
        yield from formulas(_balance(page, line) for line in lines if line.quantity is BALANCE)
        yield from formulas(map(page.result, rest))
    elif rest:
        yield page.say("forces.unloaded", len(rest), letters=page.words.listed(map(page.pen.letter, rest)))


def forces(whole: Page) -> Iterator[Block]:
    if (page := for_statics(whole)) is not whole:
        yield from formulas(
            (page.result(x) for x in page.lines.of(MOMENT) if not page.in_truss_bar(x)),
            page.say("forces.at_samples", values=page.samples()),
        )
    yield from _slopes(page)
    yield from _totals(page)
    yield from _shears(page)
    yield from () if page.is_truss else _free_bodies(whole, "bar")
    yield page.sentences(
        page.words("forces.nodes", N=Letter("N"), R=Letter("R")),
        page.when(any(bar.acting["N"] for bar in page.analysis.loading.bars.values()), "forces.along"),
        page.when(any(line.rule is not end_shear for line in page.lines.of(SHEAR)), "forces.rigid"),
    )
    yield from _nodes(page)
    yield from _free_bodies(whole, "joint")
    yield from peaks(page)


def _free_bodies(page: Page, kind: str) -> Iterator[Block]:
    from ...drawing import plot_bar_free_bodies, plot_joint_free_bodies

    if not (page.brief or page.model.space or max(len(page.model.bars), len(page.model.nodes)) > MOST_FREE_BODIES):
        plot = partial(
            plot_bar_free_bodies if kind == "bar" else plot_joint_free_bodies, page.analysis, wording=page.wording
        )
        yield Picture(f"{kind}-free-bodies", page.words(f"forces.{kind}_picture"), plot)
