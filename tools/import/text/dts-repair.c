// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rewrites a text into source that dtc takes. What is no node or property is passed over. Each
 * node and each run of properties is written with its whole path, so that their order and any
 * missing brace do not matter:
 *
 *	/ { spi { panel@0 { reg = <0>; }; }; };
 */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <linux/minmax.h>

#include "import/private.h"
#include "dts-outline.h"

#define BLANKS		" \t\n\v\f"
#define NAME		DTS_WORD ",.+*#?@-"

/* A box's tree takes at most a quarter of these. */
#define MAX_STATEMENTS	100000
#define MAX_NODES	10000
#define MAX_DEPTH	(TREE_MAX_DEPTH - 3)
#define MAX_NAME	100
#define MAX_BAD_VALUES	8
#define SHOWN_LENGTH	60

struct node {
	const char *name;
	const char *opening;	/* "/ { spi {" */
	unsigned int depth;	/* the number of braces in that */
	const struct node *outer;	/* where its closing brace leads, or NULL */
	struct dts_place *place;
};

struct statement {
	const struct node *node;
	const char *text;	/* a property's name, or all of another statement */
	const char *value;	/* of a property; empty for a flag */
	struct dts_place *place;	/* it is left out with this node */
	bool is_bad;		/* dtc has refused the value */
};

struct repair {
	const char *at;
	const struct node *node;	/* NULL outside of all */
	struct strings new_labels;	/* for the next node */
	size_t labels;
	struct outline outline;
	struct node root;
	struct node pasted;		/* for properties that came without their node */
	struct statement *all;
	size_t count;
	size_t non_properties;
	const char *fault;
};

size_t dts_string_length(const char *text)
{
	size_t i = 1;

	while (text[i] && text[i] != '\n' && text[i] != '"')
		i += 1 + (text[i] == '\\' && text[i + 1] && text[i + 1] != '\n');

	return i + (text[i] == '"');
}

static bool take(struct repair *parser, const char *text)
{
	parser->at += strspn(parser->at, BLANKS);
	if (!starts_with(parser->at, text))
		return false;
	parser->at += strlen(text);

	return true;
}

static const char *take_word(struct repair *parser, const char *characters)
{
	const char *word = parser->at + strspn(parser->at, BLANKS);

	parser->at = word + strspn(word, characters);

	return parser->at > word ? arena_part(word, min_t(size_t, parser->at - word, MAX_NAME)) :
				   NULL;
}

static struct statement *add(struct repair *parser, const struct node *node, const char *text,
			     const char *value)
{
	struct dts_place *place = node ? node->place : NULL;

	arena_add(parser, (struct statement) { node, text, value, place, false });
	if (value)
		outline_property(&parser->outline, place, text, value);
	parser->non_properties += !value;
	if (parser->count > MAX_STATEMENTS || parser->non_properties > MAX_NODES ||
	    parser->labels > MAX_NODES)
		parser->fault = "it has more nodes, properties or labels than any device tree";

	return &parser->all[parser->count - 1];
}

static struct node *new_node(struct repair *parser, const char *name, const char *opening,
			     unsigned int depth, struct dts_place *place)
{
	struct node *node = arena_zeroes(sizeof(*node));

	*node = (struct node) { name, opening, depth, parser->node, place };
	if (depth > MAX_DEPTH)
		parser->fault = "its nodes are nested deeper than any device tree's";

	return node;
}

static struct node *add_child(struct repair *parser, const struct node *parent, const char *name)
{
	struct dts_place *place = outline_child(&parser->outline, parent->place, name);
	const char *text;

	for (size_t i = 0; i < parser->new_labels.count; i++)
		outline_name(&parser->outline, arena_format("&%s", parser->new_labels.all[i]),
			     place);
	parser->labels += parser->new_labels.count;
	strings_add(&parser->new_labels, name);
	text = arena_format("%s { };", strings_join(&parser->new_labels, ": "));
	add(parser, parent, text, NULL)->place = place;
	parser->new_labels = (struct strings) {};

	return new_node(parser, name, arena_format("%s %s {", parent->opening, name),
			parent->depth + 1, place);
}

static struct node *open_root(struct repair *parser)
{
	return new_node(parser, "/", parser->root.opening, 1, parser->root.place);
}

static struct dts_place *labelled(const struct repair *parser, const char *label)
{
	return label ? outline_find(&parser->outline, arena_format("&%s", label)) : NULL;
}

/* Takes what follows an ampersand. A node that an included file defines is put below the root. */
static const struct node *take_reference(struct repair *parser)
{
	const struct node *node = open_root(parser);
	const char *name;

	if (!take(parser, "{")) {
		name = take_word(parser, DTS_WORD);
		if (labelled(parser, name))
			return new_node(parser, name, arena_format("&%s {", name), 1,
					labelled(parser, name));
		return name ? add_child(parser, node, name) : NULL;
	}
	while (take(parser, "/") && !parser->fault && (name = take_word(parser, NAME)))
		node = add_child(parser, node, name);

	return take(parser, "}") ? node : NULL;
}

/* Without its semicolon, a value ends with its line. */
static const char *take_value(struct repair *parser)
{
	const char *start = parser->at + strspn(parser->at, BLANKS), *at, *line_end = NULL;
	struct strings lines;

	for (at = start; !strchr(";={}", *at); at++) {
		if (*at == '\n')
			line_end = line_end ?: at;
		else if (*at == '"')
			at += dts_string_length(at) - 1;
		else if (starts_with(at, "&{"))
			at += 1 + strspn(at + 2, NAME "/}");
	}
	parser->at = *at == ';' ? at : line_end ?: at;
	lines = strings_split(text_trim(arena_part(start, parser->at - start)), "\n");

	return strings_join(&lines, " ");
}

/* Skips at least one character. */
static void read_statement(struct repair *parser)
{
	const struct node *node = parser->node, *root = &parser->root, *target;
	const char *name = take_word(parser, NAME);

	/* A label is on its node's line, which tells it from the end of a sentence. */
	if (name && *parser->at == ':' && tree_is_label(name) &&
	    parser->at[1 + strspn(parser->at + 1, " \t")] != '\n') {
		strings_add(&parser->new_labels, name);
		parser->at++;
		return;
	}

	if (name && take(parser, "{")) {
		parser->node = add_child(parser, node ?: root, name);
	} else if (name && take(parser, "=")) {
		const char *value = take_value(parser);

		add(parser, node ?: &parser->pasted, name, *value ? value : "nothing");
	} else if (name) {
		if (node && take(parser, ";"))
			add(parser, node, name, "");
	} else if (take(parser, "/delete-node/")) {
		bool by_label = take(parser, "&");

		name = take_word(parser, NAME);
		if (by_label && labelled(parser, name))
			add(parser, NULL, arena_format("/delete-node/ &%s;", name), NULL)->place =
				labelled(parser, name);
		else if (name)
			add(parser, node ?: root, arena_format("/delete-node/ %s;", name), NULL);
	} else if (take(parser, "/delete-property/")) {
		name = take_word(parser, NAME);
		if (name)
			add(parser, node ?: root,
			    arena_format("/delete-property/ %s; /delete-property/ %s%s;",
					 name, name, UNRESOLVED), NULL);
	} else if (take(parser, "/")) {
		if (take(parser, "{"))
			parser->node = open_root(parser);
	} else if (take(parser, "&")) {
		parser->new_labels = (struct strings) {};
		target = take_reference(parser);
		if (target && take(parser, "{"))
			parser->node = target;
	} else if (take(parser, "}")) {
		parser->node = node ? node->outer : NULL;
	} else if (*parser->at) {
		parser->at++;
	}
	parser->new_labels = (struct strings) {};
}

/* The start of a value, as a string for dtc */
static const char *quoted(const char *value)
{
	char *text = arena_format("\"%.*s\"", SHOWN_LENGTH, value);

	for (char *at = text + 1; at[1]; at++)
		*at = strchr("\"\\", *at) ? '\'' : *at;

	return text;
}

/*
 * Returns NULL if a value is one for dtc, or else what stands for it. Amlogic's pads have other
 * numbers on each SoC and kernel, so their macros are kept as names, but not in a sum.
 */
static const char *unresolved(const char *value)
{
	struct strings names = {};
	int depth = 0;

	if (*value && (!strchr("<[\"/&", *value) || !strchr(">]\"", value[strlen(value) - 1])))
		return quoted(value);

	for (const char *at = value; *at;) {
		size_t length = strspn(at, DTS_WORD);

		if (length && !isdigit((unsigned char)*at)) {
			if (depth && (depth > 1 || at[-1] != '(' || at[length] != ')'))
				return quoted(value);
			strings_add(&names, quoted(arena_part(at, length)));
		}

		depth += (*at == '(') - (*at == ')');
		if (*at == '"')
			length = dts_string_length(at);
		else if (*at == '[')
			length = strcspn(at, "]");
		else if (*at == '&' && !depth)
			length = 1 + strspn(at + 1, at[1] == '{' ? NAME "{/" : DTS_WORD);
		else if (starts_with(at, "/bits/"))
			length = strlen("/bits/");
		at += length ?: 1;
	}

	return names.count ? strings_join(&names, ", ") : NULL;
}

static bool continues_run(const struct repair *parser, size_t index)
{
	const struct statement *all = parser->all;

	return index && index < parser->count && all[index].value && all[index - 1].value &&
	       all[index].node == all[index - 1].node;
}

/* Each takes one line, by which dtc's errors name it. */
static void write_statement(FILE *out, const struct repair *parser, size_t index)
{
	const struct statement *statement = &parser->all[index];
	const char *name = statement->text, *value = statement->value, *stand_in = NULL;
	const struct node *node = statement->node;

	if (value)
		stand_in = statement->is_bad ? quoted(value) : unresolved(value);

	if (node && !continues_run(parser, index))
		fprintf(out, "%s ", node->opening);
	if (stand_in)
		fprintf(out, "/delete-property/ %s; %s" UNRESOLVED " = %s;", name, name, stand_in);
	else if (value)
		fprintf(out, "/delete-property/ %s" UNRESOLVED "; %s%s%s;", name, name,
			*value ? " = " : "", value);
	else
		fputs(name, out);
	for (unsigned int i = 0; node && i < node->depth && !continues_run(parser, index + 1); i++)
		fputs(" };", out);
	fputc('\n', out);
}

static const void *compile(const struct repair *parser, const char **fault)
{
	char *source;
	size_t size;
	FILE *out = must(open_memstream(&source, &size));

	/* The statements start in line 2. */
	fputs("/dts-v1/; /plugin/; / { pasted { }; };\n", out);
	for (size_t i = 0; i < parser->count && ftell(out) <= TREE_MAX_BYTES; i++)
		write_statement(out, parser, i);
	fclose(out);
	arena_keep(source);

	*fault = "it makes a larger tree than any box has";

	return size > TREE_MAX_BYTES ? NULL : dtc_run(source, true, fault);
}

/* A decompiled source lists every label's path in this node. */
static const struct dts_place *subject_of(const struct repair *parser, const struct statement *each)
{
	const char *path;

	if (!each->value || *each->value != '"' || strcmp(each->place->path, "/__symbols__"))
		return each->place;
	path = arena_part(each->value + 1, strcspn(each->value + 1, "\""));

	return outline_find(&parser->outline, path) ?: each->place;
}

static void drop_unneeded(struct repair *parser)
{
	struct statement *end = parser->all + parser->count;

	for (const struct statement *each = parser->all; each < end; each++)
		if (each->value)
			outline_follow(&parser->outline, each->place, each->text, each->value);

	parser->count = 0;
	for (const struct statement *each = parser->all; each < end; each++)
		if (outline_keeps(subject_of(parser, each)))
			parser->all[parser->count++] = *each;
}

const void *dts_compile(const char *text, const char **open_node, const char **fault)
{
	struct dts_place top = { .path = "", .is_needed = true };
	struct repair parser = {
		.at = text,
		.root = { "/", "/ {", 1, NULL, &top },
		.pasted = { "pasted", "/ { pasted {", 2, NULL, &top },
	};

	while (*parser.at && !parser.fault)
		read_statement(&parser);
	*open_node = parser.node ? parser.node->name : NULL;
	*fault = parser.fault;
	if (parser.count)
		drop_unneeded(&parser);
	outline_free(&parser.outline);

	for (unsigned int tries = 0; !parser.fault && tries <= MAX_BAD_VALUES; tries++) {
		const void *tree = compile(&parser, fault);
		const char *place = tree ? NULL : strstr(*fault, "<stdin>:");
		size_t index = place ? strtoul(place + strlen("<stdin>:"), NULL, 10) - 2 : SIZE_MAX;

		if (index >= parser.count || !parser.all[index].value)
			return tree;
		parser.all[index].is_bad = true;
	}

	return NULL;
}
