// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/font.h"
#include "lib.h"

#define MAX_FILE_BYTES	(64 * 1024)
#define MAX_COMPLAINTS	10
#define NO_SEGMENTS	"none"
#define BLANKS		" \t"

struct font_parser {
	struct ledkey_font font;		/* with the changes so far */
	unsigned int lines[LEDKEY_FONT_CODES];	/* where each character was set, or 0 */
	const char *name;
	struct lines walk;
	int count;
	unsigned int errors;
};

int font_reset(struct ledkey_font *font, bool wide)
{
	if (!ledkey_font_init(font, wide))
		return fail("the font of 14 segments is missing; build with map_to_14segment.h");

	return 0;
}

static int get_pattern(const struct ledkey_font *font, int code)
{
	return font->wide ? font->map[2 * code] << 8 | font->map[2 * code + 1] : font->map[code];
}

static void set_pattern(struct ledkey_font *font, int code, int pattern)
{
	if (font->wide)
		font->map[2 * code] = pattern >> 8;
	font->map[font->wide ? 2 * code + 1 : code] = pattern;
}

static void complain(struct font_parser *parser, const char *word, const char *cause)
{
	int len = text_excerpt(word);

	if (++parser->errors <= MAX_COMPLAINTS)
		message("%s:%u: '%.*s%s' %s", parser->name, parser->walk.number, len, word,
			word[len] ? "..." : "", cause);
}

static char *unquote(char *word)
{
	char *inside = word + quote_length(word);

	for (char *end = inside; inside > word && *end; end++) {
		if (quote_length(end) && !end[quote_length(end)]) {
			*end = '\0';
			return inside;
		}
	}

	return word;
}

/* "0x" and up to @most digits, or -1 */
static int parse_hex(const char *word, size_t most)
{
	size_t digits = strncasecmp(word, "0x", 2) ? 0 : strspn(word + 2, "0123456789abcdefABCDEF");

	return digits && digits <= most && !word[2 + digits] ? strtol(word, NULL, 16) : -1;
}

static int parse_character(const char *word)
{
	int code = word[0] && !word[1] ? (unsigned char)word[0] : parse_hex(word, 2);

	if (!strcasecmp(word, "space"))
		return ' ';

	return code < LEDKEY_FONT_CODES ? code : -1;
}

/* The bits of the name at @word, which it steps over; or 0. Without a number, g is both halves. */
static int take_segment(const char **word, bool wide)
{
	for (unsigned int bit = 0; bit <= ledkey_num_segments(wide); bit++) {
		const char *name = segment_name(wide, bit);

		if (!strncasecmp(*word, name, strlen(name))) {
			*word += strlen(name);
			return BIT(bit);
		}
	}

	return tolower((unsigned char)*(*word)++) == 'g' ? ledkey_widen_pattern(BIT(6)) : 0;
}

static int parse_segments(const char *word, bool wide)
{
	int pattern = 0, bits;

	if (!strcasecmp(word, NO_SEGMENTS))
		return 0;
	if (word[0] == '0') {
		pattern = parse_hex(word, wide ? 4 : 2);
		return pattern < (int)BIT(ledkey_num_segments(wide) + 1) ? pattern : -1;
	}

	while (*(word += strspn(word, BLANKS ","))) {
		bits = take_segment(&word, wide);
		if (!bits)
			return -1;
		pattern |= bits;
	}

	return pattern ?: -1;
}

static void define(struct font_parser *parser, const char *character, const char *segments)
{
	int code = parse_character(character);
	int pattern = parse_segments(segments, parser->font.wide);
	char cause[64];

	if (code < 0) {
		complain(parser, character, "is not one ASCII character, or a code such as 0x41");
	} else if (pattern < 0) {
		complain(parser, segments, parser->font.wide ?
			 "is not segments: use a to m, g1, g2 and p, none, or 0x2a3f" :
			 "is not segments: use a to g and p, none, or 0x3f");
	} else if (parser->lines[code] && get_pattern(&parser->font, code) != pattern) {
		snprintf(cause, sizeof(cause), "has other segments in line %u; keep one",
			 parser->lines[code]);
		complain(parser, character, cause);
	} else if (!parser->lines[code]) {
		parser->lines[code] = parser->walk.number;
		set_pattern(&parser->font, code, pattern);
		parser->count++;
	}
}

static void parse_line(struct font_parser *parser, char *line)
{
	size_t quote = quote_length(line);
	size_t closing = quote && line[quote] ? quote_length(line + quote + 1) : 0;
	/* The character may itself be an equals sign, a bracket or a semicolon. */
	struct assignment rest = assignment_parse(line + (closing ? quote + 1 + closing : 1));
	const char *segments = rest.value ? assignment_cut_comment(rest.value) : NULL;

	line = text_trim(line);
	if (*line == '#' && segments && !line[1] && parse_segments(segments, true) >= 0)
		complain(parser, line, "starts a comment; put it in quotes to set that character");
	else if (*line == '#' || (*line == ';' && (!segments || line[1])))
		return;
	else if (!segments)
		complain(parser, line, "is not of the form CHARACTER = SEGMENTS");
	else if (rest.fault)
		complain(parser, line, "has wrong quotes around its segments");
	else
		define(parser, unquote(line), segments);
}

int font_parse(struct ledkey_font *font, const char *name, char *text, size_t size)
{
	struct font_parser parser = { .font = *font, .name = name };
	const char *problem = lines_start(&parser.walk, text, size);
	char *line;

	if (problem)
		return fail("%s %s", name, problem);

	while ((line = lines_next_filled(&parser.walk)))
		parse_line(&parser, line);

	if (parser.errors > MAX_COMPLAINTS)
		message("%s: and %u more wrong lines", name, parser.errors - MAX_COMPLAINTS);
	if (parser.errors)
		return -1;
	if (!parser.count)
		return fail("%s sets no character; a line looks like: 7 = abcf", name);

	*font = parser.font;

	return parser.count;
}

int font_load(struct ledkey_font *font, const char *path)
{
	size_t size;
	char *text = file_load(path, MAX_FILE_BYTES, &size);
	int ret = -1;

	if (text)
		ret = font_parse(font, strcmp(path, "-") ? path : "standard input", text, size);
	free(text);

	return ret;
}

static void print_character(const struct ledkey_font *font, int code, FILE *out)
{
	int pattern = get_pattern(font, code) & GENMASK(ledkey_num_segments(font->wide), 0);

	if (code == ' ')
		fputs("space", out);
	else if (!isprint(code))
		fprintf(out, "0x%02x", code);
	else if (strchr("#=\"", code))
		fprintf(out, "'%c'", code);
	else
		fprintf(out, code == '\'' ? "\"%c\"" : "%c", code);

	fputs(pattern ? " = " : " = " NO_SEGMENTS, out);
	for (unsigned int bit = 0; pattern >> bit; bit++)
		if (pattern >> bit & 1)
			fputs(segment_name(font->wide, bit), out);
	fputc('\n', out);
}

void font_print(const struct ledkey_font *font, FILE *out)
{
	fputs(font->wide ? "#  ---a---\n# f h i j b\n#  -g1 g2-\n# e k l m c\n#  ---d---  p\n" :
			   "#  -a-\n# f   b\n#  -g-\n# e   c\n#  -d-  p\n", out);

	for (int code = 0; code < LEDKEY_FONT_CODES; code++)
		if (isprint(code) || get_pattern(font, code))
			print_character(font, code, out);
}
