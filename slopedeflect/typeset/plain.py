"""Formulas as one line of text: in Python's arithmetic, and for a terminal."""

from .printer import Printer
from .tree import Bracket, Call, Letter, Math, Number, Ratio

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Python(Printer):
    """Prints a formula as Python's arithmetic: q*L**2/12."""

    joins_rigidities = False

    def number(self, number: Number) -> str:
        return f"{number.digits}e{number.exponent}" if number.exponent else number.digits

    def letter(self, letter: Letter) -> str:
        return letter.name or f"{letter.base}_{letter.sub}"

    def is_base(self, math: Math) -> bool:
        return self.is_atom(math)

    def power(self, base: str, exponent: Math) -> str:
        return f"{base}**{self.enclosed(exponent, not self.is_atom(exponent))}"


class Terminal(Printer):
    """Prints a formula as Unicode text: q L²/12."""

    dot = "·"
    gap = " "

    def number(self, number: Number) -> str:
        digits = number.digits.replace(".", self.point)
        return f"{digits}e{number.exponent}" if number.exponent else digits

    def is_atom(self, math: Math) -> bool:
        return isinstance(math, Number) or super().is_atom(math)

    def is_base(self, math: Math) -> bool:
        return super().is_base(math) and not (isinstance(math, Number) and math.exponent)

    def letter(self, letter: Letter) -> str:
        mark = letter.sup.translate(_RAISED) if letter.sup.isdigit() or not letter.sup.isalpha() else f"^{letter.sup}"
        if letter.sub.isdigit():
            return letter.base + mark + letter.sub.translate(_LOWERED)
        return letter.base + mark + (f"_{letter.sub}" if letter.sub else "")

    def power(self, base: str, exponent: Math) -> str:
        text = self(exponent)
        return base + (
            text.translate(_RAISED)
            if text.isdigit()
            else f"^{self.enclosed(exponent, isinstance(exponent, Ratio) or not self.is_atom(exponent))}"
        )

    def call(self, function: str, argument: Math) -> str:
        if function == "sqrt":
            return "√" + self.enclosed(argument, isinstance(argument, Call) or not self.is_atom(argument))
        return function + self(Bracket(argument))
