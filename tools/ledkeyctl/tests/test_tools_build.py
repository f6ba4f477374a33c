"""The tools build without a warning on each C library, and install."""

import platform
import subprocess
from pathlib import Path

import pytest

from lab import host, player, programs

pytestmark = pytest.mark.system

STRICT = "CFLAGS=-O2 -Werror"
LIBRARY_HEADERS = ("fdt.h", "libfdt.h", "libfdt_env.h", "zlib.h", "zconf.h")
LIBRARY_HEADERS += ("archive.h", "archive_entry.h")


def make(folder, *arguments):
    host.require(*programs.PACKAGES)
    return host.run(["make", "-C", programs.TOOLS, host.JOBS, f"O={folder}", *arguments])


def files_below(folder):
    return {str(file.relative_to(folder)) for file in folder.rglob("*") if file.is_file()}


def test_a_cross_build_has_no_warning():
    folder = host.BUILD / "programs/strict"
    with host.locked(folder):
        assert "warning" not in make(folder, *programs.guest_settings(), STRICT)


@pytest.fixture(scope="module")
def musl():
    """Both programs on musl.

    Debian has no musl build of ledkeyctl's libraries, so calls into them stay unresolved.
    """
    host.require("musl-tools", "linux-libc-dev", *programs.PACKAGES)
    folder = host.BUILD / "programs/musl"
    include = Path("/usr/include")
    headers = [include / name for name in ("linux", "asm-generic", *LIBRARY_HEADERS)]
    settings = ["CC=musl-gcc", STRICT, f"CPPFLAGS=-idirafter {folder}/include", "LDFLAGS=-static"]
    with host.locked(folder):
        (folder / "include").mkdir(parents=True, exist_ok=True)
        for header in (*headers, include / f"{platform.machine()}-linux-gnu/asm"):
            (folder / "include" / header.name).unlink(missing_ok=True)
            (folder / "include" / header.name).symlink_to(header)
        for program in ("ledkeyctl", "ledkey-import"):
            (folder / program).unlink(missing_ok=True)
        return folder, make(folder, *settings, "CTL_LIBS=-Wl,--warn-unresolved-symbols")


def test_musl_has_every_call_but_those_of_its_libraries(musl):
    warnings = [line for line in musl[1].splitlines() if "warning" in line]
    theirs = ("`fdt_", "`inflate", "`gz", "`archive_", "`uncompress", "`zError", "`crc32")
    assert [line for line in warnings if not any(name in line for name in theirs)] == []


def test_both_programs_run_on_musl(musl, tmp_path):
    ledkeyctl, ledkeyd = musl[0] / "ledkeyctl", musl[0] / "ledkeyd"
    (tmp_path / "empty.conf").touch()
    assert "empty.conf" in host.run([ledkeyd, "--check", "--config", tmp_path / "empty.conf"])
    assert "\n7 = abcf\n" in host.run([ledkeyctl, "font", "-", "--check"], stdin="7=FABC")
    with pytest.raises(host.LabError, match="'-5' is one operand too many"):
        host.run([ledkeyctl, "list", "-j", "-5"])
    with pytest.raises(host.LabError, match="cannot read /none: No such file"):
        host.run([ledkeyctl, "font", "-c", "/none"])


@pytest.mark.parametrize("cross", [False, True], ids=["native", "cross"])
def test_install_and_uninstall(tmp_path, cross):
    folder = host.BUILD / f"programs/install-{'cross' if cross else 'native'}"
    root = tmp_path / "a root"
    settings = [*(programs.guest_settings() if cross else []), "CFLAGS=-O0", "PREFIX=/usr"]
    with host.locked(folder):
        make(folder, *settings, f"DESTDIR={root}", "install")
        assert files_below(root / "usr") >= {
            "bin/ledkeyctl",
            "bin/ledkey-import",
            "bin/ledkeyd",
            "share/man/man1/ledkeyctl.1",
            "share/man/man8/ledkeyd.8",
            "share/bash-completion/completions/ledkeyctl",
        }
        make(folder, *settings, f"DESTDIR={root}", "uninstall")
    assert {file for file in files_below(root) if not file.endswith("ledkey.conf")} == set()


def test_a_build_without_import_needs_no_libarchive(tmp_path):
    (tmp_path / "archive.h").write_text("#error libarchive is not there\n")
    make(tmp_path, "IMPORT=no", "CFLAGS=-O0", f"CPPFLAGS=-I{tmp_path}", "ledkeyctl")
    assert not (tmp_path / "ledkey-import").exists()
    commands = host.run([tmp_path / "ledkeyctl", "--help"])
    assert "boards" in commands and "import" not in commands


def test_a_missing_library_is_named_with_its_remedy(tmp_path):
    command = ["make", "-C", programs.TOOLS, f"O={tmp_path}", "CPPFLAGS=-nostdinc", "ledkeyctl"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode
    assert "sudo apt install gcc libfdt-dev" in done.stderr


def test_every_fuzzer_builds_and_runs():
    host.require("clang", "libclang-rt-dev", *player.LIBRARIES)
    fuzzers = list(programs.TOOLS.glob("**/tests/fuzz_*.c"))
    with host.locked(host.BUILD / "programs/fuzz"):
        output = make(host.BUILD / "programs", "fuzz", f"FUZZ_SECONDS={len(fuzzers)}")
    assert output.count("\nDone ") == len(fuzzers) > 0
