"""Bars that differ only in their numbers, gathered into one loaded bar whose scalars are arrays."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sympy

from ..algebra.arrays import Arrays, Column, Many
from ..algebra.field import Expr
from ..algebra.floats import ROUNDING
from ..bars.member import Member
from ..loads.kinds import BarLoad
from ..loads.loaded_bar import LoadedBar
from ..model.notations import RIGHT_HANDED
from ..model.parts import RIGID, Bar

_STIFFNESSES = ("EIz", "EIy", "GJ", "EA", "GAs")
_ZERO = sympy.S.Zero


class Batch(NamedTuple):
    """Many bars as one."""

    loaded: LoadedBar  # with the names of the first of them
    bars: Any  # their numbers in the model


def _pattern(bar: Bar, loads: Sequence[BarLoad], chord: Sequence[float], of: Callable[[Expr], Any]) -> tuple[Any, ...]:
    """All that steers a bar's formulas one way or another."""
    rigid = (bar.EA is RIGID, bar.GAs is RIGID, bar.GJ is _ZERO)
    ends = tuple((node in bar.hinges, node in bar.joints) for node in bar.nodes) if bar.hinges or bar.joints else ()
    upright = abs(chord[0]) + abs(chord[1]) < ROUNDING * abs(chord[2])
    places = [at for load in loads for at in load.positions]
    order = [0 if at is _ZERO else -1 if at is None else 1 for at in places]
    if 1 in order:
        length = math.hypot(*chord)
        shares = [0.0, 1.0, *(round(of(at) / length, 10) for at in places if at is not None)]
        order += map(sorted(shares).index, shares)
    return rigid, ends, upright, bar.roll, *order, *(load.pattern for load in loads)


def batches(
    field: Arrays, bars: Sequence[Bar], loads: Mapping[str, Sequence[BarLoad]], chords: Any, space: bool
) -> Iterator[Batch]:
    groups: dict[tuple[Any, ...], list[int]] = {}
    for i, (bar, chord) in enumerate(zip(bars, chords.tolist())):
        groups.setdefault(_pattern(bar, loads.get(bar.name, ()), chord, field.of), []).append(i)

    def gathered(values: Sequence[Any]) -> Any:
        """The same part of each bar or load, with a column in place of each number that is not special."""
        first = values[0]
        if isinstance(first, Mapping):
            return {key: gathered([each[key] for each in values]) for key in first}
        if isinstance(first, tuple):
            return tuple(map(gathered, zip(*values)))
        if not isinstance(first, sympy.Expr) or first is RIGID or all(each is _ZERO for each in values):
            return first
        return Column([field.of(value) for value in values])

    def one_for(parts: Sequence[Any], keys: Any, **others: Any) -> Any:
        return replace(parts[0], **{key: gathered([getattr(part, key) for part in parts]) for key in keys}, **others)

    for numbers in groups.values():
        own = [bars[i] for i in numbers]
        sprung = [(end, node) for end, node in enumerate(own[0].nodes) if node in own[0].joints]
        joints = {node: gathered([bar.joints[bar.nodes[end]] for bar in own]) for end, node in sprung}
        chord = tuple(np.ascontiguousarray(part).view(Many) for part in chords[numbers].T)
        member = Member(field, one_for(own, _STIFFNESSES, joints=joints), chord, space, RIGHT_HANDED)
        alike = zip(*(loads.get(bar.name, ()) for bar in own))
        yield Batch(LoadedBar(member, [one_for(each, vars(each[0])) for each in alike]), np.array(numbers))
