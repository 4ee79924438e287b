"""Chance that is the same on every machine and in every Python: SHA-256 of the seed and a counter."""

import hashlib
from collections.abc import Iterator


class Dice:
    """Random whole numbers that depend on the seed alone."""

    def __init__(self, *seed: object) -> None:
        self._seed, self._throws = "/".join(map(str, seed)), 0

    def below(self, bound: int) -> int:
        number = 0
        for _ in range(bound.bit_length() // 192 + 1):  # 64 spare bits make the remainder as good as uniform
            self._throws += 1
            number = number << 256 | int.from_bytes(hashlib.sha256(f"{self._seed}#{self._throws}".encode()).digest())
        return number % bound

    def shuffled(self, count: int) -> Iterator[int]:
        """Each number below `count` once: Fisher and Yates's shuffle, without making the list."""
        moved: dict[int, int] = {}
        for last in range(count - 1, -1, -1):
            place = self.below(last + 1)
            yield moved.get(place, place)
            moved[place] = moved.pop(last, last)
