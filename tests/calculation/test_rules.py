"""Each rule in general letters, against a derivation that starts from EI v″ = M and uses nothing of the package.

Moments and rotations are counter-clockwise here, and v and the loads point along the bar's own y.
"""

import pytest
import sympy
from sympy import Rational, integrate

from slopedeflect.bars import equilibrium, fixed_end, flexibility, torsion_equation
from slopedeflect.bars import gehler_equation as gehler
from slopedeflect.loads import kinds
from slopedeflect.methods import force
from slopedeflect.model import sections
from slopedeflect.virtual_work import equation, williot

x, t, s, EI, q, a, b, c, phi_a, phi_b, psi, M_a, M_b = sympy.symbols("x t s EI q a b c phi_a phi_b psi M_a M_b")
k = gehler.stiffness(EI, s)


def same(first, second):
    return sympy.cancel(sympy.expand(first - second)) == 0


def elastic_line(*conditions):
    """Of a bar under the uniform load q. Each condition is a derivative's order, a place and a value."""
    constants = sympy.symbols("c:4")
    v = q * x**4 / (24 * EI) + sum(each * x**n for n, each in enumerate(constants))
    return v.subs(sympy.solve([v.diff(x, n).subs(x, at) - value for n, at, value in conditions], constants))


def end_moments(v):
    return -EI * v.diff(x, 2).subs(x, 0), EI * v.diff(x, 2).subs(x, s)


BENT = elastic_line((0, 0, 0), (0, s, psi * s), (1, 0, phi_a), (1, s, phi_b))
MOMENTS = end_moments(BENT)
FIXED = [moment.subs({phi_a: 0, phi_b: 0, psi: 0}) for moment in MOMENTS]


def test_gehlers_equation():
    assert same(gehler.end_moment(k, phi_a, phi_b, psi, FIXED[0]), MOMENTS[0])
    assert same(gehler.end_moment(k, phi_b, phi_a, psi, FIXED[1]), MOMENTS[1])


@pytest.mark.parametrize("rule", [gehler.loads_first, gehler.loads_last])
def test_the_notations_that_write_deflections(rule):
    rules = gehler.near_coefficient, gehler.far_coefficient, gehler.across_coefficient
    gap = gehler.deflection_gap(psi, s)
    assert same(gap, BENT.subs(x, 0) - BENT.subs(x, s))
    assert same(rule(*(each(k, s) for each in rules), phi_a, phi_b, gap, FIXED[0]), MOMENTS[0])


def test_the_pinned_end():
    v = elastic_line((0, 0, 0), (0, s, psi * s), (1, 0, phi_a), (2, s, M_b / EI))
    load_term = gehler.pinned_fixed_end(*FIXED, M_b)
    assert same(gehler.pinned_end_moment(gehler.pinned_stiffness(k), phi_a, psi, load_term), end_moments(v)[0])
    assert same(gehler.pinned_across_coefficient(k, s), -end_moments(v)[0].diff(psi) / s)
    assert same(gehler.pinned_shear_coefficient(k, s), -EI * v.diff(x, 3).diff(psi) / s)


def test_the_shears():
    assert same(gehler.shear_coefficient(k, s), -EI * BENT.diff(x, 3).diff(psi) / s)
    simple = -equilibrium.lever_share(q * s, s / 2, s)
    assert same(equilibrium.end_shear(simple, *MOMENTS, s, 1), EI * BENT.diff(x, 3).subs(x, 0))
    assert same(equilibrium.end_shear(simple, -MOMENTS[0], -MOMENTS[1], s, -1), EI * BENT.diff(x, 3).subs(x, 0))


def test_the_rotation_from_the_moments():
    assert same(gehler.rotation_from_chord(k, MOMENTS[0], FIXED[0], MOMENTS[1], FIXED[1], psi), phi_a)


def test_torsion_and_stretching():
    """GJ θ″ = −q and EA u″ = −q are one equation."""
    u = phi_a + (phi_b - phi_a) * x / s + q * x * (s - x) / (2 * EI)
    inner, stiffness = EI * u.diff(x).subs(x, 0), torsion_equation.axial_stiffness(EI, s)
    assert same(torsion_equation.torque(stiffness, phi_a, phi_b, -q * s / 2), -inner)
    assert same(torsion_equation.twisted(stiffness, -inner, -q * s / 2, phi_b), phi_a)
    warmed = inner - EI * a / s
    assert same(torsion_equation.tension(stiffness, phi_b - phi_a, a, q * s / 2), warmed)
    assert same(torsion_equation.stretched(stiffness, warmed, a, q * s / 2), phi_b - phi_a)


# By Betti, a clamp takes the work of the load through the shape that a unit rotation of that clamp gives.
SHAPES = [BENT.subs(q, 0).diff(turn) for turn in (phi_a, phi_b)]


def spread(intensity, start, length):
    works = (
        integrate(sympy.expand(intensity * shape.subs(x, start + t * length) * length), (t, 0, 1)) for shape in SHAPES
    )
    return [work * sign for work, sign in zip(works, (1, -1))]


@pytest.mark.parametrize(
    ("row", "derived"),
    [
        (fixed_end.central_force(q, s), [q * SHAPES[0].subs(x, s / 2), -q * SHAPES[1].subs(x, s / 2)]),
        (fixed_end.force(q, a, s - a, s), [q * SHAPES[0].subs(x, a), -q * SHAPES[1].subs(x, a)]),
        (fixed_end.couple(q, a, s - a, s), [-q * shape.diff(x).subs(x, a) for shape in SHAPES]),
        (fixed_end.uniform(q, s), spread(q, 0, s)),
        (fixed_end.rising(q, s), spread(q * t, 0, s)),
        (fixed_end.falling(q, s), spread(q * (1 - t), 0, s)),
        (fixed_end.roof(q, s), list(map(sum, zip(spread(q * t, 0, s / 2), spread(q * (1 - t), s / 2, s / 2))))),
        (
            fixed_end.varying(q, *(integrate((a + t**3) * bit, (t, 0, 1)) for bit in fixed_end.bit_of_load(t)), s),
            spread(q * (a + t**3), 0, s),
        ),
        (
            fixed_end.varying_gradient(EI, c, *fixed_end.bit_of_curvature(t)),
            [sign * EI * c * s * shape.diff(x, 2).subs(x, t * s) for sign, shape in zip((-1, 1), SHAPES)],
        ),
        (fixed_end.uniform_from_start(q, c, s), spread(q, 0, c)),
        (fixed_end.uniform_to_end(q, c, s), spread(q, s - c, c)),
        (fixed_end.uniform_part(q, a, s - a, c, s), spread(q, a - c / 2, c)),
        (fixed_end.rising_part(q, a, s - a, c, s), spread(q * t, a - 2 * c / 3, c)),
        (fixed_end.falling_part(q, a, s - a, c, s), spread(q * (1 - t), a - c / 3, c)),
        (
            fixed_end.gradient(EI, c),
            [EI * integrate(c * shape.diff(x, 2) * sign, (x, 0, s)) for shape, sign in zip(SHAPES, (-1, 1))],
        ),
    ],
)
def test_the_table_of_fixed_end_moments(row, derived):
    assert all(map(same, row, derived))


def test_a_bar_with_flexibilities_of_its_own():
    f_aa, f_ab, f_bb, alpha_a, alpha_b = sympy.symbols("f_aa f_ab f_bb alpha_a alpha_b")
    turns = psi + f_aa * M_a + f_ab * M_b + alpha_a, psi + f_ab * M_a + f_bb * M_b + alpha_b
    (k_aa, k_ab), (_, k_bb) = (inverse := sympy.Matrix([[f_aa, f_ab], [f_ab, f_bb]]).inv()).tolist()
    fixed = flexibility.fixed_end_moment(k_aa, k_ab, alpha_a, alpha_b)
    far_fixed = flexibility.fixed_end_moment(k_bb, k_ab, alpha_b, alpha_a)
    load_term = flexibility.special_pinned_fixed_end(k_ab, k_bb, fixed, far_fixed, M_b)
    assert same(flexibility.determinant(f_aa, f_ab, f_bb), 1 / inverse.det())
    assert same(flexibility.special_end_moment(k_aa, k_ab, *turns, psi, fixed), M_a)
    assert same(flexibility.special_pinned_end_moment(k_aa, k_ab, k_bb, turns[0], psi, load_term), M_a)
    assert same(flexibility.partly_rigid_moment(f_aa, f_ab, turns[0], psi, alpha_a, M_b), M_a)
    assert same(flexibility.special_rotation(f_aa, f_ab, M_a, M_b, alpha_a, psi), turns[0])


def test_virtual_work_is_the_change_of_strain_energy():
    """In the motion whose chord rotation is c, with the joints kept from turning."""
    energy = integrate(sympy.expand(EI * BENT.subs(q, 0).diff(x, 2) ** 2 / 2), (x, 0, s))
    assert same(equation.work_of_bar(c, MOMENTS[0], FIXED[0], MOMENTS[1], FIXED[1]), c * energy.diff(psi))
    assert same(equation.work_of_prismatic_bar(k, c, phi_a, phi_b, psi), c * energy.diff(psi))


def test_a_sloping_bars_chord():
    u, v = sympy.symbols("u v")
    moved, length = (a + t * u, b + t * v), sympy.sqrt(a**2 + b**2)
    turn = sympy.atan(moved[1] / moved[0]).diff(t).subs(t, 0)
    assert same(williot.chord_rotation(a, b, u, v, length, 1), turn)
    assert same(williot.chord_rotation(a, b, u, v, length, -1), -turn)
    assert same(williot.lengthening(a, b, u, v, length), sympy.sqrt(moved[0] ** 2 + moved[1] ** 2).diff(t).subs(t, 0))


def test_mohrs_integral():
    def moment(first, second):
        return -first * (1 - x / s) + second * x / s

    assert same(force.mohr_integral(s, EI, a, b, M_a, M_b), integrate(moment(a, b) * moment(M_a, M_b) / EI, (x, 0, s)))


def test_temperature():
    """A fibre at the height t grows by c times its own temperature, which runs from a on top to b below."""
    strain = c * ((a + b) / 2 + (a - b) * t / q)
    assert same(kinds.thermal_growth(c, (a + b) / 2, s), strain.subs(t, 0) * s)
    assert same(kinds.thermal_curvature(c, a, b, q), -strain.diff(t))


def test_sections():
    assert same(sections.rectangle_inertia(b, a), integrate(b * t**2, (t, -a / 2, a / 2)))
    assert same(sections.tube_inertia(sympy.pi, a, b), integrate(sympy.pi * t**3, (t, a / 2 - b, a / 2)))
    assert sections.shear_modulus(sympy.Integer(210), Rational(3, 10)) == Rational(1050, 13)  # steel: 80.8 GPa
