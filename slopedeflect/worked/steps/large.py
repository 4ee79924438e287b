"""A frame too large to work line by line: its data in tables, and one equation of each kind."""

from collections.abc import Iterator

from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...typeset.document import Block, Table
from ..page import Page, formulas
from .bar_equations import general_formulas
from .equilibrium import FORCES
from .fixed_end import bent, fixed_ends
from .solving import solved_values
from .stiffness import stiffness

MOST_BARS = 16
MOST_UNKNOWNS = 20
MOST_ROWS = 60
MOST_TERMS = 40


def is_large(page: Page) -> bool:
    return len(page.members) > MOST_BARS or len(page.analysis.unknowns) > MOST_UNKNOWNS


def stiffness_table(page: Page) -> Iterator[Block]:
    blocks = list(stiffness(page))
    if sum(len(block.rows) if isinstance(block, Table) else 2 for block in blocks) <= 2 * MOST_ROWS:
        yield from blocks


def fixed_end_table(page: Page) -> Iterator[Block]:
    found = page.bar_table(
        page.general.fixed,
        [
            (bar.member.name, bar.member.about[plane], [*map(page.value, fixed_ends(page, bar, plane))])
            for bar, plane in bent(page, page.half)
        ],
    )
    if 0 < len(found.rows) <= MOST_ROWS:
        yield page.sentences(page.words("fixed.why"), page.words("large.ends"))
        yield found


def some_equations(page: Page) -> Iterator[Block]:
    yield from general_formulas(page)
    joints = [page.equation(line, *FORCES) for line in page.lines.of(JOINT, step="joints")[:1]]
    sways = [line for line in page.lines.of(SWAY_EQUATION) if len(line.value.terms) <= MOST_TERMS]
    yield from formulas(
        [*joints, *map(page.collected, sways[:1])], page.say("large.equations", len(page.analysis.unknowns))
    )


def solution_table(page: Page) -> Iterator[Block]:
    every = list(page.analysis.unknowns.values())
    shown = [each for each in every if len(every) <= MOST_ROWS or each.kind == "translation"][:MOST_ROWS]
    if shown:
        yield page.say("solving.result" if shown == every else "large.sways", len(shown))
        yield from solved_values(page, [page.lines[unknown.line] for unknown in shown])


def checked(page: Page) -> Iterator[Block]:
    yield page.say("large.checked")
