"""Moment distribution: the factors, a table for each stage, the holding forces, and the sum."""

from collections.abc import Iterator
from functools import partial
from weakref import WeakKeyDictionary

from ...analysis.further.distribution import distribution_method, errors_by_cycle
from ...bars import flexibility
from ...bars.bar_equations import PINNED_FIXED_END
from ...bars.bending import MIRRORED_STIFFNESS, NEAR, PINNED_STIFFNESS
from ...bars.gehler_equation import end_moment, pinned_end_moment, pinned_fixed_end
from ...calculation.lines import Line, Quantity
from ...calculation.quantities import FIXED_END, MOMENT
from ...methods import moment_distribution as cross
from ...methods.moment_distribution import HELD, LIMIT, RELEASED, START, TABLE, TRIAL, End
from ...model.places import Action, Freedom
from ...results.ledger import Ledger
from ...typeset.document import Block, Display, Inline, Picture
from ...typeset.tree import ONE, ZERO, Letter, Math, Summation, equal, product, total
from ...virtual_work.equation import work_of_bar
from ...virtual_work.williot import IMPOSED, UNIT_CHORD
from ..page import Page, formulas
from . import equilibrium, stiffness, unknowns
from .sections import sections
from .solving import short_names
from .symmetry import as_image, symmetry

K = Letter("K")
_LEDGERS: WeakKeyDictionary[Page, Ledger] = WeakKeyDictionary()


def ledger_of(page: Page) -> Ledger:
    if page not in _LEDGERS:
        _LEDGERS[page] = Ledger(page.analysis, page.pen, page.words)
        limits = page.lines.of(RELEASED, LIMIT.correction, MOMENT, mark=None)
        page.style.name_denominators(line.value for line in limits)
    return _LEDGERS[page]


def joints(page: Page) -> Iterator[Block]:
    method, sways = distribution_method(page.analysis), page.linkage.sways
    names = [key.node for key in method.joints]
    yield page.sentences(
        *symmetry(page),
        *unknowns.shortcuts(page),
        page.words("distribution.joints", **page.names(names)) if names else page.words("distribution.no_joints"),
        *(unknowns.sways(page) if page.linkage.members else ()),
        page.when(len(method.stages) > len(sways), "distribution.tied"),
        page.when(method.stages, "distribution.stages", len(method.stages)),
    )
    yield from unknowns.figures(page)


def _stiffness_kind(page: Page, end: End) -> Quantity | None:
    """Which multiple of EI/L it is, if any."""
    if isinstance(end, Freedom) or not page.members[end.bar].bending["z"].plain:
        return None
    if end.far in page.linkage.shortcuts.known:
        return PINNED_STIFFNESS
    return MIRRORED_STIFFNESS[page.mirror.sense] if page.mirror and page.mirror.crosses(end.bar) else NEAR


def _stiffness(page: Page, line: Line) -> Display:
    if not (kind := _stiffness_kind(page, line.place)):
        return page.worked(line)
    assert kind.written
    bending = page.members[line.place.bar].bending["z"]
    formula = int(float(kind.written(2, 1))) * page.value(bending.EI) / page.value(bending.s)  # k is 2 EI/L
    return page.ending_in(line, page.pen.letter(line), formula if page.linkage.weight(line.place) == 1 else formula / 2)


def _factor(page: Page, line: Line) -> Display:
    """EI is cancelled."""
    own, joint = line.inputs
    size = page.style.common_stiffness(each.value for each in joint.inputs).value
    top, bottom = (page.style.data(each.value / size) for each in (own, joint))
    working = [] if page.style.is_symbolic(line.value) or top == bottom else [top / bottom]
    return page.chain(page.pen.letter(line), *working, page.style.result(line.value))._replace(source=line)


def factors(page: Page) -> Iterator[Block]:
    ledger, lines, general = ledger_of(page), page.lines, page.general
    ends = [end for end in ledger.columns if lines.get(cross.END_STIFFNESS, end)]
    ends, hanging = ([x for x in ends if (x in page.linkage.shortcuts.known) == known] for known in (False, True))
    yield from (*stiffness.sloping_lengths(page), *sections(page), *stiffness.flexibilities(page))
    if not ends:
        return
    kinds = {_stiffness_kind(page, end) for end in ends}
    special = [end for end in ends if isinstance(end, Action) and not _stiffness_kind(page, end)]
    k_aa, k_ab = Letter("k", "aa"), Letter("k", "ab")
    yield page.sentences(
        page.when(kinds - {None}, "distribution.stiffness", K=equal(K, general.stiffness(NEAR))),
        page.when(PINNED_STIFFNESS in kinds, "distribution.pinned", K=general.stiffness(PINNED_STIFFNESS)),
        *(page.when(x in kinds, "distribution.mirrored", K=general.stiffness(x)) for x in MIRRORED_STIFFNESS.values()),
        page.when(
            special,
            "distribution.special",
            K=equal(K, k_aa),
            carried=k_ab / k_aa,
            pinned=general(flexibility.special_pinned_end_moment, phi_a=1, psi=ZERO, load_term=ZERO),
        ),
        page.when(any(isinstance(end, Freedom) for end in ends), "joints.springs"),
        page.when(hanging, "distribution.overhang"),
    )
    yield from formulas(_stiffness(page, lines[cross.END_STIFFNESS, end]) for end in ends)
    formula = equal(Letter("μ"), general(cross.distribution_factor, own=K, joint=product(Letter("Σ"), K)))
    yield from formulas(
        (_factor(page, lines[cross.FACTOR, x]) for x in ends), page.say("distribution.factors", factor=formula)
    )


# In EIψ/L, for which k is 2: what a chord's rotation gives a clamped bar, and one that is pinned at its far end.
_CLAMPED, _PINNED = int(float(end_moment(2, 0, 0, 1, 0))), int(float(pinned_end_moment(3, 0, 1, 0)))


def _start(page: Page, line: Line) -> Display:
    """With a settlement's share as the sentence has it, where that is all that is added to the loads'."""
    end, kind, lines = line.place, _stiffness_kind(page, line.place), page.lines
    psi = lines.get(UNIT_CHORD, end.whole, IMPOSED) if kind and page.linkage.weight(end) == 1 else None
    if not psi or any(key.turns for key in page.analysis.loading.settlements):
        return page.worked(line)
    bending, pinned = page.members[end.bar].bending["z"], lines.get(PINNED_FIXED_END, end)
    turned = (_PINNED if pinned else _CLAMPED) * page.value(bending.EI) * page.value(psi) / page.value(bending.s)
    return page.ending_in(line, page.pen.letter(line), page.pen.formula(pinned or lines[FIXED_END, end]) + turned)


def _sway_terms(page: Page, starts: list[Line]) -> Inline:
    kinds, psi = {_stiffness_kind(page, line.place) for line in starts}, page.general.psi
    clamped, pinned = (n * page.general.EI * psi / page.general.s for n in (_CLAMPED, _PINNED))
    return page.sentences(
        page.when(kinds - {PINNED_STIFFNESS, None}, "distribution.chord", moment=clamped, psi=psi),
        page.when(PINNED_STIFFNESS in kinds, "distribution.pinned_chord", moment=pinned, psi=psi),
        page.when(None in kinds, "distribution.special_chord", moment=-(Letter("k", "aa") + Letter("k", "ab")) * psi),
    ).parts


def starting_moments(page: Page) -> Iterator[Block]:
    """Those that are more than the fixed-end moments of the loads."""

    def is_new(line: Line) -> bool:
        end, numbers = line.place, page.pen.in_numbers(line)
        return end not in page.linkage.shortcuts.known and numbers not in (ZERO, page.value(line))

    starts = [line for line in page.lines.of(START) if is_new(line)]
    pinned = [x for x in starts if page.lines.get(PINNED_FIXED_END, x.place) and _stiffness_kind(page, x.place)]
    turned = [x for x in starts if any((y.quantity, y.mark) == (UNIT_CHORD, IMPOSED) for y in x.inputs)]
    general = page.general
    why = page.sentences(
        page.when(pinned, "distribution.corrected", formula=general(pinned_fixed_end), far=general.moments[1]),
        page.when(len(pinned) < len(starts) and not turned, "distribution.as_held"),
        _sway_terms(page, turned),
        page.words("distribution.starts"),
    )
    yield from formulas((_start(page, line) for line in starts), why)


def _couples(page: Page) -> Iterator[Inline]:
    for key in distribution_method(page.analysis).joints:
        couple = page.lines[page.analysis.unknowns[key].equation].term.parts[1]
        yield page.when(couple.value, "distribution.couple", node=key.node, couple=page.pen.written(couple.value))


def _limit(page: Page, stage: str) -> Iterator[Block]:
    """In closed form, all the cycles are summed at once."""
    ledger, lines, pen = ledger_of(page), page.lines, page.pen
    released = {line.place: line for line in lines.of(RELEASED, mark=stage)}
    shares = {
        line.place: (ledger.letters.get(line.place) or pen.value(line)) * pen.letter(released[line.inputs[-1].place])
        for line in lines.of(cross.FACTOR)
        if line.inputs and line.value
    }
    carried: dict[End, Math] = {
        line.place: pen.value(line.inputs[0]) * shares[line.inputs[1].place]
        for line in lines.of(cross.CARRY, mark=cross.row_mark(stage, 1))
        if line.inputs and line.inputs[1].place in shares
    }
    equations, is_first = [], page.printed.isdisjoint(x.key for x in lines.of(LIMIT.sums, mark=None))
    for tag, line in released.items():
        ends = [end for end in shares if lines[cross.FACTOR, end].inputs[-1].place == tag]
        first = pen.value(lines[cross.UNBALANCE, tag, cross.row_mark(stage, 1)])
        equations.append(
            Display(equal(pen.letter(line), -first - total(carried.get(x, ZERO) for x in ends)), source=line)
        )
    yield from formulas(
        equations, page.say("distribution.limit" if is_first else "distribution.likewise", B=Letter("T"))
    )
    yield from formulas(map(page.result, released.values()) if any(x in shares for x in carried) else ())
    sums = (
        page.ending_in(
            x,
            pen.letter(x),
            total([pen.value(lines[START, x.place, stage]), shares.get(x.place, ZERO), carried.get(x.place, ZERO)]),
        )
        for x in (lines[LIMIT.sums, end, stage] for end in ledger.columns)
        if x.value
    )
    yield from formulas(sums, page.say("distribution.limits"))
    yield from short_names(page) if is_first else ()


def _convergence(page: Page) -> Iterator[Block]:
    from ...drawing import plot_solution

    if not page.brief and sum(error > 1e-12 for error in errors_by_cycle(page.analysis)) > 1:
        draw = partial(plot_solution, page.analysis, "convergence", wording=page.wording)
        yield Picture("convergence", page.words("distribution.convergence"), draw)


def _is_loaded(page: Page) -> bool:
    return any(line.value for line in page.lines.of(START, TABLE.sums))


def _how(page: Page, *more: Inline) -> Iterator[Block]:
    ledger = ledger_of(page)
    if ledger.method.joints:
        yield page.sentences(
            page.words("distribution.cycle"), page.when(not ledger.is_closed, "distribution.rounded"), *more
        )


def held(page: Page) -> Iterator[Block]:
    ledger, couples = ledger_of(page), _couples(page)
    has_stages = bool(ledger.method.stages)
    if has_stages and not _is_loaded(page):
        yield page.say("distribution.unloaded")
        return
    yield from starting_moments(page)
    is_last = not (has_stages or ledger.is_closed)
    yield from _how(page, *couples, page.when(is_last, "distribution.exact"))
    yield from ledger.tables([*ledger.stage_rows(HELD), *(ledger.limit_rows() if is_last else ())])
    yield from _limit(page, HELD) if ledger.is_closed else ()
    yield from () if has_stages else _convergence(page)


def swayed(page: Page) -> Iterator[Block]:
    ledger, lines = ledger_of(page), page.lines
    for i, (stage, key) in enumerate(ledger.method.stages.items()):
        trial, starts = lines[TRIAL, stage], [x for x in lines.of(START, mark=stage) if x.value]
        size = equal(page.analysis.letters[key], page.pen.letter(trial), page.style.with_factor(trial.value, -1, 0))
        yield page.sentences(
            page.words("distribution.trial" if starts else "distribution.idle", size=size, moment=cross.TRIAL_MOMENT),
            page.when(len(ledger.method.stages) > 1, "distribution.others_held"),
            _sway_terms(page, [] if i else starts),
            tells=[trial],
        )
        alike: dict[Math, list[Line]] = {}
        for line in starts:
            rate = page.style.with_factor(line.value / trial.value, 1)
            alike.setdefault(rate * page.pen.letter(trial), []).append(line)
        yield from formulas(page.ending_in(own[0], *map(page.pen.letter, own), x) for x, own in alike.items())
        yield from () if i or _is_loaded(page) else _how(page)
        yield from ledger.tables(ledger.stage_rows(stage)) if starts else ()
        yield from _limit(page, stage) if ledger.is_closed and starts else ()


def holding(page: Page) -> Iterator[Block]:
    ledger = ledger_of(page)
    outcome, lines = (LIMIT, page.lines) if ledger.is_closed else (TABLE, ledger.lines)
    forces = lines.of(outcome.holding, mark=None)
    if not forces:
        return
    equations = [page.lines[page.analysis.unknowns[key].equation] for key in ledger.method.stages.values()]
    R, psi, work = Letter("R", "I"), Letter("ψ", sup="I"), Letter("W", "I")
    if equations[0].about:
        yield page.sentences(
            *equilibrium.cut_sentences(page, equations), page.words("distribution.by_cut", R=Letter("R"))
        )
    else:
        ends = {"moment": Letter("m", page.general.ends[0]), "far_moment": Letter("m", page.general.ends[1])}
        bars = -Summation(-page.general(work_of_bar, psi=psi, fixed=ZERO, far_fixed=ZERO, **ends))
        yield page.sentences(
            page.words("distribution.by_work", formula=equal(R, bars - work), W=work),
            *equilibrium.other_work(page, equations),
        )
        yield from equilibrium.work_of_loads(page, equations)
    shown = (page.worked(x, *[outcome.sums] * ledger.is_closed) for x in forces)
    yield from formulas(shown, page.say("distribution.holding"))


def correction(page: Page) -> Iterator[Block]:
    ledger, pen = ledger_of(page), page.pen
    outcome, lines = (LIMIT, page.lines) if ledger.is_closed else (TABLE, ledger.lines)
    factors = lines.of(outcome.correction)
    if not factors:
        return
    equations = (pen.in_numbers(x, *[outcome.holding] * ledger.is_closed) for x in lines.of(outcome.equation))
    why = page.say("distribution.correction", len(factors), c=Letter("c"))
    if len(factors) == 1:
        yield from formulas([Display(next(equations), then=page.result(factors[0]).math, source=factors[0])], why)
        return
    yield from formulas((Display(x, c.place, source=c) for x, c in zip(equations, factors)), why)
    yield from formulas(map(page.result, factors), page.say("solving.result", len(factors)))


def end_moments(page: Page) -> Iterator[Block]:
    ledger, weight = ledger_of(page), page.linkage.weight
    moments = [x for x in page.lines.of(MOMENT, step="end_moments") if not page.in_truss_bar(x)]
    if ledger.method.stages and not ledger.is_closed:
        yield page.sentences(page.words("distribution.sum"), page.words("distribution.exact"))
        yield from ledger.tables([*ledger.superposed_rows(), *ledger.limit_rows()])
    elif ledger.method.stages:
        totals = (page.lines[LIMIT.total, x.place] for x in moments if weight(x.place) == 1 and x.value)
        lines = (page.ending_in(x, page.pen.letter(x), _superposed(page, x.place)) for x in totals)
        yield from formulas(lines, page.say("distribution.sum"))
    doubled = (page.worked(x) for x in moments if weight(x.place) == 0.5 and x.value)
    yield from formulas(doubled, page.say("distribution.doubled"))
    images = (as_image(page, x) or page.result(x) for x in moments if not weight(x.place) and page.analysis.value(x))
    yield from formulas(images, page.say("symmetry.other_half"))
    yield from _convergence(page) if ledger.method.stages else ()


def _superposed(page: Page, end: End) -> Math:
    stages = distribution_method(page.analysis).stages
    sums = {stage: page.lines[LIMIT.sums, end, stage] for stage in (HELD, *stages)}
    return total((Letter("c", x) if x else ONE) * page.pen.letter(line) for x, line in sums.items() if line.value)


def movements(page: Page) -> Iterator[Block]:
    lines = [page.lines[unknown.line] for unknown in page.analysis.unknowns.values()]
    yield from formulas(
        (page.worked(x, letters=True) for x in lines), page.say("distribution.movements", B=Letter("T"))
    )
