"""A glyph of a TrueType font as the points of a path."""

from typing import Any, TypeAlias

from fontTools.pens.basePen import BasePen

Point: TypeAlias = tuple[float, float]


class Tracing(BasePen):  # type: ignore[misc]
    """Its `codes` are matplotlib's."""

    def __init__(self, glyphs: Any, name: str, unit: float) -> None:
        super().__init__(glyphs)
        self.unit, self.points, self.codes = unit, list[Point](), list[int]()
        glyphs[name].draw(self)

    def _add(self, code: int, *points: Point) -> None:
        self.points += [(x * self.unit, y * self.unit) for x, y in points]
        self.codes += [code] * len(points)

    def _moveTo(self, end: Point) -> None:
        self._add(1, end)

    def _lineTo(self, end: Point) -> None:
        self._add(2, end)

    def _qCurveToOne(self, control: Point, end: Point) -> None:
        self._add(3, control, end)

    def _closePath(self) -> None:
        self._add(79, (0, 0))
