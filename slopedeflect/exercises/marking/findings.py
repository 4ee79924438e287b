"""What the slips that fit a script have in common. No more than that is said."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...calculation import quantities as q
from ...calculation.lines import Key
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from .classics import ALSO_SEEN_AS
from .messages import Teller
from .search import Explanation, Trial
from .slips import Slip, place_of
from .walk import Walk

# The share of the likelihood that the slips at one place, in one step or of one cause must have for it to be named.
SURE_OF_PLACE, SURE_OF_STEP, SURE_OF_CAUSE = 0.85, 0.6, 0.5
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
        outcome = (
            slip.step,
            slip.where,
            slip.cause,
            len(slip.free),
            tuple(f"{float(x):.3g}" for gap in gaps for x in gap),
        )
        weights[label(slip)].setdefault(outcome, math.exp(trials[0].cost - cost))
    sums = {key: sum(each.values()) for key, each in weights.items()}
    return {key: sums[key] / sum(sums.values()) for key in sorted(sums, key=lambda key: -sums[key])}


def _likeliest(trials: Sequence[Trial], label: Callable[[Slip], Hashable]) -> tuple[Any, float, list[Trial]]:
    value, share = next(iter(_shares(trials, label).items()))
    return value, share, [trial for trial in trials if label(trial.slip) == value]


def verdict_on(explanation: Explanation, teller: Teller) -> Verdict:
    trials = [trial for trial in explanation.trials if trial.cost < explanation.trials[0].cost + 8]
    if not trials:
        return _out_of_balance(teller)
    mistake = _classic(trials)
    where, of_place, there = _likeliest(trials, lambda slip: slip.where)
    # One number can be had in too many ways. Only a classic mistake is a fair guess from it.
    is_lone = explanation.is_hidden and sum(claim.own is not None for claim in teller.walk.claims) < 2
    is_open = is_lone or (of_place < SURE_OF_PLACE and explanation.is_hidden)
    classics = [trial for trial in trials if mistake and trial.slip.mistake == mistake]
    if classics and (is_open or any(trial.slip.where == where for trial in classics)):
        where, of_place, there = _likeliest(classics, lambda slip: slip.where)
        return _placed(there, where if of_place > 0.5 else None, explanation, teller)._replace(mistake=mistake)
    if is_lone:
        return Verdict(advice=f"{teller.say('several')} {teller.say('show_working')}")
    return _unplaced(trials, teller) if is_open else _placed(there, where, explanation, teller)


def _placed(trials: Sequence[Trial], where: str | None, explanation: Explanation, teller: Teller) -> Verdict:
    """Of the slips at one place."""
    step, of_step, then = _likeliest(trials, lambda slip: slip.step)
    causes = _shares(then, lambda slip: slip.cause)
    slips = [teller.plainest([x for x in then if x.slip.cause == cause]) for cause in list(causes)[:2]]
    slip, first = slips[0], explanation.first
    if where and step == "sways" and first.key.quantity is SWAY_EQUATION:
        where = first.key.place  # the student may number the storeys from the top
    is_sure = causes[slip.cause] >= SURE_OF_CAUSE and (of_step >= SURE_OF_STEP or not slip.free)
    text = teller.at(slip, where, teller.told(slips[:1] if is_sure else slips, explanation))
    steps = [step]
    if of_step < SURE_OF_STEP:
        text += " " + _settling(trials, teller)
        steps = [each for each, share in _shares(trials, lambda slip: slip.step).items() if share > WORTH_NAMING]
    kind = teller.kind(slip, where or "")
    advice = f"{text} {teller.go_back(steps, where if kind == 'bar' else None)}".rstrip()
    finding = Finding(step, where, slip.cause if is_sure else None, text)
    return Verdict([finding], step if of_step >= SURE_OF_STEP else None, None, advice, [kind])


def _unplaced(trials: Sequence[Trial], teller: Teller) -> Verdict:
    """Of slips at several places."""
    step, of_step, _ = _likeliest(trials, lambda slip: slip.step)
    text = f"{teller.say('several')} {_settling(trials, teller)}"
    if of_step < SURE_OF_STEP:
        return Verdict(advice=text)
    cause, of_cause, _ = _likeliest(trials, lambda slip: slip.cause)
    finding = Finding(step, None, cause if of_cause >= SURE_OF_PLACE else None, text)
    shown = step if of_step >= SURE_OF_PLACE else None
    return Verdict([finding], shown, None, f"{text} {teller.go_back([step], None)}".rstrip(), [""])


def _settling(trials: Sequence[Trial], teller: Teller) -> str:
    """The lines of working that would tell the likeliest slips apart."""
    shares = _shares(trials, lambda slip: next((key for key in slip.keys if key not in teller.walk.given), None))
    names = list(
        dict.fromkeys(teller.to_give(key) for key, share in shares.items() if key and share > WORTH_NAMING / 2)
    )
    return teller.say("settle", lines=teller.listed(names[:4])) if names else teller.say("show_working")


def _out_of_balance(teller: Teller) -> Verdict:
    """No one slip explains the end moments, but they still show which joints and storeys do not balance."""
    findings, kinds = [], []
    for key in _unbalanced(teller.walk):
        slip = Slip(teller.analysis.lines.steps[key], place_of(teller.walk, key), None, 1.0, [key])
        findings.append(Finding(slip.step, slip.where, None, teller.at(slip, slip.where, teller.unbalanced(key))))
        kinds.append(teller.kind(slip, slip.where or ""))
    return Verdict(findings, None, None, " ".join([*(each.message for each in findings), teller.say("untold")]), kinds)


def _unbalanced(walk: Walk) -> Iterator[Key]:
    """The equations that the student's end moments are enough for, and do not satisfy."""
    lines, values = walk.analysis.lines, dict[Key, Any]()
    for claim in walk.claims:
        if claim.key.quantity is q.MOMENT and claim.own is not None and not claim.own.terms:
            values |= {claim.key: claim.own.constant, Key(q.EQUATION, claim.key.place): claim.own}
    lines = lines.leading_to(*(lines[key] for key in walk.equations))
    doubled = [lines.replace(values | {key: 2 * value}) for key, value in values.items()]
    for line in lines.replace(values).of(JOINT, SWAY_EQUATION):
        size = sum(abs(each[line.key].value.constant - line.value.constant) for each in doubled)
        if not line.value.terms and abs(line.value.constant) > walk.tolerance * size:
            yield line.key


def _classic(trials: Sequence[Trial]) -> str | None:
    """The one classic mistake that explains every answer, unless another slip does so far better."""
    found = {trial.slip.mistake for trial in trials if not trial.left and trial.cost < trials[0].cost + 3} - {None}
    found -= {ALSO_SEEN_AS.get(each or "") for each in found}
    is_likely = len(found) == 1 and _shares(trials, lambda slip: slip.mistake)[min(found, key=str)] > WORTH_NAMING
    return found.pop() if is_likely else None
