"""The panels of the tests' guest, and ways to run a command on them."""

import json

from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits, plain_panel

KEY_MENU, BTN_0 = 139, 0x100
ODD_NAME = 'a "b"\\ é'

# A TV box's front, two hobby modules, and panels that lack things
BOX = Panel(
    "box",
    CHIPS["fd668"],
    plain_digits(4),
    {"colon": [(4, 0)], "usb": [(4, 1)], "lan": [(4, 2)]},
    {(1, 9): KEY_MENU, (0, 2): BTN_0},
)
DOTS = Panel("dots", CHIPS["tm1638"], plain_digits(8, 8), keys={(2, 5): BTN_0})
PAIR = plain_panel("tm1637", "pair")
LAMPS = Panel("lamps", CHIPS["tm1650"], icons={"power": [(0, 0)]})
ODD = plain_panel("tm1640", "odd", 16, f"label = {json.dumps(ODD_NAME, ensure_ascii=False)};")
PANELS = (BOX, DOTS, PAIR, LAMPS, ODD)

USERS = {
    "etc/passwd": "root:x:0:0::/:/bin/sh\nmember:x:7:7::/:/bin/sh\nother:x:8:8::/:/bin/sh\n",
    "etc/group": "ledkey:x:7:\nother:x:8:\n",
}
STEP = 0.2


def ctl(rig, arguments):
    output = rig.guest.run(f"LEDKEY_PANEL={rig.panel.name} ledkeyctl {arguments}")
    rig.settle()
    return output


def refusal(guest, command, status=1):
    """What a failing command says on standard error."""
    result = guest.attempt(f"{command} >/dev/null")
    assert result.status == status, result.output
    return result.output


class Job:
    """A command in the background, with its signals as a terminal would leave them."""

    def __init__(self, rig, command):
        self.guest = rig.guest
        self.guest.write("/tmp/job", f"echo $$ >/tmp/pid; exec {command}\n")
        self.guest.run(f"""rm -f /tmp/status; export LEDKEY_PANEL={rig.panel.name}
            (set +e; sh /tmp/job >/tmp/output 2>&1; echo $? >/tmp/status) >/dev/null 2>&1 &""")
        self.guest.sleep(STEP / 2)

    def kill(self, signal):
        self.guest.run(f"kill -{signal} $(cat /tmp/pid)")
        self.guest.sleep(STEP / 2)

    def status(self):
        return int(self.guest.read("/tmp/status")) if self.guest.exists("/tmp/status") else None

    def output(self):
        return self.guest.read("/tmp/output")
