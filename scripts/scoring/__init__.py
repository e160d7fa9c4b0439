"""Scores ai-check and its peers on public suites; see scripts/score."""
