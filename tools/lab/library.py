"""libledkey in a guest: the shared library, C programs on it, and Debian's Python."""

import compileall
import functools
import py_compile
import shutil
from pathlib import Path

from . import host, image, programs
from .debian import Archive

SONAME = "libledkey.so.1"
PACKAGE = programs.TOOLS / "libledkey/python/ledkey"
PYTHON = (
    "python3.11-minimal", "libpython3.11-minimal", "libpython3.11-stdlib", "libc6", "libexpat1",
    "libffi8", "zlib1g",
)  # fmt: skip
STANDARD = "usr/lib/python3.11"
STANDARD_PACKAGES = (
    "collections", "ctypes", "email", "encodings", "http", "importlib", "json", "logging", "re",
    "urllib",
)  # fmt: skip
COPIED = (
    "lib/*/libm.so.6", "lib/*/libexpat.so.1", "lib/*/libz.so.1", "usr/lib/*/libffi.so.8",
    f"{STANDARD}/lib-dynload/_ctypes.*", f"{STANDARD}/lib-dynload/_json.*", f"{STANDARD}/*.pyc",
    *(f"{STANDARD}/{name}/*.pyc" for name in STANDARD_PACKAGES),
)  # fmt: skip


def _unpack_python(folder: Path) -> None:
    """Compiled here, which is far quicker than in the guest. Both have Python 3.11."""
    tree = image.USERLAND.tree(*PYTHON)
    shutil.copytree(tree, folder, symlinks=True, dirs_exist_ok=True)
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    compileall.compile_dir(folder / STANDARD, 1, quiet=2, legacy=True, invalidation_mode=unchecked)


@functools.cache
def python_files() -> dict[str, Path]:
    """The `files` for boot() with which `python3` can import ledkey."""
    tree = host.cached(f"packages/python-{host.digest(*PYTHON)}", _unpack_python)
    return {
        **{str(file.relative_to(tree)): file for pattern in COPIED for file in tree.glob(pattern)},
        **{f"{STANDARD}/ledkey/{file.name}": file for file in PACKAGE.glob("*.py")},
        "usr/bin/python3": tree / "usr/bin/python3.11",
        f"{image.LIBRARIES}/{SONAME}": programs.for_guest(SONAME),
    }


def mqtt_files(suite: str = image.USERLAND.suite) -> dict[str, Path]:
    """The `files` for ledkey-mqtt, with the paho of a Debian suite."""
    tree = Archive(suite).tree("python3-paho-mqtt") / "usr/lib/python3/dist-packages"
    return {
        **python_files(),
        **{f"{STANDARD}/{file.relative_to(tree)}": file for file in tree.glob("paho/**/*.py")},
        "usr/bin/ledkey-mqtt": programs.TOOLS / "ledkey-mqtt/ledkey_mqtt.py",
    }


def c_files(source: Path) -> dict[str, Path]:
    """The `files` for a program that is linked with the shared library, and named as its source."""
    library = programs.for_guest(SONAME)
    program = library.with_name(source.stem)
    options = ["-O2", "-Wall", "-Wextra", "-Werror", f"-I{programs.TOOLS / 'libledkey'}"]
    with host.locked(library.parent):
        host.run(["aarch64-linux-gnu-gcc", *options, "-o", program, source, library])
    return {f"usr/bin/{source.stem}": program, f"{image.LIBRARIES}/{SONAME}": library}
