"""A reader with a calculator: it evaluates the formulas of a worked solution as they are written."""

import math

from numpy.polynomial.legendre import leggauss

from slopedeflect.calculation.quantities import reaction
from slopedeflect.model.samples import sample_values
from slopedeflect.typeset import tree
from slopedeflect.typeset.document import Formulas
from slopedeflect.typeset.plain import Terminal

FUNCTIONS = {"sqrt": math.sqrt, "log": math.log, "sin": math.sin, "cos": math.cos, "tan": math.tan, "abs": abs}
FUNCTIONS |= {"exp": math.exp, "atan": math.atan}


class General(Exception):
    """A formula in general letters, which has no value."""


def evaluate(formula, known, as_printed=False):
    """The value, and the size of the terms that went into it. `as_printed` takes the digits that are shown."""

    def each(*parts):
        return [evaluate(part, known, as_printed) for part in parts]

    match formula:
        case tree.Number(digits, value, exponent):
            value = float(f"{digits}e{exponent}") if as_printed else value
            return value, value
        case tree.Letter() if formula in known or formula.name == "pi":
            return known.get(formula, math.pi), abs(known.get(formula, math.pi))
        case tree.Minus(of):
            ((value, size),) = each(of)
            return -value, size
        case tree.Bracket(inside) | tree.OfBar(inside):
            return each(inside)[0]
        case tree.Sum(terms):
            return tuple(map(math.fsum, zip(*each(*terms))))
        case tree.Product(factors) if not any(isinstance(factor, tree.Matrix) for factor in factors):
            return tuple(map(math.prod, zip(*each(*factors))))
        case tree.Ratio(top, bottom):
            (above, size), (below, other) = each(top, bottom)
            return above / below, size * other / below**2
        case tree.Power(base, exponent):
            (value, size), (power, _) = each(base, exponent)
            return value**power, size**power
        case tree.Call(function, argument):
            value = FUNCTIONS[function](each(argument)[0][0])
            return value, abs(value)
        case tree.Integral(of, along, (low, high)) if along.base == "ξ":
            (start, _), (end, _) = each(low, high)
            points = [(start + (end - start) * (t + 1) / 2, w * (end - start) / 2) for t, w in zip(*leggauss(60))]
            parts = [[weight * x for x in evaluate(of, {**known, along: at}, as_printed)] for at, weight in points]
            return tuple(map(math.fsum, zip(*parts)))
    raise General


def entries(formula):
    """A formula of matrices as a list of rows of plain formulas; anything else as it is."""
    match formula:
        case tree.Matrix(rows):
            return rows
        case tree.Product(factors) if any(isinstance(factor, tree.Matrix) for factor in factors):
            scale = [factor for factor in factors if not isinstance(factor, tree.Matrix)]
            result, *others = (factor.rows for factor in factors if isinstance(factor, tree.Matrix))
            for other in others:
                result = [
                    [tree.Sum(tuple(map(tree.Product, zip(row, column)))) for column in zip(*other)] for row in result
                ]
            return [[tree.Product((*scale, entry)) for entry in row] for row in result]
        case tree.Sum(terms) if all(len(entries(term)) > 1 for term in terms):
            return [[tree.Sum(cells) for cells in zip(*rows)] for rows in zip(*map(entries, terms))]
    return [[formula]]


def equalities(blocks):
    for block in blocks:
        for line in block.lines if isinstance(block, Formulas) else ():
            yield from (part for part in (line.math, line.then) if isinstance(part, tree.Equality))


def follow(blocks, known, digits=4, floor=0.0):
    """Check every equation. A letter that is not `known` takes its value from the first line that gives one."""
    known, lines, checked = dict(known), list(equalities(blocks)), 0
    for line in lines * 2:
        if isinstance(line.sides[0], tree.Letter) and line.sides[0] not in known and not is_local(line.sides[0]):
            try:
                known[line.sides[0]] = evaluate(line.sides[-1], known)[0]
            except General:
                continue
    for line in lines:
        grids = [entries(side) for side in line.sides]
        shape = max((len(grid), len(grid[0])) for grid in grids)
        cells = [[cell for row in grid for cell in row] for grid in grids if (len(grid), len(grid[0])) == shape]
        for sides in zip(*cells):
            for as_printed, tolerance in ((False, 1e-7), (True, 3 * 10.0 ** (1 - digits))):
                values = list(_values(sides, known, as_printed))
                size = max((size for _, size in values), default=0)
                spread = max((abs(value - values[-1][0]) for value, _ in values), default=0)
                assert spread <= tolerance * size + floor, f"{Terminal()(line)}: {values}"
            checked += len(values) > 1
    return checked


def is_local(letter):
    """A letter that is used afresh for each load or bar."""
    return letter.base == "c" or letter.sub[:1] in ("n", "t") or (not letter.sub and letter.base not in "rDQZΛ")


def _values(sides, known, as_printed):
    for side in sides:
        try:
            yield evaluate(side, known, as_printed)
        except General:
            continue


def solved_letters(solved):
    """The symbols, unknowns, end moments and reactions of a solution or a worked one, by their letters."""
    page = getattr(solved, "_page", None)
    analysis, reference = (page.analysis, page.style.reference) if page else (solved._analysis, None)
    known = {tree.letter_for(symbol.name): float(value) for symbol, value in sample_values(analysis.model).items()}
    known |= {} if reference is None else {tree.Letter("EI"): analysis.field.approx(reference)}
    known |= {analysis.letters[key]: analysis.field.approx(value) for key, value in analysis.values.items()}
    for member in analysis.structure.members.values():
        known |= {
            analysis.lettering.moment(action): analysis.field.approx(analysis.moment(action))
            for action in member.moments
        }
    return known | {
        analysis.pen.letter(analysis.lines[reaction(key.component), key]): analysis.field.approx(analysis.reaction(key))
        for key in analysis.structure.held
    }
