// SPDX-License-Identifier: GPL-2.0-only
/* A panel's GPIO lines, and who holds them. No line is requested or driven. */

#include <errno.h>
#include <string.h>

#include "private.h"

#define STEP	"pins"

static const char *describe_pin(const struct pin *pin)
{
	struct gpio_line_info line;
	const char *name;

	if (pin_line_info(pin, &line))
		return pin_describe(pin);

	name = *line.name ? line.name : pin_pad(pin);

	return name ? arena_format("%s (%s)", pin_id(pin), name) : pin_id(pin);
}

/* @claim may be the node's own, if the line is in use by something that has no node. */
static int explain_busy(const struct machine *machine, int node, const char *property,
			const struct claim *claim)
{
	bool has_node = claim->node >= 0 && claim->node != node;
	const char *path = has_node ? tree_path(machine->tree, claim->node) : "";

	if (claim->consumer)
		print_wrong(STEP, "%s is %s, which is busy: its owner is \"%s\"%s%s", property,
			    describe_pin(&claim->pin), private_text(claim->consumer),
			    has_node ? ", of the node " : "", path);
	else
		print_wrong(STEP, "%s is %s, which belongs to %s", property,
			    describe_pin(&claim->pin), claim_describe(machine->box, claim));

	if (!strcmp(claim->consumer ?: "", "openvfd")) {
		print_fix("disable openvfd's service");
		return print_fix("put 'blacklist openvfd' into " BLACKLIST ", and reboot");
	}
	if (has_node && claim->panel >= 0)
		return print_fix("only chained panels share a pin; if these are one, drop a node");
	if (has_node)
		return print_fix("check the pin's number; if it is right, disable %s", path);

	return print_fix("check the pin's number; if it is right, stop that program or driver");
}

static int check_pin(const struct machine *machine, int node, const char *property,
		     const struct pin *pin)
{
	struct system system = { machine->box, machine->claims, machine->attached };
	const struct claim *claim;
	struct gpio_line_info line;
	struct panel panel = {};

	if (!panel_read(&panel, machine->box, node))
		system.claims = claims_against(&system, &panel);
	claim = claims_on(&system.claims, pin);

	if (claim && (claim->node != node || claim->consumer))
		return explain_busy(machine, node, property, claim);
	if (!pin_line_info(pin, &line))
		return 0;

	if (errno == ENODEV) {
		print_wrong(STEP, "%s needs %s, which has no driver", property,
			    pin->controller->path);
		return print_fix("enable that GPIO controller and load its driver");
	}
	if (errno == EINVAL) {
		print_wrong(STEP, "%s: %s has no line %u", property, pin->controller->path,
			    pin->offset);
		return print_fix("correct the number; vendors' kernels count differently");
	}

	return print_note("cannot look at %s: %m", property);
}

int check_pins_free(const struct machine *machine, int node)
{
	struct strings properties = tree_properties(machine->tree, node), names = {};
	struct pins pins = {};

	for (size_t i = 0; i < properties.count; i++) {
		const char *property = properties.all[i];
		const char *problem = claims_property_names_lines(property) ?
				      pin_decode(machine->box, node, property, &pins) : NULL;

		if (problem) {
			print_wrong(STEP, "%s %s", property, problem);
			return print_fix(CORRECT_THE_TREE);
		}
		while (names.count < pins.count)
			strings_add(&names, property);
	}

	for (size_t i = 0; i < pins.count; i++) {
		const struct pin *earlier = pin_among(&pins.all[i], pins.all, i);

		if (earlier) {
			print_wrong(STEP, "%s and %s are the same line",
				    names.all[earlier - pins.all], names.all[i]);
			return print_fix("give each a line of its own");
		}

		if (check_pin(machine, node, names.all[i], &pins.all[i]))
			return -1;
	}

	return 0;
}

void list_bus_pins(const struct machine *machine, int bus)
{
	for (size_t i = 0; i < machine->claims.count; i++) {
		const struct claim *claim = &machine->claims.all[i];

		if (claim->node == bus && !claim->is_group)
			print_ok(STEP, "%s is %s", claim->through, describe_pin(&claim->pin));
	}
}

/* sysfs tells, since any user can read it, and whoever made the device. */
void list_pins(const struct machine *machine, const struct display *display)
{
	struct display_pin rows[DISPLAY_MAX_PINS];
	unsigned int count = display_read_pins(display, rows);

	for (const struct display_pin *row = rows; row < rows + count; row++) {
		struct pin pin;

		print_ok(STEP, "%s-gpios is %s", row->line,
			 pin_at(machine->box, row->label, row->offset, &pin) ?
			 arena_format("%s:%u", row->label, row->offset) : describe_pin(&pin));

		/* Only an inverter between the pin and the chip would make such a strobe right. */
		if (!strcmp(row->line, "stb") && !(row->flags & PIN_ACTIVE_LOW)) {
			print_warning(STEP, "stb-gpios is not active low, so the strobe is inverted");
			print_fix("unless the board inverts it again, add GPIO_ACTIVE_LOW");
		}
	}
}

bool node_names_pin(const struct machine *machine, int node, const struct pin *pin)
{
	struct claims claims = claims_as_written(machine->box);

	for (size_t i = 0; i < claims.count; i++)
		if (claims.all[i].node == node && pin_same(&claims.all[i].pin, pin))
			return true;

	return false;
}
