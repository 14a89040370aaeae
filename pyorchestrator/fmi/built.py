"""Opens the FMUs that our own compilers build. They run in this process, and their state is set by name."""

import ctypes
import re
from collections import defaultdict
from collections.abc import Mapping
from ctypes import c_void_p
from pathlib import Path

from pyorchestrator.archives.description import describe_fmu
from pyorchestrator.archives.fmu import CO_SIMULATION, MODEL_EXCHANGE, Fmu, Value
from pyorchestrator.archives.screening import open_archive
from pyorchestrator.errors import BuildError
from pyorchestrator.files import cached
from pyorchestrator.fmi.binaries import shipped_binary
from pyorchestrator.fmi.calls import BuiltCalls, FmuError
from pyorchestrator.fmi.instance import Instance
from pyorchestrator.fmi.structure import is_meter

_LEAD = 1e-4  # s; initialising this early leaves an event at the start until the memory is in place

# OpenModelica's instances are reused, since each new one takes two of the process's 1,024 thread keys.
_idle_handles: dict[str, list[c_void_p]] = defaultdict(list)


def open_built(path: Path, compiler: str = "embedded") -> Instance:
    fmu = describe_fmu(path)

    def unpack(folder: Path) -> None:
        with open_archive(path) as archive:
            archive.unpack(folder)

    is_embedded = compiler == "embedded"
    folder = cached("unpacked", fmu.digest, unpack)
    kind = CO_SIMULATION if is_embedded else MODEL_EXCHANGE
    library = ctypes.CDLL(str(folder / str(shipped_binary(fmu, kind))))
    calls = BuiltCalls(fmu, kind, library) if is_embedded else _HookedCalls(fmu, kind, library)
    calls.instantiate(folder / "resources")
    instance = Instance(calls) if is_embedded else _OpenModelicaInstance(calls, hook_prefix="plantwide_")
    instance.answers_at_once = True  # our runtime works the outputs out when they are read
    return instance


def memory_of(fmu: Fmu) -> list[str]:
    """Return the variables that, with the parameters and inputs, fix the state of one of our FMUs."""
    states = [state.name for state in fmu.states]
    # The embedded compiler also keeps the last solution of each implicit equation, as the next guess.
    keeps_guesses = not fmu.tool.startswith("OpenModelica")
    others = [
        variable.name
        for variable in fmu.variables.values()
        if variable.is_number
        and variable.causality in ("local", "output")
        and (
            variable.variability == "discrete"
            or (keeps_guesses and variable.variability == "continuous" and variable.is_settable)
        )
    ]
    return list(dict.fromkeys([*states, *others]))


class _HookedCalls(BuiltCalls):
    """The functions named plantwide_* come from compiler/openmodelica/plantwide_hooks.c."""

    def instantiate(self, resources: Path) -> None:
        library = self.library
        if not hasattr(library, "plantwide_instantiate"):
            raise BuildError("OpenModelica needs CMake 3.21 or later to build FMUs for Plantwide.")
        library.plantwide_instantiate.restype = c_void_p
        library.plantwide_message.restype = ctypes.c_char_p
        try:
            self.handle = _idle_handles[library._name].pop()
        except IndexError:
            texts = self.fmu.kinds[self.kind].identifier, self.fmu.token, resources.as_uri()
            self.handle = c_void_p(library.plantwide_instantiate(*map(str.encode, texts)))
        if not self.handle:
            raise self.failure("")

    def hook(self, name: str) -> None:
        if getattr(self.library, f"plantwide_{name}")(self.handle):
            raise self.failure("")

    def close(self) -> None:
        _idle_handles[self.library._name].append(self.handle)

    def _last_message(self) -> str:
        message = self.library.plantwide_message().decode(errors="replace")
        return re.sub(r'The following assertion has been violated.*--> "(.*)"', r"\1", message, flags=re.S)


class _OpenModelicaInstance(Instance):
    """An FMU that OpenModelica has built. Only `initialise` sets parameters, and it also releases the FMU."""

    calls: _HookedCalls

    def initialise(self, time: float, tolerance: float | None, values: Mapping[str, Value]) -> None:
        """The memory is set by name, because saving and restoring an FMU state corrupts the parameters."""
        calls, variables = self.calls, self.fmu.variables
        compiled_in = sorted(name for name in values if variables[name].causality == "calculatedParameter")
        calls.reset()
        calls.hook("prepare")
        self._put({name: value for name, value in values.items() if name not in compiled_in})
        calls.enter_initialization(time - _LEAD, None)
        self._time, self._tolerance = time - _LEAD, tolerance or self._tolerance
        self.release()
        self._put_memory(values)
        self._time = time
        self._start_driver()
        calls.hook("remember")  # a schedule with mod() may have turned during the lead
        for name, compiled in zip(compiled_in, self.get(compiled_in), strict=True):
            if compiled != values[name]:
                raise FmuError(f"OpenModelica has compiled it in as {compiled:g}. Change the model.", name)

    def failure(self) -> FmuError:
        error = super().failure()
        # A meter drives nothing, so it is only ever blamed for an equation that could not be evaluated.
        if is_meter(error.subject):
            message = re.sub(r"^\S+\.c:\d+: ", "", str(self.calls.failure("")))
            return FmuError(f"an equation has no solution. OpenModelica says: {message}")
        return error

    def _put_memory(self, values: Mapping[str, Value]) -> None:
        """Set the states and discrete variables again, since initialisation has overwritten them."""
        assert self.driver
        variables = self.fmu.variables
        reals = {variables[name].reference: values[name] for name in values if variables[name].type == "Real"}
        references = [variables[state.name].reference for state in self.fmu.states]
        states = {place: reals[reference] for place, reference in enumerate(references) if reference in reals}
        self._drive(self.driver.set_states, states)
        self._drive(self.driver.interrupt)
        discrete = [name for name in values if variables[name].variability == "discrete"]
        self._put({name: values[name] for name in discrete if variables[name].causality != "input"})
        self.calls.hook("remember")
