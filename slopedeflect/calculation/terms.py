"""What stands in a rule: data, unknowns, and the results of other rules.

A *rule* is a formula as a small pure function. A term keeps the rule that gave its value, and what went in. So the
same function can be called again: on letters to print the formula, on printed numbers to show them put in, or on
other values to see what would follow from those.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ..algebra.field import Field, Scalar
from ..algebra.linear import Linear, as_form

Rule: TypeAlias = Callable[..., Any]
Again: TypeAlias = Callable[["Term"], "Term"]  # gives each term as it is after some lines were replaced


class Term:
    """A value that remembers the `parts` that it came from. The value is a scalar, a linear form or a matrix."""

    __slots__ = ("parts", "value")
    parts: Sequence[Any]  # operands, or lists of them
    value: Any

    def reworked(self, again: Again) -> Term:
        return self

    def __add__(self, other: Operand) -> Term:
        return Use(operator.add, self, other)

    def __sub__(self, other: Operand) -> Term:
        return Use(operator.sub, self, other)

    def __neg__(self) -> Term:
        return Use(operator.neg, self)

    def __mul__(self, other: Operand) -> Term:
        return other * self if isinstance(other, int) else Use(operator.mul, self, other)

    def __rmul__(self, other: int) -> Term:
        return self if other == 1 else -self if other == -1 else Use(operator.mul, other, self)

    def __truediv__(self, other: Operand) -> Term:
        return Use(operator.truediv, self, other)


Operand: TypeAlias = Term | int  # a whole number stands for itself, so 0 leaves a term out and −1 is a sign


class Given(Term):
    """A number that is read off the model or its geometry. In a formula it is its `letter`, if it has one."""

    __slots__ = ("letter",)

    def __init__(self, value: Any, letter: str = "") -> None:
        self.value, self.letter, self.parts = value, letter, ()


class Variable(Term):
    """A quantity that is still to be found. Rules that take it give linear forms in its `key`."""

    __slots__ = ("key",)

    def __init__(self, field: Field, key: Any) -> None:
        self.value, self.key, self.parts = Linear({key: field.one}, field.zero), key, ()


class Use(Term):
    """One use of a rule. A rule that returns two sides is an equation, whose value is their difference."""

    __slots__ = ("rule",)

    def __init__(self, rule: Rule, *parts: Any) -> None:
        self.rule, self.parts = rule, parts
        result = rule(*each_term(parts, _value))
        self.value = result[0] - result[1] if type(result) is tuple else result

    def reworked(self, again: Again) -> Term:
        parts = each_term(self.parts, again)
        return self if parts == each_term(self.parts, _itself) else type(self)(self.rule, *parts)


class Found(Use):
    """The result of a procedure that has no formula to print, such as solving a system or taking an integral."""

    __slots__ = ()


class Called(Use):
    """A term that a formula calls by a letter of its own, as it calls any uniform load q."""

    __slots__ = ("letter",)

    def __init__(self, letter: str, term: Term) -> None:
        self.rule, self.parts, self.value, self.letter = _itself, (term,), term.value, letter

    def reworked(self, again: Again) -> Term:
        term = again(self.parts[0])
        return self if term is self.parts[0] else Called(self.letter, term)


class Column(Use):
    """A vector with a term for each row."""

    __slots__ = ()


class Incidental(Use):
    """A term that is left off the page wherever it comes to zero."""

    __slots__ = ()


class Isolated(Use):
    """The one unknown of an equation, taken out of it."""

    __slots__ = ()


class PutIn(Term):
    """A linear form with values put in for its unknowns. `known` has a term for each unknown that has one."""

    __slots__ = ("known",)

    def __init__(self, form: Term, known: Mapping[Any, Term]) -> None:
        linear = as_form(form.value)
        used = {key: known[key] for key in linear.terms if key in known}
        self.known, self.parts = known, (form, *used.values())
        if len(used) == len(linear.terms) and not any(isinstance(term.value, Linear) for term in used.values()):
            self.value = linear.at({key: term.value for key, term in used.items()})
        else:
            self.value = linear.substituted({key: as_form(term.value) for key, term in used.items()})

    def reworked(self, again: Again) -> Term:
        # A replaced form may hold unknowns that the original did not, so all of them are carried along.
        form, known = again(self.parts[0]), {key: again(term) for key, term in self.known.items()}
        return self if form is self.parts[0] and known == self.known else PutIn(form, known)


def _value(term: Term) -> Any:
    return term.value


def _itself(term: Any) -> Any:
    return term


def each_term(parts: Iterable[Any], change: Callable[[Term], Any]) -> list[Any]:
    """The parts with each term changed, in lists too."""
    return [
        change(part) if isinstance(part, Term) else each_term(part, change) if type(part) is list else part
        for part in parts
    ]


def entry(found: Term, key: Any) -> Term:
    """One of the values that a procedure found."""
    return Found(operator.itemgetter(key), found)


def total(terms: list[Any]) -> Any:
    return sum(terms[1:], terms[0])


def added(field: Field, terms: Iterable[Operand]) -> Term:
    """Their sum. Zeros that stand for no term are left out."""
    every = [term for term in terms if isinstance(term, Term)]
    return Use(total, every) if len(every) > 1 else every[0] if every else Given(field.zero)


def share(field: Field, value: Scalar) -> Operand:
    """A factor such as a direction cosine. Where it is 0 or ±1, no reader wants to see it."""
    if field.is_zero(value, 1e-3):
        return 0
    if not value - 1 or not value + 1:
        return 1 if field.approx(value) > 0 else -1
    return Given(value)


def shared(field: Field, pairs: Iterable[tuple[Scalar, Operand]]) -> list[Term]:
    """Each term times its factor, without those whose factor is zero."""
    return [factor * term for value, term in pairs if isinstance(term, Term) and (factor := share(field, value))]
