"""The names of a matrix file while it is read: what each means, where it stands, and their order."""

from collections.abc import Collection
from contextlib import AbstractContextManager
from graphlib import CycleError, TopologicalSorter

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.documents import Document, Keys, placing
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.graphs import needs_first
from pyorchestrator.matrices.matrix import Variable
from pyorchestrator.matrices.names import TEMPERATURE, name_fault


class Scope:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.places: dict[str, Keys] = {TEMPERATURE: ()}
        self.definitions: dict[str, Variable] = {}
        self.uses: list[tuple[Keys, Expression]] = []

    def error(self, keys: Keys, message: str) -> InputError:
        return self.document.error(keys, f"{'.'.join(map(str, keys))}: {message}")

    def at(self, *keys: str) -> AbstractContextManager[None]:
        return placing(self.error, keys)

    def declare(self, name: str, keys: Keys) -> None:
        """Add a name that the user chose."""
        if fault := name_fault(name):
            raise self.error(keys, fault)
        self.reserve(name, keys)

    def define(self, name: str, variable: Variable, keys: Keys) -> None:
        """Give a name its expression. A name that was not declared at `keys` is one that Plantwide makes."""
        if self.places.get(name) != keys or name in self.definitions:
            self.reserve(name, keys)
        self.definitions[name] = variable

    def parse(self, text: str, *keys: str) -> Expression:
        with self.at(*keys):
            expression = parse_expression(text)
        self.uses.append((keys, expression))
        return expression

    def check_uses(self, also_known: Collection[str] = ()) -> None:
        for keys, expression in self.uses:
            for name in expression.names:
                if name not in self.places and name not in also_known:
                    known = [*self.places, *sorted(also_known)]
                    raise self.error(keys, f"'{name}' is not defined. {suggest(name, known, Page.MATRICES)}")

    def ordered(self, definitions: dict[str, Variable]) -> dict[str, Variable]:
        """Sort definitions so that each follows those that it uses, and otherwise keeps its place."""
        uses = {
            name: [used for used in entry.expression.names if used in definitions]
            for name, entry in definitions.items()
        }
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            message = f"these are defined by each other: {' -> '.join(cycle)}. Break the circle."
            raise self.error(self.places[cycle[0]], message) from None
        return {name: definitions[name] for name in needs_first(definitions, uses.__getitem__)}

    def reserve(self, name: str, keys: Keys) -> None:
        if name in self.places:
            other = ".".join(map(str, self.places[name]))
            raise self.error(keys, f"the name '{name}' is also used by {other}. Rename one of them.")
        self.places[name] = keys
