"""Write the C that makes a call: once to run it, and once to ask the analysis about what happened."""

from table import TYPES

COMPARED_CELLS = 24
OBSERVERS = {"h": "integer", "i": "integer", "l": "integer", "p": "pointer", "s": "string",
             "f": "real", "d": "real", "e": "real"}


def prototype(call):
    """Under a name of its own, so that no header renames it and the compiler does not fold it."""
    types = {**TYPES, ".": "...", "V": "va_list"}
    parameters = ", ".join(types[letter] for letter in call.parameters) or "void"
    return f'{TYPES[call.result]} libc_{call.name}({parameters}) __asm__("{call.name}");'


def prelude(calls):
    return ['#include "fixtures.h"', *sorted({prototype(call) for call in calls})]


def list_maker(call, name):
    names = [f"a{i}" for i in range(len(call.parameters) - 1)]
    parameters = ", ".join(f"{TYPES[letter]} {a}" for letter, a in zip(call.parameters, names))
    return (f"static {TYPES[call.result]} {name}({parameters}, ...) {{ "
            f"va_list list; va_start(list, {names[-1]}); "
            f"return libc_{call.name}({', '.join(names)}, list); }} ")


def function(call, name, before, after):
    """On one line, which then stands for the call in the analysis's results."""
    has_list = "V" in call.parameters
    callee = f"{name}_list" if has_list else f"libc_{call.name}"
    result = "" if call.result == "v" else f"{TYPES[call.result]} r = "
    return ((list_maker(call, callee) if has_list else "") +
            f"void {name}(void) {{ {before} {result}{callee}({call.arguments}); {after} }}")


def initialiser(cells):
    return "{" + ", ".join(map(str, cells)) + "}"


def running_function(call, name):
    before = " ".join(f"void *b{i} = place(({buffer.type}[]){initialiser(buffer.cells)}, "
                      f"{len(buffer.cells)}, sizeof({buffer.type}));"
                      for i, buffer in enumerate(call.buffers))
    return function(call, name, before, "" if call.result == "v" else f"observe_{OBSERVERS[call.result]}(r);")


def running_program(calls):
    entries = "".join(f"{{call{i}, {len(call.buffers)}}}, " for i, call in enumerate(calls))
    return [*prelude(calls), '#include "observe.h"',
            *(running_function(call, f"call{i}") for i, call in enumerate(calls)),
            f"const Call calls[] = {{{entries}{{0}}}};"]


def declarations(call, shortened=None, length=None):
    kept = [buffer.cells[:length] if i == shortened else buffer.cells
            for i, buffer in enumerate(call.buffers)]
    return " ".join(f"{buffer.type} b{i}[{len(cells)}] = {initialiser(cells)};"
                    for i, (buffer, cells) in enumerate(zip(call.buffers, kept)))


def points_as_seen(expression, address, seen):
    for i, buffer in enumerate(seen["buffers"]):
        if 0 <= address - buffer["address"] <= buffer["size"]:
            return f"(char *){expression} == (char *)b{i} + {address - buffer['address']}"
    return f"{expression} {'!=' if address else '=='} 0"


def result_facts(seen):
    if "integer" in seen:
        yield f"r == (long){seen['integer']}UL"
    if real := seen.get("real"):
        yield "r != r" if "nan" in real else f"r == {real.replace('inf', '1e9999')}L"
    if "pointer" in seen:
        yield points_as_seen("r", seen["pointer"], seen)
    for i, byte in enumerate(seen.get("string", [])[:COMPARED_CELLS]):
        yield f"(unsigned char)r[{i}] == {byte}"


def buffer_facts(call, seen):
    for i, (buffer, after) in enumerate(zip(call.buffers, seen["buffers"])):
        for k, cell in enumerate(after["cells"]):
            if buffer.type == "void *":
                yield points_as_seen(f"b{i}[{k}]", cell, seen)
            elif k < COMPARED_CELLS or k in (after["written"] - 1, len(buffer.cells) - 1):
                yield f"b{i}[{k}] == {cell}"


def outcome_function(call, name, seen):
    """Its division is reached only if the analysis allows what glibc did."""
    facts = " && ".join([*result_facts(seen), *buffer_facts(call, seen)]) or "1"
    return function(call, name, declarations(call), f"if ({facts}) probe = 1 / probe;")


def overrun_function(call, name, shortened, length):
    return function(call, name, declarations(call, shortened, length), "")
