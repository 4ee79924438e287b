"""The data of the bars: their own axes, and the properties of their sections."""

from collections.abc import Iterator

from ...model import sections as rules
from ...model.parts import Bar
from ...typeset.document import Block
from ...typeset.tree import Letter, equal, total
from ..language import Part
from ..page import Page


def own_axes(page: Page) -> Iterator[Block]:
    if page.model.space:
        letters = [Letter(name, sup="′") for name in "xyz"]
        rows: list[tuple[str, str, list[Part]]] = [
            (
                name,
                "",
                [total(page.style.term(part, Letter(x)) for part, x in zip(axis, "xyz")) for axis in member.axes],
            )
            for name, member in page.members.items()
        ]
        yield page.say("stiffness.axes", x=letters[0])
        yield page.bar_table(letters, rows)


def _rows(page: Page, bars: list[Bar], round_ones: bool) -> list[tuple[str, str, list[Part]]]:
    rows: list[tuple[str, str, list[Part]]] = []
    for bar in bars:
        if bar.section and (bar.section.J is not None) == round_ones:
            values = [
                *map(bar.section.size.get, "dt" if round_ones else "bh"),
                bar.E,
                *rules.properties(bar, page.model.space),
            ]
            rows.append((bar.name, "", ["–" if value is None else page.style.given(value) for value in values]))
    return rows


def sections(page: Page) -> Iterator[Block]:
    bars, space = [bar for bar in page.model.bars.values() if rules.bends_by_section(bar)], page.model.space
    b, h, d, t, I, J, E, gamma = map(Letter, "bhdtIJEγ")
    if (rows := _rows(page, bars, False)) and space:
        Iy, Iz = Letter("I", "y′"), Letter("I", "z′")
        inertias = {"Iy": equal(Iy, rules.rectangle_inertia(b, h)), "Iz": equal(Iz, rules.rectangle_inertia(h, b))}
        torsion = equal(J, rules.torsion_constant(gamma, h, b))
        yield page.say("stiffness.rectangles_in_space", 1, **inertias, J=torsion, gamma=gamma, b=b, h=h)
        yield page.bar_table([b, h, E, Iy, Iz, gamma, J], rows)
    elif rows:
        yield page.say("stiffness.rectangles", I=equal(I, rules.rectangle_inertia(b, h)))
        yield page.bar_table([b, h, E, I], rows)
    if rows := _rows(page, bars, True):
        yield page.say("stiffness.circles", I=equal(I, rules.tube_inertia(Letter("π"), d, t)), J=equal(J, 2 * I))
        yield page.bar_table([d, t, E, I, *([J] if space else [])], rows)
    if len(moduli := {(bar.G, bar.E, bar.nu) for bar in bars if bar.G}) == 1:
        G, modulus, nu = (None if value is None else page.style.given(value) for value in moduli.pop())
        formula = [rules.shear_modulus(E, Letter("ν")), rules.shear_modulus(modulus, nu)] if nu and modulus else []
        yield page.say("stiffness.shear_modulus", G=equal(Letter("G"), *formula, *filter(None, [G])))
