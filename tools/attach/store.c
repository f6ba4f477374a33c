// SPDX-License-Identifier: GPL-2.0-only
/* The installed panels, which are attached at each start. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "attach.h"

#define START_UNIT		"/systemd/system/ledkey-attach.service"
#define PANEL_SUFFIX		".dtbo"
#define BOOT_ID_SIZE		64

/* A GPIO controller whose driver is a module may come after us. */
#define CONTROLLER_WAIT_MS	10000
#define CONTROLLER_POLL_US	250000

#define RETRY			"sudo ledkeyctl attach --installed"
#define UNFINISHED		"a start with it attached did not finish, so it is left out"

static const char *panel_file(const char *label)
{
	return arena_format(STORE_FOLDER "/%s" PANEL_SUFFIX, label);
}

/* It holds the id of the boot that attached a new panel, until that start has finished. */
static const char *starting_file(const char *label)
{
	return arena_format(STORE_FOLDER "/%s.starting", label);
}

static const char *started_file(const char *label)
{
	return arena_format(STORE_FOLDER "/.%s.started", label);
}

static struct panel load(const struct root *root, const char *label)
{
	const char *path = panel_file(label), *fault;
	struct panels found = {};
	struct panel panel = {};
	struct blob content;

	if (root_read(root, path, &content))
		fault = "it cannot be read";
	else if (!tree_from(content))
		fault = "it is cut short, or no compiled overlay";
	else if (!panel_is_label(label))
		fault = "no panel can have that name";
	else
		fault = overlay_panels(content.data, &found, NULL);
	if (!fault && found.count > 1)
		fault = "it has several panels";

	if (fault)
		panel.fault = arena_format("%s is of no use: %s", root_shown(root, path), fault);
	else
		panel = *found.all;
	panel.label = label;

	return panel;
}

static int by_label(const void *a, const void *b)
{
	return strcmp(((const struct panel *)a)->label, ((const struct panel *)b)->label);
}

struct panels store_panels(const struct root *root)
{
	struct strings paths = root_list(root, STORE_FOLDER, 0);
	struct panels list = {};

	for (size_t i = 0; i < paths.count; i++) {
		const char *file = path_name(paths.all[i]);

		if (ends_with(file, PANEL_SUFFIX))
			arena_add(&list, load(root, arena_part(file, strrchr(file, '.') - file)));
	}
	if (list.count)
		qsort(list.all, list.count, sizeof(*list.all), by_label);

	return list;
}

bool store_is_attached_at_start(const struct root *root)
{
	static const char *const units[] = {
		"/etc" START_UNIT, "/usr/local/lib" START_UNIT, "/usr/lib" START_UNIT,
		"/lib" START_UNIT, NULL
	};
	bool has_other_init = root_has_file(root, "/sbin/init") &&
			      !root_has_file(root, "/lib/systemd/systemd") &&
			      !root_has_file(root, "/usr/lib/systemd/systemd");

	for (size_t i = 0; !has_other_init && units[i]; i++)
		if (root_has_file(root, units[i]))
			return true;

	return root_has_file(root, "/etc/init.d/ledkey-attach");
}

const char *store_save(struct root *root, const char *label, const char *suffix,
		       struct blob content)
{
	for (unsigned int number = 1;; number++) {
		const char *path = arena_format(SAVED_FOLDER "/%s.%u%s", label, number, suffix);
		struct blob old;

		if (root_read(root, path, &old))
			return NULL;
		if (!old.data || blob_equal(old, content))
			return root_write(root, path, content) ? NULL : root_shown(root, path);
	}
}

/* What to give `ledkeyctl install` to get a stored panel back, or NULL after a message */
static const char *keep_copy(struct root *root, const struct panel *stored)
{
	const char *source = stored->tree ? tree_text(stored->tree, 0, SOURCE_PROPERTY) : NULL;
	struct blob content;

	if (source)
		return source;
	if (root_read(root, panel_file(stored->label), &content))
		return NULL;

	source = store_save(root, stored->label, PANEL_SUFFIX, content);

	return source ? shell_word(source) : NULL;
}

static int remove_marks(struct root *root, const char *label)
{
	struct root quiet = { .folder = root->folder, .dry_run = root->dry_run };

	if (root_remove(&quiet, starting_file(label)))
		return -1;

	return root_remove(&quiet, started_file(label));
}

int store_add(struct root *root, struct box *box, const struct panel *panel)
{
	struct panels stored = store_panels(root), replaced = {};
	struct blob overlay = overlay_of(panel), present;
	const char *source;

	if (root_read(root, panel_file(panel->label), &present))
		return -1;

	for_each_panel(old, &stored) {
		bool is_namesake = !strcmp(old->label, panel->label);

		if (!panel_displaces(panel, box, old) ||
		    (is_namesake && blob_equal(present, overlay)))
			continue;
		source = keep_copy(root, old);
		if (!source)
			return -1;

		print_safe(root->out, "It replaces the installed panel %s: %s.\n", old->label,
			   panel_describe(old));
		if (panel_contested_pin(panel, box, old))
			print_safe(root->out, "To go back: sudo ledkeyctl install --name %s %s\n",
				   shell_word(old->label), source);
		else
			print_safe(root->out, "A second panel needs its own name. To have both:\n"
				   "sudo ledkeyctl install --name NAME %s\n",
				   source);
		if (!is_namesake)
			arena_add(&replaced, *old);
	}

	/* The same panel again is trusted as it was, but is no longer left out. */
	if (blob_equal(present, overlay) ? root_remove(root, starting_file(panel->label)) :
					   remove_marks(root, panel->label))
		return -1;
	if (root_write(root, panel_file(panel->label), overlay))
		return -1;

	for_each_panel(old, &replaced)
		if (remove_marks(root, old->label) || root_remove(root, panel_file(old->label)))
			return -1;

	return 0;
}

int store_remove(struct root *root, const struct panel *stored)
{
	const char *source = keep_copy(root, stored);

	if (!source || remove_marks(root, stored->label) ||
	    root_remove(root, panel_file(stored->label)) ||
	    root_remove_folder(root, STORE_FOLDER) ||
	    root_remove_folder(root, path_folder(STORE_FOLDER)))
		return -1;

	if (!root->dry_run)
		print_safe(root->out, "%s is uninstalled. To get it back:\n"
			   "sudo ledkeyctl install --name %s %s\n",
			   stored->label, shell_word(stored->label), source);

	return 0;
}

int store_trust(struct root *root, const char *label)
{
	struct root quiet = { .folder = root->folder, .dry_run = root->dry_run };

	if (root_write(&quiet, started_file(label), blob_of_text("")))
		return -1;

	return root_remove(&quiet, starting_file(label));
}

static struct blob boot_id(void)
{
	char id[BOOT_ID_SIZE] = "";

	attribute_read("/proc/sys/kernel/random", "boot_id", id, sizeof(id));

	return blob_of_text(arena_format("%s\n", id));
}

enum trial { TRIAL_NONE, TRIAL_RUNNING, TRIAL_FAILED, TRIAL_PASSED };

/* How the first start with a panel has gone */
static enum trial trial_of(const char *label)
{
	struct blob id;

	if (root_has_file(THIS_ROOT, started_file(label)))
		return TRIAL_PASSED;
	if (!root_read(THIS_ROOT, starting_file(label), &id) && !id.data)
		return TRIAL_NONE;

	return blob_equal(id, boot_id()) ? TRIAL_RUNNING : TRIAL_FAILED;
}

/* Makes the pins of @stored those of the system. Returns NULL, or why it cannot be attached. */
static const char *fit(const struct system *system, struct panel *stored)
{
	struct system claimed = *system;
	const char *reason;

	if (stored->fault)
		return stored->fault;

	reason = overlay_soc_refusal(stored->tree, system->box);
	if (!reason)
		reason = panel_move(stored, system->box);
	if (reason)
		return reason;

	for_each_panel(other, &system->attached)
		if (panel_displaces(stored, system->box, other))
			return arena_format("the panel \"%s\" is attached in its place",
					    other->label);

	claimed.claims = claims_find_on(system->box,
					(struct pins) { stored->pins, panel_num_lines(stored) });

	return attach_refusal(&claimed, stored);
}

static bool is_attached(const struct system *system, const struct panel *stored)
{
	const struct panel *namesake = panels_named(&system->attached, stored->label);

	/* Only root can look at the pins; for others the name must do. */
	if (namesake && !namesake->pins[0].controller)
		return geteuid();

	return namesake && panel_uses(stored, system->box, &namesake->pins[0]);
}

const char *store_why_detached(const struct system *system, const struct panel *stored,
			       const char **remedy)
{
	const char *label = shell_word(stored->label), *reason;
	struct panel moved = *stored;

	/* A panel that has left the boot files is lit from the tree until the next start. */
	if (is_attached(system, stored) || (stored->replace && tree_panel_named(stored->label)))
		return NULL;

	if (trial_of(stored->label) == TRIAL_FAILED) {
		*remedy = arena_format("if its pins are right, try again: " RETRY
				       "; if not: sudo ledkeyctl uninstall %s", label);
		return UNFINISHED;
	}

	/* Only root can look at the lines. */
	reason = geteuid() ? stored->fault : fit(system, &moved);
	if (reason) {
		*remedy = arena_format("install it again, or: sudo ledkeyctl uninstall %s", label);
		return reason;
	}

	*remedy = RETRY;

	if (access("/sys/module/ledkey_attach", F_OK))
		return "ledkey-attach is not loaded";

	return "it was detached, or not attached at start";
}

/* fit() looks up the claims that matter. */
static struct system system_without_claims(void)
{
	struct box *box = box_running();

	return (struct system) { .box = box, .attached = configfs_panels(box) };
}

static int attach_stored(struct system *system, const struct panel *stored, bool at_start,
			 int64_t deadline)
{
	const char *label = stored->label, *reason;
	enum trial trial = trial_of(label);
	bool starts_trial = at_start && trial == TRIAL_NONE;
	struct panel panel = *stored;

	if (at_start && trial == TRIAL_FAILED && !is_attached(system, stored))
		return fail("%s: " UNFINISHED ". To try it again: " RETRY, label);

	while (at_start && panel_move(&panel, system->box) && monotonic_ms() < deadline) {
		usleep(CONTROLLER_POLL_US);
		*system = system_without_claims();
	}

	if (!is_attached(system, stored)) {
		panel = *stored;
		reason = fit(system, &panel);
		if (reason)
			return fail("%s: %s", label, reason);

		/* A root that cannot be written has a clock all the same. */
		if (starts_trial && root_write(THIS_ROOT, starting_file(label), boot_id()))
			message("warning: if this start hangs, the next will attach it again");
		if (attach(system, &panel)) {
			if (starts_trial)
				root_remove(THIS_ROOT, starting_file(label));
			return -1;
		}
		print_safe(stdout, "%s is attached: %s.\n", label, panel_describe(&panel));
	}

	return at_start || trial != TRIAL_FAILED ? 0 : root_remove(THIS_ROOT, starting_file(label));
}

int store_attach(const char *label, bool at_start)
{
	struct panels stored = store_panels(THIS_ROOT);
	int64_t deadline = monotonic_ms() + CONTROLLER_WAIT_MS;
	struct system system;
	const char *reason;
	int result = 0;

	if (!stored.count)
		return at_start ? 0 : fail("no panel is installed in " STORE_FOLDER);

	reason = configfs_open();
	if (reason)
		return fail("%s; ledkeyctl doctor says more", reason);

	system = system_without_claims();
	for_each_panel(each, &stored)
		if (!label || !strcmp(label, each->label))
			result |= attach_stored(&system, each, at_start, deadline);

	return result;
}

int store_start_finished(void)
{
	struct panels stored = store_panels(THIS_ROOT);
	int result = 0;

	for_each_panel(each, &stored)
		if (trial_of(each->label) == TRIAL_RUNNING)
			result |= store_trust(THIS_ROOT, each->label);

	return result;
}
