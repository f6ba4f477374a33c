"""ledkeyctl test, judged by the simulated chips' LEDs."""

import re

import pytest

from lab.rig import POINT, Rig
from ledkeyctl.tests.bound_panels import DOTS, LAMPS, ODD_NAME, STEP, Job, ctl


def follow_test(rig, steps):
    """Run the self-test; give what it printed, and each picture as it was announced."""
    job = Job(rig, f"ledkeyctl test --step {STEP}")
    pictures = []
    while job.status() is None:
        announced = re.findall(r"^(Everything|Segment|Digit|The)", job.output(), re.MULTILINE)
        if len(announced) > len(pictures):
            rig.settle()
            pictures.append(rig.lit())
            rig.write("message", "1201")
        rig.guest.sleep(STEP / 4)
    assert (job.status(), len(pictures)) == (0, steps)
    return job.output(), pictures


def test_the_self_test_lights_all_in_turn_against_a_running_clock(box):
    output, pictures = follow_test(box, 15)
    assert pictures == [
        box.picture("8888", "colon", "usb", "lan"),
        *(box.cells([1 << bit] * 4) for bit in range(7)),
        *(box.picture(digit) for digit in ("8   ", " 8  ", "  8 ", "   8")),
        *(box.picture("    ", icon) for icon in ("colon", "lan", "usb")),
    ]
    assert box.lit() == box.picture("1201")
    assert output.startswith("""box should be a fd668 on the 3wire bus, as device box
  clk   on line 0 of /sim_box
  data  on line 1 of /sim_box
  stb   on line 2 of /sim_box
""")
    assert "The colon after digit 2. If a point lights instead" in output


def test_the_self_test_shows_the_points_of_a_module(guest):
    dots = Rig(guest, DOTS)
    output, pictures = follow_test(dots, 17)
    assert pictures[8] == dots.cells([POINT] * 8)
    assert pictures[16] == dots.cells([0] * 7 + [0xFF])
    assert "The points. If a colon lights instead" in output


def test_the_self_test_runs_without_digits_and_with_sixteen(guest):
    assert "The icon power" in ctl(Rig(guest, LAMPS), "test -s 0.01")
    assert "Digit 16 from" in guest.run(f"ledkeyctl test -s 0.01 -p '{ODD_NAME}'")


@pytest.mark.parametrize("signal", [0, 15])
def test_the_self_test_restores_everything(box, signal):
    state = f"cd {box.led}; cat message brightness; md5sum map_seg7; ledkeyctl icon -p box"
    state += f"; cat {box.led}::colon/delay_*"
    box.guest.run("echo '7 = abcf' | ledkeyctl font -p box -")
    for arguments in ("show 77", "icon usb on", "icon colon timer delay_on=77", "brightness 0"):
        ctl(box, arguments)
    before = box.guest.run(state)

    job = Job(box, f"ledkeyctl test --step {STEP}")
    assert box.lit() == box.picture("8888", "colon", "usb", "lan")
    job.kill(signal)
    box.guest.sleep(16 * STEP)
    assert job.status() == (128 + signal if signal else 0)
    assert ("Done." in job.output()) == (not signal)
    assert box.guest.run(state) == before


def test_an_icon_follows_a_link_even_after_the_self_test(box):
    box.guest.run("modprobe -q dummy numdummies=0 || true; ip link add wan type dummy")
    ctl(box, "icon lan netdev device_name=wan link=1")
    ctl(box, "test --step 0.01")
    for state, lit in (("up", {(4, 2)}), ("down", set())):
        box.guest.run(f"ip link set wan {state}")
        box.guest.sleep(STEP)
        assert box.lit() == lit
