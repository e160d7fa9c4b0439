"""Hold the built-in contracts against glibc, on the calls of the tables in calls/.

The analysis must allow the result and the memory that each call gave, and must not call it an error.
It must raise an alarm when a buffer is one element shorter than what glibc touched.
"""

import argparse
import ctypes
import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import programs
from table import read_table

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))
import verdicts  # noqa: E402

CLANG = Path((verdicts.BUILD / "llvm-prefix").read_text().strip()) / "bin/clang"
FLAGS = ["-w", "-fno-builtin", f"-I{HERE}"]
LIBRARIES = [ctypes.CDLL("libc.so.6"), ctypes.CDLL("libm.so.6")]
LINKED_STATICALLY = {"atexit", "at_quick_exit"}
NEVER_RETURN = {"exit", "quick_exit", "abort", "_Exit", "_exit", "__stack_chk_fail", "__chk_fail",
                "err", "errx", "verr", "verrx"}


def is_in_glibc(name):
    return name in LINKED_STATICALLY or any(hasattr(library, name) for library in LIBRARIES)


def modelled_functions():
    names = set()
    for path in (HERE.parent.parent / "plugin/program/contracts/library").glob("*.yaml"):
        text = path.read_text()
        names.update(re.findall(r"(?m)^  (\w+):", text))
        names.update(re.findall(r"\w+", " ".join(re.findall(r"aliases: \[([^]]*)\]", text))))
    return {name for name in names - NEVER_RETURN if is_in_glibc(name)}


def observe(calls, scratch):
    """What each call did, or None if it crashed."""
    (scratch / "run.c").write_text("\n".join(programs.running_program(calls)))
    subprocess.run([CLANG, *FLAGS, "run.c", HERE / "observe.c", HERE / "fixtures.c", "-lm", "-o", "run",
                    "-Wl,--no-warnings,-z,now"], cwd=scratch, check=True)
    output = subprocess.run([scratch / "run"], cwd=scratch, check=True, stdout=subprocess.PIPE).stdout
    return [json.loads(line) for line in output.splitlines()]


def judge_outcome(found):
    if any("error" in of_rule for of_rule in found.values()):
        return "it ran, but is called an error"
    return None if found["division-by-zero"] - {"unreachable"} else "what glibc did is ruled out"


def overrun_judge(buffer, touched):
    problem = f"no alarm if buffer {buffer} lacks the last of the {touched} elements that glibc touched"
    return lambda found: None if found["out-of-bounds"] & verdicts.ALARMS else problem


def questions(call, name, seen):
    """Functions to analyse, each with what judges its verdicts."""
    yield programs.outcome_function(call, name, seen), judge_outcome
    for i, (buffer, after) in enumerate(zip(call.buffers, seen["buffers"])):
        touched = len(buffer.cells) if seen["needs_end"][i] else after["written"]
        if touched:
            yield programs.overrun_function(call, f"{name}_{i}", i, touched - 1), overrun_judge(i, touched)


def problems_of(calls, observations, source, options):
    lines, asked = programs.prelude(calls), []
    for i, (call, seen) in enumerate(zip(calls, observations)):
        if seen is None:
            yield call, "it crashed"
            continue
        for line, judge in questions(call, f"call{i}", seen):
            lines.append(line)
            asked.append((len(lines), call, judge))
    source.write_text("\n".join(lines))
    found = defaultdict(lambda: defaultdict(set))
    for (line, rule), of_rule in verdicts.analyse("clang", source, FLAGS, options).items():
        found[line][rule] = of_rule
    yield from ((call, problem) for line, call, judge in asked if (problem := judge(found[line])))


def check(tables, scratch, options):
    """Tables are analysed apart, since one call that binds a stream blurs all uses of streams."""
    observations = observe([call for calls in tables.values() for call in calls], scratch)
    for name, calls in tables.items():
        own, observations = observations[:len(calls)], observations[len(calls):]
        assert len(own) == len(calls)
        for call, problem in problems_of(calls, own, scratch / f"{name}.c", options):
            yield f"{call.name}({call.text}): {problem}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tables", nargs="*", type=Path, help="default: all, which must cover every contract")
    parser.add_argument("--option", action="append", default=[], help="NAME=VALUE for the plugin; repeatable")
    parser.add_argument("--keep", type=Path, help="an empty folder for the generated programs")
    arguments = parser.parse_args()
    tables = {path.stem: [call for call in read_table(path) if is_in_glibc(call.name)]
              for path in arguments.tables or sorted(HERE.glob("calls/*.txt"))}
    names = [call.name for calls in tables.values() for call in calls]
    untested = set() if arguments.tables else modelled_functions() - set(names)
    problems = [f"{name}: it has a contract, but no call" for name in sorted(untested)]
    with tempfile.TemporaryDirectory() as scratch:
        problems += check(tables, Path(arguments.keep or scratch).resolve(), arguments.option)
    print(*problems, f"{len(set(names))} functions, {len(names)} calls, {len(problems)} problems", sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
