# SPDX-License-Identifier: GPL-2.0-only

# Out of tree the kernel's configuration knows nothing of ledkey: build all that it can carry.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_LEDKEY := m
CONFIG_LEDKEY_BITBANG := $(if $(CONFIG_GPIOLIB),m)
CONFIG_LEDKEY_2WIRE := $(CONFIG_LEDKEY_BITBANG)
CONFIG_LEDKEY_3WIRE := $(CONFIG_LEDKEY_BITBANG)
CONFIG_LEDKEY_ATTACH := $(if $(CONFIG_CONFIGFS_FS),$(CONFIG_LEDKEY_BITBANG))
CONFIG_LEDKEY_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_LEDKEY_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_LEDKEY_SIM := $(if $(CONFIG_GPIOLIB),m)
endif

include $(dir $(lastword $(MAKEFILE_LIST)))compat/features.mk

obj-$(CONFIG_LEDKEY) += ledkey-core.o
ledkey-core-y := \
	core/chardev.o core/content.o core/fold.o core/foreign.o core/keyflag.o \
	core/keypad.o core/layers.o \
	core/layout.o core/leds.o core/panel.o core/part.o core/picture.o core/power.o core/probe.o \
	core/refusal.o core/settings.o core/font.o core/sysfs.o core/text.o core/worker.o \
	chips/link.o chips/tm1650.o chips/tm16xx.o chips/tm16xx-2wire.o \
	chips/tm16xx-3wire.o compat/scroller-standin.o

obj-$(CONFIG_LEDKEY_BITBANG) += ledkey-bitbang.o
ledkey-bitbang-y := bus/bitbang.o bus/edges.o
ledkey-bitbang-$(CONFIG_GPIOLIB) += bus/clock.o bus/gpio.o bus/gpio-line.o

obj-$(CONFIG_LEDKEY_2WIRE) += ledkey-2wire.o
ledkey-2wire-y := hosts/2wire.o

obj-$(CONFIG_LEDKEY_3WIRE) += ledkey-3wire.o
ledkey-3wire-y := hosts/3wire.o

obj-$(CONFIG_LEDKEY_ATTACH) += ledkey-attach.o
ledkey-attach-y := hosts/attach.o hosts/attach-device.o hosts/attach-value.o

obj-$(CONFIG_LEDKEY_SPI) += ledkey-spi.o
ledkey-spi-y := hosts/spi.o

obj-$(CONFIG_LEDKEY_I2C) += ledkey-i2c.o
ledkey-i2c-y := hosts/i2c.o

obj-$(CONFIG_LEDKEY_SIM) += sim/

obj-$(CONFIG_LEDKEY_KUNIT_TEST) += ledkey-kunit.o
ledkey-kunit-y := \
	tests/analyser.o tests/bitbang-test.o tests/commands-test.o tests/fold-test.o \
	tests/keys-test.o tests/layout-test.o tests/pace-test.o
ledkey-core-$(if $(CONFIG_LEDKEY_KUNIT_TEST),y) += tests/exports.o

# The stand-in is always built, since it takes over from a linedisp that turns out not to serve.
ledkey-core-$(if $(ledkey-linedisp),y) += core/scroller-linedisp.o
