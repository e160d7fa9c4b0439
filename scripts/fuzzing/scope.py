"""The variables of a function that is being generated, and the expressions over them."""

import random
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")

INTEGERS = ["signed char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long",
            "unsigned long", "_Bool", "__int128"]
EDGES = ["127", "128", "255", "256", "-128", "32767", "65535", "65536", "2147483647", "2147483646",
         "(-2147483647 - 1)", "2147483648u", "4294967295u", "4294967296", "9223372036854775807",
         "(-9223372036854775807 - 1)", "18446744073709551615u", "100", "1000", "31", "32", "64", "-100"]
COMPARISONS = ["<", "<=", ">", ">=", "==", "!="]


@dataclass(frozen=True)
class Array:
    name: str
    element: str
    length: str
    is_pointer: bool = False

    def at(self, index: str) -> str:
        return f"AT({self.name}, {index})" if self.is_pointer else f"{self.name}[{index}]"


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple[str, ...]


@dataclass
class Scope:
    integers: list[str] = field(default_factory=list)  # lvalues that are free of checks
    cells: list[str] = field(default_factory=list)  # those of type int, whose address may be taken
    reals: list[str] = field(default_factory=list)
    arrays: list[Array] = field(default_factory=list)  # whole objects
    members: list[tuple[str, str]] = field(default_factory=list)  # with `{}` for an index, and its limit
    tables: list[Array] = field(default_factory=list)  # constant
    strings: list[Array] = field(default_factory=list)
    records: list[str] = field(default_factory=list)
    record_pointers: list[str] = field(default_factory=list)
    walkers: list[str] = field(default_factory=list)  # pointers to int that may be indexed
    handles: list[str] = field(default_factory=list)  # pointers to int that may point at a member
    pointer_tables: list[str] = field(default_factory=list)  # of two pointers to statics
    functions: list[Function] = field(default_factory=list)

    def copy(self) -> "Scope":
        return Scope(**{name: list(items) for name, items in vars(self).items()})


class Expressions:
    def __init__(self, chooser: random.Random) -> None:
        self.random = chooser
        self.scope = Scope()
        self.recent: list[str] = []
        self.edge_rate = chooser.choice([0, 0.03, 0.1, 0.3])
        self.types = chooser.choice([["int"], ["int", "int", "unsigned", "long"], INTEGERS[:8], INTEGERS,
                                     ["unsigned", "unsigned char", "unsigned long", "int"]])

    def chance(self, rate: float) -> bool:
        return self.random.random() < rate

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def small(self, low: int = 0, high: int = 9) -> str:
        return str(self.random.randint(low, high))

    def type(self) -> str:
        return self.random.choice(self.types)

    def constant(self) -> str:
        if self.chance(self.edge_rate):
            return self.random.choice(EDGES)
        return self.small(-4, 20) if self.chance(0.3) else self.small(0, 5)

    def touch(self, value: str) -> str:
        """Statements that share their variables make facts that depend on each other."""
        self.recent = [value, *(other for other in self.recent if other != value)][:5]
        return value

    def variable(self) -> str:
        recent = [name for name in self.recent if name in self.scope.integers]
        return self.touch(self.random.choice(recent if recent and self.chance(0.6) else self.scope.integers))

    def other(self, name: str) -> str:
        """A test of a variable against itself would leave the code behind it dead."""
        other = self.variable()
        return self.small(1, 9) if other == name else other

    def atom(self) -> str:
        return self.variable() if self.chance(0.65) else self.constant()

    def index(self, length: str) -> str:
        if self.chance(0.08):
            return self.pick(self.variable(), f"{self.variable()} % {length}", f"{self.variable()} & 7")
        if self.chance(0.06):
            return f"(unsigned){self.variable()} % ({length} + 1)"
        if self.chance(0.5):
            return self.small(0, int(length) - 1) if length.isdigit() else self.pick("0", f"{length} - 1")
        return f"(unsigned){self.variable()} % {length}"

    def element(self) -> str:
        """An lvalue in memory that is mostly, but not always, in bounds."""
        scope = self.scope
        if recent := [name for name in self.recent if name[-1] in "])" and self.chance(0.4)]:
            return recent[0]
        choices = [array.at(self.index(array.length)) for array in self.some(scope.arrays + scope.strings)]
        choices += [member.format(self.index(length)) for member, length in self.some(scope.members)]
        choices += [f"AT({name}, 0)" for name in self.some(scope.handles + scope.walkers)]
        choices += [f"AT({p}, {self.pick('0', '1', self.index('3'))})" for p in self.some(scope.walkers)]
        choices += [f"AT({p}, 0).{self.pick('x', 'y', 'low')}" for p in self.some(scope.record_pointers)]
        return self.touch(self.pick(*choices)) if choices else self.variable()

    def some(self, items: list[T]) -> list[T]:
        return [self.random.choice(items)] if items else []

    def operand(self) -> str:
        if self.chance(0.2):
            return self.element()
        if self.scope.tables and self.chance(0.1):
            table = self.random.choice(self.scope.tables)
            return table.at(self.index(table.length))
        cast = f"({self.random.choice(INTEGERS[:9])})" if self.chance(0.12) else ""
        return cast + self.variable()

    def linear(self) -> str:
        a, b, c = self.operand(), self.variable(), self.constant()
        return self.pick(a, f"{a} + {c}", f"{a} - {c}", f"{a} + {b}", f"{a} - {b}", f"{c} - {a}",
                         f"{a} * {self.small(-3, 5)}")

    def nonlinear(self) -> str:
        a, b = self.operand(), self.atom()
        if self.chance(0.25):
            a = f"({a} {self.pick('+', '-', '*')} {self.small(1, 8)})"
        divisor = self.pick(self.small(1, 9), self.small(2, 4), self.small(-4, -1), "256", self.variable())
        amount = self.pick(self.small(0, 4), self.small(0, 31), self.small(1, 8), self.variable(),
                           f"({self.variable()} & {self.pick('3', '31')})")
        mask = self.pick("1", "3", "7", "15", "255", "6", "~3", "-2", b)
        builtin = self.pick("popcount", "clz", "ctz", "bswap32", "bswap16")
        return self.pick(
            f"{a} / {divisor}", f"{a} % {divisor}", f"{a} >> {amount}", f"(unsigned){a} << {amount}",
            f"{a} << {amount}", f"{a} & {mask}", f"{a} & {mask}", f"{a} | {mask}", f"{a} ^ {mask}",
            f"{a} * {b}", f"-{a}", f"~{a}", f"!{a}", f"{a} {self.pick(*COMPARISONS)} {b}",
            f"{a} < {b} ? {a} : {b}", f"{a} > {b} ? {a} : {b}", f"abs({a} % 1000)", f"({self.type()}){a}",
            f"__builtin_{builtin}({a} | {self.small(1, 4)})")

    def value(self) -> str:
        return self.random.choice([self.atom, self.linear, self.linear, self.nonlinear])()

    def comparison(self) -> str:
        left = f"({self.value()})" if self.chance(0.3) else self.operand()
        if self.chance(0.1):
            return self.pick(left, f"!{left}")
        right = self.other(left) if self.chance(0.5) else self.constant()
        return f"{left} {self.pick(*COMPARISONS, *COMPARISONS[:4])} {right}"

    def condition(self) -> str:
        scope = self.scope
        if scope.reals and self.chance(0.2):
            test = f"{self.pick(*scope.reals)} {self.pick(*COMPARISONS)} {self.real_atom()}"
            return self.pick(test, test, f"!({test})")
        if self.chance(0.08) and (pointers := scope.walkers + scope.handles):
            return self.pick(f"!{self.pick(*pointers)}", f"{self.pick(*pointers)} == {self.pick(*pointers)}",
                             f"{self.pick(*pointers)} != &{self.pick(*scope.cells)}")
        if self.chance(0.25):
            connective = self.pick("&&", "&&", "||", "||", "&", "|")
            return f"({self.comparison()}) {connective} ({self.comparison()})"
        return self.comparison()

    def real_atom(self) -> str:
        return self.pick(self.pick(*self.scope.reals), self.constant(),
                         self.pick("0.0", "-0.0", "0.1", "0.5f", "-1.5", "255.9", "1e9", "1e30f", "1e300",
                                   "2147483647.0", "2147483648.0f", "16777217.0"))
