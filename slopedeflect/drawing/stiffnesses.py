"""The stiffness of each bar: beside it where that is short, and otherwise in the notes."""

from collections import defaultdict

from ..algebra.field import Expr
from ..bars.member import Member
from ..model.parts import RIGID, Bar
from .mathtext import literal
from .scene import Scene, Stage

MOST_GROUPS = 6  # of like bars that the notes list
MOST_IN_GROUP = 8


class Stiffnesses:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.writer = scene, scene.writer
        texts = {name: self._texts(member.bar) for name, member in scene.members.items()}
        shared = [text for text in next(iter(texts.values())) if all(text in own for own in texts.values())]
        few = len(texts) <= MOST_IN_GROUP and not scene.model.space
        self._stepped = {name for name, member in scene.members.items() if member.bar.steps}
        shared = [text for text in shared if not (self._stepped or (few and " = " not in text))]
        self.notes = [self._note(self.writer.say("all_bars") if len(texts) > 1 else "", shared)] if shared else []
        self._beside: dict[str, str] = {}
        groups = defaultdict(list)
        for name, every in texts.items():
            own = [text for text in every if text not in shared]
            if sum(" = " in text for text in own) > 1:
                groups[tuple(own)].append(literal(name))
            else:
                self._beside[name] = self.writer.comma.join(own)
        if len(groups) <= MOST_GROUPS and all(len(names) <= MOST_IN_GROUP for names in groups.values()):
            self.notes += [self._note(", ".join(names), list(own)) for own, names in groups.items()]

    def draw(self, stage: Stage) -> None:
        for member in () if stage.crowded else stage.members:
            loaded = sum((side for side, _ in stage.beside[member.name]), 0.1 * self.scene.outside(member))
            side = self.scene.outside(member)
            side = -side if abs(loaded + side) > abs(loaded - side) else side
            for text, start, end in self._parts(member):
                spots = stage.spots_along(member, side, start, end)
                stage.label(text, spots, rank=2, optional=len(stage.members) > 2 * MOST_IN_GROUP, swing=25)

    def _parts(self, member: Member) -> list[tuple[str, float, float]]:
        ends = [0.0, *(float(member.field.of(at)) for at, _ in member.bar.steps), float(member.length)]
        texts = [*(self._text("EI", EI) for _, EI in member.bar.steps), self._beside.get(member.name, "")]
        return [part for part in zip(texts, ends, ends[1:]) if part[2] > part[1]]

    def _note(self, bars: str, texts: list[str]) -> str:
        return f"{bars}: " * bool(bars) + self.writer.comma.join(texts)

    def _texts(self, bar: Bar) -> list[str]:
        alike = not self.scene.model.space or bar.EIy == bar.EIz
        bending = (
            [self._text("EI", bar.EIz)] if alike else [self._text("EI", bar.EIy, "y"), self._text("EI", bar.EIz, "z")]
        )
        others = (("GJ", bar.GJ, ""), ("EA", bar.EA, ""), ("GA", bar.GAs, "s"))
        roll = [f"{self.writer.say('roll')} = {self.writer.given(bar.roll)}°"] if bar.roll != 0 else []
        return bending + [self._text(*other) for other in others if other[1] is not RIGID] + roll

    def _text(self, name: str, value: Expr, sub: str = "") -> str:
        """2EI needs no name in front of it."""
        letter = self.writer.letter(name, sub)
        if value is RIGID:
            return f"{letter} = ∞" if sub else self.writer.say("rigid")
        symbols = "".join(sorted(symbol.name for symbol in value.free_symbols))
        if not sub and all(part in symbols for part in name):
            return self.writer.given(value)
        return f"{letter} = {self.writer.given(value, 'stiffness' if name in ('EI', 'GJ') else 'force')}"
