// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/utsname.h>

#include "private.h"

#define MAX_ALIAS_BYTES	(16 << 20)

/* @node if it is a panel, or the panel on the bus that it is; negative if there is none */
static int panel_at(const void *tree, int node, bool *has_others)
{
	int child, panel = -FDT_ERR_NOTFOUND;

	*has_others = false;
	if (panel_node_is_panel(tree, node))
		return node;

	fdt_for_each_subnode(child, tree, node) {
		if (!tree_is_okay(tree, child) || !tree_has(tree, child, "compatible"))
			continue;
		if (panel < 0 && panel_node_is_panel(tree, child))
			panel = child;
		else
			*has_others = true;
	}

	return panel;
}

static bool is_usable(const void *tree, int panel)
{
	return !panel_node_refusal(tree, panel) &&
	       (fdt_subnode_offset(tree, panel, "digits") >= 0 ||
		fdt_subnode_offset(tree, panel, "leds") >= 0 ||
		tree_has(tree, panel, "linux,keymap"));
}

/* An HDMI port's bus has no children, and a program can add a client that has no node. */
static bool is_bus_in_use(const void *tree, const struct claim *claim)
{
	uint32_t phandle = fdt_get_phandle(tree, claim->node);

	tree_for_each_node(node, tree) {
		if (phandle && (tree_number(tree, node, "ddc-i2c-bus") == phandle ||
				tree_number(tree, node, "i2c-parent") == phandle ||
				tree_number(tree, node, "i2c-bus") == phandle))
			return true;
	}

	return claim->device && strings_glob("%s/i2c-*/[0-9]*-*", claim->device->folder).count;
}

/* Android's trees have nodes such as fd628_dev, and some distributions' trees keep them. */
static bool is_vendor_node(const void *tree, int node)
{
	const char *compatible = tree_text(tree, node, "compatible");
	const char *name = tree_name(tree, node);

	if (!compatible || strstr(compatible, "regulator") || starts_with(compatible, "gpio-"))
		return false;

	for (const struct chip_name *chip = chip_names; chip->name; chip++)
		if (strcasestr(compatible, chip->name) || strcasestr(name, chip->name))
			return true;

	return strcasestr(compatible, "vfd") || strcasestr(name, "vfd");
}

static enum holder kind_in_tree(const void *tree, struct claim *claim)
{
	bool has_others;

	claim->panel = panel_at(tree, claim->node, &has_others);
	if (tree_has(tree, claim->node, "gpio-hog"))
		return HOLDER_HOG;
	if (panel_node_is_openvfd(tree, claim->node))
		return HOLDER_RIVAL;
	if (has_others)
		return HOLDER_DEVICE;
	if (claim->panel >= 0)
		return is_usable(tree, claim->panel) ? HOLDER_PANEL : HOLDER_UNUSABLE_PANEL;
	if (tree_bus_kind(tree, claim->node))
		return is_bus_in_use(tree, claim) ? HOLDER_DEVICE : HOLDER_EMPTY_BUS;

	return is_vendor_node(tree, claim->node) ? HOLDER_VENDOR_NODE : HOLDER_DEVICE;
}

/* A node without a device, such as one LED's, leaves its lines to its parent's driver. */
static const struct node_device *nearest_device(struct holders *holders, int node)
{
	const struct node_device *device = NULL;
	char *path = arena_format("%s", box_path(holders->box, node));

	if (!holders->devices.count)
		holders->devices = node_devices_find();
	for (char *end; !device && (end = strrchr(path, '/')); *end = '\0')
		device = node_device_at(&holders->devices, path);

	return device;
}

static bool has_module(struct holders *holders, const char *compatible)
{
	struct utsname system;

	if (!holders->aliases && !uname(&system)) {
		char *path = arena_format("/lib/modules/%s/modules.alias", system.release);
		char *text = file_read(path, MAX_ALIAS_BYTES, NULL);

		holders->aliases = text ? arena_keep(text) : "";
	}

	return strstr(holders->aliases ?: "", arena_format("T*C%s ", compatible));
}

/* Early in the start, a driver that is missing may just not have probed yet. */
static bool awaits_driver(struct holders *holders, const struct claim *claim)
{
	static const char *const vital[] = {
		"mmc", "mshc", "sdhc", "sdio", "sdcard", "nand", "pwrseq", "regulator", "pmic",
		"wifi", "wlan", "bluetooth", "ethernet", "dwmac", "mdio", "usb", "pci", NULL
	};
	const void *tree = holders->box->tree;
	int node = claim->device ? box_find(holders->box, claim->device->path) : claim->node;
	struct strings compatibles = tree_strings(tree, node, "compatible");
	const char *names = arena_format("%s %s %s", box_path(holders->box, claim->node),
					 tree_text(tree, claim->node, "compatible") ?: "",
					 strings_join(&compatibles, " "));

	for (const char *const *word = vital; *word; word++)
		if (strcasestr(names, *word))
			return true;
	for (size_t i = 0; i < compatibles.count; i++)
		if (has_module(holders, compatibles.all[i]))
			return true;

	return claim->device && claim->device->waiting;
}

bool holder_identify(struct holders *holders, struct claim *claim)
{
	const struct box *box = holders->box;
	const struct node_device *panel = NULL;

	claim->device = box->is_running ? nearest_device(holders, claim->node) : NULL;
	claim->holder = kind_in_tree(box->tree, claim);
	if (!box->is_running || claim->holder == HOLDER_HOG)
		return true;
	if (claim->holder == HOLDER_DEVICE)
		return (claim->device && claim->device->driver) || awaits_driver(holders, claim);

	/* What could be unbound holds nothing without a driver of its own. */
	if (!claim->device || !claim->device->driver ||
	    strcmp(claim->device->path, box_path(box, claim->node)))
		return false;

	if (claim->panel >= 0)
		panel = node_device_at(&holders->devices, box_path(box, claim->panel));
	if (panel && panel->driver)
		claim->holder = starts_with(panel->driver, "ledkey-") ? HOLDER_PANEL : HOLDER_RIVAL;
	else if (claim->holder == HOLDER_VENDOR_NODE)
		claim->holder = HOLDER_RIVAL;

	return true;
}

struct claim holder_of_line(struct holders *holders, const struct pin *pin, const char *consumer)
{
	const void *tree = holders->box->tree;
	struct claim claim = { .pin = *pin, .through = "module's options", .consumer = consumer };

	/* openvfd can take its pins from its options, where its node has none. */
	if (tree && !strcmp(consumer, "openvfd")) {
		claim.node = fdt_node_offset_by_compatible(tree, -1, PANEL_OPENVFD);
		if (claim.node >= 0 && holder_identify(holders, &claim))
			return claim;
	}

	return (struct claim) {
		.pin = *pin,
		.holder = HOLDER_CONSUMER,
		.node = -FDT_ERR_NOTFOUND,
		.through = "request",
		.panel = -FDT_ERR_NOTFOUND,
		.consumer = consumer,
	};
}
