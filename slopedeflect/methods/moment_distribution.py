"""Cross's moment distribution, for plane frames whose bars keep their length.

All joints are clamped, and then let go again and again. Each time, the moment that was out of balance is shared among
a joint's bars, and a part is carried over to their far ends. One table does this with the sways held, and one more for
each sway. They are added up so that no holding force is left.

It solves the slope-deflection equations without writing them. So every stiffness, fixed-end moment and holding force
here is one of those equations in some state of the frame.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from ..algebra.exact import Exact
from ..algebra.field import Scalar
from ..algebra.floats import Floats
from ..algebra.linear import Linear, as_form
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Quantity, Sheet
from ..calculation.quantities import ELASTIC_PART, EQUATION, MOMENT, SPRING_EQUATION
from ..calculation.states import in_state
from ..calculation.terms import Found, Given, Operand, Term, Use, Variable, added, each_term, entry
from ..errors import ModelError, listed
from ..loads.loading import Loading
from ..model.places import Action, Freedom
from ..virtual_work.mirror import weighted
from ..virtual_work.shortcuts import Shortcuts
from ..virtual_work.structure import Structure
from .protocol import Options, refuse_stretching
from .slope_deflection import SlopeDeflection, results
from .steps.solving import solve_any

End: TypeAlias = Action | Freedom  # a column of the table: a bar's end, or a joint's spring

HELD = ""  # marks the stage in which the sways are held; each other stage has its sway's numeral
TRIAL_MOMENT = 100
CYCLES_IN_SYMBOLS = 2
MOST_CYCLES = 100
MOST_COLUMNS = 4000  # in all tables together

END_STIFFNESS = Quantity("stiffness", "K", power=1, is_entry=True)
JOINT_STIFFNESS = Quantity("joint_stiffness", "ΣK", power=1)
FACTOR = Quantity("DF", "μ", is_entry=True)
CARRY_FACTOR = Quantity("COF", fraction=True, is_entry=True)  # from this end to the far one
TRIAL = Quantity("trial", "Δ^′", "translation", power=-1)
START = Quantity("start", "𝔐^*", "moment", is_entry=True)
UNBALANCE = Quantity("unbalance", "U", "moment")
BALANCE = Quantity("bal", kind="moment", is_entry=True)
CARRY = Quantity("co", kind="moment", is_entry=True)
REST = Quantity("rest", kind="moment")  # what all further cycles would add
RELEASED = Quantity("released", "T", "moment")  # all the balances at one joint, in the limit


class Outcome(NamedTuple):
    """The quantities from the sums of the tables to the end moments."""

    sums: Quantity
    holding: Quantity
    equation: Quantity
    correction: Quantity
    share: Quantity
    total: Quantity


def _outcome(head: str) -> Outcome:
    return Outcome(
        Quantity(f"{head}sum", "m", "moment", is_entry=True),
        Quantity(f"{head}holding", "R", "force", is_entry=True),
        quantities.equation(f"{head}prop", power=0),
        Quantity(f"{head}correction", "c", is_entry=True),
        Quantity(f"{head}share", "cm", "moment"),
        Quantity(f"{head}total", "M", "moment", is_entry=True),
    )


TABLE, LIMIT = _outcome(""), _outcome("limit_")  # where the tables stop, and where they tend


def distribution_factor(own: Scalar, joint: Scalar) -> Scalar:
    return own / joint


def unbalance(moments: list[Scalar], couple: Scalar) -> Scalar:
    return sum(moments) - couple


def balance(factor: Scalar, unbalanced: Scalar) -> Scalar:
    return -factor * unbalanced


def carry_over(factor: Scalar, balanced: Scalar) -> Scalar:
    return factor * balanced


def holding_force(taken_up: list[Scalar], loads: Scalar) -> Scalar:
    """What the sway's equation lacks."""
    return sum(taken_up) - loads


def no_holding(held: Scalar, forces: list[Scalar], corrections: list[Scalar]) -> tuple[Scalar, int]:
    return held + sum(force * c for force, c in zip(forces, corrections)), 0


def row_mark(stage: str, cycle: int) -> str:
    return f"{stage}.{cycle}" if stage else str(cycle)


def rows_of(lines: Calculation, stage: str) -> Iterator[tuple[Quantity, int, list[Line]]]:
    """The balances and the carry-overs of one table, each with its cycle."""
    for cycle in count(1):
        rows = [(each, cycle, lines.of(each, mark=row_mark(stage, cycle))) for each in (BALANCE, CARRY)]
        if not rows[0][2]:
            return
        yield from (row for row in rows if row[2])


class MomentDistribution(SlopeDeflection):
    """Its `joints` are balanced. Each other unknown is held, and has one of the `stages`.

    A pinned end that is `kept` is let go once, in the first cycle, and takes nothing after that.
    """

    clamps_bars = False

    def __init__(self, structure: Structure, options: Options) -> None:
        if structure.model.space:
            raise ModelError("Moment distribution is for plane frames. In space, use the slope-deflection method.")
        refuse_stretching(structure, "Moment distribution")
        tips = {member.nodes[tip] for member, tip in Shortcuts(structure, True).overhangs}
        kept = options.kept if options.shortcuts else frozenset(structure.points.keys() - tips)
        super().__init__(structure, options._replace(shortcuts=True, kept=kept))
        self.options, self.joints = options, list(filter(self.turns_alone, self.linkage.rotations))
        self.stages = {unknown.tag: key for key, unknown in self.unknowns.items() if key not in self.joints}
        if 2 * len(structure.members) * (1 + len(self.stages)) > MOST_COLUMNS:
            raise ModelError("This frame's tables would be too large for anyone. Use the slope-deflection method.")

    def calculate(self, loading: Loading, proposed: Mapping[Freedom, Scalar] | None = None) -> Calculation:
        sheet, motion = self.equations(loading)
        if bars := [line.place.bar for line in sheet if line.quantity is ELASTIC_PART]:
            raise ModelError(
                f"Moment distribution has no stiffness for {listed(bars)}, which shears but does not bend. "
                "Use the slope-deflection method."
            )
        sheet.steps |= {line.key: "factors" for line in sheet.in_step("stiffness")}
        tables = _Tables(self, sheet)
        stages = [HELD, *self.stages]
        starts = {stage: tables.start(stage) for stage in stages}
        decimals = tables.decimals(starts)
        for stage in stages:
            tables.distribute(stage, starts[stage], decimals.get(stage))
        tables.superpose(TABLE)
        moments = self.whole(tables.superpose(LIMIT))
        sheet.write("end_moments", [Line(MOMENT, end, x) for end, x in moments.items() if sheet.get(EQUATION, end)])
        solved = {key: Line(x.line.quantity, x.line.place, tables.movement(key)) for key, x in self.unknowns.items()}
        sheet.write("solution", solved.values())
        return results(sheet, motion, solved)

    def whole(self, moments: Mapping[End, Line]) -> dict[End, Term]:
        """The end moments of the whole frame, from those of a table."""
        mirror = self.linkage.mirror
        found = {end: round(1 / self.linkage.weight(end)) * line for end, line in moments.items()}
        ends = (end for member in self.structure.members.values() for end in member.moments if end not in found)
        images = {end: mirror.moment(end) for end in ends} if mirror else {}
        return found | {end: sign * found[image] for end, (image, sign) in images.items() if image in found}


class _Tables:
    """For one loading. Of a bar on a mirror's axis they hold half, as the half frame does."""

    def __init__(self, method: MomentDistribution, sheet: Sheet) -> None:
        self.method, self.sheet, self.field, self.weight = method, sheet, method.field, method.linkage.weight
        structure = method.structure
        ends = (end for member in structure.members.values() for end in member.moments if self.weight(end))
        self.forms: dict[End, Line] = {
            x: line for x in ends if (line := sheet.get(EQUATION, x) or sheet.get(MOMENT, x))
        }
        self.forms |= {key: line for key in method.joints if (line := sheet.get(SPRING_EQUATION, key))}
        self.at = {
            key: [end for end in (*(x for _, x in structure.moments_at(key)), key) if end in self.forms]
            for key in method.joints
        }
        self.joint_of = {end: key for key, there in self.at.items() for end in there}
        fars = ((end, self._far(end)) for end in self.forms if isinstance(end, Action))
        self.across: dict[End, End] = {end: far for end, far in fars if far != end and far in self.joint_of}
        self.factors, self.carries = self._factors()

    def _far(self, end: Action) -> Action:
        """Beyond a mirror, its image stands for it."""
        mirror = self.method.linkage.mirror
        return mirror.moment(end.far)[0] if mirror and not self.weight(end.far) else end.far

    def _rate(self, end: End, key: Freedom) -> Term:
        return self._moment(end, {key: Given(self.field.one)})

    def _moment(self, end: End, values: Mapping[Any, Term], loaded: bool = False) -> Term:
        return added(self.field, [weighted(self.weight(end), in_state(self.field, self.forms[end], values, loaded))])

    def _factors(self) -> tuple[dict[End, Line], dict[End, Line]]:
        """The share of each end; and for each, the part of its far end's balance that it gets."""
        own = {end: self._rate(end, key) for end, key in self.joint_of.items()}
        carried = {
            end: self._rate(end, self.joint_of[far]) / own[far] if own[far].value else Given(self.field.zero)
            for end, far in self.across.items()
        }
        once = [end for end, key in self.joint_of.items() if key.node in self.method.options.kept]
        once = [end for end in once if own[end].value and self.across.get(end) not in (None, *once)]
        for pin in once:
            near = self.across[pin]
            own[near], carried[pin] = own[near] - own[near] * carried[pin] * carried[near], Given(self.field.zero)
        stiffness = {end: Line(END_STIFFNESS, end, term) for end, term in own.items()}
        sums = {
            key: Line(
                JOINT_STIFFNESS, self.method.unknowns[key].tag, added(self.field, map(stiffness.__getitem__, ends))
            )
            for key, ends in self.at.items()
        }
        pinned = {Action(member.name, "z", end) for member, end in self.method.linkage.shortcuts.pinned.values()}
        factors = {
            end: Line(
                FACTOR,
                end,
                Use(distribution_factor, stiffness[end], sums[self.joint_of[end]])
                if end in stiffness
                else Given(self.field.one * (end in pinned)),
            )
            for end in self.forms
        }
        carries = {end: Line(CARRY_FACTOR, self.across[end], term) for end, term in carried.items()}
        idle = [end for end in self.forms if isinstance(end, Action) and end not in self.across.values()]
        unused = (Line(CARRY_FACTOR, end, Given(self._carried_from(end))) for end in idle)
        self.sheet.write("factors", [*factors.values(), *carries.values(), *unused])
        return factors, carries

    def _carried_from(self, end: Action) -> Scalar:
        """For an end that is never balanced. Tables list it all the same."""
        linkage, bending = self.method.linkage, self.method.structure.members[end.bar].bending["z"]
        if end.far in linkage.shortcuts.known or bending.rigid or not self.weight(end.far):
            return self.field.zero
        return -bending.f(0, 1).value / bending.f(end.far.end, end.far.end).value

    def start(self, stage: str) -> dict[End, Line]:
        """The moments with all joints clamped: under the loads, or under a sway that makes the largest a round one."""
        values = {}
        if key := self.method.stages.get(stage):
            rates = [self._rate(end, key).value for end in self.forms]
            rate = max(rates, key=lambda each: abs(self.field.approx(each)), default=0)
            size = TRIAL_MOMENT / rate * (1 if self.field.approx(rate) > 0 else -1) if rate else self.field.one
            values[key] = Line(TRIAL, stage, Given(size))
        lines = {end: Line(START, end, self._moment(end, values, not stage), stage) for end in self.forms}
        self.sheet.write("swayed" if stage else "fixed_end", [*values.values(), *lines.values()])
        return lines

    def _couple(self, key: Freedom, stage: str) -> Operand:
        couple: Term = self.sheet[self.method.unknowns[key].equation].term.parts[1]
        return couple if couple.value and not stage else 0

    def decimals(self, starts: Mapping[str, Mapping[End, Line]]) -> dict[str, int]:
        """How many each table needs for the digits of the end moments. In symbols, no table has any."""
        field, method = self.field, self.method
        moments = {stage: [line.value for line in each.values()] for stage, each in starts.items()}
        moments[HELD] += [x.value for key in method.joints if isinstance(x := self._couple(key, HELD), Term)]
        others: list[Term] = [*self.factors.values(), *self.carries.values()]
        others += [self._holding(tag, stage, each) for stage, each in starts.items() for tag in method.stages]
        values = [*(x for each in moments.values() for x in each), *(term.value for term in others)]
        if isinstance(field, Exact) and any(map(field.symbols, values)):
            return {}

        def in_floats(form: Linear) -> Linear:
            return Linear({key: field.approx(x) for key, x in form.terms.items()}, field.approx(form.constant))

        moved: dict[Any, Any] = dict.fromkeys(method.unknowns, 0.0)
        with suppress(ModelError):  # where the frame is all but a mechanism
            equations = [in_floats(self.sheet[unknown.equation].value) for unknown in method.unknowns.values()]
            moved = solve_any(Floats({}), list(moved), equations)
        sizes = {stage: max((abs(field.approx(x)) for x in each), default=0.0) for stage, each in moments.items()}
        counted = {HELD: sizes[HELD]} | {
            stage: sizes[stage] * abs(moved[key] / field.approx(self.sheet[TRIAL, stage].value))
            for stage, key in method.stages.items()
        }
        final = max((abs(in_floats(as_form(line.value)).at(moved)) for line in self.forms.values()), default=0.0)
        final = max(final, 0.01 * max(counted.values()))

        sizes[HELD] = counted[HELD] = max(sizes[HELD], final)

        def places(size: float) -> int:
            return method.options.digits - math.ceil(math.log10(size * (1 - 1e-9))) if size else 0

        return {
            stage: places(sizes[stage]) + max(places(final) - places(counted[stage] / 3 or final), 0) for stage in sizes
        }

    def distribute(self, stage: str, start: Mapping[End, Line], decimals: int | None) -> None:
        field, options, step = self.field, self.method.options, "swayed" if stage else "held"
        columns: dict[End, list[Term]] = {end: [line] for end, line in start.items()}
        # What has reached each joint since its last balance:
        waiting: dict[Freedom, list[Term]] = {key: [start[end] for end in ends] for key, ends in self.at.items()}
        couples = {key: self._couple(key, stage) for key in self.at}
        released: dict[Freedom, list[Term]] = {key: [] for key in self.at}
        own = [cycle for cycle in range(1, MOST_CYCLES) if self._is_entered(BALANCE, self.forms, stage, cycle)]
        last = max(own, default=options.cycles or (CYCLES_IN_SYMBOLS if decimals is None else 0))
        carried: dict[End, Line] = {}
        for cycle in range(1, (last or MOST_CYCLES) + 1) if self.at else ():
            mark, terms = row_mark(stage, cycle), dict[End, Term]()
            for key, ends in self.at.items():
                if cycle not in own or self._is_entered(BALANCE, ends, stage, cycle):
                    rule = Use(unbalance, waiting[key] or [Given(field.zero)], couples[key])
                    released[key].append(line := Line(UNBALANCE, self.method.unknowns[key].tag, rule, mark))
                    terms |= {end: Use(balance, self.factors[end], line) for end in ends}
                    waiting[key], couples[key] = [], 0
            row = {end: Line(BALANCE, end, terms.get(end) or Given(field.zero), mark) for end in self.forms}
            terms = {end: Use(carry_over, self.carries[end], row[far]) for end, far in self.across.items()}
            carried = {end: Line(CARRY, end, terms.get(end) or Given(field.zero), mark) for end in self.forms}
            is_last = cycle == (last or MOST_CYCLES) or (
                not last and all(abs(field.approx(x.value)) * 10 ** (decimals or 0) < 0.5 for x in carried.values())
            )
            entered = {end: x for end, x in carried.items() if not is_last or x.key in options.entered}
            self.sheet.write(step, [*row.values(), *entered.values()])
            for end, line in (*row.items(), *entered.items()):
                columns[end].append(line)
            for end in filter(self.across.__contains__, self.joint_of):
                waiting[self.joint_of[end]].append(carried[end] if end in entered else terms[end])
            if is_last:
                carried = {end: x for end, x in carried.items() if end not in entered}
                break
        sums = {end: Line(TABLE.sums, end, added(field, each), stage, decimals) for end, each in columns.items()}
        self.sheet.write(step, sums.values())
        left = [Use(unbalance, waiting[key] or [Given(field.zero)], couples[key]) for key in self.at]
        rest = Found(self._rest, left, [self.factors[end] for end in self.joint_of], list(self.carries.values()))
        for end, line in sums.items():
            more = Line(REST, end, added(field, [carried[end].term if end in carried else 0, entry(rest, end)]), stage)
            self.sheet.write(step, [Line(LIMIT.sums, end, line + more, stage)])
        for key, terms_ in released.items():
            total = -added(field, [*terms_, entry(rest, ("joint", key))])
            self.sheet.write(step, [Line(RELEASED, self.method.unknowns[key].tag, total, stage)])

    def _is_entered(self, quantity: Quantity, ends: Any, stage: str, cycle: int) -> bool:
        entered = self.method.options.entered
        return bool(entered) and any(Key(quantity, end, row_mark(stage, cycle)) in entered for end in ends)

    def _rest(self, left: Sequence[Scalar], factors: Sequence[Scalar], carries: Sequence[Scalar]) -> dict[Any, Scalar]:
        """The sum of all further cycles. A joint has to give up what is `left` on it, and all that will reach it."""
        zero = Linear({}, self.field.zero)
        totals = {key: Variable(self.field, key).value for key in self.at}
        given = {end: balance(x, totals[key]) for (end, key), x in zip(self.joint_of.items(), factors)}
        got = {end: carry_over(x, given[self.across[end]]) for end, x in zip(self.carries, carries)}
        equations = [
            totals[key] - sum((got[end] for end in ends if end in got), zero) - x
            for (key, ends), x in zip(self.at.items(), left)
        ]
        solved = solve_any(self.field, list(self.at), equations)
        ends = {end: as_form(given.get(end, zero) + got.get(end, zero)).at(solved) for end in self.forms}
        return ends | {("joint", key): value for key, value in solved.items()}

    def _holding(self, tag: str, stage: str, moments: Mapping[End, Line]) -> Term:
        values: dict[Any, Term] = {Key(EQUATION, end): term for end, term in self.method.whole(moments).items()}
        values |= {self.method.stages[stage]: self.sheet[TRIAL, stage]} if stage else {}
        equation = self.sheet[self.method.unknowns[self.method.stages[tag]].equation]
        taken_up, loads = each_term(equation.term.parts, lambda part: in_state(self.field, part, values, not stage))
        return Use(holding_force, taken_up, loads)

    def superpose(self, outcome: Outcome) -> dict[End, Line]:
        """The held stage, and so much of each other that the holding forces cancel."""
        sheet, tags = self.sheet, list(self.method.stages)
        sums = {stage: {end: sheet[outcome.sums, end, stage] for end in self.forms} for stage in (HELD, *tags)}
        if not tags:
            return sums[HELD]
        for stage, moments in sums.items():
            sheet.write("holding", [Line(outcome.holding, x, self._holding(x, stage, moments), stage) for x in tags])
        unknowns = [Variable(self.field, Key(outcome.correction, tag)) for tag in tags]
        forces = ((tag, [sheet[outcome.holding, tag, stage] for stage in sums]) for tag in tags)
        equations = [Line(outcome.equation, tag, Use(no_holding, x[0], x[1:], unknowns)) for tag, x in forces]
        found = Found(partial(solve_any, self.field, [each.key for each in unknowns]), equations)
        corrections = {tag: Line(outcome.correction, tag, entry(found, x.key)) for tag, x in zip(tags, unknowns)}
        sheet.write("correction", corrections.values())
        totals = {}
        for end, held in sums[HELD].items():
            shares = (Line(outcome.share, end, c * sums[tag][end], tag) for tag, c in corrections.items())
            totals[end] = Line(outcome.total, end, added(self.field, [held, *shares]))
        sheet.write("end_moments", totals.values())
        return totals

    def movement(self, key: Freedom) -> Term:
        """A sway is its trial, corrected. A joint has turned by all its balances over its stiffness."""
        sheet, tag = self.sheet, self.method.unknowns[key].tag
        if key not in self.at:
            return sheet[LIMIT.correction, tag] * sheet[TRIAL, tag]
        swayed = (sheet[LIMIT.correction, stage] * sheet[RELEASED, tag, stage] for stage in self.method.stages)
        return added(self.field, [sheet[RELEASED, tag], *swayed]) / sheet[JOINT_STIFFNESS, tag]
