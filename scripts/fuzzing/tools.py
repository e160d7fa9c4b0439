"""Compiles, runs and analyses batches."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from .program import Place, Program, Source, Values, source_to_run
from .witnesses import Bench

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ.get("AI_BUILD", ROOT / "build")).resolve()
FLAGS = ["-w", "-std=gnu11", f"-I{HERE}", "-I/usr/include/csmith"]
SANITIZERS = ["-fsanitize=address,array-bounds,integer-divide-by-zero,signed-integer-overflow,shift,"
              "float-cast-overflow", "-fno-sanitize-recover=all"]
HANDLERS = ["add_overflow", "sub_overflow", "mul_overflow", "negate_overflow", "divrem_overflow",
            "shift_out_of_bounds", "out_of_bounds", "float_cast_overflow"]
MOST_SECONDS = 120  # of processor time, so that a busy machine changes no result
MOST_WAITING = 10 * MOST_SECONDS
MOST_AUDITED_RUNS = 12  # of each program
UNKEPT_CLAUSE = re.compile(r"this \w+ (may|does) not keep ")

Verdicts = dict[int, dict[str, list[str]]]  # by line and rule


class ToolFailure(Exception):
    """A command crashed, hung or refused its input."""


@dataclass(frozen=True)
class Setting:
    host: str
    options: tuple[str, ...]
    audits: bool = True

    @property
    def has_main(self) -> bool:
        return "entry=main" in self.options

    @property
    def is_deep(self) -> bool:
        return "effort=deep" in self.options

    def __str__(self) -> str:
        return " ".join([self.host, *self.options])


@dataclass
class Findings:
    verdicts: Verdicts = field(default_factory=lambda: defaultdict(lambda: defaultdict(list)))
    rungs: Counter[str] = field(default_factory=Counter)  # the proofs by each rung of the ladder
    conditional: Counter[tuple[int, str]] = field(default_factory=Counter)  # `provedIf`, by line and rule
    clauses: set[str] = field(default_factory=set)  # all that the run reports
    unkept_clauses: set[int] = field(default_factory=set)  # the lines that may break one


@dataclass
class Runs:
    passed: set[Place] = field(default_factory=set)
    faults: set[tuple[Place, str]] = field(default_factory=set)
    seen: dict[Place, set[Values]] = field(default_factory=lambda: defaultdict(set))
    clean_count: int = 0
    repeatable: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))  # clean, by program


def limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


class Tools:
    def __init__(self, build: Path, scratch: Path) -> None:
        self.build = build
        self.scratch = scratch
        self.last_run: tuple[list[Program], Runs] | None = None
        self.llvm = Path((build / "llvm-prefix").read_text().strip()) / "bin"
        self.clang("-c", "-O1", HERE / "recorder.c", HERE / "replay.c", HERE / "world.c")
        self.clang("-c", "-O1", "-fsanitize=address", HERE / "world.c", "-o", "sanitized-world.o")

    def command(self, *words: str | Path, given: str = "") -> str:
        try:
            done = subprocess.run(words, cwd=self.scratch, input=given, capture_output=True, text=True,
                                  errors="replace", timeout=MOST_WAITING, preexec_fn=limit_time,
                                  env={**os.environ, "AI_STRICT": "1"})
        except subprocess.TimeoutExpired as error:
            raise ToolFailure(f"{Path(words[0]).name} did not end") from error
        if done.returncode == -signal.SIGKILL:
            raise ToolFailure(f"{Path(words[0]).name} was killed, or did not end")
        if done.returncode != 0:
            raise ToolFailure(f"{Path(words[0]).name} exited with {done.returncode}: {done.stderr[:2000]}")
        return done.stdout

    def clang(self, *words: str | Path) -> None:
        self.command(self.llvm / "clang", *FLAGS, "-fno-crash-diagnostics", *words)

    def run(self, programs: list[Program]) -> Runs:
        """Several analyses of one batch share its runs."""
        if not self.last_run or self.last_run[0] != programs:
            self.last_run = programs, self.build_and_run(programs)
        return self.last_run[1]

    def build_and_run(self, programs: list[Program]) -> Runs:
        source = source_to_run(programs)
        (self.scratch / "run.c").write_text(source.text())
        self.clang("-DFUZZ_INSTRUMENTED", *SANITIZERS, "run.c", "recorder.o", "sanitized-world.o",
                   "-o", "run", *(f"-Wl,--wrap=__ubsan_handle_{name}_abort" for name in HANDLERS))
        runs = Runs()
        for kind, number, *rest in map(str.split, self.command(self.scratch / "run").splitlines()):
            if kind == "clean":
                runs.clean_count += 1
                if rest[1] == "1":
                    runs.repeatable[int(number)].append(int(rest[0]))
            elif kind == "passed":
                runs.passed.add(source.places[int(number)])
            elif kind == "fault":
                runs.faults.add((source.places[int(number)], rest[0]))
            else:
                runs.seen[source.places[int(number)]].add(tuple(map(int, rest)))
        return runs

    def analyse(self, source: Source, setting: Setting) -> Findings:
        (self.scratch / "batch.c").write_text(source.text())
        sarif = self.scratch / "batch.sarif"
        sarif.unlink(missing_ok=True)
        options = ["config=none", "report=checks", f"sarif={sarif.name}", *setting.options]
        if setting.is_deep:
            shutil.rmtree(self.scratch / "harnesses", ignore_errors=True)
            options.append("witness-dir=harnesses")
        plugin = self.build / "libai.so"
        if setting.host == "clang":
            self.clang("-fsyntax-only", "batch.c", f"-fplugin={plugin}",
                       *(f"-fplugin-arg-ai-{option}" for option in options))
        else:
            self.clang("-g", "-c", "-emit-llvm", "-Xclang", "-disable-O0-optnone", "batch.c")
            self.command(self.llvm / "opt", f"-load-pass-plugin={plugin}", "-disable-output", "batch.bc",
                         f"-passes=ai-check<{';'.join(options)}>")
        if not sarif.exists():
            raise ToolFailure("the analysis wrote no SARIF")
        return read_findings(sarif)

    def analyse_files(self, source: Source, files: list[str], setting: Setting) -> Findings:
        """With the command. The files share the line numbers of the source."""
        (self.scratch / "batch.c").write_text(source.text())
        names = [f"{number}-batch.c" for number in range(len(files))]
        for name, text in zip(names, files):
            (self.scratch / name).write_text(text)
        options = ["config=none", "report=checks", "sarif=batch.sarif", "jobs=1", *setting.options]
        self.command(self.build / "ai-check", *(f"--{option}" for option in options), *names, "--", *FLAGS)
        return read_findings(self.scratch / "batch.sarif")

    def try_harnesses(self, host: str) -> list[tuple[int, str]]:
        """Those of the last analysis: the line of each, and what is wrong with it."""
        # IR does not say that a left shift is signed.
        flags = [*FLAGS, "-fno-sanitize=shift-base"] if host == "opt" else FLAGS
        bench = Bench(self.llvm / "clang", self.scratch / "batch.c", flags, self.scratch)
        return [bench.try_harness(harness) for harness in sorted(self.scratch.glob("harnesses/batch.c-*"))]

    def audit(self, source: Source, setting: Setting, runs: Runs) -> str:
        """Returns what replay.c prints."""
        (self.scratch / "audit.c").write_text(source.text())
        options = [f"--{option}" for option in ("config=none", "report=errors", *setting.options)]
        self.command(self.build / "ai-check", "audit", *options, "audit.c", "replay.o", "world.o",
                     "-o", "audit", "--", *FLAGS, "-lm")
        chosen = [f"{program} {run}\n" for program, numbers in runs.repeatable.items()
                  for run in numbers[:MOST_AUDITED_RUNS]]
        return self.command(self.scratch / "audit", given="".join(chosen))


def read_findings(sarif: Path) -> Findings:
    findings = Findings()
    run = json.loads(sarif.read_text())["runs"][0]
    findings.clauses.update(clause["text"] for clause in run["properties"]["evidence"].get("clauses", []))
    for result in run["results"]:
        place = result["locations"][0]["physicalLocation"]
        if place["artifactLocation"]["uri"].endswith("batch.c"):
            properties = result["properties"]
            line = place["region"]["startLine"]
            findings.verdicts[line][result["ruleId"]].append(properties["verdict"])
            if "provedIf" in properties:
                findings.conditional[line, result["ruleId"]] += 1
            elif UNKEPT_CLAUSE.match(result["message"]["text"]):
                findings.unkept_clauses.add(line)
            if "rung" in properties:
                findings.rungs[properties["rung"]] += 1
    return findings
