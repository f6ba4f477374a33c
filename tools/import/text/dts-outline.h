/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMPORT_DTS_OUTLINE_H
#define IMPORT_DTS_OUTLINE_H

#include <stdbool.h>

#define DTS_WORD	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/* One node of a source, however often and by whichever name the text opens it */
struct dts_place {
	const char *path;
	struct dts_place *parent;
	bool is_needed;
	bool is_whole;		/* all that is below it is needed too */
};

struct outline {
	void *names;		/* a tree of tsearch() */
};

struct dts_place *outline_find(const struct outline *outline, const char *text);
void outline_name(struct outline *outline, const char *text, struct dts_place *place);
struct dts_place *outline_child(struct outline *outline, struct dts_place *parent,
				const char *name);

/* Each property is noted as it is read. Once all are, the nodes that it refers to are followed. */
void outline_property(struct outline *outline, struct dts_place *place, const char *key,
		      const char *value);
void outline_follow(struct outline *outline, const struct dts_place *place, const char *key,
		    const char *value);
bool outline_keeps(const struct dts_place *place);
void outline_free(struct outline *outline);

#endif
