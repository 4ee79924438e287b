"""Checks that a reader can repeat: the joints, the storeys and the whole frame."""

from collections.abc import Iterator

from ...algebra.vectors import plus
from ...model.parts import AXES
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Equality, Letter, Math, Summation, equal, product, total
from ...virtual_work.structure import Freedom
from ..working import Working, formulas
from .forces import for_statics
from .joints import couple_at, moments_at
from .pieces import global_pieces
from .sways import column_shears, storey


def _joints(w: Working) -> Iterator[Display]:
    held = set(w.view.held())
    for key in (key for key in w.structure.freedoms if key.turns and key not in held):
        terms = [
            product(w.data(share), w.put(w.lettering.moment(a), w.view.moment(a))) for a, share in moments_at(w, key)
        ]
        if sum(term != ZERO for term in terms) > 1:
            yield Display(Equality((total(terms), w.data(couple_at(w, key)))), w.lettering.joint(key))


def _storeys(w: Working) -> Iterator[Display]:
    for sway in w.view.linkage.sways if w.view.slopes is w.view else ():
        if floor := storey(w, sway):
            moments = {
                a: w.put(w.lettering.moment(a), w.view.moment(a))
                for m, _ in floor.columns
                for a in w.view.end_actions(m)
            }
            if (shears := column_shears(w, floor, moments)) != ZERO:
                yield Display(Equality((shears, w.data(floor.load))), w.view.tags[sway])


def _acting(w: Working, component: str) -> Iterator[tuple[Math, tuple[object, ...]]]:
    """Every load and reaction along or about one global axis, with where it acts. Couples have the notation's sign."""
    structure, turn = w.structure, w.lettering.turn if component[0] == "r" else 1
    for key in w.view.held():
        if key.component == component:
            yield w.put(w.lettering.reaction(key)[0], w.view.reaction(key)), structure.points[key.node]
    for node, point in structure.points.items():
        if load := structure.loads.get(Freedom(node, component)):
            yield w.data(load * turn), point
    for member in structure.members.values():
        for piece in global_pieces(w, member, component):
            yield (
                product(w.data(w.field.one * turn), piece.math),
                plus(structure.points[member.nodes[0]], member.axes[0], piece.at),
            )


def whole_frame(w: Working) -> Iterator[Block]:
    pole = next(iter(w.model.supports))
    origin, lines = w.structure.points[pole], []
    for axis in w.model.axes:
        lines.append((Letter("F", axis), total(math for math, _ in _acting(w, axis))))
    for i, axis in enumerate(AXES):
        if f"r{axis}" not in w.model.components:
            continue
        terms = [math for math, _ in _acting(w, f"r{axis}")]
        for along, arm, sign in ((i - 1, i - 2, 1), (i - 2, i - 1, -1)):
            for math, point in _acting(w, AXES[along]):
                lever = (point[arm] - origin[arm]) * sign * w.lettering.turn
                terms += [] if w.is_zero(lever, w.structure.typical_length) else [product(math, w.data(lever))]
        lines.append((Letter("M", axis if w.model.space else ""), total(terms)))
    if kept := [Display(equal(Summation(letter), math, ZERO)) for letter, math in lines if math != ZERO]:
        yield w.say("checks.whole", node=pole)
        yield from formulas(kept)


def checks(working: Working) -> Iterator[Block]:
    w = for_statics(working)
    for key, lines in (("checks.joints", list(_joints(w))), ("checks.storeys", list(_storeys(w)))):
        if lines and not w.brief:
            yield w.say(key, len(lines))
            yield from formulas(lines)
    yield from whole_frame(w)
