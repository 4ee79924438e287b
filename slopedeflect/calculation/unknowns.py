"""The unknowns of a method."""

from typing import NamedTuple

from .lines import Key

_NUMERALS = dict(M=1000, CM=900, D=500, CD=400, C=100, XC=90, L=50, XL=40, X=10, IX=9, V=5, IV=4, I=1)  # noqa: C408


class Unknown(NamedTuple):
    """One unknown: the `line` that will hold its value, and the `equation` that goes with it."""

    line: Key
    equation: Key
    sign: int  # times its value, this gives the movement or force in the global axes

    @property
    def kind(self) -> str:
        return self.line.quantity.kind

    @property
    def tag(self) -> str:
        """Its equation's name on the page: a joint, a fictitious bar, or a number."""
        return str(self.equation.place)


def roman(number: int) -> str:
    text = ""
    for marks, value in _NUMERALS.items():
        count, number = divmod(number, value)
        text += marks * count
    return text
