# SPDX-License-Identifier: GPL-2.0-only
# The shared library and the Python package. The project's own programs link its objects statically.

SONAME := libledkey.so.1

LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

# Debian's folder serves every Python 3. Other systems have one for each release, or no Python.
SITE_PACKAGES := usr/lib/python3*/site-packages
PYTHONDIR ?= $(shell cd "$(DESTDIR)/" 2>/dev/null && \
	if test -e etc/debian_version; then echo /usr/lib/python3/dist-packages; \
	else ls -dv $(SITE_PACKAGES) 2>/dev/null | sed -n '$$s|^|/|p'; fi)
PYTHON_FILES := $(wildcard $(addprefix libledkey/python/ledkey/,*.py py.typed))

SHARED_FLAGS = $(filter-out -static% -pie,$(TOOL_CFLAGS) $(LDFLAGS)) -shared

# A toolchain that links only statically fails this trial.
ifndef SHARED
SHARED := $(shell echo 'int trial(void) { return fflush(stderr); }' | \
	$(CC) $(CPPFLAGS) $(filter-out -fsanitize=%,$(SHARED_FLAGS)) -fPIC -Wl,-z,defs \
	-include stdio.h -o /dev/null -x c - 2>/dev/null && echo yes || echo no)
endif

.PHONY: libledkey without-library install-library install-python uninstall-library
libledkey: $(O)/$(SONAME)
uninstall: uninstall-library

ifeq ($(SHARED),no)
all: without-library
else
all: libledkey
install-programs: install-library install-python
endif

without-library:
	@echo "libledkey and the Python package are left out: they need shared libraries"

# It keeps only what ledkey.h leads to, and so nothing of lib/ that prints or exits.
$(O)/$(SONAME): $(call objects,$(wildcard libledkey/*.c)) $(O)/lib.a
	$(call step,LD)
	$(Q)$(CC) $(SHARED_FLAGS) -Wl,-soname,$(SONAME) -Wl,--gc-sections -o $@ $^

$(O)/generated/libledkey.pc: libledkey/libledkey.pc.in FORCE
	@mkdir -p $(@D)
	$(Q)sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' $< | \
		sed 's|@VERSION@|$(VERSION)|; s|dir=$(PREFIX)/|dir=$${prefix}/|' >$@

install-library: $(O)/$(SONAME) $(O)/generated/libledkey.pc
	$(INSTALL) -D -m 644 libledkey/ledkey.h "$(DESTDIR)$(INCLUDEDIR)/ledkey.h"
	$(INSTALL) -D -m 755 $(O)/$(SONAME) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sfn $(SONAME) "$(DESTDIR)$(LIBDIR)/libledkey.so"
	$(INSTALL) -D -m 644 $(O)/generated/libledkey.pc "$(DESTDIR)$(LIBDIR)/pkgconfig/libledkey.pc"

install-python:
	$(if $(PYTHONDIR),,@echo "the Python package is left out: PYTHONDIR names no folder")
	$(if $(PYTHONDIR),$(INSTALL) -d "$(DESTDIR)$(PYTHONDIR)/ledkey")
	$(if $(PYTHONDIR),$(INSTALL) -m 644 $(PYTHON_FILES) "$(DESTDIR)$(PYTHONDIR)/ledkey")

# Python may have had another release, and so another folder, at the install.
uninstall-library:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/ledkey.h" \
		$(patsubst %,"$(DESTDIR)$(LIBDIR)/%",$(SONAME) libledkey.so pkgconfig/libledkey.pc)
	for package in $(if $(PYTHONDIR),"$(DESTDIR)$(PYTHONDIR)/ledkey") \
			"$(DESTDIR)"/$(SITE_PACKAGES)/ledkey; do \
		rm -rf $(patsubst %,"$$package/%",$(notdir $(PYTHON_FILES)) __pycache__); \
		rmdir "$$package" 2>/dev/null || true; \
	done
