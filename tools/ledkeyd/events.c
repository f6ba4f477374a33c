// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <limits.h>
#include <linux/netlink.h>
#include <linux/rtnetlink.h>
#include <signal.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "ledkeyd.h"

#define KERNEL_UEVENTS		1
/* How often to look for a panel on a kernel without netlink */
#define SEARCH_MS		2000

/* A message only makes the daemon look at sysfs, so neither its text nor its sender matters. */
static int open_netlink(int protocol, unsigned int groups)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = groups };
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol);

	if (fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof(address))) {
		close(fd);
		return -1;
	}

	return fd;
}

void events_open(struct events *events)
{
	/* A reader that was cancelled may end much later, with nobody to wait for it. */
	const struct sigaction no_zombies = { .sa_handler = SIG_DFL, .sa_flags = SA_NOCLDWAIT };
	struct pollfd *wakers = events->wakers;

	for (int i = 0; i < NUM_WAKERS; i++)
		wakers[i] = (struct pollfd) { -1, POLLIN, 0 };
	for (int i = WAKER_LAYERS; i < WAKER_KEYS; i++)
		wakers[i].events = POLLPRI;

	/* The log's reader may go away. */
	signal(SIGPIPE, SIG_IGN);
	sigaction(SIGCHLD, &no_zombies, NULL);
	wait_catch_signals();
	wait_catch_signal(SIGHUP);
	wait_catch_signal(SIGCHLD);

	wakers[WAKER_MINUTE].fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	if (wakers[WAKER_MINUTE].fd < 0)
		die("cannot open a timerfd: %m");

	/* Without these, a change shows on the next minute. */
	wakers[WAKER_DEVICES].fd = open_netlink(NETLINK_KOBJECT_UEVENT, KERNEL_UEVENTS);
	wakers[WAKER_ZONE].fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
}

void events_want_links(struct events *events, bool wanted)
{
	int *fd = &events->wakers[WAKER_LINKS].fd;

	if (wanted == events->wants_links)
		return;

	if (*fd >= 0)
		close(*fd);
	*fd = wanted ? open_netlink(NETLINK_ROUTE, RTMGRP_LINK) : -1;
	events->wants_links = wanted;
}

/* Returns false if the clock was set after @now. A later step, or a resume, ends the timer. */
static bool arm_minute(int timer, const struct moment *now)
{
	int left = 60 - now->local.tm_sec;
	struct itimerspec next = { .it_value.tv_sec = now->wall.tv_sec + (left > 0 ? left : 1) };

	if (!timerfd_settime(timer, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &next, NULL))
		return true;
	if (errno != ECANCELED)
		die("cannot set a timer: %m");

	return false;
}

static bool drain(const struct pollfd *waker)
{
	char unread[sizeof(struct inotify_event) + NAME_MAX + 1];

	while (waker->revents && (read(waker->fd, unread, sizeof(unread)) > 0 || errno == ENOBUFS))
		errno = 0;

	return waker->revents;
}

static enum event take_signals(void)
{
	enum event event = EVENT_TICK;

	for (int number; (number = wait_take_signal());) {
		if (number == SIGHUP)
			event = EVENT_RELOAD;
		else if (number != SIGCHLD)
			return EVENT_STOP;
	}

	return event;
}

enum event events_wait(struct events *events, bool lacks_panel, const struct moment *now)
{
	struct pollfd *wakers = events->wakers;
	bool deaf = wakers[WAKER_DEVICES].fd < 0 ||
		    (events->wants_links && wakers[WAKER_LINKS].fd < 0);
	bool searching = deaf && lacks_panel;
	int64_t wake_ms = now->wake_ms;
	bool ticked, changed;

	if (searching && wake_ms > now->ms + SEARCH_MS)
		wake_ms = now->ms + SEARCH_MS;
	if (!arm_minute(wakers[WAKER_MINUTE].fd, now))
		return EVENT_TICK;

	wait_for_any(wakers, NUM_WAKERS, wake_ms);
	drain(&wakers[WAKER_ZONE]);
	ticked = drain(&wakers[WAKER_MINUTE]);
	changed = drain(&wakers[WAKER_DEVICES]);
	changed |= drain(&wakers[WAKER_LINKS]);
	changed |= searching || (deaf && ticked);

	return take_signals() ?: changed ? EVENT_SURVEY : EVENT_TICK;
}
