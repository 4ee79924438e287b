"""The letters of general formulas. A rule is printed by calling it with the letter for each of its parameters."""

import inspect
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import sympy

from ..bars import gehler_equation as gehler
from ..bars.bending import ACROSS, FAR, NEAR, PINNED_STIFFNESS
from ..typeset.numbers import decimal
from ..typeset.tree import ONE, ZERO, Equality, Letter, Math, as_math, letter_for, product
from .lettering import Lettering, subscripted
from .lines import Line, Quantity
from .quantities import STIFFNESS
from .style import Style
from .terms import Rule, Use

_K, _EI, _E, _RATIO, _EA, _S = sympy.symbols("k EI E K EA s")
# What each way of writing the stiffness calls it. Hibbeler's K is I/L.
_WAYS = {"k": _K, "2EI/L": gehler.stiffness(_EI, _S), "2EK": gehler.stiffness(_E * _RATIO, 1)}


class General:
    """The letters that stand for any bar: `general(rule)` is the rule as a textbook prints it."""

    def __init__(self, lettering: Lettering, style: Style) -> None:
        self.lettering, self.notation, self.style = lettering, lettering.notation, style
        self._taken = {letter_for(symbol.name) for symbol in style.model.roles}
        self.way, (a, b) = self.notation.stiffness, self.notation.ends
        self.ends = (a + b, b + a) if self.notation.names_far_end else (a, b)
        self.turns = [Letter(self.notation.rotation, end) for end in (a, b)]
        self.moments = [Letter("M", end) for end in self.ends]
        self.fixed = [subscripted(self.notation.fixed_end, end) for end in self.ends]
        self.fixed_torque = subscripted(self.notation.fixed_torque or self.notation.fixed_end, self.ends[0])
        self.psi, self.gap, self.EI = Letter("ψ"), Letter("v", a) - Letter("v", b), Letter("EI")

    def local(self, letter: Letter, value: Math | None = None) -> Letter:
        """A formula's own letter. It is primed where the model uses the same one for something else."""
        return Letter(letter.base, letter.sub, "′") if letter in self._taken and value != letter else letter

    def length(self, value: Math) -> Letter:
        """The letter for a bar's length. It is ℓ where the model uses the usual one for something else."""
        usual = Letter(self.notation.length)
        return usual if self.local(usual, value) == usual else self.local(Letter("ℓ"))

    @cached_property
    def s(self) -> Letter:
        """The model's own letter, where all bars have it for their length."""
        length, *others = {self.style.data(member.length) for member in islice(self.lettering.members.values(), 50)}
        return length if isinstance(length, Letter) and not others else self.length(ONE)

    def stiffness(self, quantity: Quantity, way: str = "") -> Math:
        """A multiple of k, worked out into one term: 1.5 k, 3EI/L or 3EK."""
        assert quantity.written
        number, rest = sympy.sympify(quantity.written(_WAYS[way or self.way], _S)).as_coeff_Mul()
        letters = {_K: self.local(Letter("k")), _EI: self.EI, _E: Letter("E"), _RATIO: Letter("K"), _EA: Letter("EA")}
        powers = rest.as_powers_dict()
        top = product(decimal(float(number), 4), *(letter for symbol, letter in letters.items() if symbol in powers))
        return top / self.s ** int(-powers[_S]) if _S in powers else top

    @cached_property
    def _parameters(self) -> dict[str, Math]:
        pairs = {f"{base}_{sub}": Letter(base, sub) for base in "kf" for sub in ("aa", "ab", "bb")}
        return pairs | {
            "s": self.s,
            "k": self.stiffness(STIFFNESS),
            "k_pinned": self.stiffness(PINNED_STIFFNESS),
            "near": self.stiffness(NEAR),
            "far": self.stiffness(FAR),
            "across": self.stiffness(ACROSS),
            "k_prime": Letter("k", sup="′"),
            "stiffness": Letter("EA") / self.s,
            "phi_a": self.turns[0],
            "phi_b": self.turns[1],
            "psi": self.psi,
            "gap": self.gap,
            "moment": self.moments[0],
            "far_moment": self.moments[1],
            "fixed": self.fixed[0],
            "far_fixed": self.fixed[1],
            "load_term": self.fixed[0],
            "alpha_a": Letter("α", "a"),
            "growth": Letter("λ"),
            "held": Letter("N", sup="0"),
        }

    def of(self, lines: Sequence[Line], **own: Math | int) -> Math:
        """The rule that these lines share, with their kind of coefficients, and without what none of them has."""
        term = lines[0].term
        assert isinstance(term, Use)
        for name, *parts in zip(inspect.signature(term.rule).parameters, *(line.term.parts for line in lines)):
            if isinstance(first := parts[0], Line) and (first.quantity.written or first.quantity.inline):
                own[name] = self.of([first]) if first.quantity.inline else self.stiffness(first.quantity)
            elif name in ("far", "growth", "held") and not any(parts):
                own[name] = ZERO
        return self(term.rule, **own)

    def __call__(self, rule: Rule, **own: Math | int) -> Math:
        """A parameter that has no letter here, or in `own`, is its own letter."""
        letters = {**self._parameters, **own}
        result = rule(*(letters.get(name, letter_for(name)) for name in inspect.signature(rule).parameters))
        return Equality(result) if isinstance(result, tuple) else as_math(result)
