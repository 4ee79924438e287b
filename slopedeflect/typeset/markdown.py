"""Blocks as Markdown with LaTeX formulas, for notebooks and for .md files."""

import re
from collections.abc import Callable, Iterable

from .document import Block, Display, Formulas, Heading, Inline, Paragraph, Picture, Table
from .latex import Latex, display, embedded

ROOM = 44.0  # ems


def escaped(text: str) -> str:
    """Text that Markdown, HTML and MathJax all leave alone."""
    text = re.sub(
        r"[&<>\\`*_\[\]|~#@{}]|:(?=/)|(?<=www)\.", lambda mark: f"&#{ord(mark[0])};", " ".join(text.split("\n"))
    )
    # MathJax looks for its delimiters after the entities are read, but never across elements.
    return text.replace("$", "<span>&#36;</span>").replace("&#92;", "<span>&#92;</span>")


def to_markdown(
    blocks: Iterable[Block], point: str = ".", address: Callable[[Picture], str] | None = None, fenced: bool = False
) -> str:
    """`address` gives the URL of each picture.

    GitHub reads what stands between dollars as Markdown first, which spoils it. `fenced` formulas are code to Markdown.
    """
    printer, parts = Latex(point), []
    tick, opening, closing = ("`", "```math", "```") if fenced else ("", "$$", "$$")

    def inline(pieces: Inline, cell: bool = False) -> str:
        return "".join(
            escaped(piece) if isinstance(piece, str) else f"${tick}{embedded(printer, piece, cell)}{tick}$"
            for piece in pieces
        )

    def formula(line: Display) -> str:
        tag = f" & {printer.words(f'({line.tag})')}" if line.tag else ""
        return rf"\displaystyle {display(printer, line, ROOM)}{tag}"

    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {escaped(block.text)}")
        elif isinstance(block, Paragraph):
            parts.append(re.sub(r"^\s*(\d*)([-+=.)])", lambda m: f"{m[1]}&#{ord(m[2])};", inline(block.parts)))
        elif isinstance(block, Formulas):
            body = " \\\\[4pt]\n".join(map(formula, block.lines))
            parts.append(f"{opening}\n\\begin{{array}}{{ll}}\n{body}\n\\end{{array}}\n{closing}")
        elif isinstance(block, Table):
            rule = [":--" if i < block.text_columns else "--:" for i in range(len(block.header))]
            rows = [
                list(map(inline, block.header)),
                rule,
                *([inline(each, cell=True) for each in row] for row in block.rows),
            ]
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        elif address:
            parts.append(f"![{escaped(block.name)}]({address(block)})")
            parts += [f"*{inline(block.caption).strip()}*"] if block.caption else []
    return "\n\n".join(parts) + "\n"
