"""Formulas and users' text as matplotlib reads them."""

from ...typeset.printer import Printer
from ...typeset.tree import Letter, Math, Minus, Number

_ESCAPED = {
    "𝔐": r"\mathfrak{M}",
    "φ": r"\varphi ",
    "′": r"\prime ",
    "'": r"\prime ",
    ",": "{,}",
    ".": "{.}",
    "-": "{-}",
    " ": r"\ ",
    "\\": r"\backslash ",
    **{mark: "\\" + mark for mark in "#$%_{}"},
}


def literal(text: str) -> str:
    """Text in which nothing is markup."""
    inert = "".join(each if each.isprintable() else " " for each in text).replace("$", r"\$")
    return inert + " " if inert.endswith("\\") else inert  # or it would escape the $ of a formula after it


def _symbols(text: str) -> str:
    def symbol(character: str) -> str:
        readable = character.isalnum() and ord(character) < 0x20000
        return _ESCAPED.get(character, character if readable else "{?}")

    return "".join(map(symbol, text))


class Mathtext(Printer):
    """Prints a formula for a label. Fractions stay on one line, as a stacked one would be too small to read."""

    dot = r"{\cdot}"
    gap = r"\hspace{0.08}"

    def marked(self, math: Math) -> str:
        """Ready for a label. A plain number needs no mathtext, which is slow."""
        size = math.of if isinstance(math, Minus) else math
        if isinstance(size, Number) and not size.exponent:
            return "−" * (size is not math) + size.digits.replace(".", self.point)
        return f"${self(math)}$"

    def __call__(self, math: Math) -> str:
        if isinstance(math, Minus):  # in braces a sign gets none of the space of a subtraction
            return "{-}" + super().__call__(math)[1:]
        return super().__call__(math)

    def number(self, number: Number) -> str:
        digits = number.digits.replace(".", "{,}" if self.point == "," else ".")
        return rf"{digits}{{\times}}10^{{{number.exponent}}}" if number.exponent else digits

    def letter(self, letter: Letter) -> str:
        sub = f"_{{{_symbols(letter.sub)}}}" if letter.sub else ""
        sup = f"^{{{_symbols(letter.sup)}}}" if letter.sup else ""
        text = _symbols(letter.base) + sub + sup
        return f"{{{text}}}" if sup else text

    def words(self, text: str) -> str:
        return rf"\mathrm{{{_symbols(text)}}}"

    def power(self, base: str, exponent: Math) -> str:
        return f"{base}^{{{self(exponent)}}}"

    def call(self, function: str, argument: Math) -> str:
        if function == "sqrt":
            return rf"\sqrt{{{self(argument)}}}"
        return self.words("ln" if function == "log" else function) + self.bracket(self(argument))
