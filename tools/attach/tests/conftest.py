import attach_guest
import pytest
from cards import Card

from lab.guest import boot
from lab.trees import base


@pytest.fixture
def card(tmp_path):
    return Card(tmp_path)


@pytest.fixture
def tree(card):
    """The option that checks against a tree from the kernel's source."""
    return lambda *name, **how: f"--dtb={card.put('../board.dtb', base(*name, **how))}"


@pytest.fixture(scope="module")
def attach_machine():
    with boot(attach_guest.NODES, files=attach_guest.files()) as booted:
        yield booted


@pytest.fixture
def machine(attach_machine):
    """The shared boot, with no panel attached or installed."""
    yield attach_machine
    attach_machine.run("ledkeyctl uninstall; ledkeyctl detach; test ! -e /etc/ledkey/panels")
    attach_machine.run("rm -rf /etc/ledkey")
    assert attach_machine.run("ls /sys/kernel/config/ledkey 2>/dev/null || :") == ""
    attach_machine.check_kernel()
