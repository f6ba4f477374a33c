# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
DRIVER := $(CURDIR)/drivers/auxdisplay/ledkey
LAB := tools/lab/run

# With O=folder the modules are built there, on links to the sources.
MODULE_DIR := $(if $(O),$(abspath $(O)),$(DRIVER))
MAKEOVERRIDES := $(filter-out O=%,$(MAKEOVERRIDES))
unexport O

.PHONY: modules tools fuzz clean demo replay test test-boards test-portable test-system test-all bench soak lint pages

modules: check-headers
ifneq ($(O),)
	@mkdir -p $(MODULE_DIR) && find $(MODULE_DIR) -xtype l -delete
	@cd $(DRIVER) && find . \( -name '*.[ch]' -o -name '*.mk' -o -name Makefile \) \
		! -name '*.mod.c' -exec sh -c 'for file; do mkdir -p "$$0/$${file%/*}"; \
		ln -sfn "$$PWD/$$file" "$$0/$$file"; done' $(MODULE_DIR) {} +
endif
	+tools/packaging/kbuild $(KDIR) M=$(MODULE_DIR) $(LEFT_OUT) modules

tools:
	$(MAKE) -C tools $(if $(O),O=$(abspath $(O)))

# For image builders: the parts of an install, with no DKMS, and no change but the files.
.PHONY: install-modules install-programs install-units install-manual install-settings
ROOT = $(if $(DESTDIR),"$$(realpath -m '$(DESTDIR)')")

# OpenWrt's modprobe looks into no folder below the kernel's.
install-modules: LEFT_OUT := CONFIG_LEDKEY_SIM=
install-modules: modules
	+tools/packaging/kbuild $(KDIR) M=$(MODULE_DIR) INSTALL_MOD_PATH=$(ROOT) \
		$(if $(filter procd,$(INIT)),INSTALL_MOD_DIR=.) modules_install

install-programs install-units install-manual install-settings:
	$(MAKE) -C tools $(if $(O),O=$(abspath $(O))) DESTDIR=$(ROOT) $@

fuzz:
	$(MAKE) -C tools fuzz

clean:
	rm -rf .build
	find $(DRIVER) \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers -o -name modules.order \) -delete

demo:
	@$(LAB) demo $(if $(CHIP),--chip '$(CHIP)') $(if $(SEGMENTS),--segments '$(SEGMENTS)')

replay:
	@PYTHONPATH=tools python3 -m lab.replay --chip="$$CHIP" --clk="$$CLK" --dio="$$DIO" \
		--stb="$$STB" --rate="$$RATE" --vcd="$$VCD" -- "$$FILE"

test:
	@$(LAB) test --kernel '$(KERNEL)' $(if $(ONLY),-- -k '$(ONLY)')

test-boards:
	@$(LAB) $@ $(if $(ONLY),-- -k '$(ONLY)')

soak:
	@$(LAB) soak $(if $(SHORT),--short)

test-portable test-system test-all bench lint pages:
	@$(LAB) $@

include tools/packaging/rules.mk
