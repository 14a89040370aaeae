"""Writes the generated pages of docs/reference: `make docs`."""

from collections.abc import Callable

from pyorchestrator.files import write_whole
from tools.commands_page import commands_page
from tools.keys_page import keys_page
from tools.markdown import REFERENCE
from tools.matrices_page import matrices_page
from tools.python_page import python_page
from tools.units_page import units_page

PAGES: dict[str, Callable[[], str]] = {
    "commands.md": commands_page,
    "plant-keys.md": keys_page,
    "python-api.md": python_page,
    "shipped-matrices.md": matrices_page,
    "units.md": units_page,
}

if __name__ == "__main__":
    for name, page in PAGES.items():
        write_whole(REFERENCE / name, page())
