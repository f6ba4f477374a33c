// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "private.h"

/* Naming a controller walks the tree, so this keeps a hostile tree's time linear. */
#define MAX_CONTROLLERS	128

#define GPIOCHIPS	"/sys/bus/gpio/devices"
#define BOOT_TREE	"/sys/firmware/fdt"
#define LATER_OVERLAYS	"/sys/kernel/config/device-tree/overlays"

/* The names of so many lines, on which the two lists of pads differ, tell the numbering. */
#define TELLING_LINES	8

#define CARD_DETECT_PAD	"GPIOC_6"

static bool same(const char *a, const char *b)
{
	return a && b && !strcmp(a, b);
}

static void add_socs_controllers(struct box *box)
{
	for (unsigned int i = 0; box->soc && i < box->soc->num_controllers; i++)
		controller_complete(controller_add(box, ""), &box->soc->controllers[i], box);
}

struct box *box_of_soc(const struct soc *soc, enum numbering numbering)
{
	struct box *box = arena_zeroes(sizeof(*box));

	*box = (struct box) { .soc = soc, .numbering = numbering, .is_open = true };
	add_socs_controllers(box);

	return box;
}

/* Mainline's root names the board before the SoC. */
static bool has_mainline_root(const void *tree)
{
	struct strings compatibles = tree_strings(tree, 0, "compatible");

	return compatibles.count > 1 && !soc_find(compatibles.all[0]) &&
	       !tree_has(tree, 0, "amlogic-dt-id");
}

/*
 * Amlogic's newer kernels count as mainline does, but have the vendor's kind of root. Its boards
 * detect an SD card on one pad, so that pad's number shows how a tree counts.
 */
static bool counts_as_mainline(struct box *box)
{
	struct pins pins = {};

	tree_for_each_node(node, box->tree) {
		if (tree_has(box->tree, node, "gpio_cd"))
			pin_decode(box, node, "gpio_cd", &pins);
		else if (tree_has(box->tree, node, "cd-gpios"))
			pin_decode(box, node, "cd-gpios", &pins);
	}
	for (size_t i = 0; i < pins.count; i++) {
		const struct soc_controller *known = pins.all[i].controller->known;
		unsigned int offset = pins.all[i].offset;

		if (known && same(soc_pad_name(known, offset, NUMBERING_VENDOR), CARD_DETECT_PAD))
			return false;
		if (known && same(soc_pad_name(known, offset, NUMBERING_MAINLINE), CARD_DETECT_PAD))
			return true;
	}

	return false;
}

static struct box *read_box(const void *tree, const struct soc *soc, enum numbering numbering)
{
	struct box *box = box_of_soc(NULL, numbering);

	box->soc = soc;
	box_set_tree(box, tree);
	box->is_open = box_has_overlay(box);
	if (box->is_open)
		add_socs_controllers(box);

	for (size_t i = 0; i < box->nodes.count; i++) {
		int node = box->nodes.all[i].offset;

		if (box->nodes.all[i].mentions_pins && tree_has(tree, node, "#gpio-cells") &&
		    !tree_has(tree, node, "gpio-map") && box->controllers.count < MAX_CONTROLLERS)
			controller_add_node(box, node);
	}

	return box;
}

struct box *box_of_tree(const void *tree, const struct soc *fallback)
{
	const char *family = tree_text(tree, 0, BOX_SOC_PROPERTY);
	const struct soc *soc = (family ? soc_find(family) : soc_of_tree(tree)) ?: fallback;
	struct box *box;

	if (family && tree_has(tree, 0, BOX_VENDOR_PROPERTY))
		return read_box(tree, soc, NUMBERING_VENDOR);
	if (family || has_mainline_root(tree))
		return read_box(tree, soc, NUMBERING_MAINLINE);

	box = read_box(tree, soc, NUMBERING_VENDOR);
	if (soc && soc->maker == SOC_AMLOGIC && counts_as_mainline(box))
		return read_box(tree, soc, NUMBERING_MAINLINE);

	return box;
}

/* The tree's controller that a gpiochip is: by its node, or else by its row of the table */
static struct controller *controller_of_chip(struct box *box, const char *device,
					     const struct soc_controller *known)
{
	int node = box_find(box, node_path_of(arena_format(GPIOCHIPS "/%s", device)));

	for (size_t i = 0; i < box->controllers.count; i++) {
		struct controller *controller = box->controllers.all[i];

		if (node >= 0 ? controller->node != node : !known || controller->known != known)
			continue;

		/* Of several gpiochips on one node, only the first has the node's offsets. */
		return controller->device ? controller_add(box, device) : controller;
	}

	return node >= 0 ? controller_add_node(box, node) : controller_add(box, device);
}

/*
 * Amlogic's kernels differ among themselves, so the running one beats the tree's looks. They name
 * each line after its pad; failing that, the number of lines may tell.
 */
static enum numbering running_numbering(int handle, const struct controller *controller,
					const struct soc_controller *known)
{
	unsigned int vendor = 0, mainline = 0, asked = 0;

	for (unsigned int i = 0; i < controller->num_lines && asked < TELLING_LINES; i++) {
		const char *vendors = soc_pad_name(known, i, NUMBERING_VENDOR);
		const char *mainlines = soc_pad_name(known, i, NUMBERING_MAINLINE);
		struct gpio_line_info line;

		if (same(vendors, mainlines) || gpio_line_info(handle, i, &line))
			continue;

		vendor += same(line.name, vendors);
		mainline += same(line.name, mainlines);
		asked++;
	}

	if (vendor == mainline) {
		vendor = controller->num_lines == known->vendor_pads.count;
		mainline = controller->num_lines == known->pads.count;
	}
	if (vendor == mainline)
		return controller->numbering;

	return vendor > mainline ? NUMBERING_VENDOR : NUMBERING_MAINLINE;
}

/* Allwinner's driver and Amlogic's own have not always had a way to ask for the direction. */
static bool may_hide_outputs(const struct box *box, const struct controller *controller)
{
	return controller->maker == SOC_ALLWINNER ||
	       (controller->maker == SOC_AMLOGIC && box->tree && !has_mainline_root(box->tree));
}

static void add_chip(struct box *box, const char *device)
{
	struct gpiochip_info *info = arena_zeroes(sizeof(*info));
	int handle = gpio_open(device, info);
	int error = handle < 0 ? errno : 0;
	const struct soc_controller *known = soc_controller(box->soc, info->label);
	struct controller *controller = controller_of_chip(box, device, known);

	controller->device = device;
	controller->error = error;
	if (error)
		return;

	if (controller->known)
		known = controller->known;
	controller->gpiochip = *info->label ? info->label : NULL;
	controller->num_lines = info->lines;
	if (known && known->vendor_pads.count) {
		controller->numbering = running_numbering(handle, controller, known);
		box->numbering = controller->numbering;
	}
	close(handle);
	controller_complete(controller, known, box);
	controller->hides_outputs = may_hide_outputs(box, controller);
}

/*
 * The tree that the kernel booted with is one file, where the running one is thousands. Only root
 * can read it, and it lacks later overlays: those of a user, and those with which a driver adds
 * a GPIO controller. NULL in all these cases.
 */
static struct box *box_as_booted(void)
{
	struct strings chips = strings_glob(GPIOCHIPS "/*");
	char *tree = NULL;
	struct box *box;

	if (!strings_glob(LATER_OVERLAYS "/*").count)
		tree = file_read(BOOT_TREE, TREE_MAX_BYTES, NULL);

	/* The kernel has checked and parsed it, but its root may not be at offset 0. */
	if (!tree || !fdt_get_name(arena_keep(tree), 0, NULL))
		return NULL;

	box = box_of_tree(tree, NULL);
	for (size_t i = 0; i < chips.count; i++) {
		const char *path = node_path_of(chips.all[i]);

		if (path && box_find(box, path) < 0)
			return NULL;
	}

	/* With ACPI there is a stub, of which the kernel makes no nodes. */
	return access(TREE_RUNNING "/compatible", F_OK) ? NULL : box;
}

static struct box *box_of_running_tree(void)
{
	const void *tree = tree_from_folder(TREE_RUNNING);

	return tree ? box_of_tree(tree, NULL) : box_of_soc(NULL, NUMBERING_UNKNOWN);
}

struct box *box_running(void)
{
	struct box *box = box_as_booted() ?: box_of_running_tree();
	struct strings files = strings_glob("/dev/gpiochip[0-9]*");

	box->is_running = true;
	box->is_open = false;
	for (size_t i = 0; i < files.count; i++) {
		struct stat file;

		/* Raspberry Pi OS has gpiochip4 as a link to gpiochip0. */
		if (!lstat(files.all[i], &file) && !S_ISLNK(file.st_mode))
			add_chip(box, files.all[i] + strlen("/dev/"));
	}

	return box;
}

static int symbol_node(const struct box *box, const char *label)
{
	const void *tree = box->tree;

	if (!tree)
		return -FDT_ERR_NOTFOUND;

	return box_find(box, tree_text(tree, box_find(box, "/__symbols__"), label));
}

/* @name is a path, or a gpiochipN in /dev. Either may be a link. */
static bool leads_to(const char *name, const char *device)
{
	const char *path = starts_with(name, "gpiochip") ? arena_format("/dev/%s", name) : name;
	struct stat given, real;

	return device && strchr(path, '/') && !stat(path, &given) && S_ISCHR(given.st_mode) &&
	       !stat(arena_format("/dev/%s", device), &real) && given.st_rdev == real.st_rdev;
}

size_t box_count_named(const struct box *box, const char *name, const struct controller **found)
{
	const char *label = name + (*name == '&');
	const struct soc_controller *known = soc_controller(box->soc, label);
	int node = symbol_node(box, label);
	size_t count = 0;

	/* What this box calls a controller counts before what other kernels do. */
	for (int by_table = 0; by_table <= 1 && !count; by_table++) {
		for (size_t i = 0; i < box->controllers.count; i++) {
			const struct controller *it = box->controllers.all[i];

			if (by_table ? (known && it->known == known) || same(label, it->usual) :
			    same(label, it->label) || (node >= 0 && it->node == node) ||
			    same(name, it->gpiochip) || same(name, it->path) ||
			    leads_to(name, it->device)) {
				*found = it;
				count++;
			}
		}
	}

	return count;
}

const struct controller *box_controller(struct box *box, const char *name)
{
	const char *label = name + (*name == '&');
	const struct controller *found;
	size_t count = box_count_named(box, name, &found);

	/* Only the running system knows what a gpiochipN is. */
	if (!count && box->is_open && tree_is_label(label) && !starts_with(label, "gpiochip"))
		return controller_add_label(box, label);

	return count == 1 ? found : NULL;
}

const struct controller *box_controller_at(const struct box *box, int node)
{
	for (size_t i = 0; node >= 0 && i < box->controllers.count; i++)
		if (box->controllers.all[i]->node == node)
			return box->controllers.all[i];

	return NULL;
}
