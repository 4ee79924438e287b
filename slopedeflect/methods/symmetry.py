"""Is a loaded frame symmetric or antisymmetric? One that is only almost so is neither."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..calculation.terms import Term
from ..errors import ModelError
from ..loads.loading import Loading
from ..model.places import Action, Freedom, Whole
from ..virtual_work.linkage import Linkage
from ..virtual_work.mirror import Mirror, NoImageError
from ..virtual_work.shortcuts import Shortcuts
from ..virtual_work.williot import imposed_mode


class Symmetry(NamedTuple):
    """The `axis` across the mirror, and its `sense`: 1 for symmetry and −1 for antisymmetry."""

    axis: str
    sense: int
    is_plain: bool  # False where some force has no image, but bars that keep their length make it act as if it had


def find_symmetry(loading: Loading, shortcuts: Shortcuts) -> Symmetry | None:
    """The one that leaves fewest unknowns, if any saves one."""
    structure, found = loading.structure, {}
    for axis in structure.model.axes:
        for sense in (1, -1):
            with suppress(NoImageError):
                mirror = Mirror(structure, axis, sense)
                if structure.model.space or not mirror.is_flat:
                    symmetry = Symmetry(axis, sense, _Comparison(mirror, loading).is_plain())
                    found[symmetry] = _count_unknowns(mirror, loading, shortcuts)
    best = min(found, key=found.__getitem__, default=None)
    return best if best and found[best] < len(Linkage(structure, shortcuts).unknowns) else None


def _count_unknowns(mirror: Mirror, loading: Loading, shortcuts: Shortcuts) -> int:
    if shortcuts.wanted and any(mirror.moment(action)[0] not in shortcuts.known for action in shortcuts.known):
        raise NoImageError
    linkage = Linkage(loading.structure, shortcuts, mirror)
    try:
        imposed_mode(linkage, loading)
    except ModelError:  # a settlement or a growth does not let the halves move alike
        raise NoImageError from None
    return len(linkage.unknowns)


class _Comparison:
    """Each bar, support and load against its image. A difference raises NoImageError."""

    def __init__(self, mirror: Mirror, loading: Loading) -> None:
        self.mirror, self.loading, self.structure, self.field = mirror, loading, loading.structure, loading.field

    def _same(self, first: list[Scalar], second: list[Scalar], sign: int = 1, beside: Sequence[Scalar] = ()) -> None:
        size = max((abs(self.field.approx(value)) for value in (*first, *beside)), default=0.0)
        if len(first) != len(second) or not all(self.field.is_zero(a * sign - b, size) for a, b in zip(first, second)):
            raise NoImageError

    def _does_no_work(self, forces: dict[Freedom, Scalar], linkage: Linkage, size: float) -> None:
        work = Linear({}, self.field.zero)
        for key, force in forces.items():
            work.accumulate(linkage.motion[key], force)
        if not all(self.field.is_zero(part, size / self.structure.unit(key)) for key, part in work.terms.items()):
            raise NoImageError

    def _mirrored(self, values: dict[Freedom, Scalar]) -> dict[Freedom, Scalar]:
        if not values.keys() <= self.mirror.freedoms.keys():
            raise NoImageError
        return {self.mirror.freedoms[key][0]: value * self.mirror.freedoms[key][1] for key, value in values.items()}

    def is_plain(self) -> bool:
        """A hold or a force needs no image of its own where the bars pass it on to the image's place."""
        self._compare_bars()
        self._compare_springs()
        structure, field = self.structure, self.field
        linkage = Linkage(structure, Shortcuts(structure, False))
        for _, form in structure.holds:
            if self.mirror.lone_hold not in form.terms:
                self._does_no_work(self._mirrored(form.terms), linkage, max(map(structure.unit, form.terms)))
        loads = self._nodal_loads()
        images = self._mirrored(loads)
        size = max((abs(field.approx(load)) * structure.unit(key) for key, load in loads.items()), default=0.0)
        odd = {key: loads.get(key, field.zero) - images.get(key, field.zero) for key in loads | images}
        self._does_no_work(odd, linkage, size)
        return all(field.is_zero(value, size / structure.unit(key)) for key, value in odd.items())

    def _nodal_loads(self) -> dict[Freedom, Scalar]:
        """With what the clamped bars pass on, and the force of a lone pin."""
        loads: dict[Freedom, Scalar] = defaultdict(lambda: self.field.zero)
        loads |= {key: load.value for key, load in self.loading.on_nodes.items() if load.value}
        for bar in self.loading.bars.values():
            for end, node in enumerate(bar.member.nodes) if bar.parts or bar.is_curved else ():
                for axis in self.structure.model.axes:
                    loads[Freedom(node, axis)] += sum(term.value for term in bar.passed(end, axis, clamped=True))
        if pin := self.mirror.lone_hold:
            loads[pin] -= sum(load for key, load in loads.items() if key.component == pin.component)
        return dict(loads)

    def _compare_springs(self) -> None:
        springs, feet = self.structure.springs, self.loading.settlements
        for key, stiffness in springs.items():
            ((image, sign),) = self._mirrored({key: self.field.one}).items()
            self._same([stiffness], [springs[image]] if image in springs else [])
            first, second = (feet[each].value if each in feet else self.field.zero for each in (key, image))
            self._same([first * sign], [second])

    def _compare_bars(self) -> None:
        for member in self.structure.members.values():
            for action in (*member.moments, *Whole(member.name).ends):
                image, sign = (self.mirror.tension if action.kind == "N" else self.mirror.moment)(action)
                self._same(list(self._stiffnesses(action)), list(self._stiffnesses(image)))
                for own, other in zip(self._held(action.whole), self._held(image.whole)):
                    self._same([own[action.end]], [other[image.end]], sign, own)

    def _stiffnesses(self, action: Action) -> Iterator[Scalar]:
        member = self.structure.members[action.bar]
        if action.kind in member.axial:
            yield from () if (axial := member.axial[action.kind]).rigid else [axial.stiffness.value]
        elif (bending := member.bending[action.kind]).plain:
            yield bending.EI.value
        else:
            yield from (bending.f(action.end, end).value for end in (action.end, 1 - action.end))

    def _held(self, place: Whole) -> list[list[Scalar]]:
        """What the loads do at the two ends of the bar, when it is held."""
        loaded, zero = self.loading.bars[place.bar], self.field.zero
        if place.kind == "N":
            if not loaded.member.stretches:
                return []
            first, growth = (x.value if isinstance(x, Term) else zero for x in (loaded.held_tension(), loaded.growth))
            return [[first, first - sum(each.size.value for each in loaded.resultants("N"))], [growth, growth]]
        lines = [loaded.fixed_end(place.kind)]
        lines += (
            [] if place.kind == "T" or loaded.member.bending[place.kind].plain else [loaded.free_rotations(place.kind)]
        )
        return [[line.value for line in pair] for pair in lines]
