/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Who has the digits. From the bottom: the clock, the lasting text, and a layer
 * for each file that has the character node open for writing. All but the clock
 * may have a part, and what is beneath shows on the other digits.
 *
 * A function that is passed a content takes it over, and returns -ENOMEM if that is NULL.
 */
#ifndef LEDKEY_LAYERS_H
#define LEDKEY_LAYERS_H

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>

#include "part.h"

/* Bounds the memory that users can pin, and keeps the list of layers within a page. */
#define LEDKEY_MAX_FILES	64

struct kobject;
struct ledkey_content;
struct ledkey_text;
struct pid;

/* What one open file shows */
struct ledkey_layer {
	struct list_head link;
	struct ledkey_content *content;	/* NULL until it writes all digits */
	struct ledkey_part part;	/* what it has written to some since */
	u64 serial;			/* of its last write; 0 before the first */
	struct pid *opener;
	ktime_t first_line;
	bool is_holder;			/* it has not asked to be temporary */
};

struct ledkey_layers {
	struct ledkey_text *text;
	struct mutex lock; /* protects the rest, and each file's layer */
	struct list_head files;		/* top first */
	unsigned int num_files;
	struct ledkey_content *lasting;	/* NULL or empty if there is none */
	struct ledkey_content *clock;	/* likewise */
	struct ledkey_part lasting_part;
	ktime_t lasting_since;
	u64 lasting_serial;		/* of the write that made @lasting */
	u64 writes;			/* gives each write its serial */
	struct kobject *watched;	/* the display's folder, while the node is registered */
};

/* Fails with -EUSERS if LEDKEY_MAX_FILES are open. */
int ledkey_layer_open(struct ledkey_layers *layers, struct ledkey_layer *layer);
int ledkey_layer_make_temporary(struct ledkey_layers *layers, struct ledkey_layer *layer);
int ledkey_layer_write(struct ledkey_layers *layers, struct ledkey_layer *layer,
		       struct ledkey_content *content);
int ledkey_layer_write_part(struct ledkey_layers *layers, struct ledkey_layer *layer,
			    const struct ledkey_part *part);
void ledkey_layer_close(struct ledkey_layers *layers, struct ledkey_layer *layer);

int ledkey_layers_write_lasting(struct ledkey_layers *layers, struct ledkey_content *content);
int ledkey_layers_write_clock(struct ledkey_layers *layers, struct ledkey_content *content);

/* What the files message, clock and layers read */
ssize_t ledkey_layers_emit_message(struct ledkey_layers *layers, char *page);
ssize_t ledkey_layers_emit_clock(struct ledkey_layers *layers, char *page);
ssize_t ledkey_layers_emit_list(struct ledkey_layers *layers, char *page);

/* From now on, a change to the list wakes those who poll it in @folder; NULL ends that. */
void ledkey_layers_watch(struct ledkey_layers *layers, struct kobject *folder);

void ledkey_layers_init(struct ledkey_layers *layers, struct ledkey_text *text);
void ledkey_layers_free(struct ledkey_layers *layers);

#endif
