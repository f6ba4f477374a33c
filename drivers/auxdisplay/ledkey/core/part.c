// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bitops.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "part.h"

void ledkey_part_of_segments(struct ledkey_part *part, struct ledkey_span span,
			     const u16 *patterns, u32 colons)
{
	*part = (struct ledkey_part) {
		.digits = (BIT(span.count) - 1) << span.first,
		.colons = colons << span.first,
	};
	memcpy(part->values + span.first, patterns, span.count * sizeof(*patterns));
}

int ledkey_part_of_line(struct ledkey_part *part, const struct ledkey_face *face,
			struct ledkey_span span, const char *text, size_t len)
{
	struct ledkey_face own = ledkey_face_part(face, span.first, span.count);
	u16 values[LEDKEY_MAX_DIGITS];
	size_t count;
	u32 colons;
	u8 *cells;

	if (len && text[len - 1] == '\r')
		len--;

	cells = kmalloc(len + span.count, GFP_KERNEL);
	if (!cells)
		return -ENOMEM;

	count = ledkey_fold(&own, text, len, cells, &colons);
	for (unsigned int i = 0; i < span.count; i++)
		values[i] = cells[i];
	kfree(cells);
	if (count > span.count)
		return -ERANGE;

	ledkey_part_of_segments(part, span, values, colons);
	part->lettered = part->digits;
	part->emptied = len ? 0 : part->digits;

	return 0;
}

static void copy_bits(u32 *to, u32 from, u32 mask)
{
	*to = (*to & ~mask) | (from & mask);
}

void ledkey_part_merge(struct ledkey_part *to, const struct ledkey_part *from, u32 digits)
{
	digits &= from->digits;

	to->digits |= digits;
	copy_bits(&to->lettered, from->lettered, digits);
	copy_bits(&to->emptied, from->emptied, digits);
	copy_bits(&to->colons, from->colons, digits);
	for (; digits; digits &= digits - 1)
		to->values[__ffs(digits)] = from->values[__ffs(digits)];
}
