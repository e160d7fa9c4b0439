"""Differential fuzzing of the analysis; docs/soundness.md gives the method."""
