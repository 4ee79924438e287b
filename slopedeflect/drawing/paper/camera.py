"""From the model's three coordinates to the paper's two: an axonometric projection, of which the plane is one."""

from collections.abc import Sequence

from ...algebra.field import Scalar
from .geometry import turned, unit

USUAL_VIEW = (-65.0, 22.0)
AXIS_VECTORS = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}
END_ON = 0.04  # the foreshortening at which a direction can no longer be seen


class Camera:
    """Projects the model onto the paper. A space frame is seen from `view`, an azimuth and an elevation in degrees."""

    def __init__(self, space: bool, view: tuple[float, float] | None = None) -> None:
        self._images: tuple[complex, ...] = (1, 1j, 0)
        self._eye = AXIS_VECTORS["z"]
        azimuth, elevation = view or USUAL_VIEW
        if space:
            a, e = turned(azimuth), turned(elevation)
            self._images = (complex(-a.imag, -e.imag * a.real), complex(a.real, -e.imag * a.imag), 1j * e.real)
            self._eye = (e.real * a.real, e.real * a.imag, e.imag)

    def __call__(self, vector: Sequence[Scalar]) -> complex:
        return sum((image * float(part) for image, part in zip(self._images, vector)), 0j)

    def nearness(self, vector: Sequence[Scalar]) -> float:
        return sum(towards * float(part) for towards, part in zip(self._eye, vector))

    def direction(self, vector: Sequence[Scalar]) -> complex:
        """What points straight at the viewer is drawn down to the left, so that its arrow still shows."""
        image, nearness = self(vector), self.nearness(vector)
        return unit(image) if abs(image) > END_ON * abs(nearness) else turned(225 if nearness > 0 else 45)

    def axis(self, name: str) -> complex:
        return self.direction(AXIS_VECTORS[name])
