"""The fill-the-gaps sheet: a worked solution with chosen steps left blank."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...errors import ModelError, listed
from ...typeset.document import Block, Display, Formulas, Heading, Paragraph, Table
from ...typeset.tree import Equality, Letter, Words
from ...worked import Step
from ...worked.language import Language
from ..steps import STEPS

_REPEATING = ("checks", "results", "diagrams")  # these would only give the gaps away
_DOTS = "…"


class Blanks(Formulas):
    """Lines that are set with room to write."""


def with_gaps(steps: Sequence[Step], gaps: Collection[str], words: Language) -> Iterator[Block]:
    if not any(step.key in gaps for step in steps):
        own = listed((step.key for step in steps if step.key in STEPS), "or")
        raise ModelError(f"The solution has no step {listed(gaps, 'or')} to leave blank. Choose from {own}.")
    for step in steps:
        if step.key not in _REPEATING:
            yield Heading(step.title)
            yield from _blank(step, words) if step.key in gaps else step.blocks


def _blank(step: Step, words: Language) -> Iterator[Block]:
    """Only the names of what is to be found stay. Sentences and figures go, as they tell the results."""
    yield Paragraph(words("sheet.gap"))
    tables = [block for block in step.blocks if isinstance(block, Table)]
    for each in tables:
        dots = ((_DOTS * 4,),) * (len(each.header) - each.text_columns)
        yield replace(each, rows=tuple(row[: each.text_columns] + dots for row in each.rows))
    lines = [line for block in step.blocks if isinstance(block, Formulas) for line in block.lines]
    blanks = list(dict.fromkeys(filter(None, map(_blank_line, lines))))
    if blanks or not tables:
        yield Blanks(tuple(blanks or [Display(Words(_DOTS * 30))] * 3))


def _blank_line(line: Display) -> Display | None:
    first = line.math.sides[0] if isinstance(line.math, Equality) else None
    if isinstance(first, Letter):
        return Display(Equality((first, Words(_DOTS * 22))), unit=line.unit)
    return Display(Equality((Words(_DOTS * 20), Words(_DOTS * 5))), line.tag) if line.tag else None
