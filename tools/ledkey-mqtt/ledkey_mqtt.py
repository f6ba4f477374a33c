#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""A panel's text, icons and keys on an MQTT broker, where Home Assistant discovers them."""

from __future__ import annotations

import argparse
import json
import os
import re
import select
import signal
import socket
import sys
from time import monotonic
from typing import Any

import ledkey

try:
    import paho.mqtt.client as mqtt
except ModuleNotFoundError as error:
    sys.exit(f"ledkey-mqtt: {error}; on Debian, install python3-paho-mqtt")

POPUP_TOPIC = "ledkey/text"
POPUP_SECONDS, RETRY_SECONDS, REPORT_SECONDS = 10, 5, 30
MAX_POPUPS = 32
MAX_CHARACTERS = 255  # of any state in Home Assistant


def slug(name: str) -> str:
    """What Home Assistant allows in a level of a discovery topic."""
    return re.sub(r"[^A-Za-z0-9_-]", "_", name)


class Bridge:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.id, self.base = f"ledkey_{options.name}", f"ledkey/{options.name}"
        self.status = f"{self.base}/status"
        self.panel: ledkey.Panel | None = None
        self.popup: ledkey.Panel | None = None
        self.text = ""
        self.popups: list[str] = []
        self.icons: dict[str, str] = {}  # by the topic that sets each
        self.retained: dict[str, str] = {}  # as sent on this connection
        self.logged: dict[str, str] = {}
        self.connect_at = self.report_at = self.popup_ends = 0.0

        paho_2 = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
        self.client = mqtt.Client(*paho_2, client_id=self.id)
        self.client.on_connect, self.client.on_message = self.on_connect, self.on_message
        self.client.will_set(self.status, "offline", retain=True)
        if options.user:
            self.client.username_pw_set(options.user, os.environ.get("MQTT_PASSWORD"))

    def log_change(self, subject: str, state: object) -> None:
        if self.logged.get(subject) != str(state):
            self.logged[subject] = str(state)
            print(f"{subject}: {state}", file=sys.stderr)

    def on_connect(self, _client: Any, _data: Any, _flags: Any, result: Any, *_: Any) -> None:
        self.log_change(self.options.host, mqtt.connack_string(result))
        self.retained.clear()
        self.report_at = 0

    def on_message(self, _client: Any, _data: Any, message: Any) -> None:
        try:
            self.obey(message.topic, message.payload.decode())
        except (ValueError, OSError) as error:
            print(f"ignored a message on {message.topic!r}: {error}", file=sys.stderr)
        self.report_at = 0

    def obey(self, topic: str, text: str) -> None:
        if not self.panel:
            raise ValueError("there is no panel")
        if len(text) > MAX_CHARACTERS or "\0" in text:
            raise ValueError(f"it has more than {MAX_CHARACTERS} characters, or a NUL")
        if topic == f"{self.base}/text/set":
            text = text.rstrip("\r\n")
            self.panel.show(text) if text else self.panel.clear()
            self.text = text
        elif topic in (POPUP_TOPIC, f"{self.base}/popup"):
            if len(self.popups) + len(text.splitlines()) > MAX_POPUPS:
                raise ValueError(f"at most {MAX_POPUPS} lines can wait")
            self.popups += text.splitlines()
        elif topic in self.icons and text.strip().upper() in ("ON", "OFF"):
            self.panel.icon(self.icons[topic], text.strip().upper() == "ON")
        else:
            raise ValueError(f"{text!r} is not ON or OFF for an icon of the panel")

    def retain(self, topic: str, payload: str) -> None:
        if self.retained.get(topic) != payload:
            self.retained[topic] = payload
            self.client.publish(topic, payload, retain=True)

    def announce(self, component: str, part: str, **config: str) -> None:
        if component != "device_automation":
            config.update(unique_id=f"{self.id}_{part}", availability_topic=self.status)
        device = {"identifiers": [self.id], "name": f"{self.options.name} panel"}
        topic = f"homeassistant/{component}/{self.id}/{part}/config"
        self.retain(topic, json.dumps({**config, "device": device}))

    def report(self, panel: ledkey.Panel) -> None:
        commands = []
        if panel.digits:
            text, popup = f"{self.base}/text", f"{self.base}/popup"
            commands = [f"{text}/set", popup, POPUP_TOPIC]
            self.announce("text", "text", name="Text", state_topic=text, command_topic=commands[0])
            self.announce("notify", "popup", name="Popup", command_topic=popup)
            self.retain(text, self.text)
        for command, icon in self.icons.items():
            part, state = f"icon_{slug(icon)}", command.removesuffix("/set")
            self.announce("switch", part, name=icon, state_topic=state, command_topic=command)
            self.retain(state, "ON" if panel.icon_is_lit(icon) else "OFF")
            commands.append(command)
        for key in panel.key_names:
            self.announce(
                "device_automation", key, automation_type="trigger", type="button_short_press",
                subtype=key, topic=f"{self.base}/key", payload=key,
            )  # fmt: skip
        # Only with a panel, and only once, since the broker then sends the retained commands
        if commands and self.retained.get(self.status) != "online":
            self.client.subscribe([(topic, 0) for topic in commands])
        self.retain(self.status, "online")

    def open_panel(self) -> ledkey.Panel:
        panel = ledkey.open(self.options.panel)
        self.icons = {f"{self.base}/icon/{slug(icon)}/set": icon for icon in panel.icon_names}
        if self.text and panel.digits:
            panel.show(self.text)
        self.report_at = 0
        return panel

    def close_panel(self) -> None:
        if self.panel:
            self.panel.clear()
        self.panel = self.popup = None

    def serve_panel(self) -> list[ledkey.Panel]:
        """Do what is due, and return the panel if it has keys to wait for."""
        panel = self.panel = self.panel or self.open_panel()
        _ = panel.brightness  # This fails once the panel has been unbound.
        has_keys = bool(panel.key_names)
        for key in panel.events(0) if has_keys else ():
            if key.action is ledkey.Action.PRESS:
                self.client.publish(f"{self.base}/key", key.name)
        if monotonic() >= self.popup_ends and self.popups:
            self.popup = self.popup or panel.temporary()
            self.popup.show(self.popups.pop(0))
            self.popup_ends = monotonic() + POPUP_SECONDS
        elif monotonic() >= self.popup_ends:
            self.popup = None
        if monotonic() >= self.report_at and self.client.is_connected():
            self.report(panel)
            self.report_at = monotonic() + REPORT_SECONDS
        self.log_change("panel", f"using {panel.name}")
        return [panel] if has_keys else []

    def serve_broker(self) -> None:
        if self.client.socket():
            was_connected = self.client.is_connected()
            if self.client.loop(0) and was_connected:
                self.log_change(self.options.host, "the connection was lost")
        elif monotonic() >= self.connect_at:
            self.connect_at = monotonic() + RETRY_SECONDS
            self.client.connect(self.options.host, self.options.port)

    def run(self) -> None:
        while True:
            try:
                self.serve_broker()
            except (ValueError, OSError) as error:
                self.log_change(self.options.host, error)
            try:
                keys = self.serve_panel()
            except (ValueError, OSError) as error:
                self.log_change("panel", error)
                self.close_panel()
                self.retain(self.status, "offline")
                keys = []
            broker = [self.client.socket()] if self.client.socket() else []
            select.select(keys + broker, broker if self.client.want_write() else [], [], 1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="ledkey-mqtt", description=__doc__)
    parser.add_argument("--host", default="localhost", help="the broker (localhost)")
    parser.add_argument("--port", default=1883, type=int, help="its port (1883)")
    parser.add_argument("--user", help="log in, with the password in $MQTT_PASSWORD")
    parser.add_argument("--name", default=socket.gethostname(), type=slug, help="in the topics")
    parser.add_argument("--panel", help="the panel, if there are several")
    options = parser.parse_args()
    if not (options.host and options.name and 0 < options.port < 65536):
        parser.error("--host and --name cannot be empty, and --port is from 1 to 65535")

    bridge = Bridge(options)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: sys.exit())
    try:
        bridge.run()
    finally:
        bridge.close_panel()


if __name__ == "__main__":
    main()
