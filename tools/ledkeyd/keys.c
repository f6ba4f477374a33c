// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>

#include "ledkeyd.h"

bool display_has_key(const struct display *display, int code)
{
	int codes[KEY_CNT];

	for (int i = display_key_codes(display, codes, KEY_CNT); i-- > 0;)
		if (codes[i] == code)
			return true;

	return false;
}

static bool wants_keys(const struct config *config, const struct display *display)
{
	for (size_t i = 0; config->panel_on && i < config->num_key_rules; i++)
		if (config->key_rules[i].action &&
		    display_has_key(display, config->key_rules[i].code))
			return true;

	return false;
}

void keys_close(struct keys *keys)
{
	ledkey_close(keys->handle);
	keys->handle = NULL;
}

void keys_choose(struct keys *keys, const struct config *config, const struct display *display)
{
	if (!wants_keys(config, display)) {
		keys_close(keys);
		return;
	}

	if (!keys->handle)
		keys->handle = handle_open(display, 0);
	if (keys->handle && ledkey_keys_fd(keys->handle) >= 0)
		return;

	/* The event node may come later than the panel, and then brings another survey. */
	if (errno != keys->reported) {
		keys->reported = errno;
		message("waiting for the keys: %s", ledkey_error());
	}
	keys_close(keys);
}

enum key_action keys_take_action(struct keys *keys, const struct config *config)
{
	struct ledkey_event event;
	int count = keys->handle ? ledkey_read_key(keys->handle, &event, 0) : 0;

	/* The node of a panel that has gone would end every poll at once. */
	if (count < 0)
		keys_close(keys);

	for (size_t i = 0; count > 0 && i < config->num_key_rules; i++) {
		const struct key_rule *rule = &config->key_rules[i];
		bool repeats = rule->action == ACTION_BRIGHTER || rule->action == ACTION_DIMMER;

		if (rule->code == event.code &&
		    (event.action == LEDKEY_PRESS || (repeats && event.action == LEDKEY_REPEAT)))
			return rule->action;
	}

	return ACTION_NONE;
}
