"""One HTML file that needs no network: KaTeX, its fonts and the figures are all inside."""

import base64
import re
from collections.abc import Iterable
from functools import cache
from html import escape
from pathlib import Path

from ...typeset.document import Block, Display, Formulas, Heading, Inline, Paragraph, Table
from ...typeset.latex import Latex, display, embedded
from ...typeset.plain import Terminal
from ...typeset.tree import Math
from .document import Document, Written, data_address
from .layout import ROOM, Beside, Placed, Row, arranged, room_for, rows_of

HERE = Path(__file__).parent
RENDER = 'for (const e of document.querySelectorAll(".math")) katex.render(e.textContent, e, {strict: false});'


@cache
def katex_css() -> str:
    """With the fonts inside."""

    def inlined(face: re.Match[str]) -> str:
        font = HERE / "katex" / re.findall(r"fonts/([\w-]+\.woff2)", face[0])[0]
        source = (
            f"src:url(data:font/woff2;base64,{base64.b64encode(font.read_bytes()).decode()})" if font.exists() else ""
        )
        return re.sub(r"src:[^;}]*", source, face[0]) if source else ""

    return re.sub(r"@font-face\{[^}]*\}", inlined, (HERE / "katex" / "katex.min.css").read_text(encoding="utf-8"))


@cache
def _katex() -> str:
    script, notices = ((HERE / "katex" / name).read_text(encoding="utf-8") for name in ("katex.min.js", "NOTICE"))
    return f"<!--\n{notices.replace('--', '- -')}-->\n<style>{katex_css()}</style>\n<script>{script}</script>"


class Html:
    """Writes blocks as HTML, with formulas that KaTeX sets in the browser."""

    def __init__(self, point: str) -> None:
        self.printer = Latex(point)

    def math(self, source: str) -> str:
        return f'<span class="math">{escape(source)}</span>'

    def inline(self, parts: Inline, cell: bool = False) -> str:
        return "".join(escape(part) if isinstance(part, str) else self.formula(part, cell) for part in parts)

    def formula(self, math: Math, cell: bool) -> str:
        return self.math(embedded(self.printer, math, cell))

    def displayed(self, line: Display, room: float) -> str:
        return self.math(r"\displaystyle " + display(self.printer, line, room_for(line, room)))

    def line(self, line: Display, room: float) -> str:
        tag = f'<span class="tag">({escape(line.tag)})</span>' if line.tag else ""
        return f'<div class="line">{tag}{self.displayed(line, room)}</div>\n'

    def formulas(self, row: Row, room: float) -> str:
        grid = "grid-template-columns:" + "".join(f" minmax(0, {each:.1f}fr)" for each in row.widths)
        return f'<div class="formulas" style="{grid}">\n{"".join(self.line(line, room) for line in row.lines)}</div>'

    def row(self, cells: Iterable[tuple[Inline, int]], block: Table, tag: str, is_ruled: bool = False) -> str:
        column, texts = 0, []
        for cell, span in cells:
            kind = "left" if column < block.text_columns else "parted" * (column in block.parted())
            attributes = f' class="{kind}"' * bool(kind) + f' colspan="{span}"' * (span > 1)
            texts.append(f"<{tag}{attributes}>{self.inline(cell, True)}</{tag}>")
            column += span
        return ('<tr class="ruled">' if is_ruled else "<tr>") + "".join(texts) + "</tr>\n"

    def table(self, block: Table) -> str:
        rows = (self.row(((x, 1) for x in cells), block, "td", i in block.ruled) for i, cells in enumerate(block.rows))
        kind, head = " ledger" * bool(block.spans), self.row(block.headings(), block, "th")
        return f'<div class="table{kind}"><table>\n{head}{"".join(rows)}</table></div>'

    def element(self, block: Placed, room: float = ROOM) -> str:
        if isinstance(block, Beside):
            text = "\n".join(self.element(each, block.room) for each in block.blocks)
            return f'<div class="beside"><div>\n{text}\n</div>{self.element(block.picture)}</div>'
        if isinstance(block, Heading):
            return f"<h{block.level}>{escape(block.text)}</h{block.level}>"
        if isinstance(block, Paragraph):
            return f"<p>{self.inline(block.parts)}</p>"
        if isinstance(block, Formulas):
            rows = (self.formulas(row, room) for row in rows_of(block, room))
            return f'<div class="group">\n{"".join(rows)}</div>'
        if isinstance(block, Table):
            return self.table(block)
        source = data_address(block)
        described = escape("".join(part for part in block.caption if isinstance(part, str)))
        caption = f"<figcaption>{self.inline(block.caption)}</figcaption>"
        return f'<figure><img alt="{described}" src="{source}">{caption}</figure>'


class _PlainHtml(Html):
    """With formulas as text, where no script may run."""

    def __init__(self, point: str) -> None:
        self.terminal = Terminal(point)

    def formula(self, math: Math, cell: bool) -> str:
        text = escape(self.terminal(math).replace("-", "−"))
        return re.sub(r"\^(\w+)", r"<sup>\1</sup>", re.sub(r"_(\w+)", r"<sub>\1</sub>", text))


def plain_html(blocks: Iterable[Block], point: str) -> str:
    """Paragraphs and tables, for a widget."""
    rules = (HERE / "page.css").read_text(encoding="utf-8").splitlines()
    own = (x for x in rules if x.startswith(("table", "th", ".ledger", ".left", ".parted", ".ruled")))
    style = "".join(f".slopedeflect :is({x.partition(' {')[0]}) {{{x.partition('{')[2]}" for x in own)
    body = "".join(map(_PlainHtml(point).element, blocks))
    return f'<style>{style}</style><div class="slopedeflect" style="line-height: 1.4">{body}</div>'


def write_html(document: Document) -> Written:
    style = (HERE / "page.css").read_text(encoding="utf-8")
    parts = [
        f'<!DOCTYPE html>\n<html lang="{document.words.code}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.title)}</title>",
        _katex(),
        f"<style>\n{style}@page {{ size: {document.paper}; }}\n</style>\n</head>\n<body>",
        *map(Html(document.point).element, arranged(document.with_title())),
        f"<script>{RENDER}</script>\n</body>\n</html>\n",
    ]
    return "\n".join(parts).encode(), {}
