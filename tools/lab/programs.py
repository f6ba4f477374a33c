"""ledkeyctl and ledkeyd, built for this machine under the sanitizers, and for the guest."""

import functools
import shutil
import tempfile
from pathlib import Path

from . import host, image
from .debian import Archive

TOOLS = host.ROOT / "tools"
LIBRARIES = ("libarchive-dev", "libfdt-dev", "zlib1g-dev")
SHARED = ("libarchive13", "libfdt1")
# What a static libarchive calls, by package
ARCHIVE_NEEDS = {
    "libacl1-dev": "acl", "libbz2-dev": "bz2", "liblz4-dev": "lz4", "liblzma-dev": "lzma",
    "libzstd-dev": "zstd", "nettle-dev": "nettle",
}  # fmt: skip
PACKAGES = ("cpp", "gcc", "libc6-dev", "make", "pkgconf", *LIBRARIES)
CROSS_PACKAGES = ("gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross")
SANITIZE = "-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all"


def make(build: str, target: str, *settings: str) -> Path:
    """Make one file of a named build, and give its path."""
    host.require(*PACKAGES)
    folder = host.BUILD / "programs" / build
    with host.locked(folder):
        host.run(["make", "-C", TOOLS, host.JOBS, f"O={folder}", *settings, folder / target])
    return folder / target


def _target(name: str) -> str:
    return f"check/{name.removesuffix('.c')}" if name.endswith(".c") else name


@functools.cache
def on_host(name: str = "ledkeyctl") -> Path:
    """A program for this machine, with ASan and UBSan.

    `name` is one of the programs, or a test's own C file such as ledkeyd/tests/parse.c,
    which is linked with what it calls of its program.
    """
    return make("host", _target(name), f"CFLAGS={SANITIZE}")


def guest_settings() -> list[str]:
    """What make needs for a static arm64 build."""
    host.require(*CROSS_PACKAGES)
    root = Archive("bookworm").tree(*LIBRARIES, *ARCHIVE_NEEDS)
    folder = root / "usr/lib/aarch64-linux-gnu"
    return [
        "CC=aarch64-linux-gnu-gcc",
        "CFLAGS=-O2",
        f"CPPFLAGS=-isystem {root}/usr/include",
        f"LDFLAGS=-static -s -L{folder}",
        f"IMPORT_LIBS=-larchive -l{' -l'.join(ARCHIVE_NEEDS.values())}",
        f"PKG_CONFIG=env PKG_CONFIG_LIBDIR={folder}/pkgconfig"
        f" PKG_CONFIG_SYSROOT_DIR={root} pkg-config",
    ]


@functools.cache
def for_guest(name: str = "ledkeyctl") -> Path:
    """A static arm64 program; `name` is as for on_host()."""
    return make("guest", _target(name), *guest_settings())


def _on_path(programs: list[Path]) -> dict[str, Path]:
    helpers = [each.with_name("ledkey-import") for each in programs if each.name == "ledkeyctl"]
    return {f"usr/bin/{program.name}": program for program in programs + helpers}


def guest_files(*names: str) -> dict[str, Path]:
    """The `files` for boot() that put these programs, or else both, on the guest's PATH."""
    return _on_path([for_guest(name) for name in names or ("ledkeyctl", "ledkeyd")])


def _unpack_shared(folder: Path) -> None:
    """Debian's shared libraries and all that they need, each by its soname and as NAME.so."""
    with tempfile.TemporaryDirectory() as tree:
        for file in image.USERLAND.download_system(Path(tree), *SHARED):
            host.run(["dpkg-deb", "--extract", file, tree])
        for file in Path(tree).glob(f"**/{image.LIBRARIES}/lib*.so.*"):
            if file.is_symlink() or file.name in ("libgcc_s.so.1", "libm.so.6"):
                shutil.copy(file, folder)
    for name in ("libarchive", "libfdt", "libz"):
        (folder / f"{name}.so").symlink_to(min(folder.glob(f"{name}.so.*")).name)


def packaged_files() -> image.Files:
    """As guest_files(), but linked as in the package, with Debian's shared libraries."""
    shared = host.cached(f"packages/shared-{host.digest(*SHARED)}", _unpack_shared)
    linking = (f"LDFLAGS=-s -Wl,-z,now,-rpath-link,{shared} -L{shared}", "IMPORT_LIBS=-larchive")
    built = [make("shared", name, *guest_settings(), *linking) for name in ("ledkeyctl", "ledkeyd")]
    libraries = {f"{image.LIBRARIES}/{file.name}": file for file in shared.glob("*.so.*")}
    return libraries | _on_path(built)
