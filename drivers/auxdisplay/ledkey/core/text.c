// SPDX-License-Identifier: GPL-2.0-only
/* Puts a text or a picture on the digits. layers.c decides which. */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat/compat.h"
#include "scroller.h"
#include "text.h"

#define RETRY_MS	10

/* The caller holds the window's lock. */
static void publish_digits(struct ledkey_text *text)
{
	const struct ledkey_part *part = &text->part;
	struct ledkey_digits shown = text->digits;

	for (unsigned int i = 0; i < text->face->digits; i++) {
		bool in_part = part->digits & BIT(i);
		u8 cell = in_part ? part->values[i] : text->window[i];

		if (in_part ? part->lettered & BIT(i) : text->uses_font)
			shown.patterns[i] = ledkey_digit_lit_by_cell(text->canvas->layout, i,
								     &text->font, cell);
		else if (in_part)
			shown.patterns[i] = part->values[i];
	}
	shown.colons = (shown.colons & ~part->digits) | part->colons;

	ledkey_canvas_set_digits(text->canvas, &shown);
}

static void take_window(void *context, const u8 *cells)
{
	struct ledkey_text *text = context;

	scoped_guard(spinlock_irqsave, &text->window_lock) {
		if (text->scrolls) {
			memcpy(text->window, cells, text->face->digits);
			publish_digits(text);
		}
	}
}

static void stop_scrolling(struct ledkey_text *text)
{
	if (!text->scrolls)
		return;

	scoped_guard(spinlock_irqsave, &text->window_lock)
		text->scrolls = false;
	ledkey_scroller_clear(text->scroller);
}

static int show_line(struct ledkey_text *text, const struct ledkey_content *content)
{
	unsigned int digits = text->face->digits;
	size_t count;
	int ret = 0;
	u32 colons;
	u8 *cells;

	cells = kmalloc(content->len + digits, GFP_KERNEL);
	if (!cells)
		return -ENOMEM;

	count = ledkey_fold(text->face, content->bytes, content->len, cells, &colons);

	scoped_guard(spinlock_irqsave, &text->window_lock) {
		memcpy(text->window, cells, digits);
		text->digits.colons = colons;
		text->uses_font = true;
		text->scrolls = count > digits;
		publish_digits(text);
	}

	if (text->scrolls)
		ret = ledkey_scroller_set_text(text->scroller, cells, count);
	kfree(cells);

	return ret;
}

static void show_segments(struct ledkey_text *text, const struct ledkey_content *content)
{
	scoped_guard(spinlock_irqsave, &text->window_lock) {
		memcpy(text->digits.patterns, content->patterns, sizeof(content->patterns));
		text->digits.colons = content->colons;
		text->uses_font = false;
		publish_digits(text);
	}
}

/* A file that closes cannot be told of an error, so a failure is retried. */
static void show_content(struct ledkey_text *text)
{
	static const struct ledkey_content blank;
	const struct ledkey_content *content = text->content ?: &blank;

	stop_scrolling(text);
	if (content->is_segments)
		show_segments(text, content);
	else if (show_line(text, content))
		schedule_delayed_work(&text->retry, msecs_to_jiffies(RETRY_MS));
}

static void retry_showing(struct work_struct *work)
{
	struct ledkey_text *text = container_of(work, struct ledkey_text, retry.work);

	guard(mutex)(&text->lock);

	if (text->scroller)
		show_content(text);
}

int ledkey_text_show(struct ledkey_text *text, struct ledkey_content *content,
		     const struct ledkey_part *part, u32 hidden_colons)
{
	guard(mutex)(&text->lock);

	if (!text->scroller)
		return -ENODEV;

	scoped_guard(spinlock_irqsave, &text->window_lock) {
		text->part = *part;
		text->digits.hidden_colons = hidden_colons;
		if (content == text->content)
			publish_digits(text);
	}

	/* A scrolling text must not start again for a change beneath it, or in front of it. */
	if (content != text->content) {
		ledkey_content_put(text->content);
		text->content = ledkey_content_get(content);
		show_content(text);
	}

	return 0;
}

ssize_t ledkey_text_show_font(struct ledkey_text *text, char *buf)
{
	scoped_guard(spinlock_irqsave, &text->window_lock)
		memcpy(buf, text->font.map, ledkey_font_size(&text->font));

	return ledkey_font_size(&text->font);
}

ssize_t ledkey_text_store_font(struct ledkey_text *text, const char *buf, size_t count)
{
	if (count != ledkey_font_size(&text->font))
		return -EINVAL;

	scoped_guard(spinlock_irqsave, &text->window_lock) {
		memcpy(text->font.map, buf, count);
		publish_digits(text);
	}

	return count;
}

ssize_t ledkey_text_show_step(struct ledkey_text *text, char *buf)
{
	guard(mutex)(&text->lock);

	return ledkey_scroller_show_step(text->scroller, buf);
}

ssize_t ledkey_text_store_step(struct ledkey_text *text, const char *buf, size_t count)
{
	guard(mutex)(&text->lock);

	return ledkey_scroller_store_step(text->scroller, buf, count);
}

static void text_unregister(void *data)
{
	struct ledkey_text *text = data;

	scoped_guard(mutex, &text->lock) {
		ledkey_scroller_destroy(text->scroller);
		WRITE_ONCE(text->scroller, NULL);
		ledkey_content_put(text->content);
	}

	cancel_delayed_work_sync(&text->retry);
}

int ledkey_text_register(struct ledkey_text *text, struct device *dev,
			 struct ledkey_canvas *canvas)
{
	struct ledkey_scroller *scroller;

	text->face = &canvas->layout->face;
	if (!text->face->digits)
		return 0;

	text->canvas = canvas;
	ledkey_font_init(&text->font, text->face->wide);
	text->uses_font = true;
	memset(text->window, ' ', sizeof(text->window));
	mutex_init(&text->lock);
	spin_lock_init(&text->window_lock);
	INIT_DELAYED_WORK(&text->retry, retry_showing);

	scroller = ledkey_scroller_create(dev, text->face->digits, take_window, text);
	if (IS_ERR(scroller))
		return PTR_ERR(scroller);

	text->scroller = scroller;

	return devm_add_action_or_reset(dev, text_unregister, text);
}
