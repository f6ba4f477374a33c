// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl boards */

#include <string.h>

#include "ledkeyctl.h"

static int print_overlay(const struct arguments *arguments, const struct root *root,
			 const char *name)
{
	struct panel *panel = arena_zeroes(sizeof(*panel));
	struct wiring_choice choice = {};

	if (!*name)
		return usage_error(arguments, "--overlay needs the name of a box");
	if (wiring_read_options(&choice, arguments))
		return EXIT_USAGE;

	/* This machine says nothing about a card that is mounted on it. */
	if (!*root->folder)
		choice.box = box_running();
	if (catalogue_panel_anywhere(root, name, &choice, panel))
		return -1;

	panel_show_notes(panel);

	return panel_write(panel, stdout);
}

static int print_entries(const struct root *root, const char *words)
{
	static char buffer[32 << 10];
	struct catalogue catalogue;
	struct entries found;

	/* A terminal would get a write for each of some hundred lines. */
	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
	if (catalogue_load(&catalogue, root))
		return -1;
	if (!*words) {
		listing_print_all(&catalogue.entries, stdout);
		return 0;
	}

	found = search_all(&catalogue.entries, words);
	if (!found.count)
		return search_refuse(&catalogue.entries, words);

	listing_print_found(&found, stdout);

	return 0;
}

static int run_boards(const struct arguments *arguments)
{
	struct strings operands = { (const char **)arguments->operands, arguments->num_operands };
	const char *words = strings_join(&operands, " ");
	struct root root;

	if (root_open(&root, option_value(arguments, "root"), true))
		return -1;
	if (option_given(arguments, "overlay"))
		return print_overlay(arguments, &root, words);

	for (int i = 0; i < arguments->num_given; i++)
		if (strcmp(arguments->given[i].option->name, "root"))
			return usage_error(arguments, "--%s goes with --overlay",
					   arguments->given[i].option->name);

	return print_entries(&root, words);
}

static const struct command boards_command = {
	.name = "boards",
	.operands = "[WORD...]",
	.max_operands = ANY_NUMBER,
	.summary = "search the catalogue of TV boxes",
	.options = OPTIONS_AND_WIRING({ "overlay", 0, NULL, "print that box's overlay source" },
				      { "root", 0, "DIR", "take your own entries from DIR" }),
	.run = run_boards,
};

REGISTER_COMMAND(boards_command);
