"""Writes the program that uses a library. It gets its structs from constructors, and tells true lengths."""

import random

from ..program import ENTRY, NEEDED, Program
from .library import LibraryWriter
from .pieces import Constructor, Need, Routine, Struct, lay_out

BOUNDARY = "// The caller."
ROUNDS = 5


class CallerWriter:
    def __init__(self, library: LibraryWriter) -> None:
        self.library = library
        self.random = library.random
        self.globals: list[str] = []
        self.setup: list[str] = []
        self.known: dict[Need, list[tuple[str, ...]]] = {}
        self.hook = library.name("$callback")

    def variable(self, type_name: str, stem: str) -> str:
        name = self.library.name(f"${stem}")
        self.globals.append(f"static {type_name}{name} = 0;")
        return name

    def make_buffer(self, element: str) -> tuple[str, ...]:
        start, size = self.variable(f"{element} *", "block"), self.variable("int ", "size")
        self.setup.append(f"{size} = (unsigned long)fuzz_input() % 7, "
                          f"{start} = fuzz_block({size}, sizeof *{start}, 0);{NEEDED}")
        return start, size

    def make_object(self, struct: Struct, constructor: Constructor) -> str:
        routine, fresh = constructor.routine, f"fuzz_block(1, sizeof({struct.type}), 0)"
        if not routine:
            start, size = self.arguments(Need("buffer", struct.element))
            name = self.variable(f"{struct.type} *", "plain")
            self.setup.append(f"{name} = {fresh}, *{name} = ({struct.type}){{{start}, {size}}};{NEEDED}")
            return name
        name = self.variable(f"{struct.type} *", "object")
        first = {"storage": [name], "out": [f"&{name}"]}.get(constructor.style, [])
        words = [word for need in routine.needs[len(first):] for word in self.arguments(need, is_size=True)]
        call = f"{routine.name}({', '.join(first + words)})"
        use = {"pointer": f"if (!({name} = {call})) return;", "value": f"*{name} = {call};"}
        self.setup.append(f"{name} = {fresh};{NEEDED}")
        self.setup.append(use.get(constructor.style, f"if ({call}) return;") + NEEDED)
        return name

    def make(self, need: Need) -> tuple[str, ...]:
        if need.kind == "object":
            struct = self.library.struct_named(need.type)
            return (self.make_object(struct, self.random.choice(self.library.constructors[struct])),)
        if need.kind == "buffer":
            return self.make_buffer(need.type)
        name = self.variable(f"{need.type or 'char'} *", need.kind)
        size = "(unsigned long)fuzz_input() % 4 + 1, 1, 1" if need.kind == "text" else f"1, sizeof *{name}, 0"
        self.setup.append(f"{name} = fuzz_block({size});{NEEDED}")
        return (name,)

    def arguments(self, need: Need, is_size: bool = False) -> tuple[str, ...]:
        """There are at most two of each kind, so that arguments are often the same."""
        if need.kind == "integer":
            number = f"$numbers[{self.random.randrange(4)}]"
            return (f"({number} & 7)" if self.library.chance(0.8 if is_size else 0.3) else number,)
        if need.kind == "hook":
            return (self.random.choice([self.hook, self.hook, "0"]),)
        if need.kind == "span":
            start, size = self.arguments(Need("buffer", need.type))
            return start, f"{start} + {size}"
        need = Need(need.kind, need.type)
        known = self.known.setdefault(need, [])
        if not known or (len(known) < 2 and self.library.chance(0.4)):
            known.append(self.make(need))
        return self.random.choice(known)

    def call(self, routine: Routine) -> str:
        words: list[str] = []
        for need in routine.needs:
            given = self.arguments(need)
            if need.kind in ("buffer", "out") and self.library.chance(0.05):
                given = ("0",) * len(given)
            words += given
        return f"{routine.name}({', '.join(words)});"

    def write(self) -> list[str]:
        exported = [routine for routine in self.library.routines if not routine.is_static]
        calls = [self.call(routine) for routine in exported * 2]
        # The callback uses the library again, but not while its objects are being made.
        again = f"if ($is_ready-- > 0) {self.call(self.random.choice(exported))}"
        return [f"static long $numbers[4], $is_ready;{NEEDED}", *self.globals,
                f"static long {self.hook}(long unused) {{", again, "return 0;", "}",
                ENTRY, f"$is_ready = 0, fuzz_numbers($numbers, 4);{NEEDED}", *self.setup,
                f"for (int round = 0; round < {ROUNDS}; round++) {{",
                f"$is_ready = 1, fuzz_numbers($numbers, 4);{NEEDED}",
                *(f"if (fuzz_input() & 1) {call}" for call in calls), "}", "}"]


def generate(seed: int, number: int) -> Program:
    """The lines before BOUNDARY are the library's."""
    name = f"library-{seed}-{number}"
    library = LibraryWriter(random.Random(name))
    library.write()
    lines = [*library.lines, BOUNDARY, *CallerWriter(library).write()]
    return Program(name, tuple(lay_out([line.strip() for line in lines])), run_count=48,
                   prelude='#include "libraries/library.h"')
