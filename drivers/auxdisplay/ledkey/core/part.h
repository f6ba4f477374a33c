/* SPDX-License-Identifier: GPL-2.0-only */
/* What has been written to some digits alone. It stands still, in front of a whole text. */
#ifndef LEDKEY_PART_H
#define LEDKEY_PART_H

#include "ioctl.h"
#include "layout.h"

/* Each mask has a bit for each digit. A colon goes with the digit before it. */
struct ledkey_part {
	u32 digits;			/* those that it covers; all else counts only for them */
	u32 lettered;			/* the value is a cell for the font, and not a pattern */
	u32 emptied;			/* written by an empty line */
	u32 colons;
	u16 values[LEDKEY_MAX_DIGITS];
};

/* Fails with -ERANGE if the line does not fit, or with -ENOMEM. */
int ledkey_part_of_line(struct ledkey_part *part, const struct ledkey_face *face,
			struct ledkey_span span, const char *text, size_t len);

/* @patterns and @colons start at the span's first digit. */
void ledkey_part_of_segments(struct ledkey_part *part, struct ledkey_span span,
			     const u16 *patterns, u32 colons);

/* Copies what @from has on these @digits. */
void ledkey_part_merge(struct ledkey_part *to, const struct ledkey_part *from, u32 digits);

#endif
