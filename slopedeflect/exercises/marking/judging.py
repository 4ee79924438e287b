"""One script against one problem: the reading that suits it best, what is right in it, and what explains the rest."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import islice

from ...calculation import quantities as q
from ...calculation.lines import Key
from ...methods.protocol import Options
from ..problem import Problem
from .answers import Answer
from .changes import Change
from .claims import Claim, Reading, Script
from .gaps import Numbers
from .names import Names
from .other_frames import other_frames
from .readings import readings, routes
from .search import ANOTHER_SLIP, MOST_BARS, UNEXPLAINED, Explanation, Search
from .slips import CLASSIC, Slip
from .walk import Walk

RIVAL_READINGS = 3
WHOLE_SET = 1.3  # margins: of many rounded values, some will be near the edge
ALONE = 0.7
OUTLIER = 6.0  # times the next largest error: more than that is no rounding
LOOSELY = 4.0  # margins: readings are ranked before rounding is allowed for


class Judgement:
    """`walk` has the reading. The answers that are not `right` but follow from earlier ones are `following`."""

    def __init__(self, problem: Problem, names: Names, answers: Sequence[Answer], tolerance: float) -> None:
        self.problem, self.tolerance, self.options = problem, tolerance, names.options
        self.rigidity = float(names.rigidity.xreplace(problem.values))
        is_open = not names.rigidity.free_symbols.isdisjoint(problem.open_symbols)
        self.script = Script(answers, problem.analysis, [each.key for each in problem.asked], is_open)
        self.explanations: list[Explanation] = []
        self.walk = self._best(names.options)
        self.right, self.following = self._verdicts()

    def _best(self, options: Options) -> Walk:
        ranks: dict[Walk, float] = {}
        for analysis, oddness in routes(self.problem, self.script, options):
            for reading in readings(self.script, analysis, self.rigidity, oddness):
                walk = Walk(reading, self.tolerance)
                far = sum(min(walk.misfit(x, walk.plain), walk.misfit(x, walk.truth)) > LOOSELY for x in walk.claims)
                if not far and self._is_all_right(walk):
                    return walk
                ranks[walk] = reading.oddness + UNEXPLAINED * far
        walks = sorted(ranks, key=ranks.__getitem__)[: RIVAL_READINGS if len(self.problem.model.bars) < 8 else 1]
        walks = [walk for walk in walks if ranks[walk] < ranks[walks[0]] + 1.5 * UNEXPLAINED]
        if right := next(filter(self._is_all_right, walks), None):
            return right
        # A very odd reading is for a script that it makes right, and not a way to excuse some of a wrong one.
        walks = [walk for walk in walks if walk.reading.oddness < UNEXPLAINED] or [next(iter(ranks))]
        searches: dict[Walk, Search] = {}
        for walk in sorted(walks, key=lambda walk: walk.reading.oddness):
            if not any(each.cost < walk.reading.oddness + ANOTHER_SLIP - 1.5 for each in searches.values()):
                self._allow_for_rounding(walk)
                searches[walk] = Search(walk, partial(self._rivals, walk))
        best = min(searches, key=lambda walk: searches[walk].cost)
        self.explanations = searches[best].explanations
        return best

    @property
    def read_as(self) -> Walk:
        """Where the whole script is in the other sign convention, or for another frame, it is read in that way."""
        return next((each.trials[0].walk for each in self.explanations[:1] if each.trials), self.walk)

    def _is_all_right(self, walk: Walk) -> bool:
        if walk.failing(walk.plain):
            self._allow_for_rounding(walk)
        return not walk.failing(walk.plain)

    @cached_property
    def _longest_spreads(self) -> dict[Answer, Numbers]:
        """Of the end moments, by slope-deflection without the shortcuts."""
        moments = [x for x in self.script.answers if x.is_result and x.key.quantity is q.MOMENT and not x.key.mark]
        if not moments:
            return {}
        longest = self.problem.worked_by(Options(shortcuts=False))
        return Walk(Reading(Script(moments, self.script.analysis), longest), self.tolerance).spreads()

    def _allow_for_rounding(self, walk: Walk) -> None:
        if walk.rounding:
            return
        walk.rounding, known = walk.spreads(), walk.analysis.linkage.shortcuts.known
        if len(walk.claims) == 1:  # nothing else shows that it came from rounded lines
            walk.rounding = {x: {key: ALONE * v for key, v in each.items()} for x, each in walk.rounding.items()}
        moments = [x for x in walk.claims if x.answer.is_result and x.key.quantity is q.MOMENT and not x.key.mark]
        # Without the shortcuts, even the zero at a pin is a difference of rounded terms.
        pins = [x.answer for x in moments if x.key.place in known and walk.misfit(x, walk.plain) > 1]
        walk.rounding |= {answer: self._longest_spreads[answer] for answer in pins}
        if len(moments) > 3 and walk.given.isdisjoint([*walk.equations, *walk.unknowns.values()]):
            walk.rounding |= self._as_a_set(walk, moments)

    def _as_a_set(self, walk: Walk, moments: Sequence[Claim]) -> dict[Answer, Numbers]:
        """Rounding shows in all the end moments together. So they tell how much there was, if none is a slip."""
        spreads = {
            x: max(each[x.answer].get(None, 0.0) for each in (walk.rounding, self._longest_spreads)) for x in moments
        }
        shares = sorted(
            abs(walk.plain.gaps[x].errors().get(None, 0.0)) / spread for x, spread in spreads.items() if spread
        )
        if len(shares) < 3 or shares[-2] > WHOLE_SET:
            return {}
        is_short = all(float(f"{(value := walk.plain.gaps[x].given.get(None, 0.0)):.3g}") == value for x in moments)
        share = min(WHOLE_SET, max(OUTLIER * shares[-2], 0.8 * is_short))
        return {x.answer: {None: spread * share} for x, spread in spreads.items()}

    def _rivals(self, walk: Walk, with_frames: bool) -> Iterator[tuple[Slip, Walk]]:
        """The readings in which the student has the other sign convention, or solved another frame."""
        script, analysis, choice = self.script, walk.analysis, walk.reading.choice
        convention = Slip("convention", None, "sign", 2 * CLASSIC, change=Change("sign"), mistake="sign_convention")
        turning = [walk.truth.gaps[x] for x in walk.claims if x.answer.is_result and x.answer.quantity.turns]
        if 2 * sum(gap.given.get(None, 0) * gap.expected.get(None, 0) > 0 for gap in turning) <= len(turning):
            ways = readings(script, analysis, self.rigidity, 0.0, turn=-1)
            yield from ((convention, Walk(reading, self.tolerance)) for reading in ways)
        has_other_sways = len({key for key in script.symbols if key.quantity is q.SWAY}) > len(analysis.linkage.sways)
        for slip, other in (
            other_frames(analysis, has_other_sways) if with_frames and len(analysis.model.bars) <= MOST_BARS else ()
        ):
            is_alike = other.linkage.sways.keys() == analysis.linkage.sways.keys()
            ways = iter([Reading(script, other, choice)]) if is_alike else readings(script, other, self.rigidity, 0.0)
            yield from ((slip, Walk(reading, self.tolerance)) for reading in islice(ways, 4))

    def _verdicts(self) -> tuple[set[Answer], set[Answer]]:
        """A line that follows from right ones is right, however their rounding has added up."""
        walk, right, following, spoilt = self.walk, set(), set(), set[Key]()
        for claim in walk.claims:
            follows, keys = walk.misfit(claim, walk.plain) <= 1, walk.keys_of(claim)
            if walk.misfit(claim, walk.truth) <= 1 or (follows and spoilt.isdisjoint(keys)):
                right.add(claim.answer)
                continue
            following |= {claim.answer} if follows else set()
            spoilt |= walk.calculation.resting_on(keys) if not spoilt.issuperset(keys) else set()
        return right, following
