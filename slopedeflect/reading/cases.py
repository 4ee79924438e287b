"""The [combinations] and [trains] tables."""

from collections.abc import Collection, Mapping
from numbers import Integral
from typing import Any

from ..algebra.field import Expr
from ..errors import ModelError
from ..model.parts import Train
from .entry import Reader, check_keys, name_among, several, table

MOST_AXLES = 100


def case_name(raw: object) -> str:
    if (
        isinstance(raw, bool)
        or not isinstance(raw, (str, Integral))
        or not str(raw).strip()
        or not str(raw).isprintable()
    ):
        raise ModelError('a case or a combination needs a name in quotes, as in case = "live".')
    return str(raw).strip()


def read_combinations(
    reader: Reader, entries: Mapping[str, Any], cases: Collection[str]
) -> dict[str, dict[str, tuple[Expr, Expr]]]:
    found = {}
    for name, raw in entries.items():
        with reader.place(f"Combination {name}", "combinations", name):
            factors = table(raw, "{ dead = 1.35, live = [0, 1.5] }")
            if case_name(name) in cases:
                raise ModelError("a load case has this name too. Rename one of them.")
            if not factors:
                raise ModelError("it is empty. Give each case its factor, as in { dead = 1.35, live = 1.5 }.")
            found[case_name(name)] = {name_among(x, cases, "load case"): _pair(reader, y) for x, y in factors.items()}
    return found


def _pair(reader: Reader, raw: object) -> tuple[Expr, Expr]:
    factors = [reader.value(each, "ratio") for each in several(raw)]
    if len(factors) not in (1, 2):
        raise ModelError("a case takes one factor, or a pair such as [0, 1.5].")
    return factors[0], factors[-1]


def read_trains(reader: Reader, entries: Mapping[str, Any]) -> dict[str, Train]:
    found = {}
    for name, raw in entries.items():
        with reader.place(f"Train {name}", "trains", name):
            entry = {key.lower(): x for key, x in table(raw, "{ axles = [35, 145], spacing = [4.3] }").items()}
            check_keys(entry, ("axles", "spacing"))
            axles, gaps = (several(entry.get(key, [])) for key in ("axles", "spacing"))
            if not 0 < len(axles) <= MOST_AXLES:
                raise ModelError(f"give it from 1 to {MOST_AXLES} downward forces, as in axles = [35, 145].")
            if len(gaps) != len(axles) - 1:
                raise ModelError(f"it has {len(axles)} axles, so its spacing needs {len(axles) - 1} distances.")
            found[name] = Train(
                tuple(reader.positive(each, "force", "an axle, which acts downwards,") for each in axles),
                tuple(reader.positive(each, "position", "spacing") for each in gaps),
            )
    return found
