"""Proposes the plant file's lines for an FMU, from the names and sizes of its variables."""

import itertools
import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from pyorchestrator.archives.fmu import Fmu, Variable
from pyorchestrator.errors import InputError
from pyorchestrator.files import shipped_names
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.plant.mapping.names import Finder
from pyorchestrator.series.units import is_flow, is_temperature

MOST_SIGNALS = 20  # inputs that a proposal lists

_USUAL_NAMES = {"input": "inlet", "output": "outlet"}
_SYNONYMS = {"Q": ("flow",), "T": ("temperature", "temp")}
_LIKE_TEMPERATURE = re.compile(r"(?i:temp)|(?<![A-Z])T(?![A-Z])|(?<![a-zA-Z])t(?![a-z])")
_BENCHMARK_TAIL = ("TSS", "Q", "T")  # after the components, in the IWA benchmarks' vectors


@dataclass(frozen=True)
class Proposal:
    """One port. `names` has the FMU's variable for each part that was found."""

    port: str
    is_inlet: bool
    matrix: Matrix
    names: dict[str, str]
    lines: list[str]  # for the table `variables`
    doubt: str = ""  # why it needs a person's eye

    @property
    def missing(self) -> list[str]:
        return [part for part in ("Q", "T", *self.matrix.names) if part not in self.names]

    @property
    def score(self) -> int:
        """The parts that were found, less those that were not."""
        return 2 + len(self.matrix.names) - 2 * len(self.missing)


def propose_ports(fmu: Fmu) -> list[Proposal]:
    matrices = [load_matrix(name) for name in shipped_names("matrices")]
    matrices.sort(key=lambda matrix: matrix.name != "asm1")  # which wins a tie
    finder, found = Finder(fmu), []
    for causality in _USUAL_NAMES:
        named = [
            _best([_by_our_names(finder, port, causality, matrix) for matrix in matrices])
            for port in finder.ports(causality)
        ]
        if not any(named):
            patterns = [option for matrix in matrices for option in _by_pattern(fmu, causality, matrix)]
            arrays = [option for matrix in matrices for option in _by_size(fmu, causality, matrix)]
            named = [_best(patterns) or min(arrays, key=lambda option: len(option.missing), default=None)]
        found += [proposal for proposal in named if proposal]
    return found


def sure_names(fmu: Fmu, matrix: Matrix, is_inlet: bool, wanted: Collection[str]) -> dict[str, str]:
    """Return the FMU's names for the parts of its only stream of `matrix`, if it has one.

    Raise the reason if it has several, or if there is doubt about a `wanted` part.
    """
    causality = "input" if is_inlet else "output"
    finder = Finder(fmu)
    options = [_by_our_names(finder, port, causality, matrix) for port in finder.ports(causality)]
    options = [option for option in (*options, *_by_pattern(fmu, causality, matrix)) if option.score > 0]
    options = sorted(options or _by_size(fmu, causality, matrix), key=lambda option: option.score)
    # Two ways to find one stream agree on its first part, and the fuller one counts.
    streams = {
        next(iter(option.names.values())): option
        for option in options
        if "Q" in option.names or "Q" not in wanted
    }
    if len(streams) > 1:
        raise InputError(f"Several of its streams would fit, such as those with {', '.join(streams)}.")
    if not streams:
        return {}
    (stream,) = streams.values()
    if stream.doubt:
        raise InputError(stream.doubt)
    if "T" in wanted and "T" in stream.missing:
        for variable in fmu.having(causality):
            if is_temperature(variable.unit) or _LIKE_TEMPERATURE.search(variable.name):
                raise InputError(f"Its names nearly fit, but '{variable.name}' may or may not be T.")
    return stream.names


def proposed_table(fmu: Fmu, ports: list[Proposal]) -> str:
    name = re.sub(r"\W+", "_", fmu.path.stem, flags=re.ASCII).lower()
    inlets = [proposal for proposal in ports if proposal.is_inlet]
    taken = {variable for proposal in ports for variable in proposal.names.values()}
    signals = [variable for variable in fmu.having("input") if variable.name not in taken]
    lines = [f"[units.{name}]", f"fmu = {_text(fmu.path.name)}"]
    lines += [f'{_key(proposal.port)} = "<the unit upstream>"' for proposal in inlets]
    lines += [
        f'# {_key(signal.name)} = <a number, or a signal such as "tank5.S_O">'
        for signal in signals[:MOST_SIGNALS]
    ]
    lines += ["", f"[units.{name}.foreign]"]
    if not fmu.time_unit:
        lines.append('clock = "s"  # the FMU does not say; "d" if it counts days')
    outlets = [proposal for proposal in ports if not proposal.is_inlet]
    for side, proposals in (("inlets", inlets), ("outlets", outlets)):
        pairs = ", ".join(f'{_key(proposal.port)} = "{proposal.matrix.name}"' for proposal in proposals)
        if proposals:
            lines.append(f"{side} = {{ {pairs} }}")
    variables = [line for proposal in ports for line in proposal.lines]
    variables += [
        f'# {_key(f"{proposal.port}.{part}")} = "<its name>", or {{ absent = true }}'
        for proposal in ports
        for part in proposal.missing
    ]
    if variables:
        lines += ["", f"[units.{name}.foreign.variables]", *variables]
    return "\n".join(lines)


def _best(options: list[Proposal]) -> Proposal | None:
    best = max(options, key=lambda option: option.score, default=None)
    return best if best and best.score > 0 else None


def _by_our_names(finder: Finder, port: str, causality: str, matrix: Matrix) -> Proposal:
    spellings = {part: [f"{port}.{part}"] for part in ("Q", "T")}
    is_listed = len(finder.fmu.arrays.get(f"{port}.c", ())) == len(matrix.names)
    for index, part in enumerate(matrix.names, 1):
        spellings[part] = [f"{port}.{part}"]
        if is_listed:
            spellings[part].append(f"{port}.c[{index}]")
    found = {part: finder.guess(names, (causality,)) for part, names in spellings.items()}
    return Proposal(
        port,
        causality == "input",
        matrix,
        {part: variable.name for part, variable in found.items() if variable},
        [],
    )


def _by_pattern(fmu: Fmu, causality: str, matrix: Matrix) -> Iterator[Proposal]:
    """Find what names have around a part, as in `SNH_in`, whatever the case and the underscores."""
    port, variables = _USUAL_NAMES[causality], fmu.having(causality)
    derived = list(matrix.derived) if causality == "input" else []
    hits: dict[str, dict[str, list[str]]] = {}  # by pattern and part
    for part in dict.fromkeys(("Q", "T", *matrix.names, *derived)):
        words = (part.replace("_", "_?"), *_SYNONYMS.get(part, ()))
        for word, variable in itertools.product(words, variables):
            for hit in re.finditer(f"(?=({word}))", variable.name, re.IGNORECASE):
                pattern = variable.name[: hit.start(1)] + "{}" + variable.name[hit.end(1) :]
                hits.setdefault(pattern, {}).setdefault(part, []).append(variable.name)
    for pattern, fitting in hits.items():
        names = {part: found[-1] for part, found in fitting.items()}
        odd = {part: name for part, name in names.items() if name != pattern.replace("{}", part)}
        lines = [f"{port} = {_text(pattern)}"] if len(odd) < len(names) else []
        lines += [f'"{port}.{part}" = {_text(name)}' for part, name in odd.items()]
        yield Proposal(port, causality == "input", matrix, names, lines, _clash(fitting))


def _clash(fitting: dict[str, list[str]]) -> str:
    parts: dict[str, str] = {}
    for part, names in fitting.items():
        if len(names) > 1:
            return f"Both '{names[0]}' and '{names[1]}' may be {part}."
        if parts.setdefault(names[0], part) != part:
            return f"'{names[0]}' may be {parts[names[0]]} or {part}."
    return ""


def _by_size(fmu: Fmu, causality: str, matrix: Matrix) -> Iterator[Proposal]:
    port, count = _USUAL_NAMES[causality], len(matrix.names)
    orders = {count: list(matrix.names), count + 2: ["Q", "T", *matrix.names]}
    if matrix.name == "asm1":  # BSM2's vector has five spare places
        orders |= {count + spare + 3: [*matrix.names, *_BENCHMARK_TAIL, *[""] * spare] for spare in (0, 5)}
    for name, array in fmu.arrays.items():
        if array[0].causality == causality and (order := orders.get(len(array))):
            line = (
                f"{port} = {{ name = {_text(name)}, order = {json.dumps(order)} }}  # a guess from its size"
            )
            names = {part or element.name: element.name for part, element in zip(order, array, strict=True)}
            flows = [element.name for element in array if _is_flow(element)]
            doubt = (
                "" if flows == [names.get("Q")] else f"'{name}' has a fitting size, but its order is unknown."
            )
            yield Proposal(port, causality == "input", matrix, names, [line], doubt)


def _is_flow(variable: Variable) -> bool:
    return is_flow(variable.unit) or bool(re.search(r"\b(Q|[Ff]low)\b", variable.description))


def _text(text: str) -> str:
    return json.dumps(text)


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _text(name)
