"""The templates of templates.toml, and what the library and its caller share."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..program import NEEDED

TEMPLATES: dict[str, dict[str, Any]] = tomllib.loads(Path(__file__).with_name("templates.toml").read_text())
CONDITION = re.compile(r"(if|while) \((.*)")
LOOP = re.compile(r"for \((.*?) = (.*?); (.*?); (.*)\) \{")
DECLARATION = re.compile(r"((?!return )\w[\w$ *]*[ *]\w+) = (.*);")
UNMARKED = re.compile(r"\}|PROBE |.*(\) \{| = \{.*\};)$|return -?\d+;|\w[\w$ ]*[ *]\w+;")


@dataclass(frozen=True)
class Struct:
    shape: str
    type: str
    element: str
    count: str
    constant: int
    inner: "Struct | None" = None

    @property
    def templates(self) -> dict[str, Any]:
        return TEMPLATES[self.shape]


@dataclass(frozen=True)
class Need:
    """What one parameter stands for, or two that go together."""

    kind: str  # object, buffer, span, text, out, hook or integer
    type: str = ""  # of the struct, the elements or the integer
    count: str = ""  # the type of a buffer's length

    def declare(self, names: tuple[str, ...]) -> str:
        forms = {"object": "{t} *{0}", "buffer": "{t} *{0}, {c} {1}", "span": "{t} *{0}, {t} *{1}",
                 "text": "const char *{0}", "out": "{t} *{0}", "hook": "long (*{0})(long)",
                 "integer": "{t} {0}"}
        return forms[self.kind].format(*names, t=self.type, c=self.count)


@dataclass
class Routine:
    name: str
    is_static: bool = False
    parameters: list[tuple[Need, tuple[str, ...]]] = field(default_factory=list)

    @property
    def needs(self) -> list[Need]:
        return [need for need, _ in self.parameters]


@dataclass(frozen=True)
class Constructor:
    routine: Routine | None  # without one, the caller fills the struct
    style: str = "pointer"  # how it hands the struct over: pointer, value, out or storage


def mark(line: str) -> str:
    """Adds the marks by which a run knows its line."""
    if line.endswith(NEEDED):
        return mark(line.removesuffix(NEEDED)) + NEEDED
    if match := CONDITION.fullmatch(line):
        return f"{match[1]} (@{match[2]}"
    if match := LOOP.fullmatch(line):
        return f"for ({match[1]} = (@{match[2]}); @{match[3]}; @{match[4]}) {{"
    if UNMARKED.match(line):
        return line
    if match := DECLARATION.fullmatch(line):
        return f"{match[1]} = (@{match[2]});"
    return f"return @{line.removeprefix('return ')}" if line.startswith("return ") else f"@{line}"


def lay_out(lines: list[str]) -> list[str]:
    depth, result = 0, []
    for line in lines:
        line = line.replace("&OF(", "&INTO(")
        depth -= line.startswith("}")
        result.append("    " * depth + (mark(line) if depth else line))
        depth += line.endswith("{")
    return result
