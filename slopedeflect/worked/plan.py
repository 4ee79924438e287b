"""Which steps a worked solution has, in order."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

from ..results.matrices import matrix_method
from ..typeset.document import Block
from .page import Page
from .steps import (
    answers,
    bar_equations,
    checks,
    chords,
    comparisons,
    course,
    determinate,
    equilibrium,
    fixed_end,
    force_method,
    forces,
    large,
    matrix_bars,
    matrix_frame,
    moment_distribution,
    overhangs,
    recovered,
    solving,
    stiffness,
    three_moments,
    unknowns,
)

Plan: TypeAlias = dict[str, Callable[[Page], Iterable[Block]]]

_BY_HAND: Plan = {
    "unknowns": unknowns.unknowns,
    "overhangs": overhangs.overhangs,
    "stiffness": stiffness.stiffness,
    "fixed_end": fixed_end.fixed_end,
    "chords": chords.chords,
    "bar_equations": bar_equations.bar_equations,
    "joints": equilibrium.joints,
    "sways": equilibrium.sways,
    "solution": solving.solving,
    "end_moments": bar_equations.end_moments,
    "recovered": recovered.recovered,
    "forces": forces.forces,
    "checks": checks.checks,
    "results": answers.summary,
    "diagrams": answers.diagrams,
}
_BY_STATICS: Plan = {
    "degree": determinate.degree,
    "reactions": determinate.reactions,
    "end_moments": determinate.end_moments,
    "forces": forces.forces,
    "stiffness": determinate.stiffness,
    "fit": determinate.fit,
    "recovered": recovered.recovered,
    "results": answers.summary,
    "diagrams": answers.diagrams,
}
_IN_TABLES: Plan = {
    "unknowns": unknowns.unknowns,
    "stiffness": large.stiffness_table,
    "fixed_end": large.fixed_end_table,
    "equations": large.some_equations,
    "solution": large.solution_table,
    "results": answers.tables,
    "checks": large.checked,
    "diagrams": answers.diagrams,
}
_ANSWERS: Plan = {"results": answers.answers, "diagrams": answers.diagrams}

_CLOSING: Plan = {"checks": checks.checks, "results": answers.summary, "axial": comparisons.axial}

MOVEMENTS = ("rotation", "translation")
IN_TRUE_STIFFNESSES = ("results", "diagrams")


def _by_matrices(page: Page) -> Plan:
    method = matrix_method(page.analysis)
    start: Plan = {
        "freedoms": matrix_bars.freedoms,
        "one_bar": matrix_bars.one_bar,
        "fixed_end": matrix_bars.clamped_state,
    }
    solution = partial(solving.solving, with_matrix=not method.isolates_nodes, sways_last=False)
    statics: Plan = {"reactions": matrix_frame.reactions} if method.is_free else {"forces": forces.forces}
    if method.isolates_nodes:
        middle: Plan = {
            "superposed": course.superposed,
            "nodes": course.nodes,
            "solution": solution,
            "end_forces": course.actions,
        }
        middle |= statics | {"matrix_form": course.matrix_form, "unit_states": matrix_frame.unit_states}
    else:
        middle = {
            "bar_matrices": matrix_bars.bar_matrices,
            "assembly": matrix_frame.assembly,
            "links": matrix_frame.links,
            "unit_states": matrix_frame.unit_states,
            "inspection": matrix_frame.inspection,
            "load_vector": matrix_frame.load_vector,
            "solution": solution,
            "end_forces": matrix_frame.end_forces,
            **statics,
        }
    return start | middle | _CLOSING | {"diagrams": answers.diagrams}


_BY_FORCES: Plan = {
    "degree": force_method.degree,
    "released": force_method.released,
    "mohr": force_method.mohr,
    "solution": force_method.solution,
    "superposition": force_method.superposition,
    "forces": forces.forces,
    **_CLOSING,
    "duality": comparisons.duality,
    "diagrams": answers.diagrams,
}
MOST_IN_MATRICES = 14


def _closing(page: Page, movements: Plan) -> Plan:
    """A method that finds the moments without the movements gives those only if they are asked for."""
    wanted = page.wanted
    moves = wanted and ("displacements" in wanted.groups or any(x.quantity.kind in MOVEMENTS for x in wanted.lines))
    return (movements | {"recovered": recovered.recovered} if moves else {}) | {
        "forces": forces.forces,
        "checks": checks.checks,
        "results": answers.summary if wanted else lambda page: (),
        "diagrams": answers.diagrams,
    }


def _by_distribution(page: Page) -> Plan:
    return {
        "unknowns": moment_distribution.joints,
        "overhangs": overhangs.overhangs,
        "factors": moment_distribution.factors,
        "fixed_end": fixed_end.fixed_end,
        "chords": chords.chords,
        "held": moment_distribution.held,
        "swayed": moment_distribution.swayed,
        "holding": moment_distribution.holding,
        "correction": moment_distribution.correction,
        "end_moments": moment_distribution.end_moments,
        **_closing(page, {"solution": moment_distribution.movements}),
        "forces": partial(forces.forces, with_figure=page.has_tension),  # a beam's table takes that room
    }


def _by_three_moments(page: Page) -> Plan:
    return {
        "unknowns": three_moments.supports,
        "overhangs": three_moments.known_moments,
        "spans": three_moments.spans,
        "load_terms": three_moments.load_terms,
        "chords": chords.chords,
        "three_moments": three_moments.equations,
        "sways": three_moments.sinking,
        "solution": solving.solving,
        "end_moments": three_moments.end_moments,
        **_closing(page, {"stiffness": determinate.stiffness}),
    }


_OF_METHODS: dict[str, Callable[[Page], Plan]] = {
    "matrix": _by_matrices,
    "force": lambda page: _BY_FORCES,
    "moment-distribution": _by_distribution,
    "three-moment": _by_three_moments,
}


def title_of(page: Page, key: str) -> str:
    """Some steps are called after the route that they take."""
    is_cut = key == "sways" and getattr(page.analysis.method, "cuts", None)
    is_rest = key == "results" and not (page.wanted and page.wanted.lines) and bool(page.printed)
    own = f"statics_{key}" if page.is_determinate and key in ("forces", "stiffness", "recovered") else key
    own += "_sways" * (key == "held" and bool(page.linkage.sways))
    own += "_of_beam" * (key == "forces" and not (page.has_tension or page.is_truss))
    return page.words.text(f"titles.{'cuts' if is_cut else 'deflections' if is_rest else own}")


def plan(page: Page, detail: str, with_tables: bool = False) -> Plan:
    return _plan(page, detail) | ({"results": answers.tables} if with_tables else {})


def _plan(page: Page, detail: str) -> Plan:
    method = page.analysis.options.method
    if detail == "answers":
        return _ANSWERS
    if method == "statics":
        return _BY_STATICS
    if method == "slope-deflection":
        return _IN_TABLES if large.is_large(page) else _BY_HAND
    if large.is_large(page) or len(page.analysis.unknowns) > MOST_IN_MATRICES:
        rest = {key: _IN_TABLES[key] for key in ("solution", "results", "checks", "diagrams")}
        return {"equations": lambda page: [page.say("large.method", len(page.analysis.unknowns))], **rest}
    return _OF_METHODS[method](page)
