"""Reads spreadsheets and logs into dated, unit-checked columns.

`tables` turns a file into cells, and `measurements.read_measurements` turns cells into columns. Neither needs
a plant or a matrix. `influent` makes a model's feed from such columns, and `samples` reads the
columns that a plant is fitted to.
"""
