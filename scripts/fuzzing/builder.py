"""Collects the lines of a program."""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from .scope import Expressions

MOST_DEPTH = 6
NAME_NUMBER = re.compile(r"[a-z](\d+)")


class Builder(Expressions):
    def __init__(self, chooser: random.Random, kinds: Sequence[Callable[["Builder"], None]]) -> None:
        super().__init__(chooser)
        self.kinds = kinds
        self.lines: list[str] = []
        self.depth = 0
        self.name_count = 0
        self.statements_left = 0
        self.jumps: list[str] = []  # the statements that leave the current place
        self.is_entry = False
        self.call_count = chooser.choice([1, 1, 3])
        self.probe_rate = chooser.choice([0.15, 0.3, 0.5])

    def name(self, stem: str) -> str:
        self.name_count += 1
        return f"{stem}{self.name_count}"

    def emit(self, line: str) -> None:
        self.lines.append("    " * self.depth + line)

    def do(self, expression: str) -> None:
        self.emit(f"@{expression};")

    @contextmanager
    def block(self, head: str, *jumps: str, tail: str = "}") -> Iterator[None]:
        outer_scope, outer_jumps, first_name = self.scope, self.jumps, self.name_count
        self.scope, self.jumps = outer_scope.copy(), [*outer_jumps, *jumps]
        self.emit(head)
        self.depth += 1
        yield
        self.depth -= 1
        self.emit(tail)
        self.scope, self.jumps = outer_scope, outer_jumps
        self.recent = [value for value in self.recent
                       if all(int(number) <= first_name for number in NAME_NUMBER.findall(value))]

    def otherwise(self) -> None:
        self.lines.append("    " * (self.depth - 1) + "} else {")

    def local(self, type_name: str, value: str) -> str:
        name = self.name("n")
        self.emit(f"{type_name} {name} = (@{value});")
        self.scope.integers.append(name)
        return self.touch(name)

    def probe(self, *values: str) -> None:
        others = [*self.recent[:3], self.operand(), self.element()]
        chosen = [*values, *self.random.sample(others, self.random.randint(0 if values else 1, 2))]
        self.emit(f"PROBE {' ;; '.join(list(dict.fromkeys(chosen))[:3])}")

    def statements(self, count: int) -> None:
        for _ in range(count):
            if self.statements_left > 0 and self.depth <= MOST_DEPTH:
                self.statements_left -= 1
                self.random.choice(self.kinds)(self)
            if self.chance(self.probe_rate):
                self.probe()

    def body(self) -> None:
        """Its names end with it, so that no jump passes a declaration that is used later."""
        with self.block("{"):
            self.statements(self.random.randint(1, 3))
