"""A frame as the camera sees it, and a sheet that knows where its nodes and bars are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from statistics import median
from typing import SupportsFloat

from ...bars.member import Member
from ...loads.loading import Loading
from ..paper.camera import Camera
from ..paper.geometry import COMPASS, Box, clearance, clearest, facing, inner, upper_side
from ..paper.page import Picture
from ..paper.placement import Spot
from ..paper.sheet import Sheet
from ..paper.wording import Wording
from ..paper.writer import Writer

USUAL_SIZE = {False: complex(300, 135), True: complex(300, 200)}  # of a frame in the plane and in space, in points
SHORTEST_USUAL_BAR, LONGEST_USUAL_BAR = 80.0, 200.0
COMPACT_BAR = 68.0  # on a printed page
CROWDED = 36.0  # the length of a bar on paper, below which most labels are left out


class Scene:
    """A frame with its loads, as the camera sees it."""

    def __init__(self, loading: Loading, wording: Wording, view: tuple[float, float] | None = None) -> None:
        """`loading` is in floating point."""
        structure, self.loaded = loading.structure, loading.bars
        self.structure, self.model, self.members = structure, structure.model, structure.members
        self.camera = Camera(self.model.space, view)
        self.writer = Writer(self.model, wording)
        self.points = {node: self.camera(point) for node, point in structure.points.items()}
        self.box = Box.around(self.points.values())
        self.is_beam = not self.model.space and self.box.height < 0.1 * self.box.width
        lengths = [float(member.length) for member in self.members.values()]
        self.longest = max(lengths)
        self.usual_length = median(length for length in lengths if length > self.longest / 8)

    def along(self, member: Member) -> complex:
        return self.camera.direction(member.axes[0])

    def inwards(self, member: Member, end: int) -> complex:
        return -self.along(member) if end else self.along(member)

    def outside(self, member: Member) -> complex:
        """The normal that points away from the middle of the frame."""
        upper = upper_side(self.along(member))
        middle = sum(self.points[node] for node in member.nodes) / 2
        return facing(upper, middle - self.box.centre + upper * 1e-3 * self.longest)

    def picture(
        self,
        draw: Callable[["Stage"], object],
        heading: str = "",
        notes: Sequence[str] = (),
        members: Sequence[Member] | None = None,
    ) -> Picture:
        """What `draw` puts on a stage, at a scale that suits this frame."""

        def at_scale(scale: float) -> Sheet:
            stage = Stage(self, scale, members)
            draw(stage)
            return stage

        return Picture(at_scale, complex(self.box.width, self.box.height), self.scale, heading, notes)

    @cached_property
    def scale(self) -> float:
        usual, box = USUAL_SIZE[self.model.space], self.box
        fitting = 1 / max(box.width / usual.real, box.height / usual.imag, self.longest / LONGEST_USUAL_BAR)
        scale = max(fitting, SHORTEST_USUAL_BAR / self.usual_length)
        if any(len(ends) > 2 for ends in self.structure.ends.values()):  # more labels meet at such a node
            short = min(float(m.length) for m in self.members.values() if float(m.length) > self.usual_length / 2)
            scale = max(scale, 1.1 * SHORTEST_USUAL_BAR / short)
        if not self.writer.wording.compact:
            return scale
        if self.model.space or self.is_beam:
            return max(0.68 * scale, min(scale, 90 / self.usual_length))
        return min(scale, COMPACT_BAR * (1.25 if len(self.members) < 3 else 1) / self.usual_length)


class Stage(Sheet):
    """It remembers what stands round each node and beside each bar, so that the next symbol can keep clear."""

    def __init__(
        self, scene: Scene, scale: float, members: Iterable[Member] | None = None, *, alone: bool = False
    ) -> None:
        """Parts that stand `alone` have room for full-sized symbols, however dense the frame is."""
        super().__init__(scale)
        self.scene, self.model, self.camera, self.writer = scene, scene.model, scene.camera, scene.writer
        self.members = list(scene.members.values() if members is None else members)
        self.bar_length = SHORTEST_USUAL_BAR if alone else scene.usual_length * scale
        self.crowded = self.bar_length < CROWDED
        self.size = min(1.0, max(0.35, self.bar_length / 60))  # of symbols
        self.bars_at: dict[str, list[complex]] = defaultdict(list)
        self.symbols_at: dict[str, list[tuple[complex, float]]] = defaultdict(list)  # each direction, with its reach
        self.beside: dict[str, list[tuple[complex, float]]] = defaultdict(list)  # the same for the loads on a bar
        for member in self.members:
            for end, node in enumerate(member.nodes):
                self.bars_at[node].append(scene.inwards(member, end))

    def at(self, node: str) -> complex:
        return self.scene.points[node] * self.scale

    def on(self, member: Member, distance: SupportsFloat) -> complex:
        first, second = map(self.at, member.nodes)
        return first + (second - first) * (float(distance) / float(member.length))

    def taken(self, node: str) -> list[complex]:
        return self.bars_at[node] + [direction for direction, _ in self.symbols_at[node]]

    def reach(self, node: str, direction: complex) -> float:
        """How far the symbols at a node extend in a direction."""
        return max((reach for way, reach in self.symbols_at[node] if clearance(direction, [way]) < 20), default=0.0)

    def band_height(self, member: Member, way: complex) -> float:
        """How far along `way` the loads beside a bar reach."""
        shares = ((top, inner(side, way)) for side, top in self.beside[member.name])
        return max((top / share for top, share in shares if share > 0.55), default=0.0)

    def unloaded_side(self, member: Member) -> complex:
        """The normal on which fewer loads stand; of two alike, the inner one."""
        outside = self.scene.outside(member)
        return -facing(outside, sum((side for side, _ in self.beside[member.name]), 0.1 * outside))

    def freest(self, node: str) -> complex:
        return clearest(COMPASS, self.taken(node))

    def spots_round(self, node: str, centre: complex | None = None, radius: float = 1.8) -> list[Spot]:
        point, taken = self.at(node) if centre is None else centre, self.taken(node)
        ways = sorted(COMPASS, key=lambda way: -round(clearance(way, taken)))
        return [Spot(point + way * radius, way) for way in ways[:4]]

    def spots_along(self, member: Member, side: complex, start: float = 0.0, end: float | None = None) -> list[Spot]:
        """About the middle of a bar or of a part of it, on that side if there is room."""
        length = (float(member.length) if end is None else end) - start
        shares = ((0.5, 1), (0.38, 1), (0.62, 1), (0.5, -1), (0.27, 1), (0.73, 1), (0.35, -1), (0.65, -1))
        return [Spot(self.on(member, start + length * share) + side * way, side * way) for share, way in shares]
