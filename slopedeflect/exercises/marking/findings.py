"""What can be said of the slips that fit: what they share, in words about the student's own frame and numbers."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...algebra.linear import Linear
from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...calculation.terms import Given, Term, Variable, each_term
from ...calculation.units import unit_of
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...typeset.numbers import decimal
from ...typeset.plain import Terminal
from ...typeset.tree import Letter
from ...worked.language import Language
from .answers import Answer
from .classics import ALSO_SEEN_AS, EXPLAINED
from .search import Explanation, Trial
from .slips import Slip, place_of
from .walk import Walk

# The share of the likelihood that the slips at one place, in one step or of one cause must have for it to be named.
SURE_OF_PLACE, SURE_OF_STEP, SURE_OF_CAUSE = 0.85, 0.6, 0.55
WORTH_NAMING = 0.08


@dataclass(frozen=True, eq=False)
class Finding(Mapping[str, Any]):
    """One slip: its `step`, `where` it is (a bar, a node or a sway), its `cause`, and a `message` for the student.

    `where` is None for a slip that is everywhere. That and `cause` are None where the answers do not show them.
    It can also be read as a dictionary.
    """

    step: str
    where: str | None
    cause: str | None
    message: str

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))


class Verdict(NamedTuple):
    """All that is said of one explanation."""

    findings: Sequence[Finding] = ()
    step: str | None = None  # if the answers show it
    mistake: str | None = None
    advice: str = ""
    kinds: Sequence[str] = ()  # of each finding's place: "bar", "joint", "support", "sway" or "equation"


def _shares(trials: Sequence[Trial], label: Callable[[Slip], Hashable]) -> dict[Any, float]:
    """The likeliest first. A slip that was reached in two ways counts once."""
    weights: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)
    for slip, cost, walk, trace, _ in trials:
        gaps = (trace.gaps[claim].errors().values() for claim in walk.claims)
        outcome = slip.step, slip.where, slip.cause, len(slip.free), tuple(f"{x:.3g}" for gap in gaps for x in gap)
        weights[label(slip)].setdefault(outcome, math.exp(trials[0].cost - cost))
    sums = {key: sum(each.values()) for key, each in weights.items()}
    return {key: sums[key] / sum(sums.values()) for key in sorted(sums, key=lambda key: -sums[key])}


def _likeliest(trials: Sequence[Trial], label: Callable[[Slip], Hashable]) -> tuple[Any, float, list[Trial]]:
    value, share = next(iter(_shares(trials, label).items()))
    return value, share, [trial for trial in trials if label(trial.slip) == value]


class Teller:
    """It puts explanations into one language."""

    def __init__(self, walk: Walk, words: Language) -> None:
        self.walk, self.analysis, self.words, self.printer = walk, walk.analysis, words, Terminal(words.point)

    def say(self, key: str, count: int = 1, **parts: str | int) -> str:
        return self.words.text(f"slips.{key}", count, **parts)

    def verdict(self, explanation: Explanation) -> Verdict:
        trials = [trial for trial in explanation.trials if trial.cost < explanation.trials[0].cost + 8]
        if not trials:
            findings = list(self._unbalanced())
            advice = " ".join([*(x.message for x in findings), self.say("untold")])
            return Verdict(findings, None, None, advice, [x.step.removesuffix("s") for x in findings])
        mistake = _classic(trials)
        where, of_place, there = _likeliest(trials, lambda slip: slip.where)
        # One number can be had in too many ways. Only a classic mistake is a fair guess from it.
        is_lone = explanation.is_hidden and sum(claim.own is not None for claim in self.walk.claims) < 2
        classics = [trial for trial in trials if mistake and trial.slip.mistake == mistake]
        if classics and (is_lone or of_place < SURE_OF_PLACE or any(x.slip.where == where for x in classics)):
            where, of_place, there = _likeliest(classics, lambda slip: slip.where)
        elif is_lone or (of_place < SURE_OF_PLACE and explanation.is_hidden):
            return self._undecided(trials, is_lone)
        step, of_step, then = _likeliest(there, lambda slip: slip.step)
        cause, of_cause, so = _likeliest(then, lambda slip: slip.cause)
        slip = next((x.slip for x in so if x.slip.mistake == mistake), so[0].slip)
        is_sure = of_cause >= SURE_OF_CAUSE and (of_step >= SURE_OF_STEP or not slip.free)
        where = self._own_label(explanation.first, slip) or (where if of_place > 0.5 else None)
        text = self._told(slip, explanation) if is_sure else self._vaguely(slip, explanation)
        text = self._at(slip, where, text) + ("" if of_step >= SURE_OF_STEP else " " + self._settling(there))
        steps = (
            [step]
            if of_step >= SURE_OF_STEP
            else [x for x, share in _shares(there, lambda x: x.step).items() if share > WORTH_NAMING]
        )
        finding = Finding(step, where, cause if is_sure else None, text)
        mistake = mistake if any(x.slip.mistake == mistake for x in there) else None
        shown = step if of_step >= SURE_OF_STEP else None
        return Verdict(
            [finding],
            shown,
            mistake,
            f"{text} {self._go_back(steps, slip, where)}".rstrip(),
            [self._kind(slip, where or "")],
        )

    def _own_label(self, first: Answer, slip: Slip) -> str | None:
        """A student who numbers the storeys from the top is told of their own number."""
        return first.key.place if first.key.quantity is SWAY_EQUATION and slip.step == "sways" and slip.where else None

    def _undecided(self, trials: Sequence[Trial], is_lone: bool) -> Verdict:
        step, of_step, _ = _likeliest(trials, lambda slip: slip.step)
        text = self.say("several") + " " + (self.say("show_working") if is_lone else self._settling(trials))
        if is_lone or of_step < SURE_OF_PLACE:
            return Verdict(advice=text)
        cause, of_cause, _ = _likeliest(trials, lambda slip: slip.cause)
        finding = Finding(step, None, cause if of_cause >= SURE_OF_PLACE else None, text)
        return Verdict([finding], step, None, f"{text} {self._go_back([step], trials[0].slip, None)}".rstrip(), [""])

    def _settling(self, trials: Sequence[Trial]) -> str:
        """The lines of working that would tell the likeliest slips apart."""
        shares = _shares(trials, lambda slip: next((key for key in slip.keys if key not in self.walk.given), None))
        names = list(
            dict.fromkeys(self.name(key) for key, share in shares.items() if key and share > WORTH_NAMING / 2)
        )[:4]
        return self.say("settle", lines=self.listed(names)) if names else self.say("show_working")

    def _go_back(self, steps: Sequence[str], slip: Slip, where: str | None) -> str:
        titles = [self.say("quoted", title=self.words.text(f"titles.{step}")) for step in steps if step != "convention"]
        bar = self.say("at_bar", name=where) if where and self._kind(slip, where) == "bar" else ""
        return self.say("go_back", len(titles), steps=self.listed(titles), bar=bar) if titles else ""

    def _kind(self, slip: Slip, where: str) -> str:
        model, place = self.analysis.model, slip.keys[0].place if slip.keys else None
        if getattr(place, "bar", "") == where:
            return "bar"
        if any(key.quantity.head in ("sway", "Delta") for key in slip.keys) or where not in model.nodes:
            return "sway" if self.analysis.options.method == "slope-deflection" else "equation"
        return "support" if where in model.supports and slip.step in ("unknowns", "forces") else "joint"

    def _at(self, slip: Slip, where: str | None, text: str) -> str:
        if not where:
            return text[0].upper() + text[1:]
        return self.say(self._kind(slip, where), name=where, text=text[0].lower() + text[1:])

    def _subject(self, slip: Slip, explanation: Explanation) -> Answer | None:
        """The student's own line that holds the slip, if they wrote it."""
        walk = self.walk
        own = (
            x.answer
            for key in slip.keys
            for x in walk.claims
            if key in walk.keys_of(x) and x.answer in explanation.mended
        )
        first = explanation.first
        return next(own, first if first.step == slip.step else None)

    def _quoted(self, answer: Answer) -> str:
        if answer.quantity.is_equation:
            return self.say("your_equation")
        value = re.sub(r"(?<=\d\.\d{5})\d+", "", answer.text.rpartition("=")[2].strip())
        return self.say("your", line=f"{answer.name} = {value}" if 0 < len(value) < 25 else answer.name)

    def _told(self, slip: Slip, explanation: Explanation) -> str:
        change, subject = slip.change, self._subject(slip, explanation)
        if slip.mistake in (*EXPLAINED, "sway_forgotten", "sign_convention"):
            return self.words.text(f"mistakes.{slip.mistake}")
        if not change:
            return self._vaguely(slip, explanation)
        if slip.step == "unknowns":
            return self.say(change.way, name=explanation.first.name)
        key, line = slip.keys[0], self.name(slip.keys[0])
        if (
            subject
            and key.quantity is JOINT
            and change.way == "omitted"
            and getattr(change.thing, "quantity", 0) is q.EQUATION
        ):
            count = sum(each.quantity in (q.EQUATION, q.MOMENT) for each in self.analysis.lines[key].inputs)
            return self.say("bar_missed", count, fewer=count - 1, bar=change.thing.place.bar)
        thing = self._thing(change.thing) if change.thing is not None else self.say("result") if subject else line
        if change.thing is not None and not subject:
            thing = self.say("within", thing=thing, line=line)
        other = self._thing(change.other) if change.other else ""
        way = "unknowns_exchanged" if change.way == "exchanged" and change.other else change.way
        how = self.say(way, thing=thing, line=line, other=other, number=self.number(change.number))
        more = self.say("elsewhere") if len({place_of(self.walk, each) for each in slip.keys}) > 1 else ""
        return (
            self.say("gives", subject=self._quoted(subject), how=how) if subject else self.say("give", how=how)
        ) + more

    def _vaguely(self, slip: Slip, explanation: Explanation) -> str:
        """Where the slip is, without its cause."""
        subject, key = self._subject(slip, explanation), slip.keys[0] if slip.keys else None
        if key is None:
            return self.say("unknowns_amiss")
        if subject and (key in self.walk.given or not explanation.is_hidden):
            way = (
                "unsolved"
                if slip.step == "solution"
                else {"data": "misread", "extra": "not_there"}.get(slip.cause or "", "astray")
            )
            return self.say(way, subject=self._quoted(subject))
        has_moments = all(claim.key.quantity is q.MOMENT for claim in self.walk.claims)
        if has_moments and key.quantity in (JOINT, SWAY_EQUATION):
            return self.say("joint_unbalanced" if key.quantity is JOINT else "sway_unbalanced")
        if has_moments and key.quantity in (q.STIFFNESS, q.FIXED_END, q.CHORD, q.EQUATION):
            return self.say("misfit")
        return self.say("one_line", line=self.name(key))

    def _unbalanced(self) -> Iterator[Finding]:
        """No one slip explains the end moments, but they still show which joints and storeys are out of balance."""
        walk, lines = self.walk, self.analysis.lines
        given = {c.key.place: c.own.constant for c in walk.claims if c.key.quantity is q.MOMENT and c.own is not None}
        values: dict[Key, Any] = {Key(q.EQUATION, end): Linear({}, value) for end, value in given.items()}
        before = lines.leading_to(*(lines[key] for key in walk.equations))
        after = before.replace(values | {Key(q.MOMENT, end): value for end, value in given.items()})
        for line in after.of(JOINT, SWAY_EQUATION):
            parts = (
                before.replace(values | {key: form * 2})[line.key].value - line.value for key, form in values.items()
            )
            if not line.value.terms and abs(line.value.constant) > walk.tolerance * sum(abs(x.constant) for x in parts):
                slip = Slip(lines.steps[line.key], place_of(walk, line.key), None, 1.0, [line.key])
                text = self.say("joint_unbalanced" if line.quantity is JOINT else "sway_unbalanced")
                yield Finding(slip.step, slip.where, None, self._at(slip, slip.where, text))

    def _thing(self, thing: Any) -> str:
        if isinstance(thing, Line) and thing.quantity is q.LOAD:
            size = abs(sympy_value := thing.about.value)
            shown = (
                f"{self.number(float(size))} {unit_of(self.analysis.model, thing.about.kind)}"
                if size.is_number
                else str(sympy_value).lstrip("-")
            )
            return self.say(
                {"length": "settlement", "moment": "couple"}.get(thing.about.kind, "load"), size=shown.rstrip()
            )
        if isinstance(thing, Line) and thing.quantity in (q.LENGTH, q.RIGIDITY):
            return self.say("length" if thing.quantity is q.LENGTH else "rigidity", bar=thing.place.bar)
        if isinstance(thing, Line):
            return (
                self._thing(thing.inputs[0])
                if thing.quantity.written and thing.inputs and thing.quantity is not q.STIFFNESS
                else self.name(thing.key)
            )
        if isinstance(thing, Given):
            return self.say("distance", letter=thing.letter) if thing.letter else self.say("factor")
        if isinstance(thing, Term) and not isinstance(thing, Variable):
            inner = _leaves(thing)
            first = next((x for x in inner if x.quantity in (q.EQUATION, q.LOAD)), inner[0] if inner else None)
            return (
                self._thing(first)
                if first and first.quantity is q.LOAD
                else self.say("term", of=self._thing(first))
                if first
                else self.say("factor")
            )
        key = thing.key if isinstance(thing, Variable) else thing
        return (
            self.say("term", of=self.letter(self.analysis.letters[key]))
            if key in self.analysis.letters
            else self.say("constant")
        )

    def name(self, key: Key) -> str:
        if key.quantity.kind == "equation":
            return self.say("equation_of", name=self.analysis.lettering.name(key))
        return self.letter(self.analysis.lettering.letter(*key))

    def letter(self, letter: Letter) -> str:
        return letter.base.replace("𝔐", "FEM") + letter.sup + f"_{letter.sub}" * bool(letter.sub)

    def number(self, value: float) -> str:
        return self.printer(decimal(value, 4))

    def listed(self, names: Sequence[str]) -> str:
        return "".join(map(str, self.words.listed(names)))


def _leaves(term: Term) -> list[Line]:
    found: list[Line] = []
    each_term(term.parts, lambda part: found.extend([part] if isinstance(part, Line) else _leaves(part)))
    return found


def _classic(trials: Sequence[Trial]) -> str | None:
    """The one classic mistake that explains every answer, unless another slip does so far better."""
    found = {trial.slip.mistake for trial in trials if not trial.left and trial.cost < trials[0].cost + 3} - {None}
    found -= {ALSO_SEEN_AS.get(each or "") for each in found}
    is_likely = len(found) == 1 and _shares(trials, lambda slip: slip.mistake)[min(found, key=str)] > WORTH_NAMING
    return found.pop() if is_likely else None
