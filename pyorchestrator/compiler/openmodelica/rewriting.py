"""Rewrites the C that OpenModelica generates, so that it compiles and runs faster and gives the same values.

Each rule matches one exact form, and leaves any other as it is. So another version is at worst slower.
"""

import re
from collections import defaultdict

INLINE_HEADER = "plantwide_inline.h"

_MODEL_HEADER = re.compile(r'^#include "\w+_model\.h"\n', re.M)
_INDEX = re.compile(r"data->simulationInfo->(?:real|integer|boolean|string)(?:Vars|Params)Index\[(\d+)\]")
_TRACE = re.compile(r"^ *threadData->lastEquationSolved = \d+;\n", re.M)
_CALL_TABLE = re.compile(
    r"static void \(\*const eqFunctions\[\d+\]\)\(DATA\*, threadData_t\*\) = \{(?P<names>[\w\s,]*)\};\s*"
    r"for \(int id = 0; id < \d+; id\+\+\) \{\s*eqFunctions\[id\]\(data, threadData\);\s*\}"
)
_ATTRIBUTE_SETTER = re.compile(
    r"^(?P<head>void (?:\w+_read_input_fmu|setDefaultStartValues|setStartValues)\(.*\)\s*\{\n)"
    r"(?P<body>(?:  (?:put_real_element\(|modelData->|comp->).*;\n|\s*\n)*)\}",
    re.M,
)
_LITERAL = re.compile(r'("(?:[^"\\]|\\.)*"|(?<![\w.])-?\d[\d.]*(?:e[-+]?\d+)?(?![\w.]))')
_START_UP = re.compile(r"_(06inz|08bnd)\w*\.c$")


def rewrite(file: str, text: str) -> str:
    if file.endswith(("_init_fmu.c", "_FMU.c")):
        return _ATTRIBUTE_SETTER.sub(lambda found: found["head"] + _as_loops(found["body"]) + "}", text)
    # In an FMU every variable is a scalar, and so its own index. Nothing reads which equation came last.
    text = _TRACE.sub("", _INDEX.sub(r"\1", text))
    if _START_UP.search(file):
        return text
    text = _MODEL_HEADER.sub(lambda found: f'{found[0]}#include "{INLINE_HEADER}"\n', text, count=1)
    return _CALL_TABLE.sub(_as_direct_calls, text)


def _as_direct_calls(table: re.Match[str]) -> str:
    """A processor cannot predict where one loop calls a thousand functions."""
    return "\n  ".join(f"{name}(data, threadData);" for name in re.findall(r"\w+", table["names"]))


def _as_loops(statements: str) -> str:
    """Turn independent assignments that differ only in their literals into loops over tables."""
    rows: dict[tuple[str, ...], list[list[str]]] = defaultdict(list)  # by the code between the literals
    kept = []
    for line in statements.splitlines():
        parts = _LITERAL.split(line)
        if len(parts) == 1 or "mmc_" in line or "MMC_" in line:  # those macros need true literals
            kept.append(line)
        else:
            rows[tuple(parts[::2])].append(parts[1::2])
    for code, table in rows.items():
        columns = list(zip(*table, strict=True))
        arrays = (
            f"static {_c_type(values)} const c{number}[] = {{{','.join(values)}}};"
            for number, values in enumerate(columns)
        )
        statement = "".join(f"{part}c{number}[row]" for number, part in enumerate(code[:-1])) + code[-1]
        kept += ["  {", *arrays, f"for (int row = 0; row < {len(table)}; row++) {statement}", "  }"]
    return "\n".join(kept) + "\n"


def _c_type(literals: tuple[str, ...]) -> str:
    if literals[0].startswith('"'):
        return "char *"
    return "long long" if all(literal.lstrip("-").isdigit() for literal in literals) else "double"
