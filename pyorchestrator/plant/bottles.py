"""Refuses whatever would use up a bottle's contents before day 0."""

from pyorchestrator.modelica.library import ROOT
from pyorchestrator.plant.flowsheet import Plant

MODEL = f"{ROOT}.Reactors.Bottle"


def check_bottles(plant: Plant) -> None:
    for name in _bottles(plant):
        fault = f"would use up the contents of '{name}' before day 0."
        if plant.protocol.start != "cold":
            fix = 'Write start = "cold" under [protocol].'
            raise plant.error(["protocol", "start"], f"a steady start {fault} {fix}")
        if plant.protocol.warm_up:
            raise plant.error(["protocol", "warm_up"], f"a warm-up {fault} Leave it out.")


def refuse_steady_bottles(plant: Plant) -> None:
    for name in _bottles(plant):
        message = f"'{name}' is a batch test, so it has no steady state. Run it from its cold start."
        raise plant.error(["units", name, "model"], message)


def _bottles(plant: Plant) -> list[str]:
    return [name for name, unit in plant.units.items() if unit.model == MODEL]
