"""One PDF for the whole class, in which each student's pages start afresh."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ...errors import ModelError, listed
from ...typeset.document import Block, Table
from ...typeset.typst import display, string
from ...worked.language import language
from ...worked.writers.document import Document
from ...worked.writers.layout import Placed
from ...worked.writers.pdf import TypstSource, compiled, page_count, preamble
from ..record import Entry, Record
from ..workers import in_parallel
from .gaps import DOTS, Blanks
from .question import Box

SHEET = Path(__file__).with_name("sheet.typ")
MOST_FIGURES_WHOLE = 250
FIGURES_IN_PART = 40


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
    """Joins the variants' pages into one PDF, each under its student's name."""

    def __init__(self, record: Record, title: str) -> None:
        self._record, self._title, self._words = record, title, language(record.settings.lang)
        document = Document("", (), (), self._words, record.settings.paper)
        self._preamble = f"{preamble(document)}{SHEET.read_text(encoding='utf-8')}\n"
        labels = [entry.label for entry in record.entries]
        unset = self.printable(labels)
        self._names = [label.translate(unset) for label in labels]
        spoilt = [entry.variant for entry, name in zip(record.entries, self._names) if name != entry.label]
        advice = f'No font here can set the whole name on {listed(spoilt)}, so the PDFs show "?". key.csv has it.'
        self.notes = [advice] if spoilt else []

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

    def bound(self, variants: Sequence[Pages], progress: Callable[[int], object]) -> bytes:
        """Typst holds some 30 MB for each worked solution, so a large class is set in parts that are then joined."""
        parts = [self._titled(*each) for each in zip(self._record.entries, self._names, variants)]
        figures = sum(len(each.figures) for each in parts)
        size = len(parts) if figures <= MOST_FIGURES_WHOLE else max(1, len(parts) * FIGURES_IN_PART // figures)
        jobs = [
            (
                "\n".join([self._preamble, *(each.source for each in batch)]),
                {name: data for each in batch for name, data in each.figures.items()},
            )
            for batch in (parts[i : i + size] for i in range(0, len(parts), size))
        ]
        documents = in_parallel(compiled, jobs, lambda done: progress(min(done * size, len(parts))))
        return documents[0] if len(documents) == 1 else _joined(documents)

    def apart(self, variants: Sequence[Pages], progress: Callable[[int], object]) -> list[bytes]:
        parts = (self._titled(*each) for each in zip(self._record.entries, self._names, variants))
        return in_parallel(compiled, [(f"{self._preamble}\n{x.source}", x.figures) for x in parts], progress)

    def _titled(self, entry: Entry, name: str, pages: Pages) -> Pages:
        number = self._words.text("sheet.variant", number=entry.variant)
        texts = self._title, self._record.settings.course, number, self._words.text("sheet.name"), name
        return Pages(f"#variant({', '.join(map(string, texts))})[\n{pages.source}\n]", pages.figures)


def _joined(documents: Sequence[bytes]) -> bytes:
    """One PDF from several. Their pages are embedded, so text stays text; as PDF/A forbids that, the whole is none."""
    import typst

    files = {f"part-{i}.pdf": data for i, data in enumerate(documents)}
    pages = (
        f'#page(image("{name}", page: {number}))'
        for name, data in files.items()
        for number in range(1, page_count(data) + 1)
    )
    source = "\n".join(["#set page(width: auto, height: auto, margin: 0pt)", *pages])
    with TemporaryDirectory() as folder:  # Typst takes only text from memory
        for name, data in {**files, "main.typ": source.encode()}.items():
            Path(folder, name).write_bytes(data)
        joined = typst.compile(Path(folder, "main.typ"), root=folder, ignore_system_fonts=True, timestamp=0)
    assert isinstance(joined, bytes)
    return joined
