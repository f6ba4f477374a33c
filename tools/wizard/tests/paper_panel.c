// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wizard's questions with no chip behind them, so that they run under the sanitizers.
 * Each scene is printed before its question, and the overlay at the end.
 *
 * Usage: paper_panel CHIP [ANSWERS-FILE]
 */

#include <stdlib.h>

#include "wizard/private.h"

static void print_cells(const char *title, const struct cells *cells,
			const struct ledkey_mode *mode)
{
	fprintf(stderr, "%s:", title);
	for_each_cell(*cells) {
		if (!ledkey_mode_has_cell(mode, each.cell.grid, each.cell.segment))
			abort();
		fprintf(stderr, " %u.%u", each.cell.grid, each.cell.segment);
	}
	fputc('\n', stderr);
}

int lit_show(struct lit_chip *lit, const struct scene *scene)
{
	lit->scene = *scene;
	print_cells("steady", &scene->steady, scene->mode);
	print_cells("blinking", &scene->blinking, scene->mode);

	return 0;
}

enum lit_event lit_wait(struct lit_chip *lit, struct console *console, struct panel_key *key)
{
	(void)lit;
	(void)key;
	fflush(stderr);

	return fgets(console->line, sizeof(console->line), stdin) ? LIT_LINE : LIT_ENDED;
}

int main(int argc, char **argv)
{
	static struct dialogue dialogue;
	static struct panel panel;
	struct box *box = box_of_soc(NULL, NUMBERING_MAINLINE);

	if (argc < 2)
		return EXIT_USAGE;

	setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
	panel.chip = chip_name_find(argv[1]);
	dialogue.answers = (struct answers) { .path = argv[2] ?: "/dev/null", .subject = argv[1] };
	if ((argv[2] && answers_open(&dialogue.answers, false)) ||
	    interview_run(&dialogue, &panel, NULL))
		return EXIT_FAILURE;

	for (unsigned int line = 0; line < PANEL_LINES; line++)
		pin_at(box, "gpio", line, &panel.pins[line]);

	return !!panel_write(&panel, stdout);
}
