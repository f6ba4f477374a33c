// SPDX-License-Identifier: GPL-2.0-only
/* The buttons: a press and a name for each. */

#include <linux/input-event-codes.h>
#include <string.h>

#include "private.h"

/* The button that is being asked about */
struct press {
	const struct map *map;
	struct panel_key key;	/* its place, and then its code; 0 leaves it out */
	bool done;		/* there are no more */
};

static bool parse_place(const struct ledkey_keys *keys, const char *answer, struct panel_key *key)
{
	char *column_text = arena_format("%s", answer);
	const char *row_text = strsep(&column_text, ".");
	unsigned long row, column;
	bool valid = column_text && text_to_number(row_text, keys->rows - 1, &row) &&
		     text_to_number(column_text, keys->columns - 1, &column) &&
		     ledkey_has_key(keys, row, column);

	if (valid)
		*key = (struct panel_key) { .row = row, .column = column };

	return valid;
}

static const char *parse_press(const char *answer, void *result)
{
	struct press *press = result;
	const struct map *map = press->map;

	press->done = !strcmp(answer, "done") || !strcmp(answer, "none");
	if (press->done)
		return NULL;
	if (!parse_place(map->chip->keys, answer, &press->key))
		return "Press a button on the panel, or Enter if there are no more.";

	for (unsigned int i = 0; i < map->num_keys; i++)
		if (map->keys[i].row == press->key.row && map->keys[i].column == press->key.column)
			return "That button has its name already.";

	return NULL;
}

static const char *parse_name(const char *answer, void *result)
{
	struct panel_key *key = result;

	key->code = key_code_find(answer);
	if (key->code)
		text_copy(key->name, sizeof(key->name), key_code_name(key->code));

	return key->code || !strcmp(answer, "none") ? NULL :
	       "There is no such key in linux/input-event-codes.h.";
}

void warn_of_power_key(const struct dialogue *dialogue, const struct panel_key *key)
{
	if (key->code == KEY_POWER || key->code == KEY_POWER2)
		dialogue_say(dialogue,
			     "Warning: once the panel is attached, its power key shuts the box down.");
}

static const char *unused_button(const struct map *map)
{
	for (unsigned int number = map->num_keys + 1;; number++) {
		unsigned int i = 0;

		while (i < map->num_keys && map->keys[i].code != BTN_TRIGGER_HAPPY1 + number - 1)
			i++;
		if (i == map->num_keys)
			return arena_format("btn_trigger_happy%u", number);
	}
}

static int ask_name(struct interview *interview, struct panel_key *key)
{
	struct map *map = &interview->map;
	const struct question question = {
		.topic = "name",
		.scene.mode = map_mode(map),
		.text = "Which key is that? (power, menu, up, volumedown, key_back, btn_0, ...)",
		.footer = "Enter makes it a button without a meaning; 'none' leaves it out.",
		.fallback = unused_button(map),
		.parse = parse_name,
		.result = key,
	};
	int ret = dialogue_ask(interview->dialogue, &question);

	if (!ret && key->code) {
		map->keys[map->num_keys++] = *key;
		warn_of_power_key(interview->dialogue, key);
	}

	return ret;
}

int ask_keys(struct interview *interview)
{
	struct press press = { .map = &interview->map };
	const struct ledkey_chip *chip = press.map->chip;
	const struct question question = {
		.topic = "button",
		.scene.mode = map_mode(press.map),
		.text = "Press a button on the panel that has no name yet, or Enter to finish.",
		.fallback = "done",
		.takes_keys = true,
		.parse = parse_press,
		.result = &press,
	};
	int ret = 0;

	if (chip->keys_unknown)
		dialogue_say(interview->dialogue, "The %s's key codes are not known.", chip->name);

	while (chip->keys && !ret && !press.done) {
		ret = dialogue_ask(interview->dialogue, &question);
		if (!ret && !press.done)
			ret = ask_name(interview, &press.key);
	}

	return ret;
}
