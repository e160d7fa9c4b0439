"""What the benchmark runs: for each kind of input, the commands of ai-check and of its peers."""

import shlex
import sys
from dataclasses import dataclass, field
from pathlib import Path

from measuring import BUILD, clang, plugin_flags

STB_LIBRARIES = ["stb_image", "stb_truetype", "stb_image_write"]
ANALYZER_CHECKS = "alpha.security.ArrayBoundV2,alpha.unix.cstring.OutOfBounds,alpha.security.taint"
OURS = "ai-check"

Command = list[str]


@dataclass
class Workload:
    name: str
    # By tool. A tool's cost is that of all its commands, one after the other.
    commands: dict[str, list[Command]] = field(default_factory=dict)
    # The commands of ai-check again, printing where their time goes.
    timed: list[Command] = field(default_factory=list)


def file_by_file(name: str, files: list[Path], flags: list[str], options: list[str]) -> Workload:
    plain = [[clang(), *flags, str(file)] for file in files]
    shared = [flag for flag in flags if flag.startswith(("-I", "-D"))]
    analyzer = [clang(), "--analyze", "--analyzer-output", "text",
                "-Xclang", f"-analyzer-checker={ANALYZER_CHECKS}"]
    return Workload(name, {
        OURS: [command + plugin_flags(options) for command in plain],
        "plain": plain,
        "csa": [[*analyzer, *shared, str(file)] for file in files],
        "cppcheck": [["cppcheck", "-q", "--enable=warning", *shared, *defines(file), str(file)]
                     for file in files],
    }, [command + plugin_flags([*options, "dump=times"]) for command in plain])


def defines(file: Path) -> list[str]:
    """Without any, Cppcheck would analyse each of a header library's configurations."""
    return [f"-D{file.stem.upper()}_IMPLEMENTATION"] if file.stem in STB_LIBRARIES else []


def stb(library: str, scratch: Path, options: list[str]) -> Workload:
    source = scratch / f"{library}.c"
    header = Path(f"/usr/include/stb/{library}.h")
    if not header.exists():
        sys.exit(f"{header} is missing: run scripts/install-packages benchmark")
    source.write_text(f"#define {library.upper()}_IMPLEMENTATION\n#include \"{header}\"\n")
    return file_by_file(library, [source], ["-O2", "-c", "-o", str(scratch / "out.o")], options)


def library(words: str, options: list[str]) -> Workload:
    files, flags = files_and_flags(words)
    return file_by_file(files[0].parent.name, files, ["-fsyntax-only", "-w", *flags], options)


def program(words: str, options: list[str]) -> Workload:
    files, flags = files_and_flags(words)
    paths = [str(file) for file in files]

    def ours(*more: str) -> list[Command]:
        return [[str(BUILD / "ai-check"), "--entry=main", "--jobs=1",
                 *(f"--{option}" for option in [*options, *more]), *paths, "--", "-w", *flags]]

    eva = ["frama-c", "-machdep", "gcc_x86_64", "-eva", "-eva-no-print", "-eva-ignore-recursive-calls",
           "-eva-no-show-progress", f"-cpp-extra-args={shlex.join(flags)}", *paths]
    plain = [[clang(), "-fsyntax-only", "-w", *flags, *paths]]
    return Workload(files[0].parent.name, {OURS: ours(), "plain": plain, "eva": [eva]}, ours("dump=times"))


def files_and_flags(words: str) -> tuple[list[Path], list[str]]:
    flags = [word for word in shlex.split(words) if word.startswith("-")]
    files = [Path(word).resolve() for word in shlex.split(words) if not word.startswith("-")]
    for file in files:
        if not file.is_file():
            sys.exit(f"{file}: no such file")
    if not files:
        sys.exit(f"'{words}' names no file")
    return files, flags
