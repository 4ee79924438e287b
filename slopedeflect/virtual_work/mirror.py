"""A mirror that takes a frame into itself, and what it does to each movement and force.

Under a symmetric load each half moves as the other's mirror image, and under an antisymmetric one as its opposite.
So one half is enough, and of what lies in the mirror itself, half counts.
"""

from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..algebra.vectors import Vector, dot
from ..calculation.terms import Operand, Term
from ..model.parts import AXES
from ..model.places import Action, Freedom, Whole
from .structure import Structure


class NoImageError(Exception):
    """Some part of the frame has no mirror image."""


def weighted(weight: float, term: Operand) -> Operand:
    """All of a term, half of it, or none."""
    return 0 if not (weight and isinstance(term, Term)) else term if weight == 1 else term / 2


class Mirror:
    """It stands across `axis`, in the middle of the frame. `sense` is 1 for symmetry and −1 for antisymmetry."""

    def __init__(self, structure: Structure, axis: str, sense: int) -> None:
        self.structure, self.field, self.axis, self.sense = structure, structure.field, axis, sense
        self._index = AXES.index(axis)
        levels = sorted((point[self._index] for point in structure.points.values()), key=self.field.approx)
        self.at = (levels[0] + levels[-1]) / 2
        self.nodes = self._node_images()
        self.is_flat = all(node == image for node, image in self.nodes.items())  # the frame lies in the mirror
        self.bars = self._bar_images()
        self.freedoms = self._freedom_images()
        along = [form for form in structure.restraints if any(key.component == axis for key in form.terms)]
        # A single pin may hold the frame along the axis. Statics gives its force, and it only shifts the whole.
        is_lone = len(along) == 1 and len(along[0].terms) == 1 and any(along[0] is x for _, x in structure.holds)
        self.lone_hold = next(iter(along[0].terms)) if is_lone else None

    def _node_images(self) -> dict[str, str]:
        field, points, size = self.field, self.structure.points, self.structure.typical_length

        def cell(point: Vector) -> tuple[int, ...]:
            return tuple(round(field.approx(value) / size * 1e7 + 0.123) for value in point)

        nodes, images = {cell(point): node for node, point in points.items()}, {}
        for node, point in points.items():
            wanted = tuple(2 * self.at - value if i == self._index else value for i, value in enumerate(point))
            image = images[node] = nodes.get(cell(wanted), node)
            if len(nodes) < len(points) or not all(field.is_zero(a - b, size) for a, b in zip(points[image], wanted)):
                raise NoImageError
        return images

    def _bar_images(self) -> dict[str, str]:
        members = self.structure.members
        between = {frozenset(member.nodes): name for name, member in members.items()}
        images = {name: between.get(frozenset(map(self.nodes.get, m.nodes)), "") for name, m in members.items()}  # type: ignore[arg-type]
        if len(between) < len(members) or not all(images.values()) or self.structure.slips:
            raise NoImageError
        return images

    def _freedom_images(self) -> dict[Freedom, tuple[Freedom, int]]:
        """In the plane, rotations are paired end by end: a hinge at a ridge may be written on either rafter."""
        structure = self.structure

        def turn(action: Action) -> Freedom:
            member = structure.members[action.bar]
            is_own = member.is_released(action)
            return structure.hinge_freedom(action) if is_own else Freedom(member.nodes[action.end], "rz")

        images: dict[Freedom, tuple[Freedom, int]] = {}
        for member in structure.members.values():
            for action in member.moments:
                other, sign = self.moment(action)
                image = structure.members[other.bar]
                if member.space and member.is_released(action) != image.is_released(other):
                    raise NoImageError
                if action.kind != "T" and (member.is_released(action) or not member.space):
                    pair = turn(other), sign * member.sense[action.kind] * image.sense[other.kind]
                    if images.setdefault(turn(action), pair) != pair:
                        raise NoImageError
        by_ends = set(images)
        for key in structure.freedoms:
            own = key._replace(node=self.nodes[key.node])
            if by_ends.isdisjoint((key, own)):
                images[key] = own, self.sense * (1 if (key.component[-1] == self.axis) == key.turns else -1)
        return images

    def _reflected(self, vector: Vector) -> Vector:
        return tuple(-part if i == self._index else part for i, part in enumerate(vector))

    def _parallel(self, action: Action, name: str) -> tuple[Action, int]:
        """The end of the bar's image, and whichever of its axes is the mirror image of the action's own."""
        member, image = (self.structure.members[bar] for bar in (action.bar, self.bars[action.bar]))
        own, end = self._reflected(getattr(member, name)[action.kind]), self.tension(action)[0].end
        for kind, axis in getattr(image, name).items():
            cosine: Scalar = dot(own, axis)
            if (sign := round(self.field.approx(cosine))) and self.field.is_zero(cosine - sign, 1.0):
                return Action(image.name, kind, end), sign * self.sense
        raise NoImageError

    def tension(self, action: Action) -> tuple[Action, int]:
        """The image of a force, and the sign that turns the one into the other. So for moments and shears."""
        members = self.structure.members
        image, node = members[self.bars[action.bar]], members[action.bar].nodes[action.end]
        return Action(image.name, "N", image.nodes.index(self.nodes[node])), self.sense

    def moment(self, action: Action) -> tuple[Action, int]:
        (image, sign), members = self._parallel(action, "normal"), self.structure.members
        return image, -sign * members[action.bar].sense[action.kind] * members[image.bar].sense[image.kind]

    def shear(self, action: Action) -> tuple[Action, int]:
        image, sign = self._parallel(action, "across")
        return image, sign if image.end == action.end else -sign

    def crosses(self, bar: str) -> bool:
        """Whether the mirror cuts the bar in two equal halves."""
        first, second = self.structure.members[bar].nodes
        return self.nodes[first] == second

    def _weight_at(self, *nodes: str) -> float:
        """The first of these nodes that is not in the mirror decides."""
        for node in nodes:
            if self.nodes[node] != node:
                return float(self.field.approx(self.structure.points[node][self._index] - self.at) < 0)
        return 1.0 if self.is_flat else 0.5

    def weight(self, place: Freedom | Action | Whole) -> float:
        """How much of it belongs to the half that is solved: 1, ½ or 0."""
        if isinstance(place, Whole):
            return sum(map(self.weight, place.ends)) / 2
        if isinstance(place, Action):
            nodes = self.structure.members[place.bar].nodes
            return self._weight_at(nodes[place.end], nodes[1 - place.end])
        if place.bar:
            return self.weight(self.structure.hinged_end(place))
        image = self.freedoms.get(place, (place, 1))[0]
        return 1 - self.weight(image) if image.bar else self._weight_at(place.node)

    def is_idle(self, place: Freedom | Action | Whole) -> bool:
        """Of a frame that lies in the mirror: whether what acts or moves that way must be zero."""
        if not self.is_flat:
            return False
        if isinstance(place, Freedom):
            return self.freedoms.get(place) == (place, -1)
        if place.kind == "N":
            return isinstance(place, Action) and self.sense < 0
        action = Action(place.bar, place.kind)
        return self.moment(action) == (action, -1)

    def ties(self, freedoms: list[Freedom]) -> list[Linear]:
        """The conditions that make these movements follow their images."""
        field, free = self.field, set(freedoms)

        def gap(key: Freedom) -> Linear:
            image, sign = self.freedoms[key]
            return Linear({key: field.one}, field.zero) - Linear({image: field.one * sign}, field.zero)

        shift = gap(self.lone_hold) if self.lone_hold and self.sense > 0 else Linear({}, field.zero)
        paired = (key for key in freedoms if key in self.freedoms and self.freedoms[key][0] in free)
        forms = (gap(key) - shift if key.component == self.axis else gap(key) for key in paired if self.weight(key))
        return [form for form in forms if form.terms]
