"""The bars and the loads of a model. A large frame repeats a few of them, and those are read and worked only once."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, TypeVar

from ..loads.kinds import BarLoad, Load, NodeLoad
from .parts import Bar

Part = TypeVar("Part")


class Copies(Generic[Part]):
    """Each part is one of the `originals` in a place of its own, and is not made until it is asked for."""

    def __init__(self) -> None:
        self.originals: list[Part] = []
        self.kinds: list[int] = []  # for each part, the number of its original
        self._made: dict[int, Part] = {}

    def new_kind(self, original: Part) -> int:
        self.originals.append(original)
        return len(self.originals) - 1

    def _place(self, number: int) -> dict[str, Any]:
        """The fields in which a part differs from its original."""
        raise NotImplementedError

    def part(self, number: int) -> Part:
        if (part := self._made.get(number)) is None:
            original = self.originals[self.kinds[number]]
            part = object.__new__(type(original))  # as `dataclasses.replace`, in a tenth of the time
            vars(part).update(vars(original), **self._place(number))
            self._made[number] = part
        return part

    def having(self, test: Callable[[Part], object]) -> list[Part]:
        """Those that pass a test, which must not ask for their place."""
        passing = {kind for kind, original in enumerate(self.originals) if test(original)}
        return [self.part(i) for i, kind in enumerate(self.kinds) if kind in passing] if passing else []


class Bars(Copies[Bar], Mapping[str, Bar]):
    """By name."""

    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.ends: list[tuple[str, str]] = []
        self.numbers: dict[str, int] = {}

    @classmethod
    def of(cls, given: Mapping[str, Bar]) -> "Bars":
        if isinstance(given, Bars):
            return given
        bars = cls()
        for name, bar in given.items():
            bars.add(bars.new_kind(bar), name, bar.nodes)
        return bars

    def add(self, kind: int, name: str, ends: tuple[str, str]) -> None:
        self.numbers[name] = len(self.kinds)
        self.kinds.append(kind)
        self.names.append(name)
        self.ends.append(ends)

    def _place(self, number: int) -> dict[str, Any]:
        original, ends = self.originals[self.kinds[number]], self.ends[number]
        hinges = frozenset(node for node, old in zip(ends, original.nodes) if old in original.hinges)
        return {"name": self.names[number], "nodes": ends, "hinges": hinges}

    def __getitem__(self, name: str) -> Bar:
        return self.part(self.numbers[name])

    def __contains__(self, name: object) -> bool:
        return name in self.numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


class Loads(Copies[Load], Sequence[Load]):
    """In the order of their tables."""

    def __init__(self) -> None:
        super().__init__()
        self.places: list[str] = []  # the node or the bar of each
        self.numbers: list[int | str] = []

    @classmethod
    def of(cls, given: Iterable[Load]) -> "Loads":
        if isinstance(given, Loads):
            return given
        loads = cls()
        for load in given:
            loads.add(loads.new_kind(load), place_of(load), load.number)
        return loads

    def add(self, kind: int, place: str, number: int | str) -> None:
        self.kinds.append(kind)
        self.places.append(place)
        self.numbers.append(number)

    def _place(self, number: int) -> dict[str, Any]:
        key = "bar" if isinstance(self.originals[self.kinds[number]], BarLoad) else "node"
        return {key: self.places[number], "number": str(self.numbers[number])}

    def __getitem__(self, index: Any) -> Any:
        numbers = range(len(self))[index]
        return tuple(map(self.part, numbers)) if isinstance(numbers, range) else self.part(numbers)

    def __iter__(self) -> Iterator[Load]:
        return map(self.part, range(len(self)))

    def __len__(self) -> int:
        return len(self.kinds)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    __hash__ = None  # type: ignore[assignment]


def place_of(load: Load) -> str:
    assert isinstance(load, (BarLoad, NodeLoad))
    return load.bar if isinstance(load, BarLoad) else load.node
