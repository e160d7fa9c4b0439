"""Each C file below this folder is a test of the verdicts that its comments state; see test/verdicts.py."""

from pathlib import Path

import lit.formats

config, lit_config = globals()["config"], globals()["lit_config"]
cases = Path(__file__).resolve().parent
lit_config.load_config(config, str(cases.parent / "lit/lit.cfg.py"))

config.name = "cases"
config.test_format = lit.formats.ShTest(execute_external=True, preamble_commands=["%cases '%s'"])
config.suffixes = [".c"]
config.test_source_root = str(cases)
config.test_exec_root += "-cases"
