"""Numbers to a given count of significant digits."""

from decimal import ROUND_HALF_UP, Context, Decimal

from .tree import ZERO, Math, Minus, Number


def decimal(value: float, digits: int, spare: int = 0) -> Math:
    """A number that ends within `digits + spare` digits is written in full and no further, as 0.4 or 0.61875."""
    if value < 0:
        return Minus(decimal(-value, digits, spare))
    if value == 0:
        return ZERO
    number = Decimal(f"{value:.{max(11, min(digits, 15))}e}").normalize()  # without the noise of floating point
    if len(number.as_tuple().digits) > digits + spare:
        kept = max(digits, number.adjusted() + 1) if number < 10**6 else digits  # 53846, not 53850
        number = Context(prec=kept, rounding=ROUND_HALF_UP).plus(number)
    exponent = number.adjusted()
    if -4 <= exponent < 7:
        return Number(f"{number:f}", value)
    return Number(f"{number.scaleb(-exponent):f}", value, exponent)
