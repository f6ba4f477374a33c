// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl keys */

#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "chips/chip.h"
#include "ledkeyctl.h"

struct keypad {
	struct ledkey *panel;
	const struct ledkey_keys *matrix;
	long long_ms;			/* a press of this length is long; 0 to print all events */
	int64_t long_at[KEY_CNT];	/* when a key that is down becomes long, or 0 */
	unsigned long presses;		/* that have been printed */
};

static void print_key(const struct keypad *keypad, int scan_code, unsigned int code)
{
	unsigned int shift = keypad->matrix->row_shift;

	if (scan_code == NO_SCAN_CODE)
		printf("row ? column ?");
	else
		printf("row %d column %d", scan_code >> shift, scan_code & ((1 << shift) - 1));
	printf(" code %u %s\n", code, key_code_name(code) ?: "-");
}

static int print_keymap(const struct keypad *keypad)
{
	unsigned int count = ledkey_scan_code(keypad->matrix, keypad->matrix->rows, 0);

	for (unsigned int i = 0; i < count; i++) {
		unsigned int entry[2] = { i };

		if (ioctl(keypad->panel->keys, EVIOCGKEYCODE, entry))
			return panel_error(&keypad->panel->display, "read the keymap of");
		if (entry[1] != KEY_RESERVED)
			print_key(keypad, i, entry[1]);
	}

	return 0;
}

static void print_length(struct keypad *keypad, int code, bool is_long)
{
	printf("%s %s\n", is_long ? "long" : "short",
	       key_code_name(code) ?: arena_format("%d", code));
	keypad->long_at[code] = 0;
	keypad->presses++;
}

static void take_event(struct keypad *keypad, const struct ledkey_event *event)
{
	bool is_press = event->action == LEDKEY_PRESS;

	if (keypad->panel->has_lost_keys) {
		message("some key events were lost, because the output was not read in time");
		memset(keypad->long_at, 0, sizeof(keypad->long_at));
		keypad->panel->has_lost_keys = false;
	}
	if (event->action == LEDKEY_REPEAT)
		return;

	if (!keypad->long_ms) {
		printf(is_press ? "press   " : "release ");
		print_key(keypad, event->scan_code, event->code);
		keypad->presses += is_press;
	} else if (is_press) {
		keypad->long_at[event->code] = wait_deadline(keypad->long_ms);
	} else if (keypad->long_at[event->code]) {
		print_length(keypad, event->code, event->held_ms >= keypad->long_ms);
	}
}

/* The key that becomes long first, if that is before @deadline; or else 0 */
static int next_long_key(const struct keypad *keypad, int64_t deadline)
{
	int next = 0;

	for (int code = 0; code < KEY_CNT; code++) {
		if (keypad->long_at[code] &&
		    (deadline == FOREVER || keypad->long_at[code] < deadline)) {
			deadline = keypad->long_at[code];
			next = code;
		}
	}

	return next;
}

static int print_events(struct keypad *keypad, unsigned long count, long ms)
{
	int64_t deadline = wait_deadline(ms);
	struct ledkey *panel = keypad->panel;

	if (isatty(STDOUT_FILENO))
		message("press the keys of %s; Ctrl-C ends this", ledkey_name(panel));

	while ((!count || keypad->presses < count) && !ferror(stdout)) {
		int held = next_long_key(keypad, deadline), ret;
		struct ledkey_event event;

		ret = ledkey_read_key(panel, &event, 0);
		if (ret < 0)
			return library_error();
		if (ret)
			take_event(keypad, &event);
		else if (wait_for(panel->keys, held ? keypad->long_at[held] : deadline) ==
			 WAIT_READABLE)
			continue;
		else if (held)
			print_length(keypad, held, true);
		else
			return count ? fail("only %lu of %lu presses came in time", keypad->presses,
					    count) : 0;
	}

	return ferror(stdout) ? -1 : 0;
}

static int run_keys(const struct arguments *arguments)
{
	unsigned long count = option_count(arguments, "count", INT_MAX);
	long ms = option_ms(arguments, "for", FOREVER);
	struct keypad keypad = { .long_ms = option_ms(arguments, "long", 0) };
	const struct display *display;
	const struct chip_name *name;

	keypad.panel = open_panel(arguments, NEED_KEYS, 0);
	if (!keypad.panel)
		return -1;

	display = &keypad.panel->display;
	name = chip_name_find(display->chip);
	if (!name || !name->chip->keys)
		return fail("the keys of a %s are not known; update ledkeyctl", display->chip);
	if (ledkey_keys_fd(keypad.panel) < 0)
		return library_error();

	keypad.matrix = name->chip->keys;
	if (option_given(arguments, "list"))
		return print_keymap(&keypad);
	if (option_given(arguments, "grab") && ioctl(keypad.panel->keys, EVIOCGRAB, 1UL))
		return panel_error(display, "grab the keys of");

	return print_events(&keypad, count, ms);
}

static const struct command keys = {
	.name = "keys",
	.summary = "print key presses",
	.options = OPTIONS({ "count", 'c', "N", "end after N presses, or fail after --for" },
			   { "for", 'f', "SECONDS", "end after this time" },
			   { "grab", 'g', NULL, "keep the presses from other programs" },
			   { "list", 'l', NULL, "print the keymap instead" },
			   { "long", 0, "SECONDS", "print each press as short or long" },
			   PANEL_OPTION),
	.run = run_keys,
};

REGISTER_COMMAND(keys);
