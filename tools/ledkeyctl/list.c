// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl list */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledkeyctl.h"

struct details {
	char health[DISPLAY_NAME_SIZE];
	unsigned long brightness;
	struct layers layers;
	int keys[KEY_CNT];
	int num_keys;
};

static int read_details(const struct display *display, struct details *details)
{
	details->layers = layers_read(display);
	details->num_keys = display_key_codes(display, details->keys, KEY_CNT);
	if (details->num_keys < 0)
		return library_error();

	if (attribute_read(display->folder, "health", details->health, DISPLAY_NAME_SIZE) < 0 ||
	    attribute_read_number(display->folder, "brightness", &details->brightness))
		return panel_error(display, "read the state of");

	return 0;
}

static const char *describe_top(const struct layers *layers)
{
	const char *what = layer_kind_description(layers->top);
	struct process process;

	if (!layers->pid)
		return what;
	if (!process_read(layers->pid, &process))
		return arena_format("%s of process %d, or of a child of it", what, layers->pid);

	return arena_format("%s of %s (process %d)", what, process.name, layers->pid);
}

static void print_plain(const struct display *display, const struct details *details)
{
	print_safe(stdout, "%s\n  chip        %s\n", display->name, display->chip);
	print_safe(stdout, "  bus         %s (device %s)\n", display->bus, display->device);
	printf("  health      %s\n", details->health);
	printf("  brightness  %lu of %u\n", details->brightness, display->max_brightness);
	if (display->digits)
		printf("  digits      %u (%s)\n", display->digits, display->text_node);
	else
		puts("  digits      none");

	printf("  icons      %s", display->num_icons ? "" : " none");
	for (size_t i = 0; i < display->num_icons; i++)
		print_safe(stdout, " %s", display->icons[i].name);

	printf("\n  keys       %s", details->num_keys ? "" : " none");
	for (int i = 0; i < details->num_keys; i++)
		printf(" %s",
		       key_code_name(details->keys[i]) ?: arena_format("%d", details->keys[i]));
	if (display->event_node[0])
		printf(" (%s)", display->event_node);
	putchar('\n');

	if (display->digits)
		print_safe(stdout, "  showing     %s\n", describe_top(&details->layers));
}

/* An empty or missing text is null. A byte that is not UTF-8 is read as Latin-1. */
static void print_string(const char *before, const char *text)
{
	printf(text && *text ? "%s\"" : "%snull", before);
	if (!text || !*text)
		return;

	while (*text) {
		unsigned int code;
		size_t len = text_utf8(text, &code);

		if (text_printable(text) && *text != '"' && *text != '\\')
			fwrite(text, 1, len, stdout);
		else
			printf("\\u%04x", len ? code : (unsigned char)*text);
		text += len ?: 1;
	}
	putchar('"');
}

static void print_json(const struct display *display, const struct details *details)
{
	print_string("  {\n    \"name\": ", display->name);
	print_string(",\n    \"chip\": ", display->chip);
	print_string(",\n    \"bus\": ", display->bus);
	print_string(",\n    \"device\": ", display->device);
	print_string(",\n    \"health\": ", details->health);
	printf(",\n    \"brightness\": %lu", details->brightness);
	printf(",\n    \"max_brightness\": %u", display->max_brightness);
	printf(",\n    \"digits\": %u", display->digits);
	print_string(",\n    \"text_node\": ", display->text_node);
	print_string(",\n    \"event_node\": ", display->event_node);
	print_string(",\n    \"layer\": ",
		     display->digits ? layer_kind_name(details->layers.top) : NULL);
	printf(details->layers.pid ? ",\n    \"layer_pid\": %d" : ",\n    \"layer_pid\": null",
	       details->layers.pid);

	printf(",\n    \"icons\": [");
	for (size_t i = 0; i < display->num_icons; i++)
		print_string(i ? ", " : "", display->icons[i].name);

	printf("],\n    \"keys\": [");
	for (int i = 0; i < details->num_keys; i++) {
		printf("%s{\"code\": %d", i ? ", " : "", details->keys[i]);
		print_string(", \"name\": ", key_code_name(details->keys[i]));
		putchar('}');
	}
	printf("]\n  }");
}

static int run_list(const struct arguments *arguments)
{
	bool json = option_given(arguments, "json");
	struct displays displays;
	struct details details;
	int ret = find_panels(&displays);
	size_t printed = 0;

	if (json)
		putchar('[');

	for (size_t i = 0; i < displays.count; i++) {
		if (read_details(&displays.all[i], &details)) {
			ret = -1;
		} else if (json) {
			puts(printed++ ? "," : "");
			print_json(&displays.all[i], &details);
		} else {
			print_plain(&displays.all[i], &details);
		}
	}

	if (json)
		puts(printed ? "\n]" : "]");
	displays_free(&displays);

	return ret;
}

static const struct command list = {
	.name = "list",
	.summary = "list the panels, and say who has their digits",
	.options = OPTIONS({ "json", 'j', NULL, "print an array with one object a panel" }),
	.run = run_list,
};

REGISTER_COMMAND(list);
