"""The equation of a bar with steps, haunches, shear strain or joint springs.

Its flexibilities f give the rotations of its ends from the chord, φ − ψ = f M + α, where α is that of the simply
supported bar under its loads. Inverted, they give the coefficients of the same equation as Gehler's.
"""

from ..algebra.field import Scalar


def determinant(f_aa: Scalar, f_ab: Scalar, f_bb: Scalar) -> Scalar:
    return f_aa * f_bb - f_ab**2


def fixed_end_moment(k_aa: Scalar, k_ab: Scalar, alpha_a: Scalar, alpha_b: Scalar) -> Scalar:
    """The moment that turns the ends of the simply supported bar back."""
    return -k_aa * alpha_a - k_ab * alpha_b


def special_end_moment(k_aa: Scalar, k_ab: Scalar, phi_a: Scalar, phi_b: Scalar, psi: Scalar, fixed: Scalar) -> Scalar:
    return k_aa * (phi_a - psi) + k_ab * (phi_b - psi) + fixed


def special_pinned_fixed_end(
    k_ab: Scalar, k_bb: Scalar, fixed: Scalar, far_fixed: Scalar, far_moment: Scalar
) -> Scalar:
    return fixed + k_ab / k_bb * (far_moment - far_fixed)


def special_pinned_end_moment(
    k_aa: Scalar, k_ab: Scalar, k_bb: Scalar, phi_a: Scalar, psi: Scalar, load_term: Scalar
) -> Scalar:
    return (k_aa - k_ab**2 / k_bb) * (phi_a - psi) + load_term


def partly_rigid_moment(
    f_aa: Scalar, f_ab: Scalar, phi_a: Scalar, psi: Scalar, alpha_a: Scalar, far_moment: Scalar
) -> Scalar:
    """Where f has no inverse, its one row that is not zero."""
    return (phi_a - psi - alpha_a - f_ab * far_moment) / f_aa


def special_rotation(
    f_aa: Scalar, f_ab: Scalar, moment: Scalar, far_moment: Scalar, alpha_a: Scalar, psi: Scalar
) -> Scalar:
    return psi + f_aa * moment + f_ab * far_moment + alpha_a
