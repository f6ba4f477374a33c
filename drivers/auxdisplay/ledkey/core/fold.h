/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns UTF-8 text into cells: one byte a digit. */
#ifndef LEDKEY_FOLD_H
#define LEDKEY_FOLD_H

#include <linux/bits.h>
#include <linux/types.h>

/* A cell is an ASCII code for the font, and this bit. */
#define LEDKEY_POINT		BIT(7)

/* The degree sign takes the place of NUL, which becomes a blank. */
#define LEDKEY_CELL_DEGREE	0

/**
 * struct ledkey_face - what a panel offers to a text
 * @digits: how many digits it has
 * @points: a bit for each digit that has a point
 * @colons: a bit for each digit that a colon follows
 * @wide: its digits have 14 segments, and not 7
 */
struct ledkey_face {
	unsigned int digits;
	u32 points;
	u32 colons;
	bool wide;
};

/* What @count of its digits offer, from position @first on */
static inline struct ledkey_face ledkey_face_part(const struct ledkey_face *face,
						  unsigned int first, unsigned int count)
{
	return (struct ledkey_face) {
		.digits = count,
		.points = face->points >> first & (BIT(count) - 1),
		.colons = face->colons >> first & (BIT(count) - 1),
		.wide = face->wide,
	};
}

#define LEDKEY_MAX_SPELLING	3

/* One character as cells */
struct ledkey_spelling {
	u8 bytes;	/* that it takes in the text */
	u8 count;
	u8 cells[LEDKEY_MAX_SPELLING];
	bool known;	/* if not, it is one blank */
};

/* Spells the first character of @text, which is not empty. */
struct ledkey_spelling ledkey_spell(const u8 *text, size_t len);

/* The segments of a digit. In a pattern, the point's bit follows theirs. */
static inline unsigned int ledkey_num_segments(bool wide)
{
	return wide ? 14 : 7;
}

/* The digit that a colon in the middle follows */
static inline unsigned int ledkey_middle_digit(unsigned int digits)
{
	return digits > 1 ? digits / 2 - 1 : 0;
}

/*
 * Gives the count of cells: the face's digits if the text fits, and more if it
 * must scroll. @cells needs room for @len + digits. @colons gets those to light.
 */
size_t ledkey_fold(const struct ledkey_face *face, const u8 *text, size_t len, u8 *cells,
		   u32 *colons);

#endif
