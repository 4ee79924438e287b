"""A frame too large to work line by line: its data in tables, and one equation of each kind."""

from collections.abc import Iterator

from ...results.equations import balance_line
from ...typeset.document import Block, Display, Table
from ...typeset.tree import Letter
from ..language import Part
from ..working import Working, formulas, table
from .bar_formula import General
from .end_moments import general_formulas
from .fixed_end import clamped, is_loaded
from .joints import is_plain_joint, joint_line
from .solving import solved_values
from .stiffness import merged, stiffness

MOST_BARS = 16
MOST_UNKNOWNS = 20
MOST_ROWS = 60
MOST_TERMS = 40


def is_large(w: Working) -> bool:
    return len(w.model.bars) > MOST_BARS or len(w.view.letters) > MOST_UNKNOWNS


def stiffness_table(w: Working) -> Iterator[Block]:
    blocks = list(stiffness(w))
    if sum(len(block.rows) if isinstance(block, Table) else 2 for block in blocks) <= 2 * MOST_ROWS:
        yield from blocks


def fixed_end_table(w: Working) -> Iterator[Block]:
    rows: list[tuple[str, tuple[Part, ...]]] = []
    for member in w.method.members:
        for plane, span in member.spans.items():
            axis, turn = w.lettering.axis(member, plane)
            if is_loaded(span):
                moments = (w.result(value * turn) for value in clamped(w, member, plane))
                rows.append((member.name, (*([Letter(axis)] if axis else []), *moments)))
    body = merged(w, rows)
    if 0 < len(body) <= MOST_ROWS:
        about = [w.words("tables.about")] if w.model.space else []
        yield w.sentences(w.words("fixed.why"), w.words("large.ends"))
        yield table([w.words("tables.bar"), *about, *General(w).fixed], body, 1 + len(about))


def some_equations(w: Working) -> Iterator[Block]:
    view = w.view
    yield from general_formulas(w)
    lines: list[Display] = []
    joints = [key for key in view.linkage.rotations[:50] if is_plain_joint(w, key)]
    lines += [joint_line(w, key) for key in joints[:1]]
    sways = [key for key in view.linkage.sways if len(view.equations[key].terms) <= MOST_TERMS]
    lines += [balance_line(view, w.style, view.equations[key], view.tags[key]) for key in sways[:1]]
    if lines:
        yield w.say("large.equations", len(view.letters))
        yield from formulas(lines)


def solution_table(w: Working) -> Iterator[Block]:
    view = w.view
    keys = list(
        view.letters
        if len(view.letters) <= MOST_ROWS
        else (key for key in view.letters if view.kind(key) == "translation")
    )[:MOST_ROWS]
    if keys:
        yield w.say("solving.result" if len(keys) == len(view.letters) else "large.sways", len(keys))
        kinds = {key: view.kind(key) for key in keys}
        yield from solved_values(w, {key: view.letters[key] for key in keys}, view.values, kinds)


def checked(w: Working) -> Iterator[Block]:
    yield w.say("large.checked")
