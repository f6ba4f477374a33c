// SPDX-License-Identifier: GPL-2.0-only
/* The files of the module ledkey-attach. Nothing here checks who else uses a pin. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach.h"

#define CONFIGFS		"/sys/kernel/config"
#define PANELS			CONFIGFS "/ledkey"
#define MODPROBE		"PATH=$PATH:/usr/sbin:/sbin modprobe ledkey-attach >/dev/null 2>&1"
#define FILE_SIZE		4096
#define TREE_SIZE		(1024 * 1024)

/* GPIO_SINGLE_ENDED, which is open source without the other bit of PIN_OPEN_DRAIN */
#define PIN_OPEN_SOURCE		0x02

/* The files that hold a property, but not as numbers */
static const char text_files[] = " compatible default-state function label linux,default-trigger ";
static const char flag_files[] = " autorepeat fdhisi,7-segment-mode retain-state-shutdown ";

static const char *const groups[] = { "digits", "leds", NULL };

static const struct line_flag {
	const char *word;
	uint32_t mask;
	uint32_t flags;
} line_flags[] = {
	{ " active-low", PIN_ACTIVE_LOW, PIN_ACTIVE_LOW },
	{ " open-drain", PIN_OPEN_DRAIN, PIN_OPEN_DRAIN },
	{ " open-source", PIN_OPEN_DRAIN, PIN_OPEN_SOURCE },
	{ " pull-up", PIN_PULL_UP, PIN_PULL_UP },
	{ " pull-down", PIN_PULL_DOWN, PIN_PULL_DOWN },
	{}
};

static const char *line_file(int line)
{
	return arena_format("%s-gpios", panel_line_names[line]);
}

static bool is_property_file(const char *name)
{
	return *name && !strpbrk(name, "./") && !ends_with(name, "-gpios") &&
	       !has_word("live dev_name digits leds", name);
}

/* The paths of a directory's files that hold a property as a node does */
static struct strings property_files(const char *folder)
{
	struct strings all = strings_glob("%s/*", folder), files = {};

	for (size_t i = 0; i < all.count; i++)
		if (is_property_file(path_name(all.all[i])))
			strings_add(&files, all.all[i]);

	return files;
}

const char *configfs_open(void)
{
	if (!access(PANELS, W_OK))
		return NULL;
	if (geteuid())
		return "only root can attach a panel; run this with sudo";

	/* If it is loaded already, modprobe need not find it. */
	if (access("/sys/module/ledkey_attach", F_OK) && system(MODPROBE))
		return "modprobe cannot load ledkey-attach for this kernel";

	/* systemd mounts it too, as soon as configfs is loaded. */
	if (access(PANELS, F_OK) &&
	    mount("configfs", CONFIGFS, "configfs", MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL) &&
	    errno != EBUSY)
		return arena_format("cannot mount configfs on " CONFIGFS ": %m");

	return access(PANELS, W_OK) ? arena_format("cannot write to " PANELS ": %m") : NULL;
}

static const char *read_file(const char *folder, const char *name)
{
	char text[FILE_SIZE];

	if (attribute_read(folder, name, text, sizeof(text)) <= 0)
		return NULL;

	return arena_format("%s", text);
}

static void read_property(void *tree, int node, const char *name, const char *text)
{
	struct strings words = strings_split(text, " ");

	if (has_word(flag_files, name)) {
		if (strchr("1yYtT", *text) || !strcasecmp(text, "on"))
			fdt_setprop(tree, node, name, "", 0);
	} else if (!strcmp(name, "compatible")) {
		for (size_t i = 0; i < words.count; i++)
			fdt_appendprop_string(tree, node, name, words.all[i]);
	} else if (has_word(text_files, name)) {
		fdt_setprop_string(tree, node, name, text);
	} else {
		for (size_t i = 0; i < words.count; i++)
			fdt_appendprop_u32(tree, node, name, strtoul(words.all[i], NULL, 0));
	}
}

/* Returns the node that it makes of a directory. */
static int read_node(void *tree, int parent, const char *folder)
{
	int node = fdt_add_subnode(tree, parent, path_name(folder));
	struct strings files = property_files(folder);

	for (size_t i = 0; i < files.count; i++) {
		const char *name = path_name(files.all[i]), *text = read_file(folder, name);

		if (text)
			read_property(tree, node, name, text);
	}

	return node;
}

static void read_tree(struct panel *attached)
{
	void *tree = arena_keep(must(malloc(TREE_SIZE)));

	fdt_create_empty_tree(tree, TREE_SIZE);
	attached->node = read_node(tree, 0, attached->folder);

	for (const char *const *group = groups; *group; group++) {
		struct strings parts = strings_glob("%s/%s/*", attached->folder, *group);
		int node = fdt_add_subnode(tree, attached->node, *group);

		/* libfdt puts a new node before its siblings. */
		while (parts.count)
			read_node(tree, node, parts.all[--parts.count]);
	}
	attached->tree = tree;
}

static void read_pin(struct box *box, const char *text, struct pin *pin)
{
	const char *colon = text ? strrchr(text, ':') : NULL;

	if (!colon || pin_at(box, arena_part(text, colon - text), atoi(colon + 1), pin)) {
		*pin = (struct pin) {};
		return;
	}

	for (const struct line_flag *flag = line_flags; flag->word; flag++)
		if (strstr(colon, flag->word))
			pin->flags |= flag->flags;
}

struct panels configfs_panels(struct box *box)
{
	struct strings folders = strings_glob(PANELS "/*");
	struct panels list = {};

	for (size_t i = 0; i < folders.count; i++) {
		struct panel attached = { .folder = folders.all[i] };
		int lines;

		attached.device = read_file(attached.folder, "dev_name");
		if (!attached.device)
			continue;

		read_tree(&attached);
		attached.fault = panel_read_all_but_pins(&attached, box, attached.tree,
							 attached.node);
		attached.label = read_file(attached.folder, "label") ?: path_name(attached.folder);
		lines = strstr(attached.device, "3wire") ? PANEL_LINES : PANEL_STB;
		for (int line = 0; line < lines; line++)
			read_pin(box, read_file(attached.folder, line_file(line)),
				 &attached.pins[line]);
		arena_add(&list, attached);
	}

	return list;
}

/* A property that has no file is one that the driver does not read. */
static int write_file(const char *folder, const char *name, const char *text)
{
	if (attribute_write(folder, name, text) && errno != ENOENT)
		return fail("the kernel refuses \"%.80s\" for %s/%s: %m", text, folder, name);

	return 0;
}

static const char *property_text(const void *tree, int node, const char *name)
{
	struct numbers numbers = tree_numbers(tree, node, name);
	struct strings words = {};

	if (has_word(flag_files, name))
		return "1";

	if (has_word(text_files, name))
		words = tree_strings(tree, node, name);
	else
		for (size_t i = 0; i < numbers.count; i++)
			strings_add(&words, arena_format("%u", number_at(numbers, i)));

	return strings_join(&words, " ");
}

static int write_node(const void *tree, int node, const char *folder)
{
	struct strings names = tree_properties(tree, node);

	for (size_t i = 0; i < names.count; i++) {
		const char *name = names.all[i];

		if (is_property_file(name) &&
		    write_file(folder, name, property_text(tree, node, name)))
			return -1;
	}

	return 0;
}

static int write_group(const struct panel *panel, const char *group, const char *folder)
{
	const void *tree = panel->tree;
	int parent = fdt_subnode_offset(tree, panel->node, group), node;
	unsigned int count = 0;

	if (parent < 0)
		return 0;

	fdt_for_each_subnode(node, tree, parent) {
		const char *part = arena_format("%s/%s/%u", folder, group, count);

		if (!tree_is_okay(tree, node))
			continue;
		if (mkdir(part, 0755))
			return fail("cannot make %s: %m", part);
		if (write_node(tree, node, part))
			return -1;
		count++;
	}

	return 0;
}

static const char *pin_file_text(const struct pin *pin)
{
	const char *text = arena_format("%s:%u", pin->controller->gpiochip, pin->offset);

	for (const struct line_flag *flag = line_flags; flag->word; flag++)
		if ((pin->flags & flag->mask) == flag->flags)
			text = arena_format("%s%s", text, flag->word);

	return text;
}

static int write_panel(const struct panel *panel, const char *folder)
{
	for_each_pin(panel)
		if (write_file(folder, line_file(pin - panel->pins), pin_file_text(pin)))
			return -1;

	for (const char *const *group = groups; *group; group++)
		if (write_group(panel, *group, folder))
			return -1;

	if (write_node(panel->tree, panel->node, folder))
		return -1;

	return write_file(folder, "label", panel->label);
}

/* An errno says little, so this passes on what the kernel has logged meanwhile. */
static int make_live(const char *folder, const char *name)
{
	int log = kernel_log_open(true), result = attribute_write(folder, "live", "1");
	struct strings logged;

	if (result)
		message("the kernel did not attach %s: %m", name);

	logged = kernel_log_find(log, "ledkey");
	for (size_t i = 0; result && i < logged.count; i++)
		message("%s", logged.all[i]);

	return result;
}

static int remove_folder(const char *folder)
{
	struct strings parts = strings_glob("%s/*/*", folder);

	strings_add(&parts, folder);
	for (size_t i = 0; i < parts.count; i++)
		if (rmdir(parts.all[i]))
			return fail("cannot remove %s: %m%s", parts.all[i],
				    errno == EACCES ? "; run this with sudo" : "");

	return 0;
}

/* A label may hold more kinds of character than a directory's name. */
static const char *folder_for(const char *label)
{
	for (const char *c = label; *c; c++)
		if (!isascii(*c) || !(isalnum(*c) || (c != label && strchr("._-", *c))))
			return arena_format(PANELS "/panel@%08x", blob_crc32(blob_of_text(label)));

	return arena_format(PANELS "/%s", label);
}

int configfs_remove(const struct panel *panel)
{
	const char *folder = panel->folder ?: folder_for(panel->label);

	if (!panel->folder && (access(folder, F_OK) || read_file(folder, "dev_name")))
		return 0;

	return remove_folder(folder);
}

int configfs_add(struct panel *panel)
{
	const char *folder = folder_for(panel->label);

	panel->folder = NULL;
	if (configfs_remove(panel))
		return -1;
	if (mkdir(folder, 0755))
		return fail("cannot make %s: %m", folder);

	if (write_panel(panel, folder) || make_live(folder, panel->label)) {
		remove_folder(folder);
		return -1;
	}
	panel->folder = folder;
	panel->device = read_file(folder, "dev_name");

	return 0;
}
