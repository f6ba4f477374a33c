// SPDX-License-Identifier: GPL-2.0-only
/* A handle's keys, from the panel's event node. */

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/minmax.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "libledkey.h"

#define BITS_PER_WORD	(8 * sizeof(long))

/* The file is a bitmap in hexadecimal words, the highest first. It needs no root. */
int display_key_codes(const struct display *display, int *codes, size_t room)
{
	unsigned int first = 0;
	char text[KEY_CNT];
	size_t count = 0;

	if (!display->input_folder[0])
		return 0;
	if (attribute_read(display->input_folder, "capabilities/key", text, sizeof(text)) < 0)
		return display_error(display, "list the keys of");

	for (char *space = text; space && first < KEY_CNT; first += BITS_PER_WORD) {
		space = strrchr(text, ' ');
		for (unsigned long word = strtoul(space ?: text, NULL, 16); word; word &= word - 1)
			if (count++ < room)
				codes[count - 1] = first + __builtin_ctzl(word);
		if (space)
			*space = '\0';
	}

	return count;
}

int ledkey_key_codes(const struct ledkey *panel, int *codes, size_t room)
{
	return display_key_codes(&panel->display, codes, room);
}

const char *ledkey_key_name(int code)
{
	return key_code_name(code);
}

int ledkey_keys_fd(struct ledkey *panel)
{
	const struct display *display = &panel->display;

	if (panel->keys >= 0)
		return panel->keys;
	if (display_check(display, NEED_KEYS))
		return -1;
	if (!display->event_node[0])
		return set_error(ENOTSUP, "%s has no event node; run 'modprobe evdev'",
				 display->name);

	/* The node's number may have passed to a keyboard. */
	errno = ENODEV;
	if (display_is_bound(display))
		panel->keys = open(display->event_node, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (panel->keys < 0)
		return display_error(display, "open the keys of");

	ioctl(panel->keys, EVIOCSCLOCKID, &(int) { CLOCK_MONOTONIC });
	panel->scan_code = NO_SCAN_CODE;

	return panel->keys;
}

/* Returns whether @input completes @event. */
static bool take_input(struct ledkey *panel, const struct input_event *input,
		       struct ledkey_event *event)
{
	int64_t ms = (int64_t)input->input_event_sec * MSEC_PER_SEC +
		     input->input_event_usec / 1000;
	int64_t *pressed_ms;

	if (input->type == EV_MSC && input->code == MSC_SCAN)
		panel->scan_code = input->value;
	if (input->type == EV_SYN && input->code == SYN_DROPPED) {
		memset(panel->pressed_ms, 0, sizeof(panel->pressed_ms));
		panel->has_lost_keys = true;
	}
	if (input->type != EV_KEY || input->code >= KEY_CNT)
		return false;

	pressed_ms = &panel->pressed_ms[input->code];
	if (input->value == LEDKEY_PRESS)
		*pressed_ms = ms;

	*event = (struct ledkey_event) {
		.code = input->code,
		.scan_code = panel->scan_code,
		.action = input->value,
		.held_ms = *pressed_ms ? min(ms - *pressed_ms, INT32_MAX) : 0,
	};
	panel->scan_code = NO_SCAN_CODE;

	return true;
}

int ledkey_read_key(struct ledkey *panel, struct ledkey_event *event, int timeout_ms)
{
	struct pollfd keys = { .fd = ledkey_keys_fd(panel), .events = POLLIN };
	int64_t deadline = monotonic_ms() + timeout_ms;
	struct input_event input;

	if (keys.fd < 0)
		return -1;

	for (;;) {
		int64_t left;

		while (read(keys.fd, &input, sizeof(input)) > 0)
			if (take_input(panel, &input, event))
				return 1;
		if (errno != EAGAIN)
			return display_error(&panel->display, "read the keys of");

		left = timeout_ms < 0 ? -1 : max(deadline - monotonic_ms(), 0);
		if (!left)
			return 0;
		if (poll(&keys, 1, left) < 0)
			return display_error(&panel->display, "wait for the keys of");
	}
}
