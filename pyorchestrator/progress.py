"""The callback with which long work reports its progress."""

from collections.abc import Callable

Progress = Callable[[str, float, float], None]  # what is going on, how far it is, and out of how much


def quietly(stage: str, done: float, total: float) -> None:
    """The Progress that shows nothing."""
