// SPDX-License-Identifier: GPL-2.0-only
/*
 * Moves an install of release 1.0 or 1.1 from the boot files to the store, or undoes it.
 *
 * Its folder, ledkeyctl/ in the boot folder, has each overlay as it was given, the stock trees,
 * and a state of KEY=VALUE lines:
 *
 *	format	1 or 2
 *	wanted	yes where no entry shows that the panel is wanted, as with a merged tree
 *	merged	a tree that has the panels merged in
 *	file	a file that install has made, and likewise folder
 *
 * The order of the changes lets any run be cut short and repeated: the store, the entry and the
 * trees, the files that these named, the hooks that run this, and last the state.
 */

#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "attach.h"

#define MAX_OVERLAYS	8
#define MODULE_DEPTH	5
/* In the root of a merged tree: the CRC-32 of the stock one */
#define STOCK_PROPERTY	"ledkeyctl,stock-crc32"

/* Paths are inside @root. */
struct old_install {
	struct root *root;
	const char *boot;		/* NULL if no boot folder has ours in it */
	const char *state;		/* its text, or NULL */
	bool is_wanted;
	struct strings files, folders, merged;
	struct strings overlays;	/* their files */
	struct panels panels;
	const char *stays;		/* why it can never move, or NULL */
	enum boot_entry entry;
};

static const char *our_file(const struct old_install *old, const char *name)
{
	return arena_format("%s/ledkeyctl/%s", old->boot, name);
}

static const char *overlay_file(const struct old_install *old, int place)
{
	return our_file(old, place ? arena_format("panel-%d.dtbo", place + 1) : "panel.dtbo");
}

static int read_state(struct old_install *old)
{
	const char *shown = root_shown(old->root, our_file(old, "state")), *format = NULL;
	struct strings lines = strings_split(old->state, "\r\n");

	for (size_t i = 0; i < lines.count; i++) {
		const char *line = lines.all[i], *value = strchrnul(line, '=');
		struct strings *paths = starts_with(line, "file=") ? &old->files :
					starts_with(line, "folder=") ? &old->folders :
					starts_with(line, "merged=") ? &old->merged : NULL;

		value += !!*value;
		if (starts_with(line, "format="))
			format = value;
		old->is_wanted |= !strcmp(line, "wanted=yes");
		if (!paths)
			continue;

		/* A damaged line must not cost a kernel. */
		if (!*value || strstr(value, "..") ||
		    (paths == &old->files && !strstr(value, "ledkeyctl")))
			return fail("%s has \"%s\", which is nothing of ours: delete that line",
				    shown, line);
		strings_add(paths, *value == '/' ? value : arena_format("%s/%s", old->boot, value));
	}

	if (!format || !has_word("1 2", format))
		return fail("%s is damaged or of an unknown format: undo that install by hand,\n"
			    "as %s tells", shown, LEDKEY_DOCDIR "/formats.md");

	return 0;
}

static int read_overlays(struct old_install *old)
{
	for (int place = 0; place < MAX_OVERLAYS; place++) {
		const char *path = overlay_file(old, place), *reason;
		struct blob content;

		if (root_read(old->root, path, &content))
			return -1;
		if (!content.data)
			continue;

		strings_add(&old->overlays, path);
		reason = tree_from(content) ? overlay_panels(content.data, &old->panels, NULL) :
			 arena_format("%s is damaged", root_shown(old->root, path));
		old->stays = old->stays ?: reason;
	}

	for_each_panel(panel, &old->panels)
		if (!panel_is_label(panel->label))
			old->stays = "its label is no name for a file";

	return 0;
}

static int find(struct root *root, struct old_install *old)
{
	struct blob state;

	*old = (struct old_install) { .root = root };
	for (const char *const *folder = boot_folders; *folder && !old->boot; folder++)
		if (root_has_folder(root, arena_format("%s/ledkeyctl", *folder)))
			old->boot = *folder;
	if (!old->boot)
		return 0;
	if (root_read(root, our_file(old, "state"), &state))
		return -1;

	old->state = state.data;
	if (!old->state)
		return 0;
	if (read_state(old) || read_overlays(old))
		return -1;

	old->entry = boot_entry_find(root, old->boot);
	if (old->entry == ENTRY_FILTERED)
		old->stays = "its line in config.txt is below a filter of your own";
	else if (old->entry != ENTRY_NONE && !old->overlays.count)
		old->stays = "its panel.dtbo is missing";

	return 0;
}

/* The labels of the panels, also of those that cannot be attached */
static struct strings labels_of(const struct old_install *old)
{
	struct strings labels = {};
	struct blob content;

	for (size_t i = 0; i < old->overlays.count; i++) {
		if (root_read(old->root, old->overlays.all[i], &content) || !tree_from(content))
			continue;
		tree_for_each_node(node, content.data)
			if (panel_node_chip(content.data, node, true))
				strings_add(&labels, panel_node_label(content.data, node));
	}

	return labels;
}

/* Copies the overlays out of the boot folder. Returns the last copy, or NULL after a message. */
static const char *save_overlays(struct old_install *old)
{
	const char *copy = root_shown(old->root, overlay_file(old, 0));
	struct blob content;

	/* On a boot partition alone there is no other place. */
	for (size_t i = 0; copy && *old->boot && i < old->overlays.count; i++)
		copy = root_read(old->root, old->overlays.all[i], &content) ? NULL :
		       store_save(old->root, "boot-files", ".dtbo", content);

	return copy;
}

static const char *version_of(const char *release)
{
	return arena_part(release, strspn(release, "0123456789.-"));
}

/* The release of a kernel that may boot next and has no ledkey-attach, or NULL */
static const char *kernel_without_module(const struct root *root)
{
	struct strings kernels = root_list(root, "/lib/modules", 0), next = {};
	const char *newest;
	struct utsname running;

	if (!kernels.count)
		return "of that system";

	/* The newest version, in the running flavour if that has it and otherwise in all */
	newest = path_name(kernels.all[kernels.count - 1]);
	uname(&running);
	while (kernels.count--) {
		const char *release = path_name(kernels.all[kernels.count]);

		if (strcmp(version_of(release), version_of(newest)))
			continue;
		if (root_is_running(root) && !strcmp(release, running.release)) {
			next.count = 0;
			kernels.count = 0;
		}
		strings_add(&next, arena_format("/lib/modules/%s", release));
	}

	for (size_t i = 0; i < next.count; i++) {
		struct strings files = root_list(root, next.all[i], MODULE_DEPTH);
		struct blob built_in;
		bool found;

		root_read(root, arena_format("%s/modules.builtin", next.all[i]), &built_in);
		found = built_in.data && strstr(built_in.data, "/ledkey-attach.ko");
		for (size_t n = 0; n < files.count; n++)
			found |= starts_with(path_name(files.all[n]), "ledkey-attach.ko");
		if (!found)
			return path_name(next.all[i]);
	}

	return NULL;
}

/* Why it cannot move yet, or NULL. This may also find that it never can. */
static const char *reason_to_wait(struct old_install *old)
{
	const char *kernel = kernel_without_module(old->root), *reason = NULL;
	struct box *box;

	if (!store_is_attached_at_start(old->root))
		return "that system has no ledkey that attaches panels at its start";
	if (kernel)
		return arena_format("ledkey-attach is not built for the kernel %s", kernel);
	if (!root_is_running(old->root) || geteuid())
		return NULL;

	box = box_running();
	for_each_panel(panel, &old->panels) {
		struct panel moved = *panel;

		reason = overlay_soc_refusal(panel->tree, box) ?: panel_move(&moved, box);
		if (reason)
			return reason;
		old->stays = old->stays ?: attach_needs_tree(box, &moved);
	}

	return NULL;
}

static const char *advice_for(const struct old_install *old, const char *copy)
{
	return arena_format("the panel in the boot files cannot be attached, since %s.\n"
			    "%s To apply it yourself, run 'sudo ledkeyctl uninstall', then %s%s",
			    old->stays,
			    old->entry == ENTRY_RISKY ||
			    (old->entry == ENTRY_NONE && !old->merged.count) ?
			    "Its entry could cost the boot and is out, so it is dark." :
			    "It stays, but a kernel update may leave it dark.",
			    boot_steps_by_hand(old->root, copy), old->overlays.count > 1 ?
			    ". Do the same with the other boot-files.N.dtbo beside it" : "");
}

static int store_panel(struct old_install *old, struct panel *panel)
{
	struct panels stored = store_panels(old->root);
	struct box *box = overlay_box(panel->tree);
	const char *wanted = panel->label;

	panel->replace = true;
	if (panel_move(panel, box))
		return fail("%s", panel_move(panel, box));

	/* It is there from a run that was cut short, or a later install has taken its pins. */
	for_each_panel(other, &stored) {
		if (!panel_contested_pin(panel, box, other))
			continue;
		panel->label = other->label;
		if (blob_equal(overlay_of(panel), overlay_of(other)))
			return store_trust(old->root, other->label);

		message("the installed panel %s has the pins of %s, which is only saved",
			other->label, wanted);
		return store_save(old->root, wanted, ".dtbo", overlay_of(panel)) ? 0 : -1;
	}

	for (unsigned int number = 2; panels_named(&stored, panel->label); number++)
		panel->label = arena_format("%.36s-%u", wanted, number);
	if (store_add(old->root, box, panel) || store_trust(old->root, panel->label))
		return -1;

	message("%s %s from the boot files to %s/%s.dtbo", wanted,
		old->root->dry_run ? "would move" : "moves", root_shown(old->root, STORE_FOLDER),
		panel->label);

	return 0;
}

/* Upgrades and rollbacks replace a tree without notice, so the tree itself names its stock copy. */
static int restore_tree(struct old_install *old, const char *path)
{
	struct blob tree, stock;
	uint32_t sum;

	if (root_read(old->root, path, &tree))
		return -1;
	if (!tree_from(tree) || !tree_has(tree.data, 0, STOCK_PROPERTY))
		return 0;

	sum = tree_number(tree.data, 0, STOCK_PROPERTY);
	if (root_read(old->root, our_file(old, arena_format("stock-%08x.dtb", sum)), &stock))
		return -1;
	if (tree_from(stock) && blob_crc32(stock) == sum)
		return root_write(old->root, path, stock);

	message("warning: %s has a panel merged in, and its stock copy is lost:\n"
		"reinstall the kernel's device trees to be rid of that node",
		root_shown(old->root, path));

	return 0;
}

static int remove_listed(struct old_install *old, bool hooks)
{
	for (size_t i = old->files.count; i--;)
		if (starts_with(old->files.all[i], "/etc/") == hooks &&
		    root_remove(old->root, old->files.all[i]))
			return -1;
	for (size_t i = old->folders.count; i--;)
		if (starts_with(old->folders.all[i], "/etc/") == hooks &&
		    root_remove_folder(old->root, old->folders.all[i]))
			return -1;

	return 0;
}

static int undo(struct old_install *old)
{
	struct root *root = old->root;

	if (boot_entry_remove(root, old->boot, false))
		return -1;
	for (size_t i = 0; i < old->merged.count; i++)
		if (restore_tree(old, old->merged.all[i]))
			return -1;

	for (int place = 0; place < MAX_OVERLAYS; place++)
		strings_add(&old->files, overlay_file(old, place));
	strings_add(&old->files, our_file(old, "original"));
	if (remove_listed(old, false) || remove_listed(old, true) ||
	    root_remove(root, our_file(old, "state")))
		return -1;

	return root_remove_folder(root, path_folder(our_file(old, "state")));
}

/* An upgrade that empties the partition may keep the loader's file, and our entry in it. */
static int clear_leftovers(struct old_install *old, bool only_risky)
{
	for (const char *const *folder = boot_folders; *folder; folder++)
		if (boot_entry_find(old->root, *folder) != ENTRY_NONE &&
		    boot_entry_remove(old->root, *folder, only_risky))
			return -1;

	return old->boot ? root_remove_folder(old->root, path_folder(our_file(old, "state"))) : 0;
}

/* Once the entry is out, only the state shows that the user has not switched the panel off. */
static int mark_wanted(struct old_install *old)
{
	const char *state = arena_format("%s\nwanted=yes\n", old->state);

	return old->is_wanted ? 0 :
	       root_write(old->root, our_file(old, "state"), blob_of_text(state));
}

static int keep_in_place(struct old_install *old, const char *waits)
{
	const char *copy = old->stays ? save_overlays(old) : "";

	if (old->entry == ENTRY_RISKY &&
	    (mark_wanted(old) || boot_entry_remove(old->root, old->boot, true)))
		return -1;
	if (!copy)
		return -1;

	if (old->stays)
		message("%s", advice_for(old, copy));
	else
		message("the panel stays in the boot files for now, since %s.\n"
			"The next start tries again. %s", waits, old->entry == ENTRY_RISKY ?
			"Its entry could cost the boot and is out, so it is dark until then." :
			"A kernel update may leave it dark until then.");

	return 0;
}

/* u-boot-update writes extlinux.conf anew, so there a missing entry is not the user's doing. */
static bool is_switched_off(const struct old_install *old)
{
	struct blob menu;

	root_read(old->root, arena_format("%s/extlinux/extlinux.conf", old->boot), &menu);

	return !old->is_wanted && old->entry == ENTRY_NONE &&
	       !(menu.data && strstr(menu.data, "u-boot-update"));
}

int migrate(struct root *root)
{
	struct old_install old;
	const char *waits;

	if (find(root, &old))
		return -1;
	if (!old.state)
		return clear_leftovers(&old, true);

	if (is_switched_off(&old))
		return 0;

	waits = old.stays ? NULL : reason_to_wait(&old);
	if (waits || old.stays)
		return keep_in_place(&old, waits);

	for_each_panel(panel, &old.panels)
		if (store_panel(&old, panel))
			return -1;
	if (mark_wanted(&old) || undo(&old))
		return -1;

	/* A kernel update may have taken it out of the tree that this start has. */
	for_each_panel(panel, &old.panels)
		if (root_is_running(root) && !root->dry_run && !tree_panel_named(panel->label))
			store_attach(panel->label, false);

	return 0;
}

int migrate_undo(struct root *root, const char *label)
{
	struct old_install old;
	struct strings labels;

	if (find(root, &old))
		return -1;
	if (!old.state)
		return label ? 0 : clear_leftovers(&old, false);

	labels = labels_of(&old);
	if (label && !strings_have(&labels, label))
		return 0;
	if (label && labels.count > 1)
		return fail("%s is in the boot files with other panels,\n"
			    "and they can only go together: leave out the name",
			    label);

	/* Only these two layouts have a backup that is sure to be of their own file. */
	if (strstr(old.state, "layout=armbian") &&
	    boot_file_repair(root, old.boot, "/armbianEnv.txt"))
		return -1;
	if (strstr(old.state, "layout=raspberry-pi") &&
	    boot_file_repair(root, old.boot, "/config.txt"))
		return -1;

	if (!save_overlays(&old) || undo(&old))
		return -1;
	if (!root->dry_run && *old.boot)
		print_safe(stdout, "The panel is out of the device tree from the next boot.\n"
			   "Its overlay is in %s.\n",
			   root_shown(root, SAVED_FOLDER));

	return 0;
}

struct strings migrate_list(const struct root *root, const char **advice)
{
	struct root unchanged = { .folder = root->folder, .dry_run = true };
	struct old_install old;

	*advice = NULL;
	if (find(&unchanged, &old) || !old.state)
		return (struct strings) {};

	reason_to_wait(&old);
	if (old.stays)
		*advice = advice_for(&old, save_overlays(&old) ?: "its overlay");

	return labels_of(&old);
}
