"""A script under one reading: each answer as a claim about one line of a calculation, in that calculation's terms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import copysign, prod
from typing import Any, NamedTuple

from ...algebra.linear import Linear, as_form
from ...analysis.analysis import Analysis
from ...bars.bar_equations import PINNED_FIXED_END
from ...bars.gehler_equation import pinned_fixed_end
from ...calculation import quantities as q
from ...calculation.lines import Key, Quantity
from ...calculation.terms import PutIn
from ...methods.force import GAP, REDUNDANT
from ...methods.matrix import FRAME_MATRIX
from ...methods.moment_distribution import LIMIT, START
from ...methods.three_moments import LOAD_TERM, OVER_SUPPORT
from ...model.places import Action, Freedom
from .answers import FORCES, Answer, evaluated
from .tables import load_term_multiples, slack

NEAR = 0.03  # within which a value is taken for one of the things that its name can mean
# What books list as a bar's stiffness, over what they list for an ordinary bar.
_WITH_PINNED_END = (0.75, 1.5)
_CUT_BY_MIRROR = {1: (0.5, 2.0), -1: (1.5, 2.0, 3.0)}


class Choice(NamedTuple):
    """What a student is free to choose, as long as they keep to it. Only `turn` is laid down by the notation."""

    scale: float = 1.0  # their unknowns over the true movements: EI, where they took EI as 1
    stiffness: float = 1.0  # their k over 2EI/L
    meanings: Mapping[Key, Linear] = {}  # each of their own unknowns, in the calculation's
    turn: int = 1
    sagging: int = 1  # the sign of a sagging moment over a support
    modifies: bool = (
        True  # whether a bar with a pinned end, or that a mirror cuts, may have a stiffness of its own kind
    )


@dataclass(frozen=True, eq=False)
class Claim:
    """That the line `key` has the value `own`; or with a `measure`, that this sum of unknowns has it."""

    answer: Answer
    key: Key
    own: Linear | None  # in the lines that the student's symbols name; None if it is not linear in them
    measure: Linear | None = None
    slack: float = 0.0  # by which it may be out, however small it is


def measure_of(analysis: Analysis, key: Key) -> Linear | None:
    """A movement in terms of the unknowns; None if the calculation finds it only from the end moments."""
    key = own_key(analysis, key)
    if own := [unknown for unknown, each in analysis.unknowns.items() if each.line == key]:
        return Linear({own[0]: 1.0}, 0.0)
    line = analysis.lines.get(*key)
    if line and key.quantity in (q.CHORD, OVER_SUPPORT):
        return as_form(line.value)
    is_direct = line and analysis.lines.steps[key] == "solution" and isinstance(line.term, PutIn)
    return as_form(line.term.parts[0].value) if line and is_direct else None


def own_key(analysis: Analysis, key: Key) -> Key:
    """Only the calculation knows whether a redundant is a force or a moment."""
    other = key._replace(quantity=REDUNDANT[True])
    return other if key.quantity is REDUNDANT[False] and other in analysis.lines.lines else key


def stiffness_multiples(analysis: Analysis, key: Key) -> tuple[float, ...]:
    mirror, place = analysis.linkage.mirror, key.place
    is_pinned = any(analysis.structure.members[place.bar].nodes[end.end] in _pins(analysis) for end in place.ends)
    is_hinged = any(end in analysis.linkage.shortcuts.known for end in place.ends)
    cut = _CUT_BY_MIRROR[mirror.sense] if mirror and mirror.crosses(place.bar) else ()
    return (1.0, *(_WITH_PINNED_END if is_pinned or is_hinged else ()), *cut)


def _pins(analysis: Analysis) -> set[Any]:
    return {*analysis.linkage.shortcuts.pinned, *analysis.options.kept}


class Script:
    """The answers with numbers put in for the data, so that only the names of other lines are left in them."""

    def __init__(
        self, answers: Sequence[Answer], analysis: Analysis, asked: Sequence[Key] = (), is_rigidity_open: bool = False
    ) -> None:
        self.answers, self.analysis, self.asked, self.is_rigidity_open = answers, analysis, asked, is_rigidity_open
        self._data = {s: Linear({}, float(value)) for s, value in analysis.model.samples.items()}
        self.forms: dict[Answer, Linear | None] = {}
        for answer in sorted(answers, key=lambda each: len(each.working)):
            self.forms[answer] = self._form(answer)
        self.symbols = {key for form in self.forms.values() if form for key in form.terms if isinstance(key, Key)}

    def _form(self, answer: Answer) -> Linear | None:
        if answer.cells:
            cells = {place: evaluated(each, self._data) for place, each in answer.cells.items()}
            return (
                None
                if None in cells.values()
                else Linear({p: x.constant for p, x in cells.items() if x is not None}, 0.0)
            )
        return evaluated(answer.expr, self._data | {s: self._named(x.key, answer) for s, x in answer.working.items()})

    def _named(self, key: Key, user: Answer) -> Linear:
        """A k, a fixed-end moment or a ψ is the student's own, where they gave it."""
        if key.quantity in (q.STIFFNESS, q.FIXED_END, q.CHORD):
            for answer, form in self.forms.items():
                is_known = key.quantity is not q.CHORD or (form and form.terms)
                if answer.key == key and answer is not user and form is not None and is_known:
                    return form
        if key.quantity in (q.STIFFNESS, q.FIXED_END):
            return Linear({}, float(self.analysis.lines[key].value))
        return Linear({key: 1.0}, 0.0)

    def is_scaled(self, answer: Answer) -> bool:
        """Whether its unknowns may be EI times the true ones. What an exercise asks for in numbers may not."""
        stiffnesses = [x.key for x in answer.working.values() if x.key.quantity is q.STIFFNESS]
        bare = {each.key for each in self.answers if not each.has_rigidity}
        return (
            not answer.has_rigidity
            and bare.issuperset(stiffnesses)
            and (self.is_rigidity_open or bool(answer.working) or answer.key not in self.asked)
        )


class Reading:
    """The `claims` of a script if the student followed `analysis` and made this `choice`."""

    def __init__(self, script: Script, analysis: Analysis, choice: Choice = Choice(), oddness: float = 0.0) -> None:  # noqa: B008
        self.script, self.analysis, self.choice = script, analysis, choice
        self.oddness = oddness  # minus the logarithm of its likelihood, beside the worked solution's own way
        self.claims = [self._with_slack(self._claim(answer)) for answer in script.answers]

    @cached_property
    def meanings(self) -> dict[Any, Linear]:
        """Of the student's symbols. End moments are left, as they are whatever the student has made them."""
        forces = [key for key in self.script.symbols if key.quantity in FORCES]
        rest = (key for key in self.script.symbols if key.quantity not in (*FORCES, q.MOMENT))
        return {key: self._measure(key) or Linear({}, 0.0) for key in rest} | _in_moments(self.analysis, forces)

    def _measure(self, key: Key) -> Linear | None:
        return self.choice.meanings[key] if key in self.choice.meanings else measure_of(self.analysis, key)

    def _with_slack(self, claim: Claim) -> Claim:
        form = self.script.forms[claim.answer]
        return (
            replace(claim, slack=slack(self.analysis, claim.key, float(form.constant))) if form is not None else claim
        )

    def _turn(self, quantity: Quantity) -> int:
        return self.choice.sagging if quantity is OVER_SUPPORT else self.choice.turn

    def _claim(self, answer: Answer) -> Claim:
        key, form, lines = own_key(self.analysis, answer.key), self.script.forms[answer], self.analysis.lines
        if form is None:
            return Claim(answer, key, None)
        scale = self.choice.scale if self.script.is_scaled(answer) else 1.0
        turn = self._turn(key.quantity) if answer.quantity.turns and not answer.has_direction else 1
        if answer.cells or key.quantity is FRAME_MATRIX:
            return Claim(answer, key, form * scale)
        own = self._in_true_size(form, 1.0 if key.quantity is q.CHORD else scale) * turn
        if key.quantity is q.MOMENT and answer.working and lines.get(q.EQUATION, key.place):
            return Claim(answer, Key(q.EQUATION, key.place), self._with_far_rotation(own, key.place))
        if not answer.is_result or own.terms:
            return Claim(answer, key, own)
        if key.quantity is q.CHORD:
            return self._chord(answer, float(own.constant), scale)
        if key.quantity is q.STIFFNESS:
            own /= self.choice.stiffness
            multiples = stiffness_multiples(self.analysis, key) if self.choice.modifies else (1.0,)
            return self._nearest(answer, ((key, own / each) for each in multiples))
        if key.quantity is q.FIXED_END and not key.mark:
            return self._nearest(answer, self._fixed_end(key, own))
        if (
            key.quantity in (LOAD_TERM, LIMIT.holding)
            and key in lines.lines
            and not (key.quantity is LOAD_TERM and key.mark)
        ):
            multiples = tuple(load_term_multiples(self.analysis, key)) if key.quantity is LOAD_TERM else (1.0, -1.0)
            return self._nearest(answer, ((key, own / each) for each in multiples))
        own *= self._redundants_sign(key) / (
            scale if answer.quantity.kind in ("rotation", "translation") or key.quantity is GAP else 1
        )
        measure = self._measure(answer.key)
        if measure is None or not measure.terms:
            return Claim(answer, key, own)
        if answer.has_direction and key.quantity is q.SWAY:
            own *= copysign(1, list(measure.terms.values())[-1])
        return Claim(answer, key, own, measure)

    def _in_true_size(self, form: Linear, scale: float) -> Linear:
        def factor(key: Key) -> float:
            turn = (
                self._turn(key.quantity)
                if key.quantity.kind in ("moment", "rotation") or key.quantity is q.CHORD
                else 1
            )
            is_movement = key.quantity.kind in ("rotation", "translation") or key.quantity is q.CHORD
            is_imposed = key.quantity is q.CHORD and not (measure_of(self.analysis, key) or form).terms
            return turn * (scale if is_movement and not is_imposed else 1)

        return Linear({key: value * factor(key) for key, value in form.terms.items()}, form.constant)

    def _with_far_rotation(self, own: Linear, end: Action) -> Linear:
        """A student may use a pinned bar's short equation, and the long one only to find the pin's rotation."""
        analysis, member = self.analysis, self.analysis.structure.members[end.bar]
        near, far = (Freedom(member.nodes[i], "rz") for i in (end.end, 1 - end.end))
        if far.node not in analysis.options.kept or far not in analysis.unknowns or Key(q.ROTATION, far) in own.terms:
            return own
        ours, pin = analysis.lines[q.EQUATION, end].value, analysis.equations[far]
        dropped = pin * (ours.coefficient(far) / pin.terms[far])
        short = ours.coefficient(near) - dropped.coefficient(near)
        return own + dropped if abs(own.terms.get(Key(q.ROTATION, near), 0.0) - short) <= NEAR * abs(short) else own

    def _redundants_sign(self, key: Key) -> float:
        """A unit state, and each δ that it enters, change sign with the redundant."""
        tags = key.place if key.quantity is GAP else [key.mark]
        senses = (self.choice.meanings.get(Key(REDUNDANT[False], tag)) for tag in tags)
        return prod(float(x) for sense in senses if sense for x in sense.terms.values())

    def _nearest(self, answer: Answer, meanings: Iterator[tuple[Key, Linear]]) -> Claim:
        """The first that fits, or else the very first."""
        every = list(meanings)
        for key, own in every:
            right = as_form(self.analysis.lines[key].value).constant
            if abs(own.constant - right) <= NEAR * abs(right):
                return Claim(answer, key, own)
        return Claim(answer, *every[0])

    def _fixed_end(self, key: Key, own: Linear) -> Iterator[tuple[Key, Linear]]:
        """As the table has it, corrected for a pinned end, or with a settlement's share in it."""
        lines, place = self.analysis.lines, key.place
        equation, start = lines.get(q.EQUATION, place), lines.get(START, place)
        pinned = start if start and start.value != lines[key].value else lines.get(PINNED_FIXED_END, place)
        plain, corrected = lines[key].value, as_form((pinned or lines[key]).value).constant
        has_far = any(x.key == key._replace(place=place.far) and x.expr for x in self.script.answers)
        if pinned and not has_far and abs(own.constant - corrected) < abs(own.constant - plain):
            yield pinned.key, own
        yield key, own
        if start:  # a table starts from whichever it has
            yield start.key, own
            return
        if pinned:
            yield pinned.key, own
            yield pinned.key, own + pinned_fixed_end(0, 0, lines[q.EQUATION, place.far].value.constant)
        if equation and place in self.analysis.linkage.shortcuts.known:
            yield from ((equation.key, own + known) for known in (0.0, equation.value.constant))
        elif equation:
            yield (pinned or lines[key]).key, own + (corrected - equation.value.constant)

    def _chord(self, answer: Answer, value: float, scale: float) -> Claim:
        """A number for a ψ that holds sways is its final value, or its value for Δ = 1."""
        key, form = answer.key, measure_of(self.analysis, answer.key)
        is_unknown = key in self.script.symbols or answer.has_rigidity
        if (
            form is None
            or not form.terms
            or not (value or is_unknown or form.constant or not form.at(self.analysis.values))
        ):
            return Claim(answer, key, Linear({}, value))
        final = Claim(answer, key, Linear({}, value / scale), form)
        if is_unknown or not value or len(self.analysis.linkage.sways) > 1 or form.constant:
            return final
        ((sway, unit),) = form.terms.items()
        ratios = (abs(value / right) if right else 0.0 for right in (unit, form.at(self.analysis.values) * scale))
        of_unit, of_final = (min(ratio, 1 / ratio) if ratio else 0.0 for ratio in ratios)
        own = self.choice.meanings.get(Key(q.SWAY, "1"), Linear({sway: 1.0}, 0.0))
        return final if of_final > of_unit else Claim(answer, key, own * value)


def _in_moments(analysis: Analysis, keys: Sequence[Key]) -> dict[Key, Linear]:
    """Shears and reactions in terms of the end moments."""
    if not keys:
        return {}
    lines = analysis.lines.leading_to(*(analysis.lines[key] for key in keys))
    zeros = {line.key: 0.0 for line in lines.of(q.MOMENT)}
    bare, units = lines.replace(zeros), {moment: lines.replace(zeros | {moment: 1.0}) for moment in zeros}
    rates = {key: {moment: x[key].value - bare[key].value for moment, x in units.items()} for key in keys}
    return {key: Linear({m: rate for m, rate in rates[key].items() if rate}, bare[key].value) for key in keys}
