"""Shears from each bar's equilibrium; axial forces and reactions from the nodes'.

The equations are taken as by hand, in an order in which each gives what it can. What is then left is solved together.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from ...algebra.elimination import eliminate
from ...algebra.field import Field, Scalar
from ...algebra.floats import Floats
from ...algebra.linear import Linear
from ...bars.member import Member
from ...calculation.lines import Calculation, Key, Line, Quantity
from ...calculation.quantities import GLOBAL_MOMENT, MOMENT, SHEAR, TENSION, reaction, spring
from ...calculation.terms import Found, Given, Isolated, Term, Use, Variable, added, entry, shared
from ...loads.loading import Loading
from ...model.parts import AXES
from ...model.places import Action, Freedom, Whole
from .least_work import settled
from .solving import solve_any

BALANCE = Quantity("balance", kind="equation", in_unknowns=True)  # is `about` its tag, and how it was solved


def equilibrium(forces: list[Scalar], loads: list[Scalar]) -> tuple[Scalar, int]:
    return sum(forces) + sum(loads), 0


def isolated(equation: Linear) -> Scalar:
    (coefficient,) = equation.terms.values()
    return -equation.constant / coefficient


@dataclass(eq=False)
class Balance:
    """One equation of equilibrium: the `loads`, plus each force times its share, add up to zero."""

    name: str
    tag: str
    group: str  # those of one group are solved together where none can be alone
    loads: list[Term]
    shares: dict[Key, Scalar] = field(default_factory=dict)
    waits: bool = False  # until no other can be solved

    def add(self, key: Key, share: Scalar) -> None:
        self.shares[key] = self.shares.get(key, 0) + share

    def terms(self, lines: Calculation, field: Field) -> list[Term]:
        """Once all of its forces are known."""
        return [*shared(field, ((share, lines[key]) for key, share in self.shares.items() if share)), *self.loads]


def tension_key(loading: Loading, member: Member, end: int) -> Key:
    """Without a load along the bar, the tension at its first end is that at both."""
    return Key(TENSION, Action(member.name, "N", end if loading.bars[member.name].acting["N"] else 0))


def statics(
    lines: Calculation, loading: Loading, elastic: Mapping[Action, Term], weight: Callable[[Freedom], float] = bool
) -> Iterator[Line]:
    """Every force that is not on the sheet yet. `elastic` has what is known of the moments of partly rigid bars.

    The nodes of no `weight`, which mirror the others, come last.
    """
    structure = loading.structure
    balances: list[Balance] = []
    for member in structure.members.values():
        hinged = (action for action in member.moments if member.is_released(action) and not lines.get(MOMENT, action))
        yield from (Line(MOMENT, action, Given(loading.field.zero)) for action in hinged)
        for bending in member.bending.values():
            if all(moments := [lines.get(MOMENT, action) for action in bending.place.ends]):
                wanted = (action for action in bending.place.ends if not lines.get(SHEAR, action))
                yield from (
                    Line(SHEAR, a, loading.bars[member.name].shear(a, [m or 0 for m in moments])) for a in wanted
                )
        balances += _of_bar(lines, loading, member, elastic)
    balances += (replace(x, waits=not weight(key)) for key in structure.freedoms for x in _of_node(loading, key))
    yield from InTurn(lines, loading, balances).solved()
    for member in structure.members.values():
        first, second = Whole(member.name).ends
        if not lines.get(TENSION, second):
            yield Line(TENSION, second, lines[TENSION, first])
        yield from _about_global_axes(lines, member)


def _of_bar(lines: Calculation, loading: Loading, member: Member, elastic: Mapping[Action, Term]) -> Iterator[Balance]:
    loaded, one, name = loading.bars[member.name], member.field.one, member.name

    def balance(what: str, loads: list[Term], shares: dict[Key, Scalar]) -> Balance:
        return Balance(f"{name},{what}", name, name, loads, shares)

    for plane, bending in member.bending.items():
        moments = [Key(MOMENT, action) for action in bending.place.ends]
        for action in (action for action in bending.place.ends if not lines.get(SHEAR, action)):
            shares = dict.fromkeys(moments, member.sense[plane] / member.length) | {Key(SHEAR, action): -one}
            yield balance(f"V{plane}{action.end}", loaded.simple_shear(action), shares)
            if action in elastic:
                far = bending.f(0, 1).value / bending.f(action.end, action.end).value
                yield balance(f"M{plane}", [-elastic[action]], {moments[action.end]: one, moments[1 - action.end]: far})
    if along := [each.size for each in loaded.resultants("N")]:
        yield balance("N", along, {tension_key(loading, member, 1): one, tension_key(loading, member, 0): -one})
    for force in map(member.force_at, member.slips):
        key = tension_key(loading, member, force.end) if force.kind == "N" else Key(SHEAR, force)
        yield balance(f"free {force.kind}{force.end}", [], {key: one})
    if member.space:
        torques = [member.sense["T"] * each.size for each in loaded.resultants("T")]
        yield balance("T", torques, {Key(MOMENT, action): one for action in Whole(name, "T").ends})


def _of_node(loading: Loading, freedom: Freedom) -> Iterator[Balance]:
    structure, one, node = loading.structure, loading.field.one, freedom.node
    axis = freedom.component[-1] if structure.model.space or not freedom.turns else ""
    way = f"{'M' if freedom.turns else 'F'}{axis}"
    balance = Balance(f"{node},{way}", f"{node}, {way}", f"{node} {freedom.turns}", loading.applied(freedom))
    support = structure.model.supports.get(node)
    if support and support.acts_along(freedom.component):
        balance.add(Key(reaction(freedom.component), freedom), one)
        yield from of_support(loading, freedom, balance)
    if freedom.turns:
        for share, action in structure.moments_at(freedom):
            balance.add(Key(MOMENT, action), -share)
    for member, end in () if freedom.turns else structure.ends[node]:
        i, inwards = AXES.index(freedom.component), -1 if end else 1
        balance.add(tension_key(loading, member, end), member.axes[0][i] * inwards)
        for plane in (
            plane for plane in member.bending if not member.bar.truss or loading.bars[member.name].acting[plane]
        ):
            balance.add(Key(SHEAR, Action(member.name, plane, end)), member.across[plane][i] * -inwards)
    yield balance


def of_support(loading: Loading, freedom: Freedom, own: Balance) -> Iterator[Balance]:
    """A spring pushes back with its own force, and a sloping roller only at right angles to its surface."""
    structure, one, node = loading.structure, loading.field.one, freedom.node

    def rigid_part(key: Freedom, share: Scalar) -> dict[Key, Scalar]:
        quantities = [reaction(key.component), *([spring(key.component)] if key in structure.springs else [])]
        return {Key(quantity, key): share for quantity in quantities}

    if structure.model.supports[node].angle is None or freedom.turns:
        if freedom in structure.springs:
            yield Balance(f"{own.name},spring", node, own.group, [], rigid_part(freedom, one))
    elif freedom.component == "y":
        x, y = Freedom(node, "x"), freedom
        normal = next(form for at, form in structure.holds if at == node and form.terms.keys() <= {x, y})
        shares = rigid_part(x, normal.coefficient(y)) | rigid_part(y, -normal.coefficient(x))
        yield Balance(f"{node},roller", node, own.group, [], shares)


class InTurn:
    """The order of solving. The nodes' own forces come before the reactions, as those need them."""

    def __init__(self, lines: Calculation, loading: Loading, balances: list[Balance]) -> None:
        self.lines, self.loading, self.field, self.balances = lines, loading, loading.field, balances
        self.open: dict[Balance, list[Key]] = {}
        self.holding: dict[Key, list[int]] = defaultdict(list)
        self.ready: list[tuple[bool, bool, bool, int]] = []  # balances with one open force
        for i, balance in enumerate(balances):
            balance.shares = {
                key: share for key, share in balance.shares.items() if not self.field.is_zero(share, 1e-2)
            }
            self.open[balance] = [key for key in balance.shares if key not in lines.lines]
            for key in self.open[balance]:
                self.holding[key].append(i)
            self._queue(i)

    def _queue(self, i: int) -> None:
        if len(keys := self.open[self.balances[i]]) == 1:
            balance = self.balances[i]
            heapq.heappush(self.ready, (balance.waits, isinstance(keys[0].place, Freedom), len(balance.shares) > 1, i))

    def _equation(self, balance: Balance, how: str) -> Line:
        pairs = (
            (share, self.lines.lines.get(key) or Variable(self.field, key)) for key, share in balance.shares.items()
        )
        rule = Use(equilibrium, shared(self.field, pairs), balance.loads)
        return Line(BALANCE, balance.name, rule, about=(balance.tag, how))

    def _found(self, key: Key, term: Term) -> Line:
        for i in self.holding[key]:
            self.open[self.balances[i]].remove(key)
            self._queue(i)
        return Line(key.quantity, key.place, term)

    def _open_in(self, balances: list[Balance]) -> list[Key]:
        return list(dict.fromkeys(key for balance in balances for key in self.open[balance]))

    def _next_group(self) -> list[Balance]:
        """The equations of one node or bar, if they settle all of its open forces."""
        groups: dict[str, list[Balance]] = defaultdict(list)
        for balance in (balance for balance in self.balances if self.open[balance]):
            groups[balance.group].append(balance)
        for group in (group for group in groups.values() if len(group) >= len(self._open_in(group))):
            rows = (Linear({key: self.field.approx(b.shares[key]) for key in self.open[b]}, 0.0) for b in group)
            if len(eliminate(Floats({}), rows).solved) == len(self._open_in(group)):
                return group
        return []

    def solved(self) -> Iterator[Line]:
        while self.ready or (group := self._next_group()):
            if not self.ready:
                keys = self._open_in(group)
                system = Found(partial(solve_any, self.field, keys), [self._equation(each, "group") for each in group])
                yield from [self._found(key, entry(system, key)) for key in keys]
            elif keys := self.open[balance := self.balances[heapq.heappop(self.ready)[-1]]]:
                yield self._found(keys[0], Isolated(isolated, self._equation(balance, "alone")))
        if rest := [balance for balance in self.balances if self.open[balance]]:
            keys = self._open_in(rest)
            found = settled(self.lines, self.loading, keys, [self._equation(each, "together") for each in rest])
            yield from (Line(key.quantity, key.place, entry(found, key)) for key in keys)


def _about_global_axes(lines: Calculation, member: Member) -> Iterator[Line]:
    """The end moments of a skew bar in space."""
    for end in (0, 1) if member.space else ():
        own = [action for action in member.moments if action.end == end]
        for axis in (axis for axis in AXES if axis not in member.about.values()):
            pairs = (
                (c, lines[MOMENT, a]) for a in own for component, c in member.cosines(a.kind) if component[1] == axis
            )
            yield Line(GLOBAL_MOMENT, Action(member.name, axis, end), added(member.field, shared(member.field, pairs)))
