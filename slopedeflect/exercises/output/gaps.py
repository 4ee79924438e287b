"""The fill-the-gaps sheet: a worked solution with chosen steps left blank, and all that rests on them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ...calculation.lines import Key, Line
from ...calculation.quantities import CHORD, FIXED_END, LENGTH, LOAD, STIFFNESS
from ...calculation.terms import Called, Found, PutIn, Term, each_term
from ...errors import ModelError, listed
from ...methods.moment_distribution import LIMIT
from ...typeset.document import GENERAL, Block, Display, Formulas, Heading, Paragraph, Picture, Table
from ...typeset.tree import ONE, Equality, Letter, Math, OfBar, Words, equal
from ...virtual_work.construction import MOVE
from ...virtual_work.williot import UNIT_CHORD
from ...worked import Step, Worked
from ...worked.solution import page_behind
from ..steps import STEPS

_LEFT_OUT = ("checks", "results", "diagrams")  # these would only give the gaps away
# These are hidden with their step, whether it prints them or not.
_WORKED_OUT = (STIFFNESS, FIXED_END, MOVE, UNIT_CHORD, CHORD, *LIMIT)
DOTS = ("…" * 4,)  # a cell to fill in
_LINE = Words(" ")


class Blanks(Formulas):
    """Lines that end in a rule to write on."""


def blanked(block: Table) -> Table:
    kept = block.text_columns + block.given_columns
    blank = (row[:kept] + (DOTS,) * (len(row) - kept) for row in block.rows[block.given_rows :])
    return replace(block, rows=(*block.rows[: block.given_rows], *blank))


def _sources(block: Block) -> list[Line]:
    told = [line.source for line in block.lines] if isinstance(block, Formulas) else getattr(block, "tells", None) or ()
    return [source for source in told if isinstance(source, Line)]


def with_gaps(steps: Worked, gaps: Collection[str]) -> Iterator[Block]:
    if not any(step.key in gaps for step in steps):
        own = listed((step.key for step in steps if step.key in STEPS), "or")
        raise ModelError(f"The solution has no step {listed(gaps, 'or')} to leave blank. Choose from {own}.")
    sheet = _Sheet(steps, gaps)
    for step in (step for step in steps if step.key not in _LEFT_OUT):
        yield Heading(step.title)
        yield from sheet.blocks(step, step.key in gaps)


class _Sheet:
    """What is not known to be harmless is left blank."""

    def __init__(self, steps: Worked, gaps: Collection[str]) -> None:
        self.page = page_behind(steps)
        lines = self.page.lines
        asked = {x.key for step in steps if step.key in gaps for block in step.blocks for x in _sources(block)}
        unprinted = (line for gap in gaps for line in lines.in_step(gap) if line.quantity in _WORKED_OUT)
        asked |= {line.key for line in unprinted if line.value}
        self.hidden: set[Key] = lines.resting_on(key for key in asked if key.quantity not in (LENGTH, LOAD))

    def _is_secret(self, block: Block) -> bool:
        return any(line.key in self.hidden for line in _sources(block))

    def blocks(self, step: Step, is_gap: bool) -> Iterator[Block]:
        if not (is_gap or any(map(self._is_secret, step.blocks))):
            yield from step.blocks
            return
        if step.key == "unknowns" and is_gap:  # its sentences are the answer
            yield from (Paragraph(self.page.words("sheet.unknowns")), Blanks((Display(_LINE),) * 2))
            return
        if step.key == "solution":
            lines = (self.page.lines[unknown.line] for unknown in self.page.analysis.unknowns.values())
            answers = (Display(equal(self.page.pen.letter(line), _LINE)) for line in lines)
            yield from (
                Paragraph(self.page.words("sheet.solve")),
                Blanks((*(Display(_LINE),) * len(self.page.analysis.unknowns), *answers)),
            )
            return
        for block in step.blocks:
            if isinstance(block, Formulas):
                yield from self._formulas(block, is_gap)
            elif isinstance(block, Table):
                yield blanked(block) if self._is_secret(block) or (is_gap and block.tells) else block
            elif isinstance(block, Picture):
                yield from [block] if block.tells is not None and not self._is_secret(block) else ()
            elif self._is_secret(block):
                yield from self._in_place_of(_sources(block)[0])
            else:
                yield block

    def _in_place_of(self, told: Line) -> Iterator[Block]:
        """A sentence that tells where the nodes go becomes a question. Any other is left out."""
        if told.quantity is MOVE:
            sways = (
                self.page.analysis.letters[key] for key, x in self.page.analysis.unknowns.items() if x.tag == told.mark
            )
            sway = next(sways, None)
            yield Paragraph(
                self.page.words("sheet.moves_for", sway=equal(sway, ONE)) if sway else self.page.words("sheet.moves")
            )
            yield Blanks((Display(_LINE),))

    def _formulas(self, block: Formulas, is_gap: bool) -> Iterator[Block]:
        def is_given(line: Display) -> bool:
            return line.source is GENERAL or (isinstance(line.source, Line) and line.source.key not in self.hidden)

        if given := tuple(filter(is_given, block.lines)):
            yield Formulas(given)
        if blanks := tuple(self._blank(line, is_gap) for line in block.lines if not is_given(line)):
            yield Blanks(blanks)

    def _blank(self, line: Display, is_gap: bool) -> Display:
        """In a later step the working stays, with the letters of the gaps in it."""
        first = line.math.sides[0] if isinstance(line.math, Equality) else None
        source = line.source if isinstance(line.source, Line) else None
        working = self._working(source) if source and not is_gap else None
        if source and source.quantity.kind == "equation":
            return Display(working or _LINE, line.tag, then=working and _LINE)
        if source and line.then:
            first = self.page.pen.letter(source)
        if source is None or not (isinstance(first, (Letter, OfBar)) or first == self.page.pen.letter(source)):
            return Display(_LINE, line.tag)
        return Display(equal(*filter(None, (first, working)), _LINE), line.tag, line.unit)

    def _working(self, line: Line) -> Math | None:
        """None where it cannot be written without a value that is hidden."""
        is_safe = True

        def rests_on_gap(term: Term) -> bool:
            found: list[bool] = []
            each_term(() if isinstance(term, Line) else term.parts, lambda part: found.append(rests_on_gap(part)))
            return any(found) or (isinstance(term, Line) and term.key in self.hidden)

        def naming(term: Term) -> Math | None:
            nonlocal is_safe
            if isinstance(term, Line):
                is_safe &= not (term.quantity is MOVE and term.key in self.hidden)  # the page has no letter for it
                return self.page.pen.letter(term) if term.key in self.hidden and not term.quantity.inline else None
            is_safe &= not (isinstance(term, (PutIn, Found, Called)) and rests_on_gap(term))
            return None

        working = self.page.pen.formula(line.term, naming)
        return working if is_safe else None
