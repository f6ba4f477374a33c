# SPDX-License-Identifier: GPL-2.0-only
# The shared library. The project's own programs link its objects statically.

SONAME := libledkey.so.1

.PHONY: libledkey
all: libledkey
libledkey: $(O)/$(SONAME)

# It keeps only what ledkey.h leads to, and so nothing of lib/ that prints or exits.
$(O)/$(SONAME): $(call objects,$(wildcard libledkey/*.c)) $(O)/lib.a
	$(call step,LD)
	$(Q)$(CC) $(TOOL_CFLAGS) $(filter-out -static% -pie,$(LDFLAGS)) -shared -Wl,-soname,$(SONAME) \
		-Wl,--gc-sections -o $@ $^
