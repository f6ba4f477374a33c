# SPDX-License-Identifier: GPL-2.0-only
# ledkey-mqtt is a script, so it is installed whether or not Python and paho are there.

MQTT_PROGRAM = $(DESTDIR)$(BINDIR)/ledkey-mqtt
MQTT_UNIT = $(DESTDIR)$(UNITDIR)/ledkey-mqtt.service
MQTT_PAGE = $(DESTDIR)$(MANDIR)/man8/ledkey-mqtt.8

.PHONY: install-mqtt install-mqtt-manual install-mqtt-units uninstall-mqtt
install-programs: install-mqtt
install-manual: install-mqtt-manual
install-units: install-mqtt-units
uninstall: uninstall-mqtt

install-mqtt:
	$(INSTALL) -D -m 755 ledkey-mqtt/ledkey_mqtt.py "$(MQTT_PROGRAM)"

install-mqtt-manual:
	$(INSTALL) -D -m 644 ledkey-mqtt/ledkey-mqtt.8 "$(MQTT_PAGE)"

install-mqtt-units:
	@mkdir -p $(O)/generated
	sed 's|@BINDIR@|$(BINDIR)|; s|@SYSCONFDIR@|$(SYSCONFDIR)|' ledkey-mqtt/ledkey-mqtt.service.in \
		>$(O)/generated/ledkey-mqtt.service
	$(INSTALL) -D -m 644 $(O)/generated/ledkey-mqtt.service "$(MQTT_UNIT)"

uninstall-mqtt:
	rm -f "$(MQTT_PROGRAM)" "$(MQTT_UNIT)" "$(MQTT_PAGE)"
