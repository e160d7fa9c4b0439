"""Divides a seeded run into batches, and gives each its settings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from . import csmith, generator
from .libraries import caller
from .program import Program
from .tools import Setting, Tools

Batch = tuple[list[Program], list[Setting]]

BATCH_SIZE = 25
CSMITH_BATCH_SIZE = 10
# Their number is odd and no multiple of 3, so that each meets both hosts and both kinds of entry.
# The default comes up most often, since only it climbs the ladder.
ANALYSES = ["default", "domain=octagon+affine", "effort=fast", "domain=tree:polyhedra+congruence",
            "domain=zone", "budget=1", "default", "domain=interval thresholds=0", "domain=polyhedra",
            "domain=congruence", "domain=tree:octagon", "widening-delay=0 narrowing=3", "default",
            "domain=affine", "domain=octagon", "domain=polyhedra+congruence", "domain=tree:interval",
            "domain=smt-affine budget=10", "domain=smt-linear budget=10"]


def setting_of(batch: int, analysis: str, audits: bool) -> Setting:
    options = [] if analysis == "default" else analysis.split()
    entry = ["entry=main"] if batch % 2 else []
    return Setting("opt" if batch % 3 == 2 else "clang", (*options, *entry), audits)


def settings_of(batch: int, chosen: Sequence[str]) -> list[Setting]:
    """An audit builds the batch again, so the chosen analyses take turns with it."""
    analyses = chosen or [ANALYSES[batch % len(ANALYSES)]]
    audited = batch // 2 % len(analyses)
    return [setting_of(batch, analysis, index == audited) for index, analysis in enumerate(analyses)]


def batches(tools: Tools, seed: int, count: int, csmith_count: int,
            chosen: Sequence[str] = ()) -> Iterator[Batch]:
    for batch, first in enumerate(range(0, count, BATCH_SIZE)):
        numbers = range(first, min(first + BATCH_SIZE, count))
        yield [generator.generate(seed, number) for number in numbers], settings_of(seed + batch, chosen)
    for batch, first in enumerate(range(0, csmith_count, CSMITH_BATCH_SIZE)):
        numbers = range(first, min(first + CSMITH_BATCH_SIZE, csmith_count))
        yield [csmith.generate(tools, seed, number) for number in numbers], settings_of(seed + batch, chosen)


def library_batches(seed: int, count: int, chosen: Sequence[str] = ()) -> Iterator[Batch]:
    """A library has no entry, and opt knows no layouts. The command gets each library as two files."""
    for batch, first in enumerate(range(0, count, BATCH_SIZE)):
        host = "command" if batch % 3 == 1 else "clang"
        yield ([caller.generate(seed, number) for number in range(first, min(first + BATCH_SIZE, count))],
               [replace(setting_of(0, analysis, False), host=host) for analysis in chosen or ["default"]])
