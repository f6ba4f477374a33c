# SPDX-License-Identifier: GPL-2.0-only
# The man page, the bash completion, and the manual that messages point to

.PHONY: install-ledkeyctl-manual uninstall-ledkeyctl-manual
install-manual: install-ledkeyctl-manual
uninstall: uninstall-ledkeyctl-manual

install-ledkeyctl-manual:
	$(INSTALL) -D -m 644 ledkeyctl/ledkeyctl.1 "$(DESTDIR)$(MANDIR)/man1/ledkeyctl.1"
	$(INSTALL) -D -m 644 ledkeyctl/ledkeyctl.bash "$(DESTDIR)$(COMPLETIONDIR)/ledkeyctl"

uninstall-ledkeyctl-manual:
	rm -f "$(DESTDIR)$(MANDIR)/man1/ledkeyctl.1" "$(DESTDIR)$(COMPLETIONDIR)/ledkeyctl"

PAGES := $(patsubst ../Documentation/%,%,$(wildcard ../Documentation/*.md ../Documentation/*.svg \
	../Documentation/ABI/testing/*))

.PHONY: install-pages uninstall-pages
install-manual: install-pages
uninstall: uninstall-pages

install-pages:
	set -e; for page in $(PAGES); do \
		$(INSTALL) -D -m 644 ../Documentation/$$page "$(DESTDIR)$(DOCDIR)/$$page"; \
	done

uninstall-pages:
	rm -f $(PAGES:%="$(DESTDIR)$(DOCDIR)/%")
	rmdir $(foreach folder,/ABI/testing /ABI /,"$(DESTDIR)$(DOCDIR)$(folder)") 2>/dev/null || true
