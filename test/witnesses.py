"""Analyse C files at effort=deep, and check that each harness fails at the line of its finding."""

import subprocess
import sys
import tempfile
from pathlib import Path

from verdicts import BUILD, commands, directive

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))

from fuzzing.witnesses import Bench  # noqa: E402


def check(source, scratch):
    text = source.read_text(errors="replace")
    flags = directive(text, "flags")
    options = [*directive(text, "options"), "effort=deep", f"witness-dir={scratch}/harnesses"]
    command, = commands("clang", source, flags, options)
    subprocess.run(command, capture_output=True, check=True)
    harnesses = sorted((scratch / "harnesses").glob(f"{source.name}-*.c"))
    bench = Bench(command[0], source, ["-w", "-std=gnu11", f"-I{BUILD}/include", *flags], scratch)
    problems = [problem for _, problem in map(bench.try_harness, harnesses) if problem]
    count = len(harnesses)
    print(*problems, f"{source.name}: {count - len(problems)} of {count} reproduce", sep="\n")
    return not problems


def main():
    all_reproduce = True
    for name in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            all_reproduce &= check(Path(name).resolve(), Path(scratch))
    return 0 if all_reproduce else 1


if __name__ == "__main__":
    sys.exit(main())
