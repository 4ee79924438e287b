"""Formulas as LaTeX, in the subset that pdfLaTeX, MathJax and KaTeX all read."""

import re
import sys
import unicodedata

from .breaking import Marks, laid_out
from .document import Display
from .printer import Printer
from .tree import Letter, Math, Number

_SPECIAL = {
    "φ": r"\varphi",
    "ϕ": r"\phi",
    "ε": r"\varepsilon",
    "ℓ": r"\ell",
    "𝔐": r"\mathfrak{M}",
    "𝔗": r"\mathfrak{T}",
    "′": r"\prime",
    "″": r"\prime\prime",
    "−": "-",
    "∫": r"\int",
    **dict(zip("←→↑↓", (rf"{{\{way}arrow}}" for way in ("left", "right", "up", "down")))),
    **dict(zip("↖↗↘↙", (rf"{{\{way}arrow}}" for way in ("nw", "ne", "se", "sw")))),
    "·": r"\cdot",
    ",": "{,}",
    " ": r"\,",
    "\u2009": r"\,",
    "\\": r"\backslash",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "|": r"\vert",
    "'": r"{}^{\prime}",
    "-": r"\text{-}",
    "`": r"\text{‘}",
    '"': r"\text{”}",
    **{mark: "\\" + mark for mark in "#$%&_{}"},
}
_LATIN_TWINS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"))


def symbols(text: str) -> str:
    """Any text as inert mathematical symbols."""
    return "".join(map(_symbol, text))


def _symbol(character: str) -> str:
    if character in _SPECIAL:
        command = _SPECIAL[character]
        return command + " " if command[-1].isalpha() else command
    if character.isascii():
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if character in _LATIN_TWINS or not greek or ord(character) > 0x3C9:
        return _LATIN_TWINS.get(character, rf"\text{{{character}}}")
    name = greek[2].lower().replace("lamda", "lambda")
    return f"\\{name if greek[1] == 'SMALL' else name.title()} "


class Latex(Printer):
    """Prints a formula as LaTeX."""

    dot = r" \cdot "
    gap = r"\,"
    integral = r"\int "
    summation = r"\sum "
    stacked = True

    def number(self, number: Number) -> str:
        digits = number.digits.replace(".", "{,}" if self.point == "," else ".")
        if not number.exponent:
            return digits
        return rf"10^{{{number.exponent}}}" if digits == "1" else rf"{digits} \times 10^{{{number.exponent}}}"

    def letter(self, letter: Letter) -> str:
        text = symbols(letter.base).rstrip()
        if len(letter.base) > 1:
            text = rf"\mathit{{{text}}}"
        if letter.sub:
            text += rf"_{{\mathit{{{symbols(letter.sub)}}}}}" if not letter.sub.isdigit() else f"_{{{letter.sub}}}"
        return f"{{{text}^{{{symbols(letter.sup)}}}}}" if letter.sup else text

    def subscripted(self, base: str, text: str) -> str:
        return rf"{base}_{{\mathit{{{symbols(text)}}}}}"

    def integral_between(self, low: str, high: str) -> str:
        return rf"\int_{{{low}}}^{{{high}}} "

    def words(self, text: str) -> str:
        return rf"\mathrm{{{symbols(text)}}}"

    def bracket(self, inside: str, square: bool = False) -> str:
        opening, closing = "[]" if square else "()"
        return rf"\left{opening}{inside}\right{closing}" if r"\frac" in inside else opening + inside + closing

    def fraction(self, top: Math, bottom: Math) -> str:
        return rf"\frac{{{self.in_text(top)}}}{{{self.in_text(bottom)}}}"

    def power(self, base: str, exponent: Math) -> str:
        return f"{base}^{{{self(exponent)}}}"

    def call(self, function: str, argument: Math) -> str:
        if function == "sqrt":
            return rf"\sqrt{{{self(argument)}}}"
        name = {"log": r"\ln", "abs": r"\mathrm{abs}", "atan": r"\arctan"}.get(function, "\\" + function)
        return name + self.bracket(self(argument))

    def matrix(self, rows: list[list[str]]) -> str:
        between = r" \\[4pt] " if any(r"\frac" in entry for row in rows for entry in row) else r" \\ "
        body = between.join(" & ".join(row) for row in rows)
        return rf"\left[\begin{{array}}{{{'c' * len(rows[0])}}} {body} \end{{array}}\right]"


def embedded(printer: Latex, math: Math, cell: bool) -> str:
    """Within a sentence, or a table's cell."""
    text = printer.in_cell(math) if cell else printer.in_text(math)
    return (rf"\displaystyle {text}" if r"\frac" in text else text).strip()


def displayed_parts(printer: Latex, line: Display, room: float, most_rows: int) -> list[str]:
    """One line, in as many rows as it needs to fit. A page can end between the parts."""
    rows = laid_out(printer, line, room, Marks("&", r"&\qquad {}", r"\quad\Rightarrow\quad "))
    rows[-1] += rf"\ {printer.words(line.unit)}" if line.unit else ""
    if len(rows) == 1:
        return [re.sub(r"(?<!\\)&", "", rows[0], count=1)]
    parts = (rows[i : i + most_rows] for i in range(0, len(rows), most_rows))
    return [r"\begin{aligned}" + r" \\ ".join(part) + r"\end{aligned}" for part in parts]


def display(printer: Latex, line: Display, room: float) -> str:
    return displayed_parts(printer, line, room, sys.maxsize)[0]
