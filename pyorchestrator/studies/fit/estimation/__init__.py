"""Least squares and its uncertainty. Nothing here knows of plants or files."""
