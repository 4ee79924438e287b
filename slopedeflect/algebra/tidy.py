"""Closed forms as a formula book prints them: in lowest terms, factored, and one term to each load."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

import sympy

from .field import Expr
from .quotient import Quotient
from .ring import Poly, Ring, factorised, lowest_terms

MOST_FACTORED = 300  # terms beyond which a formula is for a machine to read, and only lowest terms matter

Fraction = tuple[Poly, Poly]


def tidy(value: Quotient, loads: Collection[Expr], names: Mapping[Expr, Expr] | None = None) -> Expr:
    """`names` puts a letter in place of a root, such as s for a rafter's length."""
    ring = value.ring
    top, bottom = lowest_terms(*value.parts())
    if top.is_constant() and bottom.is_constant():
        return sympy.Rational(int(top.leading_coefficient()), int(bottom.leading_coefficient()))
    atoms = [(names or {}).get(variable.expr, variable.expr) for variable in ring.variables]
    if len(top) + len(bottom) > 4 * MOST_FACTORED:
        return _sum(top, atoms) / _sum(bottom, atoms)
    parts = [_shortest(ring, top, bottom)]
    if by_load := [_shortest(ring, part, bottom) for part in _by_load(ring, top, bottom, loads)]:
        sums = [factor for factor, _ in _factors(parts[0][0])[1] if len(factor) > 1]
        if not sums or max(map(len, sums)) > len(by_load) or _size(parts[0]) > 0.75 * sum(map(_size, by_load)):
            parts = by_load  # but (P + Q)L/4 stays whole
    return sympy.Add(*(_factored(part, atoms) for part in parts))


def rounded(value: Quotient, names: Mapping[Expr, Expr]) -> Expr | None:
    """Decimal multiples of powers of the symbols, such as 10.40/EI, or None if a sum of symbols divides."""
    ring = value.ring

    def collected(poly: Poly) -> dict[Expr, Expr]:
        atoms = [v.expr.evalf(50) if v.expr.is_number else names.get(v.expr, v.expr) for v in ring.variables]
        sums: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
        for powers, coefficient in poly.terms():
            number, rest = _term(powers, coefficient, atoms).as_coeff_Mul()
            sums[rest] += number
        return sums

    top, bottom = map(collected, lowest_terms(*value.parts()))
    if len(bottom) > 1:
        return None
    ((symbols, divisor),) = bottom.items()
    return sympy.Add(*((number / divisor).evalf(17) * rest / symbols for rest, number in top.items()))


def _by_load(ring: Ring, top: Poly, bottom: Poly, loads: Collection[Expr]) -> list[Poly]:
    indices = [i for i in ring.used(top) if ring.variables[i].expr in loads and i not in ring.used(bottom)]
    groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
    for powers, coefficient in top.terms():
        groups[tuple(powers[i] for i in indices)][powers] = coefficient
    return [ring.context.from_dict(group) for group in groups.values()] if len(groups) > 1 else []


def _shortest(ring: Ring, top: Poly, bottom: Poly) -> Fraction:
    fraction = lowest_terms(top, bottom)
    if not ring.roots(*fraction) and not any(v.square is not None and v.expr.free_symbols for v in ring.variables):
        return fraction
    if len(top) + len(bottom) > MOST_FACTORED:
        return fraction
    cleared = lowest_terms(*ring.rationalised(*fraction, 3))
    forms = [cleared, fraction]
    for index in ring.roots(*fraction):
        root = ring.context.gen(index)
        forms.append(lowest_terms(ring.reduce(fraction[0] * root), ring.reduce(fraction[1] * root)))
    best = min(forms, key=_size)
    if ring.roots(best[1]) and len(cleared[1]) == 1 and _size(cleared) < 2 * _size(best):
        best = cleared  # books write (3 + √2)/7, not 1/(3 − √2)
    for index, variable in enumerate(ring.variables):
        if variable.square is not None and variable.expr.free_symbols:
            forms = list(_in_terms_of_root(ring, best, index))
            plain = [best] if not forms or index not in ring.used(*best) or len(best[1]) == 1 else []
            best = min([*plain, *forms], key=_size)
    return best


def _in_terms_of_root(ring: Ring, fraction: Fraction, index: int) -> Iterator[Fraction]:
    """With s² = a² + f², write a² as s² − f², or f² as s² − a². Every common factor then comes to light."""
    square = ring.lift(ring.variables[index].square)
    for other in ring.used(square):
        letter = ring.context.gen(other)
        rest = square.subs({other: 0})
        factor, remainder = divmod(square - rest, letter**2)
        if remainder.is_zero() and factor.is_constant():
            replacement = ring.context.gen(index) ** 2 - rest
            most = max(poly.degrees()[other] for poly in fraction) // 2
            top, bottom = (_replace_square(poly, letter, replacement, factor, int(most)) for poly in fraction)
            if bottom.is_zero():
                continue
            parts = list(lowest_terms(top, bottom))
            for i in (0, 1):  # a whole factor s² − f² is a² again
                while not parts[i].is_zero() and (parts[i] % replacement).is_zero():
                    parts[i] = parts[i] / replacement * factor * letter**2
            yield lowest_terms(*parts)


def _replace_square(poly: Poly, letter: Poly, top: Poly, bottom: Poly, most: int) -> Poly:
    """The polynomial with top/bottom for the letter's square, times bottom to the power `most`."""
    result = poly * 0
    for power in range(most + 1):
        poly, low = divmod(poly, letter**2)
        result += low * top**power * bottom ** (most - power)
    return result


def _factors(poly: Poly) -> tuple[int, list[tuple[Poly, int]]]:
    if len(poly) > MOST_FACTORED:
        common = poly.term_content()
        content, factors = factorised(common)
        return content, [*factors, (poly / common, 1)]
    return factorised(poly)


def _size(fraction: Fraction) -> int:
    """Roughly how many marks the factored fraction takes to write."""
    size = 0
    for poly in fraction:
        content, factors = _factors(poly)
        size += abs(content).bit_length() // 3
        for factor, _ in factors:
            size += 2 * (len(factor) > 1)
            size += sum(1 + sum(map(bool, powers)) + int(c.bit_length()) // 3 for powers, c in factor.terms())
    return size


def _term(powers: tuple[int, ...], coefficient: int, atoms: list[Expr]) -> Expr:
    return sympy.Mul(int(coefficient), *(atom ** int(power) for atom, power in zip(atoms, powers) if power))


def _sum(poly: Poly, atoms: list[Expr]) -> Expr:
    return sympy.Add(*(_term(powers, coefficient, atoms) for powers, coefficient in poly.terms()))


def _factored(fraction: Fraction, atoms: list[Expr]) -> Expr:
    number, pieces = sympy.S.One, []
    for poly, side in zip(fraction, (1, -1)):
        content, factors = _factors(poly)
        number *= sympy.Integer(content) ** side
        for factor, power in factors:
            piece = _sum(factor, atoms)
            if piece.is_Add and _reads_better_negated(piece):
                piece, number = -piece, number * (-1) ** int(power)
            pieces.append(piece ** (int(power) * side))
    coefficient, rest = sympy.Mul(*pieces).as_coeff_Mul()
    number *= coefficient
    if rest.is_Add and abs(number) != 1:
        return sympy.Mul(number, rest, evaluate=False)  # sympy would multiply the bracket out
    return number * rest


def _reads_better_negated(total: Expr) -> bool:
    if total.is_number:
        return bool(total.evalf(30) < 0)
    return bool(total.could_extract_minus_sign())
