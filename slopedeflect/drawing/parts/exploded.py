"""A plane frame pulled apart: each joint in its place, and each bar between its joints, with a gap at every cut."""

from collections.abc import Mapping, Sequence
from typing import SupportsFloat

from ...algebra.least_squares import closest
from ...bars.member import Member
from ..paper.geometry import inner
from ..paper.pens import BAR
from .scene import Scene, Stage

End = tuple[str, int]  # a bar, and which of its ends


def spread_out(scene: Scene, lengths: Mapping[str, float]) -> dict[str, complex]:
    """Places for the nodes such that each bar keeps its direction, and has at least its length in points."""
    members = [scene.members[name] for name in lengths]
    nodes = list(dict.fromkeys(node for member in members for node in member.nodes))
    wanted = dict(lengths)
    for _ in range(8):
        rows, sides = [], []
        for member in members:
            along = scene.along(member)
            for way, side in ((along, wanted[member.name]), (1e4j * along, 0.0)):
                ways = dict(zip(member.nodes, (-way, way)))
                rows.append([part for node in nodes[1:] for part in (ways.get(node, 0j).real, ways.get(node, 0j).imag)])
                sides.append(side)
        found = closest(list(zip(*rows)), sides)
        places = dict(zip(nodes, (0j, *map(complex, found[::2], found[1::2]))))
        reached = {m.name: inner(places[m.nodes[1]] - places[m.nodes[0]], scene.along(m)) for m in members}
        if all(reached[name] > 0.999 * length for name, length in lengths.items()):
            break
        wanted = {name: wanted[name] + 1.2 * max(0.0, lengths[name] - reached[name]) for name in wanted}
    growth = max(lengths[name] / max(length, 1.0) for name, length in reached.items())
    middle = sum(places.values()) / len(places)
    return {node: (place - middle) * growth for node, place in places.items()}


class Exploded(Stage):
    """`gaps` has the distance from each bar's end to its node."""

    def __init__(
        self, scene: Scene, members: Sequence[Member], places: Mapping[str, complex], gaps: Mapping[End, float]
    ) -> None:
        super().__init__(scene, 1.0, members, alone=True)
        self.places, self.gaps = places, gaps

    def at(self, node: str) -> complex:
        return self.places[node]

    def face(self, member: Member, end: int) -> complex:
        return self.at(member.nodes[end]) + self.scene.inwards(member, end) * self.gaps.get((member.name, end), 0.0)

    def on(self, member: Member, distance: SupportsFloat) -> complex:
        first, second = self.face(member, 0), self.face(member, 1)
        return first + (second - first) * (float(distance) / float(member.length))

    def draw_bars(self) -> None:
        for member in self.members:
            self.draw(BAR, (self.face(member, end) for end in (0, 1)))
