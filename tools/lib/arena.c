// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "lib.h"

#define FIRST_ROOM	8

static void **kept;
static size_t num_kept;

/* Arrays double from their first room, so a count tells whether one is full. */
static bool is_full(size_t count)
{
	return !count || (count >= FIRST_ROOM && !(count & (count - 1)));
}

void *arena_keep(void *allocated)
{
	int error = errno;

	if (is_full(num_kept))
		kept = must_resize(kept, 2 * num_kept ?: FIRST_ROOM, sizeof(*kept));
	kept[num_kept++] = must(allocated);
	errno = error;
	return allocated;
}

void *arena_zeroes(size_t size)
{
	return arena_keep(calloc(1, size + 1));
}

char *arena_part(const char *text, size_t length)
{
	return arena_keep(strndup(text, length));
}

void *arena_grow(void *array, size_t count, size_t size)
{
	void *larger;

	if (!is_full(count))
		return array;
	larger = arena_keep(calloc(2 * count ?: FIRST_ROOM, size));
	return count ? memcpy(larger, array, count * size) : larger;
}

size_t arena_mark(void)
{
	return num_kept;
}

void arena_rewind(size_t mark)
{
	while (num_kept > mark)
		free(kept[--num_kept]);
}

void arena_release(void)
{
	arena_rewind(0);
	free(kept);
	kept = NULL;
}

struct blob blob_of_text(const char *text)
{
	return (struct blob) { text, strlen(text) };
}

bool blob_equal(struct blob a, struct blob b)
{
	if (!a.data || !b.data)
		return a.data == b.data;
	return a.size == b.size && !memcmp(a.data, b.data, a.size);
}

uint32_t blob_crc32(struct blob blob)
{
	const uint32_t polynomial = 0xedb88320;
	const unsigned char *bytes = blob.data;
	uint32_t sum = UINT32_MAX;

	for (size_t i = 0; i < blob.size; i++) {
		sum ^= bytes[i];
		for (int bit = 0; bit < 8; bit++)
			sum = sum >> 1 ^ (sum & 1 ? polynomial : 0);
	}

	return ~sum;
}

void strings_add(struct strings *strings, const char *text)
{
	arena_add(strings, text);
}

void strings_add_once(struct strings *strings, const char *text)
{
	if (!strings_have(strings, text))
		strings_add(strings, text);
}

bool strings_have(const struct strings *strings, const char *text)
{
	for (size_t i = 0; i < strings->count; i++)
		if (!strcmp(strings->all[i], text))
			return true;
	return false;
}

struct strings strings_split(const char *text, const char *separators)
{
	char *rest = text ? arena_keep(strdup(text)) : NULL, *word;
	struct strings words = {};

	while ((word = strsep(&rest, separators)))
		if (*word)
			strings_add(&words, word);
	return words;
}

const char *strings_join(const struct strings *strings, const char *separator)
{
	char *text, *end;
	size_t size = 0;

	for (size_t i = 0; i < strings->count; i++)
		size += strlen(separator) + strlen(strings->all[i]);

	text = arena_zeroes(size);
	end = text;
	for (size_t i = 0; i < strings->count; i++)
		end = stpcpy(stpcpy(end, i ? separator : ""), strings->all[i]);

	return text;
}

static int by_version(const void *a, const void *b)
{
	return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

const char *shell_word(const char *word)
{
	char *typed = arena_zeroes(2 * strlen(word) + 1), *end = typed;

	for (; *word; word++) {
		if (strchr(" !\"#$&'()*;<>?[\\]^`{|}~", *word))
			*end++ = '\\';
		*end++ = *word;
	}

	return typed;
}

struct strings strings_glob(const char *format, ...)
{
	struct strings paths = {};
	glob_t found = {};
	va_list arguments;
	char *pattern;

	va_start(arguments, format);
	pattern = arena_keep(must_vformat(format, arguments));
	va_end(arguments);

	glob(pattern, GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		strings_add(&paths, arena_format("%s", found.gl_pathv[i]));
	globfree(&found);
	if (paths.count)
		qsort(paths.all, paths.count, sizeof(*paths.all), by_version);
	return paths;
}
