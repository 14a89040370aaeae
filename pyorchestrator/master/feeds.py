"""The influents and logs of each period of a run, and how long it lasts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path

from pyorchestrator.errors import InputError
from pyorchestrator.master.clock import DAY, NEVER, from_days
from pyorchestrator.master.logs import Logs
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.plant import Plant, Source
from pyorchestrator.plant.schema import MOST_DAYS
from pyorchestrator.plant.source_settings import SourceSettings, refuse_idle_flags
from pyorchestrator.plant.sources import placing_constants, settler_doubt, source_setup
from pyorchestrator.series.influent import Influent, InfluentOptions, constant_influent, read_influent
from pyorchestrator.series.influent.doubts import constant_doubts

DEFAULT_DAYS = 10  # where neither the plant file nor an influent file says
SAME_START = 1 / 1440  # d, within which two files start together


@dataclass(frozen=True)
class Origin:
    """The time in an influent file that is the run's day 0."""

    time: float  # d, of the calendar if `is_dated`, or else as the file counts them
    is_dated: bool


@dataclass
class Feeds:
    """`influent` replaces the file of the plant's first source, after the warm-up."""

    plant: Plant
    influent: Path | None = None
    read: Sequence[str] = ()  # KEY=VALUE, for that file
    warnings: list[str] = field(default_factory=list)  # why a result may be wrong
    notes: list[str] = field(default_factory=list)  # what was assumed
    digests: dict[str, str] = field(default_factory=dict)  # of each file that was read

    def __post_init__(self) -> None:
        self.influent = self.influent or self.plant.influent
        self._first = next(iter(self.plant.sources), None)
        self.setups = {name: source_setup(self.plant, source) for name, source in self.plant.sources.items()}
        self.tables: dict[tuple[str, Path], Influent] = {}  # by source and file
        self._schedules: dict[tuple[str, Path | None], Schedule] = {}
        self._warm_up_files = [
            self.plant.declaration.folder(["protocol", "warm_up", index]) / period.file
            if period.file
            else None
            for index, period in enumerate(self.plant.protocol.warm_up)
        ]
        self._is_checked = False
        self._logs: dict[str, Schedule] = {}  # by unit
        if self.read and not self.influent:
            raise InputError(
                "--read is for the file of --influent. For a source's own file, use its 'read' table."
            )
        if self.influent and not self._first:
            raise InputError("the plant has no source that an influent file could feed.", self.influent)

    def check(self) -> None:
        """Read the files now, so that a fault in one shows before anything is compiled."""
        if self._is_checked:
            return
        self._is_checked = True
        self._period(self.influent)
        for name, source in self.plant.sources.items():
            self._tell(name, constant_doubts(self.setups[name]), ())
            if source.read.stated:
                self._judge_options(source)
        if self.plant.logged:
            self._read_logs()

    def rehearse(self, days: float | None = None) -> int:
        """Ask for all that a run of the plant's protocol asks for, and return its length in ticks."""
        length, _ = self.main(days)
        if self.plant.protocol.start != "influent":
            self.warm_up()
        if self.plant.protocol.start == "steady":
            self.steady()
        return length

    def steady(self, follows_influent: bool = False) -> dict[str, Schedule]:
        """Return each source's constants. What they leave out is the flow-weighted mean of its file."""
        self.check()
        found, files = {}, {}
        for name, source in self.plant.sources.items():
            if follows_influent and self.influent and name == self._first:
                found[name] = Schedule.constant(self._schedule(source, self.influent).mean())
                self._judge_constants(source, self.influent, starts_on_them=False)
                files[name] = self.influent
            else:
                is_whole = not source.file or {"Q", "T", *source.matrix.names} <= source.constant.keys()
                rest = None if is_whole else self._schedule(source, source.file)
                found[name] = self._constant(source, rest)
                if source.file and "Q" not in source.constant:
                    files[name] = source.file
        self._doubt_flows(found, files)
        return found | self._mean_logs()

    def warm_up(self) -> list[tuple[int, dict[str, Schedule]]]:
        self.check()
        periods = []
        for index, period in enumerate(self.plant.protocol.warm_up):
            keys, schedules = ("protocol", "warm_up", index), self._period(self._warm_up_files[index])
            # The logs belong to the days of the run's own influent.
            is_same = self._files(self._warm_up_files[index]) == self._files(self.influent)
            schedules |= self._logs if is_same else self._mean_logs()
            for name, schedule in schedules.items():
                if from_days(period.days) > schedule.length and not schedule.repeats:
                    kind = "log" if name in self._logs else "influent"
                    raise self.plant.error(
                        keys, f"the warm-up is longer than the {kind} of '{name}'. Shorten it."
                    )
            periods.append((from_days(period.days), schedules))
        return periods

    def main(self, days: float | None) -> tuple[int, dict[str, Schedule]]:
        """Return the run's length in ticks, and the schedules."""
        if days is not None and not (isinstance(days, Real) and 1 / DAY <= float(days) <= MOST_DAYS):
            raise InputError(f"--days must be above 0: a number from a millisecond to {MOST_DAYS} days.")
        self.check()
        schedules, protocol = self._period(self.influent), self.plant.protocol
        length = from_days(days) if days else self._usual_length(schedules)
        files = {name: file for name, file in self._files(self.influent).items() if file}
        for name, file in files.items():
            schedule = schedules[name]
            if length > schedule.length and not schedule.repeats:
                fix = f"Run fewer days, or repeat it with --set sources.{name}.repeat=true."
                raise InputError(
                    f"covers {schedule.length / DAY:g} of the run's {length / DAY:g} days. {fix}", file
                )
            if length > schedule.length and file == self.influent:
                self._tell("", (), [f"{file.name} covers {schedule.length / DAY:g} days, and then repeats."])
            starts_on_them = protocol.start == "steady" or any(self._warm_up_files)
            self._judge_constants(self.plant.sources[name], file, starts_on_them)
        self._doubt_flows(schedules, files)
        for name, log in self._logs.items():
            if length > log.length and not log.repeats:
                fault = f"the log of '{name}' covers {log.length / DAY:g} of the run's {length / DAY:g} days."
                raise self.plant.error(["units", name, "file"], f"{fault} Run fewer, or add repeat = true.")
        return length, schedules | self._logs

    def origin(self) -> Origin | None:
        """Return the clock of the main period's influents, or None if each of them is constant.

        Every file's first row is day 0, and the clock runs on where a file repeats. A file with dates gives
        the clock before one that counts days. Files that start at different times leave it open.
        """
        self.check()
        tables = {
            file: self.tables[name, file].file for name, file in self._files(self.influent).items() if file
        }
        varying = {file: table for file, table in tables.items() if len(table.days) > 1}
        dated = {file: table for file, table in varying.items() if table.is_dated}
        origins = {file: Origin(table.origin, table.is_dated) for file, table in (dated or varying).items()}
        if not origins:
            return None
        (first_file, first), *others = origins.items()
        for file, other in others:
            if (apart := abs(other.time - first.time)) > SAME_START:
                raise InputError(
                    f"starts {apart:.6g} d from {first_file.name}, yet both start on day 0 of the run, so a "
                    "measurement's time has no one place in it. Let the files start at the same time.",
                    file,
                )
        return first

    def _read_logs(self) -> None:
        def clock() -> tuple[float, bool] | None:
            return (origin.time, origin.is_dated) if (origin := self.origin()) else None

        ends = [schedule.length for schedule in self._period(self.influent).values() if not schedule.repeats]
        logs = Logs(self.plant, clock, min(ends, default=NEVER) / DAY)
        self._logs = logs.schedules
        self.digests |= logs.digests
        self._tell("", logs.warnings, logs.notes)

    def _mean_logs(self) -> dict[str, Schedule]:
        return {name: Schedule.constant(log.mean()) for name, log in self._logs.items()}

    def _usual_length(self, schedules: dict[str, Schedule]) -> int:
        lengths = [schedule.length for schedule in schedules.values() if schedule.length < NEVER]
        lengths = lengths or [log.length for log in self._logs.values()]
        length = from_days(self.plant.protocol.days or 0) or (min(lengths) if lengths else DEFAULT_DAYS * DAY)
        if not (self.influent and self._first) or (given := schedules[self._first].length) in (length, NEVER):
            return length
        rank = self.plant.declaration.rank
        are_stated = self.plant.protocol.days and self.influent == self.plant.influent
        if are_stated and rank(("protocol", "days")) >= rank(("protocol", "influent")):
            return length  # these days were meant for this influent
        note = (
            f"{self.influent.name} covers {given / DAY:g} days, and the plant's protocol "
            f"{length / DAY:g}: the run takes the shorter. Give --days for another length."
        )
        self._tell("", (), [note])
        return min(length, given)

    def _files(self, replacement: Path | None) -> dict[str, Path | None]:
        sources = self.plant.sources.items()
        return {
            name: replacement if replacement and name == self._first else source.file
            for name, source in sources
        }

    def _period(self, replacement: Path | None) -> dict[str, Schedule]:
        return {
            name: self._schedule(self.plant.sources[name], file)
            for name, file in self._files(replacement).items()
        }

    def _schedule(self, source: Source, file: Path | None) -> Schedule:
        if (source.name, file) not in self._schedules:
            self._schedules[source.name, file] = self._read(source, file) if file else self._constant(source)
        return self._schedules[source.name, file]

    def _read(self, source: Source, file: Path) -> Schedule:
        setup, settings = self.setups[source.name], SourceSettings(self.plant, source)
        flags = self.read if file == self.influent else ()
        if settings.is_shipped(file):
            setup = replace(setup, options=InfluentOptions(fractions=source.read.fractions))
        if flags:
            setup = setup.with_flags(flags)
        table = read_influent(file, setup, "refused" if source.file else "zero")
        self.tables[source.name, file] = table
        findings = table.file.findings
        refuse_idle_flags(flags, findings, file)
        self._tell(file.name, findings.warnings, findings.notes)
        self._tell(file.name, *settings.overruled_units(findings, file, flags))
        self.digests[file.name] = table.file.digest
        schedule = Schedule(table.days, table.values, source.repeat)
        totals = settings.later_totals(setup, table) if file == source.file else []
        if not totals:
            return schedule
        # The file keeps its course over time, and gets the means that totals set after it ask for.
        self._tell(file.name, (), [f"it is scaled to the mean {' and '.join(totals)} of the constants."])
        parts = {name for total in totals for name in setup.weights[total]}
        places = {name: place for place, name in enumerate(source.matrix.names, 2)}
        means, unscaled = self._constant(source, schedule).mean(), schedule.mean()
        if setup.ammonium in parts and unscaled[ammonium := places[setup.ammonium]]:
            for name in table.supplied.keys() - parts:  # it goes on following the ammonium
                means[places[name]] = unscaled[places[name]] * means[ammonium] / unscaled[ammonium]
                parts.add(name)
        return schedule.with_means([places[name] for name in parts], means)

    def _constant(self, source: Source, rest: Schedule | None = None) -> Schedule:
        with placing_constants(self.plant, source):
            values, division = constant_influent(self.setups[source.name], rest.mean() if rest else None)
        self._tell(source.name, division.warnings, division.notes)
        return Schedule.constant(values)

    def _judge_options(self, source: Source) -> None:
        for file in filter(None, self._warm_up_files if source.name == self._first else ()):
            self._schedule(source, file)  # it is read with the same options
        tables = {file: table for (name, file), table in self.tables.items() if name == source.name}
        is_replaced = self.influent is not None and source.name == self._first
        told = SourceSettings(self.plant, source).idle_options(self.setups[source.name], tables, is_replaced)
        self._tell("", *told)

    def _judge_constants(self, source: Source, file: Path, starts_on_them: bool) -> None:
        settings, table = SourceSettings(self.plant, source), self.tables[source.name, file]
        warnings = settings.overruled_constants(self.setups[source.name], table, file, starts_on_them)
        self._tell("", warnings, settings.start_only(table, file))

    def _doubt_flows(self, schedules: dict[str, Schedule], files: dict[str, Path]) -> None:
        is_told = any("Q" in self.tables[key].doubted for key in files.items())
        flows = {name: schedule.mean_flow for name, schedule in schedules.items()}
        if not is_told and (doubt := settler_doubt(self.plant, flows)):
            self._tell("", [doubt], ())

    def _tell(self, subject: str, warnings: Iterable[str], notes: Iterable[str]) -> None:
        """Add each warning and note once, after its `subject` if it has one."""
        for told, texts in ((self.warnings, warnings), (self.notes, notes)):
            for text in texts:
                if (line := f"{subject}: {text}" if subject else text) not in told:
                    told.append(line)
