/* SPDX-License-Identifier: GPL-2.0-only */
/* One write to the digits. It is counted, since several layers and the text may hold it. */
#ifndef LEDKEY_CONTENT_H
#define LEDKEY_CONTENT_H

#include <linux/refcount.h>
#include <linux/types.h>

#include "layout.h"

struct ledkey_content {
	refcount_t users;
	bool is_segments;			/* a picture, and not a text */
	u32 colons;				/* those that light with a picture */
	u16 patterns[LEDKEY_MAX_DIGITS];	/* of a picture */
	size_t len;
	u8 bytes[];				/* a text as it was written */
};

/* Both return NULL for want of memory, and charge it to the writer's cgroup. */
struct ledkey_content *ledkey_content_of_line(const char *text, size_t len);
struct ledkey_content *ledkey_content_of_segments(const struct ledkey_face *face,
						  const u16 *patterns, u32 colons);

/* These take NULL too. */
struct ledkey_content *ledkey_content_get(struct ledkey_content *content);
void ledkey_content_put(struct ledkey_content *content);
ssize_t ledkey_content_emit(const struct ledkey_content *content, char *page);

#endif
