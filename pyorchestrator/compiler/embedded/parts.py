"""Writes straight-line C as a function that calls its parts in turn.

Such code has no loops, so the processor spends its time on fetching instructions. On x86-64 an element within
16 doubles of a pointer takes three bytes less to address. So elements that lie close together, and are used
close together, are reached through a pointer of their own. That saves about a seventh of a plant FMU's time.
"""

import re
from collections import defaultdict

WINDOW = 32  # elements that one pointer reaches
LONGEST_GAP = 80  # uses of other elements; past this, a pointer is not worth its register
FEWEST_USES = 6  # that make it worth setting a pointer

_ELEMENT = re.compile(r"\b([a-z])\[(\d+)\]")


def c_function(name: str, parameters: str, arguments: str, bodies: list[list[str]]) -> str:
    """Each body is the statements of one part. The arrays have names of one letter."""
    parts = (
        f"PART {name}_{index}({parameters}) {{\n{_with_pointers(body)}\n}}\n"
        for index, body in enumerate(bodies)
    )
    calls = "".join(f" {name}_{index}({arguments});" for index in range(len(bodies)))
    return "".join(parts) + f"static void {name}({parameters}) {{{calls} }}\n"


def _with_pointers(statements: list[str]) -> str:
    uses = [(array, int(index)) for array, index in _ELEMENT.findall("".join(statements))]
    texts = [f"{array}[{index}]" for array, index in uses]
    declarations = [""] * len(uses)
    for run in _runs(uses):
        if len(run) >= FEWEST_USES:
            array, indices = uses[run[0]][0], [uses[position][1] for position in run]
            middle = (min(indices) + max(indices) + 1) // 2
            declarations[run[0]] = f"POINTER(p{run[0]},{array}[{middle}])"
            for position, index in zip(run, indices, strict=True):
                texts[position] = f"p{run[0]}[{index - middle}]"

    lines, first, replacements = [], 0, iter(texts)
    for statement in statements:
        line, count = _ELEMENT.subn(lambda _: next(replacements), statement)
        lines.append("".join(declarations[first : first + count]) + line)
        first += count
    return "\n".join(lines)


def _runs(uses: list[tuple[str, int]]) -> list[list[int]]:
    """Group the positions of the uses by their window, and cut each group at its long gaps."""
    windows: dict[tuple[str, int], list[list[int]]] = defaultdict(list)
    for position, (array, index) in enumerate(uses):
        runs = windows[array, index // WINDOW]
        if runs and position - runs[-1][-1] <= LONGEST_GAP:
            runs[-1].append(position)
        else:
            runs.append([position])
    return [run for runs in windows.values() for run in runs]
