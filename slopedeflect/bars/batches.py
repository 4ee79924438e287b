"""Bars that differ only in their numbers, gathered into one Member whose scalars are arrays."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sympy

from ..algebra.arrays import Arrays, Column, Many
from ..algebra.field import Expr
from ..algebra.floats import ROUNDING
from ..model.parts import RIGID, Bar, BarLoad, LineLoad, Misfit, PointLoad
from .member import Member

_STIFFNESSES = ("EIz", "EIy", "GJ", "EA", "GAs")
_ZERO = sympy.S.Zero


class Batch(NamedTuple):
    member: Member  # with the names of the first of its bars
    bars: Any  # their numbers in the model


def _pattern(
    bar: Bar, loads: Sequence[BarLoad], chord: Sequence[float], of: Callable[[Expr], float]
) -> tuple[object, ...]:
    """All that steers a bar's formulas one way or another."""
    rigid = (bar.EA is RIGID, bar.GAs is RIGID, bar.GJ is _ZERO)
    ends = tuple((node in bar.hinges, node in bar.joints) for node in bar.nodes) if bar.hinges or bar.joints else ()
    upright = abs(chord[0]) + abs(chord[1]) < ROUNDING * abs(chord[2])
    kinds: list[object] = []
    places: list[float] = []
    for load in loads:
        if isinstance(load, PointLoad):
            kinds.append(tuple(load.components))
            places.append(of(load.at))
        elif isinstance(load, LineLoad):
            kinds.append((*load.components, load.projected, load.start is _ZERO, load.end is None))
            places += [of(at) for at in (load.start, load.end) if at is not None and at is not _ZERO]
        else:
            kinds.append(isinstance(load, Misfit) or (None if load.depth is None else "gradient"))
    if places:
        length = math.hypot(*chord)
        shares = [0.0, 1.0, *(round(at / length, 10) for at in places)]
        kinds.append(tuple(map(sorted(shares).index, shares)))
    return rigid, ends, upright, bar.roll, *kinds


def batches(
    field: Arrays, bars: Sequence[Bar], loads: Mapping[str, Sequence[BarLoad]], chords: Any, space: bool
) -> Iterator[Batch]:
    groups: dict[tuple[object, ...], list[int]] = {}
    for i, (bar, chord) in enumerate(zip(bars, chords.tolist())):
        groups.setdefault(_pattern(bar, loads.get(bar.name, ()), chord, field.of), []).append(i)

    def column(values: Sequence[Expr]) -> Expr:
        return Column([field.of(value) for value in values])

    for numbers in groups.values():
        own = [bars[i] for i in numbers]
        first = own[0]
        varied = (key for key in _STIFFNESSES if getattr(first, key) is not RIGID and getattr(first, key) is not _ZERO)
        joints = {
            node: column([bar.joints[bar.nodes[end]] for bar in own])
            for end, node in enumerate(first.nodes)
            if node in first.joints
        }
        bar = replace(first, joints=joints, **{key: column([getattr(each, key) for each in own]) for key in varied})
        gathered = [_gathered(alike, column) for alike in zip(*(loads.get(each.name, ()) for each in own))]
        chord = tuple(np.ascontiguousarray(part).view(Many) for part in chords[numbers].T)
        yield Batch(Member(field, bar, chord, gathered, space), np.array(numbers))


def _gathered(loads: Sequence[Any], column: Callable[[Sequence[Expr]], Expr]) -> BarLoad:
    first = loads[0]

    def each(*keys: str) -> dict[str, Expr]:
        kept = (
            key for key in keys if getattr(first, key) is not None and not (key == "start" and first.start is _ZERO)
        )
        return {key: column([getattr(load, key) for load in loads]) for key in kept}

    if isinstance(first, PointLoad):
        return replace(
            first,
            components={c: column([load.components[c] for load in loads]) for c in first.components},
            **each("at"),
        )
    if isinstance(first, LineLoad):
        ends = {
            c: (column([load.components[c][0] for load in loads]), column([load.components[c][1] for load in loads]))
            for c in first.components
        }
        return replace(first, components=ends, **each("start", "end"))
    gathered: BarLoad = replace(
        first, **(each("excess") if isinstance(first, Misfit) else each("alpha", "top", "bottom", "depth"))
    )
    return gathered
