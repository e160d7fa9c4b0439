"""Turns the clauses that an analysis reports into tests by which the caller keeps them."""

import re
from dataclasses import replace

from ..program import Program
from .caller import BOUNDARY

OWNED = re.compile(r"((?:struct|variable) \$[\w.]+|\$\w+)(?:\(.*?\))?(?: in \S+)?: (.*)")
GUARANTEE = re.compile(r"on return|if result|.*\bresult\b|.*(^|[ (])\*\w")
POINTER = re.compile(r"(.+?) (is null or |is not null and |is (?=not null$|a string))?"
                     r"(not null$|a string|points to one .*|holds .*|runs up to .*"
                     r"|behaves like .*|may be null)")
EXTENT = re.compile(r"holds (\S+(?: [+-] \d+)?) (.*)")
COMPARISON = re.compile(r" (<=|>=|==|<) ")
DEFINITION = re.compile(r"\w.*?(\$\w+)\((.*)\) \{")
CALL = re.compile(r"(\$(?:work|new)\d+)\((.*)")
PLAIN_MEMBERS = re.compile(r"(?<![\w>.])(items|count)\b")


class UnknownClause(Exception):
    """Its wording is none that this file knows."""


def unit_size(unit: str, subject: str) -> str:
    if match := re.fullmatch(r"elements? of (?:(\d+) bytes|(.*))", unit):
        return match[1] or f"sizeof({match[2]})"
    return {"byte": "1", "element": f"sizeof *({subject})"}.get(unit.removesuffix("s"), f"sizeof({unit})")


def extent_test(subject: str, extent: str) -> str:
    if extent == "a string":
        return f"fuzz_is_string({subject})"
    if extent.startswith("points to one "):
        return f"fuzz_holds({subject}, 1, sizeof({extent.removeprefix('points to one ')}))"
    if extent.startswith("runs up to "):
        return f"fuzz_runs_up_to({subject}, {extent.removeprefix('runs up to ')})"
    if match := EXTENT.fullmatch(extent):
        return f"fuzz_holds({subject}, (__int128){match[1]}, {unit_size(match[2], subject)})"
    # The caller's one function behaves like none of the library's.
    return f"!({subject})" if extent.startswith("behaves like ") else "1"


def test_of(clause: str) -> str:
    if match := POINTER.fullmatch(clause):
        subject, presence, extent = match.groups()
        test = extent_test(subject, extent)
        if presence == "is null or ":
            return f"(!({subject}) || {test})"
        return f"(({subject}) && {test})" if presence else test
    words = COMPARISON.split(clause)
    if len(words) == 1:
        raise UnknownClause(clause)
    return " && ".join(f"(__int128){left} {order} (__int128){right}"
                       for left, order, right in zip(words[::2], words[1::2], words[2::2]))


def tests_by_owner(clauses: set[str]) -> dict[str, list[str]]:
    tests: dict[str, list[str]] = {}
    for text in sorted(clauses):
        if not (match := OWNED.fullmatch(text.replace("p0_", "$"))):
            raise UnknownClause(text)
        if not GUARANTEE.match(match[2]) and not match[2].startswith("no write"):
            tests.setdefault(match[1], []).append(test_of(match[2]))
    return tests


def split_list(text: str) -> list[str]:
    """At its own commas, up to the parenthesis that closes it."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if depth < 0:
            break
        if letter == "," and not depth:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items if item.strip()]


def guard(parameters: list[str], arguments: list[str], tests: list[str]) -> str:
    copies = "".join(f"{parameter} = {argument}; " for parameter, argument in zip(parameters, arguments))
    return f"({{ {copies}{' && '.join(tests)}; }})"


def keep_clauses(program: Program, clauses: set[str]) -> Program:
    """Leaves out the calls that would break one. Of structs, the caller writes only slices."""
    tests = tests_by_owner(clauses)
    boundary = program.lines.index(BOUNDARY)
    definitions = map(DEFINITION.match, program.lines[:boundary])
    parameters = {match[1]: split_list(match[2]) for match in definitions if match}

    def guarded(line: str) -> str:
        if match := re.search(r"\*(\$plain\d+) = \((struct \$\w+)\)", line):
            own = [PLAIN_MEMBERS.sub(rf"{match[1]}->\1", test) for test in tests.get(match[2], ["1"])]
            return f"{line} if (!{guard([], [], own)}) return;"
        if not (match := CALL.search(line)) or match[1] not in tests:
            return line
        arguments = split_list(match[2])
        call = f"{match[1]}({', '.join(arguments)})"
        test = guard(parameters[match[1]], arguments, tests[match[1]])
        if match[1].startswith("$new"):
            return line.replace(call, f"({test} ? (void)0 : fuzz_stop(), {call})")
        return line.replace(call, f"({test} ? {call} : 0)")

    return replace(program, lines=(*program.lines[:boundary], *map(guarded, program.lines[boundary:])))
