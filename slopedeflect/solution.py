"""Solving a frame, and the immutable result."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from .algebra.field import Expr
from .algebra.vectors import dot
from .analysis.analysis import Analysis
from .analysis.arithmetic import analyse, in_bulk
from .arguments import WORD, checked
from .bars.member import Member
from .errors import ModelError, ModelWarning, warn
from .frame import Frame, model_of, tables_of
from .loads.cases import under
from .methods import WITHOUT_SYMMETRY, method_named
from .methods.moment_distribution import MOST_CYCLES
from .methods.protocol import Options
from .model.parts import AXES, FORCE_NAMES, RIGID
from .model.places import Action, Freedom
from .reading.entry import name_among, several
from .reading.model import read_notation
from .reading.names import bar_of, piece_of
from .results.calculation import Calculation, Values
from .results.comparisons import AxialComparison, Duality
from .results.counts import Indeterminacy, indeterminacy
from .results.diagram import Diagram
from .results.equations import Elimination, Equations, System, all_equations
from .results.evaluation import Evaluator
from .results.export import MOST_UNKNOWNS, bulk_to_dict, to_dict
from .results.matrices import BarMatrixSet, Links
from .results.summary import summary
from .results.sways import FictitiousBar, fictitious_bars
from .typeset.document import Block
from .typeset.shown import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .analysis.bulk import Bulk


class Request(NamedTuple):
    """The arguments of `solve`."""

    exact: bool | None = None
    shortcuts: bool = True
    axial: bool = True
    notation: str | None = None
    method: str = "slope-deflection"
    redundants: tuple[str, ...] = ()
    symmetry: bool = False
    cycles: int | None = None
    case: str | None = None


@checked()
def solve(
    frame: Frame,
    exact: bool | None = None,
    *,
    method: str = "slope-deflection",
    shortcuts: bool = True,
    axial: bool = True,
    notation: str | None = None,
    redundants: Sequence[str] = (),
    symmetry: bool = False,
    cycles: int | None = None,
    case: str | None = None,
) -> Solution:
    """Solve a frame by the "slope-deflection", "matrix", "force", "moment-distribution" or "three-moment" method.

    `exact=True` gives the closed form and `False` floating point; `None` is exact where that is quick and readable.
    `shortcuts=False` keeps pinned ends and overhangs as unknowns. `axial=False` makes every bar inextensible.
    `redundants` names some or all of the force method's, such as "Ry(B)", "Mr(A)", "M(BC,B)" or "N(AC)".
    `symmetry=True` solves only half of a frame that is symmetric or antisymmetric, for fewer unknowns.
    `cycles` ends the tables of moment distribution on that balance. The results are still its limit.
    `case` names a load case, a combination or an envelope's pattern. Without it, all loads add up.
    """
    if not isinstance(frame, Frame):
        raise ModelError("solve takes a Frame. For a model file, write sd.solve(sd.load(path)).")
    method = method_named(method)
    if redundants and method != "force":
        raise ModelError("Redundants belong to the force method. Ask for that too, or leave them out.")
    if symmetry and method in WITHOUT_SYMMETRY:
        raise ModelError(f"The {method} method makes no use of symmetry. Leave that out, or choose another method.")
    if cycles is not None and method != "moment-distribution":
        raise ModelError("Cycles belong to moment distribution. Ask for that method too, or leave them out.")
    if cycles is not None and not 1 <= cycles <= MOST_CYCLES:
        raise ModelError(f"There cannot be {cycles} cycles. Give a whole number from 1 to {MOST_CYCLES}.")
    named = tuple(map(str, several(redundants)))
    exact = None if exact is None else bool(exact)
    request = Request(exact, bool(shortcuts), bool(axial), notation, method, named, bool(symmetry), cycles, case)
    return Solution(copy.copy(frame), request)


@checked()
class Solution(Shown):
    """What `solve` gives. Values are sympy expressions, in the signs of `notation`; `to_dict` uses the global axes."""

    _frame: Frame
    _options: Request
    _how: Options
    _notation: str
    _bulk: Bulk | None
    _doubts: tuple[str, ...]

    def __init__(self, frame: Frame, options: Request, closed_form: Mapping[Any, Expr] | None = None) -> None:
        model = under(model_of(frame), options.case)
        bars = model.bars if options.axial else {name: replace(bar, EA=RIGID) for name, bar in model.bars.items()}
        model = replace(model, bars=bars, notation=read_notation(options.notation or model.notation))
        doubts: list[str] = []

        def doubt(text: str) -> None:
            doubts.append(text)
            warn(text)

        exact, symbols = (
            options.exact if closed_form is None else True,
            tables_of(frame).own_symbols() if model.roles else {},
        )
        how = Options(options.method, options.shortcuts, False, options.redundants, options.exact is True, symbols)
        how = how._replace(find_symmetry=options.symmetry, cycles=options.cycles)
        bulk = in_bulk(model, exact, how, doubt)
        self.__dict__.update(_frame=frame, _options=options, _notation=model.notation, _bulk=bulk, _how=how)
        if bulk is None:
            self.__dict__["_analysis"] = analyse(model, exact, how, closed_form, doubt)
        self.__dict__["_doubts"] = tuple(doubts)

    @cached_property
    def _analysis(self) -> Analysis:
        """A frame that was solved in bulk gets its lines only when they are asked for."""
        assert self._bulk
        return self._bulk.analysis(self._how)

    def __reduce__(self) -> tuple[Any, ...]:
        """Exact arithmetic cannot be pickled, so a copy is worked again from the frame and the closed form."""
        return _restored, (self._frame, self._options, self._closed_form() if self.exact else None, self.notes)

    def __copy__(self) -> Solution:
        return self

    def __deepcopy__(self, memo: object) -> Solution:
        return self

    def _closed_form(self) -> dict[Any, Expr]:
        return {key: self._analysis.field.expr(value) for key, value in self._analysis.values.items()}

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A solution cannot be changed. Use subs, or solve again.")

    @property
    def frame(self) -> Frame:
        """A copy of the frame that was solved."""
        return copy.copy(self._frame)

    @property
    def exact(self) -> bool:
        return not self._bulk and self._analysis.field.exact

    @property
    def method(self) -> str:
        return self._options.method

    @property
    def notation(self) -> str:
        return self._notation

    @property
    def notes(self) -> tuple[str, ...]:
        """What the answer assumes, and any warnings about the model."""
        return tuple(
            dict.fromkeys((*map(str, self._bulk.notes if self._bulk else self._analysis.notes), *self._doubts))
        )

    @cached_property
    def calculation(self) -> Calculation:
        """Every line of the hand calculation, by its name: `calculation["FEM(BC,B)"]`."""
        return Calculation(self._analysis)

    def why(self, name: str) -> Calculation:
        """Only the lines that lead to this one."""
        return self.calculation.why(name)

    @checked(names=WORD)
    def show(self, *names: str) -> Values:
        """These values, each with its name and its unit.

        >>> sd.solve(sd.beam([4, 4], q=10, units={"force": "kN", "length": "m"})).show("M_BA", "Ry(B)")
          M_BA = 20 kN·m
          R_B,y = 50 kN
        """
        if not names:
            raise ModelError(
                'Name what to show, as in show("M_AB", "phi_B"). The solution itself shows all its results.'
            )
        return Values(self._analysis, names)

    @checked(name=WORD)
    def __getitem__(self, name: str) -> Expr:
        """The value of a line, named as in a book: `solution["M_AB"]`, `solution["phi_B"]` or `solution["Ry(A)"]`."""
        return self.calculation[name].value

    __iter__ = None  # else Python would try solution[0], solution[1] and so on

    @cached_property
    def indeterminacy(self) -> Indeterminacy:
        return indeterminacy(self._analysis.linkage)

    @cached_property
    def fictitious_bars(self) -> tuple[FictitiousBar, ...]:
        return fictitious_bars(self._analysis.by_slopes)

    @cached_property
    def equations(self) -> Equations:
        """The bar, joint and sway equations."""
        return all_equations(self._analysis)

    @cached_property
    def system(self) -> System:
        return System(self._analysis)

    @cached_property
    def elimination(self) -> Elimination:
        return Elimination(self._analysis.by_slopes)

    @cached_property
    def unknowns(self) -> Mapping[Expr, Expr]:
        """The symbol of each unknown in `equations`, with its value."""
        analysis = self._analysis
        return MappingProxyType({analysis.symbols[key]: analysis.expr(value) for key, value in analysis.values.items()})

    @property
    def redundants(self) -> tuple[str, ...]:
        """What the force method's unknowns stand for."""
        return tuple(map(str, self._analysis.unknowns)) if self.method == "force" else ()

    def matrices(self, bar: object) -> BarMatrixSet:
        """A bar's k, T and ρ, and its fixed-end vectors."""
        return BarMatrixSet(self._analysis, piece_of(self._analysis.model, bar))

    @cached_property
    def links(self) -> Links:
        """The link matrix Θ, with the k that gives x = Θᵀ k Θ."""
        return Links(self._analysis)

    @cached_property
    def duality(self) -> Duality:
        """The stiffness and the flexibility on the same coordinates, and each method's count of unknowns."""
        return Duality(self._analysis.without_symmetry)

    @cached_property
    def axial_comparison(self) -> AxialComparison:
        """The end moments and translations with and without axial strain."""
        return AxialComparison(self._analysis)

    def moment(self, bar: object, node: object, axis: str | None = None) -> Expr:
        """The moment on the end of a bar. In space, about the global `axis`, or the bar's own "x'", "y'" or "z'"."""
        analysis, (member, end) = self._analysis, self._end(bar, node)
        if not member.space:
            self._axis(axis or "z", ("z", "z'"))
            return analysis.expr(analysis.moment(Action(member.name, "z", end)))
        axis = self._axis(axis, (*AXES, "x'", "y'", "z'"))
        couple = analysis.state.end_forces[member.name][end][3:]
        value = couple[AXES.index(axis)] if axis in AXES else dot(couple, member.axes[AXES.index(axis[0])])
        return analysis.expr(analysis.state.cleaned(value, "moment"))

    def shear(self, bar: object, node: object, axis: str | None = None) -> Expr:
        """V = dM/ds at the end of a bar. In space, along the bar's own `axis`, "y" or "z"."""
        member, end = self._end(bar, node)
        plane = "y" if member.space and self._axis(axis, ("y", "z", "y'", "z'"))[0] == "z" else "z"
        return self._analysis.expr(self._analysis.shear(Action(member.name, plane, end)))

    def axial_force(self, bar: object, node: object) -> Expr:
        """The tension at the end of a bar."""
        member, end = self._end(bar, node)
        return self._analysis.expr(self._analysis.tension(Action(member.name, "N", end)))

    def rotation(self, node: object, axis: str | None = None, *, bar: object = None) -> Expr:
        """The rotation of a node, or with `bar` of that bar's end there. In space, about the global `axis`."""
        analysis = self._analysis
        freedom = Freedom(self._node(node), "r" + (self._axis(axis, AXES) if analysis.model.space or axis else "z"))
        if bar is not None:
            member, end = self._end(bar, node)
            value = analysis.state.end_turn(member, end)[AXES.index(freedom.component[1])] * analysis.structure.turn
            return analysis.expr(analysis.state.cleaned(value, "rotation"))
        if freedom.component not in analysis.model.components or not analysis.structure.has_movement(freedom):
            example = analysis.structure.ends[freedom.node][0][0].name
            raise ModelError(f'{freedom.node} has no such rotation of its own. At a hinge name a bar: bar="{example}".')
        return analysis.expr(analysis.movement(freedom))

    def translation(self, node: object, axis: str) -> Expr:
        return self._analysis.expr(
            self._analysis.movement(Freedom(self._node(node), self._axis(axis, self._analysis.model.axes)))
        )

    def reaction(self, node: object, component: str) -> Expr:
        """What the support exerts: "fx", "fy" or "mz", and in space also "fz", "mx" and "my"."""
        model = self._analysis.model
        names = {FORCE_NAMES[each]: each for each in model.components}
        freedom = Freedom(name_among(node, model.supports, "support"), names[name_among(component, names, "component")])
        return self._analysis.expr(self._analysis.reaction(freedom))

    def along(self, bar: object) -> Diagram:
        """N, V, M and the deflection along a bar, with their extremes and the points of contraflexure."""
        return Diagram(self._analysis, *bar_of(self._analysis.model, bar))

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Solution:
        """The solution with values in place of symbols. A closed form is not solved again while it holds."""
        values = {**(values or {}), **named}
        frame = self._frame.subs(values)
        if not self.exact:
            return Solution(frame, self._options)
        replacements = tables_of(self._frame).replacements(values)
        return Solution(frame, self._options, {key: x.xreplace(replacements) for key, x in self._closed_form().items()})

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
        and "released" for the released structure and its unit diagrams. Moment distribution has "convergence".
        `flip` draws moments on the compression side. In space, `view` is the azimuth and the elevation in degrees.
        """
        from .drawing import plot_solution

        return plot_solution(self._analysis, what, view=view, flip=flip).figure(ax)

    def to_dict(self, at: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `slopedeflect solve --json`. `at` lists sections, such as "AB:1.5"."""
        places = [at] if isinstance(at, str) else list(at)
        quick = self._bulk and not places and self._bulk.unknowns > 4 * MOST_UNKNOWNS
        data = bulk_to_dict(self._bulk) if self._bulk and quick else to_dict(self._analysis, places)
        return data | {"notes": list(self.notes)}

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(
            self._analysis if self.exact else analysis_of(Solution(self._frame, self._options._replace(exact=True)))
        )

    def evaluate(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> dict[str, Any]:
        """The displacements, reactions and end forces of `to_dict` as floats, from the closed form and quickly.

        The values may be numpy arrays, which broadcast. A symbol that is left out has its sample value.
        """
        return self._evaluator({**{str(key): value for key, value in values.items()}, **named} if values else named)

    def _blocks(self) -> list[Block]:
        return summary(self._analysis)

    def _node(self, node: object) -> str:
        return name_among(node, self._analysis.model.nodes, "node")

    def _end(self, bar: object, node: object) -> tuple[Member, int]:
        member = self._analysis.structure.members[piece_of(self._analysis.model, bar, node)]
        return member, member.nodes.index(name_among(node, member.nodes, f"end of {member.name}"))

    def _axis(self, axis: str | None, choices: tuple[str, ...]) -> str:
        if axis is None:
            raise ModelError(f'In space this needs an axis, such as axis="{choices[0]}".')
        return name_among(axis.replace("′", "'"), choices, "axis")


def _restored(
    frame: Frame, options: Request, closed_form: Mapping[Any, Expr] | None, notes: tuple[str, ...]
) -> Solution:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)  # they were given when it was first solved
        solution = Solution(frame, options, closed_form)
    vars(solution)["_doubts"] = notes
    return solution


def analysis_of(solution: Solution) -> Analysis:
    """For the package's own use."""
    return solution._analysis  # noqa: SLF001


def request_of(solution: Solution) -> Request:
    """For the package's own use."""
    return solution._options  # noqa: SLF001
