"""The solution as JSON data: global axes and the right-hand rule, whatever the notation."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from ..algebra.collector import paused
from ..algebra.exact import Exact
from ..algebra.field import Scalar
from ..algebra.vectors import Vector
from ..calculation.notation import spelt
from ..errors import ModelError
from ..model.parts import COMPONENTS, FORCE_NAMES
from ..reading.entry import name_among
from ..virtual_work.structure import Freedom
from .closed_text import ClosedFormText
from .diagram import Diagram
from .view import View

if TYPE_CHECKING:
    from ..methods.bulk import Bulk

FORMAT = 1
MOST_UNKNOWNS = 100


def section_at(view: View, place: str) -> dict[str, Scalar]:
    bar, colon, distance = place.rpartition(":")
    if not colon:
        raise ModelError(f'"{place}" is not a section. Write the bar and the distance, such as "AB:1.5".')
    return Diagram(view, name_among(bar.strip(), view.model.bars, "bar"))._section(distance)


@paused()
def bulk_to_dict(bulk: "Bulk") -> dict[str, Any]:
    model = bulk.model
    moves, forces = model.components, [FORCE_NAMES[component] for component in model.components]
    moved, reactions, ends, turns = bulk.cleaned_results()
    result: dict[str, Any] = {
        "format": FORMAT,
        "exact": False,
        "displacements": {node: dict(zip(moves, row)) for node, row in zip(model.nodes, moved)},
        "reactions": {node: dict(zip(forces, row)) for node, row in zip(model.supports, reactions)},
        "end_forces": {
            name: {bar.nodes[0]: dict(zip(forces, first)), bar.nodes[1]: dict(zip(forces, second))}
            for (name, bar), (first, second) in zip(model.bars.items(), ends)
        },
    }
    if not model.space:
        result["end_rotations"] = {
            name: dict(zip(bar.nodes, row)) for (name, bar), row in zip(model.bars.items(), turns)
        }
    return result | ({"units": dict(model.units)} if model.units else {})


def results(view: View, value: Callable[[Scalar, str], Any]) -> dict[str, Any]:
    """The movements and forces, each made into what `value` makes of it and of its kind."""
    state, model, members = view.state, view.model, view.structure.members
    slots = [(FORCE_NAMES[c], COMPONENTS.index(c), "moment" if c[0] == "r" else "force") for c in model.components]

    def forces(vector: Vector) -> dict[str, Any]:
        return {name: value(vector[index], kind) for name, index, kind in slots}

    result: dict[str, Any] = {
        "displacements": {
            node: {
                key.component: value(state.moved[key], "rotation" if key.turns else "translation")
                for key in (Freedom(node, component) for component in model.components)
                if not key.turns or state.has_rotation(key)
            }
            for node in model.nodes
        },
        "reactions": {node: forces(vector) for node, vector in state.reactions.items()},
        "end_forces": {name: dict(zip(m.nodes, map(forces, state.end_forces[name]))) for name, m in members.items()},
    }
    if not model.space:
        result["end_rotations"] = {
            name: {
                node: value(state.end_rotation(member, "z", end), "rotation") for end, node in enumerate(member.nodes)
            }
            for name, member in members.items()
        }
    return result


def to_dict(view: View, sections: Iterable[str]) -> dict[str, Any]:
    field, state, model = view.field, view.state, view.model
    written = ClosedFormText(field, model.roles) if isinstance(field, Exact) else None

    def value(scalar: Scalar, kind: str = "") -> str | float:
        scalar = state.cleaned(scalar, kind) if kind else scalar
        return written(scalar) if written else float(scalar) + 0.0  # never −0.0

    result = {"format": FORMAT, "exact": field.exact, **results(view, value)}
    if found := {place: {name: value(x) for name, x in section_at(view, place).items()} for place in sections}:
        result["sections"] = found
    if len(view.letters) <= MOST_UNKNOWNS:
        forms = view.equations
        result["system"] = {
            "method": view.analysis.recipe.method,
            "notation": view.notation.name,
            "unknowns": [spelt(letter) for letter in view.letters.values()],
            "matrix": [[value(form.terms.get(key, field.zero)) for key in forms] for form in forms.values()],
            "rhs": [value(-form.constant) for form in forms.values()],
        }
    if model.units:
        result["units"] = dict(model.units)
    return result
