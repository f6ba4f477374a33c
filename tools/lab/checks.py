"""The linters and the type checkers."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import host, image, kernel
from .suites import Tally

PACKAGES = ("cppcheck", "git", "mypy", "python3-pytest", "shellcheck")
DRIVER = "drivers/auxdisplay/ledkey"

# Macros that expand chips/list.h, or to device-tree cells, are not expressions.
LIST_MACRO_WARNINGS = ("TRAILING_SEMICOLON", "COMPLEX_MACRO", "MACRO_ARG_UNUSED")
# Advice to use helpers that only the kernel has
KERNEL_ONLY_WARNINGS = (
    "PREFER_KERNEL_TYPES",
    "STRCPY",
    "STRLCPY",
    "STRNCPY",
    "CAMELCASE",
    "PREFER_DEFINED_ATTRIBUTE_MACRO",
    "NEW_TYPEDEFS",
    "VOLATILE",
)


def _tracked(*patterns: str) -> list[str]:
    return host.run(["git", "ls-files", *patterns], host.ROOT).split()


def _checkpatch(files: list[str], *ignored: str) -> None:
    script = kernel.source(kernel.DEFAULT) / "scripts/checkpatch.pl"
    options = ["--strict", "--no-tree", "--terse", "--show-types", "--no-summary"]
    options += [f"--ignore={name}" for name in ignored]
    # It may leave a cache file where it runs.
    with tempfile.TemporaryDirectory() as folder:
        host.run([script, *options, "-f", *(host.ROOT / file for file in files)], Path(folder))


def _using_chip_list(files: list[str]) -> list[str]:
    return [file for file in files if "LEDKEY_CHIP(" in (host.ROOT / file).read_text()]


def checkpatch_driver() -> None:
    files = _tracked(f"{DRIVER}/*.[ch]", f"{DRIVER}/Kconfig")
    with_list = _using_chip_list(files)
    _checkpatch([file for file in files if file not in with_list])
    _checkpatch(with_list, *LIST_MACRO_WARNINGS)
    _checkpatch(_tracked("dt-bindings/*.h"), *LIST_MACRO_WARNINGS, "MACRO_ARG_REUSE")


def checkpatch_tools() -> None:
    files = _tracked("tools/*.[ch]")
    with_list = _using_chip_list(files)
    # A loop macro cannot help naming its variable twice.
    with_loops = [
        "tools/board/board.h",
        "tools/lab/replay/shim.h",
        "tools/panel/panel.h",
        "tools/lib/shim/linux/property.h",
    ]
    others = [file for file in files if file not in with_list + with_loops]
    _checkpatch(others, *KERNEL_ONLY_WARNINGS)
    _checkpatch(with_loops, *KERNEL_ONLY_WARNINGS, "MACRO_ARG_REUSE")
    _checkpatch(with_list, *KERNEL_ONLY_WARNINGS, *LIST_MACRO_WARNINGS)


def compiler_warnings() -> None:
    """The lab builds the modules with W=1, and refuses a warning."""
    image.modules(kernel.build())


def sparse() -> None:
    host.require("sparse")
    linux = kernel.build()
    with tempfile.TemporaryDirectory() as objects:
        output = kernel.make_modules(linux.headers, Path(objects), "C=2", *kernel.ARM64)
    findings = [line for line in output.splitlines() if "warning:" in line or "error:" in line]
    if findings or "CHECK" not in output:
        raise host.LabError("\n".join(findings) or f"sparse did not run:\n{output}")


def cppcheck() -> None:
    host.run(
        [
            "cppcheck",
            "--quiet",
            "--error-exitcode=1",
            "--inline-suppr",
            host.JOBS,
            "--enable=warning,portability,performance",
            *_tracked("tools/*.c"),
        ],
        host.ROOT,
    )


def shellcheck() -> None:
    def is_script(file: str) -> bool:
        first_line = (host.ROOT / file).read_bytes().partition(b"\n")[0]
        return file.endswith((".sh", ".bash")) or first_line[:2] == b"#!" and b"sh" in first_line

    host.run(["shellcheck", *filter(is_script, _tracked())], host.ROOT)


def _ruff() -> str | Path:
    """Debian 12 has no ruff, so it comes from conda-forge unless it is installed."""

    def install(folder: Path) -> None:
        if not shutil.which("micromamba"):
            raise host.LabError("ruff is missing: install it, or micromamba to fetch it with")
        host.run(["micromamba", "create", "-y", "-p", folder / "env", "-c", "conda-forge", "ruff"])

    return shutil.which("ruff") or host.cached("ruff", install) / "env/bin/ruff"


def ruff() -> None:
    host.run([_ruff(), "check", "--output-format=concise", "."], host.LAB.parent)


def mypy() -> None:
    host.run(["/usr/bin/mypy", "lab", "libledkey/python", "ledkey-mqtt"], host.LAB.parent)


CHECKS: tuple[Callable[[], None], ...] = (
    ruff,
    mypy,
    shellcheck,
    cppcheck,
    checkpatch_driver,
    checkpatch_tools,
    compiler_warnings,
    sparse,
)


def run() -> Tally:
    host.require(*PACKAGES)
    tally = Tally()
    for check in CHECKS:
        try:
            check()
        except host.LabError as error:
            host.say(f"{check.__name__}: FAILED\n{error}")
            tally += Tally(failed=1)
        else:
            host.say(f"{check.__name__}: clean")
            tally += Tally(passed=1)
    return tally
