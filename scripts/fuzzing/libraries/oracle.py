"""Holds the verdicts on each library, analysed alone, against its runs under the caller."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..oracle import ALARMS, RULES_OF_FAULT, Failure, Outcome, blame
from ..program import Place, Program, Source, Values, source_to_analyse
from ..tools import Findings, Runs, Setting, Tools
from .caller import BOUNDARY
from .clauses import UnknownClause, keep_clauses
from .division import divide


@dataclass(frozen=True)
class Fault:
    """A sanitizer's report, or the values that a probe has seen."""

    place: Place
    kind: str
    values: Values | None = None

    def is_in(self, runs: Runs) -> bool:
        if self.values is None:
            return (self.place, self.kind) in runs.faults
        return any(seen[:len(self.values)] == self.values for seen in runs.seen.get(self.place, ()))


@dataclass
class Trial:
    index: int
    program: Program
    source: Source
    findings: Findings
    suspects: list[tuple[int, Fault]] = field(default_factory=list)  # on lines that rest on clauses

    def faults(self, runs: Runs) -> Iterator[tuple[int, Fault]]:
        """With their line numbers. One in the caller's own code only ends the run."""
        numbers = {(self.index, line): number for number, (_, line) in self.source.places.items()}
        for place, kind in sorted(runs.faults):
            if place in numbers:
                yield numbers[place], Fault(place, kind)
        for number, (_, line) in self.source.refuted.items():
            fault = Fault((self.index, line), "assertion", self.source.refuted_values[number])
            if fault.is_in(runs):
                yield number, fault

    def is_explained(self, runs: Runs) -> bool:
        """Whether a run has passed an alarm about a call, a store or a return that may not keep a clause."""
        lines = [line for number, (_, line) in self.source.places.items()
                 if number in self.findings.unkept_clauses]
        # No run tells whether it has passed a line without a mark.
        return any((self.index, line) in runs.passed or "@" not in self.program.lines[line] for line in lines)


def library_of(program: Program) -> Program:
    return replace(program, lines=program.lines[:program.lines.index(BOUNDARY)])


def analyse(tools: Tools, programs: list[Program], index: int, runs: Runs, setting: Setting) -> Trial:
    seen = {(0, line): values for (owner, line), values in runs.seen.items() if owner == index}
    source = source_to_analyse([library_of(programs[index])], seen)
    findings = (tools.analyse_files(source, divide(source.lines), setting) if setting.host == "command"
                else tools.analyse(source, setting))
    return Trial(index, programs[index], source, findings)


def find_suspects(trial: Trial, runs: Runs, outcome: Outcome) -> list[tuple[int, Fault]]:
    """The faults on lines that rest on clauses. Those on lines that are proved go into the outcome."""
    verdicts, conditional = trial.findings.verdicts, trial.findings.conditional
    suspects = []
    for number, fault in trial.faults(runs):
        rules = RULES_OF_FAULT.get(fault.kind, [fault.kind])
        alarms = sum(verdict in ALARMS for rule in rules for verdict in verdicts[number][rule])
        if not alarms:
            outcome.failures.append(Failure(trial.index, f"missed {fault.kind}", f"line {number} fails"))
        elif alarms == sum(conditional[number, rule] for rule in rules):
            suspects.append((number, fault))
    return suspects


def judge_suspects(trial: Trial, kept: Runs, outcome: Outcome) -> None:
    outcome.totals["broken by the caller"] += sum(not fault.is_in(kept) for _, fault in trial.suspects)
    for number, fault in find_suspects(trial, kept, outcome):
        if trial.is_explained(kept):
            outcome.totals["explained"] += 1
        else:
            detail = f"line {number} fails, though the caller keeps {sorted(trial.findings.clauses)}"
            outcome.failures.append(Failure(trial.index, f"assumed away {fault.kind}", detail))


def with_guards(trial: Trial, outcome: Outcome) -> Program:
    """One that has nothing to answer for is not run again."""
    try:
        if trial.suspects:
            return keep_clauses(trial.program, trial.findings.clauses)
    except UnknownClause as clause:
        outcome.failures.append(Failure(trial.index, "unknown clause", str(clause)))
    return replace(trial.program, run_count=0)


def judge(tools: Tools, programs: list[Program], runs: Runs, setting: Setting) -> Outcome:
    """Faults that clauses rule out are sought again, in runs whose caller keeps them all."""
    outcome = Outcome(totals=Counter({"clean runs": runs.clean_count}))
    trials = [analyse(tools, programs, index, runs, setting) for index in range(len(programs))]
    for trial in trials:
        trial.suspects = find_suspects(trial, runs, outcome)
        outcome.totals.update("probes" if fault.values else "faults" for _, fault in trial.faults(runs))
        outcome.totals.update(verdict for number in trial.source.places
                              for found in trial.findings.verdicts[number].values() for verdict in found)
        outcome.totals["conditional"] += sum(number in trial.source.places
                                             for number, _ in trial.findings.conditional.elements())
    if any(trial.suspects for trial in trials):
        kept = tools.build_and_run([with_guards(trial, outcome) for trial in trials])
        for trial in trials:
            judge_suspects(trial, kept, outcome)
    return outcome


def examine(tools: Tools, programs: list[Program], setting: Setting) -> Outcome:
    return blame(judge, tools, programs, setting)
