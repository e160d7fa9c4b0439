"""Check that the lines of a C file get the verdicts that its comments state.

  // MARK[: RULE...]  what the checks of these rules, or else all checks, on this line must give:
       proved         no alarm, and at least one is proved
       closed         the same, but an unproved one may have `provedIf`
       open           one is an alarm without `provedIf`
       unreachable    all are unreachable
       error          one is an error
       warning        the most severe is a warning
       unproved       the most severe is unproved
       reported       one is an error or a warning
       alarm          one is an error, a warning or unproved
       witnessed      one has a witness
       none           there is no such check
  // options: A=B...  for the plugin
  // flags: -F...     for the compiler
  // hosts: clang     leaves out the run through opt, whose IR has lost some checks

A line may have several marks, each after its own `//`.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from urllib.parse import unquote

from sarif import load_run

BUILD = Path(os.environ.get("AI_BUILD", Path(__file__).resolve().parent.parent / "build")).resolve()
HOSTS = ["clang", "opt"]
ALARMS = {"error", "warning", "unproved"}
MARKS = {
    "proved": lambda found: "proved" in found and not found & ALARMS,
    "closed": lambda found: bool(found & {"proved", "unproved"}) and "open" not in found,
    "open": lambda found: "open" in found,
    "unreachable": lambda found: found == {"unreachable"},
    "error": lambda found: "error" in found,
    "warning": lambda found: "warning" in found and "error" not in found,
    "unproved": lambda found: found & ALARMS == {"unproved"},
    "reported": lambda found: bool(found & {"error", "warning"}),
    "alarm": lambda found: bool(found & ALARMS),
    "witnessed": lambda found: "witnessed" in found,
    "none": lambda found: not found,
}


def directive(text, name):
    return " ".join(re.findall(rf"// {name}: (.*)", text)).split()


def commands(host, source, flags, options):
    tools = Path((BUILD / "llvm-prefix").read_text().strip()) / "bin"
    compile_source = [tools / "clang", "-w", "-std=gnu11", *flags, source]
    if host == "clang":
        return [[*compile_source, "-fsyntax-only", f"-fplugin={BUILD}/libai.so",
                 *(f"-fplugin-arg-ai-{option}" for option in options)]]
    return [[*compile_source, "-g", "-c", "-emit-llvm", "-Xclang", "-disable-O0-optnone", "-o", "in.bc"],
            [tools / "opt", f"-load-pass-plugin={BUILD}/libai.so", f"-passes=ai-check<{';'.join(options)}>",
             "-disable-output", "in.bc"]]


def analyse(host, source, flags, options):
    """The verdicts by line and rule."""
    with tempfile.TemporaryDirectory() as scratch:
        output = ""
        for command in commands(host, source, flags, ["report=checks", "sarif=out.sarif", *options]):
            done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace")
            output += done.stderr
            if done.returncode != 0:
                sys.exit(f"{output}{source}: {command[0].name} failed")
        if not Path(scratch, "out.sarif").exists():
            sys.exit(f"{output}{source}: no result from {host}")
        results = load_run(Path(scratch, "out.sarif"))["results"]
    verdicts = defaultdict(set)
    for result in results:
        place = result["locations"][0]["physicalLocation"]
        if Path(unquote(place["artifactLocation"]["uri"])).name == source.name:
            found = {result["properties"]["verdict"]}
            if result["properties"]["verdict"] in ALARMS and "provedIf" not in result["properties"]:
                found.add("open")
            if "witness" in result["properties"]:
                found.add("witnessed")
            for rule in result["ruleId"], "any":
                verdicts[place["region"]["startLine"], rule] |= found
    return verdicts


def expectations(text):
    return [(number, mark, rule)
            for number, line in enumerate(text.split("\n"), 1)
            for mark, rules in re.findall(rf"// ({'|'.join(MARKS)})(?:: ([-a-z ]+)|$)", line)
            for rule in rules.split() or ["any"]]


def check(source, arguments):
    text = source.read_text(errors="replace")
    expected = expectations(text)
    if not expected:
        sys.exit(f"{source}: no line states a verdict")
    all_met = True
    for host in arguments.host or directive(text, "hosts") or HOSTS:
        if host not in HOSTS:
            sys.exit(f"{source}: unknown host '{host}'")
        verdicts = analyse(host, source, directive(text, "flags") + arguments.flag,
                           directive(text, "options") + arguments.option)
        missed = [(line, mark, rule) for line, mark, rule in expected
                  if not MARKS[mark](verdicts[line, rule])]
        for line, mark, rule in missed:
            print(f"{source}:{line}: {rule}: expected {mark}, {host} gave {sorted(verdicts[line, rule])}")
        print(f"{source.name}, {host}: {len(expected) - len(missed)} of {len(expected)} met")
        all_met &= not missed
    return all_met


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--host", action="append", choices=HOSTS, help="default: what the file says, or both")
    parser.add_argument("--option", action="append", default=[], help="NAME=VALUE for the plugin; repeatable")
    parser.add_argument("--flag", action="append", default=[], help="for the compiler, as in --flag=-O2")
    arguments = parser.parse_args()
    return 0 if all([check(source.resolve(), arguments) for source in arguments.files]) else 1


if __name__ == "__main__":
    sys.exit(main())
