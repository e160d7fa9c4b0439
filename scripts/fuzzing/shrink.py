"""Removes lines from a failing program for as long as it fails in the same way."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from .oracle import Outcome
from .program import NEEDED, Program
from .tools import Setting, Tools

Cut = frozenset[int]  # the indices of lines
Examiner = Callable[[Tools, list[Program], Setting], Outcome]

NAME = re.compile(r"(?<![\w.>])(?:\$|[a-z_]+)[A-Za-z_]*\d+\b")
NEEDS_ITS_BLOCK = re.compile(r"\b(break|continue|case|default|else)\b")
# Without these a program would have no entry, or return an indeterminate value.
FIXED = re.compile(rf"void \$run|    return |\s*\}}|//|.*{re.escape(NEEDED)}")
MOST_CANDIDATES = 24


def block_end(lines: tuple[str, ...], start: int) -> int:
    depth = 0
    for index in range(start, len(lines)):
        depth += lines[index].count("{") - lines[index].count("}")
        if depth <= 0:
            return index
    return start


def cuts(lines: tuple[str, ...]) -> Iterator[Cut]:
    for start, line in enumerate(lines):
        if FIXED.match(line):
            continue
        end = block_end(lines, start)
        yield frozenset(range(start, end + 1))
        if end > start + 1 and line[0] == " " and not any(map(NEEDS_ITS_BLOCK.search, lines[start:end])):
            yield frozenset([start, end])


def definitions(lines: tuple[str, ...]) -> dict[str, int]:
    """Generated names are unique, and only a label is used before it is defined."""
    found: dict[str, int] = {}
    for index, line in enumerate(lines):
        for name in NAME.findall(re.sub(r"goto \w+", "", line)):
            found.setdefault(name, index)
    return found


def without(program: Program, cut: Cut) -> Program:
    return replace(program, lines=tuple(line for i, line in enumerate(program.lines) if i not in cut))


def valid_cuts(program: Program) -> list[Cut]:
    defined = definitions(program.lines)
    needs = [{defined[name] for name in NAME.findall(line)} for line in program.lines]
    valid = [cut for cut in cuts(program.lines)
             if all(index in cut or cut.isdisjoint(needed) for index, needed in enumerate(needs))]
    return sorted(valid, key=len, reverse=True)


class Shrinker:
    def __init__(self, examine: Examiner, tools: Tools, setting: Setting, kind: str) -> None:
        self.examine, self.tools, self.setting, self.kind = examine, tools, setting, kind

    def still_failing(self, program: Program, candidates: list[Cut]) -> list[Cut]:
        programs = [without(program, cut) for cut in candidates]
        failures = self.examine(self.tools, programs, self.setting).failures
        return [candidates[i] for i in sorted({f.program for f in failures if f.kind == self.kind})]

    def extend(self, program: Program, done: Cut, candidates: list[Cut]) -> Cut:
        """Tries each cut by itself, and then ever more of the harmless ones together."""
        harmless = self.still_failing(program, [done | cut for cut in candidates])
        if len(harmless) <= 1:
            return done.union(*harmless)
        if together := self.still_failing(program, [done.union(*harmless)]):
            return together[0]
        unions = [done.union(*harmless[:count]) for count in range(1, len(harmless))]
        return (self.still_failing(program, unions) or [done])[-1]

    def shrink(self, program: Program) -> Program:
        while True:
            done: Cut = frozenset()
            pending = valid_cuts(program)
            while pending:
                done = self.extend(program, done, pending[:MOST_CANDIDATES])
                pending = [cut for cut in pending[MOST_CANDIDATES:] if not cut <= done]
            if not done:
                return program
            program = without(program, done)
