"""A determinate structure: its reactions and moments by statics, and then its displacements."""

from collections.abc import Iterator

from ...calculation.lines import Line
from ...calculation.quantities import MOMENT, ROTATION, SUPPORT_MOMENT, TENSION, TRANSLATION
from ...methods.determinate import FIT
from ...typeset.document import Block, Display
from ...typeset.tree import Equality, Letter, equal
from ..page import Page, formulas
from . import stiffness as of_bars
from .chords import chords
from .fixed_end import fixed_end
from .force_method import count_of_forces
from .forces import in_turn
from .recovered import rotation_formulas
from .solving import solving
from .unknowns import releases, sliding


def degree(page: Page) -> Iterator[Block]:
    if page.model.space:
        yield page.say("statics.determinate")
        return
    named, formula = count_of_forces(page)
    counted = page.words("statics.count_hinged" if "c" in named else "statics.count", 1, **named, formula=formula)
    truss = page.when(page.is_truss, "unknowns.truss")
    yield page.sentences(truss, *releases(page), counted, page.words("statics.determinate"))


def reactions(page: Page) -> Iterator[Block]:
    lines = page.lines.in_step("reactions")
    hinges = any(bar.hinges and not bar.truss for bar in page.model.bars.values())
    why = page.sentences(
        page.words("statics.whole"),
        page.when(hinges, "statics.hinges"),
        page.when(page.structure.slips, "statics.slips"),
        page.when(any(line.quantity is TENSION for line in lines), "statics.ties", N=Letter("N")),
    )
    yield from (why, *in_turn(page, lines, in_numbers=True)) if lines else ()


def end_moments(page: Page) -> Iterator[Block]:
    lines = [line for line in page.lines.in_step("end_moments") if not page.in_truss_bar(line)]
    shown = [page.worked(line, MOMENT, SUPPORT_MOMENT) for line in lines if page.analysis.value(line)]
    zeros = [line for line in lines if not page.analysis.value(line)]
    why = page.sentences(
        page.words("statics.moments"),
        page.when(zeros, "statics.zeros", len(zeros), letters=page.words.listed(map(page.pen.letter, zeros))),
        tells=zeros,
    )
    yield from (why, *formulas(shown)) if lines else ()


def stiffness(page: Page) -> Iterator[Block]:
    """The forces needed none of this; only the displacements do."""
    members = list(page.members.values())
    if not page.brief and any(map(page.analysis.value, page.lines.of(ROTATION, TRANSLATION))):
        yield from of_bars.stiffness(page, members)
        yield from fixed_end(page, members)


def fit(page: Page) -> Iterator[Block]:
    lines, members = page.lines.of(FIT), page.linkage.members
    if page.brief or not any(line.value.constant for line in lines):
        return
    rotations = page.words.listed(page.analysis.letters[key] for key in page.linkage.rotations)
    yield page.sentences(
        page.when(rotations, "statics.turns", len(page.linkage.rotations), letters=rotations), *sliding(page)
    )
    yield from chords(page)
    bending = {each.plain for member in members for each in member.bending.values() if not member.bar.truss}
    stretch = equal(Letter("e"), Letter("N") * page.general.s / Letter("EA"))
    why = page.sentences(
        page.when(bending, "statics.fit"),
        *rotation_formulas(page, bending),
        page.when(any(member.stretches for member in members), "statics.stretch", e=stretch),
        page.when(page.structure.springs, "statics.springs"),
    )

    def fitted(line: Line) -> Display:
        sides, strain = page.pen.in_numbers(line), line.term.parts[1]
        assert isinstance(sides, Equality)
        value = page.style.with_factor(strain.value, -1 if bending else 0, 0)
        return Display(equal(*sides.sides, value), line.about, source=line)

    yield from formulas(map(fitted, lines), why)
    yield from solving(page, sways_last=False)
