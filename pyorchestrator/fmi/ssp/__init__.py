"""Reads and writes SSP 1.0 and 2.0 packages of FMUs."""
