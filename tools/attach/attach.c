// SPDX-License-Identifier: GPL-2.0-only
/* Attaches panels to the running kernel, once their pins are known to be free. */

#include <string.h>

#include "attach.h"

struct system system_read(struct box *box)
{
	struct system system = { .box = box, .claims = claims_find(box) };

	if (box->is_running)
		system.attached = configfs_panels(box);

	return system;
}

static bool is_chains_claim(const struct system *system, const struct claim *claim,
			    const struct panel *panel)
{
	struct panel holder = {};

	if (claim->holder == HOLDER_PANEL && claim->panel == claim->node)
		return !panel_read(&holder, system->box, claim->node) &&
		       panel_is_chained_to(panel, system->box, &holder);

	for_each_panel(other, &system->attached)
		if (claim->holder == HOLDER_CONSUMER &&
		    panel_uses(other, system->box, &claim->pin) &&
		    panel_is_chained_to(panel, system->box, other))
			return true;

	return false;
}

struct claims claims_against(const struct system *system, const struct panel *panel)
{
	struct claims against = {};

	for (size_t i = 0; i < system->claims.count; i++)
		if (!is_chains_claim(system, &system->claims.all[i], panel))
			arena_add(&against, system->claims.all[i]);

	return against;
}

const struct panel *attached_on(const struct system *system, const struct pin *pin)
{
	for_each_panel(each, &system->attached)
		if (panel_uses(each, system->box, pin))
			return each;

	return NULL;
}

const char *tree_panel_named(const char *label)
{
	return node_path_of(arena_format(LEDS_FOLDER "/%s/device", label));
}

void attach_avoid_tree_label(const struct system *system, struct panel *panel)
{
	const char *wanted = panel->label, *path = tree_panel_named(wanted);
	/* With --replace, another strobe is a correction and not a further chip. */
	struct claims claims = panel->replace ? system->claims : claims_against(system, panel);

	for_each_pin(panel) {
		const struct claim *claim = claims_on(&claims, pin);

		if (!path || (claim && claim->panel == tree_find(system->box->tree, path)))
			return;
	}

	for (unsigned int number = 2; tree_panel_named(panel->label); number++)
		panel->label = arena_format("%.36s-%u", wanted, number);
	message("the device tree has a panel called %s, so this one is %s;\n"
		"to put it in that one's place, install it with --replace --name %s",
		wanted, panel->label, shell_word(wanted));
}

const char *attach_needs_tree(const struct box *box, const struct panel *panel)
{
	for_each_pin(panel) {
		const char *label = pin->controller->gpiochip;

		for (size_t i = 0; label && i < box->controllers.count; i++) {
			const struct controller *other = box->controllers.all[i];

			if (other != pin->controller && other->device && other->gpiochip &&
			    !strcmp(other->gpiochip, label))
				return arena_format("the controller of %s is called %s, like %s",
						    pin_describe(pin), label, other->device);
		}
	}

	return NULL;
}

/* openvfd frees its state when it is unbound, while its service goes on driving the pins. */
static bool is_openvfd_in_use(const struct box *box, const struct claim *claim)
{
	unsigned long users = 0;

	if (claim->device && panel_node_is_openvfd(box->tree, claim->node))
		attribute_read_number(claim->device->folder, "driver/module/refcnt", &users);

	return users;
}

const char *attach_refusal(const struct system *system, const struct panel *panel)
{
	struct claims claims = claims_against(system, panel);

	for_each_pin(panel) {
		const struct claim *claim = claims_on(&claims, pin);

		/* A lit panel of the tree may be in a chain with the attached one. */
		if (!claim || claim->holder == HOLDER_VENDOR_NODE ||
		    (claim->holder != HOLDER_PANEL && attached_on(system, pin)))
			continue;
		if (is_openvfd_in_use(system->box, claim))
			return arena_format("%s belongs to openvfd, whose service drives it.\n"
					    "Stop that with 'sudo systemctl disable --now openvfd' or, on ophub's images, 'sudo armbian-openvfd 0'; then use --replace",
					    pin_describe(pin));
		if (!panel->replace || !claim_can_yield(claim))
			return arena_format("%s belongs to %s: %s", pin_describe(pin),
					    claim_describe(system->box, claim),
					    claim_can_yield(claim) ?
					    "--replace would unbind its driver" : "check the pin");
	}

	if (system->box->is_running && !panel->replace && tree_panel_named(panel->label))
		return arena_format("the device tree has a panel called %s:\n"
				    "--replace would unbind its driver",
				    panel->label);

	return attach_needs_tree(system->box, panel);
}

/* Adds the paths of the nodes that can yield one of the pins. */
static void find_yielding(struct box *box, struct claims all, const struct panel *panel,
			  struct strings *paths)
{
	struct system system = { .box = box, .claims = all };
	struct claims claims = claims_against(&system, panel);

	for (size_t i = 0; i < claims.count; i++)
		for_each_pin(panel)
			if (pin_same(pin, &claims.all[i].pin) && claim_can_yield(&claims.all[i]))
				strings_add_once(paths, tree_path(box->tree, claims.all[i].node));
}

static int unbind_nodes(const struct strings *paths, const char *label)
{
	struct node_devices devices = node_devices_find();

	for (size_t i = 0; i < paths->count; i++) {
		const struct node_device *device = node_device_at(&devices, paths->all[i]);

		if (device && device_unbind(device->folder, label))
			return -1;
	}

	return 0;
}

/* The holders are looked up anew: a panel that has just gone may have given pins back. */
static int take_pins_and_label(struct box *box, const struct panel *panel)
{
	struct strings holders = {}, namesake = {};

	/* Early in the start a node has no driver yet, and then only the tree shows its claim. */
	find_yielding(box, claims_find(box), panel, &holders);
	find_yielding(box, claims_as_written(box), panel, &holders);
	if (unbind_nodes(&holders, panel->label))
		return -1;

	if (!tree_panel_named(panel->label))
		return 0;
	strings_add(&namesake, tree_panel_named(panel->label));

	return unbind_nodes(&namesake, panel->label);
}

static int add(struct system *system, struct panel *panel)
{
	if ((panel->replace && take_pins_and_label(system->box, panel)) || configfs_add(panel)) {
		give_back_devices(&system->attached);
		return -1;
	}
	arena_add(&system->attached, *panel);

	return 0;
}

int detach(struct system *system, const struct panel *panel)
{
	struct panels others = {};

	if (configfs_remove(panel))
		return -1;

	for_each_panel(other, &system->attached)
		if (strcmp(other->label, panel->label))
			arena_add(&others, *other);
	system->attached = others;
	give_back_devices(&others);

	return 0;
}

int attach(struct system *system, struct panel *panel)
{
	struct panels before = system->attached, displaced = {};
	int result = 0;

	for_each_panel(old, &before) {
		if (result || !panel_displaces(panel, system->box, old))
			continue;

		/* The user has given up those drivers for these pins already. */
		old->replace = devices_taken_by(old->label).count;
		panel->replace |= old->replace && panel_shared_pin(panel, system->box, old);
		result = detach(system, old);
		if (!result)
			arena_add(&displaced, *old);
	}

	if (!result && !add(system, panel))
		return 0;

	for_each_panel(old, &displaced)
		if (!add(system, old))
			message("%s is attached as it was", old->label);

	return -1;
}
