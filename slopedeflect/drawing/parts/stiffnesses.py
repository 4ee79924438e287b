"""The stiffness of each bar: beside it where that is short, and otherwise in the notes."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ...algebra.field import Expr
from ...bars.member import Member
from ...model.parts import RIGID, RIGIDITIES, Bar
from ...reading.formula import symbol
from ..paper.mathtext import literal
from .scene import Scene, Stage

MOST_GROUPS = 6  # of like bars that the notes list
MOST_IN_GROUP = 8


class Stiffnesses:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.writer = scene, scene.writer
        self.notes: list[str] = []
        self._untold = {name: self._texts(member.bar) for name, member in scene.members.items()}
        self._few = len(self._untold) <= 2 * MOST_IN_GROUP
        if not any(member.bar.steps for member in scene.members.values()):
            self._note_what_is_shared()
        self._note_long_lists()

    def draw(self, stage: Stage) -> None:
        for member in stage.members if self._few or not stage.crowded else ():
            for text, start, end in self._parts(member):
                spots = stage.spots_along(member, stage.unloaded_side(member), start, end)
                stage.label(text, spots, rank=2, optional=not self._few, swing=25)

    def _note(self, subject: str, bars: Iterable[str], texts: list[str]) -> None:
        if texts:
            self.notes.append(f"{subject}: " * bool(subject) + self.writer.comma.join(texts))
            for name in bars:
                self._untold[name] = [text for text in self._untold[name] if text not in texts]

    def _shared(self, bars: list[str]) -> list[str]:
        return [text for name in bars[:1] for text in self._untold[name] if all(text in self._untold[b] for b in bars)]

    def _note_what_is_shared(self) -> None:
        members, say = self.scene.members, self.writer.say
        every, roomy = list(members), len(members) <= MOST_IN_GROUP and not self.scene.model.space
        shared = [text for text in self._shared(every) if " = " in text or not roomy]
        self._note(say("all_bars") if len(every) > 1 else "", every, shared)
        if len(every) > MOST_IN_GROUP:
            for key, rise in (("beams", 0), ("columns", 1)):
                bars = [n for n in every if abs(abs(members[n].axes[0][len(self.scene.model.axes) - 1]) - rise) < 1e-9]
                self._note(say(key), bars, self._shared(bars) if len(bars) > 2 else [])
        bending = Counter(own[0] for own in self._untold.values() if own)
        for text, count in bending.most_common(1) if self._few and not self.notes else ():
            if " = " in text and count > max(3, len(every) / 2):
                self._note(say("unmarked_bars"), every, [text])

    def _note_long_lists(self) -> None:
        groups = defaultdict(list)
        for name, own in self._untold.items():
            if sum(" = " in text for text in own) > 1 and not self.scene.members[name].bar.steps:
                groups[tuple(own)].append(name)
        fit = len(groups) <= MOST_GROUPS and all(len(names) <= MOST_IN_GROUP for names in groups.values())
        for texts, names in groups.items():
            if fit:
                self._note(", ".join(map(literal, names)), names, list(texts))
            else:
                self._untold |= {name: list(texts[:1]) for name in names}

    def _parts(self, member: Member) -> list[tuple[str, float, float]]:
        ends = [0.0, *(float(member.field.of(at)) for at, _ in member.bar.steps), float(member.length)]
        texts = [
            *(self._text("EI", EI) for _, EI in member.bar.steps),
            self.writer.comma.join(self._untold[member.name]),
        ]
        return [part for part in zip(texts, ends, ends[1:]) if part[2] > part[1] and part[0]]

    def _texts(self, bar: Bar) -> list[str]:
        EIz, EIy, GJ, EA, GAs = (getattr(bar, key) * bar.varying.get(kind, 1) for kind, key in RIGIDITIES.items())
        alike = not self.scene.model.space or EIy == EIz
        bending = [self._text("EI", EIz)] if alike else [self._text("EI", EIy, "y′"), self._text("EI", EIz, "z′")]
        bending = [] if bar.truss and not self.scene.loaded[bar.name].acting["z"] else bending
        twists = not (bar.truss or any(kind == "T" for _, kind in bar.releases))
        others = (("GJ", GJ if twists else RIGID, ""), ("EA", EA, ""), ("GA", GAs, "s"))
        roll = [f"{self.writer.say('roll')} = {self.writer.given(bar.roll)}°"] if bar.roll != 0 else []
        return bending + [self._text(*other) for other in others if other[1] is not RIGID] + roll

    def _text(self, name: str, value: Expr, sub: str = "") -> str:
        """2EI needs no name in front of it."""
        letter = self.writer.letter(name, sub)
        if value is RIGID:
            return f"{letter} = ∞" if sub else self.writer.say("rigid")
        if name == "EI" and (unit := self.writer.wording.EI) is not None and (ratio := value / unit).is_Rational:
            value = ratio * symbol("EI") if ratio.q <= 10 else value
        symbols = "".join(sorted(each.name for each in value.free_symbols))
        if not sub and all(part in symbols for part in name):
            return self.writer.given(value)
        return f"{letter} = {self.writer.given(value, 'stiffness' if name in ('EI', 'GJ') else 'force')}"
