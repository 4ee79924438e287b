"""Integrals in closed form, of the kinds that are sure to be quick. Left to itself, sympy may search for minutes."""

from collections import defaultdict

import sympy
from sympy.integrals.rationaltools import ratint
from sympy.simplify.fu import TR8

from .field import Expr

MOST_OPERATIONS = 150
HIGHEST_DEGREE = 14


def integral_from(start: Expr, expr: Expr, x: Expr) -> Expr | None:
    """∫ expr from `start` to x, or None.

    It knows fractions, and polynomials times sines, exponentials, roots and logarithms of what is linear in x.
    """
    if expr.has(sympy.Integral) or sympy.count_ops(expr) > MOST_OPERATIONS or _has_high_power(expr, x):
        return None
    by_kernel: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
    for term in sympy.Add.make_args(_spread(TR8(_spread(expr)))):
        factors = sympy.Mul.make_args(term)
        kernel = sympy.Mul(*(factor for factor in factors if not factor.is_rational_function(x)))
        by_kernel[sympy.powsimp(kernel)] += term / kernel
    parts = [_of_product(start, sympy.cancel(factor, x), kernel, x) for kernel, factor in by_kernel.items()]
    if None in parts:
        return None
    total = sympy.Add(*parts)
    total -= total.xreplace({x: start})
    return None if total.has(sympy.nan, sympy.zoo, sympy.I) else total


def _has_high_power(expr: Expr, x: Expr) -> bool:
    return any(power.has(x) and abs(power.exp) > HIGHEST_DEGREE for power in expr.atoms(sympy.Pow))


def _spread(expr: Expr) -> Expr:
    return sympy.expand(expr, power_exp=False, power_base=False, log=False)


def _of_product(start: Expr, factor: Expr, kernel: Expr, x: Expr) -> Expr | None:
    if kernel == 1:
        return _of_fraction(start, factor, x)
    inner = kernel.args[0]
    if not (factor.is_polynomial(x) and inner.is_polynomial(x)) or kernel.is_Mul:
        return None
    if isinstance(kernel, (sympy.log, sympy.atan)):
        outer = sympy.Poly(factor, x).integrate().as_expr()
        rest = _of_fraction(start, sympy.cancel(outer * kernel.diff(x), x), x)
        return None if rest is None else outer * kernel - rest
    if sympy.degree(inner, x) != 1 or not (kernel.is_Pow or isinstance(kernel, (sympy.sin, sympy.cos, sympy.exp))):
        return None
    total, u = sympy.S.Zero, sympy.Dummy(positive=True)
    repeated = kernel.func(u, *kernel.args[1:])
    while factor != 0:  # by parts, until the polynomial is used up
        repeated = sympy.integrate(repeated, u) / inner.diff(x)
        total, factor = total + factor * repeated.xreplace({u: inner}), -factor.diff(x)
    return total


def _of_fraction(start: Expr, fraction: Expr, x: Expr) -> Expr | None:
    if fraction.is_polynomial(x):
        return sympy.Poly(fraction, x).integrate().as_expr()
    factors = [each for each, _ in sympy.factor_list(sympy.denom(fraction), x)[1] if each.has(x)]
    if len(factors) > 2 or not all(sympy.degree(f, x) <= 1 + _has_no_real_root(f, x) for f in factors):
        return None
    found = ratint(fraction, x, real=True)
    # Over its value at the start, each argument is positive. That changes only the constant of integration.
    return found.replace(sympy.log, lambda inner: sympy.log(sympy.cancel(inner / inner.xreplace({x: start}))))


def _has_no_real_root(factor: Expr, x: Expr) -> bool:
    polynomial = sympy.Poly(factor, x)
    return all(c.is_Rational for c in polynomial.coeffs()) and bool(polynomial.discriminant().is_negative)
