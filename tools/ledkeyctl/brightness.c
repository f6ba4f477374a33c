// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl brightness */

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "ledkeyctl.h"

#define PERCENT	100

static bool parse_percentage(const char *text, unsigned long highest, unsigned long *level)
{
	if (!ends_with(text, "%") ||
	    !text_to_number(arena_part(text, strlen(text) - 1), PERCENT, level))
		return false;

	*level = led_level_of_percent(*level, highest);

	return true;
}

/* @level holds the present one. A step stops at either end. */
static bool parse_level(const char *text, unsigned long highest, unsigned long *level)
{
	unsigned long step;

	if (!strcasecmp(text, "off"))
		*level = 0;
	else if (!strcasecmp(text, "max"))
		*level = highest;
	else if (text[0] == '+' && text_to_number(text + 1, INT_MAX, &step))
		*level = *level + step < highest ? *level + step : highest;
	else if (text[0] == '-' && text_to_number(text + 1, INT_MAX, &step))
		*level = *level > step ? *level - step : 0;
	else
		return text_to_number(text, highest, level) ||
		       parse_percentage(text, highest, level);

	return true;
}

static int run_brightness(const struct arguments *arguments)
{
	struct ledkey *panel = open_panel(arguments, NEED_NOTHING, 0);
	const char *wanted = arguments->operands[0];
	const struct display *display;
	unsigned long level;

	if (!panel)
		return -1;

	display = &panel->display;
	level = ledkey_get_brightness(panel);
	if (level > INT_MAX)
		return library_error();

	if (!wanted) {
		printf("%lu\n", level);
		return 0;
	}

	if (!parse_level(wanted, display->max_brightness, &level))
		return usage_error(arguments, "%s takes a brightness from 0 to %u, not '%s'",
				   display->name, display->max_brightness, wanted);
	if (ledkey_set_brightness(panel, level))
		return library_error();

	return level ? check_visible(display) : 0;
}

static const struct command brightness = {
	.name = "brightness",
	.operands = "[LEVEL|off|max]",
	.max_operands = 1,
	.summary = "print or set the brightness",
	.options = OPTIONS(PANEL_OPTION),
	.run = run_brightness,
};

REGISTER_COMMAND(brightness);
