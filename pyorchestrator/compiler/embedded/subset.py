"""The Modelica that the embedded compiler accepts. Whatever these tables do not list is refused.

The operators and built-in functions have their tables in `operators.py` and `builtin_functions.py`.
"""

from dataclasses import dataclass

from pyorchestrator.compiler.embedded.values import Enumeration, Type


@dataclass(frozen=True)
class ClassRules:
    """What a kind of class may extend, and hold."""

    bases: tuple[str, ...]
    components: tuple[str, ...]  # the kinds of their classes; a primitive is a type
    sections: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()  # of its components, besides COMPONENT_PREFIXES


_DATA = ("type", "record")
_ANY_COMPONENT = (*_DATA, "connector", "block", "model", "class")
_EQUATIONS = ("equation", "initial equation")
_PORTED = ("input", "output", "protected", "redeclare")

KINDS = {
    "model": ClassRules(("model", "block", "record", "class"), _ANY_COMPONENT, _EQUATIONS, _PORTED),
    "block": ClassRules(("block", "record", "class"), _ANY_COMPONENT, _EQUATIONS, _PORTED),
    "class": ClassRules(("class",), _ANY_COMPONENT, _EQUATIONS, _PORTED),
    "connector": ClassRules(
        ("connector", "record", "type", "class"), (*_DATA, "connector"), (), ("input", "output")
    ),
    "record": ClassRules(("record", "class"), _DATA),
    "function": ClassRules(("function", "class"), _DATA, ("algorithm",), _PORTED),
    "package": ClassRules(("package", "class"), _DATA, (), ("protected", "redeclare")),
    "type": ClassRules(("type",), ()),
}
CLASS_PREFIXES = ("partial", "encapsulated", "final", "replaceable", "redeclare", "protected", "pure")
COMPONENT_PREFIXES = ("constant", "parameter", "discrete", "final", "replaceable")

STATE_SELECT = Enumeration("StateSelect", ("never", "avoid", "default", "prefer", "always"))
ASSERTION_LEVEL = Enumeration("AssertionLevel", ("error", "warning"))
ENUMERATIONS = {enumeration.name: enumeration for enumeration in (STATE_SELECT, ASSERTION_LEVEL)}
STATE_HINTS = ("avoid", "default", "prefer")  # the other two would change what is a state

# The type of each attribute. None is that of the variable itself.
_COMMON: dict[str, Type | None] = {"start": None, "fixed": "Boolean", "quantity": "String"}
_ORDERED = _COMMON | {"min": None, "max": None}
_PHYSICAL: dict[str, Type | None] = {"unit": "String", "displayUnit": "String", "nominal": None}
ATTRIBUTES: dict[str, dict[str, Type | None]] = {
    "Real": _ORDERED | _PHYSICAL | {"unbounded": "Boolean", "stateSelect": STATE_SELECT},
    "Integer": _ORDERED,
    "enumeration": _ORDERED,
    "Boolean": _COMMON,
    "String": _COMMON,
}

# None of these changes a result. Nor may a vendor's, whose name begins with two underscores.
_ANNOTATIONS = """
    Documentation DocumentationClass Icon Diagram IconMap DiagramMap Placement Line Text Dialog choices
    choicesAllMatching preferredView defaultComponentName defaultComponentPrefixes defaultAttributes
    defaultConnectionStructurallyInconsistent missingInnerMessage unassignedMessage singleInstance obsolete
    absoluteValue HideResult Protection TestCase experiment experimentSetupOutput
    uses version versionDate versionBuild dateModified revisionId conversion
    Evaluate Inline LateInline InlineAfterIndexReduction smoothOrder derivative inverse
"""
ANNOTATIONS = frozenset(_ANNOTATIONS.split())
