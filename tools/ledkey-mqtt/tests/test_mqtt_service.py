"""The unit under the real systemd and udev: its sandbox must leave it the panel and the network."""

import pytest

from lab import host, image, live_system, stock
from lab.datasheets import CHIPS
from lab.manual import examples
from lab.panel import Panel, plain_digits
from lab.rig import Rig
from lab.tests.recipe_box import Cook, guest_files, press

pytestmark = pytest.mark.lengthy

MENU = (0, 0)
PANEL = Panel("display", CHIPS["tm1638"], plain_digits(4), {"usb": [(4, 0)]}, {MENU: 139})
# What the system lacks of the recipes' guest
NEEDED = ("mosquitto", "libcjson", "libdlt", "libwrap", "paho", "ledkey", "bin/sudo")


def test_the_recipe_gives_the_broker_the_text_an_icon_and_a_key():
    linux = stock.build()
    modules = image.modules(linux) / "lib/modules" / linux.modules.name / "updates"
    files = {
        f"/usr/{name.removeprefix('usr/')}": file
        for name, file in guest_files().items()
        if any(word in name for word in NEEDED)
    }
    files |= {
        f"/usr/lib/modules/{linux.modules.name}/extra/{module.name}": module
        for module in modules.glob("*.ko")
    }
    files["/etc/sysusers.d/ledkey.conf"] = host.ROOT / "tools/packaging/ledkey.sysusers"
    files["/usr/bin/apt"] = "#!/bin/sh\n"
    files["/etc/hosts"] = "127.0.0.1 localhost\n"
    with live_system.fresh(PANEL.nodes()) as system, system.start(files) as guest:
        guest.run("""
            systemd-sysusers; udevadm control --reload; depmod; modprobe ledkey-3wire
            udevadm settle; useradd --create-home cook; cd /tmp
            mosquitto_passwd -c -b passwords panel 'your password'; chmod a+r passwords
            printf '%s\\n' 'listener 1883 127.0.0.1' 'password_file /tmp/passwords' \\
                'allow_anonymous true' >broker.conf
        """)
        cook, rig = Cook(guest), Rig(guest, PANEL)
        cook.start("mosquitto -c /tmp/broker.conf")
        *service, publish = examples("recipes", "MQTT and Home Assistant", 4)
        cook.follow(*service)
        status = cook.attempt("mosquitto_sub -t ledkey/kitchen/status -C 1 -W 20")
        assert status == (0, "online\n"), guest.run("journalctl -u ledkey-mqtt")
        assert guest.run("stat -c %u /proc/$(systemctl show -P MainPID ledkey-mqtt)") != "0\n"

        cook.start("mosquitto_sub -t ledkey/kitchen/key >/tmp/keys")
        cook.follow(publish)
        guest.run("mosquitto_pub -t ledkey/kitchen/icon/usb/set -m ON")
        assert rig.comes_to_light(rig.picture("BELL", "usb"))
        press(rig, MENU)
        guest.run("sleep 0.5; systemctl stop ledkey-mqtt")
        assert guest.read("/tmp/keys") == "KEY_MENU"
        assert rig.comes_to_light(rig.picture("    ", "usb"))
