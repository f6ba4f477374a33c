// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl test */

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "core/layout.h"
#include "ledkeyctl.h"

#define DEFAULT_STEP_MS	1500
#define ALL_SEGMENTS	0x7fff

#define NO_ICON		SIZE_MAX
#define ALL_ICONS	(SIZE_MAX - 1)

struct self_test {
	const struct display *display;
	long step_ms;		/* how long a picture stays */
	struct ledkey *panel;
};

struct picture {
	uint16_t patterns[LEDKEY_MAX_DIGITS];
	u32 colons;
	size_t icon;
};

static uint16_t point_of(const struct display *display)
{
	return BIT(ledkey_num_segments(display->face.wide));
}

static int light_digits(struct self_test *test, struct picture *picture)
{
	uint16_t point = point_of(test->display);

	for (unsigned int i = 0; i < test->display->digits; i++)
		picture->patterns[i] &= (test->display->face.points & BIT(i) ? point : 0) |
					(point - 1);

	return ledkey_show_segments(test->panel, picture->patterns, test->display->digits,
				    picture->colons, NULL) ? library_error() : 0;
}

/* Returns -1 after a failure or a signal. */
__printf(3, 4)
static int step(struct self_test *test, struct picture picture, const char *format, ...)
{
	const struct display *display = test->display;
	va_list arguments;

	if (display->digits && light_digits(test, &picture))
		return -1;

	for (size_t i = 0; i < display->num_icons; i++) {
		bool lit = picture.icon == i || picture.icon == ALL_ICONS;

		if (led_set(display->icons[i].folder, lit))
			return panel_error(display, "set an icon of");
	}

	va_start(arguments, format);
	print_safe(stdout, "\n%s\n", (char *)arena_keep(must_vformat(format, arguments)));
	va_end(arguments);
	if (display->digits && (picture.icon == NO_ICON || picture.icon == ALL_ICONS))
		segments_draw(stdout, display->face.wide, picture.patterns, display->digits,
			      picture.colons);

	return wait_for(NO_FILE, wait_deadline(test->step_ms)) == WAIT_TIME_UP ? 0 : -1;
}

static struct picture on_every_digit(uint16_t pattern)
{
	struct picture picture = { .icon = NO_ICON };

	for (size_t i = 0; i < LEDKEY_MAX_DIGITS; i++)
		picture.patterns[i] = pattern;

	return picture;
}

static int show_everything(struct self_test *test)
{
	struct picture picture = on_every_digit(ALL_SEGMENTS);

	picture.colons = test->display->face.colons;
	picture.icon = ALL_ICONS;

	return step(test, picture, "Everything. What stays dark is missing from the layout.");
}

static int show_segments(struct self_test *test)
{
	bool wide = test->display->face.wide;

	for (unsigned int bit = 0; bit < ledkey_num_segments(wide); bit++)
		if (step(test, on_every_digit(BIT(bit)), "Segment %s, the %s, of each digit.",
			 segment_name(wide, bit), segment_place(wide, bit)))
			return -1;

	if (!test->display->face.points)
		return 0;

	return step(test, on_every_digit(point_of(test->display)), "The points. %s",
		    "If a colon lights instead, this is a clock module: use its clock layout.");
}

static int show_digits(struct self_test *test)
{
	for (unsigned int i = 0; i < test->display->digits; i++) {
		struct picture picture = on_every_digit(0);

		picture.patterns[i] = ALL_SEGMENTS;
		if (step(test, picture, "Digit %u from the left, alone.", i + 1))
			return -1;
	}

	for (unsigned int i = 0; i < test->display->digits; i++) {
		struct picture picture = on_every_digit(0);

		picture.colons = test->display->face.colons & BIT(i);
		if (picture.colons &&
		    step(test, picture, "The colon after digit %u. %s", i + 1,
			 "If a point lights instead, this module needs a layout with points."))
			return -1;
	}

	return 0;
}

static int show_icons(struct self_test *test)
{
	for (size_t i = 0; i < test->display->num_icons; i++) {
		const struct display_icon *icon = &test->display->icons[i];
		struct picture picture = { .icon = i };

		if (!icon->colon && step(test, picture, "The icon %s, alone.", icon->name))
			return -1;
	}

	return 0;
}

/* Takes over the display's LED and its icons, lights all, and puts them back. */
static int show_all(struct self_test *test)
{
	const struct display *display = test->display;
	struct led_state *leds = arena_zeroes((display->num_icons + 1) * sizeof(*leds));
	size_t taken = 0;
	int ret = 0;

	while (taken <= display->num_icons &&
	       !led_take(&leds[taken], taken ? display->icons[taken - 1].folder : display->folder))
		taken++;

	if (taken <= display->num_icons || led_set(display->folder, display->max_brightness))
		ret = panel_error(display, "take over the LEDs of");
	else if (show_everything(test) || check_visible(display) ||
		 (display->digits && (show_segments(test) || show_digits(test))) ||
		 show_icons(test))
		ret = -1;

	while (taken)
		if (led_give_back(&leds[--taken]))
			ret = panel_error(display, "restore an LED of");

	return ret;
}

static void print_wiring(const struct display *display)
{
	struct display_pin pins[DISPLAY_MAX_PINS];
	unsigned int count = display_read_pins(display, pins);

	print_safe(stdout, "%s should be a %s on the %s bus, as device %s\n", display->name,
		   display->chip, display->bus, display->device);

	for (const struct display_pin *pin = pins; pin < pins + count; pin++) {
		printf("  %-5s on ", pin->line);
		if (pin->num_numbers == 2)
			printf("bank %u, line %u", pin->numbers[0], pin->numbers[1]);
		else
			printf("line %u", pin->num_numbers ? pin->numbers[0] : pin->offset);
		print_safe(stdout, " of %s\n", *pin->node ? pin->node : pin->label);
	}
}

static int run_test(const struct arguments *arguments)
{
	struct self_test test = { .step_ms = option_ms(arguments, "step", DEFAULT_STEP_MS) };
	const struct display *display;
	int ret;

	test.panel = open_panel(arguments, NEED_NOTHING, LEDKEY_TEMPORARY);
	if (!test.panel)
		return -1;

	display = &test.panel->display;
	if (!display->digits && !display->num_icons)
		return fail("%s has nothing to light; try 'ledkeyctl keys'", display->name);
	if (access(arena_format("%s/brightness", display->folder), W_OK))
		return panel_error(display, "test");

	test.display = display;
	print_wiring(display);

	wait_catch_signals();
	ret = show_all(&test);
	ledkey_clear(test.panel);
	wait_release_signals();

	if (!ret)
		puts("\nDone. If the panel differed or stayed dark, run 'sudo ledkeyctl wizard'.");

	return ret;
}

static const struct command test_command = {
	.name = "test",
	.summary = "light every segment, digit and icon in turn",
	.options = OPTIONS({ "step", 's', "SECONDS", "how long each picture stays (default: 1.5)" },
			   PANEL_OPTION),
	.run = run_test,
};

REGISTER_COMMAND(test_command);
