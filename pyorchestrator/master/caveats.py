"""What a run's steady state rests on, and why it may not be what a long run settles to."""

from collections.abc import Iterator, Mapping

from pyorchestrator.errors import SimulationError
from pyorchestrator.master.clock import DAY, MINUTE, next_multiple
from pyorchestrator.master.cosimulation import Master
from pyorchestrator.master.cycles import in_words, timers_of
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.steady import SteadyState, first_to_move
from pyorchestrator.plant import Plant
from pyorchestrator.plant.mapping.sections import cut_loops

PROBES = (7 * MINUTE, 67 * MINUTE, 431 * MINUTE, 1871 * MINUTE, 11_003 * MINUTE)  # primes, to miss any cycle
LONG_FOR_CONTROL = 15 * MINUTE
MOVED = 0.01  # relative


def cycle_notes(plant: Plant, found: SteadyState) -> Iterator[str]:
    span, timers = in_words(found.span), timers_of(plant)
    if not found.repeats:
        names = ", ".join(f"'{timer.name}'" for timer in timers if timer.is_running) or "its parts"
        yield (
            f"the plant never repeats itself, as the switching of {names} has no common cycle. It was run "
            f"until its means over {span} had settled, and those count as its steady state."
        )
    elif found.span:
        yield f"the plant repeats itself every {span}. That cycle, with its means, is its steady state."
    sunlit = [unit for unit in plant.units.values() if "daylight" in unit.outline.entries]
    if any(unit.values.get("daylight") != 1 for unit in sunlit):
        yield "the steady state has the mean light of a day and a night, so it lacks their swing of oxygen."
    for timer in timers:
        name, day = timer.name, timer.first / DAY
        if not timer.is_running and day > 0:
            yield f"the steady state is that before '{name}' first switches, on day {day:g}."
        elif not timer.is_running:
            yield f"the steady state has '{name}' at its mean, as its period is {in_words(timer.period)}."


def refuse_endless_timers(plant: Plant) -> None:
    for timer in timers_of(plant):
        if not timer.is_running and timer.first <= 0:
            raise SimulationError(
                f"the plant has no steady state that can be found: '{timer.name}' repeats only every "
                f"{in_words(timer.period)}. Put a number in its place, or use `plantwide run`."
            )


def coarse_wires(plant: Plant, master: Master) -> Iterator[str]:
    """A wire between FMUs holds its value over a step, so it misses a switch inside the step."""
    for timer in timers_of(plant):
        sender = master.owners[timer.unit]
        for unit in plant.units.values():
            receiver = master.owners[unit.name]
            is_wired = receiver is not sender and any(wire.unit == timer.unit for wire in unit.wires.values())
            step = max(master.steps[sender], master.steps[receiver])
            is_off_step = any(instant % step for instant in timer.instants)
            if is_wired and is_off_step and step > MOVED * (timer.duration or 0):
                yield (
                    f"'{timer.name}' switches between the steps of {in_words(step)}, and '{unit.name}' is in "
                    "another FMU, which sees it only at each step. Put both in one FMU, or shorten the step."
                )


def foreign_gaps(plant: Plant) -> Iterator[str]:
    """Tell what the plant lacks because a third-party FMU is in a unit's place."""
    for unit in plant.units.values():
        if unit.foreign:
            yield from unit.foreign.warnings
            if unit.ports and not {"held[1]", "declared[1]", "leak[1]"} & unit.foreign.ties.keys():
                yield (
                    f"'{unit.name}': {unit.foreign.fmu.path.name} shows only its ports. What it stores "
                    "or exchanges as gas is its residual in the ledger."
                )


def slow_control(plant: Plant, master: Master) -> Iterator[str]:
    groups = cut_loops(plant)
    for name, unit in plant.units.items():
        if (
            unit.foreign
            and unit.group in groups
            and (step := master.steps[master.owners[name]]) > LONG_FOR_CONTROL
        ):
            yield (
                f"'{name}' is a foreign FMU in a control loop, whose signals pass only every "
                f"{in_words(step)}. The loop may swing or stall. Shorten --step, or its group's 'step'."
            )


def clock_driven_models(
    plant: Plant, master: Master, feeds: Mapping[str, Schedule], found: SteadyState
) -> Iterator[str]:
    """Warn if a user's model leaves the steady state after day 0, which the search never reaches."""
    units = plant.units.values()
    users_models = [f"'{unit.name}'" for unit in units if unit.is_users_model]
    moves_anyway = (
        not found.repeats
        or any(not timer.is_running for timer in timers_of(plant))
        or any(
            unit.foreign or ("noise" in unit.outline.entries and not unit.structure.get("ideal"))
            for unit in units
        )
    )
    if users_models and not moves_anyway:
        master.feed(feeds, 0)
        master.begin(0, found.state)
        times = [next_multiple(time, found.span or 1) for time in PROBES]
        if name := first_to_move(master, plant, times, MOVED):
            yield (
                f"the plant does not stay in this state: from day 0 on, {name} moves. One of your own models "
                f"({', '.join(users_models)}) may act by the clock. "
                "Use `plantwide run` for what the plant settles to."
            )
