"""The service under a running systemd: early in the boot, and inside its sandbox."""

from pathlib import Path

import pytest

from lab import image, live_system, programs, stock
from lab.daemon import front_panel
from lab.rig import Rig, parse_cells

pytestmark = pytest.mark.lengthy

PANEL = front_panel("refresh-interval-ms = <0>;")
KEY, KEY_MENU = PANEL.chip.keys[0], 139
PANEL.keys = {KEY: KEY_MENU}
SETTINGS = """boot-word = HELP
boot-seconds = 4
pages = file
file = /etc/panel-text
icon-usb = activity
font = /etc/panel.font
key-menu = dimmer
"""
# Holds up the boot before any ordinary service may start, and notes what the panel shows.
SLOW_START = f"""[Unit]
DefaultDependencies=no
After=systemd-udev-trigger.service
Before=sysinit.target
[Service]
Type=oneshot
ExecStart=/bin/sh -c 'sleep 3; cat /sys/devices/platform/{PANEL.sim}/lit >/run/early-picture'
[Install]
WantedBy=sysinit.target
"""


def files():
    linux = stock.build()
    modules = f"lib/modules/{linux.modules.name}/updates"
    unit = (Path(__file__).parents[1] / "ledkeyd.service.in").read_text()
    unit = unit.replace("@BINDIR@", "/usr/bin").replace("@SYSCONFDIR@", "/etc")
    built = (image.modules(linux) / modules).rglob("*.ko")
    return {
        **{f"/usr/{modules}/{module.name}": module for module in built},
        "/usr/bin/ledkeyd": programs.for_guest("ledkeyd"),
        "/etc/systemd/system/ledkeyd.service": unit,
        "/etc/systemd/system/slow-start.service": SLOW_START,
        "/etc/ledkey.conf": SETTINGS,
        "/etc/panel.font": "4 = g\n",
        "/etc/panel-text": "45°C\n",
    }


def test_the_boot_word_comes_early_and_the_sandbox_allows_pages_fonts_triggers_and_keys():
    with live_system.fresh(PANEL.nodes()) as system:
        with system.start(files()) as guest:
            guest.run("depmod; systemctl enable ledkeyd slow-start")
            live_system.shut_down(guest, "reboot")

        with system.start() as guest:
            rig = Rig(guest, PANEL)
            icons = {cell for cells in PANEL.icons.values() for cell in cells}
            assert parse_cells(guest.read("/run/early-picture")) - icons == rig.picture("HELP")
            guest.sleep(4)
            assert rig.lit() - icons == rig.picture("-5°C")
            assert "[activity]" in guest.read(f"{rig.led}::usb/trigger")

            guest.run("echo icon-sd = default-on >>/etc/ledkey.conf; systemctl reload ledkeyd")
            guest.sleep(1)
            assert "[default-on]" in guest.read(f"{rig.led}::sd/trigger")

            for _ in range(2):
                rig.hold(KEY)
                guest.sleep(0.5)
                rig.hold()
                assert rig.read("brightness") == "7", guest.run("journalctl -u ledkeyd")
                rig.unbind()
                rig.bind(wait=3)
