"""Williot's construction, step by step: each node's movement from those that are known already.

A bar that keeps its length lets one end move only at right angles to it, relative to the other end.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from ..algebra.elimination import eliminate
from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..calculation import quantities
from ..calculation.lines import Key, Line, Quantity
from ..calculation.terms import Found, Given, Operand, Term, Use, Variable, added, entry, shared
from ..model.places import Freedom
from .linkage import Condition, Linkage

MOVE = Quantity("move", "ρ")  # along a global axis
KEPT = quantities.equation("kept", power=0)
MOST_BARS = 16  # nobody draws the diagram of more


def along_bar(x: Scalar, y: Scalar, u: Scalar, v: Scalar, growth: Scalar, s: Scalar) -> tuple[Scalar, Scalar]:
    """The bar runs x and y, and its second node moves u and v further than its first."""
    return x * u + y * v, growth * s


def other_part(start: Scalar, known: Scalar, run: Scalar, rise: Scalar, growth: Scalar, s: Scalar) -> Scalar:
    """The same, solved for the movement along the `rise`, where `known` is the relative one along the `run`."""
    return start + (growth * s - known * run) / rise


class Reason(NamedTuple):
    """Why a node moves as it does: because of one bar, or of several `equations`."""

    bar: str = ""
    equations: tuple[Line, ...] = ()


def can_construct(linkage: Linkage) -> bool:
    """In the plane, unless a rigid bar or a release ties the movements to something else."""
    structure = linkage.structure
    if structure.model.space or structure.slips or len(linkage.members) > MOST_BARS:
        return False
    return all(len({key.turns for key in each.form.terms}) < 2 for each in linkage.conditions)


class Construction:
    """The lines of one motion. `amounts` has what is imposed on the conditions, by their numbers."""

    def __init__(
        self, linkage: Linkage, mark: str, moving: Mapping[Freedom, Scalar], amounts: Mapping[int, Term]
    ) -> None:
        self.linkage, self.field, self.mark, self.moving, self.amounts = linkage, linkage.field, mark, moving, amounts
        self.known: dict[Freedom, Operand] = {}
        for key in linkage.sways:
            self._write(key, Given(moving.get(key, self.field.zero)))
        rows = {i: x for i, x in enumerate(linkage.conditions) if not any(key.turns for key in x.form.terms)}
        while rows := {i: each for i, each in rows.items() if self._open(each)}:
            # What stays put comes first, and then what needs no arithmetic.
            alone = [i for i, each in rows.items() if len(self._open(each)) == 1]
            if alone:
                i = min(alone, key=lambda i: (self._open(rows[i])[0] in moving, len(rows[i].form.terms)))
                self._alone(i, rows[i])
            else:
                self._together(next(self._at_one_node(rows), rows))

    @property
    def lines(self) -> dict[Freedom, Operand]:
        return {key: line for key, line in self.known.items() if line}

    def _open(self, *conditions: Condition) -> list[Freedom]:
        every = (
            key for each in conditions for key, part in each.form.terms.items() if not self.field.is_zero(part, 1e-3)
        )
        return [key for key in dict.fromkeys(every) if key not in self.known]

    def _write(self, key: Freedom, term: Term, reason: Reason | None = None) -> None:
        self.known[key] = Line(MOVE, key, term, self.mark, reason) if key in self.moving else 0

    def _value(self, key: Freedom) -> Operand:
        return self.known[key] if key in self.known else Variable(self.field, Key(MOVE, key, self.mark))

    def _relative(self, node: str, other: str, axis: str) -> Operand:
        terms = [self._value(Freedom(node, axis)), -self._value(Freedom(other, axis))]
        return added(self.field, terms) if any(terms) else 0

    def _alone(self, i: int, condition: Condition) -> None:
        field, (key,), amount = self.field, self._open(condition), self.amounts.get(i, 0)
        member = next((self.linkage.structure.members[action.bar] for action in condition.weights), None)
        if member and member.is_sloping:
            end, own = member.nodes.index(key.node), "xy".index(key.component)
            other, sign = member.nodes[1 - end], 1 if end else -1
            known = self._relative(key.node, other, "yx"[own])
            run, rise = (Given(member.chord[axis] * sign) for axis in (1 - own, own))
            term: Term = Use(other_part, self._value(key._replace(node=other)), known, run, rise, amount, member.s)
        else:
            own_part = condition.form.terms[key]
            others = [(-part / own_part, self.known.get(x, 0)) for x, part in condition.form.terms.items() if x != key]
            term = added(field, shared(field, [*others, (1 / own_part, amount)]))
        self._write(key, term, Reason(member.name if member else ""))

    def _at_one_node(self, rows: dict[int, Condition]) -> Iterator[dict[int, Condition]]:
        """Two bars that lead from known nodes to one more fix it, unless they are in line."""
        for node in dict.fromkeys(key.node for key in self._open(*rows.values())):
            own = [i for i, each in rows.items() if {key.node for key in self._open(each)} == {node}]
            for second in own[1:]:
                (a, b), (c, d) = ([rows[i].form.coefficient(Freedom(node, x)) for x in "xy"] for i in (own[0], second))
                if not self.field.is_zero(a * d - b * c, 1.0):
                    yield {i: rows[i] for i in (own[0], second)}

    def _together(self, rows: dict[int, Condition]) -> None:
        keys, equations = self._open(*rows.values()), [self._equation(i, each) for i, each in rows.items()]
        system = Found(partial(_solved, self.linkage), equations)
        for key in keys:
            self._write(key, entry(system, Key(MOVE, key, self.mark)), Reason(equations=tuple(equations)))

    def _equation(self, i: int, condition: Condition) -> Line:
        amount = self.amounts.get(i, 0)
        member = next((self.linkage.structure.members[action.bar] for action in condition.weights), None)
        if member and member.is_sloping:
            moves = (self._relative(*member.nodes[::-1], axis) for axis in "xy")
            rule = Use(along_bar, *map(Given, member.chord[:2]), *moves, amount, member.s)
        else:
            terms = shared(self.field, ((part, self._value(key)) for key, part in condition.form.terms.items()))
            rule = Use(_held, terms, amount)
        return Line(KEPT, f"{self.mark},{i}", rule, about=member.name if member else condition.support)


def _held(movements: list[Scalar], amount: Scalar) -> tuple[Scalar, Scalar]:
    return sum(movements), amount


def _solved(linkage: Linkage, forms: list[Linear]) -> dict[Key, Scalar]:
    return {key: form.constant for key, form in eliminate(linkage.field, forms).solved.items()}
