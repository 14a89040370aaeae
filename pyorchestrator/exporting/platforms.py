"""Builds an FMU's binaries: for this machine, and through Zig's compiler for others."""

import struct
from collections.abc import Sequence

from pyorchestrator.compiler.embedded.archive import model_identifier, shared_library
from pyorchestrator.compiler.embedded.translation import Translation
from pyorchestrator.compiler.toolchain import cross_compiler
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi import binaries as host
from pyorchestrator.progress import Progress

# By FMI 2.0's name: the ending, and Zig's target for each of FMI 3.0's names.
PLATFORMS = {
    "win64": (".dll", {"x86_64-windows": "x86_64-windows-gnu"}),
    "darwin64": (".dylib", {"x86_64-darwin": "x86_64-macos.10.13", "aarch64-darwin": "aarch64-macos.11.0"}),
    "linux64": (".so", {"x86_64-linux": "x86_64-linux-gnu.2.17"}),
}
_SPELLINGS = {"all": [*PLATFORMS], "windows": ["win64"], "macos": ["darwin64"], "linux": ["linux64"]} | {
    name: [platform] for platform, (_, targets) in PLATFORMS.items() for name in (platform, *targets)
}
_UNIVERSAL_MAGIC = 0xCAFEBABE
_PAGE_BITS = 14  # the parts of a universal binary start on pages of 16 KiB


def read_platforms(wishes: Sequence[str]) -> list[str]:
    found = []
    for name in (word.strip() for wish in wishes for word in wish.split(",")):
        if name.lower() not in _SPELLINGS:
            raise InputError(f"'{name}' is not a platform. {suggest(name, [*PLATFORMS, 'macos', 'all'])}")
        found += _SPELLINGS[name.lower()]
    return list(dict.fromkeys(found))


def binaries(model: Translation, fmi: int, platforms: Sequence[str], progress: Progress) -> dict[str, bytes]:
    """Return the shared libraries by their paths in the FMU. This machine's is always among them."""
    files: dict[str, bytes] = {}
    identifier = model_identifier(model, fmi)
    for done, name in enumerate(platforms):
        progress(f"Compiling {model.identifier} for {name}", done, len(platforms))
        ending, targets = PLATFORMS[name]
        built = {
            folder: shared_library(model, fmi, ending, cross_compiler(target))
            for folder, target in targets.items()
        }
        if fmi == 2:
            built = {name: universal(list(built.values())) if len(built) > 1 else built.popitem()[1]}
        files |= {f"binaries/{folder}/{identifier}{ending}": library for folder, library in built.items()}
    fmi3_name, fmi2_name = host.PLATFORMS
    path = f"binaries/{fmi2_name if fmi == 2 else fmi3_name}/{identifier}{host.ENDING}"
    if path not in files:
        progress(f"Compiling {model.identifier}", 0, 1)
        files[path] = shared_library(model, fmi, host.ENDING)
    return files


def universal(libraries: Sequence[bytes]) -> bytes:
    """Join Mach-O files for several processors into one, since FMI 2.0 has one folder for macOS."""
    page = 1 << _PAGE_BITS
    header, body = struct.pack(">2I", _UNIVERSAL_MAGIC, len(libraries)), b""
    for library in libraries:
        processor = struct.unpack_from("<2I", library, 4)
        body += bytes(-len(body) % page)
        header += struct.pack(">5I", *processor, page + len(body), len(library), _PAGE_BITS)
        body += library
    return header.ljust(page, b"\0") + body
