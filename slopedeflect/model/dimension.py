"""What a quantity measures."""

from typing import NamedTuple


class Dimension(NamedTuple):
    """The powers of force, length and temperature in a quantity: a moment is Dimension(1, 1)."""

    force: int = 0
    length: int = 0
    temperature: int = 0
    angle: int = 0  # not a power: 1 for an angle that the model gives in radians, 2 for one in degrees
