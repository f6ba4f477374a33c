# SPDX-License-Identifier: GPL-2.0-only
# The names of the keys

# The kernel's header gives each code one name as a number, and its aliases as that name.
$(O)/generated/key-names.inc: $(O)/flags
	$(call step,GEN)
	$(Q)echo '#include <linux/input-event-codes.h>' | $(CC) $(TOOL_CPPFLAGS) $(CFLAGS) -E -dD - | \
		sed -nE '/KEY_(MAX|RESERVED) /d; s/^#define ((KEY|BTN)_\w+) [0-9].*/{ \1, "\1" },/p' >$@
	$(Q)test -s $@

$(O)/obj/lib/key-names.o: $(O)/generated/key-names.inc
