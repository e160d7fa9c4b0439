"""Statements on numbers, and control flow."""

from .builder import Builder
from .scope import COMPARISONS


def assign(b: Builder) -> None:
    value = b.value() if b.chance(0.8) else f"fuzz_input() % {b.small(2, 12)}"
    b.do(f"{b.variable()} = {value}")


def update(b: Builder) -> None:
    name = b.variable()
    b.do(b.pick(f"{name}++", f"{name}--", f"{name} += {b.atom()}", f"{name} -= {b.atom()}", f"{name} *= 2",
                f"{name} >>= 1", f"{name} = ({name} + 1) % {b.small(2)}", f"{name} ^= {b.atom()}"))


def swap(b: Builder) -> None:
    first, second = b.variable(), b.variable()
    saved = b.local("long", first)
    b.do(f"{first} = {second}")
    b.do(f"{second} = {saved}")


def read_input(b: Builder) -> None:
    b.do(f"{b.variable()} = {b.pick('fuzz_input()', f'fuzz_input() % {b.small(2, 20)}', 'fuzz_input() & 7')}")


def checked_arithmetic(b: Builder) -> None:
    result = b.name("n")
    b.emit(f"{b.pick('int', 'unsigned', 'long', 'unsigned char', 'unsigned long')} {result} = 0;")
    call = f"__builtin_{b.pick('add', 'sub', 'mul')}_overflow({b.variable()} + 0, {b.atom()} + 0, &{result})"
    b.scope.integers.append(result)
    with b.block(f"if (@{b.pick('', '!')}{call}) {{"):
        b.probe(result)


def branch(b: Builder) -> None:
    with b.block(f"if (@{b.condition()}) {{"):
        b.body()
        if b.chance(0.5):
            b.otherwise()
            b.body()


def jump(b: Builder) -> None:
    with b.block(f"if (@{b.condition()}{b.pick('', ' && fuzz_input() > 3')}) {{"):
        b.emit(b.pick(*b.jumps[-3:]))


def clamp(b: Builder) -> None:
    name = b.variable()
    low, high = b.small(-3, 1), b.pick(b.small(3, 12), b.small(3, 12), b.other(name))
    with b.block(f"if (@{name} < {low} || {name} {b.pick('>', '>=')} {high}) {{"):
        b.emit(f"@{name} = {b.small(0, 3)};" if b.chance(0.7) else b.pick(*b.jumps))


def stored_condition(b: Builder) -> None:
    flag = b.local(b.pick("int", "_Bool"), b.condition() if b.chance(0.4) else "0")
    for _ in range(b.random.randint(1, 2)):
        with b.block(f"if (@{b.condition()}) {{"):
            b.body()
            b.do(f"{flag} = {b.small(-1, 2)}")
    b.statements(b.random.randint(0, 2))
    with b.block(f"if (@{flag} {b.pick(*COMPARISONS)} {b.small(0, 1)}) {{"):
        b.probe()
        b.body()


def guarded_operation(b: Builder) -> None:
    y = b.variable()
    x = b.other(y)
    near = b.pick("<", "<=")
    guard, value = b.random.choice([
        (f"{y} {b.pick('!=', '>', '>=')} 0", f"{x} {b.pick('/', '%')} {y}"),
        (f"{x} {near} {y}", f"100 / ({y} - {x})"),
        (f"{y} >= 0 && {y} {near} 32", f"1u << {y}"),
        (f"{x} {near} 2147483647", f"(int){x} + 1"),
        (f"{y} > 0 && {x} {near} 2147483647 - {y}", f"(int){x} + (int){y} + {b.small(0, 1)}"),
        (f"{y} > 0 && {x} >= 0 && {x} <= 2147483647 / {y}", f"(int){x} * (int){y}"),
    ])
    with b.block(f"if (@{guard}) {{"):
        b.do(f"{b.variable()} = {value}")


def operation_at_limit(b: Builder) -> None:
    """The operand just reaches, or just misses, the value at which the operation stops being linear."""
    limit = b.random.choice([2, 4, 5, 8, 16])
    x = b.local(b.pick("int", "unsigned", "long"), "fuzz_input()")
    with b.block(f"if (@{x} >= {b.pick('0', '0', '-1', '1')} && {x} {b.pick('<', '<=')} {limit}) {{"):
        value = b.pick(f"{x} % {limit}", f"{x} % {limit}", f"{x} & {limit - 1}", f"{x} / {limit}",
                       f"(unsigned char)({x} + {256 - limit})", f"(signed char)({x} + {128 - limit})",
                       f"(unsigned){x} + {2 ** 32 - limit}u")
        b.probe(b.local("long", value), x)


def assertion(b: Builder) -> None:
    b.do(f"assert(({b.comparison()}) || {b.variable()} != {b.constant()})")


def loop_body(b: Builder, counter: str) -> None:
    b.touch(counter)
    b.body()
    if b.chance(0.4):
        b.probe(counter)


def counted_loop(b: Builder) -> None:
    i = b.local(b.type().replace("_Bool", "int"), "0")
    limit = b.pick(b.small(1, 12), b.small(1, 4), b.variable(), b.variable(), b.pick("40", "255", "300"))
    head = b.pick(f"@{i} = {b.small(0, 1)}; @{i} {b.pick('<', '<', '<=', '!=')} {limit}; @{i}++",
                  f"@{i} = {b.atom()}; @{i} < {limit}; @{i} += {b.small(1, 4)}",
                  f"@{i} = {limit}; @{i} {b.pick('>', '>=', '!=')} 0; @{i}--",
                  f"@{i} = {limit}; @{i}-- > 0;", f"@{i} = 1; @{i} < {limit}; @{i} *= 2")
    with b.block(f"for ({head}) {{", "break;", "continue;"):
        loop_body(b, i)
    b.probe(i)


def open_loop(b: Builder) -> None:
    name = b.variable()
    test = b.pick(b.condition(), "fuzz_input() > 0", f"{name} < {b.atom()}", f"{name} < {b.small(5, 40)}")
    head, tail = (f"while (@{test}) {{", "}") if b.chance(0.6) else ("do {", f"}} while (@{test});")
    with b.block(head, "break;", "break;", tail=tail):
        loop_body(b, name)
        b.do(b.pick(f"{name}++", f"{name} += 2", f"{name}--"))
    b.probe(name)


def delay_line(b: Builder) -> None:
    """A change that takes several iterations to arrive shows a fixpoint that stops early."""
    stages = [b.element() if b.chance(0.3) else b.pick(*b.scope.integers)
              for _ in range(b.random.randint(2, 4))]
    for stage in stages:
        b.do(f"{stage} = {b.small(0, 1)}")
    count = b.local("int", "0")
    with b.block(f"while (@{count}++ < {b.pick('a0', b.variable()) if b.is_entry else b.variable()}) {{"):
        for later, earlier in zip(stages, stages[1:]):
            b.do(f"{later} = {earlier}")
        b.do(f"{stages[-1]} = {b.pick(b.constant(), count, stages[0] + ' + 1')}")
    b.probe(stages[0])


def switch(b: Builder) -> None:
    with b.block(f"switch (@(long)({b.pick(b.variable(), b.value(), 'fuzz_input()')})) {{", "break;"):
        for case in b.random.sample(["-1", "0", "1", "2", "3", "5 ... 8", "255", ""], b.random.randint(2, 4)):
            b.emit(f"case {case}:;" if case else "default:;")
            b.body()
            if b.chance(0.7):
                b.emit("break;")


def forward_goto(b: Builder) -> None:
    label = b.name("skip")
    with b.block("{", f"goto {label};"):
        b.body()
        jump(b)
        b.body()
    b.emit(f"{label}:;")


def goto_loop(b: Builder) -> None:
    head, middle, name = b.name("again"), b.name("inside"), b.variable()
    if b.chance(0.6):
        b.emit(f"if (@{b.condition()}) goto {middle};")
    b.emit(f"{head}:;")
    b.body()
    b.emit(f"{middle}:;")
    b.body()
    b.emit(f"if (@{name}++ < {b.atom()}) goto {head};")


def real_arithmetic(b: Builder) -> None:
    if not b.scope.reals:
        return
    name, other = b.pick(*b.scope.reals), b.real_atom()
    value = b.pick("fuzz_real()", b.variable(), f"{b.pick(*b.scope.reals)} {b.pick(*'+-*/')} {other}",
                   f"{name} * {name}", f"-{name}", f"(float){other}",
                   f"__builtin_{b.pick('fabs', 'floor', 'ceil', 'sqrt', 'round', 'trunc')}({name})",
                   f"__builtin_{b.pick('fmin', 'fmax')}({name}, {other})")
    b.do(f"{name} = {value}")
    b.emit(f"PROBE_REAL {name}")


def real_conversion(b: Builder) -> None:
    if not b.scope.reals:
        return
    name = b.pick(*b.scope.reals)
    low, high = b.pick("0", "-1", "-129", "-2147483649.0"), b.pick("10", "128", "256", "2147483647", "1e19")
    guard = b.pick(f"{name} > {low} && {name} <= {high}", f"{name} >= {low} && {name} < {high}",
                   f"!({name} < {low} || {name} > {high})", f"__builtin_fabs({name}) < {high}")
    with b.block(f"if (@{guard}) {{"):
        b.emit(f"PROBE_REAL {name}")
        b.do(f"{b.variable()} = ({b.type()}){name}")


BASIC = [assign, assign, update, branch, clamp]
NUMBERS = [assign, update, swap, read_input, checked_arithmetic, jump, clamp, stored_condition,
           guarded_operation, operation_at_limit, assertion]
LOOPS = [counted_loop, counted_loop, open_loop, delay_line, switch, forward_goto, goto_loop, jump]
REALS = [real_arithmetic, real_arithmetic, real_conversion]
