"""Reads the measurements that a plant is compared with: sparse columns of any name, with their times."""

from pyorchestrator.series.samples.reader import read_samples
from pyorchestrator.series.samples.wanted import ColumnError, OptionError, SampleFile, Samples, Wanted

__all__ = ["ColumnError", "OptionError", "SampleFile", "Samples", "Wanted", "read_samples"]
