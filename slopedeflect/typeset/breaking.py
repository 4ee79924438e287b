"""Long formulas broken into rows between terms, which neither LaTeX nor Typst does by itself."""

from collections.abc import Callable
from functools import lru_cache
from math import inf
from typing import NamedTuple, TypeVar, cast

from .document import Display
from .printer import Printer
from .tree import (
    Bracket,
    Call,
    Equality,
    Integral,
    Letter,
    Math,
    Matrix,
    Minus,
    Number,
    OfBar,
    Power,
    Product,
    Ratio,
    Sum,
    Summation,
    Words,
)

Size = TypeVar("Size")
_ARROW = 3  # ems that it takes before a result


class Row(NamedTuple):
    """One row of a broken formula.

    `lead` is "=" or "" at the start of a side, and "+" where a sum goes on; terms carry their own signs.
    """

    lead: str
    math: Math


class Marks(NamedTuple):
    """A format's markup for the point of alignment, for an indented row, and for the arrow before a result."""

    align: str
    indent: str
    arrow: str


def _remembered(measure: Callable[[Math], Size]) -> Callable[[Math], Size]:
    """A layout asks again and again, so the answer is kept on the formula, which never changes."""

    def remembering(math: Math) -> Size:
        own = math.__dict__
        if measure.__name__ not in own:
            own[measure.__name__] = measure(math)
        return cast(Size, own[measure.__name__])

    return remembering


@_remembered
def width(math: Math) -> float:
    """An estimate in ems, for display style."""
    match math:
        case Number(digits, _, exponent):
            return 0.5 * len(digits) - 0.22 * ("." in digits) + (3.2 if exponent else 0)
        case Letter(base, sub, sup):
            return _text_width(base) + 0.72 * max(_text_width(sub), _text_width(sup))
        case Words(text):
            return _text_width(text)
        case Minus(of):
            return 0.8 + width(of) + 0.8 * isinstance(of, (Sum, Minus))
        case Sum(terms):
            return sum(map(width, (terms[0], *map(_unsigned, terms[1:])))) + 1.25 * (len(terms) - 1)
        case Product(factors):
            return sum(map(width, factors)) + sum(map(_joint_width, factors[1:])) + 0.17 * (len(factors) - 1)
        case Ratio(top, bottom):
            return max(slashed_width(x) or width(x) if is_tall(x) else width(x) for x in (top, bottom)) + 0.3
        case Power(base, exponent):
            return width(base) + 0.72 * width(exponent) + 0.8 * (not isinstance(base, (Number, Letter)))
        case Call(_, argument):
            return width(argument) + 1.8
        case Integral(of, _, (low, high)):
            return width(of) + 2.6 + 0.72 * max(width(low), width(high))
        case Integral(of) | Summation(of):
            return width(of) + 2.2
        case Bracket(inside):
            return width(inside) + 1.0
        case OfBar(inside, bar):
            return width(inside) + 1.4 + 0.72 * _text_width(bar)
        case Matrix(rows):
            return sum(max(map(_slashed_width, column)) + 0.9 for column in zip(*rows)) + 0.6
        case Equality(sides):
            return sum(map(width, sides)) + 1.4 * (len(sides) - 1)
    raise TypeError(f"{math!r} is not a formula")


def _unsigned(math: Math) -> Math:
    return math.of if isinstance(math, Minus) else math


def _joint_width(factor: Math) -> float:
    """Of the brackets or the dot that a factor needs after another."""
    return 0.9 if isinstance(factor, (Sum, Minus)) else 0.55 * isinstance(factor, (Number, Ratio))


def _slashed_width(math: Math) -> float:
    size = _unsigned(math)
    return width(math) + (min(width(size.top), width(size.bottom), 2.0) if isinstance(size, Ratio) else 0)


@lru_cache(maxsize=1024)
def _text_width(text: str) -> float:
    """From U+2E80 on are the square characters of East Asia, and 𝔐."""
    return sum(
        0.3 if c in ",′" else 1.05 if c in "MWm" or c >= "\u2e80" else 0.75 if c.isupper() else 0.56 for c in text
    )


def broken(math: Math, room: float, with_left: bool = True) -> tuple[Math | None, list[Row]]:
    """A short left-hand side, if there is one, and the rest in rows that fit beside it."""
    known: dict[object, tuple[Math | None, list[Row]]] = vars(math).setdefault("broken", {})
    if (room, with_left) not in known:
        known[room, with_left] = _broken(math, room, with_left)
    return known[room, with_left]


def _broken(math: Math, room: float, with_left: bool) -> tuple[Math | None, list[Row]]:
    sides = list(math.sides) if isinstance(math, Equality) else [math]
    if any(map(_has_matrix, sides)) and width(math) < 1.25 * room:
        return None, [Row("", math)]  # it reads better a little smaller than broken
    left = sides.pop(0) if with_left and len(sides) > 1 and width(sides[0]) < room / 4 else None
    room -= (width(left) if left else 0) + 1.4
    rows: list[Row] = []
    for i, side in enumerate(sides):
        first, *others = _split(side, room)
        fits = i and not others and width(rows[-1].math) + 1.4 + width(first) <= room - 1.3
        if fits and (rows[-1].lead != "+" or width(first) < 6):
            rows[-1] = Row(rows[-1].lead, Equality((rows[-1].math, first)))
        else:
            rows += [Row("=" if i or left else "", first), *(Row("+", part) for part in others)]
    return left, rows


def _has_matrix(math: Math) -> bool:
    parts = math.factors if isinstance(math, Product) else math.terms if isinstance(math, Sum) else ()
    return isinstance(math, Matrix) or any(map(_has_matrix, parts))


def _split(math: Math, room: float) -> list[Math]:
    """Parts that add up to the formula. A bracket too long for one row is shared out, with its factor repeated."""
    if width(math) <= room:
        return [math]
    if isinstance(math, Sum):
        return _grouped([part for term in math.terms for part in _split(term, room - 1.3)], room - 1.3)
    if isinstance(math, Minus):
        return [Minus(part) for part in _split(math.of, room - 1.6)]
    if isinstance(math, Bracket):
        return [Bracket(part, math.square) for part in _split(math.inside, room - 1)]
    if isinstance(math, Product):
        i = max(range(len(math.factors)), key=lambda index: width(math.factors[index]))
        rest = room - (width(math) - width(math.factors[i])) - 1
        if rest > room / 3 and not isinstance(math.factors[i], Matrix):
            return [
                Product((*math.factors[:i], part, *math.factors[i + 1 :])) for part in _split(math.factors[i], rest)
            ]
    if isinstance(math, Ratio) and width(math.bottom) < room:
        return [
            Minus(Ratio(p.of, math.bottom)) if isinstance(p, Minus) else Ratio(p, math.bottom)
            for p in _split(math.top, room - 1)
        ]
    return [math]


def _grouped(terms: list[Math], room: float) -> list[Math]:
    """The terms in their order, as many to a sum as fit."""
    groups: list[list[Math]] = [[]]
    for term in terms:
        if groups[-1] and width(Sum((*groups[-1], term))) > room:
            groups.append([])
        groups[-1].append(term)
    return [Sum(tuple(group)) if len(group) > 1 else group[0] for group in groups]


def _within(math: Math) -> list[Math]:
    values = vars(math).copy().values()  # another thread may be measuring the same formula
    return [part for x in values for part in (x if isinstance(x, tuple) else (x,)) if isinstance(part, Math)]


@_remembered
def _matrix_rows(math: Math) -> int:
    """Of the tallest matrix in it."""
    return len(math.rows) if isinstance(math, Matrix) else max(map(_matrix_rows, _within(math)), default=0)


@_remembered
def is_tall(math: Math) -> bool:
    return isinstance(math, (Ratio, Matrix, Integral, Summation)) or any(map(is_tall, _within(math)))


@_remembered
def _added_by_slashes(math: Math) -> float:
    """Infinite where slashes would be harder to read than stacked fractions."""
    own = 0.5 * sum(isinstance(each, Ratio) for each in math.factors) if isinstance(math, Product) else 0.0
    if isinstance(math, (Matrix, Integral)):
        return inf
    if isinstance(math, Ratio):
        if not isinstance(math.bottom, (Number, Letter, Power)) or is_tall(math.top) or width(math.top) > 13:
            return inf
        own = min(width(math.top), width(math.bottom)) + 0.2 + 0.8 * isinstance(math.top, Sum)
    return own + sum(map(_added_by_slashes, _within(math)))


def slashed_width(*formulas: Math | None) -> float | None:
    """On one level, as qs²/12. None where it is not to be set so."""
    total = sum(width(math) + _added_by_slashes(math) for math in formulas if math)
    return total if total < inf else None


def _beside_formulas(line: Display) -> float:
    return 3.2 * bool(line.then) + 0.6 * len(line.unit)


def is_slashed(line: Display, room: float) -> bool:
    """Whether it is set with slashes, which takes half the height."""
    flat = slashed_width(line.math, line.then)
    return flat is not None and flat + _beside_formulas(line) <= room


def line_width(line: Display, room: float = 0.0) -> float:
    """As it would be set in that much room."""
    flat = slashed_width(line.math, line.then) if is_slashed(line, room) else None
    return (flat or sum(map(width, filter(None, (line.math, line.then))))) + _beside_formulas(line)


def _is_slashed_in_rows(line: Display, room: float) -> bool:
    """Whether it can keep its slashes when it is broken at its equals signs, or at its arrow."""
    parts = (line.math, line.then) if line.then else line.math.sides if isinstance(line.math, Equality) else ()
    return bool(parts) and all((slashed_width(part) or room) < room - (3.2 if line.then else 5) for part in parts)


def _slashed_rows(line: Display, room: float) -> list[Row]:
    assert isinstance(line.math, Equality)
    left, *sides = line.math.sides
    rows, room = [Row("=", sides[0])], room - 0.6 * len(line.unit) - (slashed_width(left) or 0) - 1.4
    for side in sides[1:]:
        both = Equality((rows[-1].math, side))
        rows[-1:] = [Row("=", both)] if (slashed_width(both) or room) < room else [rows[-1], Row("=", side)]
    return rows


def line_height(line: Display, room: float) -> float:
    """An estimate in ems."""
    if is_slashed(line, room):
        return 1.0
    if line_width(line) > room and _is_slashed_in_rows(line, room):
        return 1.6 * (2 if line.then else len(_slashed_rows(line, room))) - 0.6
    formulas = list(filter(None, (line.math, line.then)))
    rows = [Row("", line.math)] if line_width(line) <= room else [row for x in formulas for row in broken(x, room)[1]]
    heights = (max(1.45 * _matrix_rows(row.math), 2.2) if is_tall(row.math) else 1.0 for row in rows)
    return sum(height + 0.8 for height in heights) - 0.8


def _broken_line(line: Display, room: float) -> tuple[Math | None, list[Row], list[Row]]:
    """Its left-hand side, the rows of the rest, and those after its arrow."""
    room -= 0.6 * len(line.unit)
    after = broken(line.then, room - _ARROW, with_left=False)[1] if line.then else []
    return *broken(line.math, room, with_left=not line.then), after


def overhangs(line: Display, room: float) -> bool:
    """Whether some row is too wide even when the line is broken."""
    left, rows, after = _broken_line(line, room)
    widths = [
        *(width(row.math) + (width(left) if left else 0) for row in rows),
        *(width(x.math) + _ARROW for x in after),
    ]
    return max(widths) > room - 0.6 * len(line.unit)


def laid_out(printer: Printer, line: Display, room: float, marks: Marks) -> list[str]:
    """The printed rows of a line, each with one point of alignment."""
    if is_slashed(line, room) or (line.then and line_width(line) <= room):
        write = printer.in_text if is_slashed(line, room) else printer
        return [marks.align + marks.arrow.join(map(write, filter(None, (line.math, line.then))))]
    if line_width(line) > room and _is_slashed_in_rows(line, room):
        if line.then:
            return [marks.align + printer.in_text(line.math), marks.align + marks.arrow + printer.in_text(line.then)]
        assert isinstance(line.math, Equality)
        texts = [f"{marks.align}= {printer.in_text(row.math)}" for row in _slashed_rows(line, room)]
        return [f"{printer.in_text(line.math.sides[0])} {texts[0]}", *texts[1:]]
    left, rows, after = _broken_line(line, room)
    texts = [(marks.indent if row.lead == "+" else marks.align) + _row_text(printer, row) for row in rows]
    texts[0] = (printer(left) + " " if left else "") + texts[0]
    if after:
        more = [(marks.indent if i else "") + _row_text(printer, row) for i, row in enumerate(after)]
        texts += [marks.align + marks.arrow + more[0], *more[1:]]
    return texts


def _row_text(printer: Printer, row: Row) -> str:
    if row.lead != "+":
        return f"{row.lead} {printer(row.math)}".lstrip()
    math, sides = row.math, ""
    while isinstance(math, Equality):
        sides = "".join(f" = {printer(side)}" for side in math.sides[1:]) + sides
        math = math.sides[0]
    return " ".join(map(printer.following, math.terms if isinstance(math, Sum) else (math,))) + sides
