"""A running Debian with systemd and simulated chips, on a throwaway copy of the lab's disk."""

import contextlib
import functools
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import host, image, live_image, programs, stock
from .guest import Guest, boot
from .kernel import Kernel

DEB_TOOLS = (
    "build-essential", "debhelper", "device-tree-compiler", "dh-dkms", "libarchive-dev",
    "libfdt-dev", "libjson-c-dev", "libmpdclient-dev", "pkgconf", "zlib1g-dev",
)  # fmt: skip
# Work takes a nanosecond an instruction, so no time-out depends on the host's load. Idle time
# is real, or the guest would skip to its next time-out whenever it waits for the disk.
CLOCK = ("-icount", "shift=0,sleep=on")
PACKAGES = "/var/lab/packages"


@functools.cache
def package_files() -> image.Files:
    """The `files` for start() that put ledkey's Debian packages for arm64 into PACKAGES.

    The programs are static: the host lacks the libraries.
    """
    host.require(*DEB_TOOLS, *programs.PACKAGES)
    settings = dict(setting.split("=", 1) for setting in programs.guest_settings())
    folder = host.BUILD / "live/packages"
    with host.locked(folder):
        shutil.rmtree(folder, ignore_errors=True)
        host.run([
            "env", "DEB_BUILD_OPTIONS=noautodbgsym noopt",
            f"PKG_CONFIG={settings['PKG_CONFIG']}",
            f"DEB_CPPFLAGS_APPEND={settings['CPPFLAGS']}",
            f"DEB_LDFLAGS_APPEND={settings['LDFLAGS']}",
            f"LDLIBS={settings['IMPORT_LIBS']}",
            "make", "-C", host.ROOT, "deb", "DEB_ARCH=arm64", f"O={folder}",
        ])  # fmt: skip
        return {f"{PACKAGES}/{file.name}": file.read_bytes() for file in folder.glob("*.deb")}


def program_on_packages(source: str) -> bytes:
    """Compile C for the guest with pkg-config, where only the unpacked packages can be seen."""
    with tempfile.TemporaryDirectory(prefix="ledkey-") as name:
        folder = Path(name)
        for package in package_files().values():
            assert isinstance(package, bytes)
            (folder / "package.deb").write_bytes(package)
            host.run(["dpkg-deb", "--extract", "package.deb", "root"], folder)
        flags = host.run([
            "env", f"PKG_CONFIG_SYSROOT_DIR={folder}/root",
            f"PKG_CONFIG_LIBDIR={folder}/root/usr/lib/aarch64-linux-gnu/pkgconfig",
            "pkg-config", "--cflags", "--libs", "libledkey",
        ]).split()  # fmt: skip
        (folder / "program.c").write_text(source)
        host.run(["aarch64-linux-gnu-gcc", "-o", "program", "program.c", *flags], folder)
        return (folder / "program").read_bytes()


def built_modules(linux: Kernel) -> image.Files:
    """The `files` for start() that spare the guest a build of ledkey's modules for a kernel."""
    built = image.modules(linux) / "lib/modules" / linux.modules.name / "updates"
    archive = host.BUILD / f"live/{linux.modules.name}.tar"
    with host.locked(archive):
        host.run(["tar", "-cf", archive, "--exclude=ledkey-sim.ko", "-C", built, "."])
        return {f"/var/lab/built/{archive.name}": archive.read_bytes()}


class LiveSystem:
    def __init__(self, disk: Path, nodes: str) -> None:
        self._disk = disk
        self._nodes = nodes

    @contextlib.contextmanager
    def start(
        self, files: image.Files | None = None, linux: Kernel | None = None, append: str = ""
    ) -> Iterator[Guest]:
        """Boot until systemd has started all units. Leaving without shut_down() cuts the power.

        `files` are copied to the disk first, and so are the modules of a kernel that is new to it.
        """
        files = {"/usr/local/bin/make": host.LAB / "guest/live-make", **(files or {})}
        early: image.Files = {
            "init": host.LAB / "guest/live-init",
            **{f"files{name}": file for name, file in files.items()},
        }
        with boot(
            self._nodes,
            linux or stock.build(),
            files=early,
            append=f"systemd.show_status=error {append}",
            counted_time=False,
            coldplug=False,
            qemu_options=[*CLOCK, *live_image.disk_options(self._disk, "qcow2")],
        ) as guest:
            guest.attempt("systemctl is-system-running --wait")
            yield guest


def shut_down(guest: Guest, verb: str = "poweroff") -> str:
    """Have systemd stop the system, wait for its end and return all that its console showed."""
    with contextlib.suppress(host.LabError):
        guest.attempt(f"systemctl {verb}; sleep infinity")
        guest.attempt("sleep infinity")
    if guest.qemu.poll() != os.EX_OK:
        raise host.LabError(f"the system did not stop:\n{guest.console()}")
    return guest.console()


@contextlib.contextmanager
def fresh(nodes: str) -> Iterator[LiveSystem]:
    """A system that has never run, with `nodes` in its device tree."""
    host.require("qemu-utils")
    base = live_image.build()
    with tempfile.TemporaryDirectory(prefix="ledkey-") as folder:
        disk = Path(folder) / "disk"
        host.run(["qemu-img", "create", "-q", "-f", "qcow2", "-F", "raw", "-b", base, disk])
        yield LiveSystem(disk, nodes)
