"""Builds the harnesses of `witness-dir` as their comments say, and runs them."""

import re
import subprocess
from pathlib import Path

SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-fno-sanitize=function"]
MOST_SECONDS = 60


def output_of(*words: str | Path) -> tuple[int, str]:
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
                          timeout=MOST_SECONDS)
    return done.returncode, done.stderr


class Bench:
    """The source is compiled once for all harnesses."""

    def __init__(self, clang: Path, source: Path, flags: list[str], scratch: Path) -> None:
        self.clang, self.source, self.scratch = clang, source, scratch
        subprocess.run([clang, "-g", "-c", "-DAI_CHECK", *SANITIZERS, *flags, source,
                        "-o", scratch / "checked.o"], check=True)

    def try_harness(self, harness: Path) -> tuple[int, str]:
        """Returns its line, and what is wrong with it, if anything."""
        line = int(re.findall(r", line (\d+)\.\n", harness.read_text())[0])
        program = self.scratch / "witness"
        status, output = output_of(self.clang, *SANITIZERS, "-Werror", "-no-pie",
                                   "-Wl,--unresolved-symbols=ignore-all", harness,
                                   self.scratch / "checked.o", "-o", program)
        if status != 0:
            return line, f"{harness.name} does not build: {output[:2000]}"
        status, output = output_of(program)
        lines = re.findall(rf"{re.escape(self.source.name)}:(\d+)", output)
        is_reproduced = status != 0 and lines[:1] == [str(line)]
        return line, "" if is_reproduced else f"{harness.name} exits with {status}: {output[:1000]}"
