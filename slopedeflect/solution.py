"""Solving a frame, and the immutable result."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from .algebra.field import Expr
from .arguments import checked
from .bars.member import Action, Member
from .errors import ModelError, warn
from .frame import Frame, model_of, tables_of
from .methods.analysis import METHODS, Analysis, Recipe, analyse, in_bulk
from .model.parts import AXES, FORCE_NAMES, RIGID
from .reading.entry import name_among, several
from .reading.model import read_notation
from .results.comparisons import AxialComparison, Duality
from .results.counts import Indeterminacy, indeterminacy
from .results.diagram import Diagram
from .results.equations import Elimination, Equations, System, all_equations
from .results.evaluation import Evaluator
from .results.export import MOST_UNKNOWNS, bulk_to_dict, to_dict
from .results.matrices import BarMatrixSet, Links
from .results.method_views import matrix_view, view_of
from .results.summary import summary
from .results.sways import FictitiousBar, fictitious_bars
from .results.view import View
from .typeset.document import Block
from .typeset.shown import Shown
from .virtual_work.structure import Freedom

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .methods.bulk import Bulk


class _Options(NamedTuple):
    exact: bool | None = None
    shortcuts: bool = True
    axial: bool = True
    notation: str | None = None
    method: str = METHODS[0]
    redundants: tuple[str, ...] = ()


@checked()
def solve(
    frame: Frame,
    exact: bool | None = None,
    *,
    method: str = METHODS[0],
    shortcuts: bool = True,
    axial: bool = True,
    notation: str | None = None,
    redundants: Sequence[str] = (),
) -> Solution:
    """Solve a frame by the "slope-deflection", "matrix" or "force" method.

    `exact=True` gives the closed form and `False` floating point; `None` is exact where that is quick and readable.
    `shortcuts=False` keeps pinned ends and overhangs as unknowns. `axial=False` makes every bar inextensible.
    `redundants` names some or all of the force method's, such as "Ry(B)", "Mr(A)", "M(BC,B)" or "N(AC)".
    """
    if not isinstance(frame, Frame):
        raise ModelError("solve takes a Frame. For a model file, write sd.solve(sd.load(path)).")
    method = name_among(str(method).lower().replace("_", "-").replace(" ", "-"), METHODS, "method")
    if redundants and method != "force":
        raise ModelError("Redundants belong to the force method. Ask for that too, or leave them out.")
    named = tuple(map(str, several(redundants)))
    exact = None if exact is None else bool(exact)
    return Solution(copy.copy(frame), _Options(exact, bool(shortcuts), bool(axial), notation, method, named))


@checked()
class Solution(Shown):
    """What `solve` gives. Values are sympy expressions, in the signs of `notation`; `to_dict` uses the global axes."""

    _frame: Frame
    _options: _Options
    _notation: str
    _bulk: Bulk | None
    _doubts: tuple[str, ...]

    def __init__(self, frame: Frame, options: _Options, closed_form: Mapping[Freedom, Expr] | None = None) -> None:
        model = model_of(frame)
        notation = read_notation(options.notation or model.notation)
        if not options.axial:
            model = replace(model, bars={name: replace(bar, EA=RIGID) for name, bar in model.bars.items()})
        doubts: list[str] = []

        def doubt(text: str) -> None:
            doubts.append(text)
            warn(text)

        exact = options.exact if closed_form is None else True
        recipe = Recipe(options.method, options.shortcuts, options.redundants)
        bulk = in_bulk(model, exact, recipe, doubt)
        self.__dict__.update(_frame=frame, _options=options, _notation=notation, _bulk=bulk)
        if bulk is None:
            self.__dict__["_view"] = self._seen(analyse(model, exact, recipe, closed_form, doubt))
        self.__dict__["_doubts"] = tuple(doubts)

    def _seen(self, analysis: Analysis) -> View:
        own_symbols = tables_of(self._frame).own_symbols() if analysis.model.roles else {}
        return view_of(analysis, self._notation, self._options.exact is True, own_symbols)

    @cached_property
    def _view(self) -> View:
        """A frame that was solved in bulk gets its bars and equations as objects only when they are asked for."""
        assert self._bulk
        return self._seen(self._bulk.analysis())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A solution cannot be changed. Use subs, or solve again.")

    @property
    def frame(self) -> Frame:
        """A copy of the frame that was solved."""
        return copy.copy(self._frame)

    @property
    def exact(self) -> bool:
        return not self._bulk and self._view.field.exact

    @property
    def method(self) -> str:
        return self._options.method

    @property
    def notation(self) -> str:
        return self._notation

    @property
    def notes(self) -> tuple[str, ...]:
        """What the answer assumes, and any warnings about the model."""
        return (*map(str, () if self._bulk else self._view.analysis.notes), *self._doubts)

    @cached_property
    def indeterminacy(self) -> Indeterminacy:
        return indeterminacy(self._view.method)

    @cached_property
    def fictitious_bars(self) -> tuple[FictitiousBar, ...]:
        return fictitious_bars(self._view.slopes)

    @cached_property
    def equations(self) -> Equations:
        """The bar, joint and sway equations."""
        return all_equations(self._view)

    @cached_property
    def system(self) -> System:
        return System(self._view)

    @cached_property
    def elimination(self) -> Elimination:
        return Elimination(self._view.slopes)

    @cached_property
    def unknowns(self) -> Mapping[Expr, Expr]:
        """The symbol of each unknown in `equations`, with its value."""
        view = self._view
        return MappingProxyType({view.symbols[key]: view.expr(value) for key, value in view.values.items()})

    @property
    def redundants(self) -> tuple[str, ...]:
        """What the force method's unknowns stand for."""
        force = self._view.analysis.force
        return tuple(map(str, force.unknowns)) if force else ()

    def matrices(self, bar: object) -> BarMatrixSet:
        """A bar's k, T and ρ, and its fixed-end vectors."""
        return BarMatrixSet(matrix_view(self._view), name_among(bar, self._view.model.bars, "bar"))

    @cached_property
    def links(self) -> Links:
        """The link matrix Θ, with the k that gives x = Θᵀ k Θ."""
        return Links(matrix_view(self._view))

    @cached_property
    def duality(self) -> Duality:
        """The stiffness and the flexibility on the same coordinates, and each method's count of unknowns."""
        return Duality(self._view)

    @cached_property
    def axial_comparison(self) -> AxialComparison:
        """The end moments and translations with and without axial strain."""
        return AxialComparison(self._view)

    def moment(self, bar: object, node: object, axis: str | None = None) -> Expr:
        """The moment on the end of a bar. In space, about the global `axis`, or the bar's own "x'", "y'" or "z'"."""
        view, (member, end) = self._view, self._end(bar, node)
        if not member.space:
            return view.expr(view.moment(Action(member.name, "z", end)))
        axis = self._axis(axis, (*AXES, "x'", "y'", "z'"))
        couple = view.state.end_forces[member.name][end][3:]
        direction = member.axes[AXES.index(axis[0])]
        value = couple[AXES.index(axis)] if axis in AXES else sum(a * b for a, b in zip(couple, direction))
        return view.expr(view.state.cleaned(value, "moment"))

    def shear(self, bar: object, node: object, axis: str | None = None) -> Expr:
        """V = dM/ds at the end of a bar. In space, along the bar's own `axis`, "y" or "z"."""
        member, end = self._end(bar, node)
        plane = "y" if member.space and self._axis(axis, ("y", "z", "y'", "z'"))[0] == "z" else "z"
        return self._view.expr(self._view.shear(Action(member.name, plane, end)))

    def axial_force(self, bar: object, node: object) -> Expr:
        """The tension at the end of a bar."""
        return self._view.expr(self._view.tension(*self._end(bar, node)))

    def rotation(self, node: object, axis: str | None = None, *, bar: object = None) -> Expr:
        """The rotation of a node, or with `bar` of that bar's end there. In space, about the global `axis`."""
        view = self._view
        freedom = Freedom(self._node(node), "r" + (self._axis(axis, AXES) if view.model.space or axis else "z"))
        if bar is not None:
            member, end = self._end(bar, node)
            value = view.state.end_turn(member, end)[AXES.index(freedom.component[1])] * view.lettering.turn
            return view.expr(view.state.cleaned(value, "rotation"))
        if freedom not in view.state.moved or not view.state.has_rotation(freedom):
            example = view.structure.ends[freedom.node][0][0].name
            raise ModelError(f'{freedom.node} has no such rotation of its own. At a hinge name a bar: bar="{example}".')
        return view.expr(view.movement(freedom))

    def translation(self, node: object, axis: str) -> Expr:
        return self._view.expr(self._view.movement(Freedom(self._node(node), self._axis(axis, self._view.model.axes))))

    def reaction(self, node: object, component: str) -> Expr:
        """What the support exerts: "fx", "fy" or "mz", and in space also "fz", "mx" and "my"."""
        model = self._view.model
        names = {FORCE_NAMES[each]: each for each in model.components}
        freedom = Freedom(name_among(node, model.supports, "support"), names[name_among(component, names, "component")])
        return self._view.expr(self._view.reaction(freedom))

    def along(self, bar: object) -> Diagram:
        """N, V, M and the deflection along a bar, with their extremes and the points of contraflexure."""
        return Diagram(self._view, name_among(bar, self._view.model.bars, "bar"))

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Solution:
        """The solution with values in place of symbols. A closed form is not solved again while it holds."""
        values = {**(values or {}), **named}
        frame, view = self._frame.subs(values), self._view
        if not self.exact:
            return Solution(frame, self._options)
        replacements = tables_of(self._frame).replacements(values)
        closed_form = {
            key: view.field.expr(value).xreplace(replacements) for key, value in view.analysis.values.items()
        }
        return Solution(frame, self._options, closed_form)

    def plot(
        self,
        what: str = "deflection",
        *,
        ax: Axes | None = None,
        view: tuple[float, float] | None = None,
        flip: bool = False,
    ) -> Figure:
        """Draw "structure", "linkage", "deflection", "M", "V", "N" or "reactions".

        In space there are also "My", "Mz", "Vy", "Vz" and "T". The other methods have "unit states" and "inspection",
        and "released" for the released structure and its unit diagrams.
        `flip` draws moments on the compression side. In space, `view` is the azimuth and the elevation in degrees.
        """
        from .drawing import plot_solution

        return plot_solution(self._view, what, ax=ax, view=view, flip=flip)

    def to_dict(self, at: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `slopedeflect solve --json`. `at` lists sections, such as "AB:1.5"."""
        places = [at] if isinstance(at, str) else list(at)
        quick = self._bulk and not places and self._bulk.unknowns > 4 * MOST_UNKNOWNS
        data = bulk_to_dict(self._bulk) if self._bulk and quick else to_dict(self._view, places)
        return data | {"notes": list(self.notes)}

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(
            self._view if self.exact else solve(self._frame, **self._options._replace(exact=True)._asdict())._view
        )

    def evaluate(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> dict[str, Any]:
        """The displacements, reactions and end forces of `to_dict` as floats, from the closed form and quickly.

        The values may be numpy arrays, which broadcast. A symbol that is left out has its sample value.
        """
        return self._evaluator({**{str(key): value for key, value in values.items()}, **named} if values else named)

    def _blocks(self) -> list[Block]:
        return summary(self._view)

    def _node(self, node: object) -> str:
        return name_among(node, self._view.model.nodes, "node")

    def _end(self, bar: object, node: object) -> tuple[Member, int]:
        member = self._view.structure.members[name_among(bar, self._view.model.bars, "bar")]
        return member, member.nodes.index(name_among(node, member.nodes, f"end of {member.name}"))

    def _axis(self, axis: str | None, choices: tuple[str, ...]) -> str:
        if axis is None:
            raise ModelError(f'In space this needs an axis, such as axis="{choices[0]}".')
        return name_among(axis.replace("′", "'"), choices, "axis")
