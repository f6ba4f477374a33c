import pytest

from lab import programs
from lab.guest import boot
from lab.rig import POWER_ON_SECONDS, Rig
from ledkeyctl.tests.bound_panels import BOX, PANELS, USERS


@pytest.fixture(scope="module")
def machine():
    nodes = "".join(panel.nodes() for panel in PANELS)
    with boot(nodes, files={**programs.guest_files("ledkeyctl"), **USERS}) as guest:
        guest.sleep(POWER_ON_SECONDS)
        guest.run("chmod 755 /; chown :ledkey /dev/ledkey*; chmod 660 /dev/ledkey*")
        yield guest


@pytest.fixture
def guest(machine):
    yield machine
    for panel in PANELS:
        assert Rig(machine, panel).take_breaches() == ""


@pytest.fixture
def box(guest):
    rig = Rig(guest, BOX)
    guest.run(f"""cd {rig.led}; echo 8 >brightness; echo >message
        for icon in {rig.led}::*; do echo none >$icon/trigger; echo 0 >$icon/brightness; done
        ledkeyctl font -p box --reset""")
    rig.settle()
    return rig
