"""The wizard, with a user who sees only the LEDs."""

import pytest
from board_panels import SOLD, TURNED, digits_lit, display, on_grids, start_clock
from scripted_user import User
from terminal import Terminal, held_lines

pytestmark = pytest.mark.boards


def run_wizard(rig, options=""):
    user, terminal = User(rig.guest, rig.panel), Terminal(rig.guest, f"ledkeyctl wizard {options}")
    user.rig = rig
    user.go(terminal)
    assert terminal.status == 0 and held_lines(rig.guest) == 0, terminal.transcript
    return user, terminal


@pytest.mark.boards("tx3-mini", "rk3318", "tanix-tx6")
def test_no_options_lead_to_an_installed_clock(board):
    rig = SOLD[board.name].fit(board)
    run_wizard(rig)
    # The search sends the chip other families' commands.
    rig.take_breaches()

    board.guest.run("ledkeyctl detach; ledkeyctl attach --start; ledkeyctl attach --started")
    start_clock(board.guest)
    assert digits_lit(rig) == rig.picture("1234")


def test_a_new_panel_is_mapped_with_its_key(board):
    key = (1, 2)
    rig = board.fit(display("fd658", on_grids((2, 0, 3, 1), TURNED), {key: 0}, colon=(4, 4)))
    clk, data, _ = board.pads
    user, terminal = run_wizard(rig, f"--chip fd658 --clk {clk} --data {data}")

    board.guest.write("/tmp/panel.dts", f"{terminal.output}\n")
    board.guest.run("ledkeyctl attach /tmp/panel.dts; sleep 0.2")
    rig.write("message", "9:05")
    assert rig.lit() == rig.picture(" 905", "colon")
    with rig.listening() as events:
        rig.hold(key)
        assert rig.events(events) == [(user.codes[key], 1)]
