"""The results in tables, and the diagrams."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TypeAlias

from ...bars.member import Member
from ...calculation import quantities
from ...calculation.lines import Line, Quantity
from ...calculation.quantities import GLOBAL_MOMENT, MOMENT, ROTATION, SHEAR, SWAY, TENSION, TRANSLATION
from ...calculation.units import unit_of
from ...model.places import Action, Freedom, Whole
from ...model.samples import unsampled
from ...results.deflections import largest_deflections
from ...results.points import outline_of
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Inline, Picture
from ...typeset.tree import Letter, Math, Minus, Words
from ..language import Part, inline
from ..page import Page, formulas, table
from .forces import for_statics
from .opening import is_down
from .solving import short_names
from .stiffness import X
from .unknowns import own_way

MOST_ROWS = 60
MOST_IN_LINES = 9
WIDEST_ROW = 34.0  # ems

Row: TypeAlias = tuple[list[str], list[Line | None]]  # the names of a place, and its results


def _headed(page: Page, letter: Letter, column: Sequence[Line | None]) -> Part:
    """With its unit, unless the column holds closed forms."""
    lines = [line for line in column if line]
    is_plain = lines and not any(page.style.is_symbolic(line.value) for line in lines)
    return (
        inline(letter, f" ({unit})") if is_plain and (unit := unit_of(page.model, lines[0].quantity.kind)) else letter
    )


def _tabulated(page: Page, labels: list[str], letters: list[Letter], rows: list[Row]) -> Iterator[Block]:
    """A column that is all zero is left out. Long closed forms go one to a line instead."""
    every = dict(zip(letters, zip(*(lines for _, lines in rows))))
    kept = [letter for letter in letters if any(map(page.analysis.value, filter(None, every[letter])))] or letters[:1]
    body = list(zip(*map(every.__getitem__, kept)))
    if sum(max(map(width, map(page.value, filter(None, every[letter]))), default=0) for letter in kept) > WIDEST_ROW:
        yield from formulas(page.result(line) for row in body for line in row if line)
        return
    header = [*(page.words(f"tables.{label}") for label in labels), *(_headed(page, x, every[x]) for x in kept)]
    cells = ([*names, *(page.value(line) if line else "" for line in row)] for (names, _), row in zip(rows, body))
    yield table(header, cells, len(labels))


def _largest(page: Page, groups: list[list[Row]], columns: int) -> list[Row]:
    """Of too many rows, those of the groups with the largest values in their first columns."""
    if len(groups) > MOST_ROWS:
        approx = page.analysis.field.approx
        sizes = [max(abs(approx(x.value)) for _, lines in group for x in lines[:columns] if x) for group in groups]
        groups = [groups[i] for i in sorted(sorted(range(len(groups)), key=lambda i: -sizes[i])[: MOST_ROWS // 4])]
    return [row for group in groups for row in group]


def _bar_forces(page: Page) -> Iterator[Block]:
    """Of a truss."""
    rows = _largest(page, [[([name], [page.lines[TENSION, Action(name, "N")]])] for name in page.members], 1)
    yield page.say(
        "answers.some_bars" if len(rows) < len(page.members) else "answers.bars",
        len(rows),
        total=len(page.members),
        N=Letter("N"),
    )
    yield from _tabulated(page, ["bar"], [Letter("N")], rows)


def _deflections(page: Page, from_chord: bool = True) -> Iterator[Block]:
    found = [x for x in largest_deflections(page.analysis, page.style.digits) if page.in_half(Whole(x.member.name))]
    count, rows = 2 if from_chord and any(each.from_chord for each in found) else 1, []
    for member, quantity, *peaks in found:
        cells: list[Part] = [member.name]
        for peak in peaks[:count]:
            size, sign = (peak.value.of, -1) if peak and isinstance(peak.value, Minus) else (peak and peak.value, 1)
            cells += [inline(size, " ", _arrow(page, member, quantity, sign)), peak.at] if peak and size else ["", ""]
        rows += [cells] if any(cells[1:]) else []
    in_numbers = not unsampled(page.model)
    unit = unit_of(page.model, "length") if in_numbers else ""
    titles = [page.words("tables.deflection"), (X,), page.words("tables.from_chord"), (X,)][: 2 * count]
    if rows:
        yield page.sentences(
            page.words("answers.deflections_in" if unit else "answers.deflections", x=X, unit=Words(unit)),
            page.when(in_numbers and page.model.roles, "answers.at_samples", values=page.samples()),
        )
        yield table([page.words("tables.bar"), *titles], rows)


def _arrow(page: Page, member: Member, quantity: str, sign: int) -> Inline:
    if page.model.space:
        return own_way(page, member, quantity, sign)
    x, y = (page.analysis.field.approx(part) * sign for part in member.axes[1][:2])
    return (Letter(("↙↓↘", "← →", "↖↑↗")[1 + (y > 1e-9) - (y < -1e-9)][1 + (x > 1e-9) - (x < -1e-9)]),)


def _end_forces(page: Page) -> Iterator[Block]:
    axes, lines = "xyz" if page.model.space else [""], page.lines

    def row(name: str, end: int) -> Row:
        member = page.members[name]
        kinds = {axis: kind for kind, axis in member.about.items() if kind != "N"}
        moments = [
            lines[MOMENT, Action(name, kinds[x], end)] if x in kinds else lines[GLOBAL_MOMENT, Action(name, x, end)]
            for x in axes
        ]
        shears = [lines[SHEAR, Action(name, plane, end)] for plane in member.bending]
        return [name, member.nodes[end]], [*moments, *shears, lines[TENSION, Action(name, "N", end)]]

    rows = _largest(page, [[row(name, end) for end in (0, 1)] for name in page.members], len(axes))
    shears = [Letter("V", axis) for axis in (("y′", "z′") if page.model.space else [""])]
    some = len(rows) < 2 * len(page.members)
    yield page.say(
        "answers.some_bars" if some else "answers.bars", len(rows) // 2, total=len(page.members), N=Letter("N")
    )
    yield from _tabulated(page, ["bar", "end"], [*(Letter("M", axis) for axis in axes), *shears, Letter("N")], rows)


def _by_node(page: Page, reactions: bool) -> Iterator[Block]:
    model, quantity = page.model, quantities.reaction if reactions else quantities.movement
    every: list[Row] = [
        ([node], [page.lines.get(quantity(c), Freedom(node, c)) for c in model.components])
        for node in (model.supports if reactions else model.nodes)
    ]
    every = [row for row in every if reactions or any(line and page.analysis.value(line) for line in row[1])]
    rows = _largest(page, [[row] for row in every], len(model.axes))
    if len(rows) < len(every):
        yield page.say("answers.some_nodes", len(rows))
    if rows:
        subs = (c[-1] if (model.space if c[0] == "r" else reactions) else "" for c in model.components)
        letters = [Letter(page.lettering.base(quantity(c), c).base, sub) for c, sub in zip(model.components, subs)]
        moved = [line for _, lines in rows for line in lines if line and page.analysis.value(line)]
        yield page.say("answers.reactions") if reactions else _directions(page, moved)
        yield from _tabulated(page, ["node"], letters, rows)


def result_tables(page: Page) -> Iterator[Block]:
    yield from _bar_forces(page) if page.is_truss else _end_forces(page)
    yield from _by_node(page, reactions=True)
    yield from _by_node(page, reactions=False)
    yield from _deflections(page)


def answers(page: Page) -> Iterator[Block]:
    """For a solution that shows nothing else, so its closed forms are given however long."""
    yield from result_tables(page)
    yield from short_names(page)


def tables(page: Page) -> Iterator[Block]:
    if (numbers := for_statics(page)) is not page:
        yield page.say("answers.at_samples", values=page.samples())
    yield from result_tables(numbers)


def _movements_left(page: Page) -> Iterator[Block]:
    """Those that no step has given. Equal ones share a line."""
    lines = [x for x in page.lines.of(ROTATION, TRANSLATION) if isinstance(x.place, Freedom) and page.analysis.value(x)]
    given = {sign * page.value(x) for x in page.lines.of(SWAY) if x.key in page.printed for sign in (1, -1)}
    held = {key for _, form in page.structure.holds for key in form.terms if len(form.terms) == 1}  # these were given
    alike: dict[tuple[Quantity, Math], list[Line]] = {}
    for line in (x for x in lines if x.key not in page.printed and page.in_half(x.place) and x.place not in held):
        if line.quantity is ROTATION or page.value(line) not in given:
            alike.setdefault((line.quantity, page.value(line)), []).append(line)
    if len(alike) > MOST_IN_LINES:
        yield from _by_node(page, reactions=False)
        return

    def shown(own: list[Line]) -> Display:
        line, value = own[0], page.analysis.value(own[0])
        is_put_in = page.analysis.options.method != "force"
        working = [page.pen.in_numbers(line)] if is_put_in and line.quantity is TRANSLATION else []
        working = working or [page.style.with_factor(value, -1, 0)] * (not page.analysis.loading.settlements)
        return page.ending_in(line, *map(page.pen.letter, own), *(x for x in working if width(x) < WIDEST_ROW / 2))

    yield from formulas(map(shown, alike.values()), _directions(page, [x for own in alike.values() for x in own]))


def _directions(page: Page, lines: list[Line]) -> Block:
    """It speaks only of the kinds of movement that follow."""
    axes = sorted({line.place.component for line in lines if line.quantity is TRANSLATION})
    if not axes or page.model.space:
        return page.say("answers.movements_space" if axes else "answers.rotations", len(lines))
    ways = {"x": "right", "y": "down" if is_down(page) else "up"}
    said = (inline(page.lettering.base(TRANSLATION, axis), " ", page.words(f"ways.{ways[axis]}")) for axis in axes)
    return page.say("answers.movements", ways=page.words.listed(said))


def summary(whole: Page) -> Iterator[Block]:
    """What the steps have not given yet, or just what was asked for."""
    if whole.wanted:
        yield from formulas(map(whole.result, whole.wanted.lines))
    if not whole.wanted or "displacements" in whole.wanted.groups:
        if (page := for_statics(whole)) is not whole:
            yield page.say("answers.at_samples", values=page.samples())
            page.printed = set()
        blocks = [*_movements_left(page), *_deflections(page, from_chord=False)]
        yield from blocks
        if blocks and not (len(_diagram_names(whole)) == 3 and _most_abreast(whole) == 2 and not whole.wanted):
            yield from _deflected_shape(whole)  # else it fills the diagrams' second row


def _deflected_shape(page: Page) -> Iterator[Block]:
    if "deflection" not in page.drawn and (not page.is_truss or page.analysis.sampled.state.scales["translation"]):
        page.drawn.add("deflection")
        yield page.figure("deflection", page.words("diagrams.deflection"))


def _diagram_names(page: Page) -> list[str]:
    """Of those that are not zero throughout."""
    sampled, model = page.analysis.sampled, page.model
    noise, names = 1e-9 * sampled.state.scales["force"], ("My", "Mz", "T", "Vy", "Vz", "N") if model.space else "MVN"
    return [
        x for x in names if any(abs(mark.value) > noise for bar in model.bars for mark in outline_of(sampled, bar, x))
    ]


def _most_abreast(page: Page) -> int:
    from ...drawing import how_many_abreast

    return how_many_abreast(page.analysis, page.wording)


def diagrams(page: Page) -> Iterator[Block]:
    from ...drawing import plot_side_by_side

    letters = {name: Letter(name[0], name[1:] + "′" * len(name[1:])) for name in _diagram_names(page)}
    captions = {name: page.words(f"diagrams.{name[0]}", letter=letter) for name, letter in letters.items()}
    if any(_deflected_shape(page)):
        captions["deflection"] = page.words("diagrams.deflection")
    names, most = list(captions), _most_abreast(page)
    count = math.ceil(len(names) / math.ceil(len(names) / most)) if names else 1
    for group in (names[i : i + count] for i in range(0, len(names), count)):
        draw = partial(plot_side_by_side, page.analysis, group, width=6.65, wording=page.wording)
        yield Picture("-".join(group), page.sentences(*(captions[name] for name in group)).parts, draw)
