// SPDX-License-Identifier: GPL-2.0-only
/* Finds the panels in an overlay, and tells whether they can be attached without it. */

#include <string.h>

#include "attach.h"

/* A flag in an overlay's own root node */
#define REPLACE_PROPERTY	"ledkey,replace"
#define ROOM_TO_EDIT		16384

/* As many as the kernel can attach. The limits keep the time linear in an overlay's size. */
#define MAX_PANELS		16
#define MAX_MERGED_NODES	512

/* Overlays use the first Raspberry Pi's SoC to mean all of them. */
#define ANY_PI		"brcm,bcm2835 brcm,bcm2708"
#define REFERENCES	"vdd-supply trigger-sources interrupts interrupts-extended"
#define ANY_NODE	"status phandle linux,phandle name #address-cells #size-cells reg "
#define PANEL_NODE									\
	ANY_NODE "compatible label clk-gpios data-gpios stb-gpios clk-gpio data-gpio "	\
	"stb-gpio pinctrl-names pinctrl-0 clock-frequency default-brightness "		\
	"max-brightness poll-interval refresh-interval-ms autorepeat linux,keymap "	\
	"fdhisi,7-segment-mode retain-state-shutdown linux,default-trigger spi-3wire "	\
	"spi-cpha spi-cpol spi-lsb-first spi-max-frequency spi-rx-delay-us"
#define DIGIT_NODE	ANY_NODE "segments"
#define ICON_NODE									\
	ANY_NODE "function function-enumerator after-digit color label default-state "	\
	"linux,default-trigger led-pattern"

/* A walk through the fragments. @needs_tree is the first reason that it has met. */
struct fragment_walk {
	const void *overlay;
	int panels[MAX_PANELS];
	unsigned int count;
	const char *needs_tree;
};

struct box *overlay_box(const void *overlay)
{
	struct box *box = box_of_soc(NULL, NUMBERING_UNKNOWN);

	box_set_tree(box, overlay);

	return tree_has(overlay, 0, BOX_SOC_PROPERTY) ? box_of_tree(overlay, NULL) : box;
}

static bool merge_node(void *to, int target, const void *from, int node, int *nodes_left)
{
	int property, child, size;
	const char *name;

	if (target < 0 || --*nodes_left < 0)
		return false;

	fdt_for_each_property_offset(property, from, node) {
		const void *value = fdt_getprop_by_offset(from, property, &name, &size);

		if (!value || fdt_setprop(to, target, name, value, size))
			return false;
	}
	fdt_for_each_subnode(child, from, node) {
		int twin = fdt_subnode_offset(to, target, tree_name(from, child));

		if (twin < 0)
			twin = fdt_add_subnode(to, target, tree_name(from, child));
		if (!merge_node(to, twin, from, child, nodes_left))
			return false;
	}

	return true;
}

/*
 * A fragment can change a node of its own overlay, as upside_down's does. This applies those,
 * unless they refer to the board's nodes. Returns NULL if they are too large.
 */
static const void *with_own_fragments_applied(const void *overlay)
{
	int local = tree_find(overlay, "/__local_fixups__"), nodes_left = MAX_MERGED_NODES, fixup;
	int outside;
	void *copy;

	if (local < 0)
		return overlay;

	outside = tree_find(overlay, "/__fixups__");
	copy = tree_copy(overlay, ROOM_TO_EDIT);
	for (fixup = tree_child_with(overlay, local, "target"); fixup >= 0;
	     fixup = tree_next_with(overlay, fixup, "target")) {
		const char *path = arena_format("/%s/__overlay__", tree_name(overlay, fixup));
		uint32_t target = tree_number(overlay, tree_find(overlay, path_folder(path)),
					      "target");
		int node = tree_find(overlay, path), property, size;

		if (--nodes_left < 0)
			return NULL;
		fdt_for_each_property_offset(property, overlay, outside) {
			const void *uses = fdt_getprop_by_offset(overlay, property, NULL, &size);

			if (uses && memmem(uses, size, path, strlen(path)))
				node = -FDT_ERR_NOTFOUND;
		}
		if (node < 0)
			continue;
		if (!merge_node(copy, fdt_node_offset_by_phandle(copy, target), overlay, node,
				&nodes_left))
			return NULL;
		fdt_set_name(copy, tree_find(copy, path), "__dormant__");
	}

	return tree_packed(copy);
}

static const char *reference_in(const void *overlay, int node)
{
	struct strings names = tree_properties(overlay, node);
	const char *found = NULL;
	int child;

	if (!tree_is_okay(overlay, node))
		return NULL;

	for (size_t i = 0; i < names.count; i++)
		if (has_word(REFERENCES, names.all[i]))
			return names.all[i];

	fdt_for_each_subnode(child, overlay, node) {
		if (!found)
			found = reference_in(overlay, child);
	}

	return found;
}

/* A bus of GPIO lines with one panel on it, whose own lines they can be */
static bool is_panels_own_bus(const void *overlay, int bus)
{
	int child = fdt_first_subnode(overlay, bus);

	return (tree_compatible_has(overlay, bus, "i2c-gpio") ||
		tree_compatible_has(overlay, bus, "spi-gpio")) &&
	       !tree_has(overlay, bus, "miso-gpios") && !tree_has(overlay, bus, "gpio-miso") &&
	       child >= 0 && fdt_next_subnode(overlay, child) < 0 &&
	       panel_node_is_panel(overlay, child);
}

static const char *panel_needs_tree(const void *overlay, int node, int parent)
{
	const char *reference = reference_in(overlay, node);

	if (panel_node_on_bus(overlay, node) && !is_panels_own_bus(overlay, parent))
		return "it is on an SPI or I2C bus";
	if (reference)
		return arena_format("it has %s, which points to another node", reference);
	if (tree_fixup(overlay, node, "pinctrl-0", 0))
		return "it uses a pinctrl group of the board's";

	return NULL;
}

static const char *other_node_needs_tree(const void *overlay, int node)
{
	struct strings properties = tree_properties(overlay, node);

	for (size_t i = 0; i < properties.count && !is_panels_own_bus(overlay, node); i++) {
		const char *name = properties.all[i];

		/* Rockchip's pull-up takes two nodes, and the line's flags ask for it too. */
		if (*name != '#' && !ends_with(name, "phandle") && strcmp(name, "rockchip,pins") &&
		    strcmp(name, "bias-pull-up"))
			return arena_format("the overlay sets %s in %s, which is no panel", name,
					    tree_path(overlay, node));
	}

	return NULL;
}

static void walk_node(struct fragment_walk *walk, int node, int parent, bool is_enabled)
{
	const void *overlay = walk->overlay;
	int child;

	is_enabled &= tree_is_okay(overlay, node);
	if (!panel_node_is_panel(overlay, node)) {
		fdt_for_each_subnode(child, overlay, node) {
			walk_node(walk, child, node, is_enabled);
		}
		if (!walk->needs_tree)
			walk->needs_tree = other_node_needs_tree(overlay, node);
	} else if (is_enabled && walk->count++ < MAX_PANELS) {
		walk->panels[walk->count - 1] = node;
		walk->needs_tree = panel_needs_tree(overlay, node, parent) ?: walk->needs_tree;
	}
}

static struct fragment_walk walk_fragments(const void *overlay)
{
	struct fragment_walk walk = { .overlay = overlay };
	int fragment;

	fdt_for_each_subnode(fragment, overlay, 0) {
		int node = fdt_subnode_offset(overlay, fragment, "__overlay__");

		if (node >= 0 && !starts_with(tree_name(overlay, fragment), "__"))
			walk_node(&walk, node, fragment, true);
	}

	return walk;
}

const char *overlay_panels(const void *overlay, struct panels *panels, bool *needs_tree)
{
	struct fragment_walk walk;
	struct box *box;

	overlay = with_own_fragments_applied(overlay);
	if (!overlay)
		return "the overlay's changes to its own nodes are too large, or damaged";

	walk = walk_fragments(overlay);
	if (!walk.count)
		return "the overlay has no panel that ledkey drives";
	if (walk.count > MAX_PANELS)
		return arena_format("the overlay has more than %d panels", MAX_PANELS);
	if (needs_tree)
		*needs_tree = walk.needs_tree;
	if (walk.needs_tree)
		return walk.needs_tree;

	box = overlay_box(overlay);
	for (unsigned int i = 0; i < walk.count; i++) {
		struct panel panel = { .replace = tree_has(overlay, 0, REPLACE_PROPERTY) };
		const char *reason = panel_read(&panel, box, walk.panels[i]);

		if (reason)
			return arena_format("the driver would refuse the panel: %s", reason);

		for_each_panel(other, panels) {
			const struct pin *shared = panel_contested_pin(&panel, box, other);

			if (shared)
				return arena_format("two panels of the overlay use %s",
						    pin_describe(shared));
		}
		arena_add(panels, panel);
	}

	return NULL;
}

static const char *unknown_property(const void *tree, int node, const char *known)
{
	struct strings names = tree_properties(tree, node);

	for (size_t i = 0; i < names.count; i++)
		if (!has_word(known, names.all[i]))
			return arena_format("%s has %s, which ledkey does not know",
					    tree_path(tree, node), names.all[i]);

	return NULL;
}

const char *overlay_mistake(const struct panel *panel)
{
	const void *tree = panel->tree;
	const char *mistake = unknown_property(tree, panel->node, PANEL_NODE);
	int group, node;

	fdt_for_each_subnode(group, tree, panel->node) {
		bool is_digits = !strcmp(tree_name(tree, group), "digits");

		if (!is_digits && strcmp(tree_name(tree, group), "leds"))
			return arena_format("%s is neither digits nor leds: check its name",
					    tree_path(tree, group));
		if (!mistake)
			mistake = unknown_property(tree, group, ANY_NODE);
		fdt_for_each_subnode(node, tree, group) {
			if (!mistake)
				mistake = unknown_property(tree, node,
							   is_digits ? DIGIT_NODE : ICON_NODE);
		}
	}
	if (mistake)
		return mistake;

	if (panel_num_lines(panel) < PANEL_LINES &&
	    panel_line_property(tree, panel->node, PANEL_STB))
		return arena_format("%s has stb-gpios, but the %s has no strobe",
				    panel->label, panel->chip->name);
	if (!panel->num_digits && !panel->num_icons && !panel->num_keys)
		return arena_format("%s has no digits, icons or keys", panel->label);

	return NULL;
}

const char *overlay_board(const void *overlay)
{
	struct strings wanted = tree_strings(overlay, 0, "compatible");

	if (!wanted.count)
		return NULL;

	return has_word(ANY_PI, wanted.all[0]) ? "a Raspberry Pi" : wanted.all[0];
}

static bool is_compatible(const struct box *box, const char *compatible)
{
	if (has_word(ANY_PI, compatible))
		return box->tree && tree_compatible_has(box->tree, 0, "brcm,bcm2");
	if (box->soc && soc_find(compatible) == box->soc)
		return true;

	return box->tree && !fdt_node_check_compatible(box->tree, 0, compatible);
}

const char *overlay_soc_refusal(const void *overlay, const struct box *box)
{
	struct strings wanted = tree_strings(overlay, 0, "compatible"), board = {};
	const char *family = tree_text(overlay, 0, BOX_SOC_PROPERTY);
	bool fits = !wanted.count;

	for (size_t i = 0; i < wanted.count; i++)
		fits |= is_compatible(box, wanted.all[i]);
	if (fits && (!family || (box->soc && soc_find(family) == box->soc)))
		return NULL;
	if (box->tree)
		board = tree_strings(box->tree, 0, "compatible");

	return arena_format("the overlay is for %s, but this system is %s, with other pads",
			    fits ? family : overlay_board(overlay),
			    board.count ? board.all[board.count - 1] :
			    box->soc ? box->soc->family : "unnamed");
}

struct blob overlay_of(const struct panel *panel)
{
	struct fragment_walk walk = walk_fragments(panel->tree);
	void *copy = tree_copy(panel->tree, ROOM_TO_EDIT);

	/* From the last, since a change moves the nodes after it. */
	while (walk.count--)
		if (walk.panels[walk.count] != panel->node)
			fdt_setprop_string(copy, walk.panels[walk.count], "status", "disabled");
	if (panel->replace)
		fdt_setprop_empty(copy, 0, REPLACE_PROPERTY);

	return tree_blob(tree_packed(copy));
}
