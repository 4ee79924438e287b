"""Formulas in Typst's syntax. Every name goes in as a quoted string, so that nothing a user wrote is markup."""

from functools import lru_cache

from .breaking import Marks, laid_out
from .document import Display
from .printer import Printer
from .tree import Letter, Math, Number

_LETTERS = {"𝔐": "frak(M)", "𝔗": "frak(T)", "′": "prime", "″": "prime.double"}


def string(text: str) -> str:
    """A Typst string literal."""
    return '"' + "".join(c if c.isprintable() and c not in '"\\' else f"\\u{{{ord(c):x}}}" for c in text) + '"'


@lru_cache(maxsize=1024)
def _run(text: str) -> str:
    """Letters in italics, and digits and marks upright, with no space between them."""
    parts = []
    for character in text:
        if character in _LETTERS:
            parts.append(_LETTERS[character])
        elif character == " ":
            parts.append("thin")
        elif (character.isascii() and character.isalnum()) or "Α" <= character <= "ω":
            parts.append(character)
        else:
            parts.append(f'class("normal", \\u{{{ord(character):x}}})')
    return " ".join(parts)


class Typst(Printer):
    """Prints a formula as Typst's mathematics."""

    dot = " dot "
    gap = " thin "
    integral = "integral "
    summation = "sum "
    slash = ' class("normal", slash) '
    stacked = True

    def number(self, number: Number) -> str:
        digits = number.digits.replace(".", ' class("normal", \\,) ') if self.point == "," else number.digits
        if not number.exponent:
            return digits
        return f"10^({number.exponent})" if digits == "1" else f"{digits} times 10^({number.exponent})"

    def letter(self, letter: Letter) -> str:
        scripts = (letter.sub and f", br: {_run(letter.sub)}") + (letter.sup and f", tr: {_run(letter.sup)}")
        return f"attach({_run(letter.base)}{scripts})" if scripts else _run(letter.base)

    def subscripted(self, base: str, text: str) -> str:
        return f" attach({base}, br: {_run(text)})"

    def integral_between(self, low: str, high: str) -> str:
        return f"attach(integral, b: {low}, t: {high}) "

    def words(self, text: str) -> str:
        return f"upright({_run(text)}) "

    def bracket(self, inside: str, square: bool = False) -> str:
        return f" lr([{inside}])" if square else f" lr(({inside}))"

    def fraction(self, top: Math, bottom: Math) -> str:
        return f" frac({self.in_text(top)}, {self.in_text(bottom)})"

    def power(self, base: str, exponent: Math) -> str:
        return f" attach({base}, tr: {self(exponent)})"

    def call(self, function: str, argument: Math) -> str:
        if function in ("sqrt", "abs"):
            return f" {function}({self(argument)})"
        return f" op({string({'log': 'ln', 'atan': 'arctan'}.get(function, function))}){self.bracket(self(argument))}"

    def matrix(self, rows: list[list[str]]) -> str:
        body = "; ".join(", ".join(f"display({entry})" for entry in row) for row in rows)
        return f' mat(delim: "[", row-gap: #0.45em, column-gap: #0.9em, {body})'


def display(printer: Typst, line: Display, room: float) -> str:
    rows = laid_out(printer, line, room, Marks("& ", '& wide class("normal", zws) ', " quad => quad "))
    rows[-1] += f" space {printer.words(line.unit)}" if line.unit else ""
    return " \\\n".join(rows)
