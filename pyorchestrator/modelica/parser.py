"""Turns the parse tree of pymoca's Modelica grammar into our syntax tree, which keeps line numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import antlr4
from antlr4.error.ErrorListener import ErrorListener
from pymoca.generated.ModelicaLexer import ModelicaLexer
from pymoca.generated.ModelicaParser import ModelicaParser as Grammar

from pyorchestrator.errors import InputError
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.statement_parser import (
    Node,
    SyntaxFault,
    description_of,
    expression_of,
    names_of,
    split_name,
    statements_of,
    subscripts_of,
    words_of,
)

Element = syntax.ClassDefinition | syntax.Component


class _RaiseErrors(ErrorListener):
    def __init__(self, file: str) -> None:
        self.file = file

    def syntaxError(self, recognizer: Any, symbol: Any, line: int, column: int, msg: str, e: Any) -> None:
        raise InputError(f"Modelica syntax error at column {column + 1}: {msg[:200]}", self.file, line)


def parse(text: str, file: str) -> list[syntax.ClassDefinition]:
    lexer = ModelicaLexer(antlr4.InputStream(text + "\n"))
    tokens = antlr4.CommonTokenStream(lexer)
    grammar = Grammar(tokens)
    for recognizer in (lexer, grammar):
        recognizer.removeErrorListeners()
        recognizer.addErrorListener(_RaiseErrors(file))
    try:
        stored = grammar.stored_definition()
        if (rest := tokens.LT(1)).type != antlr4.Token.EOF:
            raise InputError(f"Modelica syntax error: unexpected '{rest.text}'", file, rest.line)
        return [_class(entry.class_definition()) for entry in stored.stored_definition_class()]
    except SyntaxFault as error:
        raise InputError(f"Modelica syntax error: {error}", file, error.line) from None


def _class(node: Node, prefixes: frozenset[str] = frozenset()) -> syntax.ClassDefinition:
    body = node.class_specifier() if isinstance(node, Grammar.Class_definitionContext) else node
    *qualifiers, kind = (word.getText() for word in node.class_prefixes().class_type().getChildren())
    name, *closing_names = (token.getText() for token in body.getTokens(Grammar.IDENT))
    definition = syntax.ClassDefinition(name, kind, node.start.line, annotations=dict(_annotations(body)))
    definition.prefixes = prefixes | {*qualifiers} | words_of(node.class_prefixes())
    definition.prefixes |= words_of(node) & {"encapsulated"}
    if isinstance(body, Grammar.Class_spec_compContext):
        if closing_names != [name]:
            raise SyntaxFault(
                f"'{name}' ends with 'end {closing_names[0]}'. Write 'end {name}'.", body.stop.line
            )
        definition.description = description_of(body.string_comment())
        _fill(definition, body.composition())
    elif "enumeration" in words_of(body) and body.enum_list():
        definition.literals = tuple(
            entry.IDENT().getText() for entry in body.enum_list().enumeration_literal()
        )
    elif hasattr(body, "base_prefix") and body.base_prefix() is not None:
        definition.description = description_of(body.comment().string_comment())
        definition.is_short, definition.type_prefixes = True, words_of(body.base_prefix().type_prefix())
        definition.modification = _fields(body.class_modification())
        written = body.component_reference().getText()
        definition.bases.append(syntax.Base(split_name(written.partition("[")[0])))
        if "[" in written or (hasattr(body, "array_subscripts") and body.array_subscripts()):
            definition.unsupported.append(syntax.Unsupported(f"the array type '{name}'", node.start.line))
    else:
        definition.unsupported.append(syntax.Unsupported(f"the kind of class of '{name}'", node.start.line))
    return definition


def _annotations(body: Node) -> Iterator[tuple[str, int]]:
    """Yield the name and line of each annotation in a class, but not in the classes within it."""
    pending = [body]
    while pending:
        node = pending.pop()
        if isinstance(node, Grammar.AnnotationContext):
            arguments = node.class_modification().argument_list()
            for entry in arguments.argument() if arguments else ():
                yield entry.start.text, entry.start.line
        elif not isinstance(
            node, antlr4.TerminalNode | Grammar.Class_definitionContext | Grammar.ExpressionContext
        ):
            pending += node.children or ()


def _fill(definition: syntax.ClassDefinition, composition: Node) -> None:
    for child in composition.getChildren():
        if isinstance(child, Grammar.Element_listContext):
            visibility = frozenset({"protected"} if child in composition.epro else ())
            for element in child.element():
                _element(definition, element.getChild(0), visibility)
        elif isinstance(child, Grammar.Equation_sectionContext | Grammar.Algorithm_sectionContext):
            *heading, block = child.children
            section = " ".join(word.getText() for word in heading)
            definition.sections.setdefault(section, []).extend(statements_of(block))
        elif isinstance(child, antlr4.TerminalNode) and child.getText() == "external":
            definition.unsupported.append(syntax.Unsupported("an external function", child.symbol.line))


def _element(definition: syntax.ClassDefinition, node: Node, visibility: frozenset[str]) -> None:
    if isinstance(node, Grammar.Import_clauseContext):
        _import(definition, node)
    elif isinstance(node, Grammar.Extends_clauseContext):
        names, modification = names_of(node.component_reference()), _fields(node.class_modification())
        definition.bases.append(syntax.Base(names, modification, bool(visibility), len(definition.elements)))
    else:
        prefixes, clause = words_of(node) | visibility, node.comp_elem
        declarations = clause.component_list().component_declaration() if clause else []
        elements: list[Element] = [_component(clause, declaration, prefixes) for declaration in declarations]
        for element in elements or [_class(node.class_elem, prefixes)]:
            element.constraint = _constraint(node)
            if element.name in definition.elements:
                definition.repeated[element.name] = element.line
            definition.elements[element.name] = element


def _import(definition: syntax.ClassDefinition, node: Node) -> None:
    path = tuple(node.component_reference().getText().lstrip(".").split("."))
    if ".*" in words_of(node):
        definition.wildcard_imports.append(path)
        return
    if node.import_list():
        imports = [(name, (*path, name)) for name in node.import_list().getText().split(",")]
    else:
        imports = [(node.IDENT().getText() if node.IDENT() else path[-1], path)]
    for name, target in imports:
        if name in definition.imports:
            definition.repeated[name] = node.start.line
        definition.imports[name] = target


def _constraint(node: Node) -> syntax.Base | None:
    clause = node.constraining_clause() if hasattr(node, "constraining_clause") else None
    return syntax.Base(names_of(clause.name()), _fields(clause.class_modification())) if clause else None


def _component(clause: Node, node: Node, prefixes: frozenset[str]) -> syntax.Component:
    declaration = node.declaration()
    shared = clause.array_subscripts() if hasattr(clause, "array_subscripts") else None
    condition = node.condition_attribute() if hasattr(node, "condition_attribute") else None
    return syntax.Component(
        name=declaration.IDENT().getText(),
        type=names_of(clause.type_specifier()),
        prefixes=prefixes | words_of(clause.type_prefix()),
        dimensions=subscripts_of(declaration.array_subscripts()) + subscripts_of(shared),
        modification=_modification(declaration.modification()),
        condition=expression_of(condition.expression()) if condition else None,
        description=description_of(node.comment().string_comment()),
        line=node.start.line,
    )


def _modification(node: Node) -> syntax.Modification:
    if node is None:
        return syntax.Modification()
    modification = _fields(node.class_modification() if hasattr(node, "class_modification") else None)
    modification.line = node.start.line
    modification.value = expression_of(node.expression()) if node.expression() else None
    return modification


def _fields(node: Node) -> syntax.Modification:
    arguments = node.argument_list().argument() if node and node.argument_list() else ()
    return syntax.Modification(
        node.start.line if node else 0, fields=[_field(argument.getChild(0)) for argument in arguments]
    )


def _field(holder: Node) -> tuple[str, syntax.Modification]:
    body = holder.children[-1]
    if isinstance(body, Grammar.Element_modificationContext):
        path, modification = names_of(body.component_reference()), _modification(body.modification())
    else:
        element = _redeclaration(body)
        path, modification = (element.name,), replace(element.modification, redeclared=element)
    modification.line, modification.final = holder.start.line, holder.FINAL() is not None
    for name in reversed(path[1:]):
        modification = syntax.Modification(holder.start.line, fields=[(name, modification)])
    modification.each = holder.EACH() is not None
    return path[0], modification


def _redeclaration(node: Node) -> Element:
    is_replaceable = isinstance(node, Grammar.Element_replaceableContext)
    body, prefixes = (node.getChild(1), words_of(node)) if is_replaceable else (node, frozenset[str]())
    element: Element = (
        _class(body, prefixes)
        if isinstance(body, Grammar.Short_class_definitionContext)
        else _component(body, body.component_declaration1(), prefixes)
    )
    element.constraint = _constraint(node)
    return element
