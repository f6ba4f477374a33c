/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns one content into the digits' patterns: folds it, scrolls it, and applies the font. */
#ifndef LEDKEY_TEXT_H
#define LEDKEY_TEXT_H

#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "content.h"
#include "part.h"
#include "picture.h"

struct ledkey_scroller;

struct ledkey_text {
	const struct ledkey_face *face;
	struct ledkey_canvas *canvas;
	struct delayed_work retry;		/* shows @content after a failed allocation */

	struct mutex lock; /* protects the next two, and serialises calls to the scroller */
	struct ledkey_scroller *scroller;	/* NULL without digits, and after unbind */
	struct ledkey_content *content;		/* NULL for blank digits */

	spinlock_t window_lock; /* protects the rest, which the scroller's timer uses too */
	struct ledkey_font font;
	u8 window[LEDKEY_MAX_DIGITS];		/* the cells in view */
	struct ledkey_digits digits;
	struct ledkey_part part;		/* in front of them */
	bool uses_font;				/* the patterns come from @window */
	bool scrolls;				/* @window comes from the scroller */
};

/*
 * Shows @part in front of @content, to which it takes a reference of its own. Fails only after
 * unbind, with -ENODEV.
 */
int ledkey_text_show(struct ledkey_text *text, struct ledkey_content *content,
		     const struct ledkey_part *part, u32 hidden_colons);

/* The two halves of the font's file, and of scroll_step_ms */
ssize_t ledkey_text_show_font(struct ledkey_text *text, char *buf);
ssize_t ledkey_text_store_font(struct ledkey_text *text, const char *buf, size_t count);
ssize_t ledkey_text_show_step(struct ledkey_text *text, char *buf);
ssize_t ledkey_text_store_step(struct ledkey_text *text, const char *buf, size_t count);

int ledkey_text_register(struct ledkey_text *text, struct device *dev,
			 struct ledkey_canvas *canvas);

#endif
