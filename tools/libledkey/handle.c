// SPDX-License-Identifier: GPL-2.0-only
/* A handle's life, and the panel's brightness and icons. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "libledkey.h"

int ledkey_find(void (*found)(const char *name, void *data), void *data)
{
	struct displays displays;
	int count;

	displays_find(&displays);
	count = displays.is_short ? displays_check(&displays) : (int)displays.count;
	for (int i = 0; i < count; i++)
		found(displays.all[i].name, data);
	displays_free(&displays);

	return count;
}

struct ledkey *handle_open(const struct display *display, unsigned int flags)
{
	size_t icons_size = display->num_icons * sizeof(*display->icons);
	struct ledkey *panel;

	if (flags & ~LEDKEY_TEMPORARY) {
		set_error(EINVAL, "%#x is no flag of ledkey_open()", flags & ~LEDKEY_TEMPORARY);
		return NULL;
	}

	panel = calloc(1, sizeof(*panel) + icons_size);
	if (!panel) {
		display_error(display, "open");
		return NULL;
	}

	panel->display = *display;
	panel->display.icons = panel->icons;
	if (icons_size)
		memcpy(panel->icons, display->icons, icons_size);
	panel->is_temporary = flags;
	panel->node = -1;
	panel->keys = -1;

	return panel;
}

struct ledkey *ledkey_open(const char *name, unsigned int flags)
{
	const struct display *display;
	struct displays displays;
	struct ledkey *panel;

	displays_find(&displays);
	display = displays_choose(&displays, name, NEED_NOTHING, "by its name");
	panel = display ? handle_open(display, flags) : NULL;
	displays_free(&displays);

	return panel;
}

void ledkey_close(struct ledkey *panel)
{
	if (panel && panel->node >= 0)
		close(panel->node);
	if (panel && panel->keys >= 0)
		close(panel->keys);
	free(panel);
}

const char *ledkey_name(const struct ledkey *panel)
{
	return panel->display.name;
}

/* A panel that was bound again has the same folders, but may have other parts. */
static bool has_gone(const struct ledkey *panel)
{
	if (display_is_bound(&panel->display))
		return false;

	errno = ENODEV;

	return true;
}

static int read_brightness(const struct ledkey *panel, const char *folder, const char *action)
{
	unsigned long level;

	return has_gone(panel) || attribute_read_number(folder, "brightness", &level) ?
	       display_error(&panel->display, action) : (int)level;
}

int ledkey_max_brightness(const struct ledkey *panel)
{
	return panel->display.max_brightness;
}

int ledkey_get_brightness(const struct ledkey *panel)
{
	return read_brightness(panel, panel->display.folder, "read the brightness of");
}

int ledkey_set_brightness(struct ledkey *panel, int level)
{
	const struct display *display = &panel->display;

	if (level < 0 || level > ledkey_max_brightness(panel))
		return set_error(EINVAL, "%s takes a brightness from 0 to %u, not %d",
				 display->name, display->max_brightness, level);

	return has_gone(panel) || attribute_write_number(display->folder, "brightness", level) ?
	       display_error(display, "set the brightness of") : 0;
}

const char *ledkey_icon_name(const struct ledkey *panel, size_t nth)
{
	return nth < panel->display.num_icons ? panel->icons[nth].name : NULL;
}

int ledkey_get_icon(const struct ledkey *panel, const char *name)
{
	const struct display_icon *icon = display_next_icon(&panel->display, name, NULL);

	return icon ? read_brightness(panel, icon->folder, "read an icon of") : -1;
}

int ledkey_set_icon(struct ledkey *panel, const char *name, bool lit)
{
	const struct display_icon *icon = display_next_icon(&panel->display, name, NULL);

	if (!icon)
		return -1;

	for (; icon; icon = display_next_icon(&panel->display, name, icon))
		if (has_gone(panel) || led_set(icon->folder, lit))
			return display_error(&panel->display, "set an icon of");

	return 0;
}
