"""`plantwide list`."""

from typing import Annotated

import typer

from pyorchestrator.cli import options


def list_things(
    plant: Annotated[
        str | None, typer.Argument(metavar="[PLANT]", help="List this plant's parameters instead.")
    ] = None,
    settings: options.Set = None,
) -> None:
    """List the shipped plants and models, or a plant's parameters."""
    from pyorchestrator.cli.terminal import show_table, show_warning

    if plant:
        from pyorchestrator.api.model import load
        from pyorchestrator.plant.listing import COLUMNS, list_settings

        show_table(COLUMNS, list_settings(load(plant).with_parameters(options.values(settings)).plant))
        return
    if settings:
        show_warning("--set has no effect without a plant. Leave it out.")

    from pyorchestrator.documents import read_document
    from pyorchestrator.files import shipped, shipped_names
    from pyorchestrator.modelica.library import ROOT, Library
    from pyorchestrator.modelica.outline import unit_models

    for title, folder in (
        ("Plants", "plants"),
        ("Studies", "plants/studies"),
        ("Matrices", "matrices"),
        ("Interfaces", "interfaces"),
    ):
        documents = {name: read_document(shipped(folder) / f"{name}.toml") for name in shipped_names(folder)}
        show_table((title, ""), [(name, file.data.get("title", "")) for name, file in documents.items()])
    show_table(
        ("Models", ""),
        [(name.removeprefix(f"{ROOT}."), text) for name, text in unit_models(Library()).items()],
    )
