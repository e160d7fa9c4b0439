"""Divides a seeded run into batches, and gives each its setting."""

from collections.abc import Iterator

from . import csmith, generator
from .program import Program
from .tools import Setting, Tools

Batch = tuple[list[Program], Setting]

BATCH_SIZE = 25
CSMITH_BATCH_SIZE = 10
# Their number is odd and no multiple of 3, so that each meets both hosts and both kinds of entry.
ANALYSES = [(), ("domain=octagon",), ("effort=fast",), ("widening-delay=0", "narrowing=3"), ("domain=zone",),
            ("budget=1",), ("domain=interval", "thresholds=0")]


def setting_of(batch: int) -> Setting:
    entry = ("entry=main",) if batch % 2 else ()
    return Setting("opt" if batch % 3 == 2 else "clang", ANALYSES[batch % len(ANALYSES)] + entry)


def batches(tools: Tools, seed: int, count: int, csmith_count: int) -> Iterator[Batch]:
    for batch, first in enumerate(range(0, count, BATCH_SIZE)):
        numbers = range(first, min(first + BATCH_SIZE, count))
        yield [generator.generate(seed, number) for number in numbers], setting_of(seed + batch)
    for batch, first in enumerate(range(0, csmith_count, CSMITH_BATCH_SIZE)):
        numbers = range(first, min(first + CSMITH_BATCH_SIZE, csmith_count))
        yield [csmith.generate(tools, seed, number) for number in numbers], setting_of(seed + batch)
