"""Puts a third-party FMU in a unit's place: which of its variables is which, and in what unit."""
