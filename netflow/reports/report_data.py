"""What a report holds, whichever kind of file it becomes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from netflow.analysis import Figure, Units
from netflow.model.errors import InputError, TimeLimitError
from netflow.model.instance import Problem
from netflow.model.notices import is_guess
from netflow.model.solution import Status
from netflow.model.wording import counted
from netflow.reports import first_page, plan_sections, whatif_sections
from netflow.reports.section import Part, Section, statement
from netflow.solving.plain_words import everyday, verdict, what_is_known
from netflow.solving.result import Result
from netflow.whatif import comparing, limiting, mending
from netflow.whatif.base_case import BaseCase
from netflow.whatif.comparing import BASE, Comparison
from netflow.whatif.findings import Findings, as_one_message, last_findings

MOST_BOTTLENECKS = 20
_MOST_SENTENCES = 3
"""About scenarios, on the first page."""

Facts = list[tuple[str, str]]
"""Sentences, each with its subject."""


@dataclass(frozen=True)
class ReportData:
    result: Result
    findings: Facts
    """What the first page says after the answer."""
    sections: list[Section]
    alternatives: dict[str, Result]
    """The scenarios' plans, by name."""

    @property
    def title(self) -> str:
        return self.result.network.title or ("Network plan" if self.result.status.has_plan else "Network report")

    @property
    def answer(self) -> str:
        return first_page.answer(self.result)

    @property
    def figures(self) -> list[Figure]:
        return [] if self.result.analysis is None else self.result.analysis.figures

    @property
    def assumptions(self) -> Facts:
        return first_page.assumptions(self.result)

    @property
    def guesses(self) -> list[str]:
        return self._notices(guessed=True)

    @property
    def notes(self) -> list[str]:
        """The notices that can't change the answer."""
        return self._notices(guessed=False)

    def _notices(self, guessed: bool) -> list[str]:
        """From reading and from solving, each once."""
        network = self.result.network
        notices = dict.fromkeys([*network.notices, *self.result.notices])
        return list(map(everyday(network, statement), (each for each in notices if is_guess(each) == guessed)))

    @property
    def checks(self) -> Facts:
        result = self.result
        is_explained = result.status.has_plan and result.problem is not Problem.FRONTIER
        known = " ".join(what_is_known(result)) if is_explained else statement(result.reason) * result.status.has_plan
        return [
            *[("What is known", known)] * bool(known),
            ("Status", str(result.status)),
            ("Method", f"Solved as {result.problem} by {result.engine}, and {result.check}."),
        ]


def gather(case: BaseCase) -> ReportData:
    """Solves the base, its scenarios, and its bottlenecks or its mend."""
    # Without a warm start it is the very plan that ``solve`` gives, even where several cost the same.
    result = case.known or replace(case, options=replace(case.options, advise=True, warm=None)).solve(case.network)
    case, units = replace(case, known=result), Units.of(case.network)
    word = everyday(case.network, statement)
    facts = [("Why", verdict(result, word)[1])] if case.problem.maximises_flow or not result.status.has_plan else []
    facts = [fact for fact in facts if fact[1]]
    sections, plans = plan_sections.sections(result), dict[str, Result]()
    if result.status is Status.INFEASIBLE and case.problem is not Problem.FRONTIER:
        found = _found(mending.analyse(case))
        facts += [("Remedy", word(found.summary)), *_unfinished("Remedy", found)]
        sections += whatif_sections.mend(found, units)
    if case.network.scenarios:
        found = _found(comparing.analyse(case, case.network.scenarios))
        facts += [*(("Scenarios", words) for words in _outcomes(found)), *_unfinished("Scenarios", found)]
        if isinstance(found, Comparison):
            sections += whatif_sections.scenarios(found)
            plans = {name: plan for name, plan in found.plans.items() if name != BASE and result.status.has_plan}
    if result.status.has_plan and case.problem is not Problem.FRONTIER:
        found = _found(limiting.analyse(case, MOST_BOTTLENECKS))
        facts += _unfinished("Bottlenecks", found)
        sections += whatif_sections.bottlenecks(found, units, case.meets_demands)
    return ReportData(result, facts, sorted(sections, key=lambda section: list(Part).index(section.part)), plans)


def _found(stages: Iterator[Findings]) -> Findings:
    """An analysis that fails gives its reason as its summary, and spares the rest of the report."""
    try:
        return last_findings(stages)
    except TimeLimitError:
        return Findings(summary="Nothing was found in time.", table={}, complete=False)
    except InputError as error:
        return Findings(summary=as_one_message(error), table={})


def _unfinished(subject: str, found: Findings) -> Facts:
    return [] if found.complete else [(subject, f"The time limit cut short the work on the {subject.lower()}.")]


def _outcomes(found: Findings) -> list[str]:
    if not isinstance(found, Comparison):
        return [statement(found.summary)]
    names = found.table["scenario"][1:]
    more = f"The report compares {counted(len(names), 'scenario')} in all."
    return [*map(found.sentence, names[:_MOST_SENTENCES]), *[more] * (len(names) > _MOST_SENTENCES)]
