"""Steps 1 and 2 of the method: what each participant is made of, per unit, at the interface's pH."""

import re

from pyorchestrator.cbim.interface import DESTINATION, ORIGIN, OUTSIDE, Participant
from pyorchestrator.cbim.workspace import Workspace
from pyorchestrator.chemistry import QUANTITIES, Content, content_of_mole, number, species_fractions, total
from pyorchestrator.chemistry.composition import GASES, amend, amounts_per_unit
from pyorchestrator.documents import Keys
from pyorchestrator.errors import suggest
from pyorchestrator.matrices import Component
from pyorchestrator.matrices.components import read_atoms
from pyorchestrator.units.notation import parse_concentration_unit

_SPECIES_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,63}[+-]{0,3}")


class Compositions:
    """`balanced` is what the transformations conserve. `counted` is what the ledger counts."""

    def __init__(self, space: Workspace) -> None:
        self.space = space
        origin, destination = space.matrices[ORIGIN], space.matrices[DESTINATION]
        self.quantities = tuple(
            quantity
            for quantity in QUANTITIES
            if quantity in origin.quantities and quantity in destination.quantities
        )
        if not self.quantities:
            message = (
                f"{origin.name} and {destination.name} share no balance. Give their components compositions."
            )
            raise space.error((DESTINATION,), message)
        self.balanced: dict[Participant, Content] = {}
        self.counted: dict[Participant, Content] = {}
        self.units: dict[Participant, str] = {}
        untracked = {component.name: component for component in destination.untracked}
        self.outside = [*dict.fromkeys([*space.file.outside, *untracked])]
        for side, matrix in space.matrices.items():
            for name in getattr(space.file.contents, side):
                self.find(name, ("contents", side, name), side)
            for component in matrix.components:
                self._add_component(side, component)
        for name in self.outside:
            if name in space.file.outside:
                self._add_outside(name)
            else:
                participant, component = Participant(OUTSIDE, name), untracked[name]
                content = {
                    quantity: space.borrow(DESTINATION, entry)
                    for quantity, entry in component.content.items()
                }
                self._keep(participant, content, component.unit)

    def find(self, name: str, keys: Keys, *sides: str) -> Participant:
        """Look a name up on `sides`. Where the origin is one of several, its names start with `origin.`."""
        known: dict[str, Participant] = {}
        for side in sides:
            prefix = f"{ORIGIN}." if side == ORIGIN and len(sides) > 1 else ""
            names = self.outside if side == OUTSIDE else self.space.matrices[side].names
            known |= {prefix + member: Participant(side, member) for member in names}
        if name not in known:
            places = " or ".join(
                "[outside]" if side == OUTSIDE else self.space.matrices[side].name for side in sides
            )
            hint = f"Did you mean '{ORIGIN}.{name}'?" if f"{ORIGIN}.{name}" in known else suggest(name, known)
            raise self.space.error(keys, f"'{name}' is not in {places}. {hint}")
        return known[name]

    def gases(self) -> list[Participant]:
        """Return the outside species and the dropped components that are gases."""
        space = self.space
        origin, destination = (
            space.matrices[side].declaration["components"] for side in (ORIGIN, DESTINATION)
        )
        tables = {Participant(ORIGIN, name): origin[name] for name in space.file.dropped}
        for name in self.outside:
            declared = space.file.outside.get(name)
            tables[Participant(OUTSIDE, name)] = declared.model_dump() if declared else destination[name]
        return [
            participant
            for participant, table in tables.items()
            if table.get("formula") in GASES and not table.get("species")
        ]

    def check_quantity(self, quantity: str, keys: Keys) -> None:
        if quantity in self.quantities:
            return
        for side, matrix in self.space.matrices.items():
            lacking = [component.name for component in matrix.components if quantity not in component.content]
            if (
                quantity in QUANTITIES
                and quantity not in matrix.quantities
                and len(lacking) < len(matrix.names)
            ):
                message = (
                    f"the interface balances {quantity}, and {matrix.path.name} does not say how much is in "
                    f"{', '.join(lacking)}. Add a 'formula' or 'mass_fractions' there."
                )
                raise self.space.error((side,), message)
        message = f"'{quantity}' is not a balance that both matrices know. "
        raise self.space.error(keys, message + suggest(quantity, self.quantities))

    def _add_component(self, side: str, component: Component) -> None:
        space, participant = self.space, Participant(side, component.name)
        known = [quantity for quantity in QUANTITIES if quantity in space.matrices[side].quantities]
        counted = self._borrow(
            participant,
            "counted",
            {quantity: component.content.get(quantity, number(0)) for quantity in known},
        )
        substance = self._borrow(participant, "substance", component.substance)
        content = substance if space.file.composition == "substance" else counted
        keys = ("contents", side, component.name)
        if stated := getattr(space.file.contents, side).get(component.name):
            for quantity in stated:
                self.check_quantity(quantity, keys)
            changes = {quantity: space.parse(text, *keys, quantity) for quantity, text in stated.items()}
            content = amend(dict.fromkeys(QUANTITIES, number(0)) | content, changes)
        if component.species:
            content = self._at_ph(side, component, content, substance)
        self.counted[participant] = counted
        self._keep(participant, content, component.unit)

    def _at_ph(self, side: str, component: Component, content: Content, substance: Content) -> Content:
        """Move a lumped component from the form that its formula names to its mixture of species."""
        space = self.space
        constants = [space.borrow(side, constant) for constant in component.acidity]
        fractions = species_fractions(space.hydrogen((side,)), constants)
        shares = [
            space.name(f"share.{side}.{species.name}", fraction, f"Part of {component.name}")
            for species, fraction in zip(component.species, fractions, strict=True)
        ]
        return {
            quantity: content.get(quantity, number(0))
            + total(
                (space.borrow(side, species.content[quantity]) - substance[quantity]) * share
                for species, share in zip(component.species, shares, strict=True)
            )
            for quantity in self.quantities
        }

    def _add_outside(self, name: str) -> None:
        space, table, keys = self.space, self.space.file.outside[name], ("outside", name)
        if not _SPECIES_NAME.fullmatch(name):
            raise space.error(keys[:1], f"'{name[:80]}' is not a valid name. Write it like H2O or H+.")
        if name in space.matrices[DESTINATION].names:
            raise space.error(keys, "is also a component of the destination. Give it another name.")
        atoms = read_atoms(table.formula, lambda text: space.parse(text, *keys))
        with space.scope.at(*keys):
            mole = content_of_mole(atoms)
            moles = amounts_per_unit(mole, parse_concentration_unit(table.unit), of_mole=True)
        self._keep(
            Participant(OUTSIDE, name),
            {quantity: entry * moles for quantity, entry in mole.items()},
            table.unit,
        )

    def _borrow(self, participant: Participant, kind: str, content: Content) -> Content:
        borrowed = {
            quantity: self.space.borrow(participant.side, content.get(quantity, number(0)))
            for quantity in QUANTITIES
        }
        return {
            quantity: self.space.name(f"{kind}.{participant}.{quantity}", entry)
            for quantity, entry in borrowed.items()
        }

    def _keep(self, participant: Participant, content: Content, unit: str) -> None:
        balanced = dict.fromkeys(QUANTITIES, number(0))
        for quantity in self.quantities:
            amount = content.get(quantity, number(0))
            balanced[quantity] = self.space.name(f"i.{participant}.{quantity}", amount)
        self.balanced[participant], self.units[participant] = balanced, unit
