"""Programs from Csmith. They have no faults, so probes of their variables do the testing."""

import random
import re

from .program import ENTRY, Program
from .tools import Tools

SETTINGS = ["--concise", "--nomain", "--no-checksum", "--max-funcs", "3", "--max-block-depth", "3",
            "--max-block-size", "3", "--max-expr-complexity", "4", "--max-array-dim", "2",
            "--max-array-len-per-dim", "4", "--max-struct-fields", "4", "--no-packed-struct",
            # Csmith may read the bytes of a union that its initialiser leaves indeterminate.
            "--no-unions"]
PRELUDE = '#include "csmith.h"'
SCALAR = re.compile(r"(?:static|\s+) (?:const )?u?int\d+_t (\$g_\d+|l_\d+) = ")
PROBE_RATE = 0.4


def normalise(text: str) -> list[str]:
    """Puts each opening brace on the line of its statement, as the shrinker expects."""
    text = re.sub(r"/\*.*?\*/|^#.*$|^.*(__undefined|csmith_sink_).*$", "", text, flags=re.M)
    text = re.sub(r"\b(g_\d+|func_\d+|S\d+)\b", r"$\1", text)
    text = re.sub(r"(\)|else)\s*\n\s*\{ *$", r"\1 {", text, flags=re.M)
    text = re.sub(r"\}\s*\n\s*else", "} else", text)
    text = re.sub(r"^(lbl_\d+:)", r" \1;", text, flags=re.M)
    return [line.rstrip() for line in text.split("\n") if line.strip()]


def with_probes(lines: list[str], chooser: random.Random) -> list[str]:
    result: list[str] = []
    scopes: list[list[str]] = [[]]
    for line in lines:
        if line.lstrip().startswith("}"):
            scopes.pop()
        if line.endswith("{"):
            scopes.append([])
        if scalar := SCALAR.match(line):
            scopes[-1].append(scalar[1])
        is_statement = re.match(r"\s+(\(|\$g_|l_|return|if)", line) and result[-1][-1] in ";{}"
        visible = [name for scope in scopes for name in scope]
        # The marks on loops and jumps end a run that would take too long.
        result.append(re.sub(r"(for \([^;]*; )(?=\()", r"\1@", re.sub(r"goto \w+;", r"{ @0; \g<0> }", line)))
        if is_statement and visible and chooser.random() < PROBE_RATE:
            result.insert(-1, f"     PROBE {' ;; '.join(chooser.sample(visible, min(len(visible), 3)))}")
    return result


def generate(tools: Tools, seed: int, number: int) -> Program:
    name = f"csmith-{seed}-{number}"
    chooser = random.Random(name)
    lines = normalise(tools.command("csmith", "--seed", str(chooser.getrandbits(31)), *SETTINGS))
    scalars = [match[1] for match in map(SCALAR.match, lines) if match and match[1][0] == "$"]
    entry = [ENTRY, "    $func_1();", *(f"    PROBE {name}" for name in scalars[:12]), "}"]
    return Program(name, (*with_probes(lines, chooser), *entry), run_count=1, prelude=PRELUDE)
