"""The bar equations in terms of the unknowns, and later with the solution put in."""

from collections.abc import Iterator

from ...algebra.linear import Linear
from ...bars.member import Action, Member
from ...results.sways import chord_form
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Inline
from ...typeset.tree import ZERO, Bracket, Letter, Math, Ratio, Sum, equal, negated, product, total
from ...virtual_work.structure import Freedom
from ..working import SHORT, Working, formulas
from .bar_formula import End, General, bending, grouped, half_difference, stiffnesses
from .chords import in_sways, lengthening, psi_letter
from .fixed_end import clamped, held_tension
from .overhangs import known_moment
from .stiffness import is_special


def end_turn(w: Working, action: Action) -> Linear:
    """The rotation that enters the bar equation at one end, in the notation's signs."""
    member, view = w.structure.members[action.bar], w.view
    own = Freedom(member.nodes[action.end], f"r{action.kind}", member.name)
    direction = member.axes[0] if action.kind == "T" else member.spans[action.kind].normal
    if own in view.linkage.motion:
        return view.shown(view.linkage.motion[own], view.sign_of(action))
    form = w.structure.component(own.node, direction, turning=True)
    return view.shown(form.substituted(view.linkage.motion), view.sign_of(action))


def turn_letter(w: Working, action: Action) -> Letter:
    return w.lettering.at_end(Letter(w.notation.rotation), action)


def turn_math(w: Working, action: Action) -> Math:
    """About a skew axis, a letter that `_skew_rotations` defines."""
    form = end_turn(w, action)
    return (
        turn_letter(w, action)
        if _is_skew(w, action) and len(form.terms) > 1
        else grouped(w.style.linear(form, w.view.letters))
    )


def _is_skew(w: Working, action: Action) -> bool:
    return "′" in w.lettering.axis(w.structure.members[action.bar], action.kind)[0]


def chord_math(w: Working, member: Member, plane: str) -> Math:
    form = chord_form(w.view, member, plane)
    if w.notation.by_deflections and member.spans[plane].plain:
        return in_sways(w, form * -member.length)
    written = in_sways(w, form)
    return written if width(written) < 1.5 * SHORT else psi_letter(w, member, plane)


def is_known(w: Working, action: Action) -> bool:
    return (action._replace(end=0) if action.kind == "T" else action) in w.method.shortcuts.known


def _bending(w: Working, action: Action) -> Math:
    member, other = w.structure.members[action.bar], action._replace(end=1 - action.end)
    span, pinned = member.spans[action.kind], is_known(w, other)
    fixed = [w.data(value * w.view.sign_of(action)) for value in clamped(w, member, action.kind)]
    end = End(
        turn_math(w, action),
        ZERO if pinned else turn_math(w, other),
        chord_math(w, member, action.kind),
        fixed[action.end],
    )
    far = w.data(known_moment(w, other)) if pinned else ZERO
    if span.plain:
        k = [w.data(value) for value in stiffnesses(w, span.k, span.length, pinned)]
        return bending(w, k, end, pinned, half_difference(far, fixed[other.end]) if pinned else ZERO)
    full, i, j = span.law({}).stiffness, action.end, other.end
    near, beyond = (total([turn, negated(grouped(end.chord))]) for turn in (end.near, end.far))
    if not pinned:
        return total([product(w.result(full[i][i]), near), product(w.result(full[i][j]), beyond), end.fixed])
    across = w.result(full[i][j] * w.sign(full[i][j]))
    reduced = Bracket(w.result(full[i][i]) - Ratio(across**2, w.result(full[j][j])))
    carried = product(Ratio(w.result(full[i][j]), w.result(full[j][j])), total([far, negated(grouped(fixed[j]))]))
    return total([product(reduced, near), end.fixed, carried])


def _torsion(w: Working, action: Action) -> Math:
    rod = w.structure.members[action.bar].rods["T"]
    twist = total([turn_math(w, action), negated(turn_math(w, action._replace(end=1 - action.end)))])
    return total([product(w.data(rod.stiffness), twist), w.data(rod.clamped[action.end] * w.view.sign_of(action))])


def bar_forms(w: Working) -> Iterator[tuple[Action, Linear]]:
    for member in w.method.members:
        for action in w.view.end_actions(member):
            if (form := w.view.moment_form(action)) is not None:
                yield action, form


def tension_letter(w: Working, member: Member, end: int = 0) -> Letter:
    """Without a load along the bar, one letter serves both ends."""
    return w.lettering.at_end(Letter("N"), Action(member.name, "N", end if member.rods["N"].loads else 0))


def tension_form(w: Working, member: Member) -> Linear:
    form = w.view.shown(w.method.forces[Action(member.name, "N")])
    return Linear(form.terms, form.constant - member.rods["N"].clamped[0])


def spring_letter(w: Working, freedom: Freedom) -> Letter:
    return Letter("S", w.lettering.joint(freedom) if freedom.turns else f"{freedom.node},{freedom.component}")


def spring_form(w: Working, freedom: Freedom) -> Linear:
    """What the node exerts on its spring: along the global axis, or in the notation's sense of turning."""
    return w.view.shown(w.method.spring_forces[freedom], w.lettering.turn if freedom.turns else 1)


def general_formulas(w: Working) -> Iterator[Block]:
    general, members, laws = General(w), w.method.members, w.method.laws
    spans = [
        (m, p, span, sum(is_known(w, Action(m.name, p, end)) for end in (0, 1)))
        for m in members
        for p, span in m.spans.items()
    ]

    def has(plain: bool, known: int) -> bool:
        return any(span.plain == plain and count == known and not span.law({}).locks for *_, span, count in spans)

    k = {sub: Letter("k", sub) for sub in ("aa", "ab", "bb")}
    near, far = (Bracket(turn - general.psi) for turn in (general.near, general.far))
    carried = Ratio(k["ab"], k["bb"]) * Bracket(general.moments[1] - general.fixed[1])
    cases: list[tuple[bool, str, Math]] = [
        (has(True, 0), "plain", general.equation()),
        (has(True, 1), "pinned", general.equation(pinned=True)),
        (has(False, 0), "special", equal(general.moments[0], k["aa"] * near + k["ab"] * far + general.fixed[0])),
        (
            has(False, 1),
            "special_pinned",
            equal(
                general.moments[0],
                Bracket(k["aa"] - Ratio(k["ab"] * k["ab"], k["bb"])) * near + general.fixed[0] + carried,
            ),
        ),
    ]
    if w.model.space:
        torque = Letter("𝔗", general.ends[0]) if w.notation.name == "bazant" else general.fixed[0]
        twist = equal(
            general.moments[0],
            Letter("k", sup="′") * Bracket(general.near - general.far)
            + (torque if any(m.rods["T"].loads for m in members) else ZERO),
        )
        cases.append(
            (any(not m.rods["T"].rigid and not is_known(w, Action(m.name, "T")) for m in members), "torsion", twist)
        )
    for present, key, formula in cases:
        if present:
            yield w.say(f"bars.{key}", moment=general.moments[1], near=general.near, far=general.far)
            yield from formulas([Display(formula)])
    if rigid := [name for (name, _), law in laws.items() if law.locks]:
        yield w.say("bars.rigid", **w.names(rigid))


def _skew_rotations(w: Working) -> Iterator[Block]:
    actions = [a for a, _ in bar_forms(w) if _is_skew(w, a) and not is_known(w, a) and len(end_turn(w, a).terms) > 1]
    if actions:
        yield w.say("bars.skew")
        yield from formulas(w.line(turn_letter(w, a), w.style.linear(end_turn(w, a), w.view.letters)) for a in actions)


def bar_equations(w: Working) -> Iterator[Block]:
    view, lines = w.view, []
    for action, form in bar_forms(w):
        span = w.structure.members[action.bar].spans.get(action.kind)
        collected = w.style.linear(form, view.letters)
        if is_known(w, action) or (span and is_special(span) and span.law({}).locks):
            lines.append(w.line(w.lettering.moment(action), collected))
        else:
            lines.append(
                w.line(w.lettering.moment(action), _bending(w, action) if span else _torsion(w, action), collected)
            )
    if not view.letters and all(is_known(w, action) for action, _ in bar_forms(w)):
        return
    yield from general_formulas(w)
    yield from _skew_rotations(w)
    if lines:
        general, turning = General(w), any(chord_form(view, m, plane) for m in w.method.members for plane in m.spans)
        still = equal(general.gap if w.notation.by_deflections else general.psi, ZERO)
        yield w.sentences(
            () if turning else w.words("bars.no_chords", psi=still),
            w.words("bars.space") if w.model.space else (),
            w.words("bars.put_in"),
        )
        yield from formulas(lines)
    yield from _stretching(w)
    yield from _springs(w)


def _stretching(w: Working) -> Iterator[Block]:
    members, lines = [member for member in w.method.members if not member.rods["N"].rigid], []
    for member in members:
        rod, written = member.rods["N"], w.style.linear(lengthening(w, member), w.view.letters)
        stretch = total(
            [Letter("e", member.name) if isinstance(written, Sum) else written, negated(grouped(w.data(rod.growth)))]
        )
        numbers = total([product(w.data(rod.stiffness), stretch), held_tension(w, member) if rod.loads else ZERO])
        lines.append(
            w.line(tension_letter(w, member), numbers, w.style.linear(tension_form(w, member), w.view.letters))
        )
    if members:
        e: Math = Bracket(Letter("e") - Letter("λ")) if any(m.rods["N"].growth for m in members) else Letter("e")
        held = Letter("N", sup="0") if any(m.rods["N"].loads for m in members) else ZERO
        yield w.say("bars.stretching", N=equal(Letter("N"), total([Letter("EA") / w.s * e, held])))
        yield from formulas(lines)


def _springs(w: Working) -> Iterator[Block]:
    lines = []
    for freedom, stiffness in w.structure.springs.items():
        form = spring_form(w, freedom)
        strain = w.style.linear(form * (1 / stiffness), w.view.letters)
        lines.append(
            w.line(spring_letter(w, freedom), product(w.data(stiffness), strain), w.style.linear(form, w.view.letters))
        )
    if lines:
        yield w.say("bars.springs", len(lines), S=Letter("S"))
        yield from formulas(lines)


def solved_line(w: Working, letter: Math, form: Linear, kind: str) -> Display:
    view = w.view
    value = view.state.cleaned(form.at(view.values), kind)
    numbers = w.with_values(form, view.values, view.letters)
    short = all(width(w.result(view.values[key])) <= 1.5 * SHORT for key in form.terms)
    return w.outcome(letter, *([numbers] if short and form.terms else []), value=value, kind=kind)


def end_moments(w: Working) -> Iterator[Block]:
    if not w.view.letters:
        return
    lines = [solved_line(w, w.lettering.moment(action), form, "moment") for action, form in bar_forms(w)]
    stretching = [member for member in w.method.members if not member.rods["N"].rigid]
    lines += [solved_line(w, tension_letter(w, member), tension_form(w, member), "force") for member in stretching]
    lines += [
        solved_line(w, spring_letter(w, key), spring_form(w, key), "moment" if key.turns else "force")
        for key in w.structure.springs
    ]
    common = w.style.common_stiffness(value for _, form in bar_forms(w) for value in form.terms.values())
    cancels: Inline = (
        w.words("results.cancels", EI=w.data(common)) if w.is_symbolic(common) and not w.style.in_letters else ()
    )
    yield w.sentences(w.words("results.put_back"), cancels)
    yield from formulas(lines)
