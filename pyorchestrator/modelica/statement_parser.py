"""Turns the statements, expressions and names of pymoca's parse tree into our syntax tree."""

import math
import re
from typing import Any

import antlr4
from pymoca.generated.ModelicaParser import ModelicaParser as Grammar

from pyorchestrator.modelica import syntax

Node = Any  # an ANTLR rule context
_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


class SyntaxFault(Exception):
    """Text that pymoca's grammar accepts and Modelica does not."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def statements_of(node: Node) -> tuple[syntax.Statement, ...]:
    entries = (child for child in node.getChildren() if not isinstance(child, antlr4.TerminalNode))
    return tuple(_statement(entry.getChild(0)) for entry in entries)


def _statement(node: Node) -> syntax.Statement:
    line, first = node.start.line, node.getChild(0)
    if node.getChildCount() == 3 and node.getChild(1).getText() in ("=", ":="):
        return syntax.Equality(expression_of(first), expression_of(node.expression()), line)
    if hasattr(first, "conditions"):
        conditions = tuple(map(expression_of, first.conditions))
        return syntax.Branches(first.start.text, conditions, tuple(map(statements_of, first.blocks)), line)
    if hasattr(first, "indices"):
        return syntax.Loop(_indices(first.indices), statements_of(first.block), line)
    if isinstance(first, Grammar.Connect_clauseContext):
        ends = tuple(map(expression_of, first.component_reference()))
        return syntax.Invocation(syntax.Call(("connect",), ends), line)
    if node.getChildCount() == 2:
        call = _call(names_of(first), node.function_call_args().function_arguments())
        if isinstance(call, syntax.Call):
            return syntax.Invocation(call, line)
    return syntax.Unsupported(f"a statement that starts with '{node.start.text}'", line)


def expression_of(node: Node) -> syntax.Expression:
    children = node.children
    match node:
        case Grammar.Component_referenceContext():
            elements = node.component_reference_element()
            (first, subscripts), *rest = (
                (part.IDENT().getText(), subscripts_of(part.array_subscripts())) for part in elements
            )
            return syntax.Reference(((f".{first}" if node.start.text == "." else first, subscripts), *rest))
        case Grammar.Primary_unsigned_numberContext():
            text = node.getText()
            if text.count(".") > 1:
                return syntax.Unsupported(f"the number {text}", node.start.line)
            if not math.isfinite(float(text)):
                raise SyntaxFault(f"the number {text[:20]} is too large.", node.start.line)
            return syntax.Literal(int(text) if text.isdigit() else float(text))
        case Grammar.Primary_stringContext():
            return syntax.Literal(_unquote(node.getText()))
        case Grammar.Primary_trueContext() | Grammar.Primary_falseContext():
            return syntax.Literal(node.getText() == "true")
        case Grammar.Primary_endContext():
            return syntax.End()
        case _ if len(children) == 1:
            return (
                syntax.Colon() if isinstance(children[0], antlr4.TerminalNode) else expression_of(children[0])
            )
        case Grammar.Simple_expressionContext():
            return syntax.Operation(":", tuple(map(expression_of, node.expr())))
        case Grammar.Expression_ifContext():
            result = expression_of(node.blocks[-1])
            for condition, block in reversed(list(zip(node.conditions, node.blocks, strict=False))):
                result = syntax.Operation("if", (expression_of(condition), expression_of(block), result))
            return result
        case Grammar.ExprContext():
            operator = children[-2].getText()
            if operator[-1] in "+-*/" and children[-1].start.text in ("+", "-"):
                return syntax.Unsupported(
                    "a sign straight after an operator. Put it in brackets", node.start.line
                )
            return syntax.Operation(operator, tuple(map(expression_of, [*children[:-2], children[-1]])))
        case Grammar.Primary_output_expression_listContext() if children[1].getChildCount() == 1:
            return expression_of(children[1].getChild(0))
        case Grammar.Primary_expression_listContext():
            rows = (tuple(map(expression_of, row.expression())) for row in node.expression_list())
            return syntax.Operation("[]", tuple(syntax.Operation("{}", row) for row in rows))
        case Grammar.Primary_function_argumentsContext():
            match _call(("{}",), children[1]):
                case syntax.Reduction(_, terms):
                    return terms
                case syntax.Call(_, items, ()):
                    return syntax.Operation("{}", items)
        case _ if isinstance(children[-1], Grammar.Function_call_argsContext):
            return _call(names_of(children[0]), children[1].function_arguments())
    return syntax.Unsupported(f"the expression '{node.getText()[:40]}'", node.start.line)


def _call(function: tuple[str, ...], node: Node) -> syntax.Call | syntax.Reduction:
    if node is None:
        return syntax.Call(function, ())
    arguments = tuple(map(expression_of, node.function_argument()))
    if node.for_indices():
        if node.getChildCount() > 3:
            raise SyntaxFault("an iterator with 'for' must be the only argument.", node.start.line)
        return syntax.Reduction(
            ".".join(function), syntax.Comprehension(arguments[0], _indices(node.for_indices(0)))
        )
    named = node.named_arguments().named_argument() if node.named_arguments() else ()
    pairs = tuple((entry.IDENT().getText(), expression_of(entry.function_argument())) for entry in named)
    return syntax.Call(function, arguments, pairs)


def _indices(node: Node) -> tuple[tuple[str, syntax.Expression], ...]:
    implied = syntax.Unsupported("a loop without a range", node.start.line)
    return tuple(
        (index.IDENT().getText(), expression_of(index.expression()) if index.expression() else implied)
        for index in node.for_index()
    )


def subscripts_of(node: Node) -> tuple[syntax.Expression, ...]:
    return tuple(map(expression_of, node.subscript())) if node else ()


def names_of(node: Node) -> tuple[str, ...]:
    return split_name(node.getText())


def split_name(name: str) -> tuple[str, ...]:
    return tuple(re.split(r"(?<=.)\.", name))


def words_of(node: Node) -> frozenset[str]:
    return frozenset(
        child.getText() for child in node.getChildren() if isinstance(child, antlr4.TerminalNode)
    )


def description_of(node: Node) -> str:
    return "".join(_unquote(token.getText()) for token in node.STRING())


def _unquote(text: str) -> str:
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text[1:-1])
