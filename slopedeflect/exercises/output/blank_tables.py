"""The tables that a sheet gives to fill in, for the methods that are worked in tables."""

from collections.abc import Iterator

from ...methods.moment_distribution import HELD
from ...methods.protocol import Options
from ...methods.three_moments import ThreeMoments
from ...results.ledger import Ledger, Row
from ...typeset.document import Block, Display
from ...typeset.tree import Letter, Words
from ...worked.page import Page, table
from ..problem import Problem
from .gaps import DOTS, Blanks, blanked

CYCLES = 5


def blank_tables(page: Page, problem: Problem) -> Iterator[Block]:
    words, analysis = page.words, problem.worked_by(Options(problem.method))
    if isinstance(analysis.method, ThreeMoments):
        header = words("sheet.span"), page.general.s, Letter("EI"), words("sheet.left"), words("sheet.right")
        yield page.say("sheet.table")
        yield table(header, ([member.name, *[DOTS] * 4] for member in analysis.linkage.members))
        yield Blanks(tuple(Display(Words(" "), tag) for tag in analysis.method.spans))
    elif problem.method == "moment-distribution":
        ledger = Ledger(analysis, analysis.pen, words)
        cells = dict.fromkeys(ledger.columns, Words(DOTS[0]))
        cycles = [words(f"ledger.{kind}", n) for n in range(1, CYCLES + 1) for kind in ("balance", "carry")][:-1]
        rows = [Row(words(f"ledger.{key}"), cells, is_ruled=True) for key in ("factor", "start")]
        rows += [*(Row(label, cells) for label in cycles), Row(words("tables.sum"), cells, is_ruled=True)]
        for stage in (HELD, *ledger.method.stages):
            yield page.say("sheet." + ("swayed" if stage else "held" if ledger.method.stages else "table"), name=stage)
            yield from map(blanked, ledger.tables(rows))
