"""A mounted card, empty or as a release's install left it. The records are in released/."""

import base64
import os
import shutil
import subprocess
import tomllib
import zlib
from pathlib import Path

from lab import host, programs
from lab.trees import dtc

RECORDS = Path(__file__).with_name("released")
OVERLAYS = host.ROOT / "dt-bindings/overlays"
STORE = "etc/ledkey/panels"
UNIT = "usr/lib/systemd/system/ledkey-attach.service"
MODULE = "lib/modules/6.12.0/updates/dkms/ledkey-attach.ko.xz"


class Card:
    def __init__(self, folder):
        # Nothing in this name may be taken for a format or by a shell.
        self.path = folder / "card %s $(x)"
        for name in (UNIT, MODULE, "etc/kernel/other", "etc/systemd/system/other"):
            self.put(name, "")

    def put(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def text(self, name):
        return (self.path / name).read_bytes().decode()

    def overlay(self, content):
        """A file outside the card, for install to read."""
        return self.put("../panel; x.dts", content)

    def command(self, name, *arguments):
        return [programs.on_host(), name, "--root", self.path, *arguments]

    def run(self, name, *arguments, status=0):
        done = subprocess.run(
            self.command(name, *arguments),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"},
        )
        output = done.stdout.decode(errors="replace")
        assert done.returncode == status, output
        return output

    def refuses(self, *arguments, command="install"):
        before = self.snapshot()
        output = self.run(command, *arguments, status=1)
        assert self.snapshot() == before
        return output

    def stored(self):
        return sorted(file.stem for file in (self.path / STORE).glob("*.dtbo"))

    def snapshot(self, but="\0"):
        """Each file's bytes, and None for each folder."""
        files = {str(path.relative_to(self.path)): path for path in sorted(self.path.rglob("*"))}
        return {
            name: path.read_bytes() if path.is_file() else None
            for name, path in files.items()
            if not name.startswith(but)
        }

    def outside_ours(self):
        return self.snapshot(but="etc/ledkey")

    def restore(self, snapshot):
        shutil.rmtree(self.path)
        for name, content in snapshot.items():
            if content is None:
                (self.path / name).mkdir(parents=True)
            else:
                self.put(name, content)


def add_overlays(card):
    for source in OVERLAYS.glob("ledkey-*.dts"):
        card.put(f"usr/local/share/ledkey/overlays/{source.stem}.dtbo", dtc(source.read_text()))


def released(folder, name):
    """The card after that install, and how it was before."""

    def put(files):
        for path, value in files.items():
            if isinstance(value, dict):
                value = zlib.decompress(base64.b64decode(value["packed"]))
            elif path.endswith((".dtb", ".dtbo")):
                value = dtc(value, False)
            card.put(path, value)

    record = tomllib.loads((RECORDS / f"{name}.toml").read_text())
    always = tomllib.loads((RECORDS / "every-install.toml").read_text())
    card = Card(folder)
    put(record["before"])
    if "raspberry-pi" in name:
        card.put("boot/firmware/overlays/README", "")
    before = card.snapshot()
    copies = dict.fromkeys(record.get("copies-of-panel", ()), always.pop("panel.dtbo"))
    put(always | copies | record["written"])
    return card, before
