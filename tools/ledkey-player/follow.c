// SPDX-License-Identifier: GPL-2.0-only

#include <linux/minmax.h>
#include <signal.h>

#include "ledkey-player.h"

/* Enough for a held volume key. Past it, the sockets are not polled for the rest of the second. */
#define WAKES_A_SECOND	64

struct follower {
	struct player *players;
	struct player_screen *screen;
	int64_t tick_ms;	/* when to check and show the time; NEVER while nothing plays */
	unsigned int wakes;	/* waits that players ended, in the second up to wakes_end_ms */
	int64_t wakes_end_ms;
};

static const struct playback *foremost(const struct player *players)
{
	const struct playback *best = &players[0].playback;

	for (int i = 1; i < NUM_PLAYERS; i++)
		if (players[i].playback.state > best->state)
			best = &players[i].playback;

	return best;
}

/* A tick comes when the digits change, but never within a second of the last. */
static void plan_tick(struct follower *follower, const struct playback *playback, int64_t now)
{
	bool has_ticked = now >= follower->tick_ms;
	int64_t next = now + playback_ms_to_change(playback, follower->screen->remaining, now);

	if (playback->state != PLAYING)
		follower->tick_ms = NEVER;
	else if (playback->speed != 1 && (has_ticked || follower->tick_ms == NEVER))
		follower->tick_ms = now + MSEC_PER_SEC;
	else if (playback->speed == 1 && has_ticked && next < follower->tick_ms + MSEC_PER_SEC)
		follower->tick_ms = next + MSEC_PER_SEC;
	else if (playback->speed == 1)
		follower->tick_ms = next;
}

static void update(struct follower *follower, int64_t now)
{
	struct playback shown;

	for (int i = 0; i < NUM_PLAYERS; i++) {
		struct player *player = &follower->players[i];

		/* A slow name server must not stop the other player's time. */
		if (follower->tick_ms == NEVER) {
			player_connect(player, now);
			now = monotonic_ms();
		}
		if (now >= follower->tick_ms)
			player_check(player, now);
		if (player_serve(player, now))
			screen_pop_up(follower->screen, player->playback.volume, now);
	}

	shown = *foremost(follower->players);
	plan_tick(follower, &shown, now);

	/* Where a tick is left out, the digits that it would have brought show early. */
	if (follower->tick_ms != NEVER && follower->tick_ms - now > MSEC_PER_SEC)
		shown.at_ms -= MSEC_PER_SEC;
	screen_show(follower->screen, &shown, now);
}

static enum wait_end wait_for_news(struct follower *follower)
{
	int64_t now = monotonic_ms(), wake_ms = follower->tick_ms;
	struct pollfd files[1 + NUM_PLAYERS];
	enum wait_end end;
	bool is_flooded;

	for (int i = 0; i < NUM_PLAYERS; i++) {
		files[1 + i] = connection_pollfd(&follower->players[i].events);
		if (follower->tick_ms == NEVER)
			wake_ms = min(wake_ms, player_deadline(&follower->players[i]));
	}

	if (follower->screen->popup)
		wake_ms = min(wake_ms, follower->screen->popup_end_ms);

	is_flooded = follower->wakes >= WAKES_A_SECOND && now < follower->wakes_end_ms;
	if (is_flooded)
		wake_ms = min(wake_ms, follower->wakes_end_ms);

	end = wait_for_any(files, is_flooded ? 1 : 1 + NUM_PLAYERS, wake_ms);

	if (now >= follower->wakes_end_ms) {
		follower->wakes_end_ms = now + MSEC_PER_SEC;
		follower->wakes = 0;
	}
	follower->wakes += end == WAIT_READABLE;

	return end;
}

void follow(struct player players[NUM_PLAYERS], struct player_screen *screen)
{
	struct follower follower = { .players = players, .screen = screen, .tick_ms = NEVER };

	signal(SIGPIPE, SIG_IGN);
	wait_catch_signals();

	screen_start(screen);
	do
		update(&follower, monotonic_ms());
	while (wait_for_news(&follower) != WAIT_SIGNALLED);

	screen_clear(screen);
	for (int i = 0; i < NUM_PLAYERS; i++)
		player_leave(&players[i]);
}
