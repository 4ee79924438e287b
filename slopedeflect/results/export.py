"""The solution as JSON data: global axes and the right-hand rule, whatever the notation."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..algebra.collector import paused
from ..algebra.exact import Exact
from ..algebra.field import Scalar
from ..algebra.vectors import Vector
from ..analysis.analysis import Analysis
from ..analysis.places import split_place
from ..calculation.lettering import spelt
from ..methods.moment_distribution import MomentDistribution
from ..model.copies import Bars
from ..model.parts import COMPONENTS, FORCE_NAMES, Model
from ..model.places import Freedom
from ..reading.names import bar_of
from .closed_text import ClosedFormText
from .diagram import section
from .distribution import distribution_dict

if TYPE_CHECKING:
    from ..analysis.bulk import Bulk

FORMAT = 1
MOST_UNKNOWNS = 100


def section_at(analysis: Analysis, place: str, from_chord: bool = False) -> dict[str, Scalar]:
    bar, distance = split_place(place)
    return section(analysis, bar_of(analysis.model, bar), distance, from_chord)


def measured_from(analysis: Analysis, place: str) -> str:
    """The node from which a section's distance counts."""
    bar, backwards = bar_of(analysis.model, place.rpartition(":")[0].strip())
    return analysis.along(bar).member.nodes[backwards]


def _named(names: Sequence[str], columns: Sequence[Sequence[float]]) -> list[dict[str, float]]:
    if len(names) > 3:
        return [dict(zip(names, row)) for row in zip(*columns)]
    first, second, third = names  # written out, the plane's take a third of the time
    return [{first: a, second: b, third: c} for a, b, c in zip(*columns)]


@paused()
def bulk_to_dict(bulk: "Bulk") -> dict[str, Any]:
    model = bulk.model
    moved, reactions, ends, turns = bulk.cleaned_results()
    names = [FORCE_NAMES[component] for component in model.components]
    forces, nodes = iter(_named(names, ends)), Bars.of(model.bars).ends

    def by_end(*values: Iterable[Any]) -> dict[str, Any]:
        return {name: {first: a, second: b} for name, (first, second), a, b in zip(model.bars, nodes, *values)}

    result: dict[str, Any] = {
        "format": FORMAT,
        "exact": False,
        "displacements": dict(zip(model.nodes, _named(model.components, moved))),
        "reactions": dict(zip(model.supports, _named(names, reactions))),
        "end_forces": by_end(forces, forces),
    }
    if not model.space:
        result["end_rotations"] = by_end(*turns)
    for turn in bulk.undefined:
        del result["displacements"][turn.node][turn.component]
    return _with_split_bars(result, model) | ({"units": dict(model.units)} if model.units else {})


def results(analysis: Analysis, value: Callable[[Scalar, str], Any]) -> dict[str, Any]:
    """The movements and forces, each made into what `value` makes of it and of its kind."""
    state, model, members = analysis.state, analysis.model, analysis.structure.members
    slots = [(FORCE_NAMES[c], COMPONENTS.index(c), "moment" if c[0] == "r" else "force") for c in model.components]

    def forces(vector: Vector) -> dict[str, Any]:
        return {name: value(vector[index], kind) for name, index, kind in slots}

    result: dict[str, Any] = {
        "displacements": {
            node: {
                key.component: value(state.movement(key), "rotation" if key.turns else "translation")
                for key in (Freedom(node, component) for component in model.components)
                if not key.turns or analysis.structure.has_movement(key)
            }
            for node in model.nodes
        },
        "reactions": {node: forces(state.reaction(node)) for node in model.supports},
        "end_forces": {name: dict(zip(m.nodes, map(forces, state.end_forces[name]))) for name, m in members.items()},
    }
    if not model.space:
        result["end_rotations"] = {
            name: {node: value(state.end_turn(member, end)[2], "rotation") for end, node in enumerate(member.nodes)}
            for name, member in members.items()
        }
    return _with_split_bars(result, model)


def _with_split_bars(result: dict[str, Any], model: Model) -> dict[str, Any]:
    for name, (bar, _, pieces) in model.split.items():  # it keeps its own name, and its pieces stand apart
        for key in ("end_forces", "end_rotations")[: 1 if model.space else 2]:
            own = {piece: result[key].pop(piece) for piece in pieces}
            result[key][name] = {node: own[piece][node] for node, piece in zip(bar.nodes, (pieces[0], pieces[-1]))}
            result.setdefault("pieces", {}).setdefault(name, {})[key] = own
    return result


def to_dict(analysis: Analysis, sections: Iterable[str]) -> dict[str, Any]:
    field, state, model = analysis.field, analysis.state, analysis.model
    written = ClosedFormText(field, model.roles) if isinstance(field, Exact) else None

    def value(scalar: Scalar, kind: str = "") -> str | float:
        scalar = state.cleaned(scalar, kind) if kind else scalar
        return written(scalar) if written else float(scalar) + 0.0  # never −0.0

    result = {"format": FORMAT, "exact": field.exact, **results(analysis, value)}
    if found := {place: {name: value(x) for name, x in section_at(analysis, place).items()} for place in sections}:
        result["sections"] = found
    if len(analysis.letters) <= MOST_UNKNOWNS:
        forms = analysis.equations
        result["system"] = {
            "method": analysis.options.method,
            "notation": analysis.notation.name,
            "unknowns": [spelt(letter) for letter in analysis.letters.values()],
            "matrix": [[value(form.terms.get(key, field.zero)) for key in forms] for form in forms.values()],
            "rhs": [value(-form.constant) for form in forms.values()],
        }
    if isinstance(analysis.method, MomentDistribution):
        result["distribution"] = distribution_dict(analysis, value)
    if model.units:
        result["units"] = dict(model.units)
    return result
