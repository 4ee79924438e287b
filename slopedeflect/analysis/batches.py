"""Bars that differ only in their numbers, gathered into one loaded bar whose scalars are arrays.

Bars that are all just alike keep plain scalars. So does an unusual bar, such as one with a haunch.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import sympy

from ..algebra.arrays import Arrays, Column, Many
from ..algebra.field import Expr
from ..algebra.floats import ROUNDING, Floats
from ..bars.member import Member
from ..loads.kinds import BarLoad
from ..loads.loaded_bar import LoadedBar
from ..loads.loading import Loading
from ..model.copies import Bars, Loads
from ..model.notations import RIGHT_HANDED
from ..model.parts import RIGID, Bar, Model
from ..virtual_work.linkage import rigid_conditions
from ..virtual_work.structure import Structure
from ..virtual_work.williot import imposed_amount

_STIFFNESSES = ("EIz", "EIy", "GJ", "EA", "GAs")
_ZERO = sympy.S.Zero


class Tie(NamedTuple):
    """What a part of a bar that does not deform asks of its ends: Σ part × movement = amount."""

    parts: dict[tuple[int, str], Any]  # by the end and the component. They are also the end forces of a unit force
    amount: Any
    length: Any  # where that force is a tension, what it is weighted with in least work; else 0


class Ties(NamedTuple):
    """Those of a whole frame, bar after bar, as arrays."""

    bars: Any
    pulls: Any  # the parts
    amounts: Any
    lengths: Any

    def added_to(self, end_forces: Any, forces: Any) -> Any:
        """The forces on the bars' ends, with these in the ties."""
        np.add.at(end_forces := end_forces.copy(), self.bars, self.pulls * forces[:, None])
        return end_forces


class Batch(NamedTuple):
    """Many bars as one."""

    loaded: LoadedBar  # with the names of the first of them
    bars: Any  # their numbers in the model
    ties: list[Tie]


def part_of(model: Model, bars: Iterable[Bar]) -> Structure:
    """Those bars alone, in floating point and by the right-hand rule."""
    own = {bar.name: bar for bar in bars}
    nodes = {node: model.nodes[node] for bar in own.values() for node in bar.nodes}
    return Structure(
        replace(model, nodes=nodes, bars=own, supports={}, notation=RIGHT_HANDED.name), Floats(model.samples)
    )


def _pattern(
    bar: Bar, loads: Sequence[BarLoad], chord: Sequence[float], space: bool, of: Callable[[Expr], Any]
) -> tuple[Any, ...] | None:
    """All that steers a bar's formulas one way or another. None for an unusual bar."""
    is_rigid = bar.EIz is RIGID or (space and (bar.EIy is RIGID or bar.GJ is RIGID))
    if (is_rigid and not bar.truss) or bar.haunch or bar.varying or bar.steps or bar.releases:
        return None
    pattern: tuple[Any, ...] = (bar.EA is RIGID, bar.GAs is RIGID, bar.truss, is_rigid)
    if bar.hinges or bar.joints:
        pattern += tuple((node in bar.hinges, node in bar.joints) for node in bar.nodes)
    if space:
        pattern += bar.GJ is _ZERO, bar.EIy is RIGID, bar.EIz is RIGID, bar.roll
        pattern += (abs(chord[0]) + abs(chord[1]) < ROUNDING * abs(chord[2]),)
    if not loads:
        return pattern
    if is_rigid or any([load.formulas for load in loads]):  # noqa: C419  a list is quicker here
        return None
    places = [at for load in loads for at in load.positions]
    order = [0 if at is _ZERO else -1 if at is None else 1 for at in places]
    if 1 in order:
        length = math.hypot(*chord)
        shares = [0.0, 1.0, *(round(of(at) / length, 10) for at in places if at is not None)]
        order += map(sorted(shares).index, shares)
    return pattern, *order, *[load.pattern for load in loads]


def _likeness(bar: Bar, loads: Sequence[BarLoad], chord: Sequence[float]) -> tuple[Any, ...]:
    """The same for two bars that differ only in where they stand."""

    def frozen(part: Any, *left_out: str) -> tuple[Any, ...]:
        values = (value for key, value in vars(part).items() if key not in left_out)
        return tuple(tuple(value.items()) if isinstance(value, Mapping) else value for value in values)

    ends = (
        (node in bar.hinges, bar.joints.get(node), frozenset(kind for at, kind in bar.releases if at == node))
        for node in bar.nodes
    )
    own = frozen(bar, "name", "nodes", "hinges", "joints", "releases", "section")
    return *own, *ends, *chord, *((type(load), frozen(load, "bar", "number")) for load in loads)


class _Group(NamedTuple):
    """Bars that are copies of one, with the same chord and loads."""

    bar: Bar
    loads: Sequence[BarLoad]
    chord: Sequence[float]
    numbers: list[int]


def _groups(bars: Bars, loads: Loads, chords: Any) -> Iterator[_Group]:
    is_on_bar = [isinstance(load, BarLoad) for load in loads.originals]
    own, kinds = dict[str, tuple[int, ...]](), dict[str, tuple[int, ...]]()
    for i, (kind, place) in enumerate(zip(loads.kinds, loads.places)):
        if is_on_bar[kind]:
            own[place], kinds[place] = (*own.get(place, ()), i), (*kinds.get(place, ()), kind)
    found = defaultdict[Any, list[int]](list)
    for i, key in enumerate(zip(bars.kinds, map(kinds.get, bars), *chords.T.tolist())):
        found[key].append(i)
    for key, numbers in found.items():
        bar = bars.part(numbers[0])
        yield _Group(bar, [loads[i] for i in own.get(bar.name, ())], key[2:], numbers)


def batches(model: Model, field: Arrays, loads: Loads, chords: Any) -> Iterator[Batch]:
    alike = defaultdict[Any, list[_Group]](list)
    for group in _groups(Bars.of(model.bars), loads, chords):
        pattern = _pattern(*group[:3], model.space, field.of)
        alike[pattern is not None, pattern or _likeness(*group[:3])].append(group)
    for (is_usual, _), groups in alike.items():
        numbers, first = np.array([i for group in groups for i in group.numbers]), groups[0]
        if is_usual and len(groups) > 1:
            yield _in_arrays(field, groups, chords, numbers, model.space)
        else:
            loading = Loading(part_of(model, [first.bar]), first.loads)
            yield Batch(loaded := loading.bars[first.bar.name], numbers, list(_ties(loading, loaded.member)))


def _ties(loading: Loading, member: Member) -> Iterator[Tie]:
    released = [action for action in member.actions if member.is_released(action)]
    for condition in rigid_conditions(loading.structure, member, released):
        terms = condition.form.terms.items()
        parts = {(member.nodes.index(key.node), key.component): part for key, part in terms if not key.bar}
        length = member.axial["N"].reduced_length.value if next(iter(condition.weights)).kind == "N" else 0.0
        yield Tie(parts, sum(each.value for each in imposed_amount(condition, loading)), length)


def _in_arrays(field: Arrays, groups: Sequence[_Group], chords: Any, numbers: Any, space: bool) -> Batch:
    bars, counts = [group.bar for group in groups], np.array([len(group.numbers) for group in groups])

    def gathered(values: Sequence[Any]) -> Any:
        """The same part of each bar or load, with a column in place of each number that is not special."""
        first = values[0]
        if not isinstance(first, (Mapping, tuple, sympy.Expr)) or first is RIGID:
            return first
        if len(set(map(id, values))) == 1:  # as is usual, all were read from the same text
            values = values[:1]
        if isinstance(first, Mapping):
            return {key: gathered([each[key] for each in values]) for key in first}
        if isinstance(first, tuple):
            return tuple(map(gathered, zip(*values)))
        if all(each is _ZERO for each in values):
            return first
        return Column(np.broadcast_to(field.all_of(values), len(bars)).repeat(counts))

    def one_for(parts: Sequence[Any], keys: Any, **others: Any) -> Any:
        return replace(parts[0], **{key: gathered(list(map(attrgetter(key), parts))) for key in keys}, **others)

    sprung = [(end, node) for end, node in enumerate(bars[0].nodes) if node in bars[0].joints]
    joints = {node: gathered([bar.joints[bar.nodes[end]] for bar in bars]) for end, node in sprung}
    chord = tuple(np.ascontiguousarray(part).view(Many) for part in chords[numbers].T)
    member = Member(field, one_for(bars, _STIFFNESSES, joints=joints), chord, space, RIGHT_HANDED)
    alike = zip(*[group.loads for group in groups])
    loaded = LoadedBar(member, [one_for(each, vars(each[0])) for each in alike])
    if member.stretches:
        return Batch(loaded, numbers, [])
    cosines = list(zip("xyz"[: 2 + space], member.axes[0]))
    parts = {(end, axis): cosine if end else -cosine for end in (0, 1) for axis, cosine in cosines}
    return Batch(loaded, numbers, [Tie(parts, loaded.growth.value if loaded.growth else 0.0, member.length)])
