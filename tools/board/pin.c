// SPDX-License-Identifier: GPL-2.0-only
/* Pins by the names that people know them by. */

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "board.h"

bool pin_same(const struct pin *a, const struct pin *b)
{
	return a->controller == b->controller && a->offset == b->offset;
}

const struct pin *pin_among(const struct pin *pin, const struct pin *pins, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (pin_same(pin, &pins[i]))
			return &pins[i];

	return NULL;
}

const char *pin_pad(const struct pin *pin)
{
	const struct controller *controller = pin->controller;
	const char *usual = controller->usual ?: "";
	unsigned int port = pin->offset / BANK_LINES, index = pin->offset % BANK_LINES;

	/* Some vendor kernels have Allwinner's ports from L on in the first controller. */
	if (controller->known && !(controller->banked && port >= PORT_L))
		return soc_pad_name(controller->known, pin->offset, controller->numbering);

	port += strcmp(usual, "r_pio") ? 0 : PORT_L;
	if (controller->banked && port < PORTS)
		return arena_format("P%c%u", 'A' + port, index);
	if (controller->maker == SOC_ROCKCHIP && *usual && !port)
		return arena_format("GPIO%s_%c%u", usual + strlen("gpio"), 'A' + index / 8,
				    index % 8);

	return NULL;
}

const char *pin_text(const struct pin *pin)
{
	return pin_pad(pin) ?: arena_format("%s:%u", pin->controller->name, pin->offset);
}

const char *pin_describe(const struct pin *pin)
{
	const struct controller *controller = pin->controller;
	const char *pad = pin_pad(pin), *place;

	if (!controller->label)
		place = arena_format("line %u of %s", pin->offset,
				     controller->path ?: controller->name);
	else if (controller->banked)
		place = arena_format("&%s %u %u", controller->label, pin->offset / BANK_LINES,
				     pin->offset % BANK_LINES);
	else
		place = arena_format("&%s %u", controller->label, pin->offset);

	return pad ? arena_format("%s (%s)", pad, place) : place;
}

const char *pin_id(const struct pin *pin)
{
	return arena_format("%s:%u", pin->controller->device ?: pin->controller->name, pin->offset);
}

int pin_open_device(const struct pin *pin)
{
	struct gpiochip_info info;

	errno = ENODEV;

	return pin->controller->device ? gpio_open(pin->controller->device, &info) : -1;
}

int pin_line_info(const struct pin *pin, struct gpio_line_info *info)
{
	int handle = pin_open_device(pin), ret;

	if (handle < 0)
		return -1;

	ret = gpio_line_info(handle, pin->offset, info);
	close(handle);

	return ret;
}

/* Why a controller of the running system is out of reach, or NULL */
static const char *unreachable(const struct controller *controller)
{
	if (!controller->device)
		return arena_format("%s has no /dev/gpiochipN: it is switched off or has no driver",
				    controller->name);
	if (!controller->error)
		return NULL;

	return arena_format("cannot open /dev/%s: %s%s", controller->device,
			    strerror(controller->error),
			    controller->error == EACCES ? "; run this as root" : "");
}

static const char *with_controllers(const struct box *box, const char *text)
{
	struct strings lines = {};

	for (size_t i = 0; i < box->controllers.count; i++) {
		const struct controller *it = box->controllers.all[i];
		const char *label = it->label ? arena_format(", &%s", it->label) : "";

		if (!box->is_running)
			strings_add(&lines, it->name);
		else if (it->device)
			strings_add(&lines, unreachable(it) ?:
				    arena_format("%s, \"%s\"%s, has %u lines", it->device,
						 it->gpiochip ?: "", label, it->num_lines));
	}
	if (!lines.count && box->is_running)
		return "there is no /dev/gpiochipN; the kernel needs CONFIG_GPIO_CDEV";
	if (!lines.count)
		return arena_format("%s any device-tree label", text);

	return arena_format("%s one of these:\n  %s", text,
			    strings_join(&lines, box->is_running ? "\n  " : ", "));
}

static const char *check_offset(const struct box *box, const struct pin *pin)
{
	const struct controller *controller = pin->controller;
	bool is_past = controller->num_lines && pin->offset >= controller->num_lines;

	if (box->is_running && unreachable(controller))
		return unreachable(controller);
	if (!box->is_running && controller->known && (is_past || !pin_pad(pin)))
		return arena_format("the %s's %s has no line %u", box->soc->family,
				    controller->name, pin->offset);
	if (is_past)
		return arena_format("%s: the offset must be a decimal number from 0 to %u",
				    pin_id(pin), controller->num_lines - 1);

	return NULL;
}

const char *pin_at(struct box *box, const char *controller, unsigned int offset, struct pin *pin)
{
	const struct controller *any;

	*pin = (struct pin) { .controller = box_controller(box, controller), .offset = offset };
	if (pin->controller)
		return check_offset(box, pin);

	return with_controllers(box, box_count_named(box, controller, &any) ?
		arena_format("%s: several controllers have that name; give one as gpiochipN,",
			     controller) :
		arena_format("there is no GPIO controller \"%s\"; name", controller));
}

/* Sets @pin if one line has that name. */
static const char *find_line(const struct box *box, const char *name, struct pin *pin)
{
	for (size_t i = 0; i < box->controllers.count; i++) {
		struct pin line = { .controller = box->controllers.all[i] }, first = *pin;
		int handle = pin_open_device(&line);
		struct gpio_line_info info;

		/* The name may be on that one as well. */
		if (line.controller->error)
			return unreachable(line.controller);
		if (handle < 0)
			continue;

		for (; line.offset < line.controller->num_lines; line.offset++) {
			if (gpio_line_info(handle, line.offset, &info) || strcmp(info.name, name))
				continue;
			first = first.controller ? first : line;
			*pin = line;
		}
		close(handle);
		if (first.controller && !pin_same(&first, pin))
			return arena_format("both %s and %s are called %s; give one of those",
					    pin_id(&first), pin_id(pin), name);
	}

	return NULL;
}

static const char *find_pad(const struct box *box, const char *name, struct pin *pin)
{
	for (size_t i = 0; i < box->controllers.count; i++) {
		const struct controller *controller = box->controllers.all[i], *r_pio;
		unsigned int lines = controller->num_lines;

		/* Where there is an r_pio, the ports from L on are its. */
		if (!lines && controller->banked && box_count_named(box, "r_pio", &r_pio))
			lines = PORT_L * BANK_LINES;
		if (!lines || lines > PORTS * BANK_LINES)
			lines = PORTS * BANK_LINES;
		*pin = (struct pin) { .controller = controller };
		for (; pin->offset < lines; pin->offset++)
			if (*name && !strcasecmp(pin_pad(pin) ?: "", name))
				return check_offset(box, pin);
	}

	*pin = (struct pin) {};
	if (box->is_running)
		return with_controllers(box, arena_format("'%s' is neither a %s nor %s with", name,
							  "line's name", "CONTROLLER:OFFSET"));
	if (!box->soc)
		return arena_format(box->is_open ? "the pad %s cannot be found without the SoC" :
				    "the tree has no pad %s: give it as LABEL:OFFSET", name);

	return arena_format("%s has no pad %s on the %s", box->numbering == NUMBERING_VENDOR ?
			    "the vendor's kernel" : "mainline Linux", name, box->soc->family);
}

const char *pin_parse(struct box *box, const char *text, struct pin *pin)
{
	const char *colon = strrchr(text, ':'), *reason = NULL;
	const char *name = colon ? arena_part(text, colon - text) : "";
	const struct controller *controller;
	bool is_named = *name && box_count_named(box, name, &controller);
	unsigned long offset;

	*pin = (struct pin) {};

	/* A line's name can have a colon in it. */
	if (box->is_running && !is_named && *text)
		reason = find_line(box, text, pin);
	if (reason || pin->controller)
		return reason;
	if (box->is_running ? !is_named : *text && !colon)
		return find_pad(box, text, pin);

	if (colon && text_to_number(colon + 1, UINT_MAX, &offset))
		return pin_at(box, name, offset, pin);
	if (is_named && controller->num_lines && box->is_running)
		return arena_format("%s: the offset must be a decimal number from 0 to %u", text,
				    controller->num_lines - 1);

	return arena_format("'%s' is no pin: give a pad's name, such as GPIOA_14, or LABEL:OFFSET",
			    text);
}

const char *pin_move(struct box *box, const struct pin *from, struct pin *pin)
{
	const struct pin old = *from;
	const struct controller *source = old.controller;
	const char *pad = pin_pad(&old), *name = source->name, *reason;

	/* An overlay for a tree without labels can have only a controller's phandle. */
	for (size_t i = 0; source->node < 0 && source->phandle && i < box->controllers.count; i++)
		if (box->controllers.all[i]->phandle == source->phandle)
			name = box->controllers.all[i]->path;

	reason = pad && box->soc ? find_pad(box, pad, pin) : pin_at(box, name, old.offset, pin);
	pin->flags = old.flags;

	return reason;
}
