"""The ways in which a script can be read: which unknowns the student chose, found from their own lines."""

from collections.abc import Iterator, Sequence
from itertools import islice, permutations, product
from math import copysign, isclose

from ...algebra.linear import Linear
from ...analysis.analysis import Analysis
from ...calculation import quantities as q
from ...calculation.lines import Key
from ...errors import ModelError
from ...methods import BY_BENDING_ALONE
from ...methods.force import GAP, REDUNDANT, ForceMethod
from ...methods.protocol import Options
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...methods.three_moments import SUPPORT
from ...model.places import Action, Whole
from ..problem import Problem
from .answers import Answer
from .claims import NEAR, Choice, Reading, Script, measure_of, own_key, stiffness_multiples
from .own_sways import own_sways
from .tables import CROSS, distributions

MOST_REDUNDANT_CHOICES = 24
_BY_SLOPES = (JOINT, SWAY_EQUATION)
_OF_BARS = (q.STIFFNESS, q.FIXED_END, q.CHORD, q.SWAY)


def routes(problem: Problem, script: Script, options: Options) -> Iterator[tuple[Analysis, float]]:
    """The calculations that the student may have followed, the likeliest first, each with its oddness."""
    answers = script.answers
    method = next((each.method for each in answers if each.method), options.method)
    shared = () if method == "force" else _OF_BARS  # lines that this method has too
    own = [each for each in (*_BY_SLOPES, *_OF_BARS) if each not in shared]
    symbols = (*own, q.SWAY, *(() if method == "matrix" else (q.ROTATION,)))
    if not any(each.method for each in answers) and (
        any(each.key.quantity in own for each in answers) or any(key.quantity in symbols for key in script.symbols)
    ):
        method = "slope-deflection"
    if method in BY_BENDING_ALONE:
        yield from distributions(problem, script) if method == CROSS else [(problem.worked_by(Options(method)), 0.0)]
        return
    if method == "force":
        yield from _by_forces(problem, script, options.redundants)
        return
    kept = frozenset(_kept(problem.analysis, answers)) if method == "slope-deflection" else frozenset()
    yield problem.worked_by(Options(method, kept=kept)), 0.0
    known = problem.analysis.linkage.shortcuts.known
    if method == "slope-deflection" and all(each.is_result for each in answers):
        pins = (
            (x, problem.analysis.lines[x.key].value)
            for x in answers
            if x.key.quantity is q.MOMENT and x.key.place in known
        )
        if any(
            (form := script.forms[x]) and not isclose(abs(form.constant), abs(right), rel_tol=NEAR) for x, right in pins
        ):
            yield problem.worked_by(Options(shortcuts=False)), 1.5  # by the shortcuts, no slip could reach a pin
    if any(not each.is_result or each.key.quantity in (q.STIFFNESS, q.SWAY) or each.method for each in answers):
        if mirror := problem.worked_by(Options(method, find_symmetry=True)).linkage.mirror:
            images = {Whole(mirror.bars[x.bar]) if isinstance(x, Whole) else mirror.nodes[x] for x in kept}
            yield problem.worked_by(Options(method, kept=kept | images, find_symmetry=True)), 0.5
        overhangs = {Whole(member.name) for member, _ in problem.analysis.linkage.shortcuts.overhangs} - kept
        if overhangs and method == "slope-deflection":
            yield problem.worked_by(Options(kept=kept | overhangs)), 3.0
        equations = {each.key for each in answers if each.quantity.is_equation}
        if method == "slope-deflection" and not equations <= problem.worked_by(Options(kept=kept)).lines.lines.keys():
            yield problem.worked_by(Options(shortcuts=False)), 3.0


def _kept(analysis: Analysis, answers: Sequence[Answer]) -> Iterator[str | Whole]:
    """What the shortcuts would remove, but the student's formulas hold."""
    members, shortcuts = analysis.structure.members, analysis.linkage.shortcuts
    tips = {member.nodes[tip]: Whole(member.name) for member, tip in shortcuts.overhangs}
    for answer in answers:
        for quantity, place, _ in (each.key for each in answer.working.values()):
            if quantity is q.ROTATION and measure_of(analysis, Key(quantity, place)) is None:
                yield members[place.bar].nodes[place.end] if isinstance(place, Action) else place.node
            elif quantity is q.TRANSLATION and place.node in tips:
                yield tips[place.node]
        if answer.key.quantity is JOINT and not analysis.lines.get(*answer.key):
            yield answer.key.place.split(",")[0]
        own = (answer.key, *(x.key for x in answer.working.values() if x.key.quantity is q.CHORD))
        bars = (Whole(key.place.bar) for key in own if answer.working and isinstance(key.place, (Action, Whole)))
        yield from (bar for bar in bars if bar in tips.values())


def _by_forces(problem: Problem, script: Script, named: tuple[str, ...]) -> Iterator[tuple[Analysis, float]]:
    """Redundants that are not named are looked for, first among the forces that have the student's values."""
    first = problem.worked_by(Options("force", redundants=named))
    yield first, 0.0
    assert isinstance(first.method, ForceMethod)
    released, count = first.method.released, len(first.unknowns)
    if named or count > 4 or not any(each.method for each in script.answers):
        return
    rigid = [x for x in released.actions if x.turns and x.node not in {y.node for y in released.directions if y.turns}]
    forces = [
        x for x in (*released.directions, *{x.node: x for x in rigid}.values()) if first.lines.get(*released.key(x))
    ]
    sizes = {force: abs(first.lines[released.key(force)].value) for force in forces}
    given = {x.key.place: abs(f.constant) for x, f in script.forms.items() if f and x.key.quantity is REDUNDANT[False]}
    pool = [force for force in forces if released.forms[force].terms.keys() & first.unknowns.keys()][:9]
    choices = sorted(
        permutations(pool, count),
        key=lambda each: -sum(isclose(sizes[x], given.get(str(i), -1), rel_tol=NEAR) for i, x in enumerate(each, 1)),
    )

    def possible() -> Iterator[tuple[Analysis, float]]:
        for choice in choices[: 4 * MOST_REDUNDANT_CHOICES]:
            try:
                yield problem.worked_by(Options("force", redundants=tuple(map(str, choice)))), 1.0
            except ModelError:  # they leave a mechanism
                continue

    yield from islice(possible(), MOST_REDUNDANT_CHOICES)


def readings(script: Script, analysis: Analysis, rigidity: float, oddness: float, turn: int = 1) -> Iterator[Reading]:
    """Each choice that the script hints at. A lone answer hints at none: it is taken as the manual defines it."""
    if len(script.answers) == 1:
        yield Reading(script, analysis, Choice(meanings=own_sways(script, analysis, None)[0][0], turn=turn), oddness)
        return
    if any(each.key.quantity is SUPPORT for each in script.answers):  # its equation shows if hogging is positive
        yield from (Reading(script, analysis, Choice(turn=turn, sagging=x), oddness + (x < 0)) for x in (1, -1))
        return
    for stiffness, of_stiffness in _stiffnesses(script, analysis, rigidity):
        for scale, of_scale in _scales(script, analysis, rigidity, stiffness):
            choice = Choice(scale, stiffness, turn=turn)
            if isinstance(analysis.method, ForceMethod):
                ways = _senses(script, analysis)
            else:
                ways = own_sways(script, analysis, Reading(script, analysis, choice))
            for meanings, of_meanings in ways:
                total = oddness + of_stiffness + of_scale + of_meanings
                plain, modified = (
                    Reading(script, analysis, choice._replace(meanings=meanings, modifies=x), total + 2.0 * x)
                    for x in (False, True)
                )
                yield plain
                differ = (
                    a.own.constant != b.own.constant for a, b in zip(plain.claims, modified.claims) if a.own and b.own
                )
                yield from [modified] if any(differ) else ()


def _stiffnesses(script: Script, analysis: Analysis, rigidity: float) -> list[tuple[float, float]]:
    """The student's k over ours: that of a book, such as I/L or 4EI/L, or any that several bars share."""
    given = {x: form.constant for x, form in script.forms.items() if form and x.key.quantity is q.STIFFNESS}
    ratios = [
        [value / analysis.lines[x.key].value / multiple for multiple in stiffness_multiples(analysis, x.key)]
        for x, value in given.items()
        if x.key not in script.asked and float(value) > 0
    ]

    def votes(factor: float) -> int:
        return sum(any(isclose(ratio, factor, rel_tol=0.012) for ratio in each) for each in ratios)

    usual = [share / unit for unit in (1.0, rigidity) for share in (1.0, 0.5, 2.0)]
    found = [(factor, 1.0 if factor != 1 else 0.0) for factor in dict.fromkeys(usual) if factor == 1 or votes(factor)]
    shared = max((each[0] for each in ratios), key=votes, default=1.0)
    if votes(shared) > max(1, *(votes(factor) for factor, _ in found)) and not any(x.has_rigidity for x in given):
        found.append((shared, 2.0))
    most = max(votes(factor) for factor, _ in found)
    return [(factor, oddness) for factor, oddness in found if factor == 1 or votes(factor) == most]


def _scales(script: Script, analysis: Analysis, rigidity: float, stiffness: float) -> list[tuple[float, float]]:
    """The student's unknowns over the true movements. If EI has a value, only their working can show that it was 1."""
    bare = [x for x in script.answers if script.is_scaled(x) and script.forms[x]]
    bare = [x for x in bare if x.key.quantity is not q.CHORD or x.is_result]
    moving = (q.ROTATION, q.SWAY, q.TRANSLATION, q.CHORD)
    shown = [
        x
        for x in bare
        if any(each.key.quantity in moving for each in x.working.values())
        or x.cells
        or x.key.quantity in (q.STIFFNESS, GAP)
    ]
    imposed = {x for x in bare if x.key.quantity is q.CHORD and not analysis.linkage.sways}  # as by a settlement
    moves = [x for x in bare if x.quantity.kind in ("rotation", "translation") and x not in imposed]
    if all(x.key.quantity is q.STIFFNESS for x in (*shown, *moves)) or not (shown or script.is_rigidity_open):
        return [(1.0, 0.0)]
    relative = [share / stiffness for share in (1.0, 0.5, 2.0)] if stiffness != 1 else []
    found = {rigidity: 0.0 if script.is_rigidity_open else 1.0, 1.0: 1.0 if script.is_rigidity_open else 0.0}
    return [*found.items(), *((x, 1.0) for x in relative if not any(isclose(x, other) for other in found))]


def _senses(script: Script, analysis: Analysis) -> list[tuple[dict[Key, Linear], float]]:
    """Each redundant may act either way. Its δ_i0 or its value tells which."""
    keys = {key: Key(REDUNDANT[False], unknown.tag) for key, unknown in analysis.unknowns.items()}
    given = {own_key(analysis, x.key): form.constant for x, form in script.forms.items() if form}
    senses = []
    for unknown in analysis.unknowns.values():
        lines = (analysis.lines[GAP, f"{unknown.tag}0"], analysis.lines[unknown.line]) if len(keys) < 10 else ()
        shown = {copysign(1.0, given[line.key] * line.value) for line in lines if line.key in given}
        senses.append(sorted(shown | {1.0} if len(keys) < 3 else shown or {1.0}, reverse=True))
    return [
        ({own: Linear({key: sense}, 0.0) for (key, own), sense in zip(keys.items(), each)}, 1.0 * each.count(-1))
        for each in islice(product(*senses), 8)
    ]
