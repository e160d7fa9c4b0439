"""Programs, and the two C files that a batch of them becomes: one to run, and one to analyse.

A program is C with a statement on each line, and with these marks:

  $name          a name at file scope, which gets the program's prefix; `$run` is the entry
  @              before an expression: the run is on this line from here on; `@0; ` before a declaration
  PROBE a ;; b   records up to three integers, or with PROBE_REAL one double
"""

import math
import random
import re
import struct
from dataclasses import dataclass, field

Values = tuple[int, ...]
Place = tuple[int, int]  # the index of a program, and of a line in it

ENTRY = "void $run(int a0, unsigned b0, long c0, int *u0, int *v0) {"
PROBE = re.compile(r"(\s*)PROBE(_REAL)? (.*)")
STATIC_OBJECT = re.compile(r"\w[\w$ *]*?(\$[a-z]+\d+)(?:\[\d+\])* = ")
VISIBLE_INT = re.compile(r"int (\$x\d+) = ")
ARGUMENTS = "fuzz_input(), fuzz_input(), fuzz_input(), fuzz_buffer(), fuzz_buffer()"
MOST_ASSERTIONS_PER_PROBE = 3
NEEDED = " /* needed */"  # ends a line that shrinking removes only with its block


@dataclass(frozen=True)
class Program:
    name: str
    lines: tuple[str, ...]
    run_count: int = 96
    prelude: str = ""
    call_count: int = 1  # of the entry, in each run


@dataclass
class Source:
    lines: list[str] = field(default_factory=list)
    places: dict[int, Place] = field(default_factory=dict)  # by line number
    refuted: dict[int, Place] = field(default_factory=dict)  # assertions that a run has shown false
    refuted_values: dict[int, Values] = field(default_factory=dict)

    def add(self, text: str, place: Place | None = None) -> None:
        self.lines.append(text)
        if place:
            self.places[len(self.lines)] = place

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"


def begin_source(programs: list[Program]) -> Source:
    return Source(['#include "harness.h"', *programs[0].prelude.splitlines()])


def probe_declaration(probe: re.Match[str]) -> tuple[str, list[str]]:
    expressions = probe[3].split(" ;; ")
    names = [f"seen{i}" for i in range(len(expressions))]
    variables = ", ".join(f"{name} = {expression}" for name, expression in zip(names, expressions))
    return f"{'double' if probe[2] else 'long long'} {variables};", names


def instrument(line: str) -> str:
    if probe := PROBE.match(line):
        declaration, names = probe_declaration(probe)
        call = (f"fuzz_observe_real(__LINE__, {names[0]})" if probe[2]
                else f"fuzz_observe(__LINE__, {', '.join([*names, '0', '0'][:3])})")
        return f"{{ fuzz_at(__LINE__); {declaration} {call}; fuzz_at(0); }}"
    return line.replace("@", "fuzz_at(__LINE__), ")


def names_matching(pattern: re.Pattern[str], program: Program) -> list[str]:
    return [match[1] for match in map(pattern.match, program.lines) if match]


def retention(program: Program) -> str:
    return "".join(f"fuzz_retain(&{name}); " for name in names_matching(VISIBLE_INT, program)[:1])


def driver(program: Program) -> str:
    """Code outside the file knows its visible variables by name, and may call it again."""
    kept = "".join(f"fuzz_keep(&{name}, sizeof {name}); " for name in names_matching(STATIC_OBJECT, program))
    calls = f"$run({ARGUMENTS}); fuzz_at(0); " * program.call_count
    return f"static void $keep(void) {{ {kept}}} static void $drive(void) {{ {retention(program)}{calls}}}"


def source_to_run(programs: list[Program]) -> Source:
    source = begin_source(programs)
    for index, program in enumerate(programs):
        for number, line in enumerate(program.lines):
            source.add(instrument(line).replace("$", f"p{index}_"), (index, number))
        source.add(driver(program).replace("$", f"p{index}_"))
    rows = "".join(f"{{p{i}_drive, p{i}_keep, {program.run_count}}}, " for i, program in enumerate(programs))
    source.add(f"const FuzzProgram fuzz_programs[] = {{{rows}{{0}}}};")
    return source


def differs(name: str, value: int, is_real: bool) -> str:
    if not is_real:
        return f"{name} != {value}" if value > -2 ** 63 else f"{name} != INT64_MIN"
    real = struct.unpack("d", struct.pack("q", value))[0]
    if math.isnan(real):
        return f"{name} == {name}"
    return f"{name} != {real.hex().replace('inf', '__builtin_inf()')}"


def refuted_assertion(conditions: list[str], style: int) -> str:
    """Fails if the volatile `fuzz_choice` says so, and so says nothing about the code that follows."""
    if style == 0:
        return f"if (fuzz_choice) {{ assert({' || '.join(conditions)}); fuzz_stop(); }}"
    if style == 1:
        return f"assert(!fuzz_choice || {' || '.join(conditions)});"
    return f"assert(!fuzz_choice | {' | '.join(f'({condition})' for condition in conditions)});"


def add_probe(source: Source, probe: re.Match[str], place: Place, seen: set[Values]) -> None:
    declaration, names = probe_declaration(probe)
    source.add(f"{probe[1]}{{ {declaration}", place)
    # The choice depends on the probe alone, so that it survives shrinking.
    chooser = random.Random(re.sub(r"p\d+_", "", probe[3]))
    style = chooser.randrange(3)
    ordered = sorted({values[:len(names)] for values in seen})
    inner = ordered[1:-1]
    chooser.shuffle(inner)
    for values in (ordered[:1] + ordered[1:][-1:] + inner)[:MOST_ASSERTIONS_PER_PROBE]:
        conditions = [differs(name, value, bool(probe[2])) for name, value in zip(names, values)]
        source.add(f"{probe[1]}  {refuted_assertion(conditions, style)}")
        source.refuted[len(source.lines)] = place
        source.refuted_values[len(source.lines)] = values
    source.add(f"{probe[1]}}}")


def source_to_analyse(programs: list[Program], seen: dict[Place, set[Values]]) -> Source:
    source = begin_source(programs)
    for index, program in enumerate(programs):
        for number, line in enumerate(program.lines):
            line = line.replace("$", f"p{index}_").replace("@0; ", "").replace("@", "")
            if probe := PROBE.match(line):
                add_probe(source, probe, (index, number), seen.get((index, number), set()))
            else:
                source.add(line, (index, number))
    return source


def add_main(source: Source, programs: list[Program], replays: bool = False) -> None:
    source.add("int main(void) {")
    source.add(f"    switch ({'fuzz_replay()' if replays else 'fuzz_choice'}) {{")
    for index, program in enumerate(programs):
        loop = f"for (int i = 0; i < {program.call_count}; i++) " if program.call_count > 1 else ""
        case = f"{retention(program) if replays else ''}{loop}$run({ARGUMENTS});"
        source.add(f"    case {index}: {case} break;".replace("$", f"p{index}_"))
    source.add("    }")
    source.add("}")
