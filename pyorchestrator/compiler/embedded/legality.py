"""Checks each class and component that a model uses against `subset.py` and the rules of the language."""

from functools import lru_cache

from pyorchestrator.compiler.embedded import subset
from pyorchestrator.compiler.embedded.flat import BeyondSubset
from pyorchestrator.compiler.embedded.values import Mistake
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import (
    DIRECTIONS,
    PRIMITIVES,
    VARIABILITIES,
    Class,
    Instance,
    Member,
    Scope,
    class_named,
)
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.modelica.modifiers import Declared, Modifier


def check_instance(instance: Instance) -> None:
    """Check its classes and their elements, but not what its components hold."""
    if _is_partial(instance.of, instance):
        raise _error(
            instance.of, f"'{instance.of.definition.name}' is partial, so it cannot be used by itself."
        )
    for scope in instance.scopes:
        _check_definition(scope.text)
        for base in instance.bases[scope.text]:
            _check_base(scope.text, base)
    for first, second in instance.twice:
        if _written(first) != _written(second) or _values(first.modifier) != _values(second.modifier):
            blamed = first if _written_in(second).text.name[0] == ROOT else second  # the user can mend that
            scope, written = _written_in(blamed), _written(blamed)
            raise scope.error(
                written.line, f"'{written.name}' is declared twice, in different ways. Modify it instead."
            )
    for name, modifier in instance.modifier.fields.items():
        if instance.elements[name].is_protected and modifier.place:
            raise modifier.error(f"'{name}' is protected, so it cannot be modified from outside.")
    for element in instance.elements.values():
        _check_modifier(element.modifier)
        _check_redeclaration(element)


def check_member(member: Member) -> None:
    declaration, holder = member.declaration, member.owner.of.definition.kind
    accepted = subset.KINDS[holder]
    kind, modifier, prefixes = member.type
    for found in member.lineage:
        if isinstance(found, Class):
            _check_definition(found)
            prefixes |= found.definition.type_prefixes
            if found.definition.type_prefixes & DIRECTIONS and declaration.prefixes & DIRECTIONS:
                raise member.error(
                    f"the type of '{declaration.name}' already makes it an input or an output."
                )
    stated = (prefixes - member.owner.prefixes - {"protected"}) | declaration.prefixes
    if refused := stated - {*subset.COMPONENT_PREFIXES, *accepted.prefixes}:
        raise BeyondSubset(
            f"'{min(refused)}' on a component of a {holder}", member.scope.text.file, declaration.line
        )
    first = member.lineage[0]
    kind_name = first.definition.kind if isinstance(first, Class) else "type"
    if kind_name not in accepted.components:
        raise member.error(f"a {holder} cannot hold the {kind_name} '{declaration.name}'.")
    if kind_name not in ("type", "record", "connector") and stated & (VARIABILITIES | DIRECTIONS):
        raise member.error(
            f"the {kind_name} '{declaration.name}' cannot be {min(stated & (VARIABILITIES | DIRECTIONS))}."
        )
    if stated & DIRECTIONS and member.owner.prefixes & DIRECTIONS:
        raise member.error(
            f"'{declaration.name}' is part of an input or an output, so it cannot be one itself."
        )
    if holder == "package" and "constant" not in prefixes:
        raise member.error(f"'{declaration.name}' is in a package, so it must be a constant.")
    if declaration.name in (*PRIMITIVES, declaration.type[0]):
        raise member.error(f"'{declaration.name}' is the name of a type. Choose another.")
    _check_modifier(modifier)
    if isinstance(kind, Class) and kind.definition.literals is None:
        _check_whole_value(member, kind, modifier)
    else:
        _check_attributes(modifier, kind if isinstance(kind, str) else "enumeration")


@lru_cache(maxsize=256)
def check_package(package: Class) -> None:
    """Check a class in which a name is looked up."""
    _check_redeclaration(package)
    instance = package.resolved.contents
    if instance.of.definition.partial:
        raise Mistake(f"'{package.definition.name}' is partial, so nothing in it can be used. Redeclare it.")
    check_instance(instance)
    is_package_like = all("constant" in member.declaration.prefixes for member in instance.members())
    if not is_package_like or any(scope.text.definition.sections for scope in instance.scopes):
        raise Mistake(
            f"'{package.definition.name}' holds more than classes and constants, so it is no package."
        )


@lru_cache(maxsize=256)
def check_function(function: Class) -> None:
    _check_redeclaration(function)
    check_instance(instance := function.contents)
    if sum("algorithm" in scope.text.definition.sections for scope in instance.scopes) > 1:
        raise _error(function, "a function has one algorithm at most, with those that it inherits.")
    for member in instance.members():
        check_member(member)
        if bool(member.type.prefixes & DIRECTIONS) == member.is_protected:
            raise member.error(
                f"'{member.declaration.name}' must be a public input or output, or else be protected."
            )
        if member.declaration.condition:
            raise member.error(f"'{member.declaration.name}' is in a function, so it cannot be conditional.")


def _error(text: Class, message: str) -> InputError:
    return InputError(message, text.file, text.definition.line)


def _is_partial(text: Class, instance: Instance) -> bool:
    renamed = instance.bases[text] if text.definition.is_short else []
    return text.definition.partial or any(_is_partial(base, instance) for base in renamed)


def _check_definition(text: Class) -> None:
    definition = text.definition
    if definition.unsupported:
        unsupported = definition.unsupported[0]
        raise BeyondSubset(unsupported.what, text.file, unsupported.line)
    refused = {definition.kind} - subset.KINDS.keys()
    refused |= definition.prefixes - {*subset.CLASS_PREFIXES}
    refused |= definition.type_prefixes - DIRECTIONS
    if refused:
        raise BeyondSubset(f"'{min(refused)}' on a class", text.file, definition.line)
    for section, statements in definition.sections.items():
        if section not in subset.KINDS[definition.kind].sections:
            line = statements[0].line if statements else definition.line
            raise BeyondSubset(f"an {section} section in a {definition.kind}", text.file, line)
    for name, line in definition.annotations.items():
        if name not in subset.ANNOTATIONS and not name.startswith("__"):
            raise BeyondSubset(f"the annotation '{name}'", text.file, line)
    if definition.repeated:
        name, line = next(iter(definition.repeated.items()))
        raise InputError(f"'{name}' is declared twice. Rename one.", text.file, line)
    literals = definition.literals or ()
    if len({*literals} - subset.ATTRIBUTES["enumeration"].keys()) < len(literals):
        raise _error(
            text, f"the literals of '{definition.name}' must differ from each other and from attributes."
        )
    if built_in := {*PRIMITIVES} & {definition.name, *definition.elements}:
        raise _error(text, f"'{min(built_in)}' is the name of a built-in type. Choose another.")


def _check_base(heir: Class, base: Class) -> None:
    kind, name = heir.definition.kind, base.definition.name
    if base.definition.kind not in subset.KINDS[kind].bases:
        raise _error(heir, f"a {kind} cannot extend the {base.definition.kind} '{name}'.")
    if "replaceable" in base.definition.prefixes and not heir.definition.is_short:
        raise _error(heir, f"'{name}' is replaceable, so it cannot be extended.")
    if base.definition.type_prefixes and not heir.definition.is_short:
        raise BeyondSubset(
            f"extending '{name}', which is an input or an output", heir.file, heir.definition.line
        )


def _check_modifier(modifier: Modifier[Scope]) -> None:
    if modifier.mistake:
        raise modifier.mistake
    for inner in modifier.fields.values():
        _check_modifier(inner)


def _check_attributes(modifier: Modifier[Scope], kind: str) -> None:
    accepted = subset.ATTRIBUTES[kind]
    for name, attribute in modifier.fields.items():
        if name not in accepted:
            raise attribute.error(f"'{name}' is not an attribute of a {kind}. {suggest(name, accepted)}")
        if attribute.fields or attribute.redeclared:
            raise attribute.error(f"the attribute '{name}' takes a value and nothing else.")


def _check_whole_value(member: Member, kind: Class, modifier: Modifier[Scope]) -> None:
    if modifier.value and kind.definition.kind not in ("record", "connector"):
        raise modifier.error(
            f"the {kind.definition.kind} '{member.declaration.name}' cannot be given a value."
        )
    if modifier.value and modifier.is_split:
        what = f"a value for all of '{member.declaration.name}' beside one for a part of it"
        raise BeyondSubset(what, modifier.value.scope.text.file, modifier.value.line)


def _check_redeclaration(element: Class | Member) -> None:
    written, scope = _written(element), _written_in(element)
    if isinstance(element, Class) and element.modifier.value:
        raise element.modifier.error(f"'{written.name}' is a class. To replace it, write 'redeclare'.")
    for position, (earlier, _) in enumerate(element.replaced, 1):
        if "replaceable" not in earlier.prefixes or type(earlier) is not type(written):
            raise scope.error(written.line, f"'{written.name}' is not replaceable, or not by this.")
        if position < len(element.replaced) and (earlier.constraint or earlier.modification.fields):
            what = f"a second redeclaration of '{written.name}' after one with modifiers or a constraint"
            raise BeyondSubset(what, scope.text.file, written.line)
    if element.replaced and written.constraint and written.constraint.modification.fields:
        raise BeyondSubset("modifiers on the constraint of a redeclaration", scope.text.file, written.line)
    if not element.replaced and not written.constraint:
        return
    declared = Declared(written, scope)
    original = element.replaced[-1] if element.replaced else declared
    if not _is_subtype(_class_of(declared), _constraint_of(original)):
        raise scope.error(written.line, f"'{written.name}' lacks something that its constraining type has.")


def _class_of(declared: Declared[Scope]) -> Class | str:
    element, scope = declared
    if isinstance(element, syntax.Component):
        return class_named(element.type, scope, element.line)
    if element.kind == "type" and len(element.bases) == 1:
        return class_named(element.bases[0].names, scope, element.line)
    return Class(element, (*scope.text.name, element.name), scope.text.library, scope.text.file, scope)


def _constraint_of(declared: Declared[Scope]) -> Class | str:
    element, scope = declared
    if element.constraint:
        return class_named(element.constraint.names, scope, element.line)
    return _class_of(declared)


def _is_subtype(given: Class | str, wanted: Class | str) -> bool:
    """Compare the names and the kinds of the public elements. The rest is checked where they are used."""
    if isinstance(given, str) or isinstance(wanted, str):
        return given == wanted
    if given.definition.literals != wanted.definition.literals:
        return False
    for name, element in wanted.contents.elements.items():
        found = given.contents.get(name)
        if not element.is_protected and (type(found) is not type(element) or (found and found.is_protected)):
            return False
    return True


def _written(element: Class | Member) -> syntax.ClassDefinition | syntax.Component:
    return element.definition if isinstance(element, Class) else element.declaration


def _written_in(element: Class | Member) -> Scope:
    return (element.enclosing or element.outside) if isinstance(element, Class) else element.scope


def _values(modifier: Modifier[Scope]) -> object:
    """Return a modifier's expressions without their scopes, so that two modifiers can be compared."""
    expression = modifier.value.expression if modifier.value else None
    return expression, {name: _values(inner) for name, inner in modifier.fields.items()}
