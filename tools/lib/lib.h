/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_H
#define LIB_H

#include <linux/compiler.h>
#include <linux/time64.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

/*
 * message.c:
 * Lines for the user, and the one way to fail: a function that fails says why, once, with
 * fail() or fail_null(), and its callers pass the -1 or NULL on in silence. One whose failure
 * may be no error for its caller prints nothing, and returns the reason as text, or NULL.
 */

#define EXIT_USAGE	2

/* Like fprintf() and fputs() through text_make_safe(): for all output that holds foreign text */
__printf(2, 3) void print_safe(FILE *out, const char *format, ...);
void put_safe(const char *text, FILE *out);

/*
 * Each prints "program: ", the text and a newline on standard error, as safely, and leaves
 * errno alone. %m is errno's text.
 */
__printf(1, 0) void vmessage(const char *format, va_list arguments);
__printf(1, 2) void message(const char *format, ...);

/* These return -1 and NULL, for "return fail(...)". */
__printf(1, 2) int fail(const char *format, ...);
#define fail_null(...)	(message(__VA_ARGS__), NULL)

/* Exits with status 1. */
__printf(1, 2) __attribute__((__noreturn__)) void die(const char *format, ...);

/* Exits with status 0, or dies if what was printed has not arrived. */
__attribute__((__noreturn__)) void exit_after_output(void);

/* Points to --help, and exits with EXIT_USAGE. */
__attribute__((__noreturn__)) void exit_for_usage(void);

/* Each of these dies if memory has run out. */
void *must(void *allocated);
void *must_resize(void *array, size_t count, size_t size);
__printf(1, 0) char *must_vformat(const char *format, va_list arguments);
__printf(1, 2) char *must_format(const char *format, ...);

/*
 * arena.c:
 * Memory that lasts until the command ends, so that no early return has any to free.
 * It is not for a daemon's loop. Running out of it ends the program.
 */

/* A file's content. @data is NULL for a file that is not there. */
struct blob {
	const void *data;
	size_t size;
};

struct strings {
	const char **all;
	size_t count;
};

/* Takes over what malloc() returned. */
void *arena_keep(void *allocated);
void *arena_zeroes(size_t size);
char *arena_part(const char *text, size_t length);
#define arena_format(...)	((char *)arena_keep(must_format(__VA_ARGS__)))

/* Returns @array, or a larger copy of it, with room for one more after its @count members. */
void *arena_grow(void *array, size_t count, size_t size);

/* Appends to any struct with @all and @count: arena_add(&list, (struct item) { ... }) */
#define arena_add(list, ...) ({								\
	__auto_type list_ = (list);							\
	typeof(*list_->all) item_ = __VA_ARGS__;					\
											\
	list_->all = arena_grow(list_->all, list_->count, sizeof(item_));		\
	list_->all[list_->count++] = item_;						\
})

/* A loop over many inputs frees all that has come since a mark, and a fuzzer all of it. */
size_t arena_mark(void);
void arena_rewind(size_t mark);
void arena_release(void);

struct blob blob_of_text(const char *text);
bool blob_equal(struct blob a, struct blob b);

/* As zlib has it, which a build without import does not link */
uint32_t blob_crc32(struct blob blob);

void strings_add(struct strings *strings, const char *text);
void strings_add_once(struct strings *strings, const char *text);
bool strings_have(const struct strings *strings, const char *text);
struct strings strings_split(const char *text, const char *separators);
const char *strings_join(const struct strings *strings, const char *separator);

/* @word as it must be typed into a shell, for a command that the user is told to run */
const char *shell_word(const char *word);

/* The paths that match a shell pattern, with their numbers in rising order */
__printf(1, 2) struct strings strings_glob(const char *format, ...);

/* text.c: Text as people write it. */

#define TEXT_ESCAPE_SIZE	4
#define NO_BREAK_SPACE		"\xc2\xa0"

/* A walk through a text, which it cuts up in place */
struct lines {
	unsigned int number;	/* of the line that was given last, from 1 */
	char *next;
};

/*
 * @text has a NUL after its @size bytes, as file_read() leaves it. Returns NULL, or why this is
 * not text ("is UTF-16; ..."), to follow the file's name.
 */
const char *lines_start(struct lines *lines, char *text, size_t size);

/* The next line without a byte-order mark and its LF, CRLF or CR, or NULL after the last */
char *lines_next(struct lines *lines);

/* The same, but trimmed, and never a blank line */
char *lines_next_filled(struct lines *lines);

/* The length of the byte-order mark at @text, or 0 */
size_t text_bom_length(const char *text);

bool starts_with(const char *text, const char *start);
bool ends_with(const char *text, const char *end);

/* Whether @word is one of @words, which have spaces between them */
bool has_word(const char *words, const char *word);

/* The length of the UTF-8 character at @text, or 0 if none is there. @code gets its value. */
size_t text_utf8(const char *text, unsigned int *code);

/* The same, but 0 for a control character too: C0, DEL or C1 */
size_t text_printable(const char *text);

/*
 * Copies @text for a terminal, and returns @shown. All that is not printable, a tab or a newline
 * becomes \xNN, so @shown needs TEXT_ESCAPE_SIZE bytes for each of @text's, and one more.
 */
char *text_make_safe(const char *text, char *shown);

/* How much of a text an error quotes: not all of a long one, and no part of a character */
int text_excerpt(const char *text);

/* Cuts white space, no-break spaces too, from both ends, in place. */
char *text_trim(char *text);

/* Copies what fits, always ends with a NUL, and tells whether all of it did fit. */
bool text_copy(char *target, size_t size, const char *text);

/* Takes decimal digits and nothing else, up to @most. */
bool text_to_number(const char *text, unsigned long most, unsigned long *value);

/* Takes seconds such as "2" or "0.25", up to @most_ms, in whole milliseconds. */
bool text_to_milliseconds(const char *text, unsigned long most_ms, unsigned long *ms);

/*
 * assignment.c:
 * The one reader of "name = value" and "[heading]" lines. It cuts its text up in place.
 */

#define COMMENT_SIGNS	"#;"

/* One line. Its parts are trimmed, and no-break spaces in them are plain ones. */
struct assignment {
	char *heading;		/* what is in the brackets; NULL for any other line */
	char *name;		/* the whole line if it has no equals sign */
	char *value;		/* without quotes and comment; NULL if there is no equals sign */
	char *comment;		/* from its sign on; empty if there is none */
	const char *fault;	/* what is wrong with the quotes or the brackets, or NULL */
};

/* Reads the next line that is neither blank nor a comment. Returns false after the last. */
bool assignment_next(struct lines *lines, struct assignment *assignment);

/*
 * Reads @line as "name = value". The value may have straight or curly quotes. Without them,
 * # or ; at the start of a word begins a comment, so that a text or a path can hold both.
 */
struct assignment assignment_parse(char *line);

/* For a value that is no free text: cuts it at any # or ;, and returns what is left. */
char *assignment_cut_comment(char *value);

/* Whether a trimmed text is a comment, or nothing */
bool assignment_is_comment(const char *text);

/* The length of the quote mark at @text, straight or curly, or 0 */
size_t quote_length(const char *text);

/* console.c: What the user types. Questions go to standard error, which leaves the output clean. */

#define CONSOLE_LINE_SIZE	1024

/* Standard input. It starts as all zeroes. */
struct console {
	char line[CONSOLE_LINE_SIZE];	/* after CONSOLE_LINE, what was typed */
	size_t len;			/* of the next line so far, whether it fits or not */
};

enum console_event { CONSOLE_NOTHING, CONSOLE_LINE, CONSOLE_ENDED };

bool console_is_terminal(void);

/* Returns the trimmed answer, in the arena, or NULL after a message if none will come. */
const char *console_ask(const char *question);

/* CONSOLE_NOTHING is the deadline. The end of the input and a signal are CONSOLE_ENDED. */
enum console_event console_wait(struct console *console, int64_t deadline);

/* file.c: Whole files and sysfs attributes. A failure returns NULL or -1, and sets errno. */

/*
 * Returns the content, to be freed, with a NUL after it. @size may be NULL. More than @limit
 * bytes is EFBIG, even from a device or a pipe that never ends.
 */
char *file_read(const char *path, size_t limit, size_t *size);
char *file_read_fd(int fd, size_t limit, size_t *size);

/* The same for a file that the user named: "-" is standard input, and failure is reported. */
char *file_load(const char *path, size_t limit, size_t *size);

/* Writes all of it, in as many calls as that takes. */
int file_write_fd(int fd, const void *data, size_t size);

/* Creates or replaces a file, with mode 0644 if it is new: all of it or nothing. */
int file_replace(const char *path, const void *data, size_t size);

/*
 * Its core, for a path that is a regular file or nothing. The content goes through @draft, which
 * a later run can clear away, or through a unique name if that is NULL. An old file keeps its
 * owner and mode; a new one gets @mode. It is on the disk when this returns.
 */
int file_replace_via(const char *path, const char *draft, mode_t mode, const void *data,
		     size_t size);

/* Puts on the disk that @path was made, renamed or removed. */
int file_sync_folder_of(const char *path);

/* Reads at most @size - 1 bytes, drops a last newline, adds a NUL and returns the length. */
int attribute_read(const char *folder, const char *name, char *text, size_t size);
int attribute_read_number(const char *folder, const char *name, unsigned long *value);

/* One write(2). The text forms add a newline. */
int attribute_write_bytes(const char *folder, const char *name, const void *data, size_t size);
int attribute_write(const char *folder, const char *name, const char *text);
int attribute_write_number(const char *folder, const char *name, unsigned long value);

/* The last part of the path that a symbolic link holds */
int link_name(const char *folder, const char *name, char *target, size_t size);

/* font.c: A font as text: one "character = segments" a line. */

struct ledkey_font;

/* The driver's default. Here and below, -1 comes after a message. */
int font_reset(struct ledkey_font *font, bool wide);

/*
 * Changes the characters that @text names, and cuts @text up; a NUL follows its @size bytes.
 * Returns their count, or -1 with nothing changed, after naming the wrong lines of the file @name.
 */
int font_parse(struct ledkey_font *font, const char *name, char *text, size_t size);

/* The same for a file; "-" is standard input. */
int font_load(struct ledkey_font *font, const char *path);

/* Every printable character, and any other that is not blank */
void font_print(const struct ledkey_font *font, FILE *out);

/* kernel-log.c: The kernel's log. */

/* Returns it, at its oldest line or with @from_now at its end; or -1, with errno. */
int kernel_log_open(bool from_now);

/* The lines that contain @text, oldest first. It closes @log, which may be -1. */
struct strings kernel_log_find(int log, const char *text);

/* key-names.c: The kernel's names for key codes. */

/* "KEY_MENU", or NULL for a code that has no name */
const char *key_code_name(unsigned int code);

/* Takes "KEY_MENU", "menu" or "BTN_0" in any case. Returns 0 for anything else. */
unsigned int key_code_find(const char *word);

/* monotonic.c: The clock that nobody can step. */

#define NEVER	INT64_MAX

int64_t monotonic_ns(void);
int64_t monotonic_ms(void);

/* names.c: Names as people write them. */

#define NAME_SIZE	200

/*
 * Keeps the letters, in lower case, and the digits of the first @len bytes of @name, and spells
 * a plus sign out: "X96 Max+" is "x96maxplus". What does not fit is dropped.
 */
void name_fold(const char *name, size_t len, char folded[NAME_SIZE]);

/* Whether @folded is one of the names in @list, which have @separator between them */
bool name_in_list(const char *folded, const char *list, const char *separator);

/* process.c: Other programs that run now. Zombies do not count. */

struct process {
	long id;
	char name[16];	/* the kernel keeps 15 bytes of it */
	char state;	/* as ps shows it: 'T' is stopped */
};

bool process_read(long id, struct process *process);
bool process_find(const char *name, struct process *process);

/* root.c: The files of the system being changed. Paths and symbolic links stay below its folder. */

struct root {
	const char *folder;	/* where it is mounted, without a last slash: "" for this system */
	bool dry_run;		/* only say what would change */
	FILE *out;		/* where each change is told, or NULL */
	unsigned int changes;	/* files written or removed */
};

#define THIS_ROOT	(&(struct root) { .folder = "" })

/* @folder may be NULL for "/". Here and below, -1 comes after a message. */
int root_open(struct root *root, const char *folder, bool dry_run);

/* Waits for any other ledkeyctl that is changing it. Returns a descriptor; closing it unlocks. */
int root_lock(const struct root *root);

/* Whether it is the system that this kernel runs, and neither a card nor a chroot */
bool root_is_running(const struct root *root);

/* @path as the user would type it */
const char *root_shown(const struct root *root, const char *path);
const char *path_folder(const char *path);
const char *path_name(const char *path);

bool root_has_file(const struct root *root, const char *path);
bool root_has_folder(const struct root *root, const char *path);

/* The paths of what is in a folder, in version order; with @depth above 0, also of what is below */
struct strings root_list(const struct root *root, const char *folder, int depth);

/* A missing file is no failure: it returns a blob without data. A NUL follows the content. */
int root_read(const struct root *root, const char *path, struct blob *content);

/* Makes the folders, then replaces the file in one step and waits for the disk. */
int root_write(struct root *root, const char *path, struct blob content);
int root_remove(struct root *root, const char *path);

/* Leaves a folder that is not empty, or is a mount point. */
int root_remove_folder(struct root *root, const char *path);

/*
 * segments.c:
 * Digits in the terminal. A pattern has bit 0 for a, 6 for g and 7 for the point. That of a wide
 * digit, which has 14 segments, has 6 for g1, 7 for g2, 8 to 13 for h to m, and 14 for the point.
 */

#define SEG7_POINT	0x80

/* The letter of each bit */
#define SEG7_LETTERS	"abcdefgp"

/* Draws lines of ASCII. @colons has a bit for each digit that a lit colon follows. */
void segments_draw(FILE *out, bool wide, const uint16_t *patterns, unsigned int count,
		   uint32_t colons);
void seg7_draw(FILE *out, const uint8_t *patterns, unsigned int count, uint32_t colons);

/* Draws one digit with the letters of its segments. */
void seg7_draw_legend(FILE *out);

/* "a", "g1" and so on, up to "p" */
const char *segment_name(bool wide, unsigned int bit);

/* "top", "upper right" and so on, up to "point" */
const char *segment_place(bool wide, unsigned int bit);

/* wait.c: Waiting that a signal ends, so that a command can tidy up before it dies. */

#define FOREVER	(-1)
#define NO_FILE	(-1)

enum wait_end { WAIT_READABLE, WAIT_TIME_UP, WAIT_SIGNALLED };

/* From here on, signals that would end the program only end a wait. */
void wait_catch_signals(void);

/* The same for one more signal, even if it was set to be ignored */
void wait_catch_signal(int number);

/* Returns a signal that came, which then ends no more waits; or 0. */
int wait_take_signal(void);

/* Dies of the signal that came, if one did. */
void wait_release_signals(void);

/* The deadline @ms from now, or FOREVER for FOREVER */
int64_t wait_deadline(long ms);

/* @deadline is as monotonic_ms() counts. The first of @files is left free for the signals. */
enum wait_end wait_for_any(struct pollfd *files, size_t count, int64_t deadline);
enum wait_end wait_for(int fd, int64_t deadline);

#endif
