"""A supported or loaded node that lies on a bar joins it: the bar is cut there, and its loads go to the pieces."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise

import sympy

from ..algebra.field import Expr
from ..algebra.floats import Floats
from ..errors import ModelError, listed
from ..loads.carrying import Stretch, between, carried
from ..loads.kinds import BarLoad, Load, NodeLoad
from ..model.copies import Bars
from ..model.notes import note
from ..model.parts import RIGID, RIGIDITIES, Bar, Model, SplitBar, are_parallel, at_distance, chord_between
from ..model.samples import sample_values, unsampled
from .loads import numbering

FEW_BARS = 60
MOST_LOOSE = 50  # nodes without a bar that are each tried on every bar


def nodes_on_bars(model: Model) -> list[tuple[str, str]]:
    """Each node that lies between the ends of a bar at the sample values, with that bar."""
    try:
        return list(_touching(model, Floats(sample_values(model))))
    except ModelError:  # solving will report it
        return []


def _touching(model: Model, field: Floats) -> Iterator[tuple[str, str]]:
    names, bars = list(model.nodes), Bars.of(model.bars)
    if len(bars) <= FEW_BARS:
        nearby: Mapping[int, Sequence[int]] = dict.fromkeys(range(len(bars)), range(len(names)))
    else:
        from ..model.layout import layout_of  # with numpy, which a small frame does without

        nearby = layout_of(model, field).nodes_near_bars()
    point = cache(lambda node: tuple(map(field.of, model.nodes[node])))
    for number, candidates in nearby.items():
        bar = bars.part(number)
        first, second = map(point, bar.nodes)
        for node in (names[i] for i in candidates):
            detour = math.dist(first, point(node)) + math.dist(point(node), second)
            if node not in bar.nodes and detour <= math.dist(first, second) * (1 + 1e-12):
                yield node, bar.name


def split_at_nodes(model: Model, touching: Sequence[tuple[str, str]]) -> Model:
    """`touching` are the `nodes_on_bars`. Those that are neither supported nor loaded stay apart."""
    if not touching and not unsampled(model):
        return model
    acted_on = dict.fromkeys([*model.supports, *(load.node for load in model.loads if isinstance(load, NodeLoad))])
    ends = {node for bar in model.bars.values() for node in bar.nodes}
    loose = [node for node in acted_on if node not in ends][:MOST_LOOSE]
    # Where symbols have no samples, a node may lie on a bar that their stand-ins put it beside.
    doubtful = ((node, name) for node in loose for name in model.bars if unsampled(model))
    cuts: dict[str, dict[str, Expr]] = {}
    for node, name in (*(pair for pair in touching if pair[0] in acted_on), *doubtful):
        if (at := _Cutter(model, model.bars[name]).distance_to(node, node not in ends)) is not None:
            cuts.setdefault(name, {})[node] = at
    if not cuts:
        return model
    bars, split, stretches, notes = dict[str, Bar](), {}, {}, list(model.notes)
    for name, bar in model.bars.items():
        pieces = _Cutter(model, bar).pieces(cuts[name], {*model.bars, *bars}) if name in cuts else {name: (bar, None)}
        bars |= {each: piece for each, (piece, _) in pieces.items()}
        if name in cuts:
            stretches[name] = {each: stretch for each, (_, stretch) in pieces.items()}
            own = tuple(load for load in model.loads if isinstance(load, BarLoad) and load.bar == name)
            split[name] = SplitBar(bar, own, tuple(pieces))
            notes.append(note("split", bar=name, nodes=", ".join(cuts[name]), pieces=", ".join(pieces)))

    def shared_out(load: Load) -> list[Load]:
        if not (isinstance(load, BarLoad) and load.bar in split):
            return [load]
        return [part for bar, each in stretches[load.bar].items() if each and (part := carried(load, bar, each))]

    loads = list[Load]()
    for table, together in groupby(model.loads, lambda load: load.table):
        parts = [part for load in together for part in shared_out(load)]
        loads += (replace(part, number=number) for part, number in zip(parts, numbering(table, len(parts))))
    return replace(model, bars=bars, loads=tuple(loads), split=split, notes=tuple(notes))


class _Cutter:
    """Cuts one bar."""

    def __init__(self, model: Model, bar: Bar) -> None:
        self.model, self.bar, self.length = model, bar, model.length(bar)

    def exceeds(self, first: Expr, second: Expr) -> bool:
        gap = sympy.factor_terms(sympy.expand_mul((first - second).xreplace(self.model.samples)))
        if gap.is_number and (length := self.length.xreplace(self.model.samples)).is_number:
            return bool(gap > 1e-10 * length)
        if gap.is_positive is None:
            names = listed(sorted(map(str, gap.free_symbols)))
            raise ModelError(
                f"Bar {self.bar.name}: a node lies on its line, and whether {first} is beyond {second} cannot be "
                f"deduced. Give sample values to {names} under [symbols]; the closed form stays general."
            )
        return bool(gap.is_positive)

    def distance_to(self, node: str, is_loose: bool) -> Expr | None:
        """None unless the node is to join the bar. It does not where it is an end of a bar that runs alongside."""
        model, chord = self.model, self.model.chord(self.bar)
        arm = chord_between(model.nodes[self.bar.nodes[0]], model.nodes[node])
        own = (bar for bar in model.bars.values() if node in bar.nodes)
        if not are_parallel(chord, arm) or any(are_parallel(chord, model.chord(bar)) for bar in own):
            return None
        at = sympy.cancel(sum(a * b for a, b in zip(arm, chord)) / sum(part**2 for part in chord)) * self.length
        try:
            return at if self.exceeds(at, sympy.S.Zero) and self.exceeds(self.length, at) else None
        except ModelError:
            if is_loose:
                raise
            return None

    def pieces(self, cuts: Mapping[str, Expr], taken: set[str]) -> dict[str, tuple[Bar, Stretch | None]]:
        bar = self.bar
        if (
            (bar.truss and bar.EIz is RIGID)
            or any(kind == "T" for _, kind in bar.releases)
            or (bar.truss and self.model.space)
        ):
            raise ModelError(
                f"Bar {bar.name}: {listed(cuts)} lies on it and is supported or loaded, which a truss bar or one that "
                "passes no torque cannot take. Give its pieces as bars of their own."
            )
        inner = sorted(cuts.items(), key=lambda cut: sum(self.exceeds(cut[1], other) for other in cuts.values()))
        marks = [(bar.nodes[0], sympy.S.Zero), *inner, (bar.nodes[1], self.length)]
        found: dict[str, tuple[Bar, Stretch | None]] = {}
        for (first, start), (second, end) in pairwise(marks):
            if not self.exceeds(end, start):
                raise ModelError(f"Bar {bar.name}: {first} and {second} are the same point on it. Remove one of them.")
            name = first + second if bar.name == "".join(bar.nodes) else f"{bar.name}.{len(found) + 1}"
            while name in taken or name in found:
                name += "'"
            stretch = Stretch(start, end, self.length, self.exceeds)
            found[name] = self._piece(name, (first, second), stretch), stretch
        return found

    def _piece(self, name: str, nodes: tuple[str, str], stretch: Stretch) -> Bar:
        bar = self.bar
        steps = [
            (stretch.distance(kept[1]), EI)
            for (start, _), (end, EI) in pairwise([(sympy.S.Zero, sympy.S.Zero), *bar.steps])
            if (kept := stretch.overlap(start, end))
        ]
        haunch = [
            (stretch.distance(at), between(start, end, (near, far), at))
            for (start, near), (end, far) in pairwise(bar.haunch)
            for at in stretch.overlap(start, end) or ()
        ]
        scales = {kind: at_distance(formula, stretch.first) for kind, formula in bar.varying.items()}
        return replace(
            bar.with_rigidities({kind: getattr(bar, RIGIDITIES[kind]) * scale for kind, scale in scales.items()}),
            name=name,
            nodes=nodes,
            hinges=bar.hinges.intersection(nodes),
            releases=frozenset(each for each in bar.releases if each[0] in nodes),
            joints={node: spring for node, spring in bar.joints.items() if node in nodes},
            steps=tuple(steps),
            haunch=tuple(dict.fromkeys(haunch)),
            varying={kind: stretch.formula(formula) / scales[kind] for kind, formula in bar.varying.items()},
            GJ_rounded=bar.GJ_rounded and bar.GJ_rounded * scales.get("T", 1),
            truss=False,
        )
