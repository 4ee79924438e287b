"""LaTeX source for pdfLaTeX, XeLaTeX or LuaLaTeX, with its figures in a folder beside it."""

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from ...typeset.document import Display, Formulas, Heading, Inline, Paragraph, Table
from ...typeset.latex import Latex, displayed_parts, embedded, symbols
from .document import Document, Written, beside
from .layout import GUTTER, ROOM, Beside, Placed, arranged, room_for, rows_of

LONG_TABLE = 24
MOST_ROWS = 10  # of a formula that stay on one page

_TEXT = {
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*`"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\u2002": r"\enskip{}",
    "\u2003": r"\quad{}",
    "′": r"\ensuremath{{}^\prime}",
    "≤": r"\ensuremath{\le}",
    "−": r"\ensuremath{-}",
}


def escaped(text: str) -> str:
    def one(character: str) -> str:
        if character in _TEXT or not character.isprintable():
            return _TEXT.get(character, " ")
        command = character if character.isascii() else symbols(character)
        return character if command == character or command.startswith(r"\text{") else rf"\ensuremath{{{command}}}"

    return "".join(map(one, text))


def _stand_ins(body: str) -> str:
    """pdfLaTeX stops at a character that it has no glyph for. Give it the code point to print instead."""
    odd = sorted({c for c in body if ord(c) > 0xFF and c not in "’‘“”–—…œŒ"})
    lines = []
    for character in odd:
        code = f"{ord(character):04X}"
        plain = escaped(unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()) or f"[U+{code}]"
        unknown = rf"\ifcsname u8:\detokenize{{{character}}}\endcsname\else"
        lines.append(rf"{unknown}\DeclareUnicodeCharacter{{{code}}}{{{plain}}}\fi")
    return "\\ifPDFTeX\n" + "\n".join(lines) + "\n\\fi\n" if lines else ""


def write_tex(document: Document) -> Written:
    printer = Latex(document.point)
    figures: dict[str, bytes] = {}

    def inline(parts: Inline, cell: bool = False) -> str:
        return "".join(
            escaped(part) if isinstance(part, str) else f"${embedded(printer, part, cell)}$" for part in parts
        )

    def formula(line: Display, share: float, room: float) -> str:
        tag = escaped(f"({line.tag})") if line.tag else ""
        parts = zip_longest(displayed_parts(printer, line, room_for(line, room), MOST_ROWS), [tag], fillvalue="")
        return "\n\n".join(rf"\formula{{{0.99 * share:.3f}\linewidth}}{{{text}}}{{{own}}}" for text, own in parts)

    def sequence(blocks: Sequence[Placed], room: float) -> str:
        return "\n\n".join(element(block, following, room) for block, following in zip(blocks, [*blocks[1:], None]))

    def element(block: Placed, following: Placed | None, room: float) -> str:
        if isinstance(block, Beside):
            parts = sequence(block.blocks, block.room), element(block.picture, None, room)
            sizes = block.room / ROOM, 1 - (block.room + GUTTER) / ROOM
            pages = (
                f"\\begin{{minipage}}[t]{{{x:.3f}\\linewidth}}\\vspace{{0pt}}\\parskip=0.5em\n{y}\n\\end{{minipage}}"
                for x, y in zip(sizes, parts)
            )
            return "\\medskip\\noindent" + "\\hfill\n".join(pages)
        if isinstance(block, Heading) and block.level > 1 and isinstance(following, Paragraph):
            return rf"\runin{{{escaped(block.text)}.}}"
        if isinstance(block, Heading):
            return f"\\{('section', 'subsection', 'subsubsection')[block.level - 1]}*{{{escaped(block.text)}}}"
        if isinstance(block, Paragraph):
            return inline(block.parts) + (r"\par\nopagebreak" if isinstance(following, (Formulas, Table)) else "")
        if isinstance(block, Formulas):
            rows_abreast = (
                (formula(line, share / sum(row.widths), room) for line, share in zip(row.lines, row.widths))
                for row in rows_of(block, room)
            )
            return "\n\n".join(map("%\n".join, rows_abreast))
        if isinstance(block, Table):
            sides = "".join(
                "|" * (i in block.parted()) + ("l" if i < block.text_columns else "r") for i in range(len(block.header))
            )
            headings = ((inline(cell, cell=True), span) for cell, span in block.headings())
            header = " & ".join(
                rf"\multicolumn{{{span}}}{{c{'|' * (i + 1 < len(block.spans))}}}{{{text}}}"
                if i and block.spans
                else text
                for i, (text, span) in enumerate(headings)
            )
            rows = [" & ".join(inline(cell, cell=True) for cell in row) for row in block.rows]
            body = "".join(
                "\\hline\n" * (i in block.ruled) + row + (" \\\\[8pt]\n" if r"\frac" in row else " \\\\\n")
                for i, row in enumerate(rows)
            )
            top = f"{{{sides}}}\n\\toprule\n{header} \\\\\n" + "\\midrule\n" * (not block.spans)
            if len(rows) > LONG_TABLE:
                return f"{{\\small\\begin{{longtable}}{top}\\endhead\n{body}\\bottomrule\n\\end{{longtable}}}}"
            tabular = f"\\begin{{tabular}}{top}{body}\\bottomrule\n\\end{{tabular}}"
            return f"\\begin{{center}}\\fit{{\\linewidth}}{{{tabular}}}\\end{{center}}"
        image = rf"\fit{{\linewidth}}{{\includegraphics{{{beside(block, 'pdf', figures)}}}}}"
        return f"\\begin{{center}}\n{image}\\\\*\n{{\\small {inline(block.caption)}}}\n\\end{{center}}"

    body = sequence(arranged(document.with_title()), ROOM)
    preamble = Path(__file__).with_name("preamble.tex").read_text(encoding="utf-8")
    text = f"\\documentclass[10pt,{document.paper}paper]{{article}}\n{preamble}{_stand_ins(body)}"
    return f"{text}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n".encode(), figures
