"""Statements on arrays, pointers, structs, the heap and strings, and calls."""

from .builder import Builder
from .scope import Array, Function

TEXTS = ['""', '"a"', '"abc"', '"12"', '"-7 x"', '"hello"', r'"ab\0cd"', '"0123456789"', r'"\377z"']


def store(b: Builder) -> None:
    value = b.value()
    b.do(f"{b.element()} {b.pick('=', '=', '=', '+=')} {value}")


def overwritten_load(b: Builder) -> None:
    place = b.element() if b.chance(0.7) else b.pick(*b.scope.cells)
    is_tested = b.chance(0.5)
    if not is_tested:
        b.do(f"{place} = {b.atom()}")
    with b.block(f"if (@{place} {b.pick('<', '>', '==')} {b.small(0, 4)}) {{" if is_tested else "{"):
        b.recent = []
        b.random.choice([store, store, call, meddle, Builder.body])(b)
        b.probe(place)


def guarded_access(b: Builder) -> None:
    for array in b.some(b.scope.arrays + b.scope.strings):
        i, offset = b.variable(), b.pick("", "", " + 1", " - 1")
        below = f"{b.pick('<', '<', '<=')} {array.length}"
        guard = b.pick(f"{i} >= 0 && {i} {below}", f"{i} > 0 && {i} {below}", f"(unsigned){i} {below}",
                       f"{i} {below}", f"{i} >= 0 && {i} + 1 {below}")
        with b.block(f"if (@{guard}) {{"):
            b.statements(b.random.randint(0, 1))
            place = array.at(i + offset)
            b.do(b.pick(f"{place} = {b.atom()}", f"{b.variable()} = {place}"))


def guarded_member(b: Builder) -> None:
    """An index just past an inner array is still inside the object."""
    for member, length in b.some(b.scope.members):
        i = b.local(b.pick("int", "long"), "fuzz_input()")
        with b.block(f"if (@{i} >= {b.pick('0', '0', '-1')} && {i} {b.pick('<', '<=')} {length}) {{"):
            b.do(f"{member.format(i)} = {b.atom()}")


def fill_loop(b: Builder) -> None:
    for array in b.some(b.scope.arrays + b.scope.strings):
        i = b.local(b.pick("int", "unsigned", "long", "unsigned long"), "0")
        test = f"{i} {b.pick(*['<'] * 6, '!=', '<=')} {array.length}"
        with b.block(f"for (@{i} = {b.pick('0', '0', '1')}; @{test}; @{i} += {b.pick('1', '1', '2')}) {{",
                     "break;", "continue;"):
            b.statements(b.random.randint(0, 1))
            b.do(f"{array.at(i)} = {b.pick(i, b.constant(), b.value())}")
        b.probe(array.at(b.index(array.length)))


def pointer_loop(b: Builder) -> None:
    for array in b.some(b.scope.arrays + b.scope.strings):
        p, end = b.name("p"), b.name("end")
        b.emit(f"{array.element} *{p} = {array.name}, *{end} = (@STEP({array.name}, {array.length}));")
        test, step = b.random.choice([(f"{p} {b.pick('<', '!=', '<', '<=')} {end}", f"{p} = STEP({p}, 1)"),
                                      (f"{end} - {p} >= 2", f"{p} = STEP({p}, 2)"),
                                      (f"{p} < {end} && AT({p}, 0)", f"{p} = STEP({p}, 1)"),
                                      (f"{p} < {end}", f"{end} = STEP({end}, -1)")])
        with b.block(f"for (; @{test}; @{step}) {{", "break;"):
            b.do(b.pick(f"AT({p}, 0) = {b.atom()}", f"{b.variable()} = AT({p}, 0)", f"AT({end}, -1) = 1"))
            b.statements(b.random.randint(0, 1))
        b.probe(f"{p} - {array.name}", f"{end} - {p}")


def walker_target(b: Builder) -> str:
    arrays = [array for array in b.scope.arrays if array.element == "int" and not array.is_pointer]
    choices = [f"STEP({array.name}, {b.index(array.length)})" for array in arrays]
    whole = [f"&{cell}" for cell in b.scope.cells if "." not in cell]
    return b.pick(*choices, *choices, *b.some(whole), *b.some(b.scope.walkers))


def handle_target(b: Builder) -> str:
    return b.pick(f"&{b.pick(*b.scope.cells)}", f"&{b.pick(*b.scope.cells)}", walker_target(b),
                  *b.some(b.scope.handles), *(f"{name}[{b.index('2')}]" for name in b.scope.pointer_tables))


def aim_pointer(b: Builder) -> None:
    for name in b.some(b.scope.walkers + b.scope.handles):
        target = walker_target if name in b.scope.walkers else handle_target
        b.do(f"{name} = " + b.pick(target(b), f"{b.comparison()} ? {target(b)} : {target(b)}",
                                   f"{b.variable()} != {b.small()} ? {target(b)} : 0",
                                   f"(int *)(uintptr_t){target(b)}"))
        if b.chance(0.6):
            b.do(f"AT({name}, 0) = {b.atom()}")
            b.probe(b.pick(*b.scope.cells), b.pick(*b.scope.cells))


def pointers_in_memory(b: Builder) -> None:
    slots, copy = b.name("slots"), b.name("slots")
    b.emit(f"@0; int *{slots}[2] = {{{handle_target(b)}, {handle_target(b)}}}, *{copy}[2] = {{0}};")
    b.do(b.pick(f"memcpy({copy}, {slots}, sizeof {slots})",
                f"{copy}[0] = {copy}[1] = {slots}[{b.index('2')}]"))
    b.statements(b.random.randint(0, 1))
    b.do(f"AT({copy}[{b.index('2')}], 0) = {b.atom()}")
    b.probe(b.pick(*b.scope.cells), f"AT({slots}[0], 0)")


def atomic_update(b: Builder) -> None:
    target = b.pick(f"&{b.pick(*b.scope.cells)}", *(f"&AT({name}, 0)" for name in b.scope.handles))
    expected = b.pick(*b.scope.cells)
    b.local("int", b.pick(f"__atomic_fetch_add({target}, {b.small()}, 5)",
                          f"__atomic_exchange_n({target}, 7, 5)",
                          f"__atomic_compare_exchange_n({target}, &{expected}, {b.small()}, 0, 5, 5)"))
    b.probe(expected, b.pick(*b.scope.cells))


def copy_record(b: Builder) -> None:
    records = b.scope.records + [f"AT({name}, 0)" for name in b.scope.record_pointers]
    for target in b.some(records):
        source = b.pick(*records)
        b.do(b.pick(f"{target} = {source}", f"memset(&{target}, {b.pick('0', '1', '255')}, sizeof {target})",
                    f"{target} = (struct $record0){{.x = {b.atom()}, .low = {b.atom()}}}",
                    *(f"{name} = {b.comparison()} ? &{target} : &{source}"
                      for name in b.scope.record_pointers)))
        b.probe(f"{target}.{b.pick('x', 'y', 'low', 'high', 'items[1]')}")


def enclosing_record(b: Builder) -> None:
    """From an array member back to its struct."""
    for record in b.some(b.scope.records):
        owner = b.name("owner")
        b.emit(f"struct $record0 *{owner} = (@(struct $record0 *)((char *){record}.items - "
               f"__builtin_offsetof(struct $record0, items)));")
        b.do(f"AT({owner}, {b.pick('0', '0', '0', '1')}).{b.pick('x', 'y', 'high')} = {b.atom()}")
        b.probe(f"{record}.{b.pick('x', 'y', 'high')}")


def block_operation(b: Builder) -> None:
    arrays = b.scope.arrays + b.scope.strings
    for target in b.some(arrays):
        source = b.random.choice(arrays + b.scope.tables)
        count = b.pick(target.length, b.index(target.length), b.index(target.length), "1")
        size = b.pick(f"({count}) * sizeof({target.element})", count)
        start = b.pick(target.name, target.name, f"STEP({target.name}, {b.index(target.length)})")
        b.do(b.pick(f"memset({start}, {b.pick('0', '1', '255', b.variable())}, {size})",
                    f"memmove({start}, {source.name}, {size})",
                    f"AT((unsigned char *){target.name}, {b.index(target.length)}) = {b.atom()}",
                    f"{b.variable()} = AT((signed char *){target.name}, {b.index(target.length)})"))
        b.probe(target.at(b.index(target.length)))


def allocate(b: Builder, name: str, element: str, length: str) -> None:
    size = f"{length} * sizeof *{name}"
    is_cleared = b.chance(0.5)
    call = f"calloc({length}, sizeof *{name})" if is_cleared else f"malloc({size})"
    b.emit(f"{element} *{name} = (@{call});")
    if b.chance(0.9):
        b.emit(f"if (@!{name}) {b.jumps[0]}")
    if not is_cleared:
        b.do(f"memset({name}, {b.small(0, 1)}, {size})")


def grow(b: Builder, name: str, length: str) -> None:
    more, moved = b.small(1, 4), b.name("moved")
    b.emit(f"{{ void *{moved} = (@realloc({name}, ({length} + {more}) * sizeof *{name})); "
           f"if (!{moved}) {b.jumps[0]} {name} = {moved}; }}")
    b.do(f"memset(STEP({name}, {length}), 0, {more} * sizeof *{name})")
    b.do(f"{length} += {b.pick(more, more, more, more + ' + 1')}")


def sized_block(b: Builder) -> None:
    """A heap block or a variable-length array, whose length is known only as a symbol."""
    with b.block("{"):
        name, length, element = b.name("block"), b.name("length"), b.pick("int", "char", "short", "long")
        count = b.pick(f"({b.variable()} & 7) + 1", f"(unsigned){b.variable()} % 5 + 1", b.small(1, 6))
        b.emit(f"{b.pick('int', 'unsigned', 'unsigned long')} {length} = (@{count});")
        is_on_heap = b.chance(0.7)
        if is_on_heap:
            allocate(b, name, element, length)
        else:
            b.emit(f"{element} {name}[{length}]; memset({name}, 0, sizeof {name});")
        b.scope.arrays = [*b.some(b.scope.arrays), *[Array(name, element, length, is_on_heap)] * 2]
        for _ in range(b.random.randint(1, 3)):
            b.random.choice([*ARRAYS, guarded_access, Builder.body])(b)
            if is_on_heap and b.chance(0.2):
                grow(b, name, length)
        b.probe(b.scope.arrays[-1].at(b.index(length)), length)
        if is_on_heap and b.chance(0.5):
            b.do(f"free({name})")


def repeated_allocation(b: Builder) -> None:
    """One place allocates several blocks that live at once."""
    old, new, i = b.name("old"), b.name("new"), b.local("int", "0")
    b.emit(f"int *{old} = 0, *{new} = 0;")
    with b.block(f"for (; @{i} < {b.pick('2', '3', f'({b.variable()} & 3) + 2')}; @{i}++) {{"):
        b.do(f"{old} = {new}")
        b.do(f"{new} = calloc({b.pick('2', i + ' + 1', '6 - ' + i)}, sizeof(int))")
        b.emit(f"if (@!{new}) {b.jumps[0]}")
        b.do(f"AT({new}, 0) = {b.pick(i, b.atom())}")
    b.do(f"AT({b.pick(old, new)}, {b.pick('0', '0', '1', i + ' - 1')}) = {b.constant()}")
    b.probe(f"AT({old}, 0)", f"AT({new}, 0)")


def string_operation(b: Builder) -> None:
    for target in b.some(b.scope.strings):
        s, size, n = target.name, target.length, b.index(target.length)
        source = b.pick(*TEXTS, *[other.name for other in b.scope.strings if other != target] * 5)
        form = b.pick("%d", "%x", "%3u", "%c", "%02x", "%+d", "%.3o")
        call = b.pick(
            f"strcpy({s}, {source})", f"strcat({s}, {source})", f"strncpy({s}, {source}, {b.pick(n, size)})",
            f"strncat({s}, {source}, {n})", f"{s}[{n}] = 0", f"{s}[{n}] = {b.pick('120', b.variable())}",
            f"{s}[strlen({s})] = 'y'", f"memcpy({s}, {source}, strlen({source}) + {b.small(0, 1)})",
            f'{b.variable()} = snprintf({s}, {b.pick(n, size)}, "%s", {source})',
            f'{b.variable()} = snprintf({s}, {size}, "{form}", (int){b.variable()})',
            f'{b.variable()} = sprintf({s}, "{form}", (int){b.variable()} % 200)')
        guard = f"if (@strlen({source}) {b.pick('<', '<', '<=')} {size}) {{"
        with b.block(guard if source in call and b.chance(0.6) else "{"):
            b.do(call)
        b.probe(b.pick(f"strlen({s})", f"strnlen({s}, {size})"), target.at(b.index(size)))


def string_query(b: Builder) -> None:
    for text in b.some(b.scope.strings):
        s, other, letter = text.name, b.pick(*TEXTS), b.pick("'a'", "'c'", "'x'", "0")
        if b.chance(0.3):
            found = b.name("found")
            search = b.pick(f"strchr({s}, {letter})", f"strrchr({s}, {letter})", f"strstr({s}, {other})",
                            f"memchr({s}, {letter}, {text.length})")
            b.emit(f"char *{found} = (@{search});")
            with b.block(f"if (@{found}) {{"):
                b.probe(f"{found} - {s}", f"AT({found}, {b.small(0, 1)})")
        else:
            b.probe(b.local("long", b.pick(f"strlen({s})", f"strlen(STEP({s}, {b.index(text.length)}))",
                                           f"strspn({s}, {other})", f"strcspn({s}, {other})",
                                           f"strcmp({s}, {other}) > 0", f"strcmp({s}, {other}) == 0")))


def parse_number(b: Builder) -> None:
    for text in b.some(b.scope.strings):
        cell, end = b.pick(*b.scope.cells), b.name("end")
        if b.chance(0.5):
            form = b.pick("%d", "%2d", "%1x", "%3i", "a%n", "%*c%n")
            b.probe(b.local("int", f'sscanf({text.name}, "{form}", &{cell})'), cell)
        else:
            b.emit(f"char *{end} = 0;")
            b.probe(b.local("long", f"strtol({text.name}, &{end}, {b.pick('0', '10', '16')})"),
                    f"{end} - {text.name}")


def string_loop(b: Builder) -> None:
    for text in b.some(b.scope.strings):
        i = b.local(b.pick("int", "unsigned long"), b.pick("0", "0", "1"))
        test = b.pick(text.at(i), text.at(i), f"{i} < strlen({text.name})")
        with b.block(f"for (; @{test}; @{i} += {b.pick('1', '1', '2')}) {{", "break;"):
            b.do(f"{b.random.choice(b.scope.strings).at(b.pick(i, i, i + ' + 1'))} = "
                 f"{b.pick(text.at(i), '65', '0', b.variable())}")
            b.statements(b.random.randint(0, 1))
        b.probe(i, f"strnlen({text.name}, {text.length})")


def call_function(b: Builder, function: Function) -> None:
    alike = [other.name for other in b.scope.functions if other.parameters == function.parameters]
    callee = function.name if b.chance(0.7) else f"({b.variable()} & 1 ? {function.name} : {b.pick(*alike)})"
    makers = {"int *": handle_target, "int []": walker_target}
    arguments = ", ".join(makers.get(kind, Builder.atom)(b) for kind in function.parameters)
    result = b.local("long", f"{callee}({arguments})")
    test = f"if (@{result} {b.pick('==', '<', '>', '!=')} {b.small(-1, 1)}) {{"
    with b.block(b.pick(test, "{")):
        b.probe(b.pick(result, *b.scope.cells), b.pick(*b.scope.integers))


def call(b: Builder) -> None:
    for function in b.some(b.scope.functions):
        call_function(b, function)


def global_place(b: Builder) -> str:
    arrays = [array for array in b.scope.arrays if array.name[0] == "$"]
    return b.pick(*(name for name in b.scope.integers if name[0] == "$"),
                  *(array.at(f"(unsigned){b.variable()} % {array.length}") for array in arrays))


def write_global_in_loop(b: Builder) -> None:
    """The loop keeps a callee from being analysed inside its caller."""
    count = b.local("int", f"{b.variable()} & 3")
    with b.block(f"while (@{count}-- > 0) {{"):
        b.do(f"{global_place(b)} = {b.atom()}")


def compare_across_call(b: Builder) -> None:
    place = global_place(b)
    before = b.local("long", place)
    call(b)
    b.probe(b.local("int", f"{place} == {before}"))


def lasting_cell(b: Builder) -> str:
    """One that lives until the run ends."""
    keeps_locals = b.is_entry and b.call_count == 1
    return b.pick(*(name for name in b.scope.cells if (keeps_locals or name[0] == "$") and "." not in name))


def unknown_alias(b: Builder) -> None:
    cell, alias = lasting_cell(b), b.name("alias")
    b.do(f"fuzz_retain(&{cell})")
    b.emit(f"int *{alias} = (@fuzz_buffer());")
    read, written = b.random.sample([cell, f"AT({alias}, 0)"], 2)
    with b.block(f"if (@{read} {b.pick('<', '>')} {b.small(1, 3)}) {{"):
        b.do(f"{written} = {b.pick('fuzz_input()', b.atom())}")
        b.probe(read)


def meddle(b: Builder) -> None:
    """Code that the analysis cannot see keeps a pointer, and uses it later."""
    cell = lasting_cell(b)
    if b.chance(0.6):
        box = b.name("box")
        b.emit(b.pick(f"@fuzz_retain(&{cell});", f"@fuzz_retain((int *)(uintptr_t)&{cell});",
                      f"{{ int *{box}[1] = {{&{cell}}}; @fuzz_retain_from({box}); }}",
                      *(f"@fuzz_retain_from({name});" for name in b.scope.pointer_tables)))
        b.statements(b.random.randint(0, 1))
    b.do(f"{cell} = {b.constant()}")
    b.do(b.pick("fuzz_meddle()", "fuzz_meddle()", f"*fuzz_buffer() = {b.constant()}"))
    b.probe(cell, b.pick(*b.scope.cells))


ARRAYS = [store, store, overwritten_load, guarded_access, fill_loop, pointer_loop, block_operation,
          copy_record, guarded_member, enclosing_record]
POINTERS = [store, aim_pointer, aim_pointer, overwritten_load, overwritten_load, pointers_in_memory, meddle,
            atomic_update, unknown_alias]
HEAP = [sized_block, sized_block, repeated_allocation]
STRINGS = [string_operation, string_operation, string_query, string_loop, string_loop, parse_number]
CALLS = [call, call, compare_across_call, write_global_in_loop, meddle]
