"""The mistakes that every teacher knows. They are found like any other slip, and only have names of their own."""

from collections.abc import Sequence

from ...analysis.analysis import Analysis
from ...bars.bar_equations import PINNED_FIXED_END
from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...loads.kinds import Settlement
from .changes import Change

# One mistake under two descriptions. Reversing every fixed-end moment reverses every answer, where there is no other
# load; and the correction for a pinned end is all that its fixed-end moment is used for.
ALSO_SEEN_AS = {"sign_convention": "fixed_end_sign", "pinned_end_uncorrected": "fixed_end_omitted"}
# These have a sentence that teaches more than the slip's own.
EXPLAINED = (
    "sign_convention",
    "sway_forgotten",
    "beam_chord_missed",
    "pinned_end_uncorrected",
    "same_stiffness",
    "overhang_dropped",
    "settlement_twice",
)
_OF_FIXED_END = {"omitted": "omitted", "sign": "sign", "other_end": "swapped", "exchanged": "swapped"}


def classic(analysis: Analysis, keys: Sequence[Key], change: Change) -> str | None:
    """The name of this change to these lines, if it has one."""
    (quantity, place, _), way, lines = keys[0], change.way, analysis.lines
    thing = change.thing if isinstance(change.thing, Line) else None
    if way == "units":
        return "units" if quantity.is_result or (thing and _is_settlement(analysis, thing)) else None
    if quantity is q.FIXED_END and way in _OF_FIXED_END:
        return f"fixed_end_{_OF_FIXED_END[way]}"
    if thing and thing.quantity is q.RIGIDITY and _is_common_rigidity(analysis, keys, change.number):
        return "same_stiffness"
    if quantity is q.CHORD and way == "twice" and thing and _is_settlement(analysis, thing):
        return "settlement_twice"
    if way != "omitted":
        return None
    if quantity is q.CHORD and change.thing is None and lines[keys[0]].value.terms:
        members = analysis.structure.members
        are_level = not any(members[key.place.bar].axes[0][len(analysis.model.axes) - 1] for key in keys)
        return "beam_chord_missed" if are_level and any(each.is_sloping for each in members.values()) else None
    dropped = thing.key if thing and quantity.in_unknowns else keys[0] if change.thing is None else None
    if dropped and dropped.quantity is q.MOMENT and lines.steps[dropped] == "overhangs":
        return "overhang_dropped"
    is_far = thing and thing.quantity is q.FIXED_END and quantity is q.EQUATION and thing.place == place.far
    return "pinned_end_uncorrected" if is_far and lines.get(PINNED_FIXED_END, place) else None


def _is_settlement(analysis: Analysis, line: Line) -> bool:
    numbers = {load.number for load in analysis.model.loads if isinstance(load, Settlement)}
    return line.quantity is q.LOAD and line.place.split()[0] in numbers


def _is_common_rigidity(analysis: Analysis, keys: Sequence[Key], taken: float) -> bool:
    bent = {member.name for member in analysis.linkage.members} - {getattr(key.place, "bar", "") for key in keys}
    return all(line.value == taken for line in analysis.lines.of(q.RIGIDITY) if line.place.bar in bent)
