"""A train of axles on influence lines. Its effect is a piecewise polynomial in its position, so extremes are exact."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy

from ..algebra.field import Field
from ..algebra.piecewise import Array, Piecewise, candidates, distinct, first_largest, restricted
from ..loads.kinds import Dislocation, PointLoad
from ..model.parts import Train
from ..model.places import Action, Whole
from .muller_breslau import Effect, InfluenceLine
from .places import Leg
from .repeated import Repeated


class Placing(NamedTuple):
    """A train's effect, with each axle's distance along the path. Some may be off its ends."""

    value: float
    axles: tuple[float, ...] = ()  # none, where the empty structure is the worst
    at: float = 0.0  # the section, along its bar


def _ways(field: Field, train: Train) -> tuple[Array, list[Array]]:
    """The forces; and for each way of running, how far each axle is from the first."""
    behind = np.cumsum([0.0, *map(field.of, train.spacing)])
    return np.array([field.of(each) for each in train.axles], dtype=float), [-behind, behind]


def _swept(lines: Sequence[Piecewise], forces: Array, offsets: Array) -> tuple[Array, list[Array]]:
    """The breaks in the first axle's position, and the train's effect on each line between them."""
    breaks = distinct(np.concatenate([line.breaks for line in lines])[:, None] - offsets)
    size = max(2, *(line.pieces.shape[1] for line in lines))
    return breaks, [sum(P * line.on(breaks + x, size) for P, x in zip(forces, offsets)) for line in lines]


def best_of(placings: Sequence[Placing], sign: int) -> Placing:
    numbers = np.array([sign * each.value for each in placings])
    return placings[first_largest(numbers, np.abs(numbers).max())]


def worst_placings(field: Field, line: Piecewise, train: Train) -> list[Placing]:
    """Those of the smallest and of the largest effect."""
    forces, ways = _ways(field, train)
    found = [Placing(0.0)]
    for offsets in ways:
        breaks, (pieces,) = _swept([line], forces, offsets)
        at_breaks = line.at(breaks[:, None] + offsets) @ forces  # two axles may just stand on both ends of the path
        places = [Piecewise(breaks, pieces).extreme(sign) for sign in (-1, 1)]
        places += [(breaks[i], at_breaks[i]) for i in (at_breaks.argmin(), at_breaks.argmax())]
        found += [Placing(float(value), tuple((at + offsets).tolist())) for at, value in places]
    size = max(abs(each.value) for each in found)
    return [best_of([Placing(0.0), *(x for x in found if abs(x.value) > 1e-10 * size)], sign) for sign in (-1, 1)]


def end_moment_lines(repeated: Repeated, legs: Sequence[Leg]) -> dict[str, list[Piecewise]]:
    """The influence lines of the bending moments at both ends of every bar."""
    members, breaks = repeated.members, np.array([0, *(leg.start + leg.length for leg in legs)])
    if not all(members[leg.bar].bending["z"].plain or members[leg.bar].bending["z"].rigid for leg in legs):
        return {name: [_by_release(repeated, legs, x) for x in Whole(name, "z").ends] for name in members}
    # Along a prismatic bar every line is a cubic, so four places of the load give all lines at once.
    shares = np.array([0.1, 0.35, 0.65, 0.9])
    places = ((leg.bar, leg.length * (1 - u if leg.backwards else u)) for leg in legs for u in shares)
    forces = repeated.forces([[PointLoad(bar, sympy.Float(at), {"y": -sympy.S.One})] for bar, at in places])
    moments = forces.of_bars[..., :2].T.reshape(2, len(members), len(legs), 4)
    pieces = moments @ np.linalg.inv(np.vander(shares, increasing=True)).T
    pieces[np.abs(moments).max(-1) <= 1e-11 * repeated.structure.typical_length] = 0
    return {
        name: [Piecewise(breaks, pieces[end, i] * member.sense["z"] * (end or -1)) for end in (0, 1)]
        for i, (name, member) in enumerate(members.items())
    }


def _by_release(repeated: Repeated, legs: Sequence[Leg], end: Action) -> Piecewise:
    member = repeated.members[end.bar]
    if member.bar.truss and member.bending["z"].rigid:
        return Piecewise.of(0.0, [(legs[-1].start + legs[-1].length, [0.0])])
    cut = Dislocation(end.bar, repeated.structure.model.length(member.bar) * end.end, "M", -1)
    return InfluenceLine(repeated, Effect("moment", cut, end), legs).curve


class _Sweep(NamedTuple):
    """One way of running. Between the breaks, the same axles stay on the bar."""

    offsets: Array
    breaks: Array
    ends: list[Array]  # the bending moments at the bar's two ends
    places: Array  # by interval and axle: its distance along the bar, as a piece
    is_on: Array


class MomentsUnderTrain:
    """On one bar. The moment is that of its two ends, shared out, and that of the simply supported bar."""

    def __init__(
        self, repeated: Repeated, bar: str, legs: Sequence[Leg], train: Train, lines: Sequence[Piecewise]
    ) -> None:
        member, leg = repeated.members[bar], next((leg for leg in legs if leg.bar == bar), None)
        self.length = float(member.length)
        forces, ways = _ways(repeated.field, train)
        self.across = forces * float(member.axes[1][1])  # a truss bar without EI passes its load on unbent
        is_bent = leg and not (member.bar.truss and member.bending["z"].rigid)
        self.sweeps = []
        for offsets in ways:
            breaks, ends = _swept(lines, forces, offsets)
            starts, widths = np.broadcast_arrays(breaks[:-1, None] + offsets, np.diff(breaks)[:, None])
            places = np.stack([starts - (leg.start if leg else 0), widths], -1)
            places = np.array([self.length, 0]) - places if leg and leg.backwards else places
            middles = places @ np.array([1, 0.5])
            self.sweeps.append(
                _Sweep(offsets, breaks, ends, places, (middles > 0) & (middles < self.length) & bool(is_bent))
            )

    def at(self, sections: Array) -> list[list[Placing]]:
        """The smallest and the largest at each section."""
        a, length, found = np.asarray(sections, dtype=float)[:, None, None], self.length, []
        for offsets, breaks, (first, second), places, is_on in self.sweeps:
            # An interval is cut again wherever an axle passes the section.
            passing = np.where(is_on, np.clip((a - places[..., 0]) / places[..., 1], 0, 1), 1.0)
            inner = np.sort(passing, -1)[..., : max(is_on.sum(1).max(), 1)]
            cuts = np.concatenate([0 * inner[..., :1], inner, 0 * inner[..., :1] + 1], -1)
            middles = places[:, None, :, 0] + (cuts[..., :-1, None] + cuts[..., 1:, None]) / 2 * places[:, None, :, 1]
            before, b = middles < a[..., None], a[..., None] / length
            forces = (self.across * is_on)[:, None]
            pieces = (first * (1 - a / length) + second * a / length)[:, :, None] + 0 * cuts[..., 1:, None]
            pieces[..., :2] += np.einsum("sijk,ikn->sijn", forces * np.where(before, 1 - b, -b), places)
            pieces[..., 0] += (forces * ~before).sum(-1) * a
            u, numbers = candidates(restricted(pieces, cuts[..., :-1], cuts[..., 1:]))
            u = cuts[..., :-1, None] + u * np.diff(cuts)[..., None]
            where = (breaks[:-1, None, None] + u * np.diff(breaks)[:, None, None]).reshape(len(a), -1)
            numbers, rows = numbers.reshape(len(a), -1), np.arange(len(a))
            for i in (numbers.argmin(1), numbers.argmax(1)):
                axles = map(tuple, (where[rows, i][:, None] + offsets).tolist())
                found.append(map(Placing, numbers[rows, i].tolist(), axles, a.ravel().tolist()))
        every = [(Placing(0.0, (), each[0].at), *each) for each in zip(*found)]
        return [[min(each, key=_rounded), max(each, key=_rounded)] for each in every]

    def extremes(self) -> list[Placing]:
        """Anywhere on the bar. Under point loads the diagram is straight, so they are at an end or under an axle."""
        length, found = self.length, [each for pair in self.at([0, self.length]) for each in pair]
        for offsets, breaks, (first, second), places, is_on in self.sweeps:
            for k in np.flatnonzero(is_on.any(0)):
                rows = is_on[:, k]
                x, forces = places[rows], (self.across * is_on)[rows]
                before = (x - x[:, k : k + 1]) @ np.array([1, 0.5]) < 0
                left, right = (np.einsum("ik,ikn->in", forces * side, x) for side in (before, ~before))
                right = np.array([length, 0]) * (forces * ~before).sum(1, keepdims=True) - right
                near, far = first[rows].copy(), second[rows].copy()
                near[:, :2] += left
                far[:, :2] += right
                share, pieces = x[:, k] / length, np.pad(near, [(0, 0), (0, 1)])
                pieces[:, :-1] += (far - near) * share[:, :1]
                pieces[:, 1:] += (far - near) * share[:, 1:]
                u, numbers = candidates(pieces)
                for i, j in (divmod(int(n), u.shape[1]) for n in (numbers.argmin(), numbers.argmax())):
                    where = breaks[:-1][rows][i] + u[i, j] * np.diff(breaks)[rows][i]
                    at = float(x[i, k, 0] + u[i, j] * x[i, k, 1])
                    found.append(Placing(float(numbers[i, j]), tuple((where + offsets).tolist()), at))
        return [best_of(sorted(found, key=lambda each: each.at), sign) for sign in (-1, 1)]


def _rounded(placing: Placing) -> float:
    """So that rounding does not decide between two placings."""
    return float(f"{placing.value:.11g}")
