// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib.h"

#define UTF8_BOM	"\xef\xbb\xbf"
#define EXCERPT_BYTES	64
#define DIGITS		"0123456789"

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool ends_with(const char *text, const char *end)
{
	size_t length = strlen(text);

	return length >= strlen(end) && !strcmp(text + length - strlen(end), end);
}

bool has_word(const char *words, const char *word)
{
	size_t length = strlen(word);

	for (const char *at = words; length && (at = strstr(at, word)); at++)
		if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' '))
			return true;

	return false;
}

size_t text_bom_length(const char *text)
{
	return starts_with(text, UTF8_BOM) ? strlen(UTF8_BOM) : 0;
}

const char *lines_start(struct lines *lines, char *text, size_t size)
{
	*lines = (struct lines) { .next = text + size };

	if (starts_with(text, "\xff\xfe") || starts_with(text, "\xfe\xff"))
		return "is UTF-16; save it as UTF-8";
	if (memchr(text, '\0', size))
		return "is not text: it holds a NUL byte";

	lines->next = text + text_bom_length(text);

	return NULL;
}

char *lines_next(struct lines *lines)
{
	/* Files that were joined have a mark each. */
	char *line = lines->next + text_bom_length(lines->next);
	char *end = line + strcspn(line, "\r\n");

	if (!*line)
		return NULL;

	lines->number++;
	lines->next = end + (starts_with(end, "\r\n") ? 2 : !!*end);
	*end = '\0';

	return line;
}

char *lines_next_filled(struct lines *lines)
{
	char *line;

	while ((line = lines_next(lines))) {
		line = text_trim(line);
		if (*line)
			break;
	}

	return line;
}

size_t text_utf8(const char *text, unsigned int *code)
{
	static const unsigned int least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text;
	size_t len = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	*code = bytes[0];
	if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
		return bytes[0] < 0x80;

	*code &= 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}

	/* Long forms, surrogates and values past Unicode's end */
	return *code < least[len] || (*code & ~0x7ffU) == 0xd800 || *code > 0x10ffff ? 0 : len;
}

size_t text_printable(const char *text)
{
	unsigned int code;
	size_t len = text_utf8(text, &code);

	return code < ' ' || (code >= 0x7f && code < 0xa0) ? 0 : len;
}

char *text_make_safe(const char *text, char *shown)
{
	char *end = shown;

	while (*text) {
		size_t len;

		if ((*text >= ' ' && *text <= '~') || *text == '\n' || *text == '\t') {
			*end++ = *text++;
			continue;
		}

		len = text_printable(text);
		if (len)
			end = mempcpy(end, text, len);
		else
			end += sprintf(end, "\\x%02x", (unsigned char)*text);
		text += len ?: 1;
	}
	*end = '\0';

	return shown;
}

int text_excerpt(const char *text)
{
	int len = strnlen(text, EXCERPT_BYTES);

	while (len && (text[len] & 0xc0) == 0x80)
		len--;

	return len;
}

char *text_trim(char *text)
{
	char *end;

	for (;; text++) {
		if (!strncmp(text, NO_BREAK_SPACE, 2))
			text++;
		else if (!isspace((unsigned char)*text))
			break;
	}

	for (end = text + strlen(text); end > text; end--) {
		if (end - text >= 2 && !memcmp(end - 2, NO_BREAK_SPACE, 2))
			end--;
		else if (!isspace((unsigned char)end[-1]))
			break;
	}
	*end = '\0';

	return text;
}

bool text_copy(char *target, size_t size, const char *text)
{
	size_t len = strnlen(text, size - 1);

	memcpy(target, text, len);
	target[len] = '\0';

	return !text[len];
}

bool text_to_number(const char *text, unsigned long most, unsigned long *value)
{
	unsigned long number;
	char *end;

	if (!isdigit((unsigned char)*text))
		return false;

	errno = 0;
	number = strtoul(text, &end, 10);
	if (*end || errno || number > most)
		return false;

	*value = number;

	return true;
}

bool text_to_milliseconds(const char *text, unsigned long most_ms, unsigned long *ms)
{
	const char *rest = text + strspn(text, DIGITS);
	double number;

	if (*rest == '.')
		rest += 1 + strspn(rest + 1, DIGITS);
	if (*rest || !strpbrk(text, DIGITS))
		return false;

	number = strtod(text, NULL) * 1000;
	if (number > most_ms)
		return false;

	*ms = number + 0.5;

	return true;
}
