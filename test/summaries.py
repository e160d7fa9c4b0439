"""Compile the transformers that `ai-check summarize` prints, and hold them against runs of the functions."""

import ctypes
import itertools
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from verdicts import BUILD

SOURCE = Path(__file__).resolve().parent / "lit/solver/Inputs/blocks.c"
CLANG = Path((BUILD / "llvm-prefix").read_text().strip()) / "bin/clang"
TYPES = {"bound": ctypes.c_longlong, "long double": ctypes.c_longdouble, "int": ctypes.c_int}
SCRATCH = tempfile.TemporaryDirectory()
INFINITE = 2 ** 50
FLOATS = [ctypes.c_float(sign * value).value for sign in (1, -1)
          for value in (0, 1e-45, 3e-45, 1.1e-38, 1e-8, 0.1, 1, 16777216, 2e38, 3.4028234e38)]
NUMBERS = itertools.count()


def load(source, *flags):
    library = f"{SCRATCH.name}/{next(NUMBERS)}.so"
    subprocess.run([CLANG, "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", *flags,
                    "-o", library, "-xc", "-"], input=source, text=True, check=True)
    return ctypes.CDLL(library, mode=1)  # lazily, since the unknown functions are nowhere


BLOCKS = load(SOURCE.read_text(), f"-I{BUILD}/include", "-Wl,-z,lazy")


def transformer(name, *options):
    """Takes the given bounds in order, and returns the sought ones by name."""
    text = subprocess.run([BUILD / "ai-check", "summarize", SOURCE, f"--function={name}", *options],
                          stdout=subprocess.PIPE, text=True, check=True).stdout
    fields = re.findall(r"^    (bound|long double|int) (\w+);", text.partition("};")[0], re.MULTILINE)
    symbol, parameters = re.search(r"^struct \w+ (\w+)\((.*)\) \{", text, re.MULTILINE).groups()
    function = load(text)[symbol]
    function.restype = type("Bounds", (ctypes.Structure,), {"_fields_": [(f, TYPES[t]) for t, f in fields]})
    function.argtypes = [TYPES[kind] for kind in re.findall(r"(bound|long double) \w+", parameters)]
    return lambda *given: {field: getattr(function(*given), field) for _, field in fields}


def ranges(values):
    """Some of them are empty."""
    return [(low, high) for low in values for high in values if high >= low - 1]


def span(low, high):
    return range(low, high + 1)


def expect(bounds, form, values, where=""):
    """Each bound is sound and is reached."""
    found = bounds[f"{form}_min{where}"], bounds[f"{form}_max{where}"]
    assert found == (min(values), max(values)) if values else found[0] > found[1], (form, found, values)


def test_one_input():
    for name, values in ("absolute", span(-6, 6)), ("dead_zone", span(-7, 7)), ("ninety_one", span(85, 108)):
        bounds = transformer(name)
        for low, high in ranges(values):
            expect(bounds(low, high), "return", [BLOCKS[name](x) for x in span(low, high)])


def test_infinite_bounds():
    expect(transformer("absolute")(-INFINITE, 5), "return", [0, 32768])
    add = transformer("add")
    expect(add(1, INFINITE, 2, 2), "return", [3, 2 ** 31 - 1])
    expect(add(2 ** 31 - 1, INFINITE, 1, 2), "return", [])
    expect(transformer("twice")(0, INFINITE), "return", [0, 2 ** 31 - 2])


def test_wrapping():
    bounds = transformer("wrapping")
    for low, high in ranges([*span(0, 9), 254, 255]):
        expect(bounds(low, high), "return", [BLOCKS.wrapping(x) % 256 for x in span(low, high)])


def test_division():
    bounds = transformer("average")
    for x, y in itertools.product(ranges(span(-3, 3)), repeat=2):
        expect(bounds(*x, *y), "return", [BLOCKS.average(a, b) for a in span(*x) for b in span(*y)])


def test_candidates():
    bounds = transformer("one_step")
    for box in itertools.product(ranges([-2, 0, 1, 3]), repeat=3):
        runs = itertools.product(*(span(*ends) for ends in box))
        expect(bounds(*sum(box, ())), "return", [BLOCKS.one_step(*run) for run in runs])
    expect(bounds(0, INFINITE, 0, INFINITE, -INFINITE, -1), "return", [-2 ** 31, 2 ** 31 - 1])


def test_structs():
    local, pointed = transformer("advanced"), transformer("advance_through")
    for x, y in itertools.product(ranges([-2, 0, 1, 5]), repeat=2):
        levels = [BLOCKS.advanced(a, b) for a in span(*x) for b in span(*y)]
        expect(local(*x, *y), "return", levels)
        expect(pointed(*y, *x, 2, 2), "ramp_level", levels)
    expect(transformer("count_up")(-3, 4), "ramp_level", [-3, 10])


def test_boolean_state():
    bounds = transformer("hysteresis")
    for x, was in itertools.product(ranges([10, 11, 20, 21]), ranges([0, 1])):
        runs = [int(value > (10 if on else 20)) for value in span(*x) for on in span(*was)]
        expect(bounds(*x, *was), "is_on", runs)


def test_relaxed_division():
    for name in "percent", "next_slot":
        bounds = transformer(name)
        for low, high in ranges([-150, -11, -1, 0, 1, 10, 11, 98, 99, 100, 150]):
            expect(bounds(low, high), "return", [BLOCKS[name](x) for x in span(low, high)])
    far = transformer("next_slot")(1234, 1240)
    assert 0 <= far["return_min"] <= 35 and 41 <= far["return_max"] <= 99
    expect(transformer("low_pass")(-50, 100), "return", [-50, 93])


def sorted_by_c(x, y):
    BLOCKS.sort(x, y)
    return [ctypes.c_int.in_dll(BLOCKS, name).value for name in ("low", "high")]


def test_forms():
    bounds = transformer("sort", "--template=high-low,x-y")
    for x, y, (least, most) in itertools.product(ranges(span(-1, 2)), repeat=3):
        runs = [sorted_by_c(a, b) for a in span(*x) for b in span(*y) if least <= a - b <= most]
        found = bounds(*x, *y, least, most)
        expect(found, "low", [low for low, _ in runs])
        expect(found, "high_minus_low", [high - low for low, high in runs])


def test_octagons():
    bounds = transformer("shift", "--template=octagon")
    for x in ranges(span(-3, 3)):
        runs = [(value - 1, abs(value)) for value in span(*x)]
        expect(bounds(*x), "low_minus_high", [low - high for low, high in runs])
        expect(bounds(*x), "low_plus_high", [low + high for low, high in runs])


def test_partition():
    bounds = transformer("jump", "--partition=return<0")
    for x in ranges(span(-3, 3)):
        results = [BLOCKS.jump(value) for value in span(*x)]
        expect(bounds(*x), "return", [result for result in results if result < 0], "_if_return_lt_0")
        expect(bounds(*x), "return", [result for result in results if result >= 0], "_if_not_return_lt_0")


def test_backward():
    bounds = transformer("dead_zone", "--direction=backward")
    for low, high in ranges(span(-4, 4)):
        expect(bounds(low, high), "x", [x for x in span(-20, 20) if low <= BLOCKS.dead_zone(x) <= high])


def test_counter():
    bounds = transformer("counter")
    for n in span(1, 25):
        expect(bounds(n, n), "return", span(0, n - 1))


def test_endless_loop():
    bounds = transformer("endless")
    for low, high in (-20, 30), (3, 4), (-9, -9):
        expect(bounds(7, 7, low, high), "level", [0, low, high])


def test_rate_limiters():
    for name in "limiter", "real_limiter":
        bounds = transformer(name)
        for reset, wanted in itertools.product([(-5, 3), (0, 0), (2, 9), (-1000, -7)], repeat=2):
            expect(bounds(*reset, *wanted, 1, 4), "return", [*reset, *wanted])


def test_resting_limiters():
    """Over the integers, a step from out of reach ends short of the input."""
    bounds = transformer("resting_limiter")
    expect(bounds(-5, 3, -20, 30, 1, 4), "return", [-19, 29])
    expect(bounds(-50, 40, -20, 30, 0, 4), "return", [-50, 40])
    expect(bounds(-5, 3, -20, 30, -1, 4), "return", [-2 ** 31, 2 ** 31 - 1])
    found = transformer("real_resting_limiter")(-50, 3, -20, 30, 1, 4)
    assert found["return_min"] == -50 and 30 <= found["return_max"] < 30.001, found


def test_coarse_rounding():
    bounds, function = transformer("real_blend"), BLOCKS.real_blend
    function.restype, function.argtypes = ctypes.c_float, [ctypes.c_float] * 2
    for x, y in itertools.product(FLOATS, repeat=2):
        found, result, size = bounds(x, x, y, y), function(x, y), max(abs(x), abs(y), 1000)
        assert found["return_min"] <= result <= found["return_max"], (x, y, found)
        assert size > 1e38 or found["return_max"] - found["return_min"] <= 1e-5 * size, (x, y, found)
    low_pass = transformer("real_low_pass")
    found = low_pass(-1, 10)
    assert -4.001 < found["return_min"] < -4 and 40 < found["return_max"] < 40.001, found
    assert low_pass(0, 1e38)["return_max"] == float("inf")


def test_rounding():
    for name, arity in ("real_add", 2), ("real_half", 1):
        bounds, function = transformer(name), BLOCKS[name]
        function.restype, function.argtypes = ctypes.c_float, [ctypes.c_float] * arity
        for point in itertools.product(FLOATS, repeat=arity):
            found, result = bounds(*(end for value in point for end in (value, value))), function(*point)
            assert found["return_min"] <= result <= found["return_max"], (point, found)
            assert abs(result) > 1e38 or found["return_max"] - result <= 1e-6 * abs(result) + 1e-44
    assert transformer("real_cancel")(3e38, 3e38)["return_may_be_nan"]


if __name__ == "__main__":
    for test in sys.argv[1:] or [name for name in list(globals()) if name.startswith("test_")]:
        globals()[test]()
        print(test, "passed")
