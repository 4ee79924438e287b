"""The steps of the force method."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...bars.member import Action, Member
from ...methods.redundants import Force
from ...results.counts import indeterminacy
from ...results.equations import balance_line
from ...results.method_views import ForceView
from ...typeset.document import Block, Display
from ...typeset.tree import (
    ZERO,
    Bracket,
    Equality,
    Integral,
    Letter,
    Math,
    Ratio,
    Summation,
    Words,
    equal,
    negated,
    product,
    total,
    whole,
)
from ..working import Working, formulas, table
from .bar_formula import rigidity
from .chords import free_lengthenings
from .end_moments import solved_line
from .fixed_end import free_rotation_formulas, free_rotation_table, is_loaded
from .pieces import in_full, over
from .solving import solving
from .stiffness import XI, X, flexibilities

KINDS = ("bending", "shear", "axial", "springs", "temperature", "settlement")


def _view(w: Working) -> ForceView:
    assert isinstance(w.view, ForceView)
    return w.view


def degree(w: Working) -> Iterator[Block]:
    structure, n = w.structure, indeterminacy(w.method).static
    counts = {
        "b": len(structure.members),
        "r": len(structure.holds) + len(structure.springs),
        "j": len(structure.points),
    }
    counts["c"] = 3 * counts["b"] + counts["r"] - 3 * counts["j"] - n
    letters: dict[str, Math] = {name: w.local(name) for name in counts}
    named = {name: equal(letters[name], whole(count)) for name, count in counts.items()}

    def formula(parts: dict[str, Math]) -> Math:
        return 3 * parts["b"] + parts["r"] - 3 * parts["j"] - (parts["c"] if counts["c"] else ZERO)

    yield w.sentences(w.words("force.count", 1, **named), w.words("force.hinges", c=named["c"]) if counts["c"] else ())
    yield from formulas(
        [w.line(w.local("n"), formula(letters), formula({k: whole(v) for k, v in counts.items()}), whole(n))]
    )
    if not n:
        yield w.say("force.determinate")


def _in_state(w: Working, form: Linear, state: Force | None, sign: int = 1) -> Scalar:
    shown = _view(w).superposed(form, sign)
    return shown.constant if state is None else shown.coefficient(state)


def released(w: Working) -> Iterator[Block]:
    view = _view(w)
    force = view.force
    opened = [view.force_letter(each) for each in force.released.redundants if each not in view.letters]
    if view.letters:
        yield w.say("force.choice", len(view.letters))
        yield from formulas(
            Display(Equality((letter, view.force_letter(key))))
            for key, letter in view.letters.items()
            if not force.open_states.get(key)
        )
    if opened:
        yield w.say("force.open", len(opened), letters=w.words.listed(opened))
    if view.letters:
        yield from w.plate("released", w.words("force.picture"))
    stretched = {work.action.bar for work in force.works if work.action and work.action.kind == "N"}
    rows = []
    for each, form in force.released.forms.items():
        values = [_in_state(w, form, state, w.lettering.turn if each.turns else 1) for state in (None, *view.letters)]
        if any(values) and (each.kind != "N" or each.bar in stretched or each in view.letters):
            rows.append([view.force_letter(each), *map(w.result, values)])
    if rows:
        yield w.say("force.states")
        yield table(["", w.words("force.loads"), *(equal(letter, whole(1)) for letter in view.letters.values())], rows)


def _delta(w: Working, row: Force, state: Force | None) -> Letter:
    tags = w.view.tags
    return Letter("δ", ("," if len(tags) > 9 else "").join((tags[row], "0" if state is None else tags[state])))


def _bending_terms(w: Working, member: Member, row: Force, state: Force | None) -> Iterator[Math]:
    span, turn, forces = member.spans["z"], w.lettering.turn, _view(w).force.forces
    mine, theirs = (
        [_in_state(w, forces[Action(member.name, "z", end)], each, turn) for end in (0, 1)] for each in (row, state)
    )
    pairs = [(i, j, in_full(w.data(mine[i]), w.data(theirs[j]))) for i in (0, 1) for j in (0, 1)]
    if span.plain:
        inside = total(product(whole(2 if i == j else -1), both) for i, j, both in pairs)
        yield product(Ratio(w.data(span.length), product(whole(6), w.given(span.EI))), inside)
    else:
        yield from (product(w.result(span.flexibility[i][j] + span.joints[i] * (i == j)), both) for i, j, both in pairs)
    if state is None:
        yield from (in_full(w.data(moment), w.result(free * turn)) for moment, free in zip(mine, span.free_rotations))


def _terms(w: Working, row: Force, state: Force | None) -> Iterator[Math]:
    force = _view(w).force
    for member in force.members:
        yield from _bending_terms(w, member, row, state)
        rod, form = member.rods["N"], force.forces[Action(member.name, "N")]
        unit = w.data(_in_state(w, form, row))
        if not rod.rigid:
            yield over(
                product(in_full(unit, w.data(_in_state(w, form, state))), w.data(rod.reduced_length)),
                w.given(rod.rigidity),
            )
        if state is None:
            yield in_full(unit, w.data(rod.growth))
    for each, direction in force.released.directions.items():
        form, sign = force.released.forms[each], w.lettering.turn if each.turns else 1
        unit = w.data(_in_state(w, form, row, sign))
        if each in force.released.springs:
            yield over(
                in_full(unit, w.data(_in_state(w, form, state, sign))),
                w.data(w.structure.springs[force.released.springs[each]]),
            )
        if state is None:
            yield negated(in_full(unit, w.data(-direction.constant * sign)))


def _general(w: Working, kinds: list[str]) -> Iterator[Block]:
    def pair(base: str) -> Math:
        return Letter(base, "i") * Letter(base, "j")

    EI = rigidity(w)
    terms = {
        "bending": Integral(pair("M") / EI, X),
        "shear": Integral(pair("V") / Letter("GA", "s"), X),
        "axial": Integral(pair("N") / Letter("EA"), X),
        "springs": Summation(pair("S") / Letter("c")),
    }
    imposed = {
        "temperature": Integral(Letter("M", "i") * Letter("κ"), X) + Summation(Letter("N", "i") * Letter("λ")),
        "settlement": -Summation(Letter("R", "i") * Letter("d")),
    }
    yield w.say("force.why", i=Letter("i"), j=Letter("j"))
    lines = [w.line(Letter("δ", "ij"), total(term for kind, term in terms.items() if kind in kinds))]
    if extra := [term for kind, term in imposed.items() if kind in kinds]:
        lines.append(w.line(Letter("δ", "i0"), total([Words("…"), *extra])))
    yield from formulas(lines)
    spans = [member.spans["z"] for member in w.structure.members.values()]
    if any(span.plain for span in spans):
        (a, b), (c, d) = ([Letter("M", end, mark) for end in "ab"] for mark in ("", "′"))
        yield w.say("force.linear", first=w.words.listed([a, b]), second=w.words.listed([c, d]))
        yield from formulas([Display(Ratio(w.s, 6 * EI) * Bracket(2 * a * c - a * d - b * c + 2 * b * d))])
    if special := list(flexibilities(w, inverted=False)):
        yield w.say("force.special")
        yield from special


def mohr(w: Working) -> Iterator[Block]:
    view = _view(w)
    if not view.letters:
        return
    force = view.force
    by_kind = {kind: force.terms(kind) for kind in KINDS}
    by_kind = {kind: forms for kind, forms in by_kind.items() if any(forms.values())}
    yield from _general(w, list(by_kind))
    if loaded := [
        member for member in force.members if is_loaded(member.spans["z"]) and any(member.spans["z"].free_rotations)
    ]:
        yield w.say("force.free", alpha=Letter("α"), M=Letter("M", "0"), xi=equal(XI, X / w.s))
        yield from list(free_rotation_formulas(w, [member.spans["z"] for member in loaded]))[1:]
        for member in loaded:
            yield from free_rotation_table(w, member, "z")
    yield from free_lengthenings(w, force.members)
    places: list[tuple[Force, Force | None]] = [
        *combinations_with_replacement(view.letters, 2),
        *((row, None) for row in view.letters),
    ]

    def entry(forms: dict[Force, Linear], row: Force, state: Force | None) -> Math:
        return w.result(_in_state(w, forms[row], state, view.signs[row]))

    yield w.say("force.coefficients", symmetric=equal(Letter("δ", "ij"), Letter("δ", "ji")))
    yield from formulas(
        w.line(_delta(w, *place), total(_terms(w, *place)), entry(force.equations, *place)) for place in places
    )
    if len(by_kind) > 1 and not w.brief:
        yield w.say("force.kinds")
        rows = (
            [_delta(w, *place), *(entry(forms, *place) for forms in (*by_kind.values(), force.equations))]
            for place in places
        )
        yield table(["", *(w.words(f"force.{kind}") for kind in by_kind), w.words("tables.sum")], rows)


def solution(w: Working) -> Iterator[Block]:
    view = w.view
    if view.letters:
        closing = Letter("δ", "i0") + Summation(Letter("δ", "ij") * Letter("X", "j"))
        yield w.say("force.compatible", equation=equal(closing, ZERO))
        yield from formulas(balance_line(view, w.style, form, view.tags[key]) for key, form in view.equations.items())
        yield from solving(w, with_matrix=False, last=[])


def superposition(w: Working) -> Iterator[Block]:
    view = w.view
    forms = {a: view.moment_form(a) for member in w.structure.members.values() for a in view.end_actions(member)}
    if view.letters:
        yield w.say("force.superposition")
        yield from formulas(
            solved_line(w, w.lettering.moment(a), form, "moment") for a, form in forms.items() if form is not None
        )
