"""Statements whose values only congruences, known bits, sums of several variables or case splits describe."""

from .builder import Builder
from .control import jump
from .scope import COMPARISONS


def bounded_input(b: Builder) -> str:
    value = b.pick("fuzz_input() & 15", "fuzz_input() % 9", "fuzz_input() & 3", "fuzz_input()", b.variable())
    return b.local(b.type(), value)


def start(b: Builder) -> str:
    return b.local(b.type(), b.constant() if b.chance(0.7) else b.variable())


def loop_test(b: Builder, counter: str) -> str:
    return b.pick(f"{counter} < {b.small(3, 40)}", f"{counter} < {b.other(counter)}", "fuzz_input() > 0")


def observe(b: Builder, value: str, *parts: str) -> None:
    """A probe keeps only extremes, so `value` turns the relation between the parts into a bound."""
    b.probe(*parts)
    b.probe(b.local("long", value))
    b.do(b.pick(f"assert(({value}) {b.pick(*COMPARISONS)} {b.small(-1, 3)} || fuzz_input() != 5)",
                f"{b.variable()} = 100 / (({value}) + {b.small(-2, 2)})"))


def residue_of(b: Builder, name: str) -> str:
    modulus = b.pick("2", "3", "4", "6", "8")
    return b.pick(f"{name} % {modulus}", f"{name} % {modulus}", f"(unsigned){name} % {modulus}",
                  f"{name} & {b.pick('1', '3', '6', '12')}", f"{name} - {name} / {modulus} * {modulus}")


def stride(b: Builder) -> None:
    i, step = start(b), b.random.choice([2, 3, 4, 6, 12, 100, -2, -3])
    with b.block(f"while (@{loop_test(b, i)}) {{", "break;"):
        b.do(f"{i} += {step}")
        with b.block(f"if (@{b.condition()}) {{"):
            b.do(b.pick(f"{i} += {2 * step}", f"{i} += {b.small(1, 6)}", f"{i} *= {b.small(2, 3)}"))
        b.statements(b.random.randint(0, 1))
    observe(b, residue_of(b, i), i)


def remainder_test(b: Builder) -> None:
    x = b.local(b.type(), f"{bounded_input(b)} * {b.small(-3, 6)} + {b.constant()}")
    with b.block(f"if (@({residue_of(b, x)}) {b.pick('==', '==', '!=')} {b.small(-1, 2)}) {{"):
        observe(b, residue_of(b, f"({x} + {b.small(0, 3)})"), x)


def masks(b: Builder) -> None:
    x = bounded_input(b)
    for _ in range(b.random.randint(1, 3)):
        mask = b.pick("1", "3", "5", "12", "0x50", "0x81", "~3", "~7", "-16")
        x = b.local(b.type(), b.pick(f"{x} {b.pick(*'&&|^')} {mask}", f"({x} + 7) & ~7", f"~{x}",
                                     f"(unsigned){x} << {b.small(1, 4)}", f"{x} >> {b.small(1, 3)}",
                                     f"{x} {b.pick(*'&|^+*')} {b.variable()}"))
    observe(b, residue_of(b, x), x)


def linear_loop(b: Builder) -> None:
    i, x, y = b.local("int", "0"), start(b), start(b)
    first, second = b.small(1, 3), b.small(1, 3)
    with b.block(f"for (; @{loop_test(b, i)}; @{i}++) {{", "break;", "continue;"):
        with b.block(f"if (@{b.pick('fuzz_input() > 2', b.condition())}) {{"):
            b.do(f"{x} += {first}")
            b.otherwise()
            b.do(f"{y} += {second}")
        b.statements(b.random.randint(0, 1))
    observe(b, f"{second} * {x} + {first} * {y} - {int(first) * int(second)} * {i}", i, x, y)


def linear_guard(b: Builder) -> None:
    x, y, z = (bounded_input(b) for _ in range(3))
    tests = [f"{b.small(1, 3)} * {x} + {b.small(-2, 2)} * {y} {b.pick(*COMPARISONS)} {z} + {b.small(-2, 4)}"
             for _ in range(b.random.randint(1, 2))]
    with b.block(f"if (@{b.pick(' && ', ' && ', ' || ').join(tests)}) {{"):
        b.statements(b.random.randint(0, 1))
        observe(b, f"{z} - {b.small(1, 3)} * {x} - {b.small(-2, 2)} * {y}", x, y, z)


def two_phases(b: Builder) -> None:
    i, x, turn = b.local("int", "0"), start(b), b.pick(b.small(1, 20), b.variable())
    with b.block(f"for (; @{loop_test(b, i)}; @{i}++) {{", "break;"):
        with b.block(f"if (@{i} {b.pick('<', '<=', '==')} {turn}) {{"):
            b.do(f"{x} += {b.small(0, 2)}")
            b.otherwise()
            b.do(f"{x} += {b.small(-2, 1)}")
        b.statements(b.random.randint(0, 1))
    observe(b, b.pick(x, f"{x} - {i}", f"{x} + {i} - 2 * {turn}"), i, x)


def early_exit(b: Builder) -> None:
    i, x = b.local("int", "0"), start(b)
    with b.block(f"for (; @{i} < {b.pick(b.small(2, 6), b.small(14, 18))}; @{i}++) {{", *["break;"] * 3):
        jump(b)
        b.do(f"{x} = {b.pick(f'{x} * 2 + 1', f'{x} + {i}', f'{i} - {x}', f'{x} | 1 << {i}')}")
        b.statements(b.random.randint(0, 1))
    observe(b, b.pick(x, f"{x} - {i}", f"{x} >> {i}"), i, x)


RELATIONS = [stride, remainder_test, masks, linear_loop, linear_guard, two_phases, early_exit]
