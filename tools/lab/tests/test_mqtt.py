"""ledkey-mqtt beside the real Mosquitto on loopback, as a user who is not root.

The fields of the announcements are those of the schemas in Home Assistant's MQTT integration.
"""

import json
import re
import shlex

import pytest
from recipe_box import Cook, boot, press, shows

from lab import image, library, stock
from lab.datasheets import CHIPS
from lab.panel import Panel, plain_digits
from lab.rig import Rig

pytestmark = pytest.mark.system

MENU, OK = (0, 0), (1, 2)
PANEL = Panel(
    "display",
    CHIPS["tm1638"],
    plain_digits(4),
    {"usb": [(4, 0)], "a+b c": [(4, 1)]},
    {MENU: 139, OK: 352},
    extra="refresh-interval-ms = <0>; autorepeat;",
)
CLOCK = "8888"
BASE = "ledkey/my_box"
SERVICE = "ledkey-mqtt --name 'my box'"


@pytest.fixture(scope="module", params=[image.USERLAND.suite, stock.NEWER_SUITE])
def box(request):
    """With paho 1.6, and with paho 2."""
    with boot(PANEL.nodes(), library.mqtt_files(request.param)) as box:
        yield box


@pytest.fixture
def rig(box):
    rig = Rig(box, PANEL)
    rebind(rig)
    return rig


@pytest.fixture
def cook(box):
    cook = Cook(box)
    yield cook
    log = box.attempt("cat /tmp/cook.log").output
    cook.stop_all()
    assert "Traceback" not in log and "Warning" not in log


@pytest.fixture
def service(rig, cook):
    start_broker(cook)
    cook.start(SERVICE)
    wait_for_status(rig, "online")


def bind(rig):
    rig.bind()
    rig.guest.run("udevadm settle")
    rig.write("clock", CLOCK)


def rebind(rig):
    rig.unbind()
    bind(rig)


def start_broker(cook, options=""):
    """With no settings, it listens on loopback alone."""
    cook.start(f"mosquitto {options} >/tmp/broker.log 2>&1")
    cook.guest.sleep(0.5)


def publish(rig, topic, payload, options=""):
    rig.guest.write("/tmp/payload", payload)
    source = "-f /tmp/payload" if payload else "-n"
    rig.guest.run(f"mosquitto_pub -t {shlex.quote(topic)} {source} {options}")


def retained(rig, pattern="#"):
    lines = rig.guest.attempt(f"mosquitto_sub -v -t '{pattern}' -W 1 2>/dev/null").output
    return dict(line.split(" ", 1) for line in lines.splitlines())


def wait_for_status(rig, status):
    topic = f"{BASE}/status"
    assert any(retained(rig, topic) == {topic: status} for _ in range(15))


def announced(rig, component):
    topics = retained(rig, f"homeassistant/{component}/#")
    assert all(re.fullmatch(r"homeassistant/\w+(/[\w-]+){2}/config", t, re.A) for t in topics)
    return [json.loads(payload) for payload in topics.values()]


def test_each_entity_is_unique_and_on_one_device(rig, service):
    entities = [each for kind in ("text", "notify", "switch") for each in announced(rig, kind)]
    assert len({entity["unique_id"] for entity in entities}) == 4
    assert {entity["availability_topic"] for entity in entities} == {f"{BASE}/status"}
    devices = [each["device"] for each in announced(rig, "+")]
    assert devices == 6 * [{"identifiers": ["ledkey_my_box"], "name": "my_box panel"}]


def test_the_announced_text_shows_as_it_is_and_an_empty_one_goes(rig, service):
    (entity,) = announced(rig, "text")
    for text in ("$(id) %s {0} --help", "21°C"):
        publish(rig, entity["command_topic"], text)
        assert retained(rig)[entity["state_topic"]] == text == rig.read("message").rstrip()
    assert shows(rig, 0, "21°C")
    publish(rig, entity["command_topic"], "")
    assert shows(rig, 0.3, CLOCK)


def test_each_announced_switch_sets_its_icon_and_follows_it(rig, service):
    for switch in announced(rig, "switch"):
        for state, icons in ("ON", [switch["name"]]), ("OFF", []):
            publish(rig, switch["command_topic"], state)
            assert retained(rig)[switch["state_topic"]] == state
            assert shows(rig, 0, CLOCK, *icons)
    rig.icon("usb", 1)
    rig.guest.sleep(31)
    assert retained(rig)[f"{BASE}/icon/usb"] == "ON"


def test_each_press_sends_its_announced_trigger_once(rig, cook, service):
    triggers = {each["subtype"]: each for each in announced(rig, "device_automation")}
    kinds = {(each["automation_type"], each["type"]) for each in triggers.values()}
    assert kinds == {("trigger", "button_short_press")}
    cook.start("mosquitto_sub -v -R -t '#' >/tmp/heard")
    rig.guest.sleep(0.5)
    rig.hold(OK)
    rig.guest.sleep(1)
    press(rig, MENU)
    rig.guest.sleep(0.3)
    expected = ["{topic} {payload}".format(**triggers[key]) for key in ("KEY_OK", "KEY_MENU")]
    assert rig.guest.read("/tmp/heard").splitlines() == expected
    assert triggers["KEY_OK"]["topic"] not in retained(rig)


def test_popups_take_turns_on_the_announced_topic_and_on_that_of_all_panels(rig, service):
    publish(rig, announced(rig, "notify")[0]["command_topic"], "21°C")
    publish(rig, "ledkey/text", "--1")
    assert shows(rig, 0.5, "21°C")
    assert shows(rig, 9, "21°C")
    assert shows(rig, 2, "--1 ")
    assert shows(rig, 11, CLOCK)


def test_a_bad_message_is_logged_and_changes_nothing(rig, service):
    publish(rig, f"{BASE}/text/set", "HELP")
    bad = [
        ("text/set", b"\xff"), ("text/set", "1\n2"), ("text/set", "1" * 256), ("popup", "1\0"),
        ("popup", "1\n" * 33), ("icon/usb/set", "\033[2J"), ("icon/usb/set", ""),
    ]  # fmt: skip
    for topic, payload in bad:
        publish(rig, f"{BASE}/{topic}", payload)
    assert shows(rig, 0.5, "HELP")
    log = rig.guest.read("/tmp/cook.log")
    assert re.findall(f"'{BASE}/(.*?)'", log) == [topic for topic, _ in bad] and "\033" not in log
    assert retained(rig)[f"{BASE}/text"] == "HELP"


def test_it_waits_for_a_broker_and_outlives_its_restart(rig, cook):
    cook.start(SERVICE)
    rig.guest.sleep(5)
    for before, text in (CLOCK, "1111"), ("1111", "2222"):
        start_broker(cook)
        wait_for_status(rig, "online")
        assert len(announced(rig, "+")) == 6 and shows(rig, 0, before)
        publish(rig, f"{BASE}/text/set", text)
        rig.guest.run("sleep 0.5; kill $(pidof mosquitto)")
        press(rig, MENU)
        assert shows(rig, 7, text)


def test_it_waits_for_a_panel_and_outlives_a_rebind(rig, cook):
    rig.unbind()
    start_broker(cook)
    publish(rig, f"{BASE}/icon/usb/set", "ON", "--retain")
    cook.start(SERVICE)
    wait_for_status(rig, "offline")
    bind(rig)
    wait_for_status(rig, "online")
    publish(rig, f"{BASE}/text/set", "HELP")
    assert shows(rig, 0.3, "HELP", "usb")
    rebind(rig)
    assert shows(rig, 3, "HELP", "usb")
    assert retained(rig)[f"{BASE}/status"] == "online"
    rig.unbind()
    wait_for_status(rig, "offline")
    bind(rig)


def test_its_end_takes_a_new_text_away_and_is_announced(rig, service):
    publish(rig, f"{BASE}/text/set", "HELP")
    assert shows(rig, 0.3, "HELP")
    rig.guest.run("kill $(pidof ledkey-mqtt)")
    assert shows(rig, 0.5, CLOCK)
    wait_for_status(rig, "offline")


def test_a_wrong_password_is_logged_once(rig, cook):
    rig.guest.run("""
        mosquitto_passwd -c -b /tmp/passwords panel right; chmod a+r /tmp/passwords
        printf '%s\\n' 'listener 1883 127.0.0.1' 'password_file /tmp/passwords' >/tmp/broker.conf
    """)
    start_broker(cook, "-c /tmp/broker.conf")
    cook.start(f"MQTT_PASSWORD=wrong {SERVICE} --user panel")
    rig.guest.sleep(20)
    log = rig.guest.read("/tmp/cook.log")
    assert len(re.findall("not authori[sz]ed", log, re.I)) == 1 and "wrong" not in log


def test_a_wrong_option_is_named(cook):
    status, output = cook.attempt("ledkey-mqtt --port 65536")
    assert status == 2 and "65535" in output
