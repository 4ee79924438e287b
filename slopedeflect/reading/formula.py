"""Formulas as people write them, read by our own parser: text never reaches `sympify` or `eval`.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}       a power with no sign before it is multiplied
signed  = {"+" | "-"} power
power   = atom ["^" signed]
atom    = number | name | function "(" sum ")" | "(" sum ")"
"""

import re
import unicodedata
from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..errors import ModelError

LONGEST = 2000
DEEPEST = 40
LARGEST_EXPONENT = 50
MOST_DIGITS = 300

FUNCTIONS = {"sqrt": sympy.sqrt, "sin": sympy.sin, "cos": sympy.cos, "tan": sympy.tan, "log": sympy.log}
RESERVED = frozenset({*FUNCTIONS, "pi"})
ATAN = sympy.Function("atan")  # kept apart from sympy's, which would turn atan(1) into a number like any other
_IF_CALLED = {"atan": ATAN, "arctan": ATAN, "exp": sympy.exp}  # without a bracket after them, these are symbols

_NAME = re.compile(r"[^\W\d]\w*'*")
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME.pattern})"
    r"|(?P<mark>\*\*|[-+*/^()])|(?P<other>\S))"
)
_SPELLINGS = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "·": "*",
        "⋅": "*",
        "×": "*",
        "÷": "/",
        "′": "'",
        "∗": "*",
        "⁄": "/",
        "’": "'",
        "\u2061": "",
        "\u2062": "*",
        "\u200b": "",
    }
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def symbol(name: str) -> Expr:
    return sympy.Symbol(name, positive=True)


def is_symbol_name(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and name.rstrip("'").isidentifier() and name not in RESERVED


def plain_spelling(text: str) -> str:
    """What slides and word processors make of a formula, in the marks of a keyboard."""
    if text.isascii():
        return text
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(_RAISED)})", text.translate(_SPELLINGS))
    text = re.sub("[₀-₉\U0001d400-\U0001d7ffℎ]", lambda styled: unicodedata.normalize("NFKC", styled[0]), text)
    text = re.sub(r"(?<![\d\s])\s*[¼-¾⅓-⅞]|^[¼-¾⅓-⅞]", _plain_fraction, text.replace("𝜋", "π").replace("π", " pi "))
    return unicodedata.normalize("NFC", re.sub(r"√\s*(?:([\d.]+|[^\W\d](?!\w))|(?=\())", _plain_root, text))


def _plain_fraction(mark: re.Match[str]) -> str:
    return "({})".format(unicodedata.normalize("NFKC", mark[0].strip()).replace("⁄", "/"))


def _plain_root(root: re.Match[str]) -> str:
    return f" sqrt({root[1]})" if root[1] else " sqrt"


def to_expr(value: object, names: Collection[str] = ()) -> Expr:
    """The exact value of a number, a formula or a sympy object. `names` are the listed symbols."""
    expr = with_angles(value, names)
    return expr if expr.is_Rational or not expr.has(ATAN) else _checked(expr.replace(ATAN, sympy.atan), str(expr)[:80])


def with_angles(value: object, names: Collection[str] = ()) -> Expr:
    """The same with each atan left standing, as it tells that the value is an angle in radians."""
    if isinstance(value, str):
        return _checked(_Parser(value, names).formula(), _quoted(value))
    if isinstance(value, sympy.Expr):
        return (
            value
            if value.is_Rational and value.p.bit_length() + value.q.bit_length() < 300
            else _checked(_adopted(value), str(value)[:80])
        )
    if isinstance(value, bool) or not isinstance(value, (Real, Decimal)):
        raise ModelError(f"{_shown(value)} is not a value. Write a number, or a formula in quotes.")
    if isinstance(value, Fraction):
        return _checked(sympy.Rational(value.numerator, value.denominator), "A fraction")
    if isinstance(value, Integral):
        return sympy.Integer(int(value)) if abs(int(value)) < 10**18 else _decimal(Decimal(int(value)))
    return _decimal(value if isinstance(value, Decimal) else Decimal(repr(float(value))))


def read_equation(raw: object, names: Collection[str], is_equation: bool = True) -> Expr:
    """The left side less the right. Where it is no equation but a value, as in M_AB = 5, the right side alone."""
    is_text = isinstance(raw, str)
    sides = list(raw.args) if isinstance(raw, sympy.Equality) else re.split("==?", str(raw)) if is_text else [raw]
    if len(sides) > 2:
        raise ModelError('it has more than one "=". Give one equation.')
    return (
        to_expr(sides[0], names) - to_expr(sides[1], names) if is_equation and sides[1:] else to_expr(sides[-1], names)
    )


def _quoted(text: str) -> str:
    return f'"{text}"' if len(text) < 80 else f'"{text[:77]}..."'


def _shown(value: object) -> str:
    if isinstance(value, (list, tuple, dict)):
        return "a table" if isinstance(value, dict) else "a list"
    return str(value).lower() if isinstance(value, bool) else repr(value)


def _decimal(number: Decimal) -> Expr:
    if not number.is_finite():
        raise ModelError(f'{number} is not a finite number. For a bar that does not bend, write EI = "rigid".')
    if (number and abs(number.adjusted()) > 100) or len(number.as_tuple().digits) > MOST_DIGITS:
        raise ModelError(f"{number:.3e} is out of range. Keep numbers between 1e-100 and 1e100.")
    return sympy.Rational(*number.as_integer_ratio()) if number else sympy.S.Zero


def _adopted(expr: Expr) -> Expr:
    """A user's sympy expression with our positive symbols and exact decimals."""
    for part in sympy.preorder_traversal(expr):
        if part.is_Symbol and not is_symbol_name(part.name):
            raise ModelError(f'"{part.name}" cannot name a symbol. Use letters, digits and underscores.')
        arithmetic = part.is_Symbol or part.is_Number or part.is_Add or part.is_Mul or part.is_Pow or part is sympy.pi
        if not arithmetic and part.func not in (*FUNCTIONS.values(), *_IF_CALLED.values(), sympy.cot, sympy.atan):
            raise ModelError(
                f"{expr} holds {part}, which a model cannot use. Use arithmetic, sqrt, sin, cos, tan, atan, exp, "
                "log and pi; make E and I with sympy.symbols."
            )
    exact = {number: _decimal(Decimal(repr(float(number)))) for number in expr.atoms(sympy.Float)}
    return expr.replace(sympy.atan, ATAN).xreplace(exact | {each: symbol(each.name) for each in expr.free_symbols})


def _checked(expr: Expr, shown: str) -> Expr:
    if expr.is_Symbol or (expr.is_Rational and abs(expr.p) < 10**18 and expr.q < 10**18):
        return expr
    if not expr.is_Rational:
        if expr.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise ModelError(f"{shown} has no finite value. Look for a division by zero.")
        if any(not power.exp.is_number or abs(power.exp) > LARGEST_EXPONENT for power in expr.atoms(sympy.Pow)):
            raise ModelError(f"{shown} has too high a power. Keep exponents numbers, within ±{LARGEST_EXPONENT}.")
        if any(each.is_number and not abs(each.args[0]) < 230 for each in expr.atoms(sympy.exp)):
            raise ModelError(f"{shown} is out of range. Keep numbers between 1e-100 and 1e100.")
        if expr.has(sympy.I) or (expr.is_number and not expr.evalf(20).is_real):
            raise ModelError(f"{shown} is not a real number. Look for a root or a logarithm of a negative number.")
    too_long = any(max(abs(n.p), n.q).bit_length() > 10 * MOST_DIGITS for n in expr.atoms(sympy.Rational))
    if (
        too_long
        or (expr.is_number and abs(size := expr.evalf(20)) > 1e150)
        or (expr.is_Rational and 0 < abs(size) < 1e-150)
    ):
        raise ModelError(f"{shown} is out of range. Keep numbers between 1e-100 and 1e100.")
    return expr


def with_values(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """The formula with values put in, refused if that leaves no sensible number."""
    if expr.is_Rational or not expr.free_symbols & values.keys():
        return expr
    try:
        return _checked(expr.xreplace(values), "")
    except ModelError as error:  # only now is it worth the time to print the formula
        raise ModelError(f"With those values, {str(expr)[:80]}{error}") from None


def split_name(name: str, names: Collection[str]) -> list[str]:
    """The listed names that make up `name`, if they do so in just one way."""
    if name in names:
        return [name]
    ways: list[list[list[str]]] = [[[]]]  # ways[i]: up to two splittings of name[:i]
    for end in range(1, len(name) + 1):
        found = [[*way, part] for part in names if name.endswith(part, 0, end) for way in ways[end - len(part)]]
        ways.append(found[:2])
    return ways[-1][0] if len(ways[-1]) == 1 else [name]


class _Token(NamedTuple):
    """A number, a name or a mark, with its place in the text."""

    kind: str
    text: str
    start: int
    end: int


class _Parser:
    """Reads one formula by recursive descent, with a method for each rule of the grammar above."""

    def __init__(self, text: str, names: Collection[str]) -> None:
        if len(text) > LONGEST:
            raise ModelError(f"a formula has {len(text)} characters, and the limit is {LONGEST}. Shorten it.")
        self.original, self.names, self.position, self.depth = text, names, 0, 0
        self.text = plain_spelling(text)
        kinds = ((match.lastgroup or "", match) for match in _TOKEN.finditer(self.text))
        self.tokens = [_Token(kind, match[kind], *match.span(kind)) for kind, match in kinds]
        self.tokens.append(_Token("end", "", len(self.text), len(self.text)))

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *marks: str) -> str:
        if self.next.kind == "mark" and self.next.text in marks:
            self.position += 1
            return self.tokens[self.position - 1].text
        return ""

    @property
    def shown(self) -> str:
        return _quoted(self.original)

    def fault(self, problem: str) -> ModelError:
        return ModelError(f"{self.shown} {problem}")

    def unexpected(self) -> ModelError:
        if self.next.kind == "end":
            return self.fault("ends too soon. Complete the formula, and close every bracket.")
        return self.fault(f'has "{self.next.text}" where it cannot stand. Use numbers, names, + - * / ^ and brackets.')

    def formula(self) -> Expr:
        result = self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return result

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() * (-1 if sign == "-" else 1))
        return sympy.Add(*terms)

    def product(self) -> Expr:
        result, divisor = self.signed(), None
        while True:
            if mark := self.take("*", "/"):
                start, factor = self.next.start, self.signed()
                divisor = (start, self.tokens[self.position - 1].end) if mark == "/" else None
                result = result / factor if divisor else result * factor
            elif self.next.kind == "name" or self.next.text == "(":
                result *= self.power()
                if divisor:
                    raise self.ambiguous(*divisor)
            else:
                return result

    def ambiguous(self, start: int, middle: int) -> ModelError:
        while self.next.kind == "name" or self.next.text == "(":
            self.power()
        text, end = self.text, self.tokens[self.position - 1].end
        before, divisor, factor, after = text[:start], text[start:middle], text[middle:end].strip(), text[end:]
        return self.fault(
            f'can be read two ways. Write "{before}({divisor}*{factor}){after}" to divide by {factor}, '
            f'or "{before}{divisor}*{factor}{after}" to multiply by it.'
        )

    def signed(self) -> Expr:
        sign = 1
        while mark := self.take("+", "-"):
            sign *= -1 if mark == "-" else 1
        return self.power() * sign

    def power(self) -> Expr:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.fault(f"is nested more than {DEEPEST} deep. Simplify it.")
        *others, base = self.atom()  # qL is read as two factors, and in qL^2 only the last is squared
        if self.take("^", "**"):
            base = self.raised(base, self.signed())
        self.depth -= 1
        return sympy.Mul(*others, base)

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        if not _checked(exponent, self.shown).is_number:
            raise self.fault("has a symbol in an exponent. Give the exponent as a number, or write exp(...).")
        inner = max((abs(power.exp) for power in base.atoms(sympy.Pow)), default=1)
        digits = max((max(abs(n.p), n.q).bit_length() * 0.3 for n in base.atoms(sympy.Rational)), default=0)
        if abs(exponent) * inner > LARGEST_EXPONENT or abs(exponent) * digits > MOST_DIGITS:
            raise self.fault(f"has too high a power. Keep exponents within ±{LARGEST_EXPONENT}.")
        if exponent.is_Rational and exponent.q > 1000:
            raise self.fault("has an exponent with too many digits. Round it to three decimals.")
        return base**exponent

    def atom(self) -> list[Expr]:
        if self.take("("):
            return [self.bracketed()]
        token = self.next
        if token.kind not in ("number", "name"):
            raise self.unexpected()
        self.position += 1
        if token.kind == "number":
            return [self.number(token.text)]
        if token.text in FUNCTIONS:
            if not self.take("("):
                raise self.fault(f"needs brackets after {token.text}. Write {token.text}(...).")
            return [FUNCTIONS[token.text](_checked(self.bracketed(), self.shown))]
        if token.text in _IF_CALLED and token.text not in self.names and self.take("("):
            return [_IF_CALLED[token.text](_checked(self.bracketed(), self.shown))]
        if token.text == "pi":
            return [sympy.pi]
        if not is_symbol_name(token.text):
            raise self.fault(f'has "{token.text}", which is neither a name nor a number. Type it with plain digits.')
        if (run_on := re.fullmatch(r"(sin|cos|tan|sqrt)(\d+)", token.text)) and token.text not in self.names:
            raise self.fault(f"needs brackets. Write {run_on[1]}({run_on[2]}{'°' * (run_on[1] != 'sqrt')}).")
        parts = split_name(token.text, self.names)
        called = self.next.text == "(" and self.next.start == token.end
        if called and len(parts[-1]) > 1 and parts[-1] not in self.names:
            raise self.fault(
                f"calls {token.text}, and the only functions are {', '.join(FUNCTIONS)}, atan and exp. "
                f"To multiply, write {token.text}*(...)."
            )
        return [symbol(part) for part in parts]

    def bracketed(self) -> Expr:
        inside = self.sum()
        if not self.take(")"):
            raise self.unexpected()
        return inside

    def number(self, text: str) -> Expr:
        if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
            raise self.fault(f"can be read two ways. Write {text.replace(',', '')} or {text.replace(',', '.')}.")
        if re.search(r"[eE][-+]?[0-9]{5}", text):
            raise self.fault("is out of range. Keep numbers between 1e-100 and 1e100.")
        return _decimal(Decimal(text.replace(",", ".")))
