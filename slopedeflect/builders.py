"""Frames of the usual shapes. Each takes Frame's options too, such as `title`, `units` and `symbols`.

With along="x", `q` and the stiffnesses may be formulas in the distance x from each bar's first node.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import sympy

from .algebra.field import Expr
from .arguments import checked
from .errors import ModelError
from .frame import Frame, tables_of
from .reading.entry import several
from .reading.measures import split_unit
from .reading.units import INTENSITY, LENGTH


def _letters(index: int) -> str:
    """A to Z, then AA, AB, ..."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _frame(options: dict[str, Any]) -> Frame:
    along = options.pop("along", None)
    frame = Frame(**options)
    if along is not None:
        frame.defaults(along=along)
    return frame


def _value(frame: Frame, raw: object) -> Expr:
    return raw if isinstance(raw, sympy.Expr) else tables_of(frame).value(raw, LENGTH)


def _downwards(frame: Frame, q: object) -> object:
    """A unit is kept as it was written, for the notes that it may call for."""
    tables = tables_of(frame)
    value = q if isinstance(q, sympy.Expr) else tables.value(q, INTENSITY)
    formula, unit = split_unit(q, tables.names, INTENSITY, tables.get("units", {}))
    is_text = isinstance(q, str) and (unit or "along" in tables.get("defaults", {}))
    return f"-({formula}) {unit}".rstrip() if is_text else -value


def _marks(frame: Frame, lengths: object) -> list[Expr]:
    return list(accumulate((_value(frame, length) for length in several(lengths)), initial=sympy.S.Zero))


def _each(values: object, count: int, what: str) -> list[Any]:
    """One value for all, or one for each."""
    items = several(values)
    if len(items) not in (1, count):
        raise ModelError(f"There are {len(items)} {what}, where {count} are needed. Give {count}, or one for all.")
    return items * (count // len(items))


def _support(frame: Frame, nodes: Sequence[str], supports: object) -> None:
    kinds = _each(supports.split() if isinstance(supports, str) else supports, len(nodes), "supports")
    for node, kind in zip(nodes, kinds):
        if kind not in ("free", None):
            frame.support(node, **(kind if isinstance(kind, dict) else {"type": kind}))


@checked()
def beam(spans: object = "L", supports: object = None, *, EI: object = "EI", q: object = None, **options: Any) -> Frame:
    """A continuous beam with nodes A, B, C, ... and bars AB, BC, ...

    `spans` are the lengths. `supports` has a word for each node, "free" for none; by default a pin and then
    rollers. `q` acts downwards. `EI` and `q` are one value, or one for each span. `options` are those of `Frame`,
    and along="x" lets `q` and `EI` be formulas in the distance x along each span.

    >>> frame = sd.beam([4, 6], "fixed roller roller", q=[10, None])
    """
    frame = _frame(options)
    points = {_letters(i): (x, 0) for i, x in enumerate(_marks(frame, spans))}
    count = len(points) - 1
    frame.nodes(points)
    for (first, second), stiffness, load in zip(
        pairwise(points), _each(EI, count, "values of EI"), _each(q, count, "loads")
    ):
        frame.bar(first + second, first, second, EI=stiffness)
        if load is not None:
            frame.load(bar=first + second, qy=_downwards(frame, load))
    _support(frame, list(points), ["pinned"] + ["roller"] * count if supports is None else supports)
    return frame


def _one_bay(
    frame: Frame,
    points: list[tuple[Any, Any]],
    EI_beam: object,
    EI_column: object,
    supports: object,
    q: object,
    H: object,
) -> Frame:
    names = [_letters(i) for i in range(len(points))]
    frame.nodes(dict(zip(names, points)))
    bars = ["".join(ends) for ends in pairwise(names)]
    for bar in bars:
        frame.bars(bar, EI=EI_column if bar in (bars[0], bars[-1]) else EI_beam)
    _support(frame, [names[0], names[-1]], supports)
    if q is not None:
        frame.load(*bars[1:-1], qy=_downwards(frame, q), **({"per": "projection"} if len(bars) > 3 else {}))
    if H is not None:
        frame.load("B", fx=H)
    return frame


@checked()
def portal(
    span: object = "L",
    height: object = "h",
    *,
    EI_beam: object = "EI",
    EI_column: object = "EI",
    supports: object = "fixed",
    q: object = None,
    H: object = None,
    **options: Any,
) -> Frame:
    """A portal ABCD, with `q` downwards on the beam and `H` to the right at B.

    `supports` is one word for both feet, or a word for each. `options` are those of `Frame`.

    >>> frame = sd.portal(span=6, height=4, EI_beam="2*EI", supports="fixed pinned", q=10, H=5)
    """
    points = [(0, 0), (0, height), (span, height), (span, 0)]
    return _one_bay(_frame(options), points, EI_beam, EI_column, supports, q, H)


@checked()
def gable(
    span: object = "L",
    height: object = "h",
    rise: object = "f",
    *,
    EI_beam: object = "EI",
    EI_column: object = "EI",
    supports: object = "fixed",
    q: object = None,
    H: object = None,
    **options: Any,
) -> Frame:
    """A gable ABCDE with its ridge C `rise` above the eaves, `q` downwards per length of plan, and `H` at B.

    `height` is that of the eaves. The other arguments are as for `portal`.

    >>> frame = sd.gable(span=8, height=4, rise=3, supports="pinned", q=10)
    """
    frame = _frame(options)
    ridge = (_value(frame, span) / 2, _value(frame, height) + _value(frame, rise))
    return _one_bay(frame, [(0, 0), (0, height), ridge, (span, height), (span, 0)], EI_beam, EI_column, supports, q, H)


@checked()
def building(
    spans: object = ("L", "L"),
    heights: object = ("h", "h"),
    *,
    EI_beam: object = "EI",
    EI_column: object = "EI",
    supports: object = "fixed",
    q: object = None,
    H: object = None,
    **options: Any,
) -> Frame:
    """Storeys of the given `heights` over bays of the given `spans`, with `q` on every beam and `H` at every floor.

    Node B2 is on the second line of columns and the second floor, 0 being the ground; bars are A0A1, A1B1, ...
    `EI_beam`, `EI_column`, `q` and `H` are one value, or one for each storey. `supports` is one word, or one for each
    line of columns. `options` are those of `Frame`.

    >>> frame = sd.building(spans=[6, 6], heights=[4, 3], q=10, H=[5, 2.5])
    """
    frame = _frame(options)
    across, up = _marks(frame, spans), _marks(frame, heights)
    lines, storeys = [_letters(i) for i in range(len(across))], len(up) - 1
    frame.nodes({f"{line}{level}": (x, y) for level, y in enumerate(up) for line, x in zip(lines, across)})
    _support(frame, [f"{line}0" for line in lines], supports)
    floors = zip(*(_each(value, storeys, "values for the storeys") for value in (EI_column, EI_beam, q, H)))
    for level, (column, floor, load, push) in enumerate(floors, 1):
        beams = [f"{first}{level}{second}{level}" for first, second in pairwise(lines)]
        frame.bars(*(f"{line}{level - 1}{line}{level}" for line in lines), EI=column)
        frame.bars(*beams, EI=floor)
        if load is not None:
            frame.load(*beams, qy=_downwards(frame, load))
        if push is not None:
            frame.load(f"A{level}", fx=push)
    return frame
