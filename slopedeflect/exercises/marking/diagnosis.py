"""Which classic mistakes give exactly the student's answers, and what can then be said."""

from collections.abc import Sequence
from typing import NamedTuple

from ...worked.language import Language
from ..steps import STEPS
from .answers import Answer
from .mistakes import MADE_IN, Mistake

# One mistake under two descriptions. Reversing every fixed-end moment reverses every answer, where there is no other
# load; and the correction for a pinned end is all that its fixed-end moment is used for.
_ALSO_SEEN_AS = {"sign_convention": "fixed_end_sign", "pinned_end_uncorrected": "fixed_end_omitted"}


class Diagnosis(NamedTuple):
    """The mistake that was found, the step in which it is made, and the advice."""

    mistake: str | None = None
    step: str | None = None
    text: str = ""


def matching(mistakes: Sequence[Mistake], answers: Sequence[Answer], tolerance: float) -> list[Mistake]:
    """Those that explain every answer, the right ones too."""
    found = [each for each in mistakes if all(each.standard.agrees(answer, tolerance) for answer in answers)]
    covered = {_ALSO_SEEN_AS.get(each.key) for each in found}
    return [each for each in found if each.key not in covered]


def diagnosis(found: Sequence[Mistake], words: Language) -> Diagnosis:
    keys = list(dict.fromkeys(each.key for each in found))
    if not keys:
        return Diagnosis()
    steps = sorted({MADE_IN[key] for key in keys if key in MADE_IN}, key=STEPS.index)
    titles = words.listed(words.text("marking.quoted", title=words.text(f"titles.{step}")) for step in steps)
    where = "".join(map(str, words("marking.go_back", len(steps), steps=titles))) if steps else ""
    if len(keys) > 1:
        return Diagnosis(text=f"{words.text('marking.several')} {where}".rstrip())
    bars = sorted(set.intersection(*(set(each.bars) for each in found)))
    place = words.text("marking.look_at", len(bars), names="".join(map(str, words.listed(bars)))) if bars else ""
    text = " ".join(filter(None, (words.text(f"mistakes.{keys[0]}"), place, where)))
    return Diagnosis(keys[0], MADE_IN.get(keys[0]), text)
