// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libledkey.h"

#define DRIVER_PREFIX	"ledkey-"
#define POSITIONS_SIZE	128
#define PINS_SIZE	1024
/* There is a trigger for each CPU, so the list can be longer than a page. */
#define TRIGGERS_SIZE	(1024 * 1024)

/* Returns -1 for want of memory. */
typedef int take_fn(void *context, const char *name);

/* Calls @take for each entry of @folder/@below that matches @pattern, in order. */
static int visit_entries(const char *folder, const char *below, const char *pattern,
			 take_fn *take, void *context)
{
	struct dirent **entries = NULL;
	char path[PATH_MAX];
	int count, ret;

	snprintf(path, sizeof(path), "%s/%s", folder, below);
	count = scandir(path, &entries, NULL, versionsort);
	ret = count < 0 && errno == ENOMEM ? -1 : 0;

	for (int i = 0; i < count; i++) {
		if (!fnmatch(pattern, entries[i]->d_name, FNM_PERIOD))
			ret |= take(context, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);

	return ret;
}

static u32 read_positions(const char *folder, const char *file)
{
	char text[POSITIONS_SIZE], *end;
	u32 positions = 0;

	attribute_read(folder, file, text, sizeof(text));
	for (char *at = text; *at; at = end + (end == at))
		positions |= BIT(strtoul(at, &end, 10) % 32);

	return positions;
}

bool icon_has_function(const struct display_icon *icon, const char *function)
{
	const char *colour_end = strrchr(icon->name, ':');
	const char *name = colour_end ? colour_end + 1 : icon->name;
	size_t len = strlen(function);

	return !strcmp(icon->function, function) ||
	       (!strncmp(name, function, len) && !name[len + strspn(name + len, "-_0123456789")]);
}

static int take_icon(void *context, const char *name)
{
	struct display *display = context;
	size_t len = strlen(display->name);
	struct display_icon *icon;

	if (strncmp(name, display->name, len) || name[len] != ':')
		return 0;

	icon = realloc(display->icons, (display->num_icons + 1) * sizeof(*icon));
	if (!icon)
		return -1;

	display->icons = icon;
	icon = &display->icons[display->num_icons++];
	*icon = (struct display_icon) {};
	text_copy(icon->name, sizeof(icon->name), name + len + strspn(name + len, ":"));
	snprintf(icon->folder, sizeof(icon->folder), LEDS_FOLDER "/%.63s", name);
	attribute_read(icon->folder, "function", icon->function, sizeof(icon->function));
	icon->colon = read_positions(icon->folder, "after_digit");

	return 0;
}

static int take_text_node(void *context, const char *name)
{
	struct display *display = context;

	snprintf(display->text_node, sizeof(display->text_node), "/dev/%.63s", name);

	return 0;
}

static int take_event_node(void *context, const char *name)
{
	struct display *display = context;

	snprintf(display->event_node, sizeof(display->event_node), "/dev/input/%.63s", name);

	return 0;
}

static int take_input(void *context, const char *name)
{
	struct display *display = context;

	snprintf(display->input_folder, sizeof(display->input_folder), "/sys/class/input/%.63s",
		 name);

	return visit_entries(display->input_folder, "", "event*", take_event_node, display);
}

static unsigned int number_or_zero(const struct display *display, const char *file)
{
	unsigned long value;

	return attribute_read_number(display->folder, file, &value) ? 0 : value;
}

/* Whether this LED is a panel's display, and the driver has ended its probe */
static bool is_ready(const char *folder)
{
	unsigned long ready;

	return !attribute_read_number(folder, "ready", &ready) && ready;
}

static int note_ready(void *context, const char *name)
{
	char folder[DISPLAY_PATH_SIZE];
	bool *ready = context;

	snprintf(folder, sizeof(folder), LEDS_FOLDER "/%.63s", name);
	*ready = *ready || is_ready(folder);

	return 0;
}

/*
 * The LED core shows the file before it initialises the lock that a read takes, and such a read
 * can block all later writes for good. The panel may have been bound anew since it was found, so
 * open the file first and then check: an open file never passes to a newer LED.
 */
char *led_triggers(const char *folder)
{
	char path[PATH_MAX], *triggers = NULL;
	bool ready = false;
	int fd;

	snprintf(path, sizeof(path), "%s/trigger", folder);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return NULL;

	visit_entries(folder, "device/leds", "*", note_ready, &ready);
	if (ready)
		triggers = file_read_fd(fd, TRIGGERS_SIZE, NULL);
	close(fd);
	if (triggers)
		triggers[strcspn(triggers, "\n")] = '\0';

	return triggers;
}

bool led_read_trigger(const char *folder, char trigger[DISPLAY_NAME_SIZE])
{
	char *triggers = led_triggers(folder);
	char *active = triggers ? strchr(triggers, '[') : NULL;

	if (active)
		active[strcspn(active, "]")] = '\0';
	text_copy(trigger, DISPLAY_NAME_SIZE, active ? active + 1 : NO_TRIGGER);
	free(triggers);

	return strcmp(trigger, NO_TRIGGER);
}

int led_set(const char *folder, unsigned long brightness)
{
	char trigger[DISPLAY_NAME_SIZE];

	if (led_read_trigger(folder, trigger) && attribute_write(folder, "trigger", NO_TRIGGER))
		return -1;

	return attribute_write_number(folder, "brightness", brightness);
}

unsigned long led_level_of_percent(unsigned long percent, unsigned long highest)
{
	return (percent * highest + 99) / 100;
}

static ino_t inode_of(const char *folder)
{
	struct stat status;

	return stat(folder, &status) ? 0 : status.st_ino;
}

bool display_is_bound(const struct display *display)
{
	return display->inode && inode_of(display->folder) == display->inode;
}

static bool has_file(const char *folder, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);

	return !access(path, F_OK);
}

static int take_led(void *context, const char *name)
{
	struct displays *displays = context;
	char driver[DISPLAY_NAME_SIZE];
	struct display found = {}, *all = NULL;

	text_copy(found.name, sizeof(found.name), name);
	snprintf(found.folder, sizeof(found.folder), LEDS_FOLDER "/%.63s", name);
	found.inode = inode_of(found.folder);

	if (!is_ready(found.folder) ||
	    attribute_read(found.folder, "chip", found.chip, sizeof(found.chip)) < 0 ||
	    link_name(found.folder, "device/driver", driver, sizeof(driver)) ||
	    !starts_with(driver, DRIVER_PREFIX))
		return 0;

	text_copy(found.bus, sizeof(found.bus), driver + strlen(DRIVER_PREFIX));
	link_name(found.folder, "device", found.device, sizeof(found.device));
	found.digits = number_or_zero(&found, "num_chars");
	found.max_brightness = number_or_zero(&found, "max_brightness");
	found.face.digits = found.digits;
	found.face.wide = has_file(found.folder, "map_seg14");
	found.face.points = read_positions(found.folder, "points");
	found.face.colons = read_positions(found.folder, "colons");

	if (!visit_entries(found.folder, "device/leds", "*", take_icon, &found) &&
	    !visit_entries(found.folder, "device/misc", "ledkey*", take_text_node, &found) &&
	    !visit_entries(found.folder, "device/input", "input*", take_input, &found))
		all = realloc(displays->all, (displays->count + 1) * sizeof(found));
	if (!all) {
		free(found.icons);
		return -1;
	}

	displays->all = all;
	displays->all[displays->count++] = found;

	return 0;
}

void displays_find(struct displays *displays)
{
	*displays = (struct displays) {};
	displays->is_short = visit_entries(LEDS_FOLDER, "", "*", take_led, displays);
}

void displays_free(struct displays *displays)
{
	for (size_t i = 0; i < displays->count; i++)
		free(displays->all[i].icons);
	free(displays->all);
	*displays = (struct displays) {};
}

const struct display_icon *display_icon(const struct display *display, const char *name)
{
	for (size_t i = 0; i < display->num_icons; i++)
		if (!strcmp(display->icons[i].name, name))
			return &display->icons[i];

	return NULL;
}

const struct display_icon *display_next_icon(const struct display *display, const char *name,
					     const struct display_icon *after)
{
	const struct display_icon *named = display_icon(display, name);

	for (size_t i = after ? after + 1 - display->icons : 0; i < display->num_icons; i++) {
		const struct display_icon *icon = &display->icons[i];

		if (named ? icon == named : *name && icon_has_function(icon, name))
			return icon;
	}

	if (!after && !display_check(display, NEED_ICONS)) {
		set_error(EINVAL, "%s has no icon '%.*s'; choose from", display->name,
			  text_excerpt(name), name);
		for (size_t i = 0; i < display->num_icons; i++)
			add_error_choice(display->icons[i].name, !i);
	}

	return NULL;
}

size_t display_cells(const struct display *display, const char *text)
{
	return fit_cells(&display->face, text, strlen(text));
}

unsigned int display_read_pins(const struct display *display,
			       struct display_pin pins[DISPLAY_MAX_PINS])
{
	char text[PINS_SIZE], *rest = text, *row;
	unsigned int count = 0;

	attribute_read(display->folder, "pins", text, sizeof(text));
	while (count < DISPLAY_MAX_PINS && (row = strsep(&rest, "\n"))) {
		struct display_pin pin = {};
		int fields = sscanf(row, "%7s %127s %u %u %255s %u %u", pin.line, pin.label,
				    &pin.offset, &pin.flags, pin.node, pin.numbers,
				    pin.numbers + 1);

		pin.num_numbers = fields > 5 ? fields - 5 : 0;
		if (fields >= 4)
			pins[count++] = pin;
	}

	return count;
}
