// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <unistd.h>

#include "ledkeyctl.h"

/* What the panel is checked against. Returns NULL after a message. */
static struct box *find_box(const struct root *root, const char *dtb)
{
	struct blob content;
	const char *reason;

	if (dtb) {
		char *data = file_load(dtb, TREE_MAX_BYTES, &content.size);

		if (!data)
			return NULL;
		content.data = arena_keep(data);
		if (!tree_from(content) || tree_is_overlay(content.data))
			return fail_null("%s is no board's compiled device tree", dtb);
		return box_of_tree(content.data, NULL);
	}
	if (!root_is_running(root))
		return box_of_soc(NULL, NUMBERING_MAINLINE);

	/* Only root can open the GPIO controllers, but anyone can read the tree. */
	if (root->dry_run && geteuid()) {
		content.data = tree_from_folder(TREE_RUNNING);
		return content.data ? box_of_tree(content.data, NULL) :
				      box_of_soc(NULL, NUMBERING_MAINLINE);
	}

	reason = configfs_open();
	if (reason)
		return fail_null("%s, so nothing was changed; ledkeyctl doctor says more", reason);

	return box_running();
}

/* The node that ledkey drives on the panel's pins, or NULL */
static const char *node_doing_the_job(const struct system *system, const struct panel *panel)
{
	struct claims claims = claims_against(system, panel);

	for_each_pin(panel) {
		const struct claim *claim = claims_on(&claims, pin);

		if (!panel->replace && claim && claim->holder == HOLDER_PANEL)
			return tree_path(system->box->tree, claim->panel);
	}

	return NULL;
}

/* The panel is attached first: one that stops the box is then not there at the next start. */
static int install_panel(struct root *root, struct system *system, struct panel *panel)
{
	bool attaches = system->box->is_running && !root->dry_run;
	struct panels stored = store_panels(root);
	unsigned int changes = root->changes;

	if (attaches && request_attach(system, panel, &stored))
		return fail("nothing was changed");
	if (store_add(root, system->box, panel))
		return attaches ? fail("%s is attached, but only until the next start",
				       panel->label) : -1;

	print_safe(stdout, "%s %s: %s.\n", panel->label, root->dry_run ? "would be installed" :
		   root->changes == changes ? "is installed already" : "is installed",
		   panel_describe(panel));

	return attaches ? request_tell_lit(panel) : 0;
}

static void tell_limits(const struct root *root, const struct box *box)
{
	if (!box->is_running && root_is_running(root) && geteuid())
		printf("Without root, %s skipped.\n", box->is_open ?
		       "the checks of the SoC and the pins are" : "the check for lines in use is");
	else if (!box->is_running)
		printf("The panel is only stored. %s until that system starts.\n",
		       box->is_open ? "The SoC and the pins are not checked" :
				      "Lines in use are not checked");

	if (!store_is_attached_at_start(root))
		message("warning: nothing attaches it at the start of that system:\n"
			"install ledkey there, or have its init run 'ledkeyctl attach --start' and later '--started'");
	if (root->dry_run)
		printf("This was a dry run; nothing was changed.\n");
}

static int install(struct root *root, const struct arguments *arguments)
{
	struct box *box = find_box(root, option_value(arguments, "dtb"));
	struct panels panels = {};
	struct system system;
	const char *reason;

	if (!box)
		return -1;

	/* An install that cannot be read must not keep a new one out. */
	migrate(root);
	if (!root_has_folder(root, "/etc") && !store_is_attached_at_start(root))
		return fail("%s has no /etc: give --root the root partition,\n"
			    "and not the boot partition",
			    root_shown(root, "/"));

	system = system_read(box);
	if (request_panels(arguments, root, &system, &panels))
		return -1;

	reason = panels.count == 1 ? node_doing_the_job(&system, panels.all) : NULL;
	if (reason) {
		print_safe(stdout, "ledkey drives %s on these pins, from the device tree.\n",
			   reason);
		printf("That node is left to do the job, and nothing was installed. To put this\n"
		       "panel in its place, or if you have just uninstalled that node, add --replace.\n");
		return 0;
	}

	for_each_panel(panel, &panels) {
		reason = attach_refusal(&system, panel);
		if (reason)
			return fail("%s; nothing was changed", reason);
	}
	for_each_panel(panel, &panels)
		if (install_panel(root, &system, panel))
			return -1;
	tell_limits(root, system.box);

	return 0;
}

/* "ledkey-tm1650, " for a panel that was installed by that name, or else nothing */
static const char *module_of(const struct panel *panel)
{
	const char *words = panel->tree ? tree_text(panel->tree, 0, SOURCE_PROPERTY) : NULL;

	words = words ? words + strspn(words, "'") : "";

	return starts_with(words, MODULE_PREFIX) ?
	       arena_format("%.*s, ", (int)strcspn(words, ",' "), words) : "";
}

static int list(struct root *root)
{
	struct panels stored = store_panels(root);
	struct system system = {};
	const char *advice;
	struct strings old = migrate_list(root, &advice);

	if (root_is_running(root) && stored.count)
		system = system_read(box_running());

	for_each_panel(panel, &stored) {
		const char *remedy, *state = panel->fault ?: "attached at each start";

		if (system.box)
			state = store_why_detached(&system, panel, &remedy) ?: "attached";
		print_safe(stdout, "%s: %s%s; %s\n", panel->label, module_of(panel),
			   panel_describe(panel), state);
	}
	for (size_t i = 0; i < old.count; i++)
		print_safe(stdout, "%s: in the boot files\n", old.all[i]);

	if (!stored.count && !old.count)
		message("no panel is installed; 'ledkeyctl boards module' lists the modules");

	return 0;
}

static int uninstall(struct root *root, const char *name)
{
	bool detaches = root_is_running(root) && !root->dry_run;
	struct system system = {};
	struct panels stored;
	const char *advice;

	/* One of several panels in the boot files can go only once they have moved. */
	if (name && migrate_list(root, &advice).count > 1 && migrate(root))
		return -1;
	if (detaches) {
		system.attached = configfs_panels(box_running());
		give_back_devices(&system.attached);
	}

	stored = store_panels(root);
	for_each_panel(panel, &stored) {
		if (name && strcmp(name, panel->label))
			continue;
		if (detaches &&
		    detach(&system, panels_named(&system.attached, panel->label) ?: panel))
			return -1;
		if (store_remove(root, panel))
			return -1;
	}
	if (!(name && panels_named(&stored, name)) && migrate_undo(root, name))
		return -1;

	if (!root->changes && name)
		return fail("no installed panel is called %s: see ledkeyctl install --list", name);
	if (!root->changes)
		printf("No panel is installed; nothing was changed.\n");
	else if (root->dry_run)
		printf("This was a dry run; nothing was changed.\n");

	return 0;
}

/* The lock lasts until the program ends. */
static int open_root(struct root *root, const struct arguments *arguments)
{
	/* Keeps the lines of both streams in order in a log. */
	setvbuf(stdout, NULL, _IOLBF, 0);
	if (root_open(root, option_value(arguments, "root"), option_given(arguments, "dry-run")))
		return -1;

	return root_lock(root) < 0 ? -1 : 0;
}

static int run_install(const struct arguments *arguments)
{
	bool refresh = option_given(arguments, "refresh"), lists = option_given(arguments, "list");
	struct root root;

	if (arguments->num_operands + refresh + lists != 1)
		return usage_error(arguments,
				   "give either a board or an overlay, or --refresh, or --list");
	if (option_given(arguments, "dtb") && !option_given(arguments, "root"))
		return usage_error(arguments, "--dtb goes with --root");
	if (request_check(arguments))
		return EXIT_USAGE;
	if (open_root(&root, arguments))
		return -1;

	return refresh ? migrate(&root) : lists ? list(&root) : install(&root, arguments);
}

static int run_uninstall(const struct arguments *arguments)
{
	struct root root;

	return open_root(&root, arguments) ? -1 : uninstall(&root, arguments->operands[0]);
}

static const struct command install_command = {
	.name = "install",
	.operands = "BOARD|FILE",
	.max_operands = 1,
	.summary = "light a panel now, and at each start",
	.options = REQUEST_OPTIONS({ "dry-run", 'n', NULL, "show the change and make none" },
				   { "list", 0, NULL, "list the installed panels" },
				   { "root", 0, "DIR", "only store it, in the system at DIR" },
				   { "dtb", 0, "FILE", "with --root: check the pins in this tree" },
				   { "refresh", 0, NULL,
				     "move an earlier release's install out of the boot files" }),
	.run = run_install,
};

REGISTER_COMMAND(install_command);

static const struct command uninstall_command = {
	.name = "uninstall",
	.operands = "[PANEL]",
	.max_operands = 1,
	.summary = "undo 'ledkeyctl install'",
	.options = OPTIONS({ "dry-run", 'n', NULL, "show what would be undone" },
			   { "root", 0, "DIR", "undo it on the card that is mounted there" }),
	.run = run_uninstall,
};

REGISTER_COMMAND(uninstall_command);
