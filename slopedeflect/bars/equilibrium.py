"""The statics of one bar: the lever rule, and its shears from its end moments."""

from ..algebra.field import Scalar


def lever_share(load: Scalar, arm: Scalar, s: Scalar) -> Scalar:
    """What one end of a simply supported bar takes of a force that is `arm` from the other end."""
    return load * arm / s


def end_shear(simple: Scalar, moment: Scalar, far_moment: Scalar, s: Scalar, sense: int) -> Scalar:
    """V = dM/dx. `simple` is that of the simply supported bar; `sense` is −1 for clockwise moments."""
    return simple + sense * ((moment + far_moment) / s)
