// SPDX-License-Identifier: GPL-2.0-only
/* ledkeyctl import, as the program ledkey-import carries it out */

#include <string.h>

#include "import/import.h"
#include "ledkeyctl.h"

int run_import(const struct arguments *arguments)
{
	const char *chosen = option_value(arguments, "choose");
	const char *path = arguments->operands[0];
	bool is_piped = !strcmp(path, "-");
	struct import import = { .name = is_piped ? "standard input" : path };
	struct panel panel;
	int ret;

	if (chosen && (!text_to_number(chosen, IMPORT_MAX_PANELS, &import.chosen) ||
		       !import.chosen))
		return usage_error(arguments, "--choose takes a number of the list, not \"%s\"",
				   chosen);
	if (wiring_read_options(&import.choice, arguments))
		return EXIT_USAGE;
	import.choice.box = box_running();

	import.file = is_piped ? stdin : fopen(path, "re");
	if (!import.file)
		return fail("cannot read %s: %m", path);
	ret = import_panel(&import, &panel);
	if (!is_piped)
		fclose(import.file);
	if (ret)
		return ret;

	panel_show_notes(&panel);

	return panel_write(&panel, stdout);
}
