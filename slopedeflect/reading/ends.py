"""How a bar is joined to its nodes: hinges, other releases, and joint springs."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..algebra.field import Expr
from ..errors import ModelError, listed
from .entry import Reader, name_among, several, table

KEYS_OF_ENDS = ("hinges", "releases", "joints")  # which name the bar's nodes
# What the user calls each force, and what a bar does.
_IN_PLANE = {"N": ("N",), "V": ("V",), "M": ("z",), "Mz": ("z",)}
_IN_SPACE = {"N": ("N",), "Vy": ("V",), "Vz": ("Vz",), "M": ("y", "z"), "My": ("y",), "Mz": ("z",), "T": ("T",)}


class Joining(NamedTuple):
    """As in a `Bar`."""

    hinges: frozenset[str]
    releases: frozenset[tuple[str, str]]
    joints: dict[str, Expr]


def read_joining(
    reader: Reader, own: Mapping[str, Any], defaults: Mapping[str, Any], ends: tuple[str, str], truss: bool
) -> Joining:
    """A spring of no stiffness is a hinge, and so is a release of every bending moment."""
    keys = {**defaults, **own}

    def at_ends(key: str, entries: Mapping[Any, Any]) -> Iterator[tuple[str, Any]]:
        for node, raw in entries.items():
            if key in own or str(node) in ends:  # a default lists the nodes of other bars too
                yield name_among(node, ends, "end"), raw

    if any(isinstance(node, (bool, list, Mapping)) for node in several(keys.get("hinges", []))):
        raise ModelError(f'hinges lists the nodes at which the bar is hinged. Write hinges = ["{ends[1]}"].')
    joints = {
        node: reader.positive(raw, "spring", f"the joint at {node}", zero=True)
        for node, raw in at_ends("joints", table(keys.get("joints", {}), 'joints = { B = "k" }'))
    }
    released = {
        (node, kind)
        for node, raw in at_ends("releases", table(keys.get("releases", {}), 'releases = { B = ["V"] }'))
        for force in several(raw)
        for kind in _kinds(force, reader.space)
    }
    planes = "yz" if reader.space else "z"
    hinges = {node for node, _ in at_ends("hinges", dict.fromkeys(several(keys.get("hinges", []))))}
    hinges |= {node for node in ends if truss or all((node, plane) in released for plane in planes)}
    if both := sorted(hinges & joints.keys()):
        raise ModelError(f"its end {both[0]} has both a hinge and a joint spring. Keep one of them.")
    springs = {node: spring for node, spring in joints.items() if spring != 0}
    others = frozenset((node, kind) for node, kind in released if not (node in hinges and kind in planes))
    return Joining(frozenset(hinges | (joints.keys() - springs.keys())), others, springs)


def _kinds(force: object, space: bool) -> tuple[str, ...]:
    known = _IN_SPACE if space else _IN_PLANE
    if (name := str(force).strip().capitalize()) not in known:
        choices = listed((each for each in known if space or each != "Mz"), "or")
        raise ModelError(f'"{force}" cannot be released{" in space" * space}. Choose from {choices}.')
    return known[name]
