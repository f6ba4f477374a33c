// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "board.h"

#define MAX_CPU_SECONDS		10
#define MAX_MEMORY_BYTES	(256 << 20)
#define MAX_COMPLAINT_BYTES	2000
#define EXIT_NOT_RUN		127

#define IDENTIFIER	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
#define DIRECTIVES	"define undef if ifdef ifndef elif else endif error"
#define LED_FUNCTION	"LED_FUNCTION_"

/* An empty macro. After it, cpp takes nothing on the line for a directive. */
#define PLAIN_LINE	"__plain_line"

static const char known_macros[] = ""
#include "dt-macros.inc"
	;

/* These can open files. */
static const char *const removed_macros[] = {
	"__has_include", "__has_include_next", "__has_embed", "_Pragma", NULL
};

static void limit(int resource, rlim_t most)
{
	setrlimit(resource, &(struct rlimit) { most, most });
}

/* Returns the wait status, or -1. */
static int run_limited(const char *const argv[], const int files[3])
{
	pid_t child = fork();
	int status;

	if (child)
		return child < 0 || waitpid(child, &status, 0) < 0 ? -1 : status;

	for (int fd = 0; fd < 3; fd++)
		dup2(files[fd], fd);
	limit(RLIMIT_CORE, 0);
	limit(RLIMIT_CPU, MAX_CPU_SECONDS);
	limit(RLIMIT_FSIZE, TREE_MAX_BYTES);
	limit(RLIMIT_DATA, MAX_MEMORY_BYTES);
	execvp(argv[0], (char *const *)argv);
	_exit(EXIT_NOT_RUN);
}

/* Files in memory stand in for pipes, so that neither side can block. */
static struct blob run_filter(const char *const argv[], const char *package, const char *input,
			      const char **complaints)
{
	char *said = arena_zeroes(MAX_COMPLAINT_BYTES + 1);
	struct blob output = {};
	int files[3], status = -1;

	for (int fd = 0; fd < 3; fd++)
		files[fd] = memfd_create(argv[0], MFD_CLOEXEC);
	if (files[2] >= 0 && pwrite(files[0], input, strlen(input), 0) == (ssize_t)strlen(input))
		status = run_limited(argv, files);

	*complaints = said;
	if (status < 0 || pread(files[2], said, MAX_COMPLAINT_BYTES, 0) < 0)
		*complaints = arena_format("cannot run %s: %m\n", argv[0]);
	else if (WEXITSTATUS(status) == EXIT_NOT_RUN)
		*complaints = arena_format("cannot run %s. Install it: sudo apt install %s\n",
					   argv[0], package);
	else if ((WIFSIGNALED(status) && WTERMSIG(status) != SIGABRT) ||
		 strstr(said, "out of memory") || strstr(said, "limit exceeded"))
		*complaints = arena_format("it is over the limit of %s's time, memory or output\n",
					   argv[0]);
	else if (!status && !lseek(files[1], 0, SEEK_SET))
		output.data = arena_keep(file_read_fd(files[1], TREE_MAX_BYTES, &output.size));

	for (int fd = 0; fd < 3; fd++)
		close(files[fd]);

	return output;
}

/* Returns the word after a line's opening #, or "". In #gpio-cells, that is all of the name. */
static const char *directive_of(const char *line, const char **rest)
{
	line += strspn(line, " \t");
	if (*line != '#')
		return "";

	line += 1 + strspn(line + 1, " \t");
	*rest = line + strspn(line, IDENTIFIER "-");

	return arena_part(line, *rest - line);
}

static bool is_followed(const char *directive)
{
	return *directive && has_word(DIRECTIVES, directive);
}

bool cpp_is_needed(const char *source)
{
	static const char *const signs[] = {
		"#include", "GPIO_", "KEY_", "BTN_", "LED_", "MATRIX_KEY", "RK_P", NULL
	};
	const char *rest;

	for (const char *const *sign = signs; *sign; sign++)
		if (strstr(source, *sign))
			return true;
	for (const char *line = source; *line; line += strcspn(line, "\r\n")) {
		line += strspn(line, "\r\n");
		if (is_followed(directive_of(line, &rest)))
			return true;
	}

	return false;
}

/* LED_FUNCTION_DISK_READ is "disk-read". */
static void define_led_functions(FILE *out, const char *source)
{
	for (const char *at = source; (at = strstr(at, LED_FUNCTION));) {
		const char *end = at + strspn(at, IDENTIFIER);

		fprintf(out, "#define %.*s \"", (int)(end - at), at);
		for (at += strlen(LED_FUNCTION); at < end; at++)
			fputc(*at == '_' ? '-' : tolower((unsigned char)*at), out);
		fputs("\"\n", out);
	}
}

/* Leaves cpp only the DIRECTIVES, however another one is spelt. */
static void write_line(FILE *out, const char *line)
{
	const char *rest = "", *directive = directive_of(line, &rest);

	if (!strcmp(directive, "include")) {
		/* A comment may start or end after the file's name. */
		rest = strpbrk(rest + strspn(rest, " \t\""), "\">");
		line = rest ? rest + 1 : "";
	} else if (isdigit((unsigned char)*directive) && strchr(rest, '"')) {
		line = "";	/* a line number from an earlier run of cpp */
	}

	fprintf(out, "%s%s\n", is_followed(directive) ? "" : PLAIN_LINE " ", line);
}

char *cpp_run(const char *source, const char *macros, const char **complaints)
{
	static const char *const argv[] = {
		"cpp", "-nostdinc", "-undef", "-w", "-x", "assembler-with-cpp", "-", NULL
	};
	struct lines lines = { .next = arena_part(source, strlen(source)) };
	bool is_continued = false;
	char *input, *line;
	size_t size;
	FILE *out = must(open_memstream(&input, &size));

	fprintf(out, "%s%s#define " PLAIN_LINE "\n", known_macros, macros);
	for (const char *const *name = removed_macros; *name; name++)
		fprintf(out, "#undef %s\n", *name);
	define_led_functions(out, source);
	fputs("#line 1\n", out);
	while ((line = lines_next(&lines))) {
		if (is_continued)
			fprintf(out, "%s\n", line);
		else
			write_line(out, line);
		fflush(out);
		is_continued = input[size - 2] == '\\';
	}
	fclose(out);

	return (char *)run_filter(argv, "cpp", arena_keep(input), complaints).data;
}

/* Misspells dtc's two ways to open a file. Outside a comment, that is a syntax error. */
static bool disable_includes(char *source)
{
	bool has_any = false;

	for (char *at = source; (at = strstr(at, "/inc")); at++) {
		const char *name = starts_with(at, "/include/") ? at + strlen("/include/") : "";

		if (starts_with(at, "/incbin/") || name[strspn(name, " \t\n\v\f\r")] == '"') {
			at[1] = 'I';
			has_any = true;
		}
	}

	return has_any;
}

const void *dtc_run(const char *source, bool force, const char **complaints)
{
	const char *const argv[] = {
		"dtc", force ? "-fqqq" : "-q", "-@", "-I", "dts", "-O", "dtb", "-", NULL
	};
	char *input = arena_part(source, strlen(source));
	bool names_files = disable_includes(input);
	struct blob output = run_filter(argv, "device-tree-compiler", input, complaints);

	if (output.data && !tree_from(output))
		*complaints = "its nodes are nested deeper than any device tree's\n";
	else if (!output.data && names_files)
		*complaints = arena_format("%s/include/ and /incbin/ are not followed: %s\n",
					   *complaints, "compile it with dtc -@ first");

	return output.data ? tree_from(output) : NULL;
}

const void *dtc_compile(struct blob source, const char *path)
{
	const char *text = arena_part(source.data, source.size), *complaints;
	const void *tree = dtc_run(text, false, &complaints);

	if (!tree && cpp_is_needed(text)) {
		text = cpp_run(text, "", &complaints);
		tree = text ? dtc_run(text, false, &complaints) : NULL;
	}
	if (!tree) {
		put_safe(complaints, stderr);
		fail("dtc cannot compile %s, which it calls <stdin>", path);
	}

	return tree;
}
