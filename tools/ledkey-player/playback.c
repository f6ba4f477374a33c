// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <linux/minmax.h>
#include <stdio.h>
#include <string.h>

#include "ledkey-player.h"

#define FIELDS_SIZE	32

int64_t playback_position(const struct playback *playback, int64_t now)
{
	return max_t(int64_t, playback->position_ms + (now - playback->at_ms) * playback->speed, 0);
}

/* Rounded so that a whole number of seconds is the second that shows */
static int64_t shown_ms(const struct playback *playback, bool counts_down, int64_t now)
{
	int64_t position = playback_position(playback, now);

	if (!counts_down)
		return position;

	return max_t(int64_t, playback->duration_ms - position, 0) + MSEC_PER_SEC - 1;
}

int playback_ms_to_change(const struct playback *playback, bool remaining, int64_t now)
{
	bool counts_down = remaining && playback->duration_ms;
	int fraction = shown_ms(playback, counts_down, now) % MSEC_PER_SEC;

	return counts_down ? fraction + 1 : MSEC_PER_SEC - fraction;
}

static unsigned int digits_used(const char *text)
{
	unsigned int count = 0;

	for (; *text; text++)
		count += !!isalnum((unsigned char)*text);

	return count;
}

void playback_time_text(const struct playback *playback, bool remaining, int64_t now,
			const struct ledkey_face *face, char text[FIT_SIZE])
{
	bool counts_down = remaining && playback->duration_ms;
	long long seconds = shown_ms(playback, counts_down, now) / MSEC_PER_SEC;
	int minutes = seconds / 60 % 60;
	char fields[FIELDS_SIZE];

	if (seconds >= 3600)
		sprintf(fields, "-%lld:%02d:%02d", seconds / 3600, minutes, (int)(seconds % 60));
	else
		sprintf(fields, "-%d:%02d", minutes, (int)(seconds % 60));

	/* The minus shows only where it has a digit to itself. */
	if (fit_number(face, fields + 1, AS_WRITTEN, "", false, text) == FIT_DONE && counts_down &&
	    digits_used(text) < face->digits)
		fit_number(face, fields, AS_WRITTEN, "", false, text);
}

void playback_volume_text(int volume, const struct ledkey_face *face, char text[FIT_SIZE])
{
	char popup[FIELDS_SIZE] = "vOFF";

	if (volume != VOLUME_MUTED)
		sprintf(popup, "v%3d", volume);

	if (!fit_right(face, popup, text))
		fit_number(face, volume == VOLUME_MUTED ? "0" : popup + strspn(popup, "v "),
			   AS_WRITTEN, "", false, text);
}
