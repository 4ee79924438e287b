"""Moment distribution in a notebook, one balance at a time."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from .analysis.analysis import Analysis
from .analysis.further.distribution import distribution_method, totals
from .arguments import checked
from .calculation.lines import Key
from .calculation.quantities import MOMENT
from .explore import WidgetPicture, ipywidgets_for
from .loads.loading import Loading
from .methods.moment_distribution import BALANCE, FACTOR, HELD, START, End
from .model.places import Action
from .results.ledger import Ledger, Row
from .solution import Solution, analysis_of
from .typeset.document import Block, Inline, Paragraph
from .typeset.text import to_text
from .typeset.tree import equal
from .worked.language import language

if TYPE_CHECKING:
    from .drawing import Drawing


@checked()
def step_through(solution: Solution, /, *, lang: str = "en") -> "Stepper":
    """In a notebook: a slider that goes through a moment distribution, with the joint, the moments and the table.

    A closed form is stepped through at its sample values.

    >>> steps = sd.step_through(sd.solve(sd.beam([6, 4], "fixed roller fixed", q=10), method="cross"))
    """
    return Stepper(solution, lang)


class _Step(NamedTuple):
    said: Inline
    stage: str
    rows: list[Row]  # of the table so far
    moments: dict[End, float]
    joint: str = ""  # the one that has just been balanced


class Stepper(WidgetPicture):
    """What `step_through` shows. Set `slider.value` to go to a step; `text` and `picture` follow it."""

    def __init__(self, solution: Solution, lang: str) -> None:
        distribution_method(analysis_of(solution))
        widgets, self._words = ipywidgets_for("step_through"), language(lang)
        self._analysis = analysis_of(solution).sampled
        self._ledger = Ledger(self._analysis, self._analysis.pen, self._words)
        self._steps = [step for stage in (HELD, *self._ledger.method.stages) for step in self._of_stage(stage)]
        self._steps.append(self._last())
        title = self._words.text("stepper.step")
        self.slider = widgets.IntSlider(0, max=len(self._steps) - 1, description=title, continuous_update=False)
        self.text, self._table = "", widgets.HTML()
        buttons = [widgets.Button(description=sign, layout={"width": "3em"}) for sign in "◀▶"]
        for button, way in zip(buttons, (-1, 1)):
            button.on_click(lambda _, way=way: setattr(self.slider, "value", self.slider.value + way))
        self._show(widgets, [self.slider], buttons, [self._table])

    def _of_stage(self, stage: str) -> Iterator[_Step]:
        ledger, words = self._ledger, self._words
        start, *cycles = ledger.cycle_rows(stage)
        rows, moments = [*ledger.factor_rows(), start], {line.place: float(line.value) for line in start.lines}
        yield _Step(words("stepper.trial" if stage else "stepper.start", name=stage), stage, rows, moments)
        for row in cycles:
            is_balance, cycle = row.lines[0].quantity is BALANCE, int(row.lines[0].mark.rpartition(".")[2])
            done: set[End] = set()
            for node in dict.fromkeys(ledger.node(x) for x in ledger.columns if x in row.cells) if is_balance else [""]:
                lines = [line for line in row.lines if node in ("", ledger.node(line.place))]
                moments = moments | {line.place: moments[line.place] + float(line.value) for line in lines}
                done |= {line.place for line in lines}
                unbalanced = ledger.figure(-sum(line.value for line in lines), stage)
                said = words(f"stepper.{'balance' if node else 'carry'}", cycle, node=node, unbalanced=unbalanced)
                so_far = Row(row.label, {end: row.cells[end] for end in done}, lines)
                yield _Step(said, stage, [*rows, so_far], moments, node)
            rows = [*rows, row]

    def _last(self) -> _Step:
        ledger = self._ledger
        rows = ledger.superposed_rows() if ledger.method.stages else ledger.stage_rows(HELD)
        said = self._words("stepper.sum" if ledger.method.stages else "stepper.limit")
        return _Step(
            said, HELD, [*rows, *ledger.limit_rows()], {x: float(y.value) for x, y in totals(ledger.lines).items()}
        )

    def _state(self, step: _Step) -> Analysis:
        analysis, lines = self._analysis, self._analysis.lines
        table = lines.leading_to(*lines.of(START)).replace({Key(START, end): x for end, x in step.moments.items()})
        whole = self._ledger.method.whole({line.place: line for line in table.of(START)})
        moments = {Key(MOMENT, end): term.value for end, term in whole.items()}
        moments |= {x.key: 0.0 for x in lines.of(MOMENT) if step.stage and x.key not in moments}
        return analysis.with_lines(lines.replace(moments), Loading(analysis.structure, ()) if step.stage else None)

    def _figure(self, step: _Step) -> "Drawing":
        from .drawing import Wording, plot_balance

        ledger, pen, shares = self._ledger, self._analysis.pen, []
        row = step.rows[-1]
        total = ledger.figure(sum(line.value for line in row.lines), step.stage)
        for line in (x for x in row.lines if step.joint and isinstance(x.place, Action)):
            working = pen.style.result(ledger.lines[FACTOR, line.place].value) * total
            shares.append(
                (line.place, float(line.value) * self._analysis.structure.turn, equal(working, row.cells[line.place]))
            )
        wording = Wording(self._words.point, titles=False, phrases=self._words.phrases.get("figure", {}))
        return plot_balance(self._state(step), step.joint, shares, wording)

    def _redraw(self) -> None:
        from .worked.writers.html import plain_html

        step = self._steps[self.slider.value]
        blocks: list[Block] = [Paragraph(step.said), *self._ledger.tables(step.rows)]
        self.text, self._table.value = to_text(blocks, self._words.point), plain_html(blocks, self._words.point)
        self._put(self._figure(step))

    def __repr__(self) -> str:
        return self.text
