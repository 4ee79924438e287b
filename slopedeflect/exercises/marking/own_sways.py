"""What a student's Δ stands for: a node's movement either way, a storey's drift, or a chord rotation."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple, TypeAlias

from ...algebra.linear import Linear
from ...analysis.analysis import Analysis
from ...calculation import quantities as q
from ...calculation.lines import Key
from ...methods.slope_deflection import JOINT
from .claims import NEAR, Reading, Script, measure_of

Meanings: TypeAlias = dict[Key, Linear]
MOST_TRIED = 40


class Measure(NamedTuple):
    """A natural way to measure a sway: `how` is "x", "y" or "z" for a node's movement, "drift" or "chord" for a bar."""

    form: Linear
    how: str
    place: str
    sense: int


def measures(analysis: Analysis) -> list[Measure]:
    found = []
    for line in analysis.lines.of(q.TRANSLATION):
        form = measure_of(analysis, line.key)
        found += [(form * analysis.structure.sign(line.place), line.place.component, line.place.node)] if form else []
    for line in analysis.lines.of(q.CHORD):
        member = analysis.structure.members[line.place.bar]
        found += [(line.value * member.length, "drift", member.name), (line.value, "chord", member.name)]
    return [
        Measure(Linear(x.terms, 0.0) * sense, how, at, sense) for x, how, at in found if x.terms for sense in (1, -1)
    ]


def natural(form: Linear, every: Sequence[Measure]) -> Measure | None:
    def is_alike(other: Linear) -> bool:
        return max(map(abs, (form - other).terms.values()), default=0) <= NEAR * max(map(abs, other.terms.values()))

    return next((each for each in every if is_alike(each.form)), None)


def storeys(analysis: Analysis) -> list[Linear]:
    """For each sway, the drift of a bar that it is the last to turn. Empty if some sway has none."""
    sways, found = list(analysis.linkage.sways), dict[Any, Linear]()
    for line in analysis.lines.of(q.CHORD):
        if turning := [key for key in sways if key in line.value.terms]:
            found.setdefault(turning[-1], Linear(line.value.terms, 0.0) / line.value.terms[turning[-1]])
    return [found[key] for key in sways] if len(found) == len(sways) else []


def own_sways(script: Script, analysis: Analysis, reading: Reading | None) -> list[tuple[Meanings, float]]:
    """What the student's sways may mean, each with its oddness. The first is what their names say."""
    keys = sorted(
        {key for key in (*script.symbols, *(x.key for x in script.answers)) if key.quantity is q.SWAY}, key=str
    )
    units = [x for x in script.answers if x.key.quantity is q.CHORD and x.is_result and x.expr]
    keys = keys or [Key(q.SWAY, "1")] * bool(units and len(analysis.linkage.sways) == 1)
    every = measures(analysis) if keys else []
    named = {key: form for key in keys if (form := _by_name(key, analysis, every))}
    if not (reading and every) or (not script.symbols.intersection(keys) and set(keys) & set(script.asked)):
        return [(named, 0.0)]
    found = [(named, 0.0), ({key: -form for key, form in named.items()}, 1.5)]
    drifts = storeys(analysis)
    if len(keys) == len(drifts) > 1:
        found += [(dict(zip(keys, order)), 1.5) for order in (drifts, drifts[::-1], list(named.values())[::-1])]
    has_moments = any(x.key.quantity is q.MOMENT and x.is_result for x in script.answers)
    for meanings in _from_lines(keys, list(_evidence(reading, keys))):
        alike = {key: natural(form, every) for key, form in meanings.items()}
        if all(alike.values()):
            found.append(({key: each.form for key, each in alike.items() if each}, 2.5))
        elif has_moments:
            found.append((meanings, 12.0))
    if len(keys) == 1 and keys[0] not in script.symbols and has_moments:
        found += [({keys[0]: each.form}, 3.0) for each in every if each.how != "chord" or keys[0].mark]
    distinct: dict[Any, tuple[Meanings, float]] = {}
    for meanings, oddness in found:
        rounded = {
            (key, x, f"{float(v):.2g}")
            for key, form in meanings.items()
            for x, v in form.terms.items()
            if abs(v) > 1e-4
        }
        distinct.setdefault(frozenset(rounded), (meanings, oddness))
    return sorted(distinct.values(), key=lambda each: each[1])[:8]


def _by_name(key: Key, analysis: Analysis, every: Sequence[Measure]) -> Linear | None:
    if key.mark:  # a bare ψ, or ψ₁
        chords = [each.form for each in every if each.how == "chord" and each.sense == 1]
        distinct = [
            x for i, x in enumerate(chords) if all(x.terms.keys() != other.terms.keys() for other in chords[:i])
        ]
        return next(iter(distinct[int(key.place) - 1 :]), None) if key.place.isdigit() else None
    there = [each for each in every if each.place == key.place and each.how != "chord"]
    forwards = [each.form for each in there if float([*each.form.terms.values()][-1]) > 0]
    return measure_of(analysis, key) or next(iter(forwards), None)


def _evidence(reading: Reading, keys: Sequence[Key]) -> Iterator[Linear]:
    """In each line, the student's terms in their sways must be ours in ours. Each form is their difference."""
    analysis, known = reading.analysis, reading.meanings
    for claim in reading.claims:
        line, own = analysis.lines.get(*claim.key), claim.own
        if line and own and claim.key.quantity is q.CHORD and claim.answer.is_result and not claim.measure:
            own = Linear({keys[0]: sum(own.terms.values())}, 0.0)
        if not (line and own and own.terms.keys() & keys and line.quantity in (q.CHORD, q.EQUATION, JOINT)):
            continue
        own = own.substituted({key: form for key, form in known.items() if key not in keys})
        if line.quantity is JOINT:
            turn = next(key for key, unknown in analysis.unknowns.items() if unknown.equation == line.key)
            own *= line.value.coefficient(turn) / own.terms[turn] if turn in own.terms else 0
        difference = own - line.value
        yield Linear(
            {key: x for key, x in difference.terms.items() if key in keys or key in analysis.linkage.sways}, 0.0
        )


def _from_lines(keys: Sequence[Key], evidence: Sequence[Linear]) -> Iterator[Meanings]:
    """From any few lines, as one of the others may hold a slip."""
    for lines in islice(combinations(evidence, len(keys)), MOST_TRIED):
        solved: Mapping[Any, Linear] = _solved_for(keys, lines)
        if len(solved) == len(keys) and all(form.terms for form in solved.values()):
            yield {key: solved[key] for key in keys}


def _solved_for(keys: Sequence[Key], lines: Sequence[Linear]) -> Meanings:
    solved: Meanings = {}
    for line in lines:
        rest, size = line.substituted(solved), max((abs(line.terms.get(key, 0.0)) for key in keys), default=0.0)
        key = max(keys, key=lambda each: abs(rest.terms.get(each, 0.0)))
        if abs(pivot := rest.terms.pop(key, 0.0)) > NEAR * size:
            own = {key: rest / -pivot}
            solved = {other: form.substituted(own) for other, form in solved.items()} | own
    return solved
