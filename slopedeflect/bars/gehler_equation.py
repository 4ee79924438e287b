"""Gehler's equation: the moment on the end a of a prismatic bar, from the movements of its ends a and b.

Every method's bending stiffness comes from `end_moment`: the slope-deflection method uses it as it stands, and the
matrices hold its values in unit states. Each rule holds whichever way of turning is positive.
"""

from ..algebra.field import Scalar


def stiffness(EI: Scalar, s: Scalar) -> Scalar:
    return 2 * EI / s


def end_moment(k: Scalar, phi_a: Scalar, phi_b: Scalar, psi: Scalar, fixed: Scalar) -> Scalar:
    """Gehler's equation, as Bažant (1951) writes it in his (1a)."""
    return k * (2 * phi_a + phi_b - 3 * psi) + fixed


def pinned_stiffness(k: Scalar) -> Scalar:
    return 3 * k / 2


def symmetric_stiffness(k: Scalar, s: Scalar) -> Scalar:
    """2EI/L: the moment for φ_a = 1, where φ_b = −φ_a."""
    return end_moment(k, 1, -1, 0, 0)


def antisymmetric_stiffness(k: Scalar, s: Scalar) -> Scalar:
    """6EI/L, where φ_b = φ_a."""
    return end_moment(k, 1, 1, 0, 0)


def pinned_fixed_end(fixed: Scalar, far_fixed: Scalar, far_moment: Scalar) -> Scalar:
    """The far end is let go to its known moment, and half of that change is carried over."""
    return fixed + (far_moment - far_fixed) / 2


def pinned_end_moment(k_pinned: Scalar, phi_a: Scalar, psi: Scalar, load_term: Scalar) -> Scalar:
    """Where the moment at b is known, as at a pin or a hinge, φ_b drops out."""
    return k_pinned * (phi_a - psi) + load_term


def rotation_from_chord(
    k: Scalar, moment: Scalar, fixed: Scalar, far_moment: Scalar, far_fixed: Scalar, psi: Scalar
) -> Scalar:
    """Gehler's equations of both ends, solved for φ_a."""
    return psi + (2 * (moment - fixed) - (far_moment - far_fixed)) / (3 * k)


# Gehler himself, and the French course, write the deflections of the ends in place of ψ.


def deflection_gap(psi: Scalar, s: Scalar) -> Scalar:
    """v_a − v_b"""
    return -psi * s


def loads_first(
    near: Scalar, far: Scalar, across: Scalar, phi_a: Scalar, phi_b: Scalar, gap: Scalar, load_term: Scalar
) -> Scalar:
    return load_term + near * phi_a + far * phi_b + across * gap


def loads_last(
    near: Scalar, far: Scalar, across: Scalar, phi_a: Scalar, phi_b: Scalar, gap: Scalar, load_term: Scalar
) -> Scalar:
    return near * phi_a + far * phi_b + across * gap + load_term


def near_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """4EI/L: the moment for φ_a = 1."""
    return end_moment(k, 1, 0, 0, 0)


def far_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """2EI/L: the moment for φ_b = 1."""
    return end_moment(k, 0, 1, 0, 0)


def across_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """6EI/L²: the moment for v_a − v_b = 1."""
    return end_moment(k, 0, 0, -1, 0) / s


def shear_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """12EI/L³: the shear for v_a − v_b = 1."""
    return 2 * across_coefficient(k, s) / s


def pinned_across_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """3EI/L²"""
    return pinned_end_moment(pinned_stiffness(k), 0, -1, 0) / s


def pinned_shear_coefficient(k: Scalar, s: Scalar) -> Scalar:
    """3EI/L³"""
    return pinned_across_coefficient(k, s) / s
