"""Libraries with separate callers, which test the inferred interfaces."""
