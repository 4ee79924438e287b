"""The worked solution of an envelope: each part of the load on its own, and then their worst sums."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from ..analysis.arithmetic import analyse
from ..analysis.patterns import FORCES, Worst
from ..calculation.lines import Line
from ..calculation.quantities import FIXED_END, MOMENT
from ..calculation.units import kind_of
from ..loads.cases import Part as LoadPart
from ..loads.cases import factors_of
from ..methods.protocol import Options
from ..results.envelope import Combined
from ..typeset.document import Block, Inline, Paragraph, Picture
from ..typeset.numbers import decimal
from ..typeset.tree import ZERO, Bracket, Letter, Math
from .language import Part, inline
from .page import Page, table
from .plan import plan, title_of
from .steps.large import is_large
from .steps.opening import as_given, to_find
from .working import Manner, Working

ABREAST = 4  # parts in one table
MOST_PARTS = 24  # beyond which only the results are given
X = Letter("x")


class _Row(NamedTuple):
    letter: Letter
    place: str  # a bar or a section; none for a reaction
    kind: str
    pair: Sequence[Worst]


class OfEnvelope(Working):
    """The first part is worked in full. The others have the same equations but for their load terms."""

    def __init__(self, combined: Combined, manner: Manner) -> None:
        super().__init__(combined.model, combined.measures, manner, "envelope")
        self.combined, self.parts = combined, combined.patterns.parts
        self.cases = list(dict.fromkeys(part.case for part in self.parts))

    def _page_under(self, parts: Iterable[LoadPart]) -> Page:
        loads = tuple(load for part in parts for load in self.combined.patterns.loads[part])
        return self.page_of(
            analyse(replace(self.model, loads=loads), self.manner.exact, Options()).to_digits(self.manner.digits)
        )

    @cached_property
    def page(self) -> Page:  # type: ignore[override]
        return self._page_under(self.parts[:1])

    @cached_property
    def _rows(self) -> list[_Row]:
        combined, signs = self.combined, (-1, 1)
        reactions = (
            _Row(
                combined.structure.lettering.reaction(x),
                "",
                "moment" if x.turns else "force",
                [combined.reactions[x, s] for s in signs],
            )
            for x in combined.structure.held
        )
        bars = (
            _Row(Letter(x), bar, kind_of(x), [combined.of_bars[bar, x, s] for s in signs])
            for x in FORCES
            for bar in combined.bars
        )
        sections = (
            _Row(Letter(x), place, kind_of(x), [combined.of_section(place, x, s) for s in signs])
            for place in self.manner.at
            for x in FORCES
        )
        return [row for row in (*bars, *sections, *reactions) if any(each.value for each in row.pair)]

    def _name(self, part: LoadPart) -> Inline:
        return self.words("envelope.part", case=part.case, place=part.place) if part.place else (part.case,)

    def _label(self, row: _Row, side: int) -> Inline:
        return inline(("min ", "max ")[side], row.letter, f", {row.place}" if row.place else ())

    def _place(self, row: _Row, worst: Worst) -> Part:
        return self.number(worst.at, "length") if row.place else ""

    def summary(self) -> Iterator[Block]:
        words = self.words
        yield Paragraph(words("envelope.results", names=words.listed(self.combined.names), x=X))
        rows = [
            (
                self._label(row, side),
                self.combined.pattern(x),
                self._place(row, x),
                inline(self.number(x.value, row.kind), self._unit(row)),
            )
            for row in self._rows
            for side, x in enumerate(row.pair)
        ]
        yield table(["", words("envelope.pattern"), self.heading(X, "length"), words("envelope.value")], rows, 2)

    def _unit(self, row: _Row) -> Inline:
        return tuple(" " if piece == " (" else piece for piece in self.heading((), row.kind)[:-1])

    def opening(self) -> Iterator[Block]:
        from ..drawing import plot_cases

        page, words = self.page, self.words
        for block in as_given(self._page_under(self.parts), more=words("envelope.cases", **page.names(self.cases))):
            draw = partial(plot_cases, self.model, self.cases, page.wording)
            yield replace(block, drawing=draw) if isinstance(block, Picture) and self.cases else block

        def factors(name: str, case: str) -> Inline:
            pair = dict.fromkeys(factors_of(self.model, name).get(case, ()))
            first, *second = [page.style.written(x.evalf()) for x in pair] or [ZERO]
            return words("envelope.either", first=first, second=second[0]) if second else (first,)

        yield Paragraph(words("envelope.factors_paired" if self.combined.patterns.patterned else "envelope.factors"))
        rows = ([(name,), *(factors(name, case) for case in self.cases)] for name in self.combined.names)
        yield table([words("envelope.combination"), *self.cases], rows)
        signs = page.sentences(
            *(page.words(f"influence.sign_{x}") for x in FORCES if any(row.letter == Letter(x) for row in self._rows))
        )
        yield from to_find(page, words("envelope.find"), signs.parts)

    def steps(self) -> Iterator[tuple[str, str, Iterable[Block]]]:
        page, words = self.page, self.words
        if self.manner.detail != "answers" and 0 < len(self.parts) <= MOST_PARTS and not is_large(page):
            names = words.listed(map(self._name, self.parts))
            yield self.step(
                "parts", [page.say("envelope.parts", len(self.parts), names=names, first=self._name(self.parts[0]))]
            )
            for key, make in plan(page, "full").items():
                if key not in ("recovered", "checks", "results", "diagrams"):
                    with page.analysis.field.bounded():
                        yield key, title_of(page, key), list(make(page))
            yield self.step("other_parts", self._all_parts() if self.parts[1:] else ())
            yield self.step("superposition", self._superposition())
        yield self.step("results", self.summary())
        yield self.step("diagrams", self._pictures())

    def _tables(
        self, header: Sequence[Part], rows: Sequence[Sequence[Part]], last: Sequence[Part] = ()
    ) -> Iterator[Block]:
        """Each row has the columns of the `header`, one for each part, and the `last`."""
        count, lead = len(self.parts), len(header)
        size = -(-count // -(-count // ABREAST))
        whole = [[*header, *map(self._name, self.parts), *last], *rows]
        for start in range(0, count, size):
            stop = None if start + size >= count else lead + start + size
            top, *body = ([*row[:lead], *row[lead + start : stop]] for row in whole)
            yield table(top, body)

    def _all_parts(self) -> Iterator[Block]:
        pages, first = [self._page_under([part]) for part in self.parts], self.page

        def rows(
            lines: Callable[[Page], Iterable[Line]],
            label: Callable[[Page, Line], Part],
            value: Callable[[Page, Line], Math],
        ) -> list[list[Part]]:
            columns = [{line.key: (label(page, line), value(page, line)) for line in lines(page)} for page in pages]
            labels = {key: text for column in columns for key, (text, _) in column.items()}
            every = ([text, *(column.get(key, ("", ZERO))[1] for column in columns)] for key, text in labels.items())
            return [row for row in every if any(cell != ZERO for cell in row[1:])]

        def letter(page: Page, line: Line) -> Part:
            return page.pen.letter(line)

        def solved(page: Page, line: Line) -> Math:
            return page.style.with_factor(
                page.analysis.value(line), -1 if line.quantity.kind in ("rotation", "translation") else 0, 0
            )

        body = [
            *rows(lambda page: page.lines.of(FIXED_END, step="fixed_end"), letter, lambda page, x: page.value(x)),
            *rows(
                lambda page: [
                    x for step in ("joints", "sways") for x in page.lines.in_step(step) if x.quantity.kind == "equation"
                ],
                lambda page, x: page.words("envelope.right_side", tag=x.place),
                lambda page, x: page.style.result(-x.value.constant),
            ),
            *rows(lambda page: [page.lines[x.line] for x in page.analysis.unknowns.values()], letter, solved),
            *rows(lambda page: page.lines.of(MOMENT), letter, solved),
        ]
        yield first.say("envelope.likewise" if first.analysis.unknowns else "envelope.likewise_by_statics")
        yield from self._tables([""], body)

    def _superposition(self) -> Iterator[Block]:
        def cells(row: _Row, worst: Worst) -> Iterator[Part]:
            for factor, effect in zip(worst.factors.tolist(), worst.effects.tolist()):
                own = self.number(effect, row.kind)
                yield inline(decimal(factor, self.manner.digits, 2), " × ", Bracket(own) if effect < 0 else own)

        rows = [
            [self._label(row, side), self._place(row, x), *cells(row, x), self.number(x.value, row.kind)]
            for row in self._rows
            for side, x in enumerate(row.pair)
        ]
        yield self.page.sentences(
            self.words("envelope.effects", x=X),
            self.page.when(self.combined.patterns.patterned, "envelope.choose"),
            self.page.when(self.combined.names[1:], "envelope.combinations"),
            self.words("envelope.places"),
        )
        yield from self._tables(["", X], rows, [self.words("tables.sum")])

    def _pictures(self) -> Iterator[Block]:
        from ..drawing.worst import plot_envelope

        for force in (x for x in FORCES if any(row.letter == Letter(x) for row in self._rows)):
            draw = partial(plot_envelope, self.combined, force, wording=self.page.wording)
            yield Picture(force, self.words("envelope.figure", quantity=Letter(force)), draw)
