/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * libledkey: the digits, icons and keys of a panel. Build with `pkg-config --cflags --libs
 * libledkey`.
 *
 * No function prints or exits. One that fails returns -1 or NULL and sets errno, and
 * ledkey_error() then names the cause. A handle is for one thread at a time.
 */
#ifndef LEDKEY_H
#define LEDKEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct ledkey;

/*
 * This thread's last failure, as a sentence. errno was ENOENT for no such panel, ENODEV for one
 * that has gone, EACCES for a missing right, ENOTSUP for digits or keys that the panel lacks, and
 * EINVAL for a wrong value.
 */
const char *ledkey_error(void);

/* Calls @found with each panel's name, and returns their count. */
int ledkey_find(void (*found)(const char *name, void *data), void *data);

/* What the handle shows covers all other text, and never outlasts it. */
#define LEDKEY_TEMPORARY	1

/*
 * @name is a panel's name, or the path of its text node or event node, such as /dev/ledkey/NAME.
 * NULL is $LEDKEY_PANEL, or else the only panel.
 */
struct ledkey *ledkey_open(const char *name, unsigned int flags);

/*
 * What the handle shows goes with it, unless it was first shown less than a second ago: then it
 * lasts, as after an echo. @panel may be NULL.
 */
void ledkey_close(struct ledkey *panel);

const char *ledkey_name(const struct ledkey *panel);
int ledkey_num_digits(const struct ledkey *panel);

/* 7 or 14 */
int ledkey_segments_per_digit(const struct ledkey *panel);

/* Align a text to the right, as numbers always are; fill up a number with zeros. */
#define LEDKEY_RIGHT		1
#define LEDKEY_ZEROS		2

/* Where and how to show something. NULL, like all zeroes, takes every digit. */
struct ledkey_format {
	int at;			/* the first digit to write, from 0; the others are left alone */
	int width;		/* how many; 0 for all from there on */
	unsigned int flags;
};

/* One line of UTF-8. A long one scrolls on the whole display, and is refused on a part of it. */
int ledkey_show(struct ledkey *panel, const char *text, const struct ledkey_format *format);

/*
 * Shows as many @decimals as fit, or with -1 as many as the value has; then @unit, which may be
 * NULL. Returns 0, or 1 if the value is too large and HI or LO shows in its place.
 */
int ledkey_show_number(struct ledkey *panel, double value, int decimals, const char *unit,
		       const struct ledkey_format *format);

/* The same for a number in writing, such as "-48.3", or a time, such as "4:59" */
int ledkey_show_value(struct ledkey *panel, const char *value, int decimals, const char *unit,
		      const struct ledkey_format *format);

/*
 * A pattern for each digit from the left; the rest are blank. Bit 0 is segment a, and the point
 * follows the last segment. @colons has a bit for each of these digits that a lit colon follows.
 */
int ledkey_show_segments(struct ledkey *panel, const uint16_t *patterns, size_t count,
			 uint32_t colons, const struct ledkey_format *format);

/* Takes away all that the handle shows, so that the text beneath returns. */
void ledkey_clear(struct ledkey *panel);

/* 0 is dark. */
int ledkey_max_brightness(const struct ledkey *panel);
int ledkey_get_brightness(const struct ledkey *panel);
int ledkey_set_brightness(struct ledkey *panel, int level);

/* The icons in order, from 0; NULL after the last */
const char *ledkey_icon_name(const struct ledkey *panel, size_t nth);

/* @icon is a name, or a function such as "wlan". Setting an icon ends its trigger. */
int ledkey_get_icon(const struct ledkey *panel, const char *icon);
int ledkey_set_icon(struct ledkey *panel, const char *icon, bool lit);

enum ledkey_action { LEDKEY_RELEASE, LEDKEY_PRESS, LEDKEY_REPEAT };

struct ledkey_event {
	int code;		/* as in <linux/input-event-codes.h> */
	int scan_code;		/* its place in the chip's matrix, or -1 */
	int action;		/* an enum ledkey_action */
	int held_ms;		/* since its press, or 0 if that was not read */
};

/* Fills in as many of the keys' codes as there is room for, and returns the count of all. */
int ledkey_key_codes(const struct ledkey *panel, int *codes, size_t room);

/* "KEY_MENU", or NULL for a code that has no name */
const char *ledkey_key_name(int code);

/* For poll(), and owned by the handle. Keys are noted from the first call of this or the next. */
int ledkey_keys_fd(struct ledkey *panel);

/* Returns 1, or 0 if no event came in time. A @timeout_ms of -1 has no end. */
int ledkey_read_key(struct ledkey *panel, struct ledkey_event *event, int timeout_ms);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
