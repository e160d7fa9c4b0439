"""The processor time and peak memory of a compile."""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(os.environ.get("AI_BUILD", Path(__file__).resolve().parent.parent / "build")).resolve()


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def measure_command(command: list[str]) -> tuple[Cost, str]:
    """Also returns what it printed."""
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    if process.returncode != 0:
        sys.exit(f"{output}failed: {' '.join(command)}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024), output


def measure(command: list[str]) -> Cost:
    cost, output = measure_command(command)
    # A plugin that did not run only warns, and would look fast.
    if "ai-check: " in output:
        sys.exit(f"{output}failed: {' '.join(command)}")
    return cost


def best(costs: list[Cost]) -> Cost:
    return Cost(min(cost.seconds for cost in costs), max(cost.mebibytes for cost in costs))


def clang() -> str:
    if not (BUILD / "libai.so").exists():
        sys.exit(f"{BUILD}/libai.so is missing: run scripts/build first")
    return str(Path((BUILD / "llvm-prefix").read_text().strip()) / "bin/clang")


def plugin_flags(options: list[str]) -> list[str]:
    return [f"-fplugin={BUILD}/libai.so", *(f"-fplugin-arg-ai-{option}" for option in options)]
