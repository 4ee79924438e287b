"""Bažant's grouped elimination: each uncoupled group of rotations in terms of the sways, then the sways alone."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .field import Field, Scalar
from .linear import Linear


@dataclass(frozen=True)
class Stages:
    groups: list[dict[Any, Linear]]  # each rotation of a group in terms of the sways
    remaining: dict[Any, Linear]  # the sway equations with the rotations put in; each is zero


def solve_forms(field: Field, equations: Mapping[Any, Linear]) -> dict[Any, Linear]:
    """Solve equations, each keyed by its own unknown, in terms of whatever other unknowns they hold."""
    index = {key: i for i, key in enumerate(equations)}
    others = list(dict.fromkeys(key for form in equations.values() for key in form.terms if key not in index))
    rows = [{index[key]: value for key, value in form.terms.items() if key in index} for form in equations.values()]
    sides: list[list[Scalar]] = [[-form.coefficient(key) for form in equations.values()] for key in others]
    *multiples, constants = map(field.factorise(rows), [*sides, [-form.constant for form in equations.values()]])
    return {
        key: Linear({other: column[i] for other, column in zip(others, multiples) if column[i]}, constants[i])
        for key, i in index.items()
    }


def uncoupled_groups(equations: Mapping[Any, Linear], among: Sequence[Any]) -> list[list[Any]]:
    position = {key: i for i, key in enumerate(among)}
    waiting, groups = set(among), []
    for first in among:
        if first in waiting:
            waiting.remove(first)
            group = [first]
            for key in group:
                found = waiting.intersection(equations[key].terms)
                waiting -= found
                group.extend(found)
            groups.append(sorted(group, key=position.__getitem__))
    return groups


def eliminate_in_groups(field: Field, equations: Mapping[Any, Linear], sways: Collection[Any]) -> Stages:
    rotations = [key for key in equations if key not in sways]
    groups = [
        solve_forms(field, {key: equations[key] for key in group}) for group in uncoupled_groups(equations, rotations)
    ]
    known = {key: form for group in groups for key, form in group.items()}
    return Stages(groups, {key: form.substituted(known) for key, form in equations.items() if key in sways})
