"""C files that are extreme in one way each. Every one divides by zero on its last line that has code."""

from collections.abc import Callable, Iterator

HEADER = "int input(void);\nstatic int table[64];\n"
ALLOCATOR = "void *malloc(__SIZE_TYPE__);\nvoid free(void *);\n"
FAULT = "    return 1 / (input() & 0);\n}"


def long_function(lines: int) -> Iterator[str]:
    """Branches, memory, calls and loops, in one function."""
    yield "int run(int x, int *p) {\n    int a = 0, b = 1, local[8] = {0};"
    statements = ["if (x > {0}) a = table[x & 63]; else b = {0};", "local[{0} % 8] = a ^ b;",
                  "x = input() % {0};", "p[{0}] = local[b & 7];", "for (int i = 0; i < x; i++) b ^= p[i];"]
    for line in range(1, lines + 1):
        yield "    " + statements[line % len(statements)].format(line)
    yield FAULT


def wide_switch(cases: int) -> Iterator[str]:
    """A state machine."""
    yield "int run(int state) {\n    int sum = 0;\n    while (input()) {\n        switch (state) {"
    for case in range(cases):
        yield f"        case {3 * case}: table[{case % 64}] = sum; sum ^= {case};"
        yield f"            state = {7 * case % cases}; break;"
    yield "        }\n    }"
    yield FAULT


def nested_loops(depth: int) -> Iterator[str]:
    """Enough functions that the time is not just that of starting the compiler."""
    for function in range(40):
        yield f"int run{function}(int n) {{"
        for level in range(depth):
            yield f"    for (int i{level} = 0; i{level} < n; i{level}++) {{ table[i{level} & 63] ^= n;"
        yield "    " + "}" * depth
        yield FAULT


def call_chain(depth: int) -> Iterator[str]:
    yield "static int step0(int x) {\n    return table[x & 63];\n}"
    for level in range(1, depth):
        yield f"static int step{level}(int x) {{ return step{level - 1}(x ^ {level}) & table[x & 63]; }}"
    yield f"int run(int x) {{\n    step{depth - 1}(x);"
    yield FAULT


def many_functions(count: int) -> Iterator[str]:
    """A large file of ordinary functions, each with a helper."""
    for index in range(count):
        yield f"static int clamp{index}(int x) {{ return x < 0 ? 0 : x > {index % 64} ? {index % 64} : x; }}"
        yield f"int sum{index}(const int *p, int n) {{\n    int sum = 0;"
        yield f"    for (int i = 0; i < n; i++) sum ^= table[clamp{index}(p[i])];\n    return sum;\n}}"
    yield "int run(void) {"
    yield FAULT


def large_table(entries: int) -> Iterator[str]:
    yield f"static const int order[{entries}] = {{"
    for start in range(0, entries, 100):
        yield ",".join(str(entry * 7 % 64) for entry in range(start, min(start + 100, entries))) + ","
    yield f"}};\nint run(unsigned i) {{\n    table[order[i % {entries}]] = 1;"
    yield FAULT


def pointer_table(entries: int) -> Iterator[str]:
    yield f"static int *const places[{entries}] = {{"
    for start in range(0, entries, 100):
        yield ",".join(f"table+{entry % 64}" for entry in range(start, min(start + 100, entries))) + ","
    yield f"}};\nint run(unsigned i) {{\n    *places[i % {entries}] = 1;"
    yield FAULT


def goto_cleanup(blocks: int) -> Iterator[str]:
    """Each allocation that fails leaves by a label of its own."""
    yield ALLOCATOR + "int run(unsigned n) {"
    for block in range(blocks):
        yield f"    char *p{block} = malloc(n + {block + 1}ul);\n    if (!p{block}) goto fail{block};"
        yield f"    p{block}[0] = 1;"
    for block in reversed(range(blocks)):
        yield f"    free(p{block});\nfail{block}:"
    yield FAULT


def shared_cleanup(blocks: int) -> Iterator[str]:
    """Each allocation that fails leaves by the same label, where all pointers meet."""
    yield ALLOCATOR + "int run(void) {"
    yield from (f"    char *p{block} = 0;" for block in range(blocks))
    for block in range(blocks):
        yield f"    if (!(p{block} = malloc({block + 1}))) goto out;"
    yield "out:"
    yield from (f"    free(p{block});" for block in range(blocks))
    yield FAULT


def early_returns(blocks: int) -> Iterator[str]:
    """Many paths into one place, each with more objects than the last."""
    yield ALLOCATOR + "int run(char **all) {"
    for block in range(blocks):
        yield f"    if (!(all[{block}] = malloc({block + 1}))) return {block};"
    yield FAULT


def copied_statics(count: int) -> Iterator[str]:
    """A value reaches the last variable only after each function has run, against their order."""
    yield from (f"static int v{index};" for index in range(count + 1))
    for index in reversed(range(count)):
        yield f"void copy{index}(void) {{ v{index + 1} = v{index}; }}"
    yield f"int run(int x) {{\n    v0 = x & 63;\n    table[v{count}] = 1;"
    yield FAULT


def shifted_statics(count: int) -> Iterator[str]:
    """Likewise, but each call of one function moves the value by one variable."""
    yield from (f"static int v{index};" for index in range(count + 1))
    yield "int run(int x) {"
    yield from (f"    v{index + 1} = v{index};" for index in reversed(range(count)))
    yield f"    v0 = x & 63;\n    table[v{count}] = 1;"
    yield FAULT


def statics_and_calls(count: int) -> Iterator[str]:
    """Many variables in the state at each of many branches and unknown calls."""
    yield from (f"static int v{index};" for index in range(count))
    yield "int run(int x) {"
    yield from (f"    if (input()) v{index} = x & {index};" for index in range(count))
    yield FAULT


def many_locals(count: int) -> Iterator[str]:
    """Variables that all live through all branches of one loop."""
    yield "int run(void) {"
    yield from (f"    int v{index} = 0;" for index in range(count))
    yield "    while (input()) {"
    yield from (f"        if (input()) v{index} = v{(index + 1) % count} ^ 1;" for index in range(count))
    yield "    }"
    yield from (f"    table[v{index} & 63] = 1;" for index in range(count))
    yield FAULT


def switch_of_locals(cases: int) -> Iterator[str]:
    """An interpreter whose cases each change a variable of their own."""
    yield "int run(void) {"
    yield from (f"    int v{case} = 0;" for case in range(cases))
    yield "    for (int code; (code = input()) >= 0;) {\n        switch (code) {"
    yield from (f"        case {case}: v{case} = v{(case + 1) % cases} ^ code; break;"
                for case in range(cases))
    yield "        }\n    }"
    yield FAULT


def straight_line(lines: int) -> Iterator[str]:
    """Arithmetic and memory without any branch."""
    yield f"int run(unsigned x) {{\n    unsigned cells[{lines + 1}];\n    cells[0] = x;"
    yield from (f"    cells[{line + 1}] = x = x * 3 + cells[{line // 2}];" for line in range(lines))
    yield FAULT


def many_calls(calls: int) -> Iterator[str]:
    """Calls of a helper with a loop, each with other arguments."""
    yield "static int fill(int n, int x) {"
    yield "    for (int i = 0; i < n; i++) table[i & 63] ^= x;\n    return x;\n}"
    yield "int run(int x) {"
    yield from (f"    x ^= fill({call}, x);" for call in range(calls))
    yield FAULT


def many_nests(nests: int) -> Iterator[str]:
    """Loops three deep, one nest after another."""
    yield "int run(int n) {"
    for nest in range(nests):
        yield "    for (int i = 0; i < n; i++)\n        for (int j = 0; j < i; j++)"
        yield f"            for (int k = j; k < i; k++)\n                table[k & 63] ^= {nest};"
    yield FAULT


def one_line(statements: int) -> Iterator[str]:
    """Generated or minified code, with a finding in each statement."""
    yield "int run(void) {" + "".join(f" table[input() % {65 + i}] = 1;" for i in range(statements))
    yield FAULT


# With the size at which each must still end.
INPUTS: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "function": (long_function, 80_000),
    "file": (many_functions, 10_000),
    "switch": (wide_switch, 40_000),
    "nesting": (nested_loops, 50),
    "calls": (call_chain, 10_000),
    "table": (large_table, 1_000_000),
    "pointers": (pointer_table, 1_000_000),
    "labels": (goto_cleanup, 16_000),
    "cleanup": (shared_cleanup, 26_000),
    "returns": (early_returns, 80_000),
    "copies": (copied_statics, 40_000),
    "shifts": (shifted_statics, 40_000),
    "statics": (statics_and_calls, 40_000),
    "locals": (many_locals, 26_000),
    "opcodes": (switch_of_locals, 40_000),
    "straight": (straight_line, 80_000),
    "callers": (many_calls, 80_000),
    "nests": (many_nests, 20_000),
    "line": (one_line, 20_000),
}


def source(name: str, size: int) -> str:
    return HEADER + "\n".join(INPUTS[name][0](size)) + "\n"


if __name__ == "__main__":
    import sys

    print(source(sys.argv[1], int(sys.argv[2])), end="")
