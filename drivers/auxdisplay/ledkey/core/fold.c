// SPDX-License-Identifier: GPL-2.0-only
/* Turns UTF-8 text into cells, with points and colons folded into their LEDs. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "fold.h"

#define UTF8_MAX_BYTES		4
#define FIRST_LATIN		0xc0
#define FULLWIDTH_OFFSET	(0xff01 - '!')

/* Stands for LEDKEY_CELL_DEGREE in a string */
#define DEGREE			"\1"

/* The letters from U+00C0 to U+017F, 64 a row, without their marks */
static const char *const latin[] = {
	"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy",
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL",
	"lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
};

/* No spelling is longer than its character's UTF-8. An empty one takes no cell. */
static const struct {
	u16 first, last;
	char spelling[LEDKEY_MAX_SPELLING + 1];
} look_alikes[] = {
	/* Degrees, and what is typed for them */
	{ 0xb0, 0xb0, DEGREE }, { 0xba, 0xba, DEGREE }, { 0x2da, 0x2da, DEGREE },
	{ 0x1d52, 0x1d52, DEGREE }, { 0x2070, 0x2070, DEGREE }, { 0x2218, 0x2218, DEGREE },
	{ 0x2103, 0x2103, DEGREE "C" }, { 0x2109, 0x2109, DEGREE "F" },
	/* Hyphens, dashes and minus signs */
	{ 0x2010, 0x2015, "-" }, { 0x207b, 0x207b, "-" }, { 0x2212, 0x2212, "-" },
	{ 0x2500, 0x2501, "-" }, { 0xfe63, 0xfe63, "-" },
	/* Spaces */
	{ 0xa0, 0xa0, " " }, { 0x2000, 0x200a, " " }, { 0x202f, 0x202f, " " },
	{ 0x205f, 0x205f, " " }, { 0x3000, 0x3000, " " },
	/* Combining accents, and marks that have no width */
	{ 0xad, 0xad, "" }, { 0x300, 0x36f, "" }, { 0x200b, 0x200f, "" }, { 0x202a, 0x202e, "" },
	{ 0x2060, 0x2069, "" }, { 0xfe00, 0xfe0f, "" }, { 0xfeff, 0xfeff, "" },
	/* Punctuation */
	{ 0xab, 0xab, "\"" }, { 0xbb, 0xbb, "\"" }, { 0x201c, 0x201f, "\"" },
	{ 0x2033, 0x2033, "\"" }, { 0xb4, 0xb4, "'" }, { 0x2bc, 0x2bc, "'" },
	{ 0x2018, 0x201b, "'" }, { 0x2032, 0x2032, "'" }, { 0x2026, 0x2026, "..." },
	{ 0x2236, 0x2236, ":" }, { 0x2044, 0x2044, "/" }, { 0x2215, 0x2215, "/" },
	/* In units: micro, powers, kelvin, and the Cyrillic letter that looks like C */
	{ 0xb5, 0xb5, "u" }, { 0x3bc, 0x3bc, "u" }, { 0xb9, 0xb9, "1" }, { 0xb2, 0xb2, "2" },
	{ 0xb3, 0xb3, "3" }, { 0x2082, 0x2082, "2" }, { 0x212a, 0x212a, "K" },
	{ 0x421, 0x421, "C" }, { 0xaa, 0xaa, "a" },
	/* Ligatures, and Romanian letters */
	{ 0xc6, 0xc6, "AE" }, { 0xe6, 0xe6, "ae" }, { 0xdf, 0xdf, "ss" }, { 0x1e9e, 0x1e9e, "SS" },
	{ 0x132, 0x132, "IJ" }, { 0x133, 0x133, "ij" }, { 0x152, 0x152, "OE" },
	{ 0x153, 0x153, "oe" }, { 0x218, 0x218, "S" }, { 0x219, 0x219, "s" }, { 0x21a, 0x21a, "T" },
	{ 0x21b, 0x21b, "t" },
};

/* A broken sequence counts as one character, up to the byte that breaks it. */
static size_t character_length(const u8 *text, size_t len)
{
	size_t promised = 0, found = 1;

	while (promised < UTF8_MAX_BYTES && (text[0] << promised) & 0x80)
		promised++;

	while (found < promised && found < len && (text[found] & 0xc0) == 0x80)
		found++;

	return found;
}

/* 0 for a broken or overlong sequence, and for four bytes, where nothing has a look-alike */
static u16 code_point(const u8 *bytes, size_t len)
{
	u16 code;

	if (len == 2 && bytes[0] >= 0xc2 && bytes[0] < 0xe0)
		return (bytes[0] & 0x1f) << 6 | (bytes[1] & 0x3f);
	if (len != 3 || bytes[0] >= 0xf0)
		return bytes[0] < 0x80 ? bytes[0] : 0;

	code = (bytes[0] & 0x0f) << 12 | (bytes[1] & 0x3f) << 6 | (bytes[2] & 0x3f);

	return code >= 0x800 ? code : 0;
}

struct ledkey_spelling ledkey_spell(const u8 *text, size_t len)
{
	struct ledkey_spelling found = { .bytes = character_length(text, len), .known = true };
	u16 code = code_point(text, found.bytes);

	for (size_t i = 0; code >= 0x80 && i < ARRAY_SIZE(look_alikes); i++) {
		if (code < look_alikes[i].first || code > look_alikes[i].last)
			continue;

		for (const char *next = look_alikes[i].spelling; *next; next++)
			found.cells[found.count++] = *next == *DEGREE ? LEDKEY_CELL_DEGREE : *next;
		return found;
	}

	if (code >= FIRST_LATIN && code < FIRST_LATIN + 64 * ARRAY_SIZE(latin))
		code = latin[(code - FIRST_LATIN) / 64][code % 64];
	else if (code >= FULLWIDTH_OFFSET + '!' && code <= FULLWIDTH_OFFSET + '~')
		code -= FULLWIDTH_OFFSET;

	found.known = code && code < 0x80;
	found.cells[found.count++] = found.known ? code : ' ';

	return found;
}

static bool has_point(const struct ledkey_face *face, size_t position)
{
	if (position < face->digits)
		return face->points & BIT(position);

	return hweight32(face->points) == face->digits;
}

/* Folds a text that starts on digit @shift, and gives the count of cells up to its end. */
static size_t fold_from(const struct ledkey_face *face, unsigned int shift, const u8 *text,
			size_t len, u8 *cells, u32 *colons)
{
	struct ledkey_spelling spelling;
	size_t count = shift;

	memset(cells, ' ', face->digits);
	*colons = 0;

	for (size_t i = 0; i < len; i += spelling.bytes) {
		spelling = ledkey_spell(&text[i], len - i);

		for (unsigned int nth = 0; nth < spelling.count; nth++) {
			u32 colon_here = count && count <= face->digits ? BIT(count - 1) : 0;
			u8 cell = spelling.cells[nth];

			if (cell == '.' && count > shift && has_point(face, count - 1) &&
			    !(cells[count - 1] & LEDKEY_POINT))
				cells[count - 1] |= LEDKEY_POINT;
			else if (cell == ':' && (colon_here & face->colons & ~*colons))
				*colons |= colon_here;
			else
				cells[count++] = cell;
		}
	}

	return count;
}

/* The least shift that fits and lights the most colons, or -1 */
static int best_shift(const struct ledkey_face *face, const u8 *text, size_t len, u8 *cells)
{
	int best = -1, most_colons = -1;

	for (unsigned int shift = 0; shift < face->digits; shift++) {
		u32 colons;

		if (fold_from(face, shift, text, len, cells, &colons) <= face->digits &&
		    (int)hweight32(colons) > most_colons) {
			most_colons = hweight32(colons);
			best = shift;
			if (colons == face->colons)
				break;
		}
	}

	return best;
}

size_t ledkey_fold(const struct ledkey_face *face, const u8 *text, size_t len, u8 *cells,
		   u32 *colons)
{
	int shift = best_shift(face, text, len, cells);
	struct ledkey_face moving = { .digits = face->digits };

	if (shift >= 0) {
		fold_from(face, shift, text, len, cells, colons);
		return face->digits;
	}

	/* A moving text passes every digit, so it can use only what all of them have. */
	if (hweight32(face->points) == face->digits)
		moving.points = face->points;

	return fold_from(&moving, 0, text, len, cells, colons);
}
