"""Generates small programs with faults. Each uses a few families of statements, and so uses them densely."""

import random

from . import control, memory, relations
from .builder import Builder
from .program import ENTRY, Program
from .scope import Array, Function

FAMILIES = {
    "numbers": control.NUMBERS, "loops": control.LOOPS, "reals": control.REALS, "arrays": memory.ARRAYS,
    "pointers": memory.POINTERS, "heap": memory.HEAP, "strings": memory.STRINGS, "calls": memory.CALLS,
    "relations": relations.RELATIONS,
}
TYPES = ("struct $record0 { int x; short y; int items[3]; unsigned low : 3; int high : 5; };",
         "union $overlay0 { int whole; unsigned char bytes[4]; short halves[2]; long wide; };")


class Generator(Builder):
    def __init__(self, chooser: random.Random) -> None:
        weighted = [*FAMILIES, "numbers", "loops", "loops", "calls", "relations"]
        self.families = chooser.sample(weighted, chooser.randint(1, 4))
        super().__init__(chooser, control.BASIC + [kind for name in self.families for kind in FAMILIES[name]])

    def declare(self, declaration: str, stem: str, value: str) -> str:
        """The declaration has `{}` for the name."""
        name = self.name(stem if self.depth else f"${stem}")
        linkage = "static " if not self.depth and self.chance(0.8) else ""
        mark = "@0; " if self.depth else ""
        self.emit(f"{mark}{linkage}{declaration.format(name)} = {value};")
        return name

    def initial(self) -> str:
        if not self.depth:
            return self.constant()
        varying = self.pick("a0", "b0", "c0") if self.is_entry else self.scope.integers[-1]
        return self.pick(self.constant(), varying, f"{varying} % {self.small(3, 12)}", f"{varying} & 7")

    def initial_list(self, length: int) -> str:
        return "{" + ", ".join(self.initial() for _ in range(self.random.randint(1, length))) + "}"

    def declare_integers(self, count: int) -> None:
        self.scope.cells.append(self.declare("int {}", "x", self.initial()))
        self.scope.integers.append(self.scope.cells[-1])
        for _ in range(count):
            self.scope.integers.append(self.declare(self.type() + " {}", "x", self.initial()))

    def declare_array(self, element: str, is_constant: bool = False) -> None:
        length = self.random.choice([2, 3, 4, 5, 8, 10, 40])
        name = self.declare(f"{'const ' * is_constant}{element} {{}}[{length}]", "array",
                            self.initial_list(min(length, 8)))
        (self.scope.tables if is_constant else self.scope.arrays).append(Array(name, element, str(length)))

    def declare_aggregate(self) -> None:
        scope, kind = self.scope, self.pick("record", "records", "overlay", "grid")
        if kind == "record":
            name = self.declare("struct $record0 {}", kind, self.initial_list(5))
            scope.records.append(name)
            scope.cells.append(f"{name}.x")
            scope.integers += [f"{name}.x", f"{name}.low", f"{name}.high"]
            scope.members.append((name + ".items[{}]", "3"))
        elif kind == "records":
            name = self.declare("struct $record0 {}[3]", kind, self.initial_list(9))
            scope.records += [f"{name}[0]", f"{name}[2]"]
            scope.members += [(f"{name}[{{}}].{member}", "3") for member in ("x", "y", "high", "items[1]")]
        elif kind == "overlay":
            name = self.declare("union $overlay0 {}", kind, f"{{.wide = {self.initial()}}}")
            scope.integers += [f"{name}.whole", f"{name}.wide"]
            scope.members += [(name + ".bytes[{}]", "4"), (name + ".halves[{}]", "2")]
        else:
            name = self.declare("int {}[3][4]", kind, self.initial_list(12))
            scope.members += [(name + "[1][{}]", "4"), (name + "[{}][2]", "3")]

    def declare_string(self) -> None:
        length = self.pick("6", "8", "12", "16")
        name = self.declare(f"char {{}}[{length}]", "text", self.pick(*memory.TEXTS[:7]))
        self.scope.strings.append(Array(name, "char", length))

    def declare_pointers(self) -> None:
        scope = self.scope
        scope.walkers.append(self.declare("int *{}", "walker", memory.walker_target(self)))
        scope.handles.append(self.declare("int *{}", "handle", memory.handle_target(self)))
        for record in self.some(scope.records):
            scope.record_pointers.append(self.declare("struct $record0 *{}", "link", f"&{record}"))

    def declare_static_pointers(self) -> None:
        self.declare_integers(0)
        first, second = (f"&{name}" for name in self.scope.cells if "." not in name)
        table = self.declare(self.pick("int *{}[2]", "int *const {}[2]"), "table", f"{{{first}, {second}}}")
        self.scope.pointer_tables.append(table)

    def declare_variables(self, rate: float) -> None:
        self.declare_integers(self.random.randint(0, 2))
        if {"arrays", "pointers"}.intersection(self.families) and self.chance(rate):
            self.declare_array(self.pick("int", "int", self.type().replace("_Bool", "char")))
            self.declare_aggregate()
        if "strings" in self.families:
            for _ in range(2 if self.is_entry else self.chance(rate)):
                self.declare_string()
        if "reals" in self.families and self.chance(rate):
            self.scope.reals += [self.declare(f"{kind} {{}}", "real", self.initial())
                                 for kind in ("float", "double")]
        if "pointers" in self.families and self.depth and self.chance(rate):
            self.declare_pointers()

    def add_parameter(self, kind: str) -> str:
        name = self.name("given")
        pointers = {"int *": self.scope.handles, "int []": self.scope.walkers}
        pointers.get(kind, self.scope.integers).append(name)
        return f"{kind.replace('[]', '*')} {name}"

    def function_body(self, size: int) -> None:
        self.recent = []
        self.declare_variables(1 if self.is_entry else 0.3)
        self.statements_left = size
        while self.statements_left > 0:
            self.statements(1)

    def recurse(self, function: Function, depth: str) -> None:
        with self.block(f"if (@{depth} > 0 && {depth} < 6) {{"):
            self.scope.cells.append(self.declare("int {}", "x", depth))
            rest = [f"&{self.scope.cells[-1]}" if kind[-1] in "*]" else self.atom()
                    for kind in function.parameters[1:]]
            self.local("long", f"{function.name}({', '.join([depth + ' - 1', *rest])})")
            self.probe(self.scope.cells[-1])
            self.emit(f"return @{self.value()};")

    def helper(self, parameters: tuple[str, ...]) -> None:
        function, outer = Function(self.name("$helper"), parameters), self.scope
        self.scope = outer.copy()
        head = f"{self.pick('static ', 'static ', '')}long {function.name}"
        declared = ", ".join(map(self.add_parameter, parameters))
        with self.block(f"{head}({declared}) {{", "return -1;", "return 1;"):
            self.recent = []
            if self.chance(0.25):
                self.recurse(function, self.scope.integers[len(outer.integers)])
            self.function_body(self.random.randint(1, 4))
            for name in self.scope.handles[:1] + self.scope.walkers[:1]:
                self.do(f"AT({name}, 0) = {self.value()}")
            self.emit(f"return @{self.pick('0', self.value())};")
        self.scope = outer
        outer.functions.append(function)

    def callback(self) -> str:
        name, outer = self.name("$callback"), self.scope
        self.scope = outer.copy()
        with self.block(f"static void {name}({self.add_parameter('int')}) {{", "return;"):
            self.function_body(2)
            self.do(f"{self.pick(*outer.integers)} = {self.atom()}")
        self.scope = outer
        return name

    def entry(self, callback: str | None) -> None:
        self.is_entry = True
        with self.block(ENTRY, "return;"):
            self.scope.integers += ["a0", "b0", "c0"]
            if "pointers" in self.families:
                self.scope.walkers += ["u0", "v0"]
            if callback:
                self.do(f"fuzz_register({callback})")
            for name in ("a0", "b0", "c0"):
                if self.chance(0.5):
                    self.do(f"{name} {self.pick('%= 10', '&= 7', '%= 300', '&= 255')}")
            for name in self.scope.integers:
                if name[0] == "$" and self.chance(0.5):
                    self.do(f"{name} = {self.initial()}")
            self.function_body(self.random.randint(6, 16))
            for function in self.scope.functions:
                memory.call_function(self, function)
            self.probe()

    def program(self) -> tuple[str, ...]:
        self.lines += TYPES
        self.declare_variables(0.5)
        if self.chance(0.3):
            self.declare_array(self.type(), is_constant=True)
        if {"calls", "pointers"}.intersection(self.families) and self.chance(0.4):
            self.declare_static_pointers()
        if "calls" in self.families:
            for _ in range(self.random.randint(1, 3)):
                self.helper((self.pick("int", self.type()),
                             *self.random.choice([(), ("int",), ("int *",), ("int *", "int []")])))
        has_callback = {"calls", "pointers"}.intersection(self.families) and self.chance(0.4)
        self.entry(self.callback() if has_callback else None)
        return tuple(self.lines)


def generate(seed: int, number: int) -> Program:
    name = f"own-{seed}-{number}"
    generator = Generator(random.Random(name))
    return Program(name, generator.program(), run_count=96 // generator.call_count,
                   call_count=generator.call_count)
