"""A formula in the unknowns, in one state of the frame: with some of them given values, and the others zero."""

from collections.abc import Callable, Mapping
from typing import Any

from ..algebra.field import Field
from ..algebra.linear import Linear
from .lines import Line
from .quantities import LOAD
from .terms import Given, Term, Use, Variable, each_term


def in_state(field: Field, term: Term, values: Mapping[Any, Term], loaded: bool) -> Term:
    """`values` may also have, by its key, a line that holds unknowns. Unless it is `loaded`, the loads are left out.

    The result keeps the formula's rules, so it is printed and marked like any other.
    """
    nothing = Given(field.zero)
    if isinstance(term, Variable) or (isinstance(term, Line) and term.key in values):
        return values.get(term.key, nothing)
    if not isinstance(term.value, Linear):
        return nothing if not loaded and _holds(term, lambda line: line.quantity is LOAD) else term
    if isinstance(term, Line):
        return in_state(field, term.term, values, loaded)
    assert isinstance(term, Use)
    found = Use(term.rule, *each_term(term.parts, lambda part: in_state(field, part, values, loaded)))
    return found if found.value or _holds(found, lambda line: line.quantity.is_entry) else nothing


def _holds(term: Term, test: Callable[[Line], bool]) -> bool:
    if isinstance(term, Line) and (test(term) or term.quantity.is_entry):
        return test(term)
    found: list[bool] = []
    each_term(term.parts, lambda part: found.append(_holds(part, test)))
    return any(found)
