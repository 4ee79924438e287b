"""Forces and couples as arrows that point the way they act and keep off the bars."""

from collections.abc import Sequence

from ..paper.fonts import VALUE
from ..paper.geometry import COMPASS, clearance, clearest, upper_side
from ..paper.pens import Pen
from ..paper.placement import Spot
from ..paper.shapes import COUPLE_RADIUS, arrow, turning_arrow
from .scene import Stage

FORCE_LENGTH = 26.0
GAP = 2.6  # between an arrow and what it acts on


def label_action(stage: Stage, pen: Pen, text: str, spots: Sequence[Spot], rank: float = 0.5) -> None:
    colour = "#666666" if pen.layer < 0 else pen.colour or "black"
    stage.label(
        text, spots, VALUE.coloured(colour), rank=rank + 3 * (pen.layer < 0), optional=stage.crowded or pen.layer < 0
    )


def straight_arrow(
    stage: Stage,
    pen: Pen,
    near: complex,
    way: complex,
    direction: complex,
    text: str,
    length: float,
    heads: int = 1,
    *,
    beside: bool = False,
) -> None:
    """It lies from `near` outwards along `way`, and points along `direction`, which is that way or the opposite.

    Its label stands beyond its far end, or with `beside` above it if it lies level.
    """
    far = near + way * length
    tail, tip = (near, far) if clearance(direction, [way]) < 90 else (far, near)
    arrow(stage, pen, tail, tip, heads=heads)
    side = upper_side(way)
    spots = [Spot(far - way * 0.3 * length + across * 1.5, across) for across in (side, -side)]
    spots.insert(2 * (beside and abs(way.imag) < 0.5), Spot(far, way))
    label_action(stage, pen, text, spots)


def arrow_at_node(stage: Stage, pen: Pen, node: str, direction: complex, text: str, *, heads: int = 1) -> None:
    """It pushes the node if that side is free, or else pulls it."""
    is_force, bars = heads == 1 and not pen.dashes, stage.bars_at[node]

    def bands(way: complex) -> float:
        return max(stage.band_height(member, way) for member, _ in stage.scene.structure.ends[node])

    def hindrance(way: complex) -> float:
        return stage.reach(node, way) + 5 * (clearance(way, bars) < 40) + (0 if is_force else bands(way))

    ways, aside = [way for way in (-direction, direction) if clearance(way, bars) > 18], 0j
    if not ways:  # bars run both ways, so it lies beside one
        ways = [-direction]
        aside = 5 * clearest((upper_side(direction), -upper_side(direction)), stage.taken(node), 60)
    way = min(ways, key=hindrance)
    start = stage.reach(node, way) + GAP
    length = max(FORCE_LENGTH * max(stage.size, 0.6), bands(way) + 14 * stage.size - start)
    if pen.dashes:  # a movement of the ground starts beyond the support's symbol
        start, length = max(start, 13 * stage.size), 0.7 * length
    straight_arrow(stage, pen, stage.at(node) + aside + way * start, way, direction, text, length, heads)
    stage.symbols_at[node].append((way, start + length))


def _couple_at_node(stage: Stage, pen: Pen, node: str, sign: float, text: str) -> None:
    """The arc may cross a bar, but keeps off supports and other arrows."""
    symbols = [way for way, _ in stage.symbols_at[node]]
    ways = sorted(COMPASS, key=lambda way: -round(clearance(way, stage.bars_at[node])))
    middle = clearest(ways, symbols, 130)
    sweep = min(220.0, max(110.0, 2 * clearance(middle, symbols) - 40))
    radius = COUPLE_RADIUS * max(stage.size, 0.6) * (1.25 if sweep < 150 else 1) * (1.4 if pen.dashes else 1)
    label_action(stage, pen, text, turning_arrow(stage, pen, stage.at(node), middle, sign, radius, sweep))


def action_at_node(stage: Stage, pen: Pen, node: str, component: str, sign: float, text: str) -> None:
    """A force along a global axis, or a couple about one."""
    turns = component[0] == "r"
    if turns and not stage.model.space:
        _couple_at_node(stage, pen, node, sign, text)
    else:
        direction = stage.camera.axis(component[-1]) * (1 if sign > 0 else -1)
        arrow_at_node(stage, pen, node, direction, text, heads=1 + turns)
