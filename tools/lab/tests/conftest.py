import pytest
from pin_host import power_switch, sim_node
from recipe_box import Cook

from lab.box import boot_box
from lab.datasheets import CHIPS
from lab.guest import boot


@pytest.fixture(scope="module")
def module_box(request, linux):
    """One boot for a test module, with its PANELS and any further NODES."""
    with boot_box(request.module.PANELS, getattr(request.module, "NODES", ""), linux=linux) as box:
        yield box


@pytest.fixture
def box(module_box):
    """That boot, checked for breaches and kernel reports after each test."""
    module_box.guest.log()
    yield module_box
    module_box.check()


@pytest.fixture
def cook(box):
    """A user who follows the manual, in a `box` that recipe_box has booted."""
    cook = Cook(box)
    yield cook
    cook.stop_all()
    box.run("rm -f /etc/ledkey.conf")


@pytest.fixture(scope="module")
def bare_chips(request, linux):
    """One boot with a simulator of each chip, named after it, any further NODES, and no panel."""
    nodes = [sim_node(name, name, "ledkey,can-sleep;" * (name == "tm1638")) for name in CHIPS]
    with boot("".join(nodes) + getattr(request.module, "NODES", ""), linux) as guest:
        # Timer slack would lengthen each pause by 50 microseconds.
        guest.write("/proc/1/timerslack_ns", "1")
        yield guest


@pytest.fixture
def power_up(bare_chips):
    """A function that returns the host of a chip that has just been probed."""
    with power_switch(bare_chips) as switch:
        yield switch
