// SPDX-License-Identifier: GPL-2.0-only
/* The brightness and the colon. */

#include <errno.h>
#include <linux/minmax.h>

#include "ledkeyd.h"

#define BLINK_MS	500

void report_failure(const char *folder, const char *name)
{
	static int reported;

	/* A panel that has gone is reported as such. */
	if (errno == reported || errno == ENOENT || errno == ENODEV)
		return;

	reported = errno;
	message("cannot write %s/%s: %m%s", folder, name,
		errno == EACCES ? "; run ledkeyd as root" : "");
}

bool write_file(const char *folder, const char *name, const char *text)
{
	bool failed = attribute_write(folder, name, text);

	if (failed)
		report_failure(folder, name);

	return !failed;
}

void write_led(const char *folder, unsigned long brightness)
{
	if (led_set(folder, brightness))
		report_failure(folder, "brightness");
}

bool is_dim(const struct config *config, const struct moment *now)
{
	unsigned int minute = now->local.tm_hour * 60 + now->local.tm_min;
	const struct period *dim = &config->dim;

	if (!now->is_set)
		return false;
	if (dim->from <= dim->until)
		return minute >= dim->from && minute < dim->until;

	return minute >= dim->from || minute < dim->until;
}

static int steps(const struct level *level, unsigned int max)
{
	if (level->unit == LEVEL_KEEP)
		return -1;
	if (level->unit == LEVEL_PERCENT)
		return led_level_of_percent(level->value, max);

	return level->value < max ? level->value : max;
}

/* Whether an earlier run may have left this level behind */
static bool is_leftover(const struct config *config, unsigned int max, int level)
{
	return !level || (config->dim.from != config->dim.until &&
			  level == steps(&config->dim_brightness, max));
}

/* A level that another program has set ends the dark of a key. */
static unsigned int read_level(struct brightness *brightness, const struct display *display)
{
	unsigned long level = display->max_brightness;

	attribute_read_number(display->folder, "brightness", &level);
	brightness->is_dark &= !level;

	return brightness->is_dark ? brightness->lit_level : level;
}

/* A trigger that the user has set on the display stays. */
static void write_level(const struct display *display, unsigned int level)
{
	if (attribute_write_number(display->folder, "brightness", level))
		report_failure(display->folder, "brightness");
}

void brightness_update(struct brightness *brightness, const struct config *config,
		       const struct display *display, bool dim)
{
	unsigned int max = display->max_brightness;
	int day = steps(&config->brightness, max);
	int imposed = dim ? steps(&config->dim_brightness, max) : day;
	unsigned int found, level;

	if (!config->panel_on)
		imposed = 0;
	if (brightness->started && imposed == brightness->imposed)
		return;

	found = read_level(brightness, display);
	if (!brightness->started)
		brightness->own = is_leftover(config, max, found) ? max : found;
	else if (brightness->imposed < 0)
		brightness->own = found;

	brightness->started = true;
	brightness->imposed = imposed;

	/* Dimming must not light a panel that its user has turned down further. */
	level = imposed;
	if (imposed < 0 || (day < 0 && level > brightness->own))
		level = brightness->own;

	if (brightness->is_dark)
		brightness->lit_level = level;
	else if (level != found)
		write_level(display, level);
}

void brightness_end_dark(struct brightness *brightness, const struct display *display)
{
	if (brightness->is_dark)
		write_level(display, read_level(brightness, display));
	brightness->is_dark = false;
}

void brightness_act(struct brightness *brightness, const struct display *display,
		    enum key_action action)
{
	unsigned int level = read_level(brightness, display);

	if (brightness->is_dark || !level) {
		if (action == ACTION_DIMMER)
			return;

		/* The end of the dim hours must not make it dark again. */
		brightness->own = brightness->own ?: display->max_brightness;
		brightness->is_dark = false;
		write_level(display, level ?: 1);
	} else if (action == ACTION_DARK) {
		/* In hours that are dark anyway, the panel still lights at their end. */
		brightness->is_dark = brightness->imposed != 0;
		brightness->lit_level = level;
		write_level(display, 0);
	} else if (action == ACTION_BRIGHTER) {
		write_level(display, min(level + 1, display->max_brightness));
	} else {
		write_level(display, max(level - 1, 1U));
	}
}

static void start_colon(struct colon *colon, const char *folder, enum colon_style style)
{
	static bool reported;

	*colon = (struct colon) { .started = true, .style = style };

	write_led(folder, 0);
	if (style != COLON_BLINK || !attribute_write(folder, "trigger", "timer"))
		return;

	colon->blinks_by_hand = true;
	if (!reported && errno == EINVAL)
		message("waking twice a second for the colon; load ledtrig-timer to save that");
	reported = true;
}

const struct display_icon *colon_of(const struct display *display)
{
	u32 colons = display->face.colons;

	for (size_t i = 0; i < display->num_icons; i++) {
		const struct display_icon *icon = &display->icons[i];

		/* Without a colon that the driver knows of, an icon of that name will do. */
		if (colons ? icon->colon == (colons & -colons) : icon_has_function(icon, "colon"))
			return icon;
	}

	return NULL;
}

void colon_update(struct colon *colon, const struct display *display, enum colon_style style,
		  struct moment *now)
{
	const struct display_icon *icon = colon_of(display);
	bool lit = style == COLON_STEADY;

	if (!icon)
		return;

	if (!colon->started || style != colon->style)
		start_colon(colon, icon->folder, style);

	if (colon->blinks_by_hand) {
		lit = now->wall.tv_nsec / NSEC_PER_MSEC < BLINK_MS;
		moment_wake_on_beat(now, BLINK_MS);
	}

	if (lit != colon->lit)
		write_led(icon->folder, lit);
	colon->lit = lit;
}
