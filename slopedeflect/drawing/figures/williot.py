"""Williot's diagram: every node's translation drawn from one pole.

A bar's two ends then differ by its growth along it, and by ψ times its length at right angles to it.
"""

from collections.abc import Mapping, Sequence

from ...bars.member import Member
from ..paper.fonts import NAME, NOTE
from ..paper.geometry import Box, facing, inner, unit, upper_side
from ..paper.mathtext import literal
from ..paper.page import captioned
from ..paper.pens import DIAGRAM, HINGE, LOAD
from ..paper.placement import Spot
from ..paper.shapes import circle
from ..paper.sheet import Sheet
from ..parts.scene import Scene

SIZE = 52.0  # points
MOST_NAMES = 4  # of the nodes or bars that fall together


def williot_sheet(scene: Scene, members: Sequence[Member], moves: Mapping[str, complex]) -> Sheet:

    box, sheet = Box.around([0j, *moves.values()]), Sheet()
    factor = SIZE / max(box.width, box.height)
    images = {node: _rounded(move * factor) for node, move in moves.items()}
    middle = box.centre * factor + 0.01 * (1 - 1j)
    across: dict[frozenset[complex], list[str]] = {}
    for member in members:
        first, second = (images[node] for node in member.nodes)
        along = scene.along(member)
        corner = _rounded(first + along * inner(second - first, along))
        if abs(corner - first) > 0.01:
            sheet.draw(LOAD._replace(name="growth", width=1.6), (first, corner))
            _label_line(sheet, f"∥ {literal(member.name)}", first, corner, middle)
        else:
            corner = first
        if abs(second - corner) > 0.01:
            across.setdefault(frozenset((corner, second)), []).append(literal(member.name))
    for ends, names in across.items():
        first, second = sorted(ends, key=lambda point: (point.real, point.imag))
        sheet.draw(DIAGRAM._replace(name="williot"), (first, second))
        _label_line(sheet, f"⊥ {_few(names)}", first, second, middle)
    together: dict[complex, list[str]] = {0j: []}
    for node, image in images.items():
        together.setdefault(image, []).append(literal(node) + "′")
    for image, names in together.items():
        circle(sheet, HINGE if image else HINGE.filled(), image, 1.8)
        way = unit(image - middle)
        text = _few(names) if image else _few([scene.writer.say("pole"), *names])
        sheet.label(text, [Spot(image + way, way)], NAME._replace(bold=False), rank=0, optional=len(together) > 10)
    return captioned(sheet, "", [scene.writer.say("williot")])


def _rounded(point: complex) -> complex:
    return complex(round(point.real, 4), round(point.imag, 4))


def _few(names: list[str]) -> str:
    return ", ".join(names if len(names) <= MOST_NAMES else [*names[: MOST_NAMES - 1], "…"])


def _label_line(sheet: Sheet, text: str, first: complex, second: complex, middle: complex) -> None:
    side = facing(upper_side(unit(second - first)), (first + second) / 2 - middle + 0.02j)
    spots = [Spot(first + (second - first) * share, side * way) for way in (1, -1) for share in (0.5, 0.35, 0.65)]
    sheet.label(text, spots, NOTE, optional=True, swing=25)
