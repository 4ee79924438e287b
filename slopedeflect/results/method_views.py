"""The unknowns of the matrix method and of the force method, as a notation shows them."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..algebra.linear import Linear
from ..bars.matrices import Slot
from ..bars.member import Action, Member
from ..methods.analysis import Analysis, Recipe, analyse
from ..methods.force import ForceMethod
from ..methods.matrix import MatrixMethod
from ..methods.redundants import Force
from ..model.parts import COMPONENTS
from ..typeset.tree import Letter
from ..virtual_work.structure import Freedom
from .view import View


class MatrixView(View):
    method: MatrixMethod

    @cached_property
    def order(self) -> tuple[str, ...]:
        """Of the freedoms of one node."""
        return ("rz", "y", "x") if self.notation.name == "gehler" and not self.model.space else self.model.components

    @cached_property
    def is_free(self) -> bool:
        """Whether every freedom is an unknown or simply held, so that the blocks of ρ can be added as they are."""
        return all(form.terms.keys() <= {key} for key, form in self.linkage.motion.items()) and not any(
            condition.weights for condition in self.method.conditions
        )

    @cached_property
    def _unknowns(self) -> list[Freedom]:
        """Node by node. A sway of several nodes comes after the last of them, and after the sways before it."""
        place = {node: i for i, node in enumerate(self.model.nodes)}
        ranks = {key: (place[key.node], self.order.index(key.component)) for key in self.linkage.unknowns}
        if not self.is_free:
            last = dict.fromkeys(ranks, 0)
            for freedom, form in self.linkage.motion.items():
                last |= {key: max(last[key], place[freedom.node]) for key in form.terms}
            reached = 0
            for i, key in enumerate(self.linkage.sways):
                reached = max(reached, last[key])
                ranks[key] = reached, len(COMPONENTS) + i
        return sorted(ranks, key=ranks.__getitem__)

    def _is_reversed(self, key: Freedom) -> bool:
        """Whether the user's fictitious bar points against the notation's axis."""
        sway = self.linkage.sways.get(key)
        return sway is not None and sway in self.model.sways and sway.sign != self.lettering.sign(key.component)

    @cached_property
    def letters(self) -> dict[Any, Letter]:
        movement = self.lettering.movement
        return {
            key: Letter("Δ", str(i)) if self._is_reversed(key) else movement(key)
            for i, key in enumerate(self._unknowns, 1)
        }

    @cached_property
    def signs(self) -> dict[Any, int]:
        inner = {key: sway.sign for key, sway in self.linkage.sways.items()}
        return {
            key: 1 if self._is_reversed(key) else self.lettering.sign(key.component) * inner.get(key, 1)
            for key in self._unknowns
        }

    @cached_property
    def tags(self) -> dict[Any, str]:
        return {key: str(i) for i, key in enumerate(self._unknowns, 1)}

    def equation_name(self, unknown: Any) -> str:
        return f"row {self.tags[unknown]}"

    def slots(self) -> list[Slot]:
        return [Slot(end, component) for end in (0, 1) for component in self.order]

    def slot_letter(self, member: Member, slot: Slot) -> Letter:
        """An end displacement in the bar's own axes."""
        end = self.lettering.end(member, slot.end)
        if slot.component[0] == "r":
            return Letter(self.notation.rotation, f"{end},{slot.component[1]}′" if self.model.space else end)
        return Letter("uvw"["xyz".index(slot.component)], end)

    def link(self, bar: str, slot: Slot) -> Linear:
        return self.shown(self.method.links[bar][slot], self.lettering.sign(slot.component))

    def end_force(self, bar: str, slot: Slot) -> Linear:
        return self.shown(self.method.end_forces[bar][slot], self.lettering.sign(slot.component))

    def moving_slots(self, bar: str) -> list[Slot]:
        """The rows of Θ that matter: end displacements that occur, and that the bar resists."""
        resisted = {row for row, _ in self.method.bars[bar].k}
        return [slot for slot in self.slots() if slot in resisted and self.method.links[bar][slot]]


class ForceView(View):
    @property
    def force(self) -> ForceMethod:
        assert self.analysis.force
        return self.analysis.force

    @cached_property
    def letters(self) -> dict[Any, Letter]:
        return {key: Letter("X", tag) for key, tag in self.tags.items()}

    @cached_property
    def signs(self) -> dict[Any, int]:
        return {key: self.lettering.turn if key.turns else 1 for key in self.force.released.redundants}

    @cached_property
    def tags(self) -> dict[Any, str]:
        return {key: str(i) for i, key in enumerate(self.force.unknowns, 1)}

    def kind(self, unknown: Any) -> str:
        return "moment" if unknown.turns else "force"

    def equation_name(self, unknown: Any) -> str:
        return f"release {self.tags[unknown]}"

    def superposed(self, form: Linear, sign: int = 1) -> Linear:
        """In the redundants that are solved for."""
        return self.shown(
            Linear({key: form.terms[key] for key in self.letters if key in form.terms}, form.constant), sign
        )

    def moment_form(self, action: Action) -> Linear | None:
        form = self.force.forces[action]
        is_open = bool(form.substituted(self.force.open_states).terms.keys() - self.letters.keys())
        return None if is_open else self.superposed(form, self.sign_of(action))

    def force_letter(self, force: Force) -> Letter:
        if not force.bar:
            return (
                Letter("R", force.node)
                if force.kind == "n"
                else self.lettering.reaction(Freedom(force.node, force.kind))[0]
            )
        return self.lettering.at_end(Letter("M" if force.turns else "N"), self.force.released.actions[force])


def is_orthogonal(view: View) -> bool:
    """Whether the matrix can be read off the sketch: level and upright prismatic bars that keep their length."""
    return not view.model.space and all(
        m.spans["z"].plain and m.rods["N"].rigid and any(view.field.is_zero(part, 1.0) for part in m.axes[0][:2])
        for m in view.structure.members.values()
    )


def force_view(view: View) -> ForceView:
    if isinstance(view, ForceView):
        return view
    return ForceView(
        analyse(view.model, view.field.exact, Recipe("force")), view.notation.name, view.fractions, view.own_symbols
    )


def view_of(analysis: Analysis, notation: str, fractions: bool, own_symbols: Mapping[Any, Any]) -> View:
    kind = {"matrix": MatrixView, "force": ForceView}.get(analysis.recipe.method, View)
    return kind(analysis, notation, fractions, own_symbols)


def matrix_view(view: View) -> MatrixView:
    if isinstance(view, MatrixView):
        return view
    return MatrixView(view.analysis.recast(Recipe("matrix")), view.notation.name, view.fractions, view.own_symbols)
