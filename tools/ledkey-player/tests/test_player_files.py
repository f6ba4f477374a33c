"""The follower's command line, its build without libraries, its unit and its manual."""

import re
import subprocess

import pytest

from lab import host, player, programs

SOURCE = programs.TOOLS / "ledkey-player"


@pytest.fixture(scope="module")
def program():
    host.require(*player.LIBRARIES)
    return programs.on_host("ledkey-player")


def make(*arguments):
    return host.run(["make", "-C", programs.TOOLS, *arguments])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--kodi=127.0.0.1:0"], 'port "0" is not a number'),
        (["--mpd=[::1]:65536"], 'port "65536" is not a number'),
        (["--kodi=tcp://localhost"], "must be HOST or HOST:PORT"),
        (["--kodi", "localhost"], "write an address as --kodi=HOST"),
    ],
)
def test_a_wrong_address_is_refused(program, arguments, cause):
    done = subprocess.run([program, *arguments], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and cause in done.stderr


def test_the_manual_has_every_option(program):
    host.require("groff-base")
    options = set(re.findall(r"--\w+", host.run([program, "--help"])))
    page = SOURCE / "ledkey-player.8"
    assert host.run(["groff", "-man", "-ww", "-z", page]) == ""
    assert options <= set(re.findall(r"--\w+", page.read_text().replace("\\", "")))


@pytest.mark.parametrize("lack", ["PKG_CONFIG=false", "CC=aarch64-linux-gnu-gcc -static"])
def test_it_is_left_out_where_its_libraries_do_not_link(program, tmp_path, lack):
    host.require(*programs.CROSS_PACKAGES)
    plan = ["--dry-run", f"O={tmp_path}", f"DESTDIR={tmp_path}", "all", "install-units"]
    assert "ledkey-player/main.c" in make(*plan)
    steps = make(*plan, lack)
    assert "ledkey-player is left out" in steps and "ledkey-player/" not in steps


def test_the_unit_is_hardened_and_uninstall_takes_it_back(program, tmp_path):
    host.require("systemd")
    root = tmp_path / "root"
    settings = [f"O={tmp_path}", f"DESTDIR={root}"]
    make(*settings, f"BINDIR={program.parent}", "install-player-units", "install-player-manual")
    unit = root / "usr/local/lib/systemd/system/ledkey-player.service"
    assert "ledkey-player" not in host.run(["systemd-analyze", "verify", "--man=no", unit])
    host.run(["systemd-analyze", "security", "--offline=yes", "--threshold=20", unit])
    make(*settings, "uninstall-player")
    assert [path for path in root.rglob("*") if path.is_file()] == []
