// SPDX-License-Identifier: GPL-2.0-only
/* A handle's layer on the digits, which is its open text node. */

#include <errno.h>
#include <fcntl.h>
#include <linux/minmax.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "libledkey.h"

static const struct ledkey_format every_digit;

int ledkey_num_digits(const struct ledkey *panel)
{
	return panel->display.digits;
}

int ledkey_segments_per_digit(const struct ledkey *panel)
{
	return ledkey_num_segments(panel->display.face.wide);
}

int handle_face(const struct ledkey *panel, const struct ledkey_format *format,
		struct ledkey_face *face)
{
	const struct display *display = &panel->display;
	int digits = display->digits;

	if (display_check(display, NEED_DIGITS))
		return -1;
	if (format->flags & ~(LEDKEY_RIGHT | LEDKEY_ZEROS))
		return set_error(EINVAL, "%#x is not the flags of a format", format->flags);
	if (format->at < 0 || format->at >= digits)
		return set_error(EINVAL, "%s has the positions 0 to %d, and not %d", display->name,
				 digits - 1, format->at);
	if (format->width < 0 || format->width > digits - format->at)
		return set_error(EINVAL, "%s has %d digits from position %d on, and not %d",
				 display->name, digits - format->at, format->at, format->width);

	*face = ledkey_face_part(&display->face, format->at, format->width ?: digits - format->at);

	return 0;
}

int handle_open_layer(struct ledkey *panel)
{
	if (panel->node >= 0)
		return 0;

	panel->span = (struct ledkey_span) { .count = panel->display.digits };
	/* The node's number may have passed to another panel. */
	errno = ENODEV;
	if (display_is_bound(&panel->display))
		panel->node = open(panel->display.text_node, O_WRONLY | O_CLOEXEC);
	if (panel->node >= 0 && (!panel->is_temporary || !ioctl(panel->node, LEDKEY_SET_TEMPORARY)))
		return 0;

	display_error(&panel->display, "open the text node of");
	ledkey_clear(panel);

	return -1;
}

void ledkey_clear(struct ledkey *panel)
{
	if (panel->node < 0)
		return;

	ioctl(panel->node, LEDKEY_SET_TEMPORARY);
	close(panel->node);
	panel->node = -1;
}

static int set_span(struct ledkey *panel, unsigned int first, unsigned int count)
{
	struct ledkey_span span = { first, count };

	if (handle_open_layer(panel))
		return -1;
	if (first == panel->span.first && count == panel->span.count)
		return 0;
	if (ioctl(panel->node, LEDKEY_SET_SPAN, &span))
		return display_error(&panel->display, "write to a part of");

	panel->span = span;

	return 0;
}

int handle_show(struct ledkey *panel, const char *text, size_t len,
		const struct ledkey_format *format)
{
	char line[LINE_SIZE + sizeof(FIT_SCROLL_GAP)], fitted[FIT_SIZE];
	struct ledkey_face face;

	if (handle_face(panel, format, &face))
		return -1;
	if (len >= LINE_SIZE)
		return set_error(EINVAL, "a text must be shorter than %d bytes", LINE_SIZE);
	if (memchr(text, '\n', len))
		return set_error(EINVAL, "the text has several lines");

	memcpy(line, text, len);
	line[len] = '\0';
	if (fit_cells(&face, text, len) > face.digits) {
		if (face.digits < panel->display.digits)
			return set_error(EINVAL, "'%.*s' does not fit on %u digits of %s",
					 text_excerpt(line), line, face.digits,
					 panel->display.name);

		strcpy(line + len, FIT_SCROLL_GAP);
		len = min_t(size_t, len + strlen(FIT_SCROLL_GAP), LINE_SIZE - 1);
	} else if (len && format->flags & LEDKEY_RIGHT && fit_right(&face, line, fitted)) {
		len = stpcpy(line, fitted) - line;
	}
	line[len] = '\n';

	if (set_span(panel, format->at, face.digits))
		return -1;

	return file_write_fd(panel->node, line, len + 1) ?
	       display_error(&panel->display, "write to") : 0;
}

int ledkey_show(struct ledkey *panel, const char *text, const struct ledkey_format *format)
{
	size_t len = strnlen(text, LINE_SIZE + 2);

	len -= len && text[len - 1] == '\n';
	len -= len && text[len - 1] == '\r';

	return handle_show(panel, text, len, format ?: &every_digit);
}

int handle_fit_value(const struct ledkey *panel, const char *value, int decimals, const char *unit,
		     const struct ledkey_format *format, char fitted[FIT_SIZE])
{
	struct ledkey_face face;
	enum fit fit;

	if (handle_face(panel, format, &face))
		return -1;
	if (decimals < -1)
		return set_error(EINVAL, "%d is no count of decimals", decimals);

	fit = fit_number(&face, value, decimals, unit ?: "", format->flags & LEDKEY_ZEROS, fitted);
	if (fit == FIT_NO_NUMBER)
		return set_error(EINVAL,
				 "'%.*s' is neither a number such as -48.3 nor a time such as 4:59",
				 text_excerpt(value), value);

	return fit == FIT_OVERFLOW;
}

int ledkey_show_value(struct ledkey *panel, const char *value, int decimals, const char *unit,
		      const struct ledkey_format *format)
{
	char fitted[FIT_SIZE];
	int ret = handle_fit_value(panel, value, decimals, unit, format ?: &every_digit, fitted);

	return ret < 0 || ledkey_show(panel, fitted, format) ? -1 : ret;
}

int ledkey_show_number(struct ledkey *panel, double value, int decimals, const char *unit,
		       const struct ledkey_format *format)
{
	char written[FIT_SIZE], *point, *rest;

	/* Fifteen digits give back the number as it was typed. */
	snprintf(written, sizeof(written), "%.15g", value);

	/* The program's locale may have another sign for the point. */
	point = written + strspn(written, "-0123456789");
	rest = strpbrk(point, "0123456789");
	if (rest && *point != 'e') {
		*point++ = '.';
		memmove(point, rest, strlen(rest) + 1);
	}

	return ledkey_show_value(panel, written, decimals, unit, format);
}

int ledkey_show_segments(struct ledkey *panel, const uint16_t *patterns, size_t count,
			 uint32_t colons, const struct ledkey_format *format)
{
	struct ledkey_segments16 picture = { .colons = colons };
	const char *name = panel->display.name;
	struct ledkey_face face;

	format = format ?: &every_digit;
	if (handle_face(panel, format, &face))
		return -1;
	if (count > face.digits)
		return set_error(EINVAL, "%zu patterns do not fit on %u digits of %s", count,
				 face.digits, name);
	if (colons & ~face.colons)
		return set_error(EINVAL, "%s has no colon after position %d", name,
				 format->at + __builtin_ctz(colons & ~face.colons));

	for (size_t i = 0; i < count; i++) {
		if (patterns[i] >> (ledkey_num_segments(face.wide) + 1))
			return set_error(EINVAL, "%#x is no pattern of %d segments and a point",
					 patterns[i], ledkey_num_segments(face.wide));
		picture.patterns[i] = patterns[i];
	}

	if (set_span(panel, format->at, face.digits))
		return -1;

	return ioctl(panel->node, LEDKEY_SET_SEGMENTS16, &picture) ?
	       display_error(&panel->display, "write to") : 0;
}
