// SPDX-License-Identifier: GPL-2.0-only
/* Decides whose write the digits show. */

#include <linux/pid.h>
#include <linux/sched.h>
#include <linux/sysfs.h>

#include "../compat/compat.h"
#include "layers.h"
#include "text.h"

/* A holder that closes sooner after its first line was a shell's echo, and its text lasts. */
#define SHORTEST_HOLD_MS	1000

static bool is_set(const struct ledkey_content *content)
{
	return content && (content->len || content->is_segments);
}

static bool covers_digits(const struct ledkey_layer *layer)
{
	return layer->content || layer->part.digits;
}

static struct ledkey_content *content_beneath_files(struct ledkey_layers *layers)
{
	return is_set(layers->lasting) ? layers->lasting : layers->clock;
}

/* A colon's own LED blinks for the clock, and must not show through a file's text or a part. */
static int show_top_layers(struct ledkey_layers *layers)
{
	struct ledkey_part part = {};
	struct ledkey_layer *layer;

	list_for_each_entry(layer, &layers->files, link) {
		ledkey_part_merge(&part, &layer->part, ~part.digits);
		if (layer->content)
			return ledkey_text_show(layers->text, layer->content, &part, U32_MAX);
	}

	ledkey_part_merge(&part, &layers->lasting_part, ~part.digits);

	return ledkey_text_show(layers->text, content_beneath_files(layers), &part, part.digits);
}

static void replace_content(struct ledkey_content **slot, struct ledkey_content *content)
{
	ledkey_content_put(*slot);
	*slot = content;
}

static void notify_watchers(struct ledkey_layers *layers)
{
	if (layers->watched)
		sysfs_notify(layers->watched, NULL, "layers");
}

int ledkey_layer_open(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	guard(mutex)(&layers->lock);

	if (layers->num_files == LEDKEY_MAX_FILES)
		return -EUSERS;

	*layer = (struct ledkey_layer) {
		.opener = get_task_pid(current, PIDTYPE_TGID),
		.is_holder = true,
	};
	list_add(&layer->link, &layers->files);
	layers->num_files++;

	return 0;
}

int ledkey_layer_make_temporary(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	guard(mutex)(&layers->lock);

	layer->is_holder = false;
	if (covers_digits(layer))
		notify_watchers(layers);

	return show_top_layers(layers);
}

/* Among holders the newest write wins, but none rises past a temporary text. */
static bool raise_holder(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	struct ledkey_layer *other = layer, *highest = NULL;

	list_for_each_entry_continue_reverse(other, &layers->files, link) {
		if (!covers_digits(other))
			continue;
		if (!other->is_holder)
			break;
		highest = other;
	}

	if (highest)
		list_move_tail(&layer->link, &highest->link);

	return highest;
}

static void begin_write(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	if (!layer->serial)
		layer->first_line = ktime_get();
	if ((layer->is_holder && raise_holder(layers, layer)) || !covers_digits(layer))
		notify_watchers(layers);

	layer->serial = ++layers->writes;
}

int ledkey_layer_write(struct ledkey_layers *layers, struct ledkey_layer *layer,
		       struct ledkey_content *content)
{
	if (!content)
		return -ENOMEM;

	guard(mutex)(&layers->lock);

	begin_write(layers, layer);
	replace_content(&layer->content, content);
	layer->part.digits = 0;

	return show_top_layers(layers);
}

int ledkey_layer_write_part(struct ledkey_layers *layers, struct ledkey_layer *layer,
			    const struct ledkey_part *part)
{
	guard(mutex)(&layers->lock);

	begin_write(layers, layer);
	ledkey_part_merge(&layer->part, part, U32_MAX);

	return show_top_layers(layers);
}

/* As the newest write, what is to last also stays in front of the holders that it has covered. */
static void pass_to_holders_beneath(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	struct ledkey_layer *other = layer;

	list_for_each_entry_continue(other, &layers->files, link) {
		if (!other->is_holder && covers_digits(other))
			return;

		if (layer->content)
			other->part.digits = 0;
		if (layer->content && other->content) {
			replace_content(&other->content, ledkey_content_get(layer->content));
			other->serial = layer->serial;
		}

		ledkey_part_merge(&other->part, &layer->part,
				  other->content ? U32_MAX : other->part.digits);
		if (other->content)
			return;
	}
}

static void set_lasting(struct ledkey_layers *layers, struct ledkey_content *content, u64 serial)
{
	replace_content(&layers->lasting, content);
	layers->lasting_part.digits = 0;
	layers->lasting_serial = serial;
}

static void make_lasting(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	pass_to_holders_beneath(layers, layer);

	if (layer->content)
		set_lasting(layers, ledkey_content_get(layer->content), layer->serial);
	ledkey_part_merge(&layers->lasting_part, &layer->part, U32_MAX);
	layers->lasting_part.digits &= ~layers->lasting_part.emptied;
	layers->lasting_since = ktime_get();
}

void ledkey_layer_close(struct ledkey_layers *layers, struct ledkey_layer *layer)
{
	guard(mutex)(&layers->lock);

	if (layer->is_holder && covers_digits(layer) && layer->serial >= layers->lasting_serial &&
	    ktime_ms_delta(ktime_get(), layer->first_line) < SHORTEST_HOLD_MS)
		make_lasting(layers, layer);

	list_del(&layer->link);
	layers->num_files--;
	put_pid(layer->opener);

	if (covers_digits(layer)) {
		ledkey_content_put(layer->content);
		show_top_layers(layers);
		notify_watchers(layers);
	}
}

int ledkey_layers_write_lasting(struct ledkey_layers *layers, struct ledkey_content *content)
{
	if (!content)
		return -ENOMEM;

	guard(mutex)(&layers->lock);

	set_lasting(layers, content, ++layers->writes);
	layers->lasting_since = ktime_get();
	notify_watchers(layers);

	return show_top_layers(layers);
}

int ledkey_layers_write_clock(struct ledkey_layers *layers, struct ledkey_content *content)
{
	if (!content)
		return -ENOMEM;

	guard(mutex)(&layers->lock);

	if (is_set(content) != is_set(layers->clock))
		notify_watchers(layers);
	replace_content(&layers->clock, content);

	return show_top_layers(layers);
}

ssize_t ledkey_layers_emit_message(struct ledkey_layers *layers, char *page)
{
	const struct ledkey_layer *file;

	guard(mutex)(&layers->lock);

	list_for_each_entry(file, &layers->files, link)
		if (file->content)
			return ledkey_content_emit(file->serial < layers->lasting_serial ?
						   layers->lasting : file->content, page);

	return ledkey_content_emit(content_beneath_files(layers), page);
}

ssize_t ledkey_layers_emit_clock(struct ledkey_layers *layers, char *page)
{
	guard(mutex)(&layers->lock);

	return ledkey_content_emit(layers->clock, page);
}

ssize_t ledkey_layers_emit_list(struct ledkey_layers *layers, char *page)
{
	const struct ledkey_layer *layer;
	int len = 0;

	guard(mutex)(&layers->lock);

	list_for_each_entry(layer, &layers->files, link)
		if (covers_digits(layer))
			len += sysfs_emit_at(page, len, "%s %d\n",
					     layer->is_holder ? "holder" : "temporary",
					     pid_vnr(layer->opener));

	if (is_set(layers->lasting) || layers->lasting_part.digits)
		len += sysfs_emit_at(page, len, "lasting %lld\n",
				     ktime_to_ms(layers->lasting_since));
	if (is_set(layers->clock))
		len += sysfs_emit_at(page, len, "clock\n");

	return len;
}

void ledkey_layers_watch(struct ledkey_layers *layers, struct kobject *folder)
{
	guard(mutex)(&layers->lock);

	layers->watched = folder;
}

void ledkey_layers_init(struct ledkey_layers *layers, struct ledkey_text *text)
{
	mutex_init(&layers->lock);
	INIT_LIST_HEAD(&layers->files);
	layers->text = text;
}

void ledkey_layers_free(struct ledkey_layers *layers)
{
	ledkey_content_put(layers->lasting);
	ledkey_content_put(layers->clock);
}
