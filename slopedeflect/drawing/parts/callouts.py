"""Which values of a diagram get a label: those at ends, jumps, kinks and peaks, and none of them twice."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ...bars.landmarks import Landmark
from ...bars.member import Member
from ...loads.loaded_bar import LoadedBar

MOST_FULLY_LABELLED = 24  # bars
MOST_LABELS = 40  # with more bars than that


class Callout(NamedTuple):
    member: Member
    mark: Landmark
    at: float
    lean: int  # along the bar: towards the side of a jump or an end that the value belongs to


def choose_callouts(
    bars: Mapping[str, LoadedBar],
    outlines: Mapping[str, list[Landmark]],
    side: Callable[[Member], complex],
    is_moment: bool,
) -> list[Callout]:
    """The largest first. `side` is where a bar's positive values are drawn."""
    largest = max((abs(mark.value) for marks in outlines.values() for mark in marks), default=0.0)
    every = [c for name, marks in outlines.items() for c in _on_bar(bars[name], marks, 1e-9 * largest, is_moment)]
    kept: dict[object, Callout] = {}
    for callout in sorted(every, key=lambda callout: -round(abs(callout.mark.value) / largest, 9)):
        member, share = callout.member, callout.at / float(callout.member.length)
        key: object = (member.name, callout.at, callout.mark.value)
        if min(share, 1 - share) < 1e-9:  # two bars in line may share the ordinate at their node
            ordinate = side(member) * callout.mark.value / largest
            key = (member.nodes[round(share)], round(ordinate.real, 7), round(ordinate.imag, 7))
        kept[key] = kept[key]._replace(lean=0) if key in kept else callout
    if len(bars) <= MOST_FULLY_LABELLED:
        return list(kept.values())
    largest_of_bar: dict[str, Callout] = {}
    for callout in kept.values():
        largest_of_bar.setdefault(callout.member.name, callout)
    return list(largest_of_bar.values())[:MOST_LABELS]


def _on_bar(loaded: LoadedBar, marks: list[Landmark], noise: float, is_moment: bool) -> Iterator[Callout]:
    """One to each run of equal values, so that a constant stretch is labelled once, in its middle."""
    runs: list[list[Landmark]] = []
    for mark in marks:
        if runs and abs(runs[-1][0].value - mark.value) <= noise:
            runs[-1].append(mark)
        else:
            runs.append([mark])
    kinks, values = _kinks(loaded, is_moment), [run[0].value for run in runs]
    for i, run in enumerate(runs):
        first, last = run[0], run[-1]
        smooth = len(run) == 2 and first.kind == "end" and last.segment not in kinks
        passing = 0 < i < len(runs) - 1 and (values[i - 1] < values[i]) == (values[i] < values[i + 1])
        if first.value and not (smooth and passing):
            lean = {"start": 1, "end": -1, "root": 0}[first.kind] if len(run) == 1 else 0
            yield Callout(loaded.member, first, (first.at + last.at) / 2, lean)


def _kinks(loaded: LoadedBar, is_moment: bool) -> set[int]:
    """The stations at which the diagram changes its slope."""
    shapes = [part.shape for part in loaded.parts if part.shape.start == part.shape.end or not is_moment]
    return {station for shape in shapes for station in (shape.start, shape.end)}
