"""Proposes the plant file's lines for an FMU, from the names and sizes of its variables."""

import json
import re
from collections import Counter
from dataclasses import dataclass

from pyorchestrator.archives.fmu import Fmu, Variable
from pyorchestrator.files import shipped_names
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.plant.mapping.names import Finder

_USUAL_NAMES = {"input": "inlet", "output": "outlet"}
_SYNONYMS = {"Q": ("flow",), "T": ("temperature", "temp")}
_BENCHMARK_TAIL = ("TSS", "Q", "T")  # after the components, in the IWA benchmarks' vectors


@dataclass(frozen=True)
class Proposal:
    """One port. `names` has the FMU's variable for each part that was found."""

    port: str
    is_inlet: bool
    matrix: Matrix
    names: dict[str, str]
    lines: list[str]  # for the table `variables`

    @property
    def missing(self) -> list[str]:
        return [part for part in ("Q", "T", *self.matrix.names) if part not in self.names]


def propose_ports(fmu: Fmu) -> list[Proposal]:
    matrices, finder, found = list(map(load_matrix, shipped_names("matrices"))), Finder(fmu), []
    matrices.sort(key=lambda matrix: matrix.name != "asm1")  # which wins a tie
    for causality, usual in _USUAL_NAMES.items():
        ports = finder.ports(causality)
        options = [[_by_our_names(finder, port, causality, each) for each in matrices] for port in ports]
        best = [own for each in options if (own := _best(each))]
        if not best:
            variables = fmu.having(causality)
            other = _best([_by_pattern(variables, usual, each) for each in matrices])
            best = (
                [own]
                if (own := other or _best([_by_size(fmu, causality, each) for each in matrices]))
                else []
            )
        found += best
    return found


def proposed_table(fmu: Fmu, ports: list[Proposal]) -> str:
    name = re.sub(r"\W+", "_", fmu.path.stem, flags=re.ASCII).lower()
    inlets = [each for each in ports if each.is_inlet]
    taken = {own for each in ports for own in each.names.values()}
    signals = [each for each in fmu.having("input") if each.name not in taken]
    lines = [f"[units.{name}]", f"fmu = {_text(fmu.path.name)}"]
    lines += [f'{_key(each.port)} = "<the unit upstream>"' for each in inlets]
    lines += [f'# {_key(each.name)} = <a number, or a signal such as "tank5.S_O">' for each in signals[:20]]
    lines += ["", f"[units.{name}.foreign]"]
    if not fmu.time_unit:
        lines.append('clock = "s"  # the FMU does not say; "d" if it counts days')
    for side, own in (("inlets", inlets), ("outlets", [each for each in ports if not each.is_inlet])):
        pairs = ", ".join(f'{_key(each.port)} = "{each.matrix.name}"' for each in own)
        lines += [f"{side} = {{ {pairs} }}"] * bool(own)
    variables = [line for each in ports for line in each.lines]
    variables += [
        f'# {_key(f"{each.port}.{part}")} = "<its name>", or {{ absent = true }}'
        for each in ports
        for part in each.missing
    ]
    return "\n".join(lines + ["", f"[units.{name}.foreign.variables]", *variables] * bool(variables))


def _best(options: list[Proposal]) -> Proposal | None:
    best = min(options, key=lambda each: len(each.missing) - len(each.names))
    return best if len(best.names) > len(best.missing) else None


def _by_our_names(finder: Finder, port: str, causality: str, matrix: Matrix) -> Proposal:
    spellings = {part: [f"{port}.{part}"] for part in ("Q", "T")}
    is_listed = len(finder.fmu.arrays.get(f"{port}.c", ())) == len(matrix.names)
    for index, part in enumerate(matrix.names, 1):
        spellings[part] = [f"{port}.{part}"] + [f"{port}.c[{index}]"] * is_listed
    found = {part: finder.guess(names, (causality,)) for part, names in spellings.items()}
    return Proposal(
        port, causality == "input", matrix, {part: each.name for part, each in found.items() if each}, []
    )


def _by_pattern(variables: list[Variable], port: str, matrix: Matrix) -> Proposal:
    """Find what most names have around a part, as in `SNH_in`, whatever the case and the underscores."""
    hits: dict[str, dict[str, str]] = {}  # by pattern and part
    for part in ("Q", "T", *matrix.names):
        words = "|".join([part.replace("_", "_?"), *_SYNONYMS.get(part, ())])
        for each in variables:
            for hit in re.finditer(f"(?=({words}))", each.name, re.IGNORECASE):
                pattern = each.name[: hit.start(1)] + "{}" + each.name[hit.end(1) :]
                hits.setdefault(pattern, {})[part] = each.name
    counts = Counter({pattern: len(own) for pattern, own in hits.items()})
    pattern = counts.most_common(1)[0][0] if counts else ""
    names = hits.get(pattern, {})
    odd = {part: name for part, name in names.items() if name != pattern.replace("{}", part)}
    lines = [f"{port} = {_text(pattern)}"] * (len(odd) < len(names))
    lines += [f'"{port}.{part}" = {_text(name)}' for part, name in odd.items()]
    return Proposal(port, port == "inlet", matrix, names, lines)


def _by_size(fmu: Fmu, causality: str, matrix: Matrix) -> Proposal:
    port, count = _USUAL_NAMES[causality], len(matrix.names)
    orders = {count: list(matrix.names), count + 2: ["Q", "T", *matrix.names]}
    if matrix.name == "asm1":  # BSM2's vector has five spare places
        orders |= {count + spare + 3: [*matrix.names, *_BENCHMARK_TAIL, *[""] * spare] for spare in (0, 5)}
    for name, array in fmu.arrays.items():
        if array[0].causality == causality and (order := orders.get(len(array))):
            line = (
                f"{port} = {{ name = {_text(name)}, order = {json.dumps(order)} }}  # a guess from its size"
            )
            names = {part or each.name: each.name for part, each in zip(order, array, strict=True)}
            return Proposal(port, causality == "input", matrix, names, [line])
    return Proposal(port, causality == "input", matrix, {}, [])


def _text(text: str) -> str:
    return json.dumps(text)


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _text(name)
