"""One PDF for the whole class, in which each student's pages start afresh."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import ModelError, listed
from ...typeset.document import Block, Formulas, Picture
from ...typeset.typst import string
from ...worked.language import language
from ...worked.writers.document import Document, rendered
from ...worked.writers.pdf import TypstSource, compiled, preamble
from ..record import Record
from .gaps import Blanks
from .question import Box

SHEET = Path(__file__).with_name("sheet.typ")


class Pages(NamedTuple):
    source: str
    figures: dict[str, bytes]


class PageSource(TypstSource):
    def __init__(self, variant: str, point: str) -> None:
        super().__init__(point)
        self._variant = variant

    def block(self, block: Block, following: Block | None) -> str:
        if isinstance(block, Blanks):
            return "\n".join(f"#v(1.4em)\n{self.block(Formulas((line,)), None)}" for line in block.lines)
        if not isinstance(block, Picture):
            return super().block(block, following)
        name = f"{self._variant}-{len(self.files)}.svg"  # apart from those of the other variants
        self.files[name] = rendered(block, "svg")
        return f"#picture({string(name)}, {self.inline(block.caption)})"

    def pages(self, blocks: list[Block], boxes: Sequence[Box] = ()) -> Pages:
        cells = (((each.meaning,), (each.name,), (each.letter, " ="), each.unit) for each in boxes)
        rows = ",\n".join(f"({', '.join(map(self.inline, row))})" for row in cells)
        return Pages(self.blocks(blocks) + (f"\n\n#answer-boxes({rows})" if boxes else ""), self.files)


class Binder:
    def __init__(self, record: Record, title: str) -> None:
        self._record, self._title, self._words = record, title, language(record.settings.lang)
        document = Document("", (), (), self._words, record.settings.paper)
        self._preamble = f"{preamble(document)}{SHEET.read_text(encoding='utf-8')}\n"
        labels = [entry.label for entry in record.entries]
        unset = dict.fromkeys(
            map(ord, self._without_font(sorted({c for c in "".join(labels) if not c.isascii()}))), "?"
        )
        self._names = [label.translate(unset) for label in labels]
        spoilt = [entry.variant for entry, name in zip(record.entries, self._names) if name != entry.label]
        advice = f'No font here can set the whole name on {listed(spoilt)}, so the PDFs show "?". key.csv has it.'
        self.notes = [advice] if spoilt else []

    def _without_font(self, characters: list[str]) -> list[str]:
        """Found by halving, as Typst only says whether all of a text can be set."""
        try:
            if characters:
                compiled(f"{self._preamble}#{string(' '.join(characters))}", {})
        except (ModelError, RuntimeError):
            half = len(characters) // 2
            return self._without_font(characters[:half]) + self._without_font(characters[half:]) if half else characters
        return []

    def bound(self, variants: Sequence[Pages]) -> bytes:
        words, parts = self._words, [self._preamble]
        for entry, name, pages in zip(self._record.entries, self._names, variants):
            texts = self._title, self._record.settings.course, words.text("sheet.variant", number=entry.variant)
            arguments = ", ".join(map(string, (*texts, words.text("sheet.name"), name)))
            parts.append(f"#variant({arguments})[\n{pages.source}\n]")
        return compiled("\n".join(parts), {name: data for pages in variants for name, data in pages.figures.items()})
