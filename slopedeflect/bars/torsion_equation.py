"""Bažant's torsion equation, and its twin for a bar that stretches."""

from ..algebra.field import Scalar


def axial_stiffness(rigidity: Scalar, s: Scalar) -> Scalar:
    """k′ = GJ/s, or EA/s."""
    return rigidity / s


def torque(k_prime: Scalar, phi_a: Scalar, phi_b: Scalar, fixed: Scalar) -> Scalar:
    """The moment on the end a about the bar's own axis (Bažant, 1951)."""
    return k_prime * (phi_a - phi_b) + fixed


def twisted(k_prime: Scalar, moment: Scalar, fixed: Scalar, phi_b: Scalar) -> Scalar:
    """The same equation, solved for φ_a."""
    return phi_b + (moment - fixed) / k_prime


def stretched(stiffness: Scalar, N: Scalar, growth: Scalar, held: Scalar) -> Scalar:
    """The lengthening e under the tension N at the first end."""
    return (N - held) / stiffness + growth


def tension(stiffness: Scalar, e: Scalar, growth: Scalar, held: Scalar) -> Scalar:
    """At the first end of a bar that lengthens by e, and would grow by itself if it were free."""
    return stiffness * (e - growth) + held
