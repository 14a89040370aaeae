"""Finds the variables that would make the Jacobian dense.

A flow that depends on d states and drives r derivatives gives d*r entries. As an algebraic unknown of the
linear system it gives d + r, and the step is the same.
"""

from pyorchestrator.compiler.embedded.flat import FlatModel, Role

LEAST_SAVING = 60  # entries


def shared_variables(flat: FlatModel, blocks: list[list[str]], uses: dict[str, list[str]]) -> set[str]:
    """`blocks` are the unknowns in causal order, and `uses` the symbols in the equation of each."""
    states = [variable.name for variable in flat.having(Role.STATE)]
    drives = {f"der({name})": 1 << index for index, name in enumerate(states)}  # sets, as bits
    for names in reversed(blocks):
        driven = _union([drives.get(name, 0) for name in names])
        for name in names:
            for used in uses[name]:
                drives[used] = drives.get(used, 0) | driven

    sources = {name: 1 << index for index, name in enumerate(states)}
    shared = set()
    for position, names in enumerate(blocks, len(states)):
        found = _union([sources.get(used, 0) for name in names for used in uses[name]])
        saving = (found.bit_count() - 1) * (drives.get(names[0], 0).bit_count() - 1)
        if found and saving >= LEAST_SAVING and len(names) == 1 and names[0] in flat.variables:
            shared.add(names[0])
            found = 1 << position
        sources |= dict.fromkeys(names, found)
    return shared


def _union(sets: list[int]) -> int:
    union = 0
    for members in sets:
        union |= members
    return union
