// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <linux/kernel.h>
#include <string.h>

#include "lib.h"

/* Word processors and forums make quotes curly, in UTF-8 or in Windows-1252. */
static const struct quote {
	const char *mark;
	const char *partner;	/* NULL if the mark may also be text, as an apostrophe is */
} quotes[] = {
	{ "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "‘", "’" },
	{ "”", NULL }, { "’", NULL }, { "„", NULL }, { "‚", NULL },
	{ "\x91", NULL }, { "\x92", NULL }, { "\x93", NULL }, { "\x94", NULL },
};

static const struct quote *quote_at(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(quotes); i++)
		if (*text == *quotes[i].mark && starts_with(text, quotes[i].mark))
			return &quotes[i];

	return NULL;
}

size_t quote_length(const char *text)
{
	const struct quote *quote = quote_at(text);

	return quote ? strlen(quote->mark) : 0;
}

bool assignment_is_comment(const char *text)
{
	return !*text || strchr(COMMENT_SIGNS, *text);
}

char *assignment_cut_comment(char *value)
{
	value[strcspn(value, COMMENT_SIGNS)] = '\0';

	return text_trim(value);
}

/* A line that was copied from a web page may have these for its spaces. */
static void replace_no_break_spaces(char *line)
{
	char *to = strchrnul(line, *NO_BREAK_SPACE);

	for (line = to; *line;) {
		bool found = starts_with(line, NO_BREAK_SPACE);

		*to++ = found ? ' ' : *line;
		line += found ? strlen(NO_BREAK_SPACE) : 1;
	}
	*to = '\0';
}

static char *skip_blanks(char *text)
{
	return text + strspn(text, " \t");
}

static bool ends_value(char *quote)
{
	return assignment_is_comment(skip_blanks(quote + quote_length(quote)));
}

/* The opening mark's partner is preferred, but an editor may have changed only one of them. */
static char *find_closing_quote(char *text, const struct quote *opening)
{
	char *partner = opening->partner ? strstr(text, opening->partner) : NULL;
	unsigned int code;

	if (partner && ends_value(partner))
		return partner;

	for (; *text && text != partner; text += text_utf8(text, &code) ?: 1)
		if (quote_at(text) && ends_value(text))
			return text;

	return partner;
}

static void read_value(struct assignment *assignment, char *text)
{
	const struct quote *quote = quote_at(text);
	char *end = quote ? find_closing_quote(text + strlen(quote->mark), quote) : NULL;

	if (end) {
		assignment->value = text + strlen(quote->mark);
		assignment->comment = skip_blanks(end + quote_length(end));
		if (!ends_value(end))
			assignment->fault = "only a comment may follow the closing quote";
		*end = '\0';
		return;
	}

	if (quote && quote->partner)
		assignment->fault = "the closing quote is missing";

	/* The byte before @text is the equals sign, or a blank. */
	end = text + strcspn(text, COMMENT_SIGNS);
	while (*end && end > text && !isblank((unsigned char)end[-1]))
		end += 1 + strcspn(end + 1, COMMENT_SIGNS);
	if (*end)
		end[-1] = '\0';
	assignment->comment = end;
	assignment->value = end > text ? text_trim(text) : end + strlen(end);
}

struct assignment assignment_parse(char *line)
{
	struct assignment assignment = {};
	char *equals;

	replace_no_break_spaces(line);
	equals = line + strcspn(line, "=" COMMENT_SIGNS);
	assignment.comment = equals;
	if (*equals == '=') {
		*equals = '\0';
		read_value(&assignment, text_trim(equals + 1));
	}
	assignment.name = text_trim(line);

	return assignment;
}

static struct assignment parse_heading(char *line)
{
	struct assignment assignment = { .name = line };
	char *end;

	replace_no_break_spaces(line);
	end = strchrnul(line, ']');
	assignment.comment = skip_blanks(end + !!*end);
	if (!*end)
		assignment.fault = "this is not a heading, since its closing bracket is missing";
	else if (!assignment_is_comment(assignment.comment))
		assignment.fault = "only a comment may follow a heading";
	*end = '\0';
	assignment.heading = text_trim(line + 1);

	return assignment;
}

bool assignment_next(struct lines *lines, struct assignment *assignment)
{
	char *line;

	do
		line = lines_next_filled(lines);
	while (line && assignment_is_comment(line));

	if (line)
		*assignment = *line == '[' ? parse_heading(line) : assignment_parse(line);

	return line;
}
