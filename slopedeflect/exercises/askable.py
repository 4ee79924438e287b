"""Everything that can be asked or answered about one frame. Each is a line of its calculation, or nearly."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from ..analysis.analysis import Analysis
from ..calculation import quantities as q
from ..calculation.lines import Key, Line, Quantity
from ..calculation.spellings import Name, Spellings
from ..methods.slope_deflection import JOINT, SWAY_EQUATION
from ..model.places import Action
from ..reading.names import with_own_bar
from ..results.points import extremes_of
from ..typeset.tree import Letter

PEAK = Quantity("Mmax", "M_max", "moment")  # the largest moment along a bar, which is no line
_STEPS = {
    **dict.fromkeys((q.ROTATION, q.TRANSLATION, q.SWAY), ""),  # that of its line
    **dict.fromkeys((q.MOMENT, q.GLOBAL_MOMENT), "end_moments"),
    **dict.fromkeys((q.SUPPORT_FORCE, q.SUPPORT_MOMENT, q.SHEAR, q.TENSION, PEAK), "forces"),
    JOINT: "joints",
    SWAY_EQUATION: "sways",
    q.FIXED_END: "fixed_end",
    q.CHORD: "chords",
    q.STIFFNESS: "stiffness",
}
_KINDS = {q.CHORD: "rotation", q.STIFFNESS: "stiffness"}


@dataclass(frozen=True)
class Askable:
    """One thing to ask for. It reads its value off any analysis of the frame in floating point."""

    name: str
    key: Key = field(compare=False)
    step: str = field(compare=False)  # the key of the worked solution's step that finds it
    letter: Letter = field(compare=False)

    @property
    def head(self) -> str:
        return Name(self.name).head

    @property
    def kind(self) -> str:
        return _KINDS.get(self.key.quantity, self.key.quantity.kind)

    @property
    def is_equation(self) -> bool:
        return self.kind == "equation"

    @property
    def turns(self) -> bool:
        """Whether its sign depends on which way of turning is positive."""
        return self.kind in ("moment", "rotation") and self.key.quantity is not PEAK

    def value(self, analysis: Analysis) -> float:
        quantity, place, _ = self.key
        if quantity is PEAK:
            largest = extremes_of(analysis, place.bar, f"M{place.kind}" if analysis.model.space else "M")[1]
            return float(analysis.state.cleaned(largest.value, "moment"))
        line = analysis.lines[self.key]
        return float(line.value.at(analysis.values) if quantity is q.CHORD else analysis.value(line))

    def size(self, analysis: Analysis) -> float:
        """Against which its value counts as small."""
        return largest_of_kind(analysis, self.kind)


def largest_of_kind(analysis: Analysis, kind: str) -> float:
    """The size against which a result counts as small."""
    if kind == "moment":
        return max(abs(float(line.value)) for line in analysis.lines.of(q.MOMENT))
    return float(analysis.state.scales.get(kind, 0.0))


class Askables:
    """All of them for one frame, by any of their names."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.names = {name: each for line in analysis.lines.of(*_STEPS) for name, each in self._of(line)}
        self.spellings = Spellings(self.names, "a quantity of this frame", partial(with_own_bar, analysis.model))

    def at(self, key: Key, step: str) -> Askable:
        return Askable(self.analysis.lettering.name(key), key, step, self.analysis.lettering.letter(*key))

    def _of(self, line: Line) -> Iterator[tuple[Name, Askable]]:
        (quantity, place, _), analysis = line.key, self.analysis
        step = analysis.lines.steps[line.key]
        found = [self.at(line.key, step if (quantity, step) == (q.MOMENT, "overhangs") else _STEPS[quantity] or step)]
        if quantity is q.FIXED_END and place.kind != "T" and not place.end:
            found.append(self.at(Key(PEAK, place.whole), _STEPS[PEAK]))
        elif quantity is q.TENSION and not (place.end or analysis.loading.bars[place.bar].acting["N"]):
            whole, letter = replace(found[0], name=f"N({place.bar})", letter=Letter("N", place.bar)), found[0].letter
            node = analysis.model.bars[place.bar].nodes[0]  # N_AB is the whole bar's, so its first end is N_AB,A
            found = [
                whole,
                replace(found[0], letter=Letter("N", f"{place.bar},{node}") if letter == whole.letter else letter),
            ]
        elif quantity is q.ROTATION and isinstance(place, Action) and analysis.model.space and place.kind != "T":
            yield Name(f"{found[0].name.rpartition(',')[0]},{place.kind}')"), found[0]  # about the bar's own axis
        yield from ((Name(each.name, None if each.is_equation else each.letter), each) for each in found)

    def named(self, name: object) -> Askable:
        from .further import further_named

        return self.spellings.get(str(name)) or further_named(self.analysis, str(name)) or self.spellings[name]
