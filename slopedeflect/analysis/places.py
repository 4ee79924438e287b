"""Places along bars as users name them: a section such as AB:2, and the path of a moving load."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..model.parts import Model
from ..reading.entry import several
from ..reading.measures import measured
from ..reading.names import bar_of
from ..reading.units import LENGTH
from ..virtual_work.structure import Structure


class Place(NamedTuple):
    """A distance from a bar's first node."""

    bar: str
    at: Expr


def distance_in(model: Model, raw: object) -> Expr:
    known = {*model.roles, *model.samples}
    at = measured(raw, [symbol.name for symbol in known], LENGTH, model.units)[0]
    if unknown := at.free_symbols - known:
        names = listed(sorted(map(str, unknown)))
        raise ModelError(f"The distance {at} holds {names}, which the model does not use. Give a number, such as 1.5.")
    return at


def off_the_bar(at: Expr, bar: str, length: float, node: str) -> ModelError:
    return ModelError(
        f"The distance {at} is off the bar {bar}, whose length is {length:.10g}. Measure it along the bar from {node}."
    )


def split_place(text: str) -> tuple[str, str]:
    bar, colon, distance = text.rpartition(":")
    if not (colon and bar):
        raise ModelError(f'"{text}" is not a section. Write the bar and the distance, such as "AB:1.5".')
    return bar.strip(), distance


def place_named(structure: Structure, text: str) -> Place:
    """On a bar as the user gave it, which may have been split."""
    model, field, (name, distance) = structure.model, structure.field, split_place(text)
    name, backwards = bar_of(model, name)
    bar, at = model.split[name].bar if name in model.split else model.bars[name], distance_in(model, distance)
    length = model.length(bar)
    if not 0 <= field.approx(field.of(at)) <= field.approx(field.of(length)) * (1 + 1e-10):
        raise off_the_bar(at, name, field.approx(field.of(length)), bar.nodes[backwards])
    return Place(name, length - at if backwards else at)


def pieces_of(model: Model, bar: str) -> list[Place]:
    """Each piece of a bar, with the distance at which it starts."""
    pieces = model.split[bar].pieces if bar in model.split else (bar,)
    starts = accumulate((model.length(model.bars[piece]) for piece in pieces[:-1]), initial=sympy.S.Zero)
    return [Place(*each) for each in zip(pieces, starts)]


def on_piece(structure: Structure, place: Place) -> Place:
    """Where two pieces meet, it is on the second."""
    field, pieces = structure.field, pieces_of(structure.model, place.bar)
    beyond = (x for x in pieces[::-1] if field.approx(field.of(place.at - x.at)) >= -1e-12 * structure.typical_length)
    piece = next(beyond, pieces[0])
    return Place(piece.bar, place.at - piece.at)


class Leg(NamedTuple):
    """One bar of a path, which it reaches after the distance `start`."""

    bar: str
    start: float
    length: float
    backwards: bool

    def along_path(self, at: float) -> float:
        return self.start + (self.length - at if self.backwards else at)


def path_of(structure: Structure, names: Sequence[str] | str | None) -> list[Leg]:
    """By default, from left to right, all bars that are not upright."""
    model, members = structure.model, structure.members
    lists = ([name] if name in (*model.bars, *model.split) else str(name).split(",") for name in several(names or []))
    names = [str(name).strip() for each in lists for name in each]
    if names:
        runs = [([x.bar for x in pieces_of(model, bar)], back) for bar, back in (bar_of(model, x) for x in names)]
    else:
        level = (m for m in members.values() if abs(structure.field.approx(m.axes[0][0])) > 1e-9)
        ordered = sorted(level, key=lambda m: sum(structure.field.approx(structure.points[x][0]) for x in m.nodes))
        runs = [([m.name], structure.field.approx(m.axes[0][0]) < 0) for m in ordered]
    every = [piece for pieces, _ in runs for piece in pieces]
    choices = f"Give bars that follow one another, out of {listed([*model.bars, *model.split])}."
    if not every or len(set(every)) < len(every):
        raise ModelError(
            f"{'The path has a bar twice' if every else 'All bars are upright, so name the path'}. {choices}"
        )
    ends = [(members[pieces[0]].nodes[0], members[pieces[-1]].nodes[1]) for pieces, _ in runs]
    backwards = runs[0][1]
    backwards ^= len(ends) > 1 and ends[0][not backwards] not in ends[1]
    node, legs = ends[0][backwards], list[Leg]()
    for (pieces, _), nodes in zip(runs, ends):
        if node not in nodes:
            broken = (
                f"The path breaks at {node}, which {pieces[0]} does not reach" if names else "This frame needs a path"
            )
            raise ModelError(f"{broken}. {choices}")
        backwards, node = node == nodes[1], nodes[node == nodes[0]]
        for piece in pieces[:: -1 if backwards else 1]:
            start = legs[-1].start + legs[-1].length if legs else 0.0
            legs.append(Leg(piece, start, structure.field.approx(members[piece].length), backwards))
    return legs


def place_on_path(
    structure: Structure, legs: Sequence[Leg], distance: float, beyond: bool = False
) -> tuple[str, float]:
    """The bar, as the user gave it, and the distance along it. At a node, the bar before it unless `beyond`."""
    slack = 1e-10 * structure.typical_length * (-1 if beyond else 1)
    leg = next((leg for leg in legs if distance <= leg.start + leg.length + slack), legs[-1])
    at = min(max(distance - leg.start, 0.0), leg.length)
    at, model = leg.length - at if leg.backwards else at, structure.model
    whole = next((name for name, bar in model.split.items() if leg.bar in bar.pieces), leg.bar)
    return whole, at + structure.field.approx(structure.field.of(dict(pieces_of(model, whole))[leg.bar]))
