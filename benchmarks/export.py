"""The whole of BSM2 as one FMU, in other simulators and under Wine: `python -m benchmarks.export [DAYS]`."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fmpy
import numpy as np

import pyorchestrator as po
from pyorchestrator.compiler.toolchain import cross_compiler, fmi_headers, run_compiler
from tests.support.importers import STEP, centred, deviation, in_fmpy, in_libcosim, influent_table

PARTS = ("Q", "S_NH", "S_NO", "S_S", "X_BH", "S_ALK")
OUTPUTS = [f"effluent.{part}" for part in PARTS]
WINE_DAYS, WINE_FLOW = 10, 30000.0


def with_slopes(fmu: Path, table: np.ndarray, days: float) -> np.ndarray:
    """FMPy 0.3.32 fails to set these by itself unless there are nine inputs. The table has a row a step."""
    names = table.dtype.names[1:]
    references = {
        variable.name: variable.valueReference for variable in fmpy.read_model_description(fmu).modelVariables
    }
    slopes = iter((np.diff([table[name] for name in names]).T[1:] / STEP).tolist())

    def prepare_next(time: float, recorder: fmpy.simulation.Recorder) -> bool:
        row = next(slopes, [0] * len(names))
        recorder.fmu.setRealInputDerivatives([references[name] for name in names], [1] * len(names), row)
        return True

    return in_fmpy(fmu, table, days, OUTPUTS, step_finished=prepare_next)


def compare_importers(fmu: Path, days: float) -> None:
    table, ours = influent_table("bsm2", fmu.parent, days), po.load("bsm2").run(days).streams["effluent"][1:]
    for step in (STEP, 60):
        held = in_fmpy(fmu, table, 2, OUTPUTS, output_interval=step)["effluent.S_NH"][:: STEP // step][1:]
        print(f"Inputs held for {step} s, 2 days: S_NH {deviation(held, ours['S_NH'][: len(held)]):.2%} off")
    importers = {
        "FMPy, with the inputs' slopes": lambda: with_slopes(fmu, table, days)[1:],
        "FMPy": lambda: in_fmpy(fmu, centred(table, STEP), days, OUTPUTS)[1:],
        "libcosimpy": lambda: in_libcosim(fmu, centred(table, STEP), days, OUTPUTS, STEP),
    }
    for name, run in importers.items():
        started = time.process_time()
        theirs = run()
        print(f"{name}: {days:g} days in {time.process_time() - started:.0f} CPU s", flush=True)
        for part, output in zip(PARTS, OUTPUTS, strict=True):
            mean = theirs[output].mean() / ours[part].mean() - 1
            print(
                f"  {output}: mean {mean:+.4%}, root mean square {deviation(theirs[output], ours[part]):.4%}"
            )


def compare_wine(fmu: Path) -> None:
    folder, description = Path(fmpy.extract(fmu, fmu.parent / "unpacked")), fmpy.read_model_description(fmu)
    host, source = folder / "host.exe", Path(__file__).with_name("export_host.c")
    run_compiler(
        [*cross_compiler("x86_64-windows-gnu"), "-O1", f"-I{fmi_headers()}", str(source), "-o", str(host)]
    )
    references = {variable.name: variable.valueReference for variable in description.modelVariables}
    library = f"binaries/win64/{description.coSimulation.modelIdentifier}.dll"
    arguments = [library, description.guid, WINE_DAYS * 86400 // STEP]
    arguments += [references["influent.Q"], WINE_FLOW, *(references[name] for name in OUTPUTS)]
    printed = subprocess.check_output(["wine", host, *map(str, arguments)], cwd=folder, text=True)
    windows = np.loadtxt(printed.splitlines()).T
    linux = in_fmpy(fmu, None, WINE_DAYS, OUTPUTS, start_values={"influent.Q": WINE_FLOW})[1:]
    worst = max(np.abs(column / linux[name] - 1).max() for name, column in zip(OUTPUTS, windows, strict=True))
    print(f"Wine against Linux, {WINE_DAYS} days after a step in the flow: at most {worst:.1e} apart")


def main(days: float = 609) -> None:
    has_wine = bool(shutil.which("wine"))
    with tempfile.TemporaryDirectory() as folder:
        fmu = Path(folder, "bsm2.fmu")
        po.export("bsm2", fmu, platforms=["win64"] * has_wine)
        compare_importers(fmu, days)
        if has_wine:
            compare_wine(fmu)
        else:
            print("Wine is not installed, so the Windows binary was not run.")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
