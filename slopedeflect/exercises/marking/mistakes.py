"""The classic mistakes, each made on purpose in every way that the frame allows."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeVar

from ...algebra.linear import Linear
from ...bars.member import Action, Member
from ...methods.slope_deflection import SlopeDeflection
from ...model.parts import COMPONENTS, Settlement
from ...results.view import View
from ...virtual_work.structure import Freedom, Structure
from .comparing import Calculation
from .rework import Changes, reworked, true_chord

Item = TypeVar("Item")

MOST_BARS = 30  # in a larger frame no one works by hand, and each trial takes long
UNIT_SLIPS = (1e3, 1e-3, 1e6, 1e-6)

# The step of the worked solution in which each is made. The sign convention and the units belong to no one step.
MADE_IN = {
    "fixed_end_omitted": "fixed_end",
    "fixed_end_sign": "fixed_end",
    "fixed_end_swapped": "fixed_end",
    "sway_forgotten": "unknowns",
    "beam_chord_missed": "chords",
    "pinned_end_uncorrected": "bar_equations",
    "same_stiffness": "stiffness",
    "overhang_dropped": "overhangs",
    "settlement_twice": "chords",
}


class Mistake(NamedTuple):
    key: str
    bars: tuple[str, ...]
    calculation: Calculation


Trial = tuple[str, Sequence[Action], Changes]  # the mistake, where it is made, and what it changes


def mistakes(right: View) -> Iterator[Mistake]:
    yield Mistake("sign_convention", (), Calculation(right, turn=-1))
    for factors in _unit_slips(right):
        yield Mistake("units", (), Calculation(right, factors=factors))
    makers = (_fixed_end, _sway, _beam_chord, _pinned_end, _same_stiffness, _overhang, _settlement)
    for make in makers if len(right.model.bars) <= MOST_BARS else ():
        for key, places, changes in make(right):
            if view := reworked(right, changes):
                yield Mistake(key, tuple(dict.fromkeys(place.bar for place in places)), Calculation(view))


def _unit_slips(right: View) -> Iterator[Mapping[str, float]]:
    lengths = (12.0, 1 / 12, 144.0, 1 / 144, 1728.0) if right.model.units.get("length") in ("ft", "in") else (100.0,)
    for kinds in (("rotation", "translation"), ("rotation",), ("translation",), ("moment",), ("force", "moment")):
        yield from (dict.fromkeys(kinds, factor) for factor in (*UNIT_SLIPS, *lengths))
    yield {"rotation": 180 / math.pi}


def _each_and_all(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    yield from ([item] for item in items)
    if len(items) > 1:
        yield items


def _spans(right: View) -> list[Action]:
    return [Action(bar, plane) for (bar, plane), law in right.method.laws.items() if not law.locks]


def _member(right: View, action: Action) -> Member:
    return right.structure.members[action.bar]


def _fixed_end(right: View) -> Iterator[Trial]:
    pairs = {key: _member(right, key).spans[key.kind].clamped for key in _spans(right)}
    ways: list[tuple[str, Callable[[float, float], tuple[float, float]]]] = [
        ("omitted", lambda a, b: (0, 0)),
        ("omitted", lambda a, b: (0, b)),
        ("omitted", lambda a, b: (a, 0)),
        ("sign", lambda a, b: (-a, -b)),
        ("sign", lambda a, b: (-a, b)),
        ("sign", lambda a, b: (a, -b)),
        ("swapped", lambda a, b: (-b, -a)),  # the sizes change places
        ("swapped", lambda a, b: (a, b) if math.isclose(a, -b) else (b, a)),  # with their signs, unless that is all
    ]
    for places, (key, way) in product(_each_and_all([key for key, pair in pairs.items() if any(pair)]), ways):
        clamped = {at._replace(end=end): value for at in places for end, value in enumerate(way(*pairs[at]))}
        yield f"fixed_end_{key}", places, Changes(clamped=clamped)
    for at, (a, b) in pairs.items():
        cases = _member(right, at).spans[at.kind].cases
        for case in cases if len(cases) > 1 and _member(right, at).spans[at.kind].plain else ():
            for key, times in (("omitted", 1), ("sign", 2)):  # for one load among several
                clamped = {at: a - times * case.moments()[0], at._replace(end=1): b - times * case.moments()[1]}
                yield f"fixed_end_{key}", [at], Changes(clamped=clamped)


def _without_sway(right: View, places: Sequence[Action]) -> dict[Action, Linear]:
    return {key: Linear({}, true_chord(right, key).constant) for key in places}


def _sway(right: View) -> Iterator[Trial]:
    if right.linkage.sways:
        held = {key: Linear({key: 1.0}, 0.0) for key in right.linkage.sways}
        yield "sway_forgotten", (), Changes(chords=_without_sway(right, _spans(right)), equations=held)


def _beam_chord(right: View) -> Iterator[Trial]:
    up = len(right.model.axes) - 1
    rises = {name: abs(member.axes[0][up]) for name, member in right.structure.members.items()}
    beams = [key for key in _spans(right) if rises[key.bar] < 1e-9 and true_chord(right, key).terms]
    if any(1e-9 < rise < 1 - 1e-9 for rise in rises.values()):
        # In the bar equations alone; in the sway equation too; and with the beam not thought to rise at all.
        for places, reach in product(_each_and_all(beams), range(3)):
            chords = _without_sway(right, places)
            yield (
                "beam_chord_missed",
                places,
                Changes(chords=chords, chords_in_virtual_work=reach > 0, level_work_only=reach > 1),
            )


def _pinned_end(right: View) -> Iterator[Trial]:
    known, constants = right.method.shortcuts.known, {}
    for key, end in product(_spans(right), (0, 1)):
        near, far = key._replace(end=end), key._replace(end=1 - end)
        clamped = _member(right, key).spans[key.kind].clamped
        if far in known and near not in known and clamped[1 - end]:
            constants[near] = (clamped[end] + known[far] / 2, clamped[end])  # the known moment carried over, or not
    for places, way in product(_each_and_all(list(constants)), (0, 1)):
        yield "pinned_end_uncorrected", places, Changes(constants={key: constants[key][way] for key in places})


def _same_stiffness(right: View) -> Iterator[Trial]:
    spans = {key: span for key in _spans(right) if (span := _member(right, key).spans[key.kind]).plain}
    found = sorted({float(right.field.of(span.EI)) for span in spans.values()})
    bare = {float(right.field.of(s)) for span in spans.values() for s in span.EI.free_symbols if s.name == "EI"}
    for EI in sorted({*found, *bare}) if len(found) > 1 else ():
        yield "same_stiffness", (), Changes(rigidities=dict.fromkeys(spans, EI))


def _overhang(right: View) -> Iterator[Trial]:
    shortcuts = right.method.shortcuts
    roots = [Action(m.name, "z", 1 - end) for m, end in shortcuts.overhangs if m.nodes[1 - end] not in shortcuts.tips]
    for places in _each_and_all(roots):
        couples: dict[Freedom, float] = {}  # that cancel what the overhang puts on its root
        for root in places:
            for component, moment in zip(COMPONENTS[3:], right.state.end_forces[root.bar][root.end][3:]):
                key = Freedom(_member(right, root).nodes[root.end], component)
                couples |= {key: couples.get(key, 0.0) + moment} if moment else {}
        yield "overhang_dropped", places, Changes(couples=couples)


def _settlement(right: View) -> Iterator[Trial]:
    """Counted twice, it enters both as a fixed-end moment and as a chord rotation."""
    if not any(right.structure.settlements.values()):
        return
    yield "units", (), Changes(settlement_factor=1000.0)
    yield "settlement_twice", (), Changes(settlement_factor=2.0)
    settled = replace(right.model, loads=tuple(each for each in right.model.loads if isinstance(each, Settlement)))
    try:
        alone = SlopeDeflection(Structure(settled, right.field), right.method.uses_shortcuts)
    except ValueError:  # only a change of temperature makes room for it
        return
    turns = {key: alone.structure.chord_rotation(_member(right, key), key.kind) for key in _spans(right)}
    chords = {
        key: true_chord(right, key) + turn.substituted(alone.linkage.motion).constant for key, turn in turns.items()
    }
    yield "settlement_twice", (), Changes(chords=chords)
