"""Holds the verdicts on a batch against its runs."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .program import Program, Source, add_main, source_to_analyse
from .tools import Runs, Setting, ToolFailure, Tools, Verdicts

ALARMS = {"error", "warning", "unproved"}
RULES_OF_FAULT = {
    "array-index": ["out-of-bounds"],
    "shifted-value": ["invalid-shift"],
    "library": ["out-of-bounds", "null-dereference"],
}
# A run may pass such a line without evaluating all of it.
CONDITIONAL = re.compile(r"&&|\|\||\?|\bfor \(|\bif \(.*;")
# A size beyond the buffer is an error by its contract, even if the text is short.
STRICTER_THAN_A_RUN = re.compile(r"\bsnprintf\(")
REPLAY_FAILURE = re.compile(r"(.*?status \S+ in run \d+) of program (\d+)\n", re.DOTALL)


@dataclass(frozen=True)
class Failure:
    program: int
    kind: str
    detail: str


@dataclass
class Outcome:
    failures: list[Failure] = field(default_factory=list)
    totals: Counter[str] = field(default_factory=Counter)
    rungs: Counter[str] = field(default_factory=Counter)


def missed_faults(source: Source, runs: Runs, verdicts: Verdicts, host: str) -> Iterator[Failure]:
    numbers = {place: number for number, place in source.places.items()}
    for place, fault in sorted(runs.faults):
        number = numbers[place]
        found = {verdict for rule in RULES_OF_FAULT.get(fault, [fault]) for verdict in verdicts[number][rule]}
        # IR does not say that a left shift is signed.
        if not found & ALARMS and (host, fault) != ("opt", "shifted-value"):
            yield Failure(place[0], f"missed {fault}", f"line {number} fails, but has {sorted(found)}")


def excluded_values(source: Source, verdicts: Verdicts) -> Iterator[Failure]:
    for number, place in source.refuted.items():
        found = set(verdicts[number]["assertion"])
        if not found & ALARMS:
            yield Failure(place[0], "excluded value", f"line {number} can fail, but has {sorted(found)}")


def passed_lines(source: Source, runs: Runs, verdicts: Verdicts) -> Iterator[Failure]:
    for number, place in source.places.items():
        line = source.lines[number - 1]
        if place in runs.passed and not CONDITIONAL.search(line):
            wrong = {"unreachable"} if STRICTER_THAN_A_RUN.search(line) else {"error", "unreachable"}
            for rule, found in verdicts[number].items():
                for verdict in sorted(wrong.intersection(found)):
                    yield Failure(place[0], f"passed {verdict}", f"a run passes {rule} on line {number}")


def count(source: Source, runs: Runs, verdicts: Verdicts) -> Counter[str]:
    totals = Counter(verdict for number in source.places for found in verdicts[number].values()
                     for verdict in found)
    totals.update({"faults": len(runs.faults), "probes": len(source.refuted), "clean runs": runs.clean_count})
    return totals


def judge(tools: Tools, programs: list[Program], runs: Runs, setting: Setting) -> Outcome:
    source = source_to_analyse(programs, runs.seen)
    if setting.has_main:
        add_main(source, programs)
    findings = tools.analyse(source, setting)
    verdicts = findings.verdicts
    failures = [*missed_faults(source, runs, verdicts, setting.host), *excluded_values(source, verdicts),
                *passed_lines(source, runs, verdicts)]
    harnesses = tools.try_harnesses(setting.host) if setting.is_deep else []
    places = source.places | source.refuted
    failures += [Failure(places[line][0] if line in places else 0, "false witness", problem)
                 for line, problem in harnesses if problem]
    totals = count(source, runs, verdicts) + Counter(harnesses=len(harnesses))
    return Outcome(failures, totals, findings.rungs)


def broken_claims(tools: Tools, programs: list[Program], runs: Runs, setting: Setting) -> list[Failure]:
    """Only runs without a fault are repeated, so any report is a bug of the analysis or of the audit."""
    source = source_to_analyse(programs, runs.seen)
    add_main(source, programs, replays=True)
    reports = REPLAY_FAILURE.findall(tools.audit(source, setting, runs))
    return [Failure(int(program), "broken claim" if "ai-check audit:" in report else "failed audit", report)
            for report, program in reports]


def judge_and_audit(tools: Tools, programs: list[Program], runs: Runs, setting: Setting) -> Outcome:
    outcome = judge(tools, programs, runs, setting)
    # The audit makes its claims about a whole program.
    if setting.audits and setting.has_main:
        outcome.failures += broken_claims(tools, programs, runs, setting)
    return outcome


def examine(tools: Tools, programs: list[Program], setting: Setting) -> Outcome:
    return blame(judge_and_audit, tools, programs, setting)


def blame(judging: Callable[[Tools, list[Program], Runs, Setting], Outcome], tools: Tools,
          programs: list[Program], setting: Setting) -> Outcome:
    """If a tool fails, the batch is halved until one program is to blame."""
    stage = "invalid program"
    try:
        runs = tools.run(programs)
        stage = "crash"
        return judging(tools, programs, runs, setting)
    except ToolFailure as error:
        whole = Failure(0, stage, str(error))
    if len(programs) == 1:
        return Outcome([whole])
    half = len(programs) // 2
    first, second = (blame(judging, tools, part, setting) for part in (programs[:half], programs[half:]))
    failures = first.failures + [Failure(f.program + half, f.kind, f.detail) for f in second.failures]
    if not any(failure.kind == stage for failure in failures):
        failures.append(whole)
    return Outcome(failures, first.totals + second.totals, first.rungs + second.rungs)
