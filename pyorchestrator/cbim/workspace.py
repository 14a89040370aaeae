"""The names of an interface while it is derived: the user's, the two matrices', and our own."""

from collections.abc import Mapping

from pyorchestrator.cbim.interface import BALANCE, DESTINATION, ORIGIN, TRIAL, Values
from pyorchestrator.cbim.schema import InterfaceFile
from pyorchestrator.chemistry import Expression, call, number, parse_expression, symbol
from pyorchestrator.chemistry.speciation import hydrogen_at
from pyorchestrator.documents import Document, Keys
from pyorchestrator.errors import Page, suggest
from pyorchestrator.matrices import Matrix, Variable
from pyorchestrator.matrices.assembly import read_variables
from pyorchestrator.matrices.names import HYDROGEN, PH, TEMPERATURE
from pyorchestrator.matrices.parameters import read_parameters
from pyorchestrator.matrices.scope import Scope

SAMPLE_TEMPERATURE = 20.0  # degC

_EQUILIBRIUM_TEMPERATURE = "equilibrium.T"
_HYDROGEN = "equilibrium.hydrogen"
_PORTS = ("inlet", "outlet", "declared", "declared_gas", "compensation", "watched")


class Workspace:
    """Our own names hold a dot, which no user's name does. `values` are those of the sample."""

    def __init__(self, document: Document, file: InterfaceFile, matrices: Mapping[str, Matrix]) -> None:
        self.file, self.matrices, self.scope = file, matrices, Scope(document)
        self.error = self.scope.error
        self.definitions: dict[str, Variable] = {}
        self.inherited: dict[str, tuple[Matrix, str]] = {}
        self.scope.places |= dict.fromkeys(matrices[ORIGIN].names, (ORIGIN,))
        self.parameters = read_parameters("parameters", file.parameters, self.scope)
        self.inputs = read_parameters("inputs", file.inputs, self.scope)
        variables = read_variables("variables", file.variables, self.scope)
        for name in (*self.parameters, *self.inputs, *variables):
            if name in _PORTS or name.startswith((f"{ORIGIN}_", f"{DESTINATION}_")):
                raise self.error(self.scope.places[name], f"the name '{name}' is reserved. Choose another.")
        self.sample = self._read_sample()
        given = {name: entry.value for name, entry in (self.parameters | self.inputs).items()}
        self.values = Values(given | self.sample, self.definitions)
        self._define_equilibrium(variables)

    def name(self, name: str, expression: Expression, description: str = "") -> Expression:
        """Return a short stand-in for an expression, which is then worked out only once."""
        if not expression.operands:
            return expression
        self.definitions[name] = Variable(expression, description=description)
        return symbol(name)

    def parse(self, text: str, *keys: str) -> Expression:
        """Read a user's expression. `origin.NAME` and `destination.NAME` reach into the matrices."""
        with self.scope.at(*keys):
            expression = parse_expression(text)
        return self.resolve(expression, keys)

    def borrow(self, side: str, expression: Expression, **replaced: Expression) -> Expression:
        """Bring an expression of one of the matrices, and all that it uses, into the interface."""
        foreign = {name: self._borrow_name(side, name) for name in expression.names if name not in replaced}
        return expression.substitute(foreign | replaced)

    def hydrogen(self, keys: Keys) -> Expression:
        """Return 10^-pH, for what is at `keys`."""
        if PH not in self.scope.places:
            message = f"needs a pH, which {self.matrices[ORIGIN].name} lacks. Add 'pH' to [inputs]."
            raise self.error(keys, message)
        return self.name(_HYDROGEN, hydrogen_at(symbol(PH)), "Hydrogen ion, mol/L")

    def resolve(self, expression: Expression, keys: Keys) -> Expression:
        """Check the names of a user's expression at `keys`, and borrow those of the matrices."""
        replacements = {}
        for name in expression.names:
            side, _, member = name.partition(".")
            if side in self.matrices and member:
                matrix = self.matrices[side]
                known = [*matrix.parameters, *matrix.constants, *matrix.variables]
                if member not in known:
                    raise self.error(
                        keys,
                        f"{matrix.name} does not define '{member}'. "
                        f"{suggest(member, known, Page.INTERFACES)}",
                    )
                replacements[name] = self._borrow_name(side, member, keys)
            elif name not in self.scope.places:
                raise self.error(
                    keys, f"'{name}' is not defined. {suggest(name, self.scope.places, Page.INTERFACES)}"
                )
        return expression.substitute(replacements)

    def _borrow_name(self, side: str, name: str, keys: Keys = ()) -> Expression:
        matrix, local, keys = self.matrices[side], f"{side}.{name}", keys or (side,)
        if name == TEMPERATURE:
            return symbol(_EQUILIBRIUM_TEMPERATURE)
        if matrix.acid_base and name in (PH, HYDROGEN):
            hydrogen = self.hydrogen(keys)
            return symbol(PH) if name == PH else hydrogen
        if entry := (matrix.parameters | matrix.inputs).get(name):
            self.inherited[f"{side}_{name}"] = (matrix, name)
            self.values[f"{side}_{name}"] = entry.value
            return symbol(f"{side}_{name}")
        if name in matrix.names:
            if side == DESTINATION:
                message = f"depends on {name} of {matrix.name}, which is not known yet. Use parameters and T."
                raise self.error(keys, message)
            if matrix.component(name).signed:
                return symbol(name)
            return self.name(local, call("max", symbol(name), 0))
        if local not in self.definitions:
            variable = matrix.constants.get(name) or matrix.variables[name]
            uses = {used: self._borrow_name(side, used, keys) for used in variable.expression.names}
            self.definitions[local] = Variable(variable.expression.substitute(uses), "", variable.description)
        return symbol(local)

    def _define_equilibrium(self, variables: Mapping[str, Variable]) -> None:
        """Define the user's variables, and the pH from the feed's charges unless the user defines it."""
        acid_base = None if PH in self.scope.places else self.matrices[ORIGIN].acid_base
        if acid_base:
            self.scope.places[PH] = (ORIGIN,)
            net_charge = self.borrow(ORIGIN, acid_base.net_charge, **{HYDROGEN: symbol(TRIAL)})
            balance = Expression(BALANCE, (net_charge, number(acid_base.start)))
            self.definitions[PH] = Variable(balance, "1", "pH at which the feed's charges balance")
        if PH in self.sample and PH not in self.scope.places:
            raise self.error(("sample", PH), "this interface uses no pH. Remove it.")
        temperature = self.parse(self.file.equilibrium_temperature, "equilibrium_temperature")
        self.definitions[_EQUILIBRIUM_TEMPERATURE] = Variable(temperature, "degC", "At which the pH holds")
        for name, variable in variables.items():
            expression = self.resolve(variable.expression, ("variables", name))
            self.definitions[name] = Variable(expression, variable.unit, variable.description)
        circles = Scope(self.scope.document)
        circles.places = dict.fromkeys(self.definitions, ("equilibrium_temperature",)) | self.scope.places
        circles.ordered(self.definitions)

    def _read_sample(self) -> dict[str, float]:
        origin = self.matrices[ORIGIN]
        sample = {component.name: component.start or component.nominal for component in origin.components}
        known = [*sample, TEMPERATURE, PH]
        for name in self.file.sample:
            if name not in known:
                message = (
                    f"is not T, pH or a component of {origin.name}. {suggest(name, known, Page.INTERFACES)}"
                )
                raise self.error(("sample", name), message)
        return sample | {TEMPERATURE: SAMPLE_TEMPERATURE} | self.file.sample
