"""The syntax tree of a Modelica file. It keeps every prefix, so that a compiler can refuse what it lacks.

A name that is looked up from the top keeps its leading dot, as in `(".Plantwide", "Types")`. Two trees are
equal if only their lines and descriptions differ.
"""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Literal:
    value: bool | int | float | str


@dataclass(frozen=True)
class Colon:
    """A subscript that takes a whole dimension."""


@dataclass(frozen=True)
class End:
    """The last index of the dimension being subscripted."""


@dataclass(frozen=True)
class Reference:
    parts: tuple[tuple[str, tuple[Expression, ...]], ...]  # each name with its subscripts

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.parts)


@dataclass(frozen=True)
class Operation:
    """An operator, or one of `if`, `:`, `{}` (array) and `[]` (matrix of `{}` rows)."""

    operator: str
    operands: tuple[Expression, ...]


@dataclass(frozen=True)
class Comprehension:
    body: Expression
    indices: tuple[tuple[str, Expression], ...]


@dataclass(frozen=True)
class Reduction:
    """A call such as `sum(x[i] for i in 1:n)`."""

    function: str
    terms: Comprehension


@dataclass(frozen=True)
class Call:
    function: tuple[str, ...]
    arguments: tuple[Expression, ...]
    named: tuple[tuple[str, Expression], ...] = ()


@dataclass(frozen=True)
class Unsupported:
    """Valid Modelica that only OpenModelica compiles. It is an error only when it is used."""

    what: str
    line: int = field(compare=False)


Expression = Literal | Colon | End | Reference | Operation | Comprehension | Reduction | Call | Unsupported


@dataclass(frozen=True)
class Equality:
    """An equation, or an assignment in an algorithm."""

    left: Expression
    right: Expression
    line: int = field(compare=False)


@dataclass(frozen=True)
class Branches:
    keyword: str  # "if" or "when"
    conditions: tuple[Expression, ...]
    blocks: tuple[tuple[Statement, ...], ...]  # one more than `conditions` where there is an else
    line: int = field(compare=False)


@dataclass(frozen=True)
class Loop:
    indices: tuple[tuple[str, Expression], ...]
    body: tuple[Statement, ...]
    line: int = field(compare=False)


@dataclass(frozen=True)
class Invocation:
    """`connect(...)`, `assert(...)` and the like."""

    call: Call
    line: int = field(compare=False)


Statement = Equality | Branches | Loop | Invocation | Unsupported


@dataclass
class Modification:
    line: int = field(default=0, compare=False)
    value: Expression | None = None
    fields: list[tuple[str, Modification]] = field(default_factory=list)  # a name may come twice
    each: bool = False
    final: bool = False
    redeclared: ClassDefinition | Component | None = None  # its own modification is this one


@dataclass
class Base:
    """What follows `extends` or `constrainedby`, or the `=` of a short class definition."""

    names: tuple[str, ...]
    modification: Modification = field(default_factory=Modification)
    is_protected: bool = False
    position: int = 0  # how many elements are declared before it


@dataclass
class Component:
    name: str
    type: tuple[str, ...]
    prefixes: frozenset[str]  # parameter, input, final, protected and so on
    dimensions: tuple[Expression, ...]
    modification: Modification
    condition: Expression | None
    description: str = field(compare=False)
    line: int = field(compare=False)
    constraint: Base | None = None


@dataclass
class ClassDefinition:
    name: str
    kind: str
    line: int = field(compare=False)
    description: str = field(default="", compare=False)
    prefixes: frozenset[str] = frozenset()  # partial, replaceable, protected and so on
    constraint: Base | None = None
    bases: list[Base] = field(default_factory=list)
    literals: tuple[str, ...] | None = None  # of an enumeration

    is_short: bool = False  # as in `connector A = input Real(min=0)`, which has the next two
    type_prefixes: frozenset[str] = frozenset()
    modification: Modification = field(default_factory=Modification)

    imports: dict[str, tuple[str, ...]] = field(default_factory=dict)
    wildcard_imports: list[tuple[str, ...]] = field(default_factory=list)
    elements: dict[str, ClassDefinition | Component] = field(default_factory=dict)
    sections: dict[str, list[Statement]] = field(default_factory=dict)  # as "initial equation"
    annotations: dict[str, int] = field(default_factory=dict, compare=False)  # the line of each, by name
    repeated: dict[str, int] = field(default_factory=dict, compare=False)  # the line of each name's repeat
    unsupported: list[Unsupported] = field(default_factory=list)

    @property
    def partial(self) -> bool:
        return "partial" in self.prefixes
