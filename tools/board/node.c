// SPDX-License-Identifier: GPL-2.0-only

#include <linux/property.h>
#include <stdlib.h>
#include <string.h>

#include "core/foreign.h"
#include "core/layout.h"
#include "core/settings.h"
#include "board.h"

const char *const panel_line_names[PANEL_LINES] = { "clk", "data", "stb" };

const struct chip_name *panel_node_chip(const void *tree, int node, bool exact)
{
	struct strings compatibles = tree_strings(tree, node, "compatible");

	for (size_t i = 0; i < compatibles.count; i++) {
		const struct chip_name *entry = chip_name_find(compatibles.all[i]);

		/* The driver matches a clone only through its fallback. */
		if (entry && (!exact || (!strcmp(compatibles.all[i], entry->compatible[0]) &&
					 !strcmp(entry->name, entry->chip->name))))
			return entry;
	}

	return NULL;
}

/* A vendor's node that only mentions a chip is none of ours. */
bool panel_node_is_panel(const void *tree, int node)
{
	/* Before its binding was reviewed, tm16xx-display had these, with several prefixes. */
	if (tree_ending(tree, node, ",digits") || tree_ending(tree, node, "segment-mapping"))
		return true;

	if (!panel_node_chip(tree, node, false))
		return false;

	return panel_node_chip(tree, node, true) ||
	       fdt_subnode_offset(tree, node, "digits") >= 0 ||
	       fdt_subnode_offset(tree, node, "leds") >= 0 ||
	       ledkey_foreign_property(&(struct fwnode_handle) { tree, node });
}

const char *panel_node_label(const void *tree, int node)
{
	const char *name = tree_name(tree, node);

	return tree_text(tree, node, "label") ?: arena_part(name, strcspn(name, "@"));
}

bool panel_node_is_openvfd(const void *tree, int node)
{
	return !fdt_node_check_compatible(tree, node, PANEL_OPENVFD);
}

/* In an overlay the parent may be out of sight; only a device on a bus has an address. */
bool panel_node_on_bus(const void *tree, int node)
{
	int parent = fdt_parent_offset(tree, node);

	return tree_has(tree, node, "reg") &&
	       (tree_bus_kind(tree, parent) || !panel_line_property(tree, node, PANEL_CLK));
}

const char *panel_line_property(const void *tree, int node, enum panel_line line)
{
	char *name = arena_format("%s-gpios", panel_line_names[line]);

	/* The kernel still takes the singular. */
	if (!tree_has(tree, node, name))
		name[strlen(name) - 1] = '\0';

	return tree_has(tree, node, name) ? name : NULL;
}

static int check_host(struct fwnode_handle *node, const struct ledkey_chip *chip, char *refusal)
{
	const char *bus = tree_bus_kind(node->tree, fdt_parent_offset(node->tree, node->node));

	if (panel_node_on_bus(node->tree, node->node)) {
		if (bus && !(strcmp(bus, "SPI") ? chip->commands->addressed : chip->wire->strobe))
			return ledkey_refuse(refusal, node, "%s cannot carry the %s", bus,
					     chip->name);
		return 0;
	}

	for (unsigned int line = 0; line < (chip->wire->strobe ? PANEL_LINES : PANEL_STB); line++)
		if (!panel_line_property(node->tree, node->node, line))
			return ledkey_refuse(refusal, node, "cannot get %s-gpios: it is missing",
					     panel_line_names[line]);

	return ledkey_clock_parse(chip, node, refusal) < 0;
}

const char *panel_layout_refusal(const void *tree, int node, const struct ledkey_chip *chip)
{
	struct fwnode_handle handle = { tree, node };
	char *refusal = strcpy(arena_zeroes(LEDKEY_REFUSAL_SIZE), "cannot read the layout");
	struct ledkey_layout layout = {};
	int error = ledkey_layout_parse(&layout, chip, &handle, refusal);

	free(layout.icons);

	return error ? refusal : NULL;
}

const char *panel_settings_refusal(const void *tree, int node)
{
	const struct chip_name *name = panel_node_chip(tree, node, true);
	struct fwnode_handle handle = { tree, node };
	const char *foreign = ledkey_foreign_property(&handle);
	char *refusal = arena_zeroes(LEDKEY_REFUSAL_SIZE);
	struct ledkey_settings settings;

	if (foreign)
		ledkey_refuse(refusal, &handle, "%s is of another driver's binding", foreign);
	else if (!name)
		ledkey_refuse(refusal, &handle, "no driver matches \"%s\"",
			      tree_text(tree, node, "compatible") ?: "");
	else if (!check_host(&handle, name->chip, refusal) &&
		 !ledkey_settings_parse(&settings, name->chip, &handle, refusal))
		return NULL;

	return refusal;
}

const char *panel_node_refusal(const void *tree, int node)
{
	return panel_settings_refusal(tree, node) ?:
	       panel_layout_refusal(tree, node, panel_node_chip(tree, node, true)->chip);
}
