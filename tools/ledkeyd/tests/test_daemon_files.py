"""What is installed beside ledkeyd: the configuration, the services and the manual."""

import re
import subprocess
from pathlib import Path

import pytest

from lab import host, programs

SOURCE = Path(__file__).parents[1]
BUILD = host.BUILD / "programs/daemon-install"
INSTALL = ("ledkeyd", *(f"install-ledkeyd-{part}" for part in ("manual", "units", "settings")))


def make(*arguments):
    host.require(*programs.PACKAGES)
    with host.locked(BUILD):
        host.run(["make", "-C", programs.TOOLS, f"O={BUILD}", "CFLAGS=-O0", *arguments])


def files(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir()}


def test_uninstall_takes_back_all_that_install_brought(tmp_path):
    make(*INSTALL, f"DESTDIR={tmp_path}")
    assert {"etc/ledkey.conf", "usr/local/lib/systemd/system/ledkeyd.service"} < files(tmp_path)
    assert "etc/init.d/ledkeyd" not in files(tmp_path)
    make("uninstall-ledkeyd", f"DESTDIR={tmp_path}")
    assert files(tmp_path) == set()


def test_a_users_configuration_outlasts_install_and_uninstall(tmp_path):
    config = tmp_path / "etc/ledkey.conf"
    config.parent.mkdir()
    config.write_text("hours = 12\n")
    for targets in (INSTALL, ["uninstall-ledkeyd"]):
        make(*targets, f"DESTDIR={tmp_path}")
        assert config.read_text() == "hours = 12\n"


def test_systemd_accepts_the_unit_and_finds_it_hardened(tmp_path):
    host.require("systemd")
    make(*INSTALL, f"DESTDIR={tmp_path}", f"BINDIR={BUILD}")
    unit = tmp_path / "usr/local/lib/systemd/system/ledkeyd.service"
    report = host.run(["systemd-analyze", "verify", "--man=no", unit])
    assert "ledkeyd" not in report
    host.run(["systemd-analyze", "security", "--offline=yes", "--threshold=25", unit])
    assert "\nRestart=always\n" in unit.read_text()


@pytest.mark.parametrize(("status", "started"), [(0, True), (78, False)])
def test_procd_respawns_the_daemon_unless_its_file_is_wrong(tmp_path, status, started):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/rc.common").touch()
    make(*INSTALL, f"DESTDIR={tmp_path}", "PREFIX=/usr")
    mocks = f"""
        procd_open_instance() {{ :; }}; procd_close_instance() {{ :; }}; modprobe() {{ :; }}
        procd_set_param() {{ echo "$*"; }}; checker() {{ return {status}; }}
        . {tmp_path}/etc/init.d/ledkeyd; echo "$PROG"; PROG=checker; start_service
    """
    done = subprocess.run(["sh", "-c", mocks], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.split()[0]) == (status, "/usr/bin/ledkeyd")
    assert ("command checker\nrespawn " in done.stdout) == started


def rendered(page):
    host.require("groff-base")
    assert host.run(["groff", "-man", "-ww", "-z", SOURCE / page]) == ""
    return host.run(["groff", "-man", "-Tascii", "-P-cbou", "-rLL=200n", SOURCE / page])


def test_the_manual_has_every_setting():
    printed = host.run([programs.on_host("ledkeyd"), "--check", "--config", "/dev/null"])
    names = set(re.findall(r"^([a-z-]+) = ", printed, re.M))
    assert len(names) > 10
    assert names <= set(re.findall(r"([a-z-]+) = ", rendered("ledkey.conf.5")))


def test_the_manual_and_the_completion_have_every_option():
    options = set(re.findall(r"--\w+", host.run([programs.on_host("ledkeyd"), "--help"])))
    assert options == set(re.findall(r"--\w+", rendered("ledkeyd.8")))
    script = f'. {SOURCE}/ledkeyd.bash; _ledkeyd ledkeyd -- ledkeyd; echo "${{COMPREPLY[@]}}"'
    assert options == set(host.run(["bash", "-c", script]).split())
