/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LEDKEY_PLAYER_H
#define LEDKEY_PLAYER_H

#include <poll.h>
#include <stdint.h>
#include <sys/socket.h>

#include "lib/lib.h"
#include "libledkey/libledkey.h"

/*
 * playback.c:
 * What a player has reported, and the texts that show it. All times are monotonic_ms()'s.
 */

/* Beyond these a report is nonsense. They also keep the arithmetic from overflowing. */
#define MAX_HOURS	100000
#define MAX_SPEED	1024
#define MAX_VOLUME	100

#define VOLUME_UNKNOWN	(-1)
#define VOLUME_MUTED	(-2)

/* Of two players, the one with the later state has the panel. */
enum playback_state { STOPPED, PAUSED, PLAYING };

/* One report. While it is STOPPED, only the volume means anything. */
struct playback {
	enum playback_state state;
	bool live;		/* live television, whose position says nothing */
	int speed;		/* 1 as a rule, 0 if it stands still, negative in a rewind */
	int64_t position_ms;
	int64_t duration_ms;	/* 0 if unknown, as for a stream */
	int64_t at_ms;		/* when the report arrived */
	int volume;		/* up to MAX_VOLUME, or one of the two values above */
};

int64_t playback_position(const struct playback *playback, int64_t now);

/* Returns how long the time that shows at @now stays right, at the usual speed: up to a second. */
int playback_ms_to_change(const struct playback *playback, bool remaining, int64_t now);

void playback_time_text(const struct playback *playback, bool remaining, int64_t now,
			const struct ledkey_face *face, char text[FIT_SIZE]);
void playback_volume_text(int volume, const struct ledkey_face *face, char text[FIT_SIZE]);

/* protocol.h: How to talk to one kind of player. Nothing here blocks, prints or reads a clock. */

/* What has come in */
struct player_news {
	bool answered;
	bool changed;			/* it has announced a change, and is to be asked again */
	struct playback playback;	/* the answer, without its time of arrival */
};

/* A session's functions return NULL, or the reason to end it. */
struct player_protocol {
	const char *name;
	const char *port;			/* the player's default */
	void *(*open)(int socket);		/* takes over a connected, non-blocking socket */
	const char *(*ask)(void *session);	/* what is playing; one question at a time */
	const char *(*receive)(void *session, struct player_news *news);	/* reads once */
	void (*close)(void *session);		/* also frees the last reason */
};

extern const struct player_protocol kodi_protocol, mpd_protocol;

/*
 * connection.c:
 * One TCP connection to a player. A function that can fail returns NULL, or the reason.
 */

/* All zeroes is a closed one. */
struct connection {
	const struct player_protocol *protocol;	/* set while it is open */
	int socket;
	void *session;		/* the protocol's; NULL until the socket has connected */
	bool waiting;		/* for that, or for an answer */
	int64_t asked_ms;	/* since when */
};

/* The first question goes out by itself, from connection_serve(). */
const char *connection_open(struct connection *connection, const struct player_protocol *protocol,
			    const struct sockaddr *address, socklen_t size, int64_t now);
void connection_close(struct connection *connection);

const char *connection_ask(struct connection *connection, int64_t now);

/* Takes what has come, without waiting. It fails if an answer is overdue. */
const char *connection_serve(struct connection *connection, struct player_news *news, int64_t now);

/* What to wait for before the next call of that, and until when */
struct pollfd connection_pollfd(const struct connection *connection);
int64_t connection_deadline(const struct connection *connection);

/*
 * player.c:
 * Follows one player through its absence, its restarts and its faults.
 *
 * A player announces a pause or a seek, but neither its time nor that it waits for data. So
 * while it plays it is asked each second, on a second connection that nobody waits on: the
 * answer is read a second later, and costs no wake-up. Both stay open between playbacks, since
 * Kodi 20 can crash if a client leaves while it announces something.
 */

/* Set the first three members, and zero the rest. */
struct player {
	const struct player_protocol *protocol;	/* NULL if this player is not followed */
	const char *host;
	const char *port;
	struct playback playback;	/* STOPPED while the player is away */
	struct connection events;	/* the connection that wakes us */
	struct connection checks;	/* the one that does not */
	bool must_ask;			/* it has announced a change since the last question */
	int64_t checked_position_ms;	/* in the last answer to a check */
	bool found;			/* it has answered on the first connection */
	int64_t found_ms;
	unsigned int failures;		/* in a row; 0 again once a connection has lasted */
	int64_t retry_ms;
	bool is_reported;		/* the log already says that it is away */
};

/* Connects if that is due. Looking up a host's name may block. */
void player_connect(struct player *player, int64_t now);

/* Takes what has come on @events. Returns true if the volume has changed. */
bool player_serve(struct player *player, int64_t now);

/* For once a second */
void player_check(struct player *player, int64_t now);

/* When one of the first two is due, even if nothing comes */
int64_t player_deadline(const struct player *player);

void player_leave(struct player *player);

/* screen.c: What the follower has on the panel. The panel may come and go at any time. */

/* Set the first two members, and zero the rest. */
struct player_screen {
	const char *name;		/* of the display; NULL for the first with digits */
	bool remaining;			/* count down, where the duration is known */
	struct displays displays;
	const struct display *display;	/* NULL while nothing shows */
	char lost[DISPLAY_NAME_SIZE];	/* one that went during this playback, and is waited for */
	struct ledkey *time;		/* NULL unless it shows */
	enum playback_state icons;	/* the state that they show */
	struct ledkey *popup;		/* likewise, for the volume */
	int64_t popup_end_ms;
	int reported;			/* the last error in the log, so that it is there once */
};

/* Turns off the icons that an earlier run left lit when it was killed. */
void screen_start(struct player_screen *screen);

/* Also ends a popup whose time is over. */
void screen_show(struct player_screen *screen, const struct playback *playback, int64_t now);
void screen_pop_up(struct player_screen *screen, int volume, int64_t now);

/* Takes all of it off the panel. */
void screen_clear(struct player_screen *screen);

/* follow.c: The loop: when to wake, and whose time to show. */

enum { PLAYER_KODI, PLAYER_MPD, NUM_PLAYERS };

/* Returns after SIGTERM, SIGINT or SIGHUP, with nothing left on the panel. */
void follow(struct player players[NUM_PLAYERS], struct player_screen *screen);

#endif
