// SPDX-License-Identifier: GPL-2.0-only

#include "ledkeyd.h"

/* No chip has a higher level. */
#define HIGHEST_LEVEL	8

void panels_choose(struct panel_choice *choice, const struct config_list *configs)
{
	*choice = (struct panel_choice) {};
	displays_find(&choice->displays);

	/* The sections choose before the lines above them do. */
	for (size_t i = configs->count; i--;) {
		const char *name = configs->all[i].device;
		const struct display *display = *name ? displays_named(&choice->displays, name) :
			displays_first(&choice->displays, choice->all, configs->count);

		choice->lacks_panel |= !display && (*name || configs->count == 1);
		for (size_t later = i + 1; later < configs->count; later++)
			if (choice->all[later] == display)
				display = NULL;
		choice->all[i] = display;
	}
}

typedef bool suits_fn(const struct display *display, const void *rule);

static bool has_icon(const struct display *display, const void *rule)
{
	for (size_t i = 0; i < display->num_icons; i++)
		if (icon_suits_rule(&display->icons[i], rule))
			return true;

	return false;
}

static bool has_key(const struct display *display, const void *rule)
{
	return display_has_key(display, ((const struct key_rule *)rule)->code);
}

/* A line above the sections is for every panel, so one that it suits is enough. */
static bool rule_is_unused(const struct panel_choice *choice, const struct config_list *configs,
			   size_t part, unsigned int line, suits_fn *suits, const void *rule)
{
	size_t end = part ? part + 1 : configs->count;
	bool is_inherited = part && line < configs->all[part].device_line;
	bool has_panel = false;

	for (size_t i = part; i < end && !is_inherited; i++) {
		if (choice->all[i] && suits(choice->all[i], rule))
			return false;
		has_panel |= !!choice->all[i];
	}

	return has_panel;
}

static void check_level(const struct config_list *configs, const struct display *display,
			const struct level *level)
{
	unsigned int highest = display ? display->max_brightness : HIGHEST_LEVEL;

	/* The largest value is the usual way to ask for any LED's highest level. */
	if (level->unit == LEVEL_STEPS && level->value > highest && level->value < CONFIG_MAX_LEVEL)
		config_report(configs, level->line,
			      "%u is above the highest level of %s, so %u is used; a share is written as 50%%",
			      level->value, display ? display->name : "any panel", highest);
}

void panels_warn(const struct panel_choice *choice, const struct config_list *configs)
{
	for (size_t i = 0; i < configs->count; i++) {
		const struct config *config = &configs->all[i];

		if (*config->device && !displays_named(&choice->displays, config->device))
			config_report(configs, config->device_line,
				      "waiting for the panel \"%s\"%s; ledkeyctl list shows those present",
				      config->device, i ? ", which the lines below are for" : "");

		check_level(configs, choice->all[i], &config->brightness);
		check_level(configs, choice->all[i], &config->dim_brightness);

		for (size_t nth = 0; nth < config->num_icon_rules; nth++) {
			const struct icon_rule *rule = &config->icon_rules[nth];

			if (rule_is_unused(choice, configs, i, rule->line, has_icon, rule))
				config_report(configs, rule->line,
					      "the panel has no icon \"%s\"; ledkeyctl list shows its icons",
					      rule->name);
		}

		for (size_t nth = 0; nth < config->num_key_rules; nth++) {
			const struct key_rule *rule = &config->key_rules[nth];

			if (rule->action &&
			    rule_is_unused(choice, configs, i, rule->line, has_key, rule))
				config_report(configs, rule->line,
					      "the panel has no key %s; ledkeyctl keys shows each as it is pressed",
					      key_code_name(rule->code));
		}
	}
}
