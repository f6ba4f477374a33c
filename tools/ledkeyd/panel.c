// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ledkeyd.h"

static bool has_dark_key(const struct config *config)
{
	for (size_t i = 0; i < config->num_key_rules; i++)
		if (config->key_rules[i].action == ACTION_DARK)
			return true;

	return false;
}

void panel_adopt(struct clock_panel *panel, const struct config *config,
		 const struct display *display)
{
	if (!panel->display) {
		message("using the panel %s (%s, %u digits)", display->name, display->chip,
			display->digits);
		panel->layers = display->digits ? layers_open(display) : -1;
	}

	if (!panel->boot_word_until_ms)
		panel->boot_word_until_ms = monotonic_ms() +
			(*config->boot_word ? config->boot_seconds * MSEC_PER_SEC : 0);

	/* A survey that overlaps an unbind can miss icons. */
	if (!panel->display || display->num_icons != panel->display->num_icons) {
		free(panel->icons);
		panel->icons = must(calloc(display->num_icons + 1, sizeof(*panel->icons)));
		panel->colon = (struct colon) {};
	}

	panel->display = display;
	icons_choose(panel->icons, config, display);
	keys_choose(&panel->keys, config, display);
	if (!has_dark_key(config))
		brightness_end_dark(&panel->brightness, display);
}

/* Writes the clock's layer, which is the lowest. */
static void show(struct clock_panel *panel, const char *text)
{
	const struct display *display = panel->display;
	char line[PAGE_TEXT_SIZE];

	snprintf(line, sizeof(line), "%s%s", text,
		 display_cells(display, text) > display->digits ? FIT_SCROLL_GAP : "");

	/* Another write of the same text would start its scrolling again. */
	if (!panel->is_written || strcmp(line, panel->text))
		panel->is_written = write_file(display->folder, "clock", line);
	strcpy(panel->text, line);
}

static void close_layers(struct clock_panel *panel)
{
	if (panel->layers >= 0)
		close(panel->layers);
	panel->layers = -1;
}

/* Whether a lasting text covers the clock. One older than @timeout seconds is cleared first. */
static bool is_covered(struct clock_panel *panel, unsigned int timeout, struct moment *now)
{
	struct layers layers;
	int64_t until_ms;

	/* The file of a panel that has gone would end every poll at once. */
	if (layers_read_fd(panel->layers, &layers))
		close_layers(panel);
	if (layers.lasting_ms < 0)
		return false;

	until_ms = timeout ? layers.lasting_ms + (int64_t)timeout * MSEC_PER_SEC : NEVER;
	if (now->ms >= until_ms)
		return !write_file(panel->display->folder, "message", "");

	moment_wake_at(now, until_ms);

	return true;
}

/* Returns whether the text needs the colon. */
static bool update_digits(struct clock_panel *panel, const struct config *config,
			  struct moment *now)
{
	if (!config->panel_on) {
		show(panel, "");
		return false;
	}

	if (*config->boot_word && now->ms < panel->boot_word_until_ms) {
		show(panel, config->boot_word);
		moment_wake_at(now, panel->boot_word_until_ms);
		return false;
	}

	rotation_update(&panel->rotation, config, panel->display, now);
	if (*panel->rotation.text)
		show(panel, panel->rotation.text);

	return panel->rotation.wants_colon;
}

void panel_update(struct clock_panel *panel, const struct config *config, struct moment *now)
{
	enum key_action action = keys_take_action(&panel->keys, config);
	bool covered, has_colon;

	brightness_update(&panel->brightness, config, panel->display, is_dim(config, now));
	if (action == ACTION_NEXT_PAGE)
		panel->rotation.is_turning = true;
	else if (action != ACTION_NONE)
		brightness_act(&panel->brightness, panel->display, action);

	if (!panel->display->digits)
		return;

	font_update(&panel->font, config, panel->display, now);
	covered = is_covered(panel, config->message_timeout, now);
	has_colon = update_digits(panel, config, now) && !covered;
	colon_update(&panel->colon, panel->display, has_colon ? config->colon : COLON_OFF, now);
}

static void tidy(struct clock_panel *panel, const struct config *config)
{
	const struct display *display = panel->display;

	icons_stop(panel->icons, display);
	brightness_update(&panel->brightness, config, display, false);
	brightness_end_dark(&panel->brightness, display);
	if (!display->digits)
		return;

	colon_update(&panel->colon, display, COLON_OFF, NULL);

	/* In the clock's layer, the next start replaces the word and need not clear any text. */
	show(panel, config->shutdown_word);
	if (*config->shutdown_word)
		write_file(display->folder, "message", "");
}

void panel_leave(struct clock_panel *panel, const struct config *config)
{
	if (!panel->display)
		return;

	if (display_is_bound(panel->display))
		tidy(panel, config);
	keys_close(&panel->keys);
	close_layers(panel);
	rotation_reset(&panel->rotation);
	font_restart(&panel->font);
	free(panel->icons);

	*panel = (struct clock_panel) { .boot_word_until_ms = panel->boot_word_until_ms };
}
