"""Refuses a protocol that would use up a bottle's substrate before day 0."""

from pyorchestrator.modelica.library import ROOT
from pyorchestrator.plant.flowsheet import Plant, Unit

MODEL = f"{ROOT}.Reactors.Bottle"


def check_bottle(plant: Plant, unit: Unit) -> None:
    if unit.model != MODEL:
        return
    fault = f"would use up the contents of '{unit.name}' before day 0."
    if plant.protocol.start != "cold":
        fix = 'Write start = "cold" under [protocol].'
        raise plant.error(["protocol", "start"], f"a steady start {fault} {fix}")
    if plant.protocol.warm_up:
        raise plant.error(["protocol", "warm_up"], f"a warm-up {fault} Leave it out.")
