// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "libledkey.h"

static const char *const lacking[] = {
	[NEED_DIGITS] = "digits",
	[NEED_ICONS] = "icons",
	[NEED_KEYS] = "keys",
};

static bool fits(const struct display *display, enum need need)
{
	return need == NEED_NOTHING || (need == NEED_DIGITS && display->digits) ||
	       (need == NEED_ICONS && display->num_icons) ||
	       (need == NEED_KEYS && display->input_folder[0]);
}

int display_check(const struct display *display, enum need need)
{
	return fits(display, need) ? 0 :
	       set_error(ENOTSUP, "%s has no %s", display->name, lacking[need]);
}

const struct display *displays_named(const struct displays *displays, const char *name)
{
	char target[PATH_MAX];

	for (size_t i = 0; i < displays->count; i++)
		if (!strcmp(displays->all[i].name, name))
			return &displays->all[i];

	/* A path may be a link, such as udev's. No panel has a slash in its name. */
	if (strchr(name, '/') && realpath(name, target))
		name = target;

	for (size_t i = 0; i < displays->count; i++) {
		const char *node = displays->all[i].text_node;

		if (*node && (!strcmp(node, name) || !strcmp(node + strlen("/dev/"), name)))
			return &displays->all[i];
		if (*name && !strcmp(displays->all[i].event_node, name))
			return &displays->all[i];
	}

	return NULL;
}

const struct display *displays_first(const struct displays *displays,
				     const struct display *const *taken, size_t num_taken)
{
	const struct display *best = NULL;

	for (size_t i = 0; i < displays->count; i++) {
		const struct display *display = &displays->all[i];
		bool is_better = !best || (display->digits && !best->digits);

		for (size_t other = 0; other < num_taken; other++)
			is_better &= taken[other] != display;
		if (is_better)
			best = display;
	}

	return best;
}

static void add_choices(const struct displays *displays, enum need need)
{
	for (size_t i = 0, count = 0; i < displays->count; i++)
		if (fits(&displays->all[i], need))
			add_error_choice(displays->all[i].name, !count++);
}

static const struct display *choose_named(const struct displays *displays, const char *name,
					  enum need need)
{
	const struct display *display = displays_named(displays, name);

	if (display)
		return display_check(display, need) ? NULL : display;

	set_error(ENOENT, "no panel is called '%.*s'; choose from", text_excerpt(name), name);
	add_choices(displays, NEED_NOTHING);

	return NULL;
}

const struct display *displays_choose(const struct displays *displays, const char *name,
				      enum need need, const char *how)
{
	const char *usual = getenv("LEDKEY_PANEL");
	const struct display *display = NULL;

	if (displays_check(displays))
		return NULL;
	if (name || (usual && *usual))
		return choose_named(displays, name ?: usual, need);

	for (size_t i = 0; i < displays->count; i++) {
		if (!fits(&displays->all[i], need))
			continue;

		if (display) {
			set_error(EINVAL, "there are several panels; choose one %s", how);
			add_choices(displays, need);
			return NULL;
		}
		display = &displays->all[i];
	}

	if (!display)
		set_error(ENOTSUP, "no panel has any %s", lacking[need]);

	return display;
}

int displays_check(const struct displays *displays)
{
	if (displays->is_short)
		return set_error(ENOMEM, "there is not enough memory to list the panels");

	return displays->count ? 0 :
	       set_error(ENOENT, "there is no panel; 'ledkeyctl doctor' tells why");
}
