"""Telling students how their unknowns were read, where they are not those of the worked solution."""

import math

from ...calculation import quantities as q
from ...methods.force import ForceMethod
from ...model.places import Whole
from .claims import measure_of
from .messages import Teller
from .own_sways import measures, natural
from .tables import CROSS
from .walk import Walk


def as_read(walk: Walk, teller: Teller) -> list[str]:
    reading, analysis = walk.reading, walk.analysis
    choice, script, kept = reading.choice, reading.script, analysis.options.kept

    def say(key: str, count: int = 1, **parts: str) -> str:
        return teller.words.text(f"readings.{key}", count, **parts)

    said = [say("half")] if analysis.options.symmetry else []
    said += [say("hogging")] if choice.sagging < 0 else []
    if analysis.options.method == CROSS:
        pinned = teller.listed(sorted(map(str, kept))) if kept else ""
        said += [say("let_go", nodes=pinned)] * bool(kept) + [say("pins_as_joints")] * (not analysis.options.shortcuts)
    elif pins := sorted(
        each for each in kept if isinstance(each, str) and any(x.node == each for x in analysis.linkage.rotations)
    ):
        said.append(say("kept", len(pins), nodes=teller.listed(pins)))
    said += [say("overhang", bar=bar) for bar in sorted(each.bar for each in kept if isinstance(each, Whole))]
    if choice.stiffness != 1:
        book = {0.5: "EI/L", 2.0: "4EI/L"}.get(choice.stiffness)
        is_bare = math.isclose(choice.stiffness * choice.scale, 1)
        said += [] if is_bare else [say("stiffness", formula=book) if book else say("relative")]
    said += [say("scaled")] if choice.scale != 1 else []
    if isinstance(analysis.method, ForceMethod) and any(each.method for each in script.answers):
        senses = {key: value for form in choice.meanings.values() for key, value in form.terms.items()}
        pairs = [
            f"X{x.tag} = {'−' * (float(senses.get(force, 1)) < 0)}{force}" for force, x in analysis.unknowns.items()
        ]
        return [*said, say("redundants", len(pairs), forces=teller.listed(pairs))]
    letters = {each.key: each.letter for x in script.answers for each in (x.quantity, *x.working.values())}
    for key, form in choice.meanings.items():
        own = measure_of(analysis, key)
        if key in letters and (own is None or (own - form).terms):
            measure = natural(form, measures(analysis))
            how = f"{measure.how}{'_back' * (measure.sense < 0 and measure.how in 'xyz')}" if measure else "other"
            how = "z" + how[1:] if analysis.model.space and how[0] in "xyz" else how
            said.append(
                say(
                    how,
                    name=teller.letter(letters[key]),
                    place=measure.place if measure else "",
                    axis=measure.how if measure else "",
                )
            )
    chords = sorted(teller.letter(letters[key]) for key in script.symbols if key.quantity is q.CHORD)
    return said + ([say("chords", len(chords), names=teller.listed(chords))] if chords and not choice.meanings else [])
