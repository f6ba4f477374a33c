// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "ledkeyctl.h"

int library_error(void)
{
	return fail("%s", ledkey_error());
}

int panel_error(const struct display *display, const char *action)
{
	display_error(display, action);

	return library_error();
}

int find_panels(struct displays *displays)
{
	displays_find(displays);

	return displays_check(displays) ? library_error() : 0;
}

const struct display *choose_panel(const struct arguments *arguments, enum need need)
{
	static struct displays displays;

	displays_find(&displays);

	return displays_choose(&displays, option_value(arguments, "panel"), need, "with --panel") ?:
	       fail_null("%s", ledkey_error());
}

struct ledkey *open_panel(const struct arguments *arguments, enum need need, unsigned int flags)
{
	const struct display *display = choose_panel(arguments, need);

	return display ? arena_keep(must(handle_open(display, flags))) : NULL;
}

int check_visible(const struct display *display)
{
	char health[DISPLAY_NAME_SIZE];
	unsigned long brightness;

	if (attribute_read(display->folder, "health", health, sizeof(health)) < 0 ||
	    attribute_read_number(display->folder, "brightness", &brightness))
		return panel_error(display, "read the state of");

	if (!strcmp(health, "stuck") || !strcmp(health, "bus-error"))
		return fail("nothing reaches the chip of %s (%s); run 'ledkeyctl doctor'",
			    display->name, health);

	/* Some panels that work never acknowledge. */
	if (!strcmp(health, "no-ack"))
		message("the chip of %s does not answer; if it is dark, run 'ledkeyctl doctor'",
			display->name);
	if (!brightness)
		message("%s is at brightness 0; 'ledkeyctl brightness max' lights it",
			display->name);

	return 0;
}
