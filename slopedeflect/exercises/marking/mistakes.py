"""The classic mistakes, each made on purpose in every way that the frame allows, by replacing lines."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, TypeVar

from ...algebra.linear import Linear, as_form
from ...analysis.analysis import Analysis
from ...bars.bar_equations import PINNED_FIXED_END
from ...bars.gehler_equation import pinned_fixed_end
from ...calculation.lines import Key, Line
from ...calculation.quantities import CHORD, EQUATION, FIXED_END, MOMENT, RIGIDITY
from ...errors import ModelError
from ...loads.kinds import Settlement
from ...loads.loading import Loading
from ...model.places import Whole
from ...virtual_work.construction import MOVE
from ...virtual_work.equation import WORK, passed_on
from ...virtual_work.williot import UNIT_CHORD
from .comparing import Standard, reworked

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
    """One way of making a mistake, the bars at which it is made, and the answers that follow."""

    key: str
    bars: tuple[str, ...]
    standard: Standard


Trial = tuple[str, Sequence[Any], dict[Key, Any]]  # the mistake, the places where it is made, and the lines that it has


def mistakes(right: Analysis) -> Iterator[Mistake]:
    yield Mistake("sign_convention", (), Standard(right, turn=-1))
    for factors in _unit_slips(right):
        yield Mistake("units", (), Standard(right, factors=factors))
    makers = (_fixed_end, _sway, _beam_chord, _pinned_end, _same_stiffness, _overhang, _settlement)
    for make in makers if len(right.model.bars) <= MOST_BARS else ():
        for key, places, values in make(right):
            if wrong := reworked(right, values):
                yield Mistake(key, tuple(dict.fromkeys(place.bar for place in places)), Standard(wrong))


def _unit_slips(right: Analysis) -> Iterator[Mapping[str, float]]:
    lengths = (12.0, 1 / 12, 144.0, 1 / 144, 1728.0) if right.model.units.get("length") in ("ft", "in") else (100.0,)
    for kinds in (("rotation", "translation"), ("rotation",), ("translation",), ("moment",), ("force", "moment")):
        yield from (dict.fromkeys(kinds, factor) for factor in (*UNIT_SLIPS, *lengths))
    yield {"rotation": 180 / math.pi}


def _each_and_all(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    yield from ([item] for item in items)
    if len(items) > 1:
        yield items


def _bent(right: Analysis) -> list[Whole]:
    """Each plane of each bar that has bar equations."""
    return [each.place for member in right.linkage.members for each in member.bending.values() if not each.rigid]


def _fixed_end(right: Analysis) -> Iterator[Trial]:
    pairs = {place: [right.lines[FIXED_END, end] for end in place.ends] for place in _bent(right)}
    ways: list[tuple[str, Callable[[float, float], tuple[float, float]]]] = [
        ("omitted", lambda a, b: (0.0, 0.0)),
        ("sign", lambda a, b: (-a, -b)),
        ("omitted", lambda a, b: (0.0, b)),
        ("omitted", lambda a, b: (a, 0.0)),
        ("sign", lambda a, b: (-a, b)),
        ("sign", lambda a, b: (a, -b)),
        ("swapped", lambda a, b: (-b, -a)),  # the sizes change places
        ("swapped", lambda a, b: (a, b) if math.isclose(a, -b) else (b, a)),  # with their signs, unless that is all
    ]

    def made(way: Callable[[float, float], tuple[float, float]], pair: Sequence[Line]) -> dict[Key, float]:
        return dict(zip((line.key for line in pair), way(pair[0].value, pair[1].value)))

    for places, (key, way) in product(_each_and_all([at for at, (a, b) in pairs.items() if a.value or b.value]), ways):
        yield f"fixed_end_{key}", places, {line: x for at in places for line, x in made(way, pairs[at]).items()}
    for at, pair in pairs.items():  # for one load among several
        of_loads = zip(*([each for each in line.inputs if each.quantity is FIXED_END] for line in pair))
        yield from ((f"fixed_end_{key}", [at], made(way, own)) for own, (key, way) in product(of_loads, ways[:2]))


def _without_sway(right: Analysis, places: Sequence[Whole]) -> dict[Key, Any]:
    return {Key(CHORD, place): right.lines[CHORD, place].value.constant for place in places}


def _sway(right: Analysis) -> Iterator[Trial]:
    if held := {right.unknowns[key].equation: Linear({key: 1.0}, 0.0) for key in right.linkage.sways}:
        yield "sway_forgotten", (), _without_sway(right, _bent(right)) | held


def _beam_chord(right: Analysis) -> Iterator[Trial]:
    """In the bar equations alone; in the sway equation too, in either of its forms; with no work of vertical loads."""
    lines, up = right.lines, right.model.axes[-1]
    rises = {name: abs(member.axes[0][len(right.model.axes) - 1]) for name, member in right.structure.members.items()}
    beams = [place for place in _bent(right) if rises[place.bar] < 1e-9 and lines[CHORD, place].value.terms]
    for places in _each_and_all(beams) if any(1e-9 < rise < 1 - 1e-9 for rise in rises.values()) else ():
        chords, simple, level = _without_sway(right, places), {}, {}
        units = [line for line in lines.of(UNIT_CHORD, mark=None) if line.place in places]
        for work in lines.of(WORK):
            clamps = (
                x.value * lines[FIXED_END, end].value for x in units if x.mark == work.place for end in x.place.ends
            )
            moves = (move for move in lines.of(MOVE, mark=work.place) if move.place.component == up)
            lifted = (
                m.value * x.value for m in moves for x in passed_on(lines, right.linkage, right.loading, m.place, False)
            )
            simple[work.key] = work.value - sum(clamps)
            level[work.key] = simple[work.key] - sum(lifted)
        unturned = chords | dict.fromkeys((line.key for line in units), 0.0)
        yield from (
            ("beam_chord_missed", places, each) for each in (chords, unturned, unturned | simple, unturned | level)
        )


def _pinned_end(right: Analysis) -> Iterator[Trial]:
    terms = {}
    for place in (
        line.place for line in right.lines.of(PINNED_FIXED_END) if right.lines[FIXED_END, line.place.far].value
    ):
        fixed, known = right.lines[FIXED_END, place].value, right.lines[EQUATION, place.far].value.constant
        terms[place] = pinned_fixed_end(fixed, 0, known), fixed  # the known moment carried over, or not
    for places, way in product(_each_and_all(list(terms)), (0, 1)):
        yield "pinned_end_uncorrected", places, {Key(PINNED_FIXED_END, place): terms[place][way] for place in places}


def _same_stiffness(right: Analysis) -> Iterator[Trial]:
    plain = [each for member in right.linkage.members for each in member.bending.values() if each.plain]
    found = {float(each.EI.value) for each in plain}
    bare = {float(right.field.of(s)) for each in plain for s in each.given.free_symbols if s.name == "EI"}
    for EI in sorted(found | bare) if len(found) > 1 else ():
        yield "same_stiffness", (), {Key(RIGIDITY, each.place): EI for each in plain}


def _overhang(right: Analysis) -> Iterator[Trial]:
    """The overhang keeps its own moment, but the equations of its root are those that they would be without it."""
    inner = {node for member in right.linkage.members for node in member.nodes}
    roots = [
        [a for a in m.moments if a.end != tip]
        for m, tip in right.linkage.shortcuts.overhangs
        if m.nodes[1 - tip] in inner
    ]
    for chosen in _each_and_all(roots):
        keys = {Key(MOMENT, action) for root in chosen for action in root}
        without = right.lines.replace(dict.fromkeys(keys, 0.0))
        balances = (line for line in without if line.quantity.in_unknowns and any(x.key in keys for x in line.inputs))
        yield "overhang_dropped", [root[0] for root in chosen], {line.key: line.value for line in balances}


def _settlement(right: Analysis) -> Iterator[Trial]:
    """Counted twice, it enters both as a fixed-end moment and as a chord rotation."""
    if not (settlements := [load for load in right.model.loads if isinstance(load, Settlement)]):
        return
    data = [line for load in settlements for line in load.lines(right.field).values()]
    for key, factor in (("units", 1000), ("settlement_twice", 2)):
        yield key, (), {line.key: line.value * factor for line in data}
    try:
        alone = right.method.calculate(Loading(right.structure, settlements))
    except ModelError:  # only a change of temperature makes room for it
        return
    yield "settlement_twice", (), {x.key: as_form(x.value) + alone[x.key].value.constant for x in right.lines.of(CHORD)}
