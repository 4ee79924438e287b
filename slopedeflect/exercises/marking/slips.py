"""The slips that could lie behind a claim that fails. Each gives some lines other values."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...algebra.grid import Grid
from ...algebra.linear import Linear, as_form
from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...calculation.terms import Use, total
from ...errors import ModelError
from ...methods.moment_distribution import BALANCE, END_STIFFNESS, FACTOR, LIMIT
from ...methods.slope_deflection import SWAY_EQUATION
from ...methods.steps.solving import solve_any
from ...model.places import Action, Freedom, Whole
from ...virtual_work.construction import MOVE
from ...virtual_work.equation import passed_on, work_of_bar
from .changes import WAYS, Change, Changes
from .classics import classic
from .one_pass import Trace
from .own_sways import storeys
from .walk import Walk

CLASSIC = 3.0  # how much likelier a mistake is that every teacher knows
IN_SIGHT = 3.0  # and one in a line that the student wrote, beside one in a line that they might not have


@dataclass(frozen=True, eq=False)
class Slip:
    """The `values` that some lines then have. Where it is `free`, any multiples of these changes may be added."""

    step: str
    where: str | None
    cause: str | None
    weight: float  # how likely it is, beside a wrong sign in one place
    keys: Sequence[Key] = ()  # the lines in which it is made
    change: Change | None = None
    values: Mapping[Key, Any] = field(default_factory=dict)
    free: Sequence[Mapping[Key, Any]] = ()
    mistake: str | None = None  # its name, if it is a classic


def place_of(walk: Walk, key: Key) -> str | None:
    """A bar, a node, or a sway."""
    if key.quantity is q.EQUATION and walk.analysis.lines.steps.get(key) == "overhangs":  # the balance of a pinned end
        return walk.analysis.structure.members[key.place.bar].nodes[key.place.end]
    if key.quantity in (FACTOR, BALANCE) and isinstance(key.place, Action):
        return walk.analysis.structure.members[key.place.bar].nodes[key.place.end]
    if key.quantity in (LIMIT.holding, LIMIT.correction):
        return str(key.place)
    if isinstance(key.place, (Action, Whole)):
        return key.place.bar
    for freedom, unknown in walk.analysis.unknowns.items():
        if key in (unknown.line, unknown.equation):
            is_node = isinstance(freedom, Freedom) and (freedom.turns or unknown.equation.quantity is not SWAY_EQUATION)
            return freedom.node if is_node else unknown.tag
    return key.place.node if isinstance(key.place, Freedom) else None


class Slips:
    """Those in some lines of one pass. `reach` has the lines that one habit may spoil along with them."""

    def __init__(self, walk: Walk, trace: Trace, suspects: set[Key], reach: Collection[Key], is_hidden: bool) -> None:
        self.walk, self.trace, self.analysis, self.suspects = walk, trace, walk.analysis, suspects
        self.lines = [trace.worked[key] for key in walk.inputs if key in reach and key in walk.main_lines]
        self.is_hidden, self.in_sight = is_hidden, () if is_hidden else walk.given
        self.changes = Changes(walk.analysis, trace, walk.main_lines, walk.given)
        self.unknowns = [key for key, line in walk.unknowns.items() if line in suspects]

    def _slip(self, keys: Sequence[Key], values: Mapping[Key, Any], change: Change, weight: float = 1.0) -> Slip:
        walk, (cause, likelihood) = self.walk, WAYS[change.way]
        step, places = self._step(keys[0]), list(dict.fromkeys(place_of(walk, key) for key in keys))
        # The same geometry or EI, taken wrongly for several bars, is still wrong at the first of them.
        where = places[0] if len(places) == 1 or step == "chords" or cause == "data" else None
        mistake = classic(self.analysis, keys, change)
        # A k or a ψ that is wrong wherever it stands was more likely found wrongly than put in wrongly.
        is_passed_on = isinstance(change.thing, Line) and change.thing.key in self.suspects & walk.main_lines
        weight *= 0.3 if is_passed_on and keys[0].quantity is q.EQUATION and not mistake else 1.0
        weight *= (
            likelihood * change.weight * (CLASSIC if mistake else 1) * (IN_SIGHT if keys[0] in self.in_sight else 1)
        )
        return Slip(step, where, cause, weight, keys, change, values, (), mistake)

    def _step(self, key: Key) -> str:
        return self.walk.calculation.steps[key]

    def definite(self) -> Iterator[Slip]:
        """Those that one small change makes."""
        every = (*self._in_lines(), *self._in_data(), *self._in_storeys(), *self._in_solving())
        return (slip for slip in every if any(key in self.suspects for key in slip.keys))

    def _in_lines(self) -> Iterator[Slip]:
        """In one line, at both ends of a bar, or wherever the same rule is used."""
        kinds = {key.quantity for key in self.suspects}
        habits: dict[Hashable, dict[Key, tuple[Change, Any]]] = defaultdict(dict)
        for line in (line for line in self.lines if line.quantity in kinds):
            for role, change, value in self.changes.of(line):
                if _differs(value, line.value):
                    habits[line.quantity, self._step(line.key), line.mark, role][line.key] = change, value
        for habit in habits.values():
            bars: dict[Hashable, list[Key]] = defaultdict(list)
            for key in habit:
                is_of_joint = key.quantity in (FACTOR, BALANCE)
                whole = key.place.whole if isinstance(key.place, Action) else key
                bars[place_of(self.walk, key) if is_of_joint else whole].append(key)
            scopes = [(keys, 1.0) for keys in bars.values()]
            scopes += [([key], 0.5) for keys in bars.values() if len(keys) > 1 for key in keys]
            key, (change, _) = next(iter(habit.items()))
            is_rule = key.quantity in (q.STIFFNESS, q.FIXED_END, q.CHORD, q.EQUATION) or change.way == "units"
            is_rule = is_rule or key.quantity.is_entry
            is_rule = is_rule and not (key.quantity is q.CHORD and change.way == "sign" and self.analysis.linkage.sways)
            scopes += [(list(habit), 0.5 if is_rule else 0.05)] if len(bars) > 1 else []
            for keys, weight in scopes:
                yield self._slip(keys, {key: habit[key][1] for key in keys}, habit[keys[0]][0], weight)

    def _in_data(self) -> Iterator[Slip]:
        """A load or a length that is misread once, and so is wrong in every step that uses it."""
        walk = self.walk
        for datum in (line for line in walk.calculation.of(q.LOAD, q.LENGTH) if line.key in self.suspects):
            users = {datum.key}
            for key, inputs in walk.inputs.items():
                users |= {key} if any(x in users and x not in walk.main_lines for x in inputs) else set()
            keys = [line.key for line in self.lines if line.key in users and line.value]
            if len({self._step(key) for key in keys} - {"forces", "recovered"}) > 1:
                first = [key for key in keys if self._step(key) == self._step(keys[0])]
                for change, value in self.changes.of_datum(self.trace.worked[datum.key]):
                    yield self._slip(first, {datum.key: value}, change, 0.5)

    def _storeys(self) -> Iterator[tuple[Line, dict[Key, Any]]]:
        """Each storey's shear, as a sum of the floors' equations; and what an error in it alone does to those."""
        analysis, drifts = self.analysis, storeys(self.analysis) if self.analysis.lines.of(SWAY_EQUATION) else []
        keys = {key: analysis.unknowns[key].equation for key in analysis.linkage.sways} if len(drifts) > 1 else {}
        for own, drift in zip(keys.values(), drifts):
            unit = solve_any(analysis.field, list(keys), [other - float(other is drift) for other in drifts])
            lines = [(share, self.trace.worked[keys[key]]) for key, share in unit.items() if share]
            terms = [line.term if share == 1 else Use(lambda x, by=share: x * by, line.term) for share, line in lines]
            yield Line(own.quantity, own.place, Use(total, terms)), {keys[x]: part for x, part in drift.terms.items()}

    def _in_storeys(self) -> Iterator[Slip]:
        for line, shares in self._storeys():
            for _, change, value in self.changes.of(line) if line.key in self.suspects else ():
                if _differs(value, line.value):
                    values = {key: self.trace.worked[key].value + (value - line.value) * x for key, x in shares.items()}
                    yield self._slip([line.key], values, change)

    def _responses(self) -> dict[Any, dict[Key, Any]]:
        """For each unknown: how all of them move when its own equation alone is not kept."""
        walk, found = self.walk, {}
        forms = [Linear(self.trace.lines[key].value.terms, 0.0) for key in walk.equations]
        for i, key in enumerate(walk.unknowns if self.unknowns else ()):
            try:
                moves = solve_any(
                    self.analysis.field, list(walk.unknowns), [x - float(j == i) for j, x in enumerate(forms)]
                )
            except ModelError:
                return {}
            found[key] = {walk.unknowns[other]: move for other, move in moves.items()}
        return found

    def _in_solving(self) -> Iterator[Slip]:
        """One unknown is wrong and the others are found from it, or two change places."""
        worked, lines, responses = self.trace.worked, self.walk.unknowns, self._responses()
        for key in self.unknowns:
            own, value = lines[key], worked[lines[key]].value
            for dropped, moves in responses.items() if len(lines) > 1 and value else ():
                for way, factor in (("sign", -1), ("point", 10), ("point", 0.1), ("omitted", 0)) if moves[own] else ():
                    values = {
                        x: worked[x].value + move / moves[own] * (factor - 1) * value for x, move in moves.items()
                    }
                    yield self._slip([own], values, Change(way, None, factor), 1.0 if dropped == key else 0.15)
            for other in (lines[x] for x in self.unknowns[self.unknowns.index(key) + 1 :]):
                values = {own: worked[other].value, other: value}
                yield self._slip([own], values, Change("exchanged", None, other=worked[other]))

    def indefinite(self, with_terms: bool) -> Iterator[Slip]:
        """Those that give a line any value. `with_terms`, a form may be wrong in a coefficient, too."""
        walk = self.walk
        lines = {
            line.key: line
            for line in self.lines
            if line.key in self.suspects and line.quantity not in (q.LOAD, q.LENGTH)
        }

        def free(keys: Sequence[Key], cause: str | None, weight: float, *ways: Mapping[Key, Any]) -> Slip:
            weight *= IN_SIGHT if keys[0] in self.in_sight else 1
            return Slip(self._step(keys[0]), place_of(walk, keys[0]), cause, weight, keys, free=ways)

        for key, line in lines.items():
            if key.quantity is FACTOR and line.inputs:  # with the others at its joint, so that they still add up to 1
                others = (
                    x.key for x in self.lines if x.quantity is FACTOR and place_of(walk, x.key) == place_of(walk, key)
                )
                if ways := [{key: 0.1, other: -0.1} for other in others if other != key]:
                    yield free([key], "arithmetic", 1.0, *ways)
            for part in self._parts(line, with_terms) if key.quantity is not END_STIFFNESS else ():
                yield free([key], "arithmetic" if line.value else "extra", 1.0 if line.value else 0.1, {key: part})
            far = (
                lines.get(key._replace(place=key.place.far))
                if isinstance(key.place, Action) and not key.place.end
                else None
            )
            if far and line.quantity is q.FIXED_END and line.value:
                yield free([key, far.key], "data", 1.0, {key: line.value, far.key: far.value})
            if far and line.quantity in (q.FIXED_END, q.EQUATION, q.MOMENT):
                parts = [{x.key: self._parts(x, False)[0]} for x in (line, far)]
                yield free([key, far.key], None, 0.3 if line.quantity is q.MOMENT else 1.0, *parts)
        for line, shares in self._storeys():
            for part in self._parts(line, with_terms) if line.key in self.suspects else ():
                yield free([line.key], "arithmetic", 1.0, {key: part * share for key, share in shares.items()})
        for key, moves in self._responses().items():
            if key in self.unknowns and walk.analysis.unknowns[key].equation in walk.given and len(moves) > 1:
                yield free([walk.unknowns[key]], "arithmetic", 1.0, moves)

    def _parts(self, line: Line, with_terms: bool) -> list[Any]:
        """A change of a typical size to each number in a line."""
        value = line.value
        if isinstance(value, Grid):
            mirrored = value.rows == value.columns
            cells = ({place: x, **({place[::-1]: x} if mirrored else {})} for place, x in value.entries.items())
            return [Grid(value.rows, value.columns, each) for each in cells] if line.key in self.walk.given else []
        if not isinstance(value, Linear):
            return [value or 1.0]
        if line.quantity is q.CHORD and value.terms:
            return [Linear({key: x}, 0.0) for key, x in value.terms.items()]
        sizes = self.walk.numbers(Linear(dict.fromkeys(self.walk.unknowns, 1.0), 0.0))
        size = max(map(abs, self.walk.numbers(value).values())) or 1.0
        keys = self.walk.unknowns if line.key in self.walk.given else value.terms
        return [Linear({}, size), *(Linear({key: size / sizes[key]}, 0.0) for key in keys if with_terms)]


def carried_into_sways(walk: Walk, slip: Slip, after: Trace) -> list[dict[Key, Linear]]:
    """By virtual work, a wrong ψ enters the sway equations a second time. By a cut, it does not."""
    analysis, lines = walk.analysis, walk.analysis.lines
    errors = {key: as_form(x) - lines[key].value for key, x in slip.values.items() if key.quantity is q.CHORD}
    if not any(error.terms for error in errors.values()) or not lines.of(SWAY_EQUATION):
        return []
    keys = {sway: analysis.unknowns[sway].equation for sway in analysis.linkage.sways}
    # The loads on the nodes may be those of simply supported bars, or of clamped ones.
    simple, clamped = ({key: after.worked[key].value for key in keys.values()} for _ in range(2))
    for key, error in errors.items():
        moments = [x.value if (x := after.lines.get(Key(q.EQUATION, end))) else 0.0 for end in key.place.ends]
        fixed = [lines[q.FIXED_END, end].value for end in key.place.ends]
        for sway, psi in ((sway, psi) for sway, psi in error.terms.items() if sway in keys):
            simple[keys[sway]] += work_of_bar(psi, moments[0], 0, moments[1], 0)
            clamped[keys[sway]] += work_of_bar(psi, moments[0], fixed[0], moments[1], fixed[1])
    level = dict(simple)
    for key in keys.values() if slip.mistake else ():  # a beam that does not turn is not lifted either
        for move in (x for x in lines.of(MOVE, mark=key.place) if x.place.component == analysis.model.axes[-1]):
            loads = passed_on(lines, analysis.linkage, analysis.loading, move.place, False)
            level[key] += sum(move.value * load.value for load in loads)
    return list({repr(list(each.values())): each for each in (simple, clamped, level)}.values())


def _differs(first: Any, second: Any) -> bool:
    if isinstance(first, Grid):
        return bool(first.entries != second.entries)
    change, before = as_form(first - second), as_form(second)
    pairs = [(change.constant, before.constant), *((x, before.coefficient(key)) for key, x in change.terms.items())]
    return any(abs(x) > 1e-6 * abs(old) + 1e-14 for x, old in pairs)
