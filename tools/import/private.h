/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMPORT_PRIVATE_H
#define IMPORT_PRIVATE_H

#include <archive.h>
#include <stdint.h>
#define ZLIB_CONST
#include <zlib.h>

#include "hints.h"
#include "import.h"

/* openvfd/vfd-layout.c: From openvfd's description of a display to a chip and its cells. */

#define VFD_MIN_CHARS	5
#define VFD_MAX_CHARS	7
#define VFD_ICONS	7

/* What openvfd is told */
struct vfd_layout {
	uint8_t chars[VFD_MAX_CHARS];	/* slots: the icon word's, then each digit's */
	uint8_t num_chars;
	uint8_t dot_bits[VFD_ICONS];	/* each icon's bit in the icon word */
	uint8_t type;			/* picks the order of segments and the set of icons */
	uint8_t flags;			/* common anode, slow bus */
	uint8_t controller;
};

/* Where each setting stands, to open a message with */
struct vfd_origins {
	const char *chars;
	const char *dot_bits;
	const char *type;
};

/* Refuses all but the LED chips. This and the next give 0, or -1 after a message. */
int vfd_check_controller(unsigned int controller, const char *origin);

/* Sets the chip, the clock, the digits and the icons of @panel, and notes what is doubtful. */
int vfd_lay_out(struct panel *panel, const struct vfd_layout *layout,
		const struct vfd_origins *origins);

/*
 * finding.c:
 * What a file tells of a panel, and the readers of each kind of file. All is in the arena.
 */

/*
 * In a tree that was compiled from a text, a property whose value cannot be worked out has this
 * after its name. Its value is then the list of unknown macros, such as "GPIODV_27", or its text.
 */
#define UNRESOLVED	"?"

struct input;

/* One description of a panel */
struct finding {
	const char *where;			/* in the file; NULL if that has nothing else */
	const struct chip_name *hint;		/* the chip that its names mention */
	struct wiring_pin pins[PANEL_LINES];	/* an unknown one has no pad and no controller */
	const char *problems[PANEL_LINES];	/* why a pin that the file names cannot be read */
	bool is_unordered;			/* the file does not say which pin is which */
	const struct soc *soc;
	enum numbering numbering;
	bool has_vfd;
	struct vfd_layout vfd;			/* checked only if this finding is chosen */
	struct panel panel;			/* notes; with a layout, also all but the pins */
};

struct findings {
	const char *name;			/* of the file */
	const struct wiring_choice *choice;
	struct finding *all[IMPORT_MAX_PANELS];	/* no two of them agree */
	unsigned int count;
	const char *problem;	/* why the first place that looked like a panel's is of no use */
};

/* What is known of a tree that was compiled from a text */
struct source {
	const struct soc *soc;		/* that the name of an included file mentions */
	const char *open_node;		/* inside which the text ends, or NULL */
	struct strings unknown;		/* names that an #if asks for and the text lacks */
};

bool finding_has_pin(const struct finding *finding, enum panel_line line);

/* The same, but the user's own pin counts too. */
bool findings_have_line(const struct findings *findings, const struct finding *finding,
			enum panel_line line);

/* The SoC that the user names, or else the box's, or NULL */
const struct soc *findings_default_soc(const struct findings *findings);

/*
 * Keeps @finding unless one agrees with it. Without a clock and a data pin, it becomes the problem.
 * This and all others that return an int return 0, or -1 after a message.
 */
int findings_add(struct findings *findings, struct finding *finding);

/* Makes a panel of the only finding, of number @chosen from 1, or else of the one asked for. */
int findings_panel(const struct findings *findings, unsigned long chosen, struct panel *panel);

/* Undoes what forums, mail and patches do to a text, in place. Each line keeps its number. */
void paste_tidy(char *text);
bool paste_is_patch(const char *text);

bool dts_looks_like(const char *text);
bool fex_looks_like(const char *text);
bool gpio_listing_looks_like(const char *text);
bool vfd_conf_looks_like(const char *text);

/* Each adds what it finds. Those that take a text that is not const cut it up. */
int dts_read(const char *text, bool is_patch, struct findings *findings);
int fex_read(char *text, struct findings *findings);
int gpio_listing_read(char *text, struct findings *findings);
int vfd_conf_read(char *text, struct findings *findings);
int firmware_read(struct input *input, struct findings *findings);

/* @number is the tree's in its image, or 0 if it was compiled from @source. */
int nodes_read(struct findings *findings, const void *tree, unsigned int number,
	       const struct source *source);

/*
 * Compiles text that dtc would refuse: a file without its includes, or a few nodes amid prose.
 * @open_node gets the node inside which it ends, or NULL. On failure it returns NULL and @fault.
 */
const void *dts_compile(const char *text, const char **open_node, const char **fault);

/* The length of the quoted string at @text, or of the rest of its line if it does not end there */
size_t dts_string_length(const char *text);

/* Whether a node is spi-gpio or i2c-gpio, has all pins in one "gpios", or places its digits */
bool node_is_gpio_bus(const void *tree, int node);
bool node_has_pin_list(const void *tree, int node);
bool node_has_cells(const void *tree, int node);

/* @is_source allows a guess at a controller that the text lacks. */
void node_read_pins(const struct findings *findings, struct box *box, int node, bool is_source,
		    struct finding *finding);

/* For a finding whose hint is set. A layout that is of no use becomes a note. */
void node_read_layout(const void *tree, int node, struct finding *finding);

/*
 * firmware/stream.c:
 * Bytes that are read once, from the front: a file's, or what another stream holds.
 */

#define SIZE_UNKNOWN	UINT64_MAX
#define GZIP_MAGIC	"\x1f\x8b\x08"

struct span {
	const unsigned char *data;
	size_t size;
};

struct stream {
	/* Returns how many of @size bytes it has put in @data; 0 is the end. */
	size_t (*read)(struct stream *stream, unsigned char *data, size_t size);
	struct input *input;
	struct stream *parent;	/* NULL for the file's own */
	unsigned int depth;	/* how many streams hold it */
	uint64_t size;		/* or SIZE_UNKNOWN */
	uint64_t position;	/* how many bytes have been skipped */
	uint64_t produced;	/* how many have been read; the rest are in @buffer, from @start */
	unsigned char *buffer;
	size_t room, start;
	bool ended;
	bool cut;		/* the parent ended too soon */
	bool damaged;		/* the parent's bytes made no sense */
	union {
		struct archive *archive;
		struct {
			z_stream state;
			int status;
			bool is_gzip;
		} zlib;
		struct {
			uint32_t block_size, chunks_left;
			uint64_t bytes_left;	/* of this chunk */
			bool is_raw;		/* or else it repeats @word */
			unsigned char word[4];
		} sparse;
	};
};

/* The user's file, with its progress and the limits on reading it */
struct input {
	struct stream stream;
	FILE *file;
	const char *name;
	uint64_t unpacked;
	bool failed;			/* a message has said why; every stream then ends */
	int64_t progress_due_ms;	/* 0 for never */
	int progress_width;
};

bool span_has(struct span span, size_t offset, const char *magic);

/* Returns the first offset from @offset on at which all of @magic stands, or else the size. */
size_t span_find(struct span span, size_t offset, const char *magic);
uint64_t little_endian(const unsigned char *data, size_t size);

/* These two return 0, or -1 after a message if the file is over a limit. */
int input_open(struct input *input, FILE *file, const char *name);
int input_count_unpacked(struct input *input, size_t size);

/* Returns -1. Only the first cause is shown: the others follow from it. */
__printf(2, 3) int input_fail(struct input *input, const char *format, ...);
void input_end_progress(struct input *input);

/* Only for a file of known size */
void input_seek(struct input *input, uint64_t position);

void stream_open(struct stream *stream, struct stream *parent,
		 size_t (*read)(struct stream *stream, unsigned char *data, size_t size));
void stream_close(struct stream *stream);

/* Returns the next @size bytes or more; fewer only at the end. They last until the next call. */
struct span stream_peek(struct stream *stream, size_t size);

/* Returns false if the stream ends first. */
bool stream_skip(struct stream *stream, uint64_t size);

/* Each of these opens a stream of what @parent holds from its position on. */
void stream_open_part(struct stream *stream, struct stream *parent, uint64_t size);
void stream_open_deflated(struct stream *stream, struct stream *parent, bool is_gzip);
bool stream_open_sparse(struct stream *stream, struct stream *parent);	/* false: no header */
void stream_open_member(struct stream *stream, struct stream *parent, struct archive *archive);

/* Makes @archive read from @stream. Returns libarchive's status. */
int stream_feed_archive(struct stream *stream, struct archive *archive, bool with_seeking);

/* Whether all of a gzip header fits: in gigabytes, its magic alone proves nothing */
bool gzip_starts(struct stream *stream);

/* firmware/formats.c: The kinds of file that firmware comes in, known by how they start. */

#define TREE_MAGIC	"\xd0\x0d\xfe\xed"
#define DTBO_MAGIC	"\xd7\xb7\xab\x1e"
#define SPARSE_MAGIC	"\x3a\xff\x26\xed"
#define ZIP_MAGIC	"PK\3\4"
#define SEVEN_ZIP_MAGIC	"7z\xbc\xaf\x27\x1c"
#define IMAGEWTY_MAGIC	"IMAGEWTY"

struct format {
	const char *name;
	size_t offset;		/* of the magic */
	const char *magic;
	uint64_t (*least_size)(const unsigned char *header);	/* that its header promises */
	int (*support)(struct archive *archive);		/* if libarchive reads it */
	const char *advice;	/* if its content cannot be read here */
};

/* Each of these looks at the start of @stream, and skips nothing. NULL is no known kind. */
const struct format *format_of(struct stream *stream);

/* Returns the size below which a file of this @format is cut short, or 0. */
uint64_t format_least_size(const struct format *format, struct stream *stream);

/* Finds a file in the table of an IMAGEWTY image. Returns its size, or 0. */
uint64_t imagewty_find(struct stream *stream, const char *name, uint64_t *offset);

#endif
