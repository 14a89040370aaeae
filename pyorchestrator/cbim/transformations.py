"""Step 3 of the method: each transformation's coefficients, from its basis and its compensation."""

from collections.abc import Mapping

from pyorchestrator.cbim.compositions import Compositions
from pyorchestrator.cbim.interface import (
    DESTINATION,
    ORIGIN,
    OUTSIDE,
    SIDES,
    Amounts,
    Participant,
    Transformation,
)
from pyorchestrator.cbim.schema import ReactionTable, RepairTable, TransformationTable
from pyorchestrator.chemistry import Content, Expression, number, symbol, total
from pyorchestrator.chemistry.folding import folded
from pyorchestrator.errors import InputError
from pyorchestrator.matrices import Variable
from pyorchestrator.matrices.conservation import solve_unknowns
from pyorchestrator.matrices.names import name_fault

Place = tuple[str, ...]

_BASES = ("COD", "N", "C", "P", "charge", "O", "H")
_NOTHING = 1e-9
_KNOWN = "known"


def derive_transformation(
    name: str, table: TransformationTable, compositions: Compositions
) -> Transformation:
    keys = ("transformations", name)
    row = _Derivation(name, keys, table, compositions.find(name, keys, ORIGIN), compositions)
    if table.sources:
        row.draw_on(table.sources)
    return row.finish(per_product=table.per == "destination")


def derive_repairs(name: str, table: RepairTable, compositions: Compositions) -> list[Transformation]:
    """Return a repair for each source in turn, and none for a component that is not tracked."""
    keys, error = ("repairs", name), compositions.space.error
    if fault := name_fault(name):
        raise error(keys[:1], fault)
    lifts = compositions.find(table.lifts, (*keys, "lifts"), DESTINATION, OUTSIDE)
    repairs = []
    for source_name in dict.fromkeys(table.sources):
        source = compositions.find(source_name, (*keys, "from"), DESTINATION, OUTSIDE)
        repair = _Derivation(f"{name}.{source_name}", keys, table, source, compositions).finish(lifts=lifts)
        if used_up := [entry for entry in repair.coefficients if entry.side == ORIGIN]:
            raise error(keys, f"runs after the origin is used up, so {used_up[0]} cannot compensate in it.")
        if lifts not in repair.coefficients:
            raise error(keys, f"makes no {lifts.name}. Add it to 'to' or to the compensation.")
        repairs.append(repair)
    return repairs if lifts.side == DESTINATION else []


class _Derivation:
    def __init__(
        self, label: str, keys: Place, table: ReactionTable, source: Participant, compositions: Compositions
    ) -> None:
        self.keys, self.table, self.source, self.compositions = keys, table, source, compositions
        self.space, self.contents = compositions.space, compositions.balanced
        self.label = label
        self.row: Amounts = {source: number(-1)}
        self.shares: Amounts = {}
        for quantity in table.basis:
            compositions.check_quantity(quantity, (*keys, "basis"))
        held = (quantity for quantity in _BASES if self._holds(source, quantity))
        self.basis = list(dict.fromkeys(table.basis)) or [next(held, compositions.quantities[0])]

    def draw_on(self, sources: Mapping[str, str]) -> None:
        """Add the other components of the origin that are consumed with the source."""
        keys = (*self.keys, "from")
        if self.source.name not in sources:
            raise self.space.error(keys, f"must give the share of {self.source.name} too. Add it.")
        shares = {
            self.compositions.find(name, keys, ORIGIN): self.space.parse(text, *keys)
            for name, text in sources.items()
        }
        self.shares |= shares
        whole = self._measure(self.source) / shares.pop(self.source)
        for participant, share in shares.items():
            self.row[participant] = self._named(
                "from", participant, -share * whole / self._measure(participant)
            )

    def finish(self, per_product: bool = False, lifts: Participant | None = None) -> Transformation:
        products = self._add_products()
        # The products close the basis. If their shares do not add up, the check of the balances says so.
        gaps = self._gaps("gap") | dict.fromkeys(self.basis if products else (), number(0))
        self._compensate(gaps)
        return Transformation(
            name=self.keys[1],
            description=self.table.description,
            keys=self.keys,
            source=self.source,
            coefficients={
                participant: self._named("nu", participant, coefficient)
                for participant, coefficient in self.row.items()
                if not coefficient.equals(0)
            },
            products=products,
            shares=self.shares,
            gaps=gaps,
            rate=symbol(f"rate.{self.label}"),
            per_product=per_product,
            lifts=lifts,
        )

    def _add_products(self) -> tuple[Participant, ...]:
        keys, to = (*self.keys, "to"), self.table.to
        products = {
            self.compositions.find(name, keys, DESTINATION, OUTSIDE): share for name, share in to.items()
        }
        if self.source in products:
            raise self.space.error(keys, f"turns {self.source.name} into itself. Name another product.")
        if not products:
            return ()
        consumed = self._gaps("consumed")
        if None in products.values() and len(products) != len(self.basis):
            message = f"names {len(products)} products for a basis of {', '.join(self.basis)}. "
            raise self.space.error(
                keys, message + "Give each its share, or name as many quantities in 'basis'."
            )
        self._measure(self.source)
        if None in products.values():
            unknowns = {participant.name: self.contents[participant] for participant in products}
            amounts = self._solve("to", unknowns, {quantity: consumed[quantity] for quantity in self.basis})
            self.row |= {participant: amounts[participant.name] for participant in products}
        else:
            for participant, text in products.items():
                share = self.shares[participant] = self.space.parse(str(text), *keys, participant.name)
                amount = share * consumed[self.basis[0]] / self._measure(participant)
                self.row[participant] = self._named("to", participant, amount)
        return tuple(products)

    def _compensate(self, gaps: Content) -> None:
        """Solve all compensation terms at once, as eq. 6.6 of Volcke (2006) does."""
        mixtures: dict[str, Amounts] = {}
        for quantity, shares in (self.space.file.compensation | self.table.compensation).items():
            keys = (*(self.keys if quantity in self.table.compensation else ()), "compensation", quantity)
            self.compositions.check_quantity(quantity, keys)
            if shares:
                mixtures[quantity] = {
                    self.compositions.find(name, keys, *SIDES): self.space.parse(text, *keys)
                    for name, text in shares.items()
                }
        labels = {
            quantity: f"{'/'.join(participant.name for participant in mixture)} (for {quantity})"
            for quantity, mixture in mixtures.items()
        }
        unknowns = {labels[quantity]: self._content(mixture) for quantity, mixture in mixtures.items()}
        amounts = self._solve("compensation", unknowns, {quantity: gaps[quantity] for quantity in mixtures})
        for quantity, mixture in mixtures.items():
            for participant, share in mixture.items():
                self.row[participant] = (
                    self.row.get(participant, number(0)) + share * amounts[labels[quantity]]
                )

    def _solve(self, key: str, unknowns: Mapping[str, Content], needed: Content) -> dict[str, Expression]:
        """Return the amount of each unknown with which they hold `needed` together."""
        names = {label: f"{key}.{self.label}.{index}" for index, label in enumerate(unknowns, 1)}
        balances = {
            quantity: {label: content[quantity] for label, content in unknowns.items()} | {_KNOWN: -amount}
            for quantity, amount in needed.items()
        }
        coefficients = {label: symbol(name) for label, name in names.items()} | {_KNOWN: number(1)}
        try:
            solved = solve_unknowns(balances, coefficients, list(unknowns), self.space.values)
        except InputError:
            message = (
                f"is singular: {', '.join(unknowns)} cannot close {', '.join(needed)} independently. "
                "Choose for each quantity a component that holds it, and none twice."
            )
            raise self.space.error((*self.keys, key), message) from None
        definitions = {names[label]: Variable(expression) for label, expression in solved.items()}
        short: dict[str, Expression] = {}
        for name, variable in self.space.scope.ordered(definitions).items():
            short[name] = self.space.name(name, folded(variable.expression, short))
        return {label: short[name] for label, name in names.items()}

    def _gaps(self, kind: str) -> Content:
        """Return what the row so far consumes of each quantity and does not yet produce."""
        return {
            quantity: self.space.name(f"{kind}.{self.label}.{quantity}", -amount)
            for quantity, amount in self._content(self.row).items()
        }

    def _content(self, row: Amounts) -> Content:
        return {
            quantity: total(
                amount * self.contents[participant][quantity] for participant, amount in row.items()
            )
            for quantity in self.compositions.quantities
        }

    def _holds(self, participant: Participant, quantity: str) -> bool:
        return abs(self.space.values.of(self.contents[participant][quantity])) > _NOTHING

    def _measure(self, participant: Participant) -> Expression:
        if not self._holds(participant, self.basis[0]):
            message = f"{participant.name} holds no {self.basis[0]}. Name a 'basis' that both sides hold."
            raise self.space.error(self.keys, message)
        return self.contents[participant][self.basis[0]]

    def _named(self, kind: str, participant: Participant, expression: Expression) -> Expression:
        return self.space.name(f"{kind}.{self.label}.{participant}", expression)
