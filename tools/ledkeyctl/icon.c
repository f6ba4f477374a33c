// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl icon */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "ledkeyctl.h"

#define LEVEL_FORMS	"a count or a share, as 3 or 37.5%%"

struct icons {
	const struct display_icon **all;
	size_t count;
};

static int print_icons(const struct display *display, const struct icons *icons, bool named)
{
	struct led_state state;

	for (size_t i = 0; i < icons->count; i++) {
		if (led_read(&state, icons->all[i]->folder))
			return panel_error(display, "read an icon of");

		if (named)
			print_safe(stdout, "%-16s ", icons->all[i]->name);
		if (strcmp(state.trigger, NO_TRIGGER))
			puts(state.trigger);
		else
			puts(state.brightness ? "on" : "off");
	}

	return 0;
}

static int refuse_trigger(const struct display_icon *icon, const char *name)
{
	char *triggers = led_triggers(icon->folder);

	message("'%s' is not on, off or a loaded trigger; try 'modprobe ledtrig-%s', or one of: %s",
		name, name, triggers ?: NO_TRIGGER);
	free(triggers);

	return -1;
}

static int apply_setting(const struct display_icon *icon, const char *trigger, const char *word)
{
	const char *value = strchr(word, '=') + 1;
	char *name = arena_part(word, value - 1 - word);

	if (!led_write_setting(icon->folder, name, value))
		return 0;
	if (errno == ENOENT)
		return fail("the trigger %s has no setting '%s'", trigger, name);

	return fail("the trigger %s refuses '%s' for %s: %m", trigger, value, name);
}

static int apply_trigger(const struct display *display, const struct display_icon *icon,
			 char **words)
{
	if (!*words[0])
		return refuse_trigger(icon, words[0]);

	if (attribute_write(icon->folder, "trigger", words[0]))
		return errno == EINVAL || errno == ENOENT ? refuse_trigger(icon, words[0]) :
		       panel_error(display, "set an icon of");

	for (char **setting = words + 1; *setting; setting++)
		if (apply_setting(icon, words[0], *setting))
			return -1;

	return 0;
}

/* All or nothing: after a wrong trigger or setting the icon is as it was. */
static int set_trigger(const struct display *display, const struct display_icon *icon,
		       char **words)
{
	struct led_state old;

	if (led_take(&old, icon->folder))
		return panel_error(display, "set an icon of");

	if (!apply_trigger(display, icon, words))
		return 0;

	led_set(icon->folder, 0);
	led_give_back(&old);

	return -1;
}

static bool add_icons(const struct display *display, const char *name, struct icons *icons)
{
	const struct display_icon *icon = NULL;
	size_t before = icons->count;

	while ((icon = display_next_icon(display, name, icon)))
		arena_add(icons, icon);

	return icons->count > before;
}

/* @list has names or functions, with commas between them. */
static int find_icons(const struct display *display, const char *list, struct icons *icons)
{
	struct strings names = strings_split(list, ",");

	if (add_icons(display, list, icons))
		return 0;

	for (size_t i = 0; i < names.count; i++)
		if (!add_icons(display, names.all[i], icons))
			return library_error();

	return names.count ? 0 : library_error();
}

/* Returns 1 for on, 0 for off and -1 for any other word. */
static int parse_state(const char *word)
{
	if (!strcasecmp(word, "on") || !strcmp(word, "1"))
		return 1;

	return !strcasecmp(word, "off") || !strcmp(word, "0") ? 0 : -1;
}

/* Lights the first @lit of them, and darkens the rest. */
static int switch_icons(const struct display *display, const struct icons *icons, size_t lit)
{
	for (size_t i = 0; i < icons->count; i++)
		if (led_set(icons->all[i]->folder, i < lit))
			return panel_error(display, "set an icon of");

	return 0;
}

static int set_icons(const struct arguments *arguments, const struct display *display,
		     const struct icons *icons)
{
	char **words = arguments->operands + 1;
	int state = parse_state(words[0]);

	for (char **setting = words + 1; *setting; setting++) {
		size_t len = strcspn(*setting, "=/");

		if (state >= 0 || !len || (*setting)[len] != '=')
			return usage_error(arguments, "'%s' is not a trigger's NAME=VALUE",
					   *setting);
	}

	if (state >= 0 && switch_icons(display, icons, state ? icons->count : 0))
		return -1;

	for (size_t i = 0; state < 0 && i < icons->count; i++)
		if (set_trigger(display, icons->all[i], words))
			return -1;

	return check_visible(display);
}

/* Every ICON=STATE is checked before the first is set. Of two for one icon, the later holds. */
static int set_pairs(const struct arguments *arguments, const struct display *display)
{
	bool *is_on = arena_zeroes(display->num_icons * sizeof(*is_on));
	struct icons named = {};

	for (char **pair = arguments->operands; *pair; pair++) {
		const char *equals = strrchr(*pair, '=');
		int state = equals ? parse_state(equals + 1) : -1;
		size_t i = named.count;

		if (state < 0)
			return usage_error(arguments, "'%s' is not ICON=on or ICON=off", *pair);
		if (find_icons(display, arena_part(*pair, equals - *pair), &named))
			return -1;
		for (; i < named.count; i++)
			is_on[named.all[i] - display->icons] = state;
	}

	for (size_t i = 0; i < named.count; i++)
		if (led_set(named.all[i]->folder, is_on[named.all[i] - display->icons]))
			return panel_error(display, "set an icon of");

	return check_visible(display);
}

/* Takes a count or a share of @icons, and rounds it to whole icons. A comma may be its point. */
static bool parse_level(char *text, const struct icons *icons, size_t *lit)
{
	char *comma = strchr(text, ','), *unit;
	double level;

	if (comma)
		*comma = '.';
	level = strtod(text, &unit);
	if (comma)
		*comma = ',';
	if (unit == text || unit > text + strspn(text, "0123456789.,eE+-") || level < 0)
		return false;

	unit = text_trim(unit);
	if (*unit)
		level = level * icons->count / 100;
	*lit = level < icons->count ? (size_t)(level + 0.5) : icons->count;

	return !*unit || !strcmp(unit, "%");
}

static int follow_levels(const struct display *display, const struct icons *icons)
{
	struct console console = {};
	size_t lit;

	while (console_wait(&console, FOREVER) == CONSOLE_LINE) {
		char *line = text_trim(console.line + text_bom_length(console.line));

		if (!*line)
			continue;
		if (!parse_level(line, icons, &lit))
			return fail("'%.*s' is not " LEVEL_FORMS, text_excerpt(line), line);
		if (switch_icons(display, icons, lit))
			return -1;
	}

	return 0;
}

static int set_level(const struct arguments *arguments, const struct display *display,
		     const struct icons *icons, const char *level)
{
	size_t lit;

	if (arguments->num_operands != 1)
		return usage_error(arguments, "--level goes with the bar's icons, and no state");
	if (!strcmp(level, "-"))
		return check_visible(display) ? -1 : follow_levels(display, icons);
	if (!parse_level(text_trim(arena_format("%s", level)), icons, &lit))
		return usage_error(arguments, "--level takes - or " LEVEL_FORMS);

	return switch_icons(display, icons, lit) ? -1 : check_visible(display);
}

static int run_icon(const struct arguments *arguments)
{
	const struct display *display = choose_panel(arguments, NEED_ICONS);
	const char *level = option_value(arguments, "level"), *first = arguments->operands[0];
	struct icons icons = {};

	if (!display)
		return -1;
	if (first && strchr(first, '=') && !display_icon(display, first) && !level)
		return set_pairs(arguments, display);
	if (first && find_icons(display, first, &icons))
		return -1;

	if (level)
		return set_level(arguments, display, &icons, level);
	if (arguments->num_operands > 1)
		return set_icons(arguments, display, &icons);

	for (size_t i = 0; !first && i < display->num_icons; i++)
		arena_add(&icons, &display->icons[i]);

	return print_icons(display, &icons, !first || icons.count > 1);
}

static const struct command icon_command = {
	.name = "icon",
	.operands = "[ICON [on|off|TRIGGER [NAME=VALUE]...]]",
	.max_operands = ANY_NUMBER,
	.summary = "print or switch icons, or give them a trigger",
	.options = OPTIONS({ "level", 'l', "LEVEL", "light this many, or 40%; - reads lines" },
			   PANEL_OPTION),
	.run = run_icon,
};

REGISTER_COMMAND(icon_command);
