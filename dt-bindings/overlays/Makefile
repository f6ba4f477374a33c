# SPDX-License-Identifier: GPL-2.0-only
#
# Compiles the modules' overlays into $(O).

O ?= ../../.build/overlays
PREFIX ?= /usr/local
DTC ?= dtc
INSTALL ?= install

NAMES := $(patsubst %.dts,%.dtbo,$(wildcard ledkey-*.dts))
OVERLAYS := $(addprefix $(O)/,$(NAMES))
TARGET = $(DESTDIR)$(PREFIX)/share/ledkey/overlays

.PHONY: all install uninstall clean
.DELETE_ON_ERROR:

all: $(OVERLAYS)

# A unit address without a reg keeps two modules apart, or names a digit that is changed.
$(O)/%.dtbo: %.dts
	@mkdir -p $(@D)
	$(DTC) -@ -Wno-unit_address_vs_reg -Wno-reg_format -Wno-avoid_default_addr_size \
		-I dts -O dtb -o $@ $<

install: all
	$(INSTALL) -d "$(TARGET)"
	$(INSTALL) -m 644 $(OVERLAYS) "$(TARGET)"

uninstall:
	rm -f $(NAMES:%="$(TARGET)/%")

clean:
	rm -f $(OVERLAYS)
