// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <string.h>

#include "ledkey-player.h"

#define POPUP_MS	2000

static void report(struct player_screen *screen)
{
	if (screen->reported != errno)
		message("%s", ledkey_error());
	screen->reported = errno;
}

static void close_layer(struct ledkey **layer)
{
	ledkey_close(*layer);
	*layer = NULL;
}

static bool find_display(struct player_screen *screen)
{
	const char *name = screen->name ?: *screen->lost ? screen->lost : NULL;

	if (screen->display)
		return true;

	displays_find(&screen->displays);
	screen->display = name ? displays_named(&screen->displays, name) :
				 displays_first(&screen->displays, NULL, 0);
	if (screen->display && *screen->display->text_node)
		return true;

	screen->display = NULL;
	if (screen->reported != ENODEV)
		message("there is no panel with digits%s%s; waiting for one",
			name ? " that is called " : "", name ?: "");
	screen->reported = ENODEV;
	displays_free(&screen->displays);

	return false;
}

static void write_icons(struct player_screen *screen, enum playback_state state)
{
	for (size_t i = 0; i < screen->display->num_icons; i++) {
		const struct display_icon *icon = &screen->display->icons[i];
		bool is_play = icon_has_function(icon, "play");

		if (!is_play && !icon_has_function(icon, "pause"))
			continue;

		if (led_set(icon->folder, state == (is_play ? PLAYING : PAUSED))) {
			display_error(screen->display, "set an icon of");
			report(screen);
		}
	}

	screen->icons = state;
}

void screen_clear(struct player_screen *screen)
{
	close_layer(&screen->popup);
	close_layer(&screen->time);
	if (screen->icons != STOPPED)
		write_icons(screen, STOPPED);

	displays_free(&screen->displays);
	screen->display = NULL;
}

void screen_start(struct player_screen *screen)
{
	if (find_display(screen))
		write_icons(screen, STOPPED);
	screen_clear(screen);
}

/* After a failure the panel is looked for anew, since it may have been bound again. */
static bool write_layer(struct player_screen *screen, struct ledkey **layer, const char *text)
{
	if (!*layer)
		*layer = handle_open(screen->display, LEDKEY_TEMPORARY);
	if (*layer && !ledkey_show(*layer, text, NULL))
		return true;

	report(screen);
	text_copy(screen->lost, sizeof(screen->lost), screen->display->name);
	screen_clear(screen);

	return false;
}

static bool show_time(struct player_screen *screen, const struct playback *playback, int64_t now)
{
	char text[FIT_SIZE];

	playback_time_text(playback, screen->remaining, now, &screen->display->face, text);

	return write_layer(screen, &screen->time, text);
}

void screen_show(struct player_screen *screen, const struct playback *playback, int64_t now)
{
	if (now >= screen->popup_end_ms)
		close_layer(&screen->popup);

	if (playback->state == STOPPED && !screen->popup) {
		screen_clear(screen);
		*screen->lost = '\0';
		return;
	}

	if (!find_display(screen))
		return;

	if (playback->state == STOPPED || playback->live)
		close_layer(&screen->time);
	else if (!show_time(screen, playback, now))
		return;

	if (playback->state != screen->icons)
		write_icons(screen, playback->state);
}

void screen_pop_up(struct player_screen *screen, int volume, int64_t now)
{
	struct ledkey *older = screen->popup;
	char text[FIT_SIZE];

	if (!find_display(screen))
		return;

	/* A new layer is on top. The older one stays until then, so that nothing shows between. */
	screen->popup = NULL;
	screen->popup_end_ms = now + POPUP_MS;

	playback_volume_text(volume, &screen->display->face, text);
	write_layer(screen, &screen->popup, text);
	ledkey_close(older);
}
