"""Closed forms as a formula book prints them: in lowest terms, factored, and one term to each load."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cmp_to_key, lru_cache, partial
from typing import NamedTuple

import sympy

from .field import Expr
from .quotient import Quotient
from .ring import Poly, Ring, lowest_terms

MOST_FACTORED = 60  # terms beyond which a formula is for a machine to read, and only lowest terms matter
MOST_REWRITTEN = 300  # terms beyond which no other way to write its roots is tried
LONG_SUM = 6  # terms of a denominator that no conjugate would shorten

_AS_SYMPY_SORTS = cmp_to_key(sympy.Basic.compare)

Fraction = tuple[Poly, Poly]


class Term(NamedTuple):
    """top/bottom × Π factor^power"""

    top: int
    bottom: int
    factors: list[tuple[Poly, int]]


def closed_form(value: Quotient, loads: Collection[Expr], is_positive: Callable[[Poly], bool]) -> list[Term]:
    """A sum of products. `is_positive` settles a bracket that has as many minus signs as plus: L − a, not a − L."""
    ring, (top, bottom) = value.ring, value.parts()
    if top.is_zero():
        return []
    by_load = [_shortest(ring, part, bottom) for part in _by_load(ring, top, bottom, loads)]
    terms = [_factored(ring, part, is_positive) for part in by_load]
    longest = max((len(factor) for term in terms for factor, power in term.factors if power > 0), default=0)
    if by_load and (longest > len(by_load) or sum(len(part) for part, _ in by_load) > MOST_FACTORED / 2):
        return terms
    whole = _shortest(ring, top, bottom)
    sums = [len(factor) for factor, _ in ring.factors(whole[0], MOST_FACTORED)[1] if len(factor) > 1]
    is_product = by_load and sums and max(sums) <= len(by_load)  # (P + Q)L/4 stays whole
    if not by_load or (is_product and _size(ring, whole) <= 0.75 * sum(_size(ring, part) for part in by_load)):
        return [_factored(ring, whole, is_positive)]
    return terms


def in_sympy(terms: list[Term], atoms: list[Expr]) -> Expr:
    """`atoms` are what the ring's variables stand for."""

    def product(term: Term) -> Expr:
        coefficient, rest = sympy.Mul(*(_sum(factor, atoms) ** power for factor, power in term.factors)).as_coeff_Mul()
        number = coefficient * sympy.Rational(term.top, term.bottom)
        if rest.is_Add and abs(number) != 1:
            return sympy.Mul(number, rest, evaluate=False)  # sympy would multiply the bracket out
        return number * rest

    return sympy.Add(*map(product, terms))


def rounded(value: Quotient, names: Mapping[Expr, Expr]) -> Expr | None:
    """Decimal multiples of powers of the symbols, such as 10.40/EI, or None if a sum of symbols divides."""
    ring = value.ring
    atoms = tuple(v.expr.evalf(50) if v.expr.is_number else names.get(v.expr, v.expr) for v in ring.variables)

    def collected(poly: Poly) -> dict[Expr, Expr]:
        sums: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
        for powers, coefficient in poly.terms():
            number, rest = _monomial(powers, atoms).as_coeff_Mul()
            sums[rest] += number * int(coefficient)
        return sums

    top, bottom = map(collected, lowest_terms(*value.parts()))
    if len(bottom) > 1:
        return None
    ((symbols, divisor),) = bottom.items()
    terms = ((sympy.Float(number / divisor, 17), rest / symbols) for rest, number in top.items() if number)
    return sympy.Add(*(_times(*term) for term in terms))


def _by_load(ring: Ring, top: Poly, bottom: Poly, loads: Collection[Expr]) -> list[Poly]:
    parts = [top]
    for index in sorted(set(ring.used(top)) - set(ring.used(bottom))):
        if ring.variables[index].expr in loads:
            halves = [(part, part.subs({index: 0})) for part in parts]
            parts = [half for part, rest in halves for half in (part - rest, rest) if not half.is_zero()]
    return parts if len(parts) > 1 else []


def _shortest(ring: Ring, top: Poly, bottom: Poly) -> Fraction:
    fraction = ring.cancelled(top, bottom)
    if not (ring.roots(*fraction) or _roots_of_symbols(ring)):
        return fraction
    size = partial(_size, ring)
    if len(top) + len(bottom) > MOST_REWRITTEN:
        return fraction
    if any(
        len(factor) >= LONG_SUM and set(ring.roots(factor)) & set(_roots_of_symbols(ring))
        for factor, _ in ring.factors(fraction[1], MOST_REWRITTEN)[1]
    ):
        return _over_long_sum(ring, fraction)
    cleared = lowest_terms(*ring.rationalised(*fraction, 3))
    forms = [cleared, fraction]
    for index in ring.roots(*fraction):
        root = ring.context.gen(index)
        forms.append(lowest_terms(ring.reduce(fraction[0] * root), ring.reduce(fraction[1] * root)))
    best = min(forms, key=size)
    if ring.roots(best[1]) and len(cleared[1]) == 1 and size(cleared) < 2 * size(best):
        best = cleared  # books write (3 + √2)/7, not 1/(3 − √2)
    for index in _roots_of_symbols(ring):
        forms = list(_in_terms_of_root(ring, best, index))
        plain = [best] if not forms or index not in ring.used(*best) or len(best[1]) == 1 else []
        best = min([*plain, *forms], key=size)
    return best


def _roots_of_symbols(ring: Ring) -> list[int]:
    return [index for index, v in enumerate(ring.variables) if v.square is not None and v.expr.free_symbols]


def _over_long_sum(ring: Ring, fraction: Fraction) -> Fraction:
    """Each factor is rewritten alone. All results then have the same sum below the line, and one letter can name it."""

    def rewritten(poly: Poly) -> Fraction:
        common = poly.term_content()
        best = poly / common, ring.context.constant(1)
        for index in _roots_of_symbols(ring):
            forms = list(_in_terms_of_root(ring, best, index))
            best = min([best] * (not forms or index not in ring.used(*best)) + forms, key=lambda form: len(form[0]))
        return best[0] * common, best[1]

    (top, bottom), (content, factors) = rewritten(fraction[0]), ring.factors(fraction[1], MOST_REWRITTEN)
    for factor, power in factors:
        if (key := (len(ring.variables), str(factor))) not in ring.rewritten:
            ring.rewritten[key] = rewritten(factor)
        above, below = ring.rewritten[key]
        top, bottom = top * below**power, bottom * above**power
    return ring.cancelled(top, bottom * content)


def _in_terms_of_root(ring: Ring, fraction: Fraction, index: int) -> Iterator[Fraction]:
    """With s² = a² + f², write a² as s² − f², or f² as s² − a². Every common factor then comes to light."""
    radicand = ring.variables[index].square
    assert radicand is not None
    square = ring.lift(radicand)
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


def _size(ring: Ring, fraction: Fraction) -> int:
    """Roughly how many marks the factored fraction takes to write."""
    size = 0
    for poly in fraction:
        content, factors = ring.factors(poly, MOST_FACTORED)
        size += abs(content).bit_length() // 3
        for factor, _ in factors:
            size += 2 * (len(factor) > 1)
            size += sum(1 + sum(map(bool, powers)) + int(c.bit_length()) // 3 for powers, c in factor.terms())
    return size


@lru_cache(maxsize=4096)
def _monomial(powers: tuple[int, ...], atoms: tuple[Expr, ...]) -> Expr:
    return sympy.Mul(*(atom ** int(power) for atom, power in zip(atoms, powers) if power))


def _times(number: Expr, letters: Expr) -> Expr:
    """Their product, without sympy's sorting where the letters are in its order already."""
    if number is sympy.S.One or letters is sympy.S.One:
        return letters if number is sympy.S.One else number
    if letters.is_Add or (factors := sympy.Mul.make_args(letters))[0].is_Number:
        return sympy.Mul(number, letters)
    return sympy.Mul(number, *factors, evaluate=False)


def _sum(poly: Poly, atoms: list[Expr]) -> Expr:
    terms = [_times(sympy.Integer(int(c)), _monomial(powers, tuple(atoms))) for powers, c in poly.terms()]
    if len(terms) > 1 and all(atom.is_Symbol for atom, degree in zip(atoms, poly.degrees()) if degree):
        return sympy.Add(*sorted(terms, key=_AS_SYMPY_SORTS), evaluate=False)  # no two of them could be collected
    return sympy.Add(*terms)


def _factored(ring: Ring, fraction: Fraction, is_positive: Callable[[Poly], bool]) -> Term:
    (top, above), (bottom, below) = (ring.factors(poly, MOST_FACTORED) for poly in fraction)
    factors = []
    for factor, power in (*above, *((factor, -power) for factor, power in below)):
        if len(factor) > 1:
            plus = sum(coefficient > 0 for coefficient in factor.coeffs())
            is_number = ring.has_numbers and all(ring.variables[i].expr.is_number for i in ring.used(factor))
            keep = is_positive(factor) if is_number or 2 * plus == len(factor) else 2 * plus > len(factor)
            factor, top = (factor, top) if keep else (-factor, -top if power % 2 else top)
        factors.append((factor, power))
    return Term(top if bottom > 0 else -top, abs(bottom), factors)
