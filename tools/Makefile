# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the programs into $(O). A folder's rules.mk may add prerequisites to
# all, to the parts of install and to uninstall; its paths start from this folder.

include version.mk

O ?= ../.build/tools
override O := $(abspath $(O))

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
SYSCONFDIR ?= /etc
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/ledkey
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions

CFLAGS ?= -O2 -g
INSTALL ?= install
PKG_CONFIG ?= pkg-config
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600

DRIVER := ../drivers/auxdisplay/ledkey

# $(call below,FOLDERS,PATTERN): the files down to two levels below, but not in tests/
below = $(sort $(foreach file,$(wildcard $(foreach folder,$1,$(folder)/$2 $(folder)/*/$2 \
	$(folder)/*/*/$2)),$(if $(findstring /tests/,$(file)),,$(file))))
objects = $(patsubst %.c,$(O)/obj/%.o,$(patsubst $(DRIVER)/%,driver/%,$1))

# IMPORT=no leaves out "ledkeyctl import", and with it its program ledkey-import and libarchive.
IMPORT ?= yes
IMPORT_LIBS ?= -larchive
WITH_IMPORT := $(filter-out no,$(IMPORT))

CTL_FOLDERS := board panel catalogue $(if $(WITH_IMPORT),import) attach wizard doctor ledkeyctl

LIB_OBJECTS := $(call objects,$(call below,lib libledkey,*.c) $(DRIVER)/core/fold.c \
	$(DRIVER)/core/font.c)
DRIVER_OBJECTS := $(call objects,$(wildcard $(DRIVER)/chips/*.c) $(DRIVER)/bus/bitbang.c \
	$(DRIVER)/bus/edges.c \
	$(addprefix $(DRIVER)/core/,foreign.c layout.c settings.c))
CTL_OBJECTS := $(call objects,$(filter-out $(if $(WITH_IMPORT),,ledkeyctl/import%), \
	$(call below,$(CTL_FOLDERS),*.c)))
IMPORT_OBJECTS := $(filter $(O)/obj/import/% %/import-run.o,$(CTL_OBJECTS))
DAEMON_OBJECTS := $(call objects,$(call below,ledkeyd,*.c))

CTL_LIBS := -lfdt $(if $(WITH_IMPORT),$(IMPORT_LIBS) -lz)
CTL_HEADERS := libfdt.h $(if $(WITH_IMPORT),archive.h zlib.h)

PLAYER_PACKAGES := 'json-c >= 0.14' libmpdclient
PLAYER_CFLAGS := $(shell $(PKG_CONFIG) --cflags $(PLAYER_PACKAGES) 2>/dev/null)
PLAYER_LIBS := $(shell $(PKG_CONFIG) --libs $(PLAYER_PACKAGES) 2>/dev/null)

# pkg-config may speak of another architecture or C library, or of no static library. So link.
PLAYER_FOUND := $(if $(PLAYER_LIBS),$(shell echo 'int main(void) { return 0; }' | \
	$(CC) $(CPPFLAGS) $(PLAYER_CFLAGS) $(filter-out -fsanitize=%,$(CFLAGS) $(LDFLAGS)) \
	-include json.h -include mpd/client.h -o /dev/null -x c - -x none $(PLAYER_LIBS) $(LDLIBS) \
	2>/dev/null && echo yes))

TOOL_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-DLEDKEY_VERSION='"$(VERSION)"' -DLEDKEY_DOCDIR='"$(DOCDIR)"' \
	-DLEDKEY_DATADIR='"$(DATADIR)/ledkey"' -DLEDKEY_SYSCONFDIR='"$(SYSCONFDIR)"' \
	-I. -Ilib/shim -I$(DRIVER) -I$(O)/generated $(CPPFLAGS)
TOOL_CFLAGS = -std=gnu11 -Wall -Wextra -Wformat-security $(CFLAGS)
# Without -MT, ccache may name the target by a relative path, which make takes for another.
COMPILE = $(CC) $(TOOL_CPPFLAGS) $(TOOL_CFLAGS) -MMD -MP -MT $@
LINK = $(CC) $(TOOL_CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^)

# V=1 shows the commands.
Q := $(if $(V),,@)
step = @mkdir -p $(@D)$(if $(V),,; printf '  %-4s %s\n' $1 $(@:$(O)/%=%))
quote = '$(subst ','\'',$1)'

.PHONY: all ledkeyctl ledkeyd objects libraries install uninstall clean fuzz run-fuzzers FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: ledkeyctl $(if $(DAEMON_OBJECTS),ledkeyd)
ledkeyctl: $(O)/ledkeyctl
ledkeyd: $(O)/ledkeyd
objects: $(CTL_OBJECTS) $(DAEMON_OBJECTS) $(LIB_OBJECTS) $(DRIVER_OBJECTS)

libraries:
	@printf '#include <%s>\n' $(CTL_HEADERS) | \
		$(CC) $(TOOL_CPPFLAGS) $(CFLAGS) -E - >/dev/null || { \
		echo "ledkeyctl needs a C compiler, libfdt, libarchive and zlib. On Debian:"; \
		echo "  sudo apt install gcc libfdt-dev libarchive-dev zlib1g-dev"; \
		echo "With IMPORT=no it needs neither libarchive nor zlib."; \
		exit 1; } >&2

$(CTL_OBJECTS): | libraries

# These files change only when their text does, so other flags or fewer sources rebuild.
remember = @mkdir -p $(@D); echo $(call quote,$1) | cmp -s - $@ || echo $(call quote,$1) >$@
FLAGS := $(COMPILE) $(LDFLAGS) $(LDLIBS) $(CTL_LIBS)

$(O)/flags: FORCE
	$(call remember,$(FLAGS))

$(O)/members: FORCE
	$(call remember,$(CTL_OBJECTS) $(DAEMON_OBJECTS) $(LIB_OBJECTS) $(DRIVER_OBJECTS))

$(O)/obj/%.o: %.c $(O)/flags
	$(call step,CC)
	$(Q)$(COMPILE) -c -o $@ $<

# The kernel does not ask for these two warnings.
$(O)/obj/driver/%.o: $(DRIVER)/%.c $(O)/flags
	$(call step,CC)
	$(Q)$(COMPILE) -Wno-unused-parameter -Wno-sign-compare -include lib/shim/compat.h \
		-c -o $@ $<

$(LIB_OBJECTS): private TOOL_CFLAGS += -fPIC -fvisibility=hidden -ffunction-sections

$(O)/lib.a: $(LIB_OBJECTS)
$(O)/ledkeyctl.a: $(filter-out %/main.o %/import-exec.o,$(CTL_OBJECTS)) $(DRIVER_OBJECTS)
$(O)/ledkeyd.a: $(filter-out %/main.o,$(DAEMON_OBJECTS))
$(O)/%.a: $(O)/members
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(O)/ledkeyctl: private CTL_LIBS := -lfdt
$(O)/ledkeyctl: $(filter-out $(IMPORT_OBJECTS),$(CTL_OBJECTS)) $(DRIVER_OBJECTS) $(O)/lib.a \
		| $(if $(WITH_IMPORT),$(O)/ledkey-import)
	$(call step,LD)
	$(Q)$(LINK) $(CTL_LIBS) $(LDLIBS)

$(O)/ledkey-import: $(call objects,ledkeyctl/main.c ledkeyctl/import.c) $(O)/ledkeyctl.a $(O)/lib.a
	$(call step,LD)
	$(Q)$(LINK) $(CTL_LIBS) $(LDLIBS)

$(O)/ledkeyd: $(DAEMON_OBJECTS) $(O)/lib.a
	$(call step,LD)
	$(Q)$(LINK) $(LDLIBS)

# A C file in a tests/ folder is a program, with what it calls of the code that it tests.
$(O)/check/%: $(O)/obj/%.o $(O)/ledkeyctl.a $(O)/lib.a
	$(call step,LD)
	$(Q)$(LINK) $(CTL_LIBS) $(LDLIBS)

$(O)/check/ledkeyd/%: $(O)/obj/ledkeyd/%.o $(O)/ledkeyd.a $(O)/lib.a
	$(call step,LD)
	$(Q)$(LINK) $(LDLIBS)

# A fuzzer starts from the files in its tests/fuzz_NAME.seeds/, and takes fuzz_NAME.dict.
FUZZERS ?= $(filter-out $(if $(PLAYER_FOUND),,ledkey-player/%) $(if $(WITH_IMPORT),,import/%), \
	$(basename $(wildcard */tests/fuzz_*.c */*/tests/fuzz_*.c)))
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

fuzz:
	$(Q)$(MAKE) --no-print-directory run-fuzzers O=$(O)/fuzz CC=$(FUZZ_CC) \
		CFLAGS='-O1 -g $(SANITIZE) -fsanitize=fuzzer-no-link' LDFLAGS=-fsanitize=fuzzer

run-fuzzers: $(FUZZERS:%=$(O)/check/%)
	$(Q)seconds=$$((($(FUZZ_SECONDS) + $(words $^) - 1) / $(words $^))); \
	for name in $(FUZZERS); do \
		fuzzer=$(O)/check/$$name; \
		mkdir -p $$fuzzer.corpus; \
		echo "  FUZZ $$name for $$seconds s"; \
		$$fuzzer -max_total_time=$$((seconds > 0 ? seconds : 1)) -timeout=25 -close_fd_mask=3 \
			-artifact_prefix=$$fuzzer- $$(test -f $$name.dict && echo -dict=$$name.dict) \
			$$fuzzer.corpus $$(test -d $$name.seeds && echo $$name.seeds) \
			</dev/null 2>$$fuzzer.log || { tail -n 60 $$fuzzer.log; exit 1; }; \
		tail -n 1 $$fuzzer.log; \
	done

PROGRAMS := ledkeyctl $(if $(WITH_IMPORT),ledkey-import) $(if $(DAEMON_OBJECTS),ledkeyd)

# OpenWrt's scripts go to a system that has procd, or wherever INIT=procd asks for them.
WITH_PROCD = { test "$(INIT)" = procd || test -e "$(DESTDIR)/etc/rc.common"; }

.PHONY: install-programs install-units install-manual install-settings
install: install-programs install-units install-manual install-settings

install-programs: all
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 755 $(PROGRAMS:%=$(O)/%) "$(DESTDIR)$(BINDIR)"

uninstall:
	rm -f $(PROGRAMS:%="$(DESTDIR)$(BINDIR)/%") "$(DESTDIR)$(BINDIR)/ledkey-import"

clean:
	rm -rf $(addprefix $(O)/,obj check fuzz generated flags members *.a *.so.* $(PROGRAMS))

include $(call below,lib libledkey $(CTL_FOLDERS) ledkeyd ledkey-player ledkey-mqtt \
	packaging,rules.mk)
-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)
