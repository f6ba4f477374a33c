// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <unistd.h>

#include "private.h"

/* The tree counts as it is written, since a node that is unbound now is back at the next start. */
static bool replaces_a_node(struct box *box, const struct panel *panel)
{
	struct system system = { .box = box, .claims = claims_as_written(box) };
	struct claims claims = claims_against(&system, panel);

	for (unsigned int line = 0; line < panel_num_lines(panel); line++) {
		const struct claim *claim = claims_on(&claims, &panel->pins[line]);

		if (claim && claim_can_yield(claim))
			return true;
	}

	return false;
}

/* Lists @panel as its overlay has it, and attaches that. */
static int attach_source(const char *source, struct box *box, const struct panel *panel,
			 struct panels *read)
{
	const void *overlay = dtc_compile(blob_of_text(source), "the panel");
	struct system system;
	const char *reason;

	if (!overlay)
		return -1;

	reason = configfs_open();
	if (!reason)
		reason = overlay_panels(overlay, read, NULL);
	if (reason)
		return fail("%s", reason);

	memcpy(read->all->pins, panel->pins, panel_num_lines(panel) * sizeof(panel->pins[0]));
	read->all->replace = replaces_a_node(box, panel);
	system = system_read(box);
	/* The wizard sets this for a panel that is to succeed the bound one of its name. */
	if (panel->replace && tree_panel_named(read->all->label))
		read->all->replace = true;
	else
		attach_avoid_tree_label(&system, read->all);
	reason = attach_refusal(&system, read->all);

	return reason ? fail("%s", reason) : attach(&system, read->all);
}

/* Standard output may be the overlay's file. */
static int keep(const char *source, struct box *box, const struct panel *panel)
{
	struct root root = { .folder = "", .out = stderr };
	const char *saved = store_save(&root, panel->label, ".dts", blob_of_text(source));

	if (!saved || store_add(&root, box, panel))
		return fail("%s is attached, but only until the next start", panel->label);

	print_safe(stderr, "%s is installed: %s.\nIts source is in %s.\n", panel->label,
		   panel_describe(panel), saved);

	return 0;
}

enum kept attach_and_offer_to_keep(struct dialogue *dialogue, struct box *box,
				   const struct panel *panel)
{
	const char *source = panel_source(panel);
	struct question question = {};
	struct panels read = {};
	int lock = source ? root_lock(THIS_ROOT) : -1, result;

	if (lock < 0)
		return KEPT_NOT_ATTACHED;
	result = attach_source(source, box, panel, &read);
	close(lock);
	if (result)
		return KEPT_NOT_ATTACHED;

	question.text = arena_format("The panel is attached, as %s.\n"
				     "Keep it, so that it is there at every start? (yes, no)",
				     read.all->label);
	if (dialogue_confirm(dialogue, &question) <= 0) {
		print_safe(stderr, "It stays until the next start, or 'ledkeyctl detach %s'.\n",
			   shell_word(read.all->label));
		return KEPT_UNTIL_RESTART;
	}

	lock = root_lock(THIS_ROOT);
	if (lock < 0)
		return KEPT_INSTALL_FAILED;
	result = keep(source, box, read.all);
	close(lock);

	return result ? KEPT_INSTALL_FAILED : KEPT_INSTALLED;
}
