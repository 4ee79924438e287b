"""Finding a bar by any name that can mean only that one: its own, in another letter case, or by its two nodes."""

import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import NamedTuple

from ..errors import ModelError, listed
from ..model.parts import Model
from .entry import name_among


class Named(NamedTuple):
    """A bar's own name, and whether it was named from its second node."""

    bar: str
    backwards: bool = False


def bar_named(raw: object, ends: Mapping[str, Sequence[object]]) -> Named:
    """`ends` has the two nodes of each bar."""
    if str(raw) in ends or isinstance(raw, bool) or not isinstance(raw, (str, Integral)):
        return Named(name_among(raw, ends, "bar"))
    folds: tuple[Callable[[str], str], ...] = (str.strip, lambda text: text.strip().casefold())
    for fold in folds:
        meant = [Named(name) for name in ends if fold(name) == fold(str(raw))] or [
            Named(name, backwards)
            for name, nodes in ends.items()
            for backwards in (False, True)
            if fold(str(raw)) in (fold(gap.join(map(str, nodes[:: -1 if backwards else 1]))) for gap in ("", "-"))
        ]
        if len(meant) > 1:
            raise ModelError(
                f'"{raw}" can mean the bar {listed((each.bar for each in meant), "or")}. Write one of those.'
            )
        if meant:
            return meant[0]
    return Named(name_among(raw, ends, "bar"))


def bar_of(model: Model, raw: object) -> Named:
    """Among a model's bars, and those that were split."""
    if isinstance(raw, str) and raw in model.bars:
        return Named(raw)
    bars = [*model.bars.values(), *(each.bar for each in model.split.values())]
    return bar_named(raw, {bar.name: bar.nodes for bar in bars})


def piece_of(model: Model, raw: object, node: object = None) -> str:
    """The bar of that name. Of one that was split, the piece at `node`, which must then be one of its two ends."""
    name = bar_of(model, raw).bar
    if name not in model.split:
        return name
    pieces = model.split[name].pieces
    there = [piece for piece in pieces if str(node) in model.bars[piece].nodes]
    if len(there) != 1:
        raise ModelError(f"The bar {name} is split at the nodes on it. Name a piece: {listed(there or pieces, 'or')}.")
    return there[0]


def with_own_bar(model: Model, name: str) -> str:
    """A quantity's name, such as M(BA,B) or M_AB, with the name that the calculation has for that end's bar."""
    try:
        if match := re.fullmatch(r"\s*(\w+)\s*\(([^,;()]+)(?:[,;]([^,;()]+))?(.*)", name):
            head, bar, node, rest = match.groups("")
            return f"{head}({piece_of(model, bar.strip(), node.strip())}{',' * bool(node)}{node}{rest}"
        if match := re.fullmatch(r"(FEM|[MVN])_?\{?([^{}]+)\}?", name.strip()):
            bar, backwards = bar_of(model, match[2])
            node = model.split[bar].bar.nodes[backwards] if bar in model.split else ""
            return f"{match[1]}({piece_of(model, bar, node)},{node})" if node else name
    except ModelError:
        pass
    return name
