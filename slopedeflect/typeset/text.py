"""Blocks as text for a terminal."""

import textwrap
from collections.abc import Iterable

from .document import Block, Display, Formulas, Heading, Inline, Paragraph, Table
from .plain import Terminal
from .tree import Equality, Math, Matrix, Product, Sum

WIDTH = 100


def to_text(blocks: Iterable[Block], point: str = ".") -> str:
    printer, lines = Terminal(point), []

    def inline(parts: Inline) -> str:
        return "".join(part if isinstance(part, str) else printer(part) for part in parts)

    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", block.text, *(["=" * min(len(block.text), WIDTH)] if block.level == 1 else [])]
        elif isinstance(block, Paragraph):
            lines += textwrap.wrap(inline(block.parts), WIDTH, break_long_words=False, break_on_hyphens=False)
        elif isinstance(block, Formulas):
            tag_width = max(len(line.tag) + 3 if line.tag else 0 for line in block.lines)
            for line in block.lines:
                lines += _formula(printer, line, tag_width)
        elif isinstance(block, Table):
            lines += _table([[inline(cell) for cell in row] for row in (block.header, *block.rows)], block.text_columns)
    text = "\n".join(line.rstrip() for line in lines).strip("\n")
    return "".join(c if c == "\n" or c.isprintable() else " " for c in text)  # no escape codes from users' titles


def _formula(printer: Terminal, line: Display, tag_width: int) -> list[str]:
    lead = "  " + (f"({line.tag})" if line.tag else "").ljust(tag_width)
    pieces = _pieces(line.math)
    if any(isinstance(piece, Matrix) for piece in pieces):
        return [lead + row for row in _side_by_side(printer, pieces)]
    text = f"{printer(line.math)}{f'  →  {printer(line.then)}' if line.then else ''} {line.unit}".rstrip()
    # Break only before a sign or an equals sign, and outside all brackets where the terms are short enough.
    words, depth = [""], 0
    for i, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if text[i : i + 3] in (" + ", " - ", " = ", "  →") and (not depth or len(words[-1]) > WIDTH - 25):
            words.append("")
        words[-1] += character
    rows = [lead + words[0]]
    for word in words[1:]:
        if len(rows[-1] + word) > WIDTH + 10:
            rows.append(" " * (len(lead) + 5))
        rows[-1] += word
    return rows


def _pieces(math: Math) -> list[Math | str]:
    if isinstance(math, Equality):
        return [piece for side in math.sides for piece in ("=", *_pieces(side))][1:]
    if isinstance(math, Sum) and any(isinstance(piece, Matrix) for term in math.terms for piece in _pieces(term)):
        return [piece for term in math.terms for piece in ("+", *_pieces(term))][1:]
    return list(math.factors) if isinstance(math, Product) else [math]


def _side_by_side(printer: Terminal, pieces: list[Math | str]) -> list[str]:
    columns = []
    for piece in pieces:
        if isinstance(piece, Matrix):
            rows = _table([[printer(entry) for entry in row] for row in piece.rows], 0)
            columns.append([f"│{row[1:]} │" for row in rows])
        else:
            columns.append([piece if isinstance(piece, str) else printer(piece)])
    height = max(map(len, columns))
    padded = [([""] * ((height - len(column)) // 2) + column + [""] * height)[:height] for column in columns]
    return [" ".join(rows[i].ljust(len(column[0])) for rows, column in zip(padded, columns)) for i in range(height)]


def _table(rows: list[list[str]], text_columns: int) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [
        "  "
        + "  ".join(
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths))
        )
        for row in rows
    ]
