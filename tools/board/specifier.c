// SPDX-License-Identifier: GPL-2.0-only
/* GPIO specifiers, read and written. */

#include <string.h>

#include "private.h"

#define MAX_CELLS		8
#define MAX_CONNECTORS		8
#define UNRESOLVED_PHANDLE	0xffffffff

#define TOO_SHORT		"has fewer cells than its controller asks for"
#define NO_CONTROLLER		"has a phandle that is no GPIO controller's"

/* @node is a controller or a connector, and matters only while there is no @controller. */
struct specifier {
	const struct controller *controller;
	int node;
	size_t count;
	uint32_t cells[MAX_CELLS];
};

static const char *take_cells(struct specifier *specifier, struct numbers numbers, size_t *at)
{
	if (!specifier->count || specifier->count > MAX_CELLS)
		return NO_CONTROLLER;
	if (specifier->count > numbers.count - *at)
		return TOO_SHORT;

	for (size_t i = 0; i < specifier->count; i++)
		specifier->cells[i] = number_at(numbers, (*at)++);

	return NULL;
}

static struct specifier aim_at(const struct box *box, int node)
{
	return (struct specifier) {
		.controller = box_controller_at(box, node),
		.node = node,
		.count = tree_number(box->tree, node, "#gpio-cells"),
	};
}

static struct specifier aim_at_phandle(const struct box *box, uint32_t phandle)
{
	for (size_t i = 0; i < box->controllers.count; i++)
		if (phandle && box->controllers.all[i]->phandle == phandle)
			return aim_at(box, box->controllers.all[i]->node);

	return aim_at(box, box_phandle_node(box, phandle));
}

/* Passes through one connector, as the Devicetree Specification has it for a nexus. */
static const char *follow_map(const struct box *box, struct specifier *child)
{
	struct numbers map = tree_numbers(box->tree, child->node, "gpio-map");
	struct numbers mask = tree_numbers(box->tree, child->node, "gpio-map-mask");
	struct numbers pass = tree_numbers(box->tree, child->node, "gpio-map-pass-thru");

	for (size_t at = 0; at + child->count < map.count;) {
		struct specifier parent;
		bool matches = true;

		for (size_t i = 0; i < child->count; i++)
			if ((child->cells[i] ^ number_at(map, at++)) &
			    (mask.count ? number_at(mask, i) : UINT32_MAX))
				matches = false;

		parent = aim_at_phandle(box, number_at(map, at++));
		if (take_cells(&parent, map, &at))
			break;
		if (!matches || !tree_is_okay(box->tree, parent.node))
			continue;

		for (size_t i = 0; i < parent.count && i < child->count; i++)
			parent.cells[i] ^= (parent.cells[i] ^ child->cells[i]) & number_at(pass, i);
		*child = parent;

		return NULL;
	}

	if (!map.count)
		return NO_CONTROLLER;

	return arena_format("names line %u of %s, which its gpio-map lacks", child->cells[0],
			    tree_path(box->tree, child->node));
}

/* An overlay names a controller of the tree below it by label, by path or by phandle. */
static const struct controller *outside_controller(struct box *box, const char *label,
						   uint32_t phandle, int node)
{
	const char *path = tree_text(box->tree, box_parent(box, node), "target-path");
	struct controller *controller;

	if (phandle == UNRESOLVED_PHANDLE)
		return label ? box_controller(box, label) : NULL;
	if (node >= 0 && (!path || strcmp(tree_name(box->tree, node), "__overlay__")))
		return NULL;

	for (size_t i = 0; i < box->controllers.count; i++) {
		controller = box->controllers.all[i];
		if (path ? !strcmp(controller->name, path) : controller->phandle == phandle)
			return controller;
	}

	controller = controller_add(box, path ?: arena_format("the phandle %#x", phandle));
	controller->path = path;
	controller->phandle = path ? 0 : phandle;
	controller_complete(controller, NULL, box);

	return controller;
}

static const char *read_specifier(struct box *box, int node, const char *property, size_t *at,
				  struct specifier *specifier)
{
	struct numbers numbers = tree_numbers(box->tree, node, property);
	uint32_t phandle = number_at(numbers, (*at)++);

	*specifier = aim_at_phandle(box, phandle);
	if (box->is_open && !specifier->count) {
		const char *label = tree_fixup(box->tree, node, property, *at - 1);

		specifier->controller = outside_controller(box, label, phandle, specifier->node);
		if (!specifier->controller)
			return "refers to a controller that the overlay does not name";

		/* Its #gpio-cells is not to be had, so the specifier ends where the next starts. */
		while (*at + specifier->count < numbers.count && specifier->count < MAX_CELLS &&
		       (specifier->count < specifier->controller->cells ||
			!tree_fixup(box->tree, node, property, *at + specifier->count)))
			specifier->count++;
		if (specifier->count < specifier->controller->cells)
			return TOO_SHORT;
	}

	return take_cells(specifier, numbers, at);
}

static const char *add_pin(const struct specifier *specifier, struct pins *pins)
{
	const struct controller *controller = specifier->controller;
	const uint32_t *cells = specifier->cells;
	struct pin pin = { controller, cells[0], specifier->count == 2 ? cells[1] : 0 };

	if (controller->banked) {
		if (cells[0] >= PORTS || cells[1] >= BANK_LINES)
			return "is no port and index of Allwinner's";

		/* The vendor counts ports from A on both controllers, and has six cells. */
		if (cells[0] >= PORT_L && !strcmp(controller->usual ?: "", "r_pio"))
			pin.offset -= PORT_L;
		pin.offset = pin.offset * BANK_LINES + cells[1];
		pin.flags = specifier->count == 3 ? cells[2] : 0;
	}
	arena_add(pins, pin);

	return NULL;
}

const char *pin_decode(struct box *box, int node, const char *property, struct pins *pins)
{
	struct numbers numbers = tree_numbers(box->tree, node, property);
	bool is_hog = tree_has(box->tree, node, "gpio-hog");
	const char *reason = NULL;
	int size;

	if (!fdt_getprop(box->tree, node, property, &size) || !size || size % sizeof(fdt32_t))
		return "is no GPIO specifier";

	for (size_t at = 0; at < numbers.count && !reason;) {
		struct specifier specifier;

		if (is_hog) {
			specifier = aim_at(box, box_parent(box, node));
			reason = take_cells(&specifier, numbers, &at);
		} else if (number_at(numbers, at)) {
			reason = read_specifier(box, node, property, &at, &specifier);
		} else {
			at++;
			continue;
		}

		for (int i = 0; !reason && !specifier.controller; i++)
			reason = i < MAX_CONNECTORS ? follow_map(box, &specifier) :
						      "leads round in a circle of gpio-maps";
		reason = reason ?: add_pin(&specifier, pins);
	}

	return reason;
}

const char *pin_encode(const struct pin *pin)
{
	const struct controller *controller = pin->controller;

	if (controller->banked && controller->cells == 3)
		return arena_format("%u %u %u", pin->offset / BANK_LINES, pin->offset % BANK_LINES,
				    pin->flags);

	return controller->cells == 2 ? arena_format("%u %u", pin->offset, pin->flags) : NULL;
}
