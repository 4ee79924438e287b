"""Every small change to one line: to its rule, to one thing that went into it, or to its result."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from ...algebra.field import Scalar
from ...algebra.grid import Grid
from ...algebra.linear import Linear, as_form
from ...analysis.analysis import Analysis
from ...bars import fixed_end as table
from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...calculation.terms import Found, Given, PutIn, Term, Use, Variable, each_term
from ...loads.loaded_bar import Case
from ...methods.moment_distribution import END_STIFFNESS, FACTOR
from ...model.places import Action
from .one_pass import Trace

# Each way to slip, by the key of its phrase: its cause, and how likely it is beside a wrong sign.
WAYS = {
    "omitted": ("omitted", 1.0),
    "sign": ("sign", 1.0),
    "twice": ("extra", 0.15),
    "added": ("extra", 0.3),
    "other_end": ("swapped", 0.5),
    "other_bar": ("swapped", 1.0),
    "exchanged": ("swapped", 1.0),
    "coefficient": ("formula", 0.25),
    "undivided": ("formula", 0.4),
    "other_case": ("formula", 0.6),
    "other_value": ("data", 0.4),
    "other_line": ("data", 0.2),
    "units": ("units", 0.3),
    "point": ("arithmetic", 0.15),
}
_COEFFICIENTS = (2, 1 / 2, 3, 1 / 3, 3 / 2, 2 / 3, 4 / 3, 3 / 4)
_FOR_STIFFNESS = {2: 6.0, 1 / 2: 2.0, 3 / 2: 2.0}  # 4EI/L, EI/L and 3EI/L are all in the books
MOST_ALIKE = 6


def _simple_span(P: Scalar, a: Scalar, b: Scalar, s: Scalar) -> table.Pair:
    return P * a * b / s, P * a * b / s


def _over(divisor: float, power: int, load: Scalar, *lengths: Scalar) -> table.Pair:
    return (load * lengths[-1] ** power / divisor,) * 2


# What students take from the wrong row of the table, or from that of a simple beam.
_FOR_SPREAD_LOADS: Sequence[Callable[..., table.Pair]] = (
    table.rising,
    table.falling,
    *(partial(_over, each, 2) for each in (8, 12, 2, 24)),
    partial(_over, 12, 1),
)
_FOR_FORCES = (*(partial(_over, each, 1) for each in (4, 8, 12, 16 / 3)), partial(_over, 12, 2), partial(_over, 8, 2))


class Change(NamedTuple):
    """One `way` of slipping with a `thing`: a term, an unknown's key, "constant", or None for the line's own result."""

    way: str
    thing: Any = None
    number: float = 0.0  # the factor, or the value that was taken
    other: Term | None = None  # what was taken in its place
    weight: float = 1.0

    @property
    def role(self) -> Hashable:
        """The same for the same slip in another line."""
        thing = self.thing
        kind = thing.quantity if isinstance(thing, Line) else getattr(thing, "letter", type(thing).__name__)
        return (
            self.way,
            kind,
            self.number,
            self.other.key if isinstance(self.other, Line) and self.way == "other_line" else None,
        )


Changed = Iterator[tuple[Change, Any]]


class Changes:
    """For the lines of one pass. They reach into any line that is not among the `main` ones."""

    def __init__(self, analysis: Analysis, trace: Trace, main: Collection[Key], given: Collection[Key]) -> None:
        self.analysis, self.trace, self.main, self.given = analysis, trace, main, given
        self._alike: dict[Any, list[Line]] = defaultdict(list)
        for line in analysis.lines.of(q.LOAD, q.LENGTH, q.RIGIDITY, q.STIFFNESS, q.FIXED_END, q.CHORD, FACTOR):
            self._alike[_kind(line)].append(trace.worked.get(line.key, line))
        imperial = analysis.model.units.get("length") in ("ft", "in")
        self.units = (1e3, 1e-3, 1e6, 1e-6, *((12.0, 1 / 12, 144.0, 1 / 144, 1728.0) if imperial else (100.0,)))

    def of(self, line: Line) -> Iterator[tuple[Hashable, Change, Any]]:
        """Each change with its role, and the value that the line then has."""
        seen = Counter[Hashable]()
        for change, value in (*self._inside(line.term, line), *self._of_result(line)):
            seen[change.role] += 1
            yield (change.role, seen[change.role]), change, as_form(value) if line.quantity.in_unknowns else value

    def _of_result(self, line: Line) -> Changed:
        value = line.value
        if isinstance(value, Linear):
            yield from _of_terms(value)
        if line.quantity.kind == "equation" or isinstance(value, Grid):
            return
        yield from ((change._replace(thing=None), each) for change, each in self._of_line(line, self.trace.worked))
        if line.quantity is q.CHORD and value:
            member = self.analysis.structure.members[line.place.bar]
            yield Change("undivided", member.s), value * member.length
        degrees = [180 / math.pi] if line.quantity.kind == "rotation" else []
        if value and not as_form(value).terms:
            units = [x for x in self.units if x > 0.01 or line.quantity is q.STIFFNESS or line.key in self.given]
            yield from ((Change("units", None, factor), value * factor) for factor in (*units, *degrees))
            yield from ((Change("point", None, factor), value * factor) for factor in (10, 0.1))

    def _within(self, term: Term, is_term_of_sum: bool = False) -> Changed:
        if isinstance(term, Line):
            yield from (
                self.of_datum(term)
                if term.quantity in (q.LOAD, q.LENGTH, q.RIGIDITY)
                else self._of_line(term, self.trace.lines)
            )
            yield from self._inside(term.term, term) if term.key not in self.main else ()
        elif isinstance(term, Given):
            yield from self._of_number(term)
        elif isinstance(term, Variable) or is_term_of_sum:
            yield from _scaled(term, _COEFFICIENTS[:4] if isinstance(term, Variable) else ())
        if not isinstance(term, Line):
            yield from self._inside(term)

    def _inside(self, term: Term, line: Line | None = None) -> Changed:
        if isinstance(term, Line):
            yield from self._within(term)
        elif isinstance(term, PutIn):
            known, form = {key: each.value for key, each in term.known.items()}, term.parts[0]
            deeper = self._inside(form.term) if isinstance(form, Line) else ()
            for change, value in (*deeper, *_of_terms(as_form(form.value))):
                yield change, as_form(value).substituted({key: as_form(each) for key, each in known.items()}).constant
        elif isinstance(term, Use) and not isinstance(term, Found):
            values = each_term(term.parts, lambda part: part.value)
            for change, changed in self._of_operands(term.parts, values):
                try:
                    result = term.rule(*changed)
                except (ArithmeticError, TypeError, ValueError):  # the rule has no value then
                    continue
                yield change, result[0] - result[1] if type(result) is tuple else result
            if (
                line
                and line.quantity is q.FIXED_END
                and isinstance(line.about, Case)
                and line.about.acting
                and term.value
            ):
                yield from _other_cases(line.about, line.place.end, values, term.value)

    def _of_operands(self, parts: Sequence[Any], values: list[Any], is_sum: bool = False) -> Changed:
        for i, part in enumerate(parts):
            if type(part) is list or isinstance(part, Term):
                found = (
                    self._of_operands(part, values[i], True) if isinstance(part, list) else self._within(part, is_sum)
                )
                yield from ((change, [*values[:i], value, *values[i + 1 :]]) for change, value in found)
        for i, (first, second) in enumerate(pairwise(parts) if not is_sum else ()):
            if _are_a_pair(first, second):
                thing = first if isinstance(first, Term) else second
                yield Change("exchanged", thing), [*values[:i], values[i + 1], values[i], *values[i + 2 :]]
            if getattr(first, "letter", "") == "a" and getattr(second, "letter", "") == "b":
                for change, a, b in _other_places(first.value + second.value):
                    yield change, [*values[:i], a, b, *values[i + 2 :]]

    def _of_line(self, line: Line, lines: Mapping[Key, Line]) -> Changed:
        value = line.value
        if isinstance(value, Grid):
            return
        if (
            line.quantity in (q.STIFFNESS, END_STIFFNESS) or line.quantity.written
        ):  # which nobody leaves out, or makes negative
            yield from (
                (Change("coefficient", line, x, weight=_FOR_STIFFNESS.get(x, 1.0)), value * x) for x in _COEFFICIENTS
            )
        else:
            yield from _scaled(line, _COEFFICIENTS[: 6 if line.quantity is q.CHORD else 2])
        if line.quantity is FACTOR:
            joint = [x.key for x in line.inputs[1:]]
            others = (x for x in self._alike[FACTOR] if joint and [y.key for y in x.inputs[1:]] == joint)
            yield from ((Change("other_bar", line), x.value) for x in others if x.key != line.key)
            return
        far = lines.get(line.key._replace(place=line.place.far)) if isinstance(line.place, Action) else None
        if far and line.quantity is not q.TENSION and far.value + value:  # or else it is only a wrong sign
            yield Change("other_end", line, 1), far.value
            yield from [(Change("exchanged", line, -1), -far.value)] if line.quantity is q.FIXED_END else ()
        for other in self._others(line) if not line.mark else ():
            yield Change("other_line" if value else "added", line, other=other), other.value

    def _others(self, line: Line) -> list[Line]:
        """Lines of the same kind with other values, on other bars."""
        bar, end = getattr(line.place, "bar", None), getattr(line.place, "end", None)
        alike = (x for x in self._alike[_kind(line)] if x.value and getattr(x.place, "end", None) == end and not x.mark)
        others = {
            repr(x.value): x for x in alike if (not bar or x.place.bar != bar) and repr(x.value) != repr(line.value)
        }
        return list(others.values())[:MOST_ALIKE]

    def of_datum(self, line: Line) -> Changed:
        """A load, a length or a rigidity."""
        value, others = line.value, {abs(other.value): 1.0 for other in self._others(line)}
        if line.quantity is q.LOAD:
            yield from _scaled(line, _COEFFICIENTS[1:2])
            weight = 2.0 if line.about.kind == "length" else 0.3
            yield from ((Change("units", line, x, weight=weight), value * x) for x in self.units if x > 0.01)
            others = dict.fromkeys(others, 2.0 if line.about.kind == "intensity" else 0.7)
        elif line.quantity is q.LENGTH:
            structure = self.analysis.structure
            member = structure.members[line.place.bar]
            others |= {
                value + each.length: 0.4
                for node in member.nodes
                for each, _ in structure.ends[node]
                if each is not member
            }
            others |= {abs(part): 2.0 for part in member.chord if part}
            yield Change("undivided", line), 1.0
            yield from ((Change("coefficient", line, factor, weight=0.3), value * factor) for factor in (2, 0.5))
        else:
            others = {each: 3.0 if each < value else 0.3 for each in others}
        for other, weight in others.items():
            if not math.isclose(other, abs(value)) and value:
                yield Change("other_value", line, other, weight=weight), math.copysign(other, value)

    def _of_number(self, given: Given) -> Changed:
        """A lever arm or a direction's cosine."""
        if isinstance(given.value, (Grid, Linear)) or given.letter in ("a", "b") or not given.value:
            return
        yield from ((Change("coefficient", given, factor, weight=0.5), given.value * factor) for factor in (2, 0.5))
        yield Change("undivided", given, weight=0.3), math.copysign(1.0, given.value)
        if abs(given.value) < 1:
            other = math.sqrt(1 - given.value**2)
            yield Change("other_value", given, other, weight=0.5), math.copysign(other, given.value)


def _kind(line: Line) -> Hashable:
    return (line.quantity, line.about.kind) if line.quantity is q.LOAD else line.quantity


def _are_a_pair(first: object, second: object) -> bool:
    """The rotations of a bar's two ends, one of which may be held; or the distances from its two ends."""
    kinds = {
        x.letter if isinstance(x, Given) else "turn" if isinstance(x, Variable) else repr(x) for x in (first, second)
    }
    return kinds in ({"a", "b"}, {"turn"}, {"turn", "0"})


def _scaled(term: Term, coefficients: Sequence[float]) -> Changed:
    if term.value and not isinstance(term.value, Grid):
        yield from ((Change(way, term), term.value * x) for way, x in (("omitted", 0.0), ("sign", -1), ("twice", 2)))
        yield from ((Change("coefficient", term, factor), term.value * factor) for factor in coefficients)


def _of_terms(form: Linear) -> Changed:
    """As a form is collected, or copied."""
    parts = {"constant": Linear({}, form.constant), **{key: Linear({key: x}, 0.0) for key, x in form.terms.items()}}
    for key, part in parts.items() if form.terms else ():
        yield from ((Change(way, key, weight=0.7), form - part * x) for way, x in (("omitted", 1), ("sign", 2)) if part)


def _other_places(length: float) -> Iterator[tuple[Change, float, float]]:
    """The round distances at which a load might have been put."""
    step = 10 ** math.floor(math.log10(length / 2.5)) / 2
    for n in range(1, math.ceil(length / step)):
        yield Change("other_value", Given(0, "a"), n * step, weight=0.15 if n % 2 else 1.0), n * step, length - n * step


def _other_cases(case: Case, end: int, letters: Sequence[Scalar], value: Scalar) -> Changed:
    assert case.acting
    own, is_force = case.formula(*letters)[end], case.formula in (table.force, table.central_force)
    if case.acting.shape.turns or not own:
        return
    for i, formula in enumerate(_FOR_FORCES if is_force else _FOR_SPREAD_LOADS):
        yield Change("other_case", None, i), value / own * formula(letters[0], letters[-1])[end]
    if case.formula is table.force:
        yield Change("other_case", None, -1), value / own * _simple_span(*letters)[end]
    for change, a, b in _other_places(float(letters[-1])) if case.formula is table.central_force else ():
        yield change, value / own * table.force(letters[0], a, b, letters[-1])[end]
