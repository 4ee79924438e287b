"""The envelope of the bending moments under a train."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..analysis.places import on_piece, path_of, pieces_of, place_named
from ..analysis.repeated import Repeated
from ..analysis.trains import MomentsUnderTrain, Placing, best_of, end_moment_lines
from ..arguments import checked
from ..model.parts import Model
from ..reading.entry import several
from .envelope import SIDES, whole_bars
from .export import FORMAT
from .measures import Measures, Numbers
from .moving import train_named, unloaded
from .workable import Workable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..worked.working import Manner, Working


class Crossing:
    """The bending moments of all bars while a train runs along a path, either way."""

    def __init__(self, model: Model, name: str, path: Sequence[str] | str | None) -> None:
        self.name, self.path, self.train = name, path, train_named(model, name)
        self.model = unloaded(model, self.train)
        self.repeated = Repeated(self.model, "Envelopes")
        self.structure, self.legs = self.repeated.structure, path_of(self.repeated.structure, path)
        lines = end_moment_lines(self.repeated, self.legs)
        self.moments = {x: MomentsUnderTrain(self.repeated, x, self.legs, self.train, lines[x]) for x in model.bars}
        self.of_bars = {bar: self._extremes(bar) for bar in whole_bars(model)}
        self.noise = 1e-10 * max(abs(x.value) for pair in self.of_bars.values() for x in pair)

    def _extremes(self, bar: str) -> list[Placing]:
        starts = ((piece, float(self.structure.field.of(start))) for piece, start in pieces_of(self.model, bar))
        every = [x._replace(at=x.at + start) for piece, start in starts for x in self.moments[piece].extremes()]
        return [best_of(every, sign) for sign in (-1, 1)]

    def cleaned(self, placing: Placing) -> Placing:
        return placing if abs(placing.value) > self.noise else Placing(0.0, (), placing.at)

    def absolute(self, side: int) -> tuple[str, Placing]:
        """Over all bars."""
        best = best_of([pair[side] for pair in self.of_bars.values()], side or -1)
        return next(bar for bar, pair in self.of_bars.items() if pair[side] is best), self.cleaned(best)

    def of_section(self, text: str) -> list[Placing]:
        bar, at = on_piece(self.structure, place_named(self.structure, text))
        return self.moments[bar].at([float(self.structure.field.of(at))])[0]

    def numbers(self) -> Numbers:
        every = [self.cleaned(x) for pair in self.of_bars.values() for x in pair]
        return {"moment": [x.value for x in every], "length": [self.structure.typical_length, *(x.at for x in every)]}

    @cached_property
    def measures(self) -> Measures:
        found = Measures(self.model, self.numbers, lambda model: Crossing(model, self.name, self.path).numbers())
        for kind in found.tangled:
            found.require(kind, f"Where the train {self.name} is worst")
        return found


@checked()
class TrainEnvelope(Workable):
    """What `envelope` gives for a train: the least and the greatest bending moment at every section."""

    def __init__(self, crossing: Crossing) -> None:
        self._crossing = crossing

    def __reduce__(self) -> tuple[Any, ...]:
        return _crossed, (self._crossing.model, self._crossing.name, self._crossing.path)

    def to_dict(self, at: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `slopedeflect envelope --train --json`. `at` lists sections, such as "AB:1.5"."""
        crossing, data = self._crossing, self._crossing.measures.data

        def entries(side: str, placing: Placing, with_place: bool) -> Iterator[tuple[str, Any]]:
            value, axles, place = crossing.cleaned(placing)
            yield side, data(value, "moment")
            yield from [(f"{side}_at", data(place, "length"))] * with_place
            yield f"{side}_axles", [data(x, "length") for x in axles]

        def both(placings: Iterable[Placing], with_place: bool = True) -> dict[str, Any]:
            return {key: x for side, each in zip(SIDES, placings) for key, x in entries(side, each, with_place)}

        bars, placings = zip(*map(crossing.absolute, (0, 1)))
        return {
            "format": FORMAT,
            "train": crossing.name,
            "path": [leg.bar for leg in crossing.legs],
            "sections": {place: {"M": both(crossing.of_section(place), False)} for place in several(at)},
            "bars": {bar: {"M": both(pair)} for bar, pair in crossing.of_bars.items()},
            "absolute": both(placings) | {f"{side}_bar": bar for side, bar in zip(SIDES, bars)},
        }

    def plot(self, *, ax: Axes | None = None) -> Figure:
        """Draw the envelope, and the train where it gives the absolute maximum."""
        from ..drawing.worst import plot_crossing

        return plot_crossing(self._crossing).figure(ax)

    def _worked(self, manner: Manner) -> Working:
        from ..worked.moving import OfCrossing

        return OfCrossing(self._crossing, manner)


def _crossed(*given: Any) -> TrainEnvelope:
    return TrainEnvelope(Crossing(*given))
