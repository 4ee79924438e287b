"""The results in tables, and the diagrams."""

from collections.abc import Iterator
from functools import partial

from ...bars.member import Action, Member
from ...calculation.units import unit_of
from ...results.points import outline_of
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Picture
from ...typeset.tree import Letter, Math
from ...virtual_work.structure import Freedom
from ..language import Part, inline
from ..working import Working, formulas, table
from .forces import for_statics, shear_letter
from .opening import sample_values

MOST_ROWS = 60
WIDEST_ROW = 34.0  # ems


def _headed(w: Working, letter: Math, kind: str, symbolic: bool) -> Part:
    unit = "" if symbolic else unit_of(w.model, kind)
    return inline(letter, f" ({unit})") if unit else letter


def _tabulated(
    w: Working,
    labels: list[Part],
    columns: list[tuple[Letter, str]],
    rows: list[tuple[list[str], list[tuple[Letter, object]]]],
) -> Iterator[Block]:
    """Each row has its names and a (letter, value) for each column. Long closed forms go one to a line instead."""
    kept = [i for i in range(len(columns)) if any(values[i][1] for _, values in rows)] or [0]
    columns, rows = [columns[i] for i in kept], [(names, [values[i] for i in kept]) for names, values in rows]
    cells = [["" if value is None else w.result(value) for _, value in values] for _, values in rows]
    wide = (
        sum(max(0 if isinstance(cell, str) else width(cell) for cell in column) for column in zip(*cells)) > WIDEST_ROW
    )
    if wide:
        kinds = [kind for _, kind in columns]
        yield from formulas(
            w.outcome(letter, value=value, kind=kind)
            for _, values in rows
            for (letter, value), kind in zip(values, kinds)
            if value is not None
        )
        return
    symbolic = [
        any(value is not None and w.is_symbolic(value) for _, value in column)
        for column in zip(*(values for _, values in rows))
    ]
    header = [*labels, *(_headed(w, letter, kind, flag) for (letter, kind), flag in zip(columns, symbolic))]
    yield table(header, [[*names, *row] for (names, _), row in zip(rows, cells)], len(labels))


def _most_bent(w: Working) -> list[Member]:
    members = list(w.structure.members.values())
    if len(members) <= MOST_ROWS:
        return members
    sizes = {m.name: max(abs(w.field.approx(w.view.moment(a))) for a in w.view.end_actions(m)) for m in members}
    kept = set(sorted(sizes, key=lambda name: -sizes[name])[: MOST_ROWS // 4])
    return [member for member in members if member.name in kept]


def _end_forces(w: Working) -> Iterator[Block]:
    view, members, rows = w.view, _most_bent(w), []
    for member in members:
        for end, node in enumerate(member.nodes):
            values: list[tuple[Letter, object]]
            if w.model.space:
                couple = view.state.end_forces[member.name][end][3:]
                name = w.lettering.end(member, end)
                values = [
                    (Letter("M", f"{name},{axis}"), view.state.cleaned(part, "moment"))
                    for axis, part in zip("xyz", couple)
                ]
            else:
                values = [
                    (w.lettering.moment(Action(member.name, "z", end)), view.moment(Action(member.name, "z", end)))
                ]
            values += [
                (shear_letter(w, a), view.shear(a)) for a in (Action(member.name, plane, end) for plane in member.spans)
            ]
            values.append((w.lettering.at_end(Letter("N"), Action(member.name, "N", end)), view.tension(member, end)))
            rows.append(([member.name, node], values))
    moments = [(Letter("M", axis), "moment") for axis in ("xyz" if w.model.space else [""])]
    forces = [(Letter("V", axis), "force") for axis in (("y′", "z′") if w.model.space else [""])]
    some = len(members) < len(w.model.bars)
    yield w.say("answers.some_bars" if some else "answers.bars", len(members), total=len(w.model.bars), N=Letter("N"))
    yield from _tabulated(
        w, [w.words("tables.bar"), w.words("tables.end")], [*moments, *forces, (Letter("N"), "force")], rows
    )


def _by_node(w: Working, reactions: bool) -> Iterator[Block]:
    view, held = w.view, set(w.view.held())

    def entry(key: Freedom) -> tuple[Letter, object]:
        if reactions:
            return w.lettering.reaction(key)[0], view.reaction(key) if key in held else None
        return w.lettering.movement(key), view.movement(key) if not key.turns or view.state.has_rotation(key) else None

    nodes = list(w.model.supports if reactions else w.model.nodes)
    rows = [([node], [entry(Freedom(node, component)) for component in w.model.components]) for node in nodes]
    rows = [row for row in rows if reactions or any(value for _, value in row[1])]
    if not rows:
        return
    if len(rows) > MOST_ROWS:
        sizes = [
            max(abs(w.field.approx(value)) for _, value in values[: len(w.model.axes)] if value is not None)
            for _, values in rows
        ]
        rows = [rows[i] for i in sorted(sorted(range(len(rows)), key=lambda i: -sizes[i])[: MOST_ROWS // 4])]
        yield w.say("answers.some_nodes", len(rows))
    sub = {
        component: component[-1] if w.model.space or (reactions and component != "rz") else ""
        for component in w.model.components
    }
    columns = [
        (
            Letter(letter.base, sub[component] if reactions or component[0] == "r" else ""),
            ("moment" if reactions else "rotation") if component[0] == "r" else "force" if reactions else "length",
        )
        for component, (letter, _) in zip(w.model.components, rows[0][1])
    ]
    if reactions:
        yield w.say("answers.reactions")
    else:
        down = w.lettering.sign("y") < 0
        yield w.say(
            "answers.movements_space" if w.model.space else "answers.movements_down" if down else "answers.movements",
            u=Letter("u"),
            v=Letter("v"),
        )
    yield from _tabulated(w, [w.words("tables.node")], columns, rows)


def result_tables(w: Working) -> Iterator[Block]:
    yield from _end_forces(w)
    yield from _by_node(w, reactions=True)
    yield from _by_node(w, reactions=False)


def answers(w: Working) -> Iterator[Block]:
    """For a solution that shows nothing else, so its closed forms are given however long."""
    yield from result_tables(w)
    if w.style.denominators:
        yield w.say("solving.where")
        yield from formulas(map(Display, w.style.definitions(w.style.denominators)))


def summary(w: Working) -> Iterator[Block]:
    numbers = for_statics(w)
    if numbers is not w:
        yield w.say("answers.at_samples", values=sample_values(w))
    yield from result_tables(numbers)


def diagrams(w: Working) -> Iterator[Block]:
    from ...drawing import plot_side_by_side, plot_solution

    sampled = w.view.analysis.sampled
    noise, captions = 1e-9 * sampled.state.scales["force"], {}
    for name in ("My", "Mz", "T", "Vy", "Vz", "N") if w.model.space else ("M", "V", "N"):
        if any(abs(mark.value) > noise for bar in w.model.bars for mark in outline_of(sampled, bar, name)):
            captions[name] = w.words(f"diagrams.{name[0]}", letter=Letter(name[0], name[1:] + "′" * len(name[1:])))
    captions["deflection"] = w.words("diagrams.deflection")
    across, up = (max(values) - min(values) for values in list(zip(*sampled.structure.points.values()))[:2])
    abreast = len(w.model.bars) <= 4 and up > 0.3 * across and not (w.model.space or w.style.in_letters)
    names, count = list(captions), 2 if abreast else 1
    for group in (names[i : i + count] for i in range(0, len(names), count)):
        together = partial(plot_side_by_side, w.view, group, width=6.3, wording=w.wording)
        draw = together if len(group) > 1 else partial(plot_solution, w.view, group[0], wording=w.wording)
        yield Picture("-".join(group), w.sentences(*(captions[name] for name in group)).parts, draw)
