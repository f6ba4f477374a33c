"""Writers that overlap, with the real ledkeyctl and the clock beneath them."""

import random

import pytest

from lab import programs

pytestmark = pytest.mark.system

NODE = "/dev/ledkey0"
MESSAGE = "/sys/class/leds/display/message"
STILL = "colon = off"
CLOCK = "1234"
# No count of these comes near the second that makes a writer a holder.
STEP_SECONDS = 0.4


@pytest.fixture(scope="module")
def further_files():
    return {**programs.guest_files("ledkeyctl"), "etc/passwd": "member:x:7:7::/:/bin/sh\n"}


def passes_through(box, *stages):
    for seconds, characters in stages:
        box.guest.sleep(seconds)
        box.shows(characters)


def test_show_stays_or_gives_the_panel_back(box):
    box.start(STILL)
    box.set_time("2027-03-14 12:34:59")
    box.shell("sleep 0.6; ledkeyctl show HELP --for 0.5 &")
    passes_through(box, (0, "HELP"), (0.5, "1235"))
    box.shell("ledkeyctl show 45°C; ledkeyctl show HELP --for 0.2")
    box.shows("45°C")
    box.shell("ledkeyctl show ''")
    box.shows("1235")


def test_a_popup_in_the_middle_of_a_stream(box):
    box.start(STILL)
    box.shell("for i in 1 2 3 4; do echo $i; sleep 1; done | ledkeyctl show - & sleep 0.4")
    box.shell("ledkeyctl show 'L 45' --for 2 &")
    passes_through(box, (0, "L 45"), (1.7, "L 45"), (0.4, "3   "), (0.7, "4   "), (1, CLOCK))


def test_two_holders_that_overlap(box):
    box.start(STILL)
    box.shell(f"(echo 1111; sleep 3) >{NODE} & sleep 2.5; (echo 2222; sleep 3) >{NODE} &")
    passes_through(box, (0, "2222"), (2.7, "2222"), (0.4, CLOCK))


@pytest.mark.parametrize("before", [CLOCK, "45°C"])
def test_two_timed_texts_without_root(box, before):
    box.start(STILL)
    box.shell(f"chmod 755 /; chown :7 {NODE}; chmod 660 {NODE}")
    if before != CLOCK:
        box.shell(f"echo {before} > {MESSAGE}")
    for text in ("1111", "2222"):
        box.shell(f"su member -c 'ledkeyctl show {text} --for 0.6' & sleep 0.2")
    passes_through(box, (0.1, "2222"), (0.4, before))


@pytest.mark.parametrize("signal", ["STOP", "TERM"])
def test_a_holder_while_the_daemon_is_stopped(box, signal):
    box.start(STILL)
    box.shell(f"echo 45°C > {MESSAGE}")
    box.signal(signal)
    box.shell(f"(echo HELP; sleep 1.2) > {NODE} &")
    passes_through(box, (0, "HELP"), (1.2, "45°C"))
    box.guest.attempt(f"kill -KILL {box.pid}")
    box.pid = 0


class Manual:
    """What using.md promises: among lasting texts the newest write wins."""

    def __init__(self):
        self.lasting = ""
        self.written = 0

    def write(self, text, step):
        if step > self.written:
            self.lasting, self.written = text, step


@pytest.mark.parametrize("seed", range(4))
def test_when_the_last_writer_has_gone_the_lasting_text_or_the_clock_shows(box, seed):
    rng, manual, writers = random.Random(seed), Manual(), []

    def end(writer, step):
        writers.remove(writer)
        pid, kind, text, began = writer
        box.guest.run(f"kill -{rng.choice(['KILL', 'TERM'])} {pid}")
        if kind == "holder" and (step - began) * STEP_SECONDS < 1:
            manual.write(text, began)

    def act(step, action, text):
        starts = {
            "popup": f"ledkeyctl show {text} --for 100",
            "holder": f"(echo {text}; exec sleep 100) > {NODE}",
        }
        if action in starts:
            writers.append((int(box.guest.run(f"{starts[action]} & echo $!")), action, text, step))
        elif action == "end" and writers:
            end(rng.choice(writers), step)
        elif action == "echo":
            box.guest.run(f"echo {text} > {NODE}")
            manual.write(text, step)
        elif action in ("message", "clear"):
            text = text if action == "message" else ""
            box.guest.write(MESSAGE, f"{text}\n")
            manual.write(text, step)
        elif action == "restart":
            box.stop(rng.choice(["KILL", "TERM"]))
            box.start()

    box.start(STILL)
    actions = ["popup", "holder", "end"] * 2 + ["echo", "message", "clear", "restart"]
    step = 0
    for _ in range(4):
        plan = rng.choices(actions, k=6)
        while plan or writers:
            step += 1
            due_ns = box.guest.now_ns() + STEP_SECONDS * 1e9
            act(step, plan.pop() if plan else "end", f"L{step:03}")
            box.guest.sleep((due_ns - box.guest.now_ns()) / 1e9)
            if writers and writers[-1][1] == "popup":
                box.shows(writers[-1][2])
        box.shows(manual.lasting or CLOCK)
        assert box.rig.read("layers").split()[0] == ("lasting" if manual.lasting else "clock")
