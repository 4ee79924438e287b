"""Shears from each bar's equilibrium; axial forces and reactions from the nodes'."""

from collections.abc import Iterator

from ...bars.equilibrium import end_shear
from ...calculation.lines import Line
from ...calculation.pen import SHORT
from ...calculation.quantities import MOMENT, SHEAR, SPRING_FORCE, SPRING_MOMENT, SUPPORT_FORCE, SUPPORT_MOMENT, TENSION
from ...calculation.terms import Found, Isolated
from ...loads.shapes import Varying
from ...methods.steps.least_work import least_work_of
from ...methods.steps.statics import BALANCE
from ...model.places import Whole
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Bracket, Integral, Letter, Math, Sum, equal
from ...virtual_work.cut import SHEAR_EQUATION
from ..page import Page, formulas
from .peaks import peaks
from .stiffness import X, sloping_lengths
from .symmetry import as_image, image_of

LONGEST_MOMENT = 24.0  # ems: beyond this a closed form is no longer carried through the statics
FORCES = MOMENT, SHEAR, TENSION, SUPPORT_FORCE, SUPPORT_MOMENT, SPRING_FORCE, SPRING_MOMENT


def for_statics(page: Page) -> Page:
    """The page itself, or at the sample values where its closed forms are too long to carry further."""
    too_long = page.analysis.field.exact and any(width(page.value(x)) > LONGEST_MOMENT for x in page.lines.of(MOMENT))
    return (too_long and bool(page.model.roles) and page.in_numbers) or page


def _slopes(page: Page) -> Iterator[Block]:
    """The parts of each load on a sloping bar, unless a fixed-end moment has needed them already."""
    sloping = [bar for bar in page.analysis.loading.bars.values() if bar.member.is_sloping and not page.model.space]
    sloping = [bar for bar in sloping if page.in_half(Whole(bar.member.name))]
    if not page.brief:
        parts = ((bar.member.name, each.magnitude) for bar in sloping for kind in "Nz" for each in bar.acting[kind])
        lines = (
            page.worked(line, tag=name)
            for name, line in parts
            if isinstance(line, Line) and line.key not in page.printed
        )
        projected = page.is_determinate and any(
            getattr(load, "projected", False) for bar in sloping for load in bar.loads
        )
        why = page.words("forces.resolved", along=Letter("t"), across=Letter("n"))
        yield from formulas(lines, page.sentences(page.when(projected, "fixed.projected"), why))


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
    if page.lines.of(SHEAR_EQUATION):
        why = page.say("forces.shears_again")
    lines = []
    for line in (line for line in page.lines.of(SHEAR) if line.rule is end_shear and not _is_implied(page, line)):
        loaded = page.analysis.loading.bars[line.place.bar].acting[line.place.kind]
        working = [pen.in_numbers(line)]
        if (page.in_truss_bar(line) and not loaded) or (page.mirror and page.mirror.is_idle(line.place)):
            continue
        if loaded:
            lines.append(page.ending_in(line, pen.letter(line), *working))
        elif not line.place.end or not page.in_half(line.place.far):  # the shear is the same at both ends
            lines.append(
                page.ending_in(line, equal(pen.letter(line), pen.letter(page.lines[SHEAR, line.place.far])), *working)
            )
    yield from formulas(lines, why)


def _is_implied(page: Page, line: Line) -> bool:
    """Whether it is a bar's force beyond the mirror, which the reader has from its image."""
    image = image_of(page, line) if line.quantity in (SHEAR, TENSION) else None
    return image is not None and line not in image[0].inputs


def _balance(page: Page, line: Line, in_numbers: bool) -> Display:
    stated = page.pen.in_numbers(line, *(() if in_numbers else FORCES))
    numbers = page.pen.in_numbers(line)
    return Display(stated, line.about[0], then=None if numbers == stated else numbers, source=line)


def in_turn(page: Page, every: list[Line], in_numbers: bool = False) -> Iterator[Block]:
    """Equations of equilibrium in the order in which they were solved, and what they give."""
    lines, left_over = list[Display](), list[Line]()
    found = [line for line in every if line.is_result and not _is_implied(page, line)]
    for line in every:
        if left_over or (line.quantity is BALANCE and line.about[1] == "together"):
            left_over.append(line)
        elif line.quantity is BALANCE:
            is_used = any(line in x.inputs and (x.quantity is TENSION or not image_of(page, x)) for x in found)
            lines += (
                [_balance(page, line, in_numbers)] if line.about[1] == "group" and is_used and not page.brief else []
            )
        elif line not in found or not isinstance(line.term, (Isolated, Found)):
            continue
        elif isinstance(line.term, Isolated) and page.pen.in_numbers(line) == ZERO:
            tag = line.inputs[0].about[0]
            lines.append(page.result(line)._replace(tag=tag if in_numbers else tag.partition(",")[0]))
        elif line.quantity is not TENSION and (image := as_image(page, line)):
            lines.append(image)
        elif isinstance(line.term, Found):
            lines.append(page.result(line))
        elif in_numbers and not page.brief:
            own = page.result(line)
            lines.append(_balance(page, line.inputs[0], True)._replace(then=own.math, unit=own.unit, source=line))
        else:
            implied = (x for x in line.inputs[0].inputs if _is_implied(page, x) and x.key not in page.printed)
            lines += filter(None, (as_image(page, each) for each in implied))
            named = page.pen.in_numbers(line, *FORCES)
            tag = line.inputs[0].about[0].partition(",")[0]
            shown = page.ending_in(line, page.pen.letter(line), named, page.pen.in_numbers(line), tag=tag)
            is_repeat = (
                len(line.inputs[0].inputs) == 1 and not isinstance(named, Sum) and width(page.value(line)) > SHORT
            )
            lines.append(shown._replace(math=equal(page.pen.letter(line), named)) if is_repeat else shown)
    yield from formulas(lines)
    yield from _together(page, left_over)


def _together(page: Page, lines: list[Line]) -> Iterator[Block]:
    rest = [line for line in lines if isinstance(line.term, Found) and line.is_result]
    if page.wanted and page.wanted.needed.isdisjoint(line.key for line in rest):
        return
    if any(map(page.analysis.value, rest)):
        notes = ((page.words.note(note),) for note in page.analysis.notes if note.key.startswith("equal"))
        yield page.sentences(page.words("forces.together"), *notes)
        yield from formulas(_balance(page, line, False) for line in lines if line.quantity is BALANCE)
        least = (Display(page.pen.collected(form)) for form in least_work_of(rest[0]))
        yield from formulas((x._replace(source=rest[0]) for x in least), page.say("forces.least_work"))
        yield from formulas(map(page.result, rest), page.say("forces.give"))
    elif rest:
        letters = page.words.listed(map(page.pen.letter, rest))
        yield page.sentences(page.words("forces.unloaded", len(rest), letters=letters), tells=rest)


def _nodes(page: Page, figure: list[Block]) -> Iterator[Block]:
    bars, lines = page.analysis.loading.bars.values(), page.lines.in_step("forces")
    has_tension = page.has_tension
    has_reactions = any(line.quantity is SUPPORT_FORCE for line in lines)
    yield from figure
    if not (has_tension or has_reactions):
        return
    key = "nodes" if has_tension and has_reactions else "tensions" if has_tension else "reactions"
    yield page.sentences(
        page.words(f"forces.{key}", N=Letter("N"), R=Letter("R")),
        page.when(any(bar.acting["N"] for bar in bars), "forces.along"),
        page.when(any(bar.member.is_sloping for bar in bars), "forces.slopes"),
        page.when(any(line.rule is not end_shear for line in page.lines.of(SHEAR)), "forces.rigid"),
        page.when(any(_is_implied(page, line) for line in lines), "symmetry.forces"),
    )
    is_level = not has_tension and not page.model.space and not any(bar.member.chord[1] for bar in bars)
    idle = [x for x in lines if is_level and (x.quantity is TENSION or getattr(x.place, "component", "") == "x")]
    idle += [x for x in lines if x.is_result and page.mirror and page.mirror.is_idle(x.place)]
    yield from in_turn(page, [line for line in lines if line not in idle])


def forces(whole: Page, with_figure: bool = True) -> Iterator[Block]:
    from ...drawing import has_free_bodies

    if (page := for_statics(whole)) is not whole:
        page.wanted, page.printed = whole.wanted, whole.printed
        yield from formulas(
            (page.result(x) for x in page.lines.of(MOMENT) if not page.in_truss_bar(x)),
            page.say("forces.at_samples", values=page.samples()),
        )
    yield from sloping_lengths(page) if page.is_determinate else ()
    yield from _slopes(page)
    yield from _totals(page)
    yield from _shears(page)
    is_drawn = with_figure and not (page.brief or page.wanted or page.is_truss) and has_free_bodies(whole.analysis)
    is_half = page.analysis.options.symmetry and page.analysis.options.symmetry.is_plain
    yield from _nodes(
        page,
        [whole.figure("free bodies", page.words("forces.half_picture" if is_half else "forces.picture"))]
        if is_drawn
        else [],
    )
    yield from peaks(page) if not page.wanted or "diagrams" in page.wanted.groups else ()
