// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "ledkeyctl.h"

#define BLINK_MS	500
#define MAX_WARNINGS	10

struct showing {
	struct presenter *presenter;
	struct line shown;	/* the last line, as it shows */
	bool blinks;
	bool is_dark;		/* it has blinked off */
	int64_t next_blink;	/* when that changes, or FOREVER */
	struct strings warned;	/* the characters that have been named as blank */
};

void line_set(struct line *line, const char *text)
{
	text_copy(line->text, sizeof(line->text), text);
	line->len = strlen(line->text);
}

static int append(struct line *line, char byte)
{
	if (line->len == LINE_SIZE - 1)
		return fail("a text must be shorter than %d bytes", LINE_SIZE);

	line->text[line->len++] = byte;

	return 0;
}

static int join_operands(const struct arguments *arguments, struct line *line)
{
	for (int i = 0; i < arguments->num_operands; i++) {
		if (i && append(line, ' '))
			return -1;
		for (const char *byte = arguments->operands[i]; *byte; byte++)
			if (append(line, *byte))
				return -1;
	}

	if (line->len && line->text[line->len - 1] == '\n')
		line->len--;
	if (memchr(line->text, '\n', line->len))
		return fail("the text has several lines; 'ledkeyctl %s -' shows lines in turn",
			    arguments->command->name);

	return 0;
}

static int draw(const struct showing *showing)
{
	const struct presenter *presenter = showing->presenter;
	const struct line *line = &showing->shown;

	return handle_show(presenter->panel, line->text, showing->is_dark ? 0 : line->len,
			   &presenter->format) ? library_error() : 0;
}

/* A font may give a control code a shape. */
static bool is_lost(const struct display *display, struct ledkey_spelling spelling)
{
	u8 cell = spelling.cells[0];
	struct ledkey_font font;

	if (!spelling.known || cell == LEDKEY_CELL_DEGREE || cell == '\t' || !iscntrl(cell))
		return !spelling.known;

	return !font_read(&font, display) && !ledkey_font_pattern(&font, cell);
}

/* Names each character that shows as a blank, once. */
static void warn_of_blanks(struct showing *showing)
{
	const struct display *display = &showing->presenter->panel->display;
	const struct line *line = &showing->shown;
	struct ledkey_spelling spelling;

	for (size_t i = 0; i < line->len && showing->warned.count < MAX_WARNINGS;
	     i += spelling.bytes) {
		char name[sizeof("\\x00")] = "\\x00";

		spelling = ledkey_spell((const u8 *)line->text + i, line->len - i);
		if (line->text[i])
			text_copy(name, spelling.bytes + 1, line->text + i);
		if (strings_have(&showing->warned, name) || !is_lost(display, spelling))
			continue;

		strings_add(&showing->warned, arena_format("%s", name));
		message("warning: '%s' cannot be shown, and is left blank", name);
	}
}

/* Empties @line. */
static int show_line(struct showing *showing, struct line *line)
{
	struct presenter *presenter = showing->presenter;
	struct line *shown = &showing->shown;
	size_t skip;

	line->text[line->len] = '\0';
	skip = text_bom_length(line->text);
	shown->len = line->len - skip;
	memcpy(shown->text, line->text + skip, shown->len);
	shown->len -= shown->len && shown->text[shown->len - 1] == '\r';
	shown->text[shown->len] = '\0';
	line->len = 0;

	if (presenter->adapt && presenter->adapt(presenter, shown))
		return -1;
	warn_of_blanks(showing);

	/* A blink would send a scrolling text back to its start. */
	if (showing->blinks &&
	    fit_cells(&presenter->face, shown->text, shown->len) > presenter->face.digits) {
		showing->is_dark = false;
		showing->next_blink = FOREVER;
	} else if (showing->blinks && showing->next_blink == FOREVER) {
		showing->next_blink = wait_deadline(BLINK_MS);
	}

	return draw(showing);
}

/* Like wait_for(), with blinking meanwhile. Returns -1 after a message. */
static int blink_until(struct showing *showing, int fd, int64_t deadline)
{
	for (;;) {
		bool blink_is_next = showing->next_blink != FOREVER &&
				     (deadline == FOREVER || showing->next_blink < deadline);
		enum wait_end end = wait_for(fd, blink_is_next ? showing->next_blink : deadline);

		if (end != WAIT_TIME_UP || !blink_is_next)
			return end;

		showing->is_dark = !showing->is_dark;
		showing->next_blink = wait_deadline(BLINK_MS);
		if (draw(showing))
			return -1;
	}
}

/* Not stdio, whose buffer poll() cannot see. */
static int follow_input(struct showing *showing, struct line *line)
{
	int end;

	while ((end = blink_until(showing, STDIN_FILENO, FOREVER)) == WAIT_READABLE) {
		char bytes[LINE_SIZE];
		ssize_t count = read(STDIN_FILENO, bytes, sizeof(bytes));

		if (count < 0)
			return fail("cannot read standard input: %m");
		if (!count)
			return line->len ? show_line(showing, line) : 0;

		for (ssize_t i = 0; i < count; i++)
			if (bytes[i] == '\n' ? show_line(showing, line) : append(line, bytes[i]))
				return -1;
	}

	return end < 0 ? -1 : 0;
}

static int linger(struct showing *showing, unsigned long rounds, long ms)
{
	int end = blink_until(showing, NO_FILE, wait_deadline(ms));

	while (end == WAIT_TIME_UP && rounds-- > 1)
		end = draw(showing) ?: blink_until(showing, NO_FILE, wait_deadline(ms));

	return end < 0 ? -1 : 0;
}

static int open_digits(struct presenter *presenter, bool is_temporary)
{
	const struct arguments *arguments = presenter->arguments;
	const char *at = option_value(arguments, "at");
	unsigned long position = 0;

	if (at && !text_to_number(at, INT_MAX, &position))
		return usage_error(arguments, "--at takes a position from 0, not '%s'", at);

	presenter->format.at = position;
	presenter->format.width = option_count(arguments, "width", INT_MAX);
	presenter->panel = open_panel(arguments, NEED_DIGITS, is_temporary ? LEDKEY_TEMPORARY : 0);
	if (!presenter->panel || check_visible(&presenter->panel->display))
		return -1;

	return handle_face(presenter->panel, &presenter->format, &presenter->face) ||
	       handle_open_layer(presenter->panel) ? library_error() : 0;
}

int present(struct presenter *presenter)
{
	const struct arguments *arguments = presenter->arguments;
	bool follows = arguments->num_operands == 1 && !strcmp(arguments->operands[0], "-");
	struct showing showing = {
		.presenter = presenter,
		.blinks = option_given(arguments, "blink"),
		.next_blink = FOREVER,
	};
	struct line line = {};
	long ms = option_ms(arguments, "for", 0);
	int ret;

	if (!follows && join_operands(arguments, &line))
		return -1;
	if (ms && presenter->rounds)
		return usage_error(arguments, "give a time or a number of rounds, not both");
	if (open_digits(presenter, ms || showing.blinks || presenter->rounds))
		return -1;

	wait_catch_signals();
	ret = follows ? follow_input(&showing, &line) : show_line(&showing, &line);

	if (presenter->rounds)
		ms = presenter->round_ms;
	else if (!ms && showing.blinks && !follows)
		ms = FOREVER;
	if (!ret)
		ret = linger(&showing, presenter->rounds, ms);

	wait_release_signals();

	return ret;
}
