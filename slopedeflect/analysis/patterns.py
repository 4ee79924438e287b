"""Envelopes by superposition.

Each part of the load is solved on its own. At any section, a part that may take either of two factors then takes the
one that makes matters worse, and that changes only where its own diagram changes sign. Between such places an envelope
is the diagram of one pattern, so its extremes are exact.
"""

from collections.abc import Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from ..algebra.piecewise import TIE, Array, Piecewise, candidates, distinct, first_largest, restricted, values, zeros
from ..bars.along import Along
from ..bars.member import Member
from ..calculation.terms import Given
from ..calculation.units import kind_of
from ..loads.cases import Part, cases_of, factors_of, part_of
from ..loads.kinds import Load
from ..loads.loaded_bar import LoadedBar
from ..model.parts import Model
from ..model.places import Action, Freedom
from .repeated import Repeated, as_pieces

FORCES = ("M", "V", "N")


class Worst(NamedTuple):
    """A `value` that is the sum of each part's `effects` times its `factors` in one pattern of a combination."""

    value: float
    combination: str
    effects: Array
    factors: Array
    seconds: tuple[Part, ...]  # those that have two factors, and take the second
    at: float = 0.0  # along its bar


class Patterns:
    """The parts of a model's loads, solved, for some of its combinations."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        self.model, self.repeated = model, Repeated(model, "Envelopes")
        self.structure, field = self.repeated.structure, self.repeated.field
        self.names = list(dict.fromkeys(names or model.combinations or cases_of(model)))
        combinations = [factors_of(model, name) for name in self.names]
        paired = (case for each in combinations for case, (first, second) in each.items() if first != second)
        self.patterned = list(dict.fromkeys(paired))
        self.loads: dict[Part, list[Load]] = {}
        for load in (load for load in model.loads if any(load.case in each for each in combinations)):
            part = part_of(model, load) if load.case in self.patterned else Part(load.case, "")
            self.loads.setdefault(part, []).append(load)
        self.parts = list(self.loads)
        pairs = [[[*map(field.of, x.get(part.case, ()))] or [0, 0] for part in self.parts] for x in combinations]
        self.factors = np.array(pairs, dtype=float).reshape(len(combinations), len(self.parts), 2)
        self._firsts, self._seconds = np.moveaxis(self.factors, -1, 0)
        self._rises = self._seconds - self._firsts
        self.forces = self.repeated.forces(list(self.loads.values()))
        # Each bar of the model, with the pieces that it was split into.
        self.bars = {name: [name] for name in model.bars} | {name: list(x.pieces) for name, x in model.split.items()}
        self._index = {name: i for i, name in enumerate(self.structure.members)}
        self._diagrams = {name: self._diagram(member) for name, member in self.structure.members.items()}
        sizes = [np.abs(x[:, 1:]).max(initial=0) for _, x in self._diagrams.values()]
        length = self.structure.typical_length
        force = max(*sizes, *(np.abs(x[:, 0]).max(initial=0) / length for _, x in self._diagrams.values()))
        self.noise = {"force": TIE * force, "moment": TIE * force * length}

    def _diagram(self, member: Member) -> tuple[Array, Array]:
        """Its breaks; and its pieces, by stretch, force, part and power."""
        ends, length, origin = self.forces.of_bars[:, self._index[member.name]], float(member.length), (0.0,) * 3
        own: dict[tuple[int, int], Piecewise] = {}
        for i, loaded in enumerate(self.forces.loaded):
            if bar := loaded.get(member.name):
                along = Along(bar, {}, origin, origin)
                own |= {
                    (j, i): _along(along, force) for j, force in enumerate(FORCES) if bar.acting["N" if j == 2 else "z"]
                }
        is_whole = all(len(each.breaks) == 2 for each in own.values())
        breaks = np.array([0, length]) if is_whole else distinct(np.concatenate([x.breaks for x in own.values()]))
        size = max([2, *(each.pieces.shape[1] for each in own.values())])
        pieces = np.zeros((len(breaks) - 1, 3, len(self.parts), size))
        # What the end forces give a bar without loads: the same rules, on all parts at once.
        bare = LoadedBar(member)
        shear = bare.shear(Action(member.name, "z"), [Given(ends[:, 0]), Given(ends[:, 1])]).value
        pieces[:, 0, :, 0] = -ends[:, 0] * member.sense["z"] + breaks[:-1, None] * shear
        pieces[:, 0, :, 1], pieces[:, 1, :, 0], pieces[:, 2, :, 0] = np.diff(breaks)[:, None] * shear, shear, ends[:, 2]
        for (j, i), each in own.items():
            pieces[:, j, i, : each.pieces.shape[1]] += each.pieces if is_whole else each.on(breaks)
        return breaks, pieces

    def diagram(self, bar: str) -> tuple[Array, Array]:
        """The same for any bar of the model."""
        own = [self._diagrams[piece] for piece in self.bars[bar]]
        if len(own) == 1:
            return own[0]
        starts, size = np.cumsum([0, *(x[-1] for x, _ in own)]), max(x.shape[-1] for _, x in own)
        breaks = np.concatenate([[0], *(x[1:] + start for (x, _), start in zip(own, starts))])
        return breaks, np.concatenate([np.pad(x, [(0, 0)] * 3 + [(0, size - x.shape[-1])]) for _, x in own])

    def _chosen(self, combination: int, effects: Array, sign: int) -> Array:
        """Each part's factor, along the last axis. One that has no effect takes its first."""
        worsens = effects * self._rises[combination] > 0 if sign > 0 else effects * self._rises[combination] < 0
        return np.where(worsens, self._seconds[combination], self._firsts[combination])

    def worst(self, effects: Array, sign: int, kind: str, at: float = 0.0) -> Worst:
        """The largest sum of these effects of the parts, or with −1 the smallest. In a tie, the first wins."""
        noise, best = self.noise[kind], None
        effects = effects * (np.abs(effects) > noise)
        for i, name in enumerate(self.names):
            factors = self._chosen(i, effects, sign)
            value = float(factors @ effects)
            if not best or sign * (value - best.value) > noise:
                seconds = tuple(compress(self.parts, (factors != self._firsts[i]).tolist()))
                best = Worst(value if abs(value) > noise else 0.0, name, effects, factors, seconds, at)
        assert best
        return best

    def of_reaction(self, key: Freedom, sign: int) -> Worst:
        effects = self.forces.reactions[:, self.structure.held.index(key)]
        return self.worst(effects, sign, "moment" if key.turns else "force")

    def of_end_moment(self, end: Action, sign: int) -> Worst:
        return self.worst(self.forces.of_bars[:, self._index[end.bar], end.end], sign, "moment")

    def of_section(self, bar: str, force: str, at: float, sign: int) -> Worst:
        """Just beyond a jump, except at the very end."""
        breaks, pieces = self.diagram(bar)
        i = np.clip(np.searchsorted(breaks, at + 1e-12 * breaks[-1], "right") - 1, 0, len(pieces) - 1)
        effects = values(pieces[i, FORCES.index(force)], (at - breaks[i]) / (breaks[i + 1] - breaks[i]))[:, 0]
        return self.worst(effects, sign, kind_of(force), at)

    def of_bars(self, bars: Sequence[str]) -> dict[tuple[str, str, int], Worst]:
        """The extremes along each bar, by the bar, the force and the sign."""
        diagrams = [self.diagram(bar) for bar in bars]
        size, rows = max(x.shape[-1] for _, x in diagrams), np.cumsum([0, *(len(x) for _, x in diagrams)])
        pieces = np.zeros((rows[-1], 3, len(self.parts), size))
        for (_, each), row in zip(diagrams, rows):
            pieces[row : row + len(each), ..., : each.shape[-1]] = each
        cuts, envelopes = self._envelopes(pieces)
        u, numbers = candidates(envelopes)
        places = cuts[..., :-1, None] + u * np.diff(cuts)[..., None]
        found = {}
        for side, sign in enumerate((-1, 1)):
            best = np.argmax(sign * numbers[side], 0)[None]  # of the combinations
            own, where = (np.take_along_axis(each[side], best, 0)[0] for each in (sign * numbers, places))
            for bar, (breaks, _), low, high in zip(bars, diagrams, rows, rows[1:]):
                for j, force in enumerate(FORCES):
                    index = first_largest(own[low:high, j], self.noise[kind_of(force)] / TIE)
                    i, place = index // own[0, j].size, where[low:high, j].flat[index]
                    at = float(breaks[i] + place * (breaks[i + 1] - breaks[i]))
                    effects = values(pieces[low + i, j], place)[:, 0]
                    found[bar, force, sign] = self.worst(effects, sign, kind_of(force), at)
        return found

    def _envelopes(self, pieces: Array) -> tuple[Array, Array]:
        """Where patterns change on each piece; and the envelopes between, by side, combination, piece and force."""
        may_change = (self.factors[..., 0] != self.factors[..., 1]).any(0)
        roots = np.sort(zeros(pieces[:, :, may_change]).reshape(*pieces.shape[:2], -1), -1)
        roots[..., 1:][np.diff(roots) < TIE] = np.nan  # along a beam, most parts change sign at the same places
        roots = np.sort(roots, -1)[..., : int((~np.isnan(roots)).sum(-1).max(initial=0))]
        edge = np.ones((*pieces.shape[:2], 1))
        cuts = np.concatenate([0 * edge, np.nan_to_num(roots, nan=1.0), edge], -1)
        middles = values(pieces, (cuts[..., None, :-1] + cuts[..., None, 1:]) / 2).swapaxes(-1, -2)
        sums = [[self._chosen(i, middles, sign) @ pieces for i in range(len(self.names))] for sign in (-1, 1)]
        return cuts, restricted(np.array(sums), cuts[..., :-1], cuts[..., 1:])

    def outline(self, bar: str, force: str, steps: int) -> list[tuple[float, ...]]:
        """Distances close enough to draw, each with the least and the greatest value. A break comes twice."""
        (breaks, pieces), found = self.diagram(bar), list[tuple[float, ...]]()
        for (low, high), own in zip(pairwise(breaks), pieces[:, FORCES.index(force)]):
            u = np.linspace(0, 1, 3 + int(2 * steps * (high - low) / breaks[-1]))
            effects = values(own, u).T
            sums = [[(self._chosen(i, effects, x) * effects).sum(1) for i in range(len(self.names))] for x in (-1, 1)]
            found += zip((low + u * (high - low)).tolist(), np.min(sums[0], 0).tolist(), np.max(sums[1], 0).tolist())
        return found

    def stretches(self, bar: str, force: str, sign: int) -> list[tuple[float, Worst]]:
        """Those on which one pattern governs one piece: the end of each, and the worst at its middle."""
        (breaks, pieces), j = self.diagram(bar), FORCES.index(force)
        cuts, envelopes = self._envelopes(pieces)
        places = breaks[:-1, None] + cuts[:, j] * np.diff(breaks)[:, None]
        own = envelopes[int(sign > 0), :, :, j]
        crossings = places[:, :-1, None] + zeros(own[:, None] - own[None]) * np.diff(places)[..., None]
        ends = distinct(np.append(places, crossings[~np.isnan(crossings)]))
        found: list[tuple[float, Worst]] = []
        for low, high in pairwise(ends):
            worst = self.of_section(bar, force, (low + high) / 2, sign)
            is_alike = found and (worst.factors == found[-1][1].factors).all()
            goes_on = bool(is_alike and not np.isclose(breaks, low, 1e-9).any())
            found[len(found) - goes_on :] = [(float(high), worst)]
        return found


def _along(along: Along, force: str) -> Piecewise:
    ends = (
        piece
        for part, curve in zip(along.segments, along.statics[force])
        for piece in as_pieces(along.field, curve, float(part.start), float(part.start), float(part.end))
    )
    return Piecewise.of(0.0, list(ends))
