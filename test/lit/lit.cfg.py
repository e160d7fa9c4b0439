"""Each .c, .ll and .test file below this folder, outside folders named Inputs, is a test.

  %ai       clang with the plugin and -fsyntax-only
  %ai-check the command
  %ai-cc    clang with the plugin
  %arg-     the prefix of a plugin argument, as in %arg-report=all
  %opt      opt with the plugin and no output; add -passes='ai-check<...>'
  %emit-ir  clang that writes unoptimised IR with debug info to standard output
  %clang    clang alone
  %other-   the prefix of the other supported LLVM's programs, as in %other-clang; REQUIRES: other-llvm
  %cases    checks a file's `// VERDICT: RULE` comments; see test/verdicts.py
  %browse   prints what Chromium shows of an HTML report; see test/browser.py
  %sarif    validates a SARIF file and prints it with one line for each fact; see test/sarif.py
"""

import os
import shutil
import sys
from pathlib import Path

import lit.formats

config = globals()["config"]
tests = Path(__file__).resolve().parent.parent
build = Path(os.environ.get("AI_BUILD", tests.parent / "build")).resolve()
tools = Path((build / "llvm-prefix").read_text().strip()) / "bin"

config.name = "ai-check"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".ll", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = str(tests / "lit")
config.test_exec_root = str(build / "lit")
config.environment["PATH"] = f"{tools}{os.pathsep}{os.environ['PATH']}"
config.environment["AI_BUILD"] = str(build)
config.environment["AI_STRICT"] = "1"
config.environment["AI_SARIF_SCHEMA"] = os.environ.get("AI_SARIF_SCHEMA", "")
config.environment["CHROMIUM"] = os.environ.get("CHROMIUM", "chromium")
if (build / "sanitizer-reports").is_dir():
    config.available_features.add("sanitizers")
if (tools / "clang-query").exists():
    config.available_features.add("clang-query")
version = (build / "llvm-version").read_text().strip()
config.available_features.add(f"llvm-{version}")
other_clang = shutil.which("clang-22" if version == "19" else "clang-19")
other_tools = Path(other_clang or "/").resolve().parent
if other_clang and (other_tools / "opt").exists():
    config.available_features.add("other-llvm")

config.substitutions += [
    ("%other-", f"'{other_tools}'/"),
    ("%ai-check", f"'{build}/ai-check'"),
    ("%ai-cc", f"clang -fplugin='{build}/libai.so'"),
    ("%ai", f"clang -fplugin='{build}/libai.so' -fsyntax-only"),
    ("%arg-", "-fplugin-arg-ai-"),
    ("%opt", f"opt -load-pass-plugin='{build}/libai.so' -disable-output"),
    ("%emit-ir", "clang -S -emit-llvm -g -w -fno-discard-value-names -Xclang -disable-O0-optnone -o -"),
    ("%clang", "clang"),
    ("%cases", f"'{sys.executable}' '{tests}/verdicts.py'"),
    ("%sarif", f"'{sys.executable}' '{tests}/sarif.py'"),
    ("%browse", f"'{sys.executable}' '{tests}/browser.py'"),
    ("%build", f"'{build}'"),
]
