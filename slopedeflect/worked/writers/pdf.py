"""PDF through Typst, with no LaTeX, no network and no fonts from the system."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...drawing.paper.glyphs import font_folder
from ...errors import ModelError
from ...typeset.breaking import line_height, line_width, overhangs
from ...typeset.document import Block, Display, Formulas, Heading, Inline, Paragraph, Picture, Table
from ...typeset.tree import Math
from ...typeset.typst import Typst, display, string
from .document import Document, Written, rendered
from .layout import ROOM, Beside, Placed, Row, arranged, leads_on, room_for, rows_of, table_width

PAGE = Path(__file__).with_name("page.typ")
FEW_PAGES = 6  # beyond which one more does not matter
SURE_TO_FIT = 0.8  # of the room, by our estimate. Typst measures only what is wider, as that sets it twice
MANY_ROWS = 5  # of a formula that may go on to the next page
NARROWER = 0.92  # its rows are broken within this share of the room, so that they need not be measured


class TypstSource:
    """Writes blocks as Typst, and collects their figures in `files`, under names that start with `prefix`."""

    def __init__(self, point: str, prefix: str = "figure") -> None:
        self.printer, self.prefix = Typst(point), prefix
        self.files: dict[str, bytes] = {}

    def inline(self, parts: Inline, cell: bool = False) -> str:
        def piece(part: str | Math) -> str:
            if isinstance(part, str):
                return f"#{string(part)};"
            return f"$display({self.printer.in_cell(part)})$" if cell else f"${self.printer.in_text(part).strip()}$"

        return f"[{''.join(map(piece, parts))}]"

    def block(self, block: Placed, following: object, room: float, heading: str = "") -> str:
        """A `heading` runs into the paragraph."""
        if isinstance(block, Beside):
            text, has_ledger = self._sequence(block.blocks, block.room), str(_has_ledger(block.blocks)).lower()
            return f"#beside([{text}], {self._picture(block.picture)}, {has_ledger})"
        if isinstance(block, Heading):
            return f"#step[#heading(level: {block.level}, {string(block.text)})]"
        if isinstance(block, Paragraph):
            is_sticky = leads_on(block, following) or bool(heading and isinstance(following, Paragraph))
            text, sticky = self.inline(block.parts), str(is_sticky).lower()
            if heading:
                return f"#step(sticky: {sticky})[#heading(level: 2, {string(heading + '.')})#h(0.6em)#{text}]"
            return f"#paragraph(sticky: {sticky}){text}"
        if isinstance(block, Formulas):
            return "#formulas(\n" + ",\n".join(self._row(row, room) for row in rows_of(block, room)) + ")"
        if isinstance(block, Table):
            cells = [[self.inline(cell, cell=True) for cell in row] for row in block.rows]
            header = [f"({self.inline(cell, cell=True)}, {span})" for cell, span in block.headings()]
            arrays = ("".join(f"{x}, " for x in each) for each in (block.ruled, block.parted(), header, *cells))
            may_overflow = str(table_width(block) > SURE_TO_FIT * room).lower()
            return (
                f"#tabular({block.text_columns}, {may_overflow},\n" + ",\n".join(f"({each})" for each in arrays) + ")"
            )
        floats = block.caption and not isinstance(following, (Picture, type(None)))
        return f"#{'floating' if floats else 'picture'}({self._picture(block)})"

    def _row(self, row: Row, room: float) -> str:
        def cell(line: Display, filled: float) -> str:
            own, fit = room_for(line, room), "fitted" if filled > SURE_TO_FIT else "loose"
            if is_long := line_width(line) > MANY_ROWS * own:
                own *= NARROWER
                fit = "reduced" if overhangs(line, own) else "loose"
            flags = f"{line_height(line, own) > 2.4}, {is_long}".lower()
            return f"{fit}($ {display(self.printer, line, own)} $), {string(line.tag)}, {flags}"

        cells = [*map(cell, row.lines, row.filled(room)), *['[], "", false, false'] * len(row.widths)]
        return "(" + "".join(f"({each}, {share:.1f}fr), " for each, share in zip(cells, row.widths)) + ")"

    def _picture(self, picture: Picture) -> str:
        name = f"{self.prefix}-{len(self.files)}.svg"
        self.files[name] = rendered(picture, "svg")
        return f"{string(name)}, {self.inline(picture.caption)}"

    def _sequence(self, blocks: Sequence[Placed], room: float) -> str:
        texts, heading = [], ""
        for block, following in zip(blocks, [*blocks[1:], None]):
            if isinstance(block, Heading) and block.level == 2 and isinstance(following, Paragraph):
                heading = block.text
            else:
                texts.append(self.block(block, following, room, heading))
                heading = ""
        return "\n\n".join(texts)

    def blocks(self, blocks: list[Block]) -> str:
        return self._sequence(arranged(blocks), ROOM)


def _has_ledger(blocks: Iterable[Block]) -> bool:
    return any(isinstance(block, Table) and block.spans for block in blocks)


def preamble(document: Document, air: float = 1, parts_ledgers: bool = False) -> str:
    settings = {"title": document.title, "credit": document.credit, "lang": document.words.code}
    settings["paper"] = "a4" if document.paper == "a4" else "us-letter"
    arguments = ", ".join(f"{key}: {string(value)}" for key, value in settings.items())
    look = f"#let (air, parts-ledgers) = ({air}, {str(parts_ledgers).lower()})"
    return f"{look}\n{PAGE.read_text(encoding='utf-8')}\n#show: report.with({arguments})\n\n"


@cache
def _own_fonts() -> Any:
    """Finding out what they hold takes as long as setting a page, so a class set does it once."""
    import typst

    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_folder())])


def compiled(source: str, files: dict[str, bytes], tagged: bool = True) -> bytes:
    try:
        import typst
    except ImportError:
        raise ModelError("PDF needs the typst package, which is not installed. Write .html or .tex instead.") from None
    with TemporaryDirectory() as empty:  # as the root, so that the document can read no file
        for own_fonts_only in (True, False):
            try:
                # PDF/A turns a missing glyph into an error instead of a blank.
                data = typst.compile(
                    {"main.typ": source.encode(), **files},
                    root=empty,
                    font_paths=_own_fonts() if own_fonts_only else [str(font_folder())],
                    ignore_system_fonts=own_fonts_only,
                    pdf_standards="a-2b",
                    pdf_tags=tagged,
                    timestamp=0,
                )
            except typst.TypstError as error:
                missing = re.search(r"the text (.*) could not be displayed", str(error))
                if not missing:
                    raise
            else:
                assert isinstance(data, bytes)
                return data
    raise ModelError(
        f"No font here can set the text {missing[1] if missing else ''}. Install one that can, or write .html instead."
    )


def page_count(data: bytes) -> int:
    return len(re.findall(rb"/Type\s*/Page\b", data))


def write_pdf(document: Document) -> Written:
    source = TypstSource(document.point)
    body = source.blocks(list(document.numbered()))
    usual = compiled(preamble(document) + body, source.files)
    # Paragraphs move closer, and at last a long table is parted, where that saves a nearly empty last page.
    looks = (
        [(0.75, False), *[(0.75, True)] * _has_ledger(document.blocks)] if 1 < page_count(usual) <= FEW_PAGES else []
    )
    return min(
        [usual, *(compiled(preamble(document, *look) + body, source.files) for look in looks)], key=page_count
    ), {}
