"""One PDF for the whole class, in which each student's pages start afresh."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...errors import ModelError
from ...typeset.document import Block, Table
from ...typeset.typst import display, string
from ...worked.language import language
from ...worked.writers.document import Document
from ...worked.writers.layout import Placed
from ...worked.writers.pdf import TypstSource, compiled, preamble
from ..record import Entry, Settings
from .gaps import DOTS, Blanks
from .question import Box

SHEET = Path(__file__).with_name("sheet.typ")


class Pages(NamedTuple):
    """One variant's part of a PDF: its Typst source, and its figures by file name."""

    source: str
    figures: dict[str, bytes]


class PageSource(TypstSource):
    """Writes one variant's pages, which may have blanks and answer boxes."""

    def block(self, block: Placed, following: object, room: float, heading: str = "") -> str:
        if isinstance(block, Table) and block.spans and DOTS in block.rows[-1]:  # with room to write in
            return f"#[#set text(top-edge: 1.25em)\n{super().block(block, following, room)}]"
        if not isinstance(block, Blanks):
            return super().block(block, following, room, heading)
        rows = (
            (f"$ {display(self.printer, line._replace(unit=''), room - 14)} $", string(line.unit), string(line.tag))
            for line in block.lines
        )
        return "\n".join(f"#blank({', '.join(row)})" for row in rows)

    def pages(self, blocks: list[Block], boxes: Sequence[Box] = ()) -> Pages:
        cells = (((each.meaning,), (each.name,), (each.letter, " ="), each.unit) for each in boxes)
        rows = ",\n".join(f"({', '.join(map(self.inline, row))})" for row in cells)
        return Pages(self.blocks(blocks) + (f"\n\n#answer-boxes({rows})" if boxes else ""), self.files)


class Binder:
    """Sets variants' pages as one PDF, each under its student's name."""

    def __init__(self, settings: Settings, title: str) -> None:
        self._settings, self._title = settings, title
        document = Document("", (), (), language(settings.lang), settings.paper)
        self._preamble = f"{preamble(document)}{SHEET.read_text(encoding='utf-8')}\n"

    def printable(self, texts: Iterable[str]) -> dict[int, str]:
        """For `translate`: a question mark for each of their characters that no font has."""
        return dict.fromkeys(map(ord, self._without_font(sorted({c for c in "".join(texts) if not c.isascii()}))), "?")

    def _without_font(self, characters: list[str]) -> list[str]:
        """The characters that no font has. They are found by halving, as Typst only says whether all can be set."""
        try:
            if characters:
                compiled(f"{self._preamble}#{string(' '.join(characters))}", {})
        except (ModelError, RuntimeError):
            half = len(characters) // 2
            return self._without_font(characters[:half]) + self._without_font(characters[half:]) if half else characters
        return []

    def with_printable_labels(self, entries: Sequence[Entry]) -> list[Entry]:
        unset = self.printable(entry.label for entry in entries)
        return [replace(entry, label=entry.label.translate(unset)) for entry in entries]

    def bound(self, variants: Sequence[tuple[Entry, Pages]], is_part: bool = False) -> bytes:
        """A part has no tags, as they would not survive its joining."""
        words, sources = language(self._settings.lang), [self._preamble]
        for entry, pages in variants:
            number = words.text("sheet.variant", number=entry.variant)
            texts = self._title, self._settings.course, number, words.text("sheet.name"), entry.label
            sources.append(f"#variant({', '.join(map(string, texts))})[\n{pages.source}\n]")
        figures = {name: data for _, pages in variants for name, data in pages.figures.items()}
        return compiled("\n".join(sources), figures, tagged=not is_part)


def joined(parts: Sequence[bytes]) -> bytes:
    """One PDF from several. Typst holds some 20 MB for each worked solution, so a class is set a few at a time."""
    from pypdf import PdfReader, PdfWriter

    writer, buffer = PdfWriter(), io.BytesIO()
    for part in parts:
        for page in PdfReader(io.BytesIO(part)).pages:
            writer.add_page(page)
    writer.write(buffer)
    return buffer.getvalue()
