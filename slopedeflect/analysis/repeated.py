"""One structure under many loadings, for which its equations are factorised once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..algebra.field import Factorised, Field, Rows, Scalar
from ..algebra.floats import SMALLEST_PIVOT, Floats, gauss
from ..algebra.piecewise import Array, Piecewise, fitted
from ..bars.curves import Curve
from ..calculation.lines import Calculation
from ..calculation.quantities import MOMENT, TENSION, reaction
from ..calculation.terms import Given, Term
from ..errors import ModelError, PrecisionError
from ..loads.kinds import BarLoad, Load
from ..loads.loaded_bar import LoadedBar
from ..loads.loading import Loading, sorted_out
from ..methods.protocol import Options
from ..methods.slope_deflection import SlopeDeflection
from ..model.parts import Model
from ..model.places import Action, Freedom, Whole
from ..model.samples import sample_values
from ..virtual_work.stability import refuse_idle_couples, refuse_mechanism
from ..virtual_work.structure import Structure
from .analysis import Analysis, in_floats


class _Many(np.ndarray):
    """A number for each loading. Rules take it for one number, which is zero only if all are."""

    def __bool__(self) -> bool:
        return bool(self.view(np.ndarray).any())


class _ManyFloats(Floats):
    def approx(self, value: Scalar) -> float:
        return float(np.abs(value.view(np.ndarray)).max() if isinstance(value, _Many) else value)

    def is_zero(self, value: Scalar, scale: float = 0.0) -> bool:
        return super().is_zero(self.approx(value), scale)

    def factorise(self, rows: Rows) -> Factorised:
        return gauss(rows, SMALLEST_PIVOT)


class Forces(NamedTuple):
    """A row for each loading, in the notation's signs."""

    of_bars: Array  # for each bar: both end moments, and the tension at its first end
    reactions: Array  # in the order of the structure's `held`
    loaded: list[dict[str, LoadedBar]]


class Repeated:
    """A plane frame in floating point, at its sample values."""

    def __init__(self, model: Model, what: str) -> None:
        if model.space:
            raise ModelError(f"{what} are for beams and plane frames. In space, solve each loading on its own.")
        self.structure = Structure(model, _ManyFloats(sample_values(model)))
        self.field, self.members = self.structure.field, self.structure.members
        self.doubts = refuse_mechanism(Loading(self.structure, ()))

    @cached_property
    def method(self) -> SlopeDeflection:
        return SlopeDeflection(self.structure, Options())

    def under(self, loads: Iterable[Load]) -> Analysis:
        refuse_idle_couples(loading := Loading(self.structure, loads))
        try:
            analysis = Analysis(self.method, Options(), loading, self.method.calculate(loading))
            analysis.state.check_equilibrium()
        except PrecisionError:
            return in_floats(loading, Options())
        return analysis

    def forces(self, loadings: Sequence[Sequence[Load]]) -> Forces:
        """Ordinary forces are all worked in one calculation. Any other loading has its own."""
        count = len(loadings)
        found = Forces(np.zeros((count, len(self.members), 3)), np.zeros((count, len(self.structure.held))), [])
        found.loaded.extend({} for _ in loadings)
        together = [i for i, loads in enumerate(loadings) if all(map(self._is_ordinary, loads))]
        try:
            self._together({i: loadings[i] for i in together}, found)
        except PrecisionError:
            together = []
        for i in sorted(set(range(count)) - set(together)):
            analysis = self.under(loadings[i])
            found.of_bars[i], found.reactions[i] = (each[0] for each in self._read(analysis.lines, 1))
            found.loaded[i] = {name: bar for name, bar in analysis.loading.bars.items() if bar.parts}
        return found

    def _is_ordinary(self, load: Load) -> bool:
        """Whether it can be replaced by what the clamped bar passes to its nodes."""
        if not isinstance(load, BarLoad):
            return load.is_force and not self.structure.idle_turns
        member = self.members[load.bar]
        return load.is_force and not (
            member.bar.hinges or member.slips or member.bar.is_tapered or member.bending["z"].rigid
        )

    def _together(self, loadings: dict[int, Sequence[Load]], found: Forces) -> None:
        count, index = len(found.loaded), {name: i for i, name in enumerate(self.members)}
        on_nodes: dict[Freedom, Array] = defaultdict(lambda: np.zeros(count))

        def add(i: int, key: Freedom, terms: Iterable[Term]) -> None:
            on_nodes[key][i] += sum(term.value for term in terms)

        for i, loads in loadings.items():
            forces, _, on_bars = sorted_out(self.field, loads)
            for key, term in forces.items():
                add(i, key, [term])
            for name, own in on_bars.items():
                bar = found.loaded[i][name] = LoadedBar(member := self.members[name], own)
                fixed, held = bar.fixed_end("z"), bar.held_tension()
                found.of_bars[i, index[name]] = *(x.value for x in fixed), held.value if isinstance(held, Term) else 0
                for end, node in enumerate(member.nodes):
                    add(i, Freedom(node, "rz"), [-member.sense["z"] * fixed[end]])
                    for axis in "xy":
                        add(i, Freedom(node, axis), bar.passed(end, axis, clamped=True))
        loading = Loading(self.structure, ())
        loading.on_nodes = {key: Given(each.view(_Many)) for key, each in on_nodes.items() if each.any()}
        if loading.on_nodes:
            for total, more in zip(found, self._read(self.method.calculate(loading), count)):
                total += more

    def _read(self, lines: Calculation, count: int) -> tuple[Array, Array]:
        of_bars, reactions = np.zeros((count, len(self.members), 3)), np.zeros((count, len(self.structure.held)))
        for i, name in enumerate(self.members):
            keys = *((MOMENT, end) for end in Whole(name, "z").ends), (TENSION, Action(name, "N"))
            for j, key in enumerate(keys):
                of_bars[:, i, j] = lines[key].value
        for i, held in enumerate(self.structure.held):
            reactions[:, i] = lines[reaction(held.component), held].value
        return of_bars, reactions


def as_pieces(field: Field, curve: Curve, start: float, low: float, high: float) -> list[tuple[float, Any]]:
    """The part between two distances of a curve whose own distance counts from `start`, as pieces with their ends."""
    if curve.is_polynomial and len(curve.powers) <= 8 and low == start:
        return [(high, [float(c) * (high - low) ** n for n, c in enumerate(curve.powers)])]
    if curve.is_polynomial and len(curve.powers) <= 8:
        whole = Piecewise.of(start, as_pieces(field, curve, start, start, high))
        return [(high, whole.on(np.array([low, high]))[0])]
    return list(fitted(lambda x: float(curve.at(field, field.one * (x - start))), low, high))
