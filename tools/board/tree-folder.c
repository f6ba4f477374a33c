// SPDX-License-Identifier: GPL-2.0-only
/* Flattens a tree that is a folder for each node and a file for each property. */

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

#define FIRST_SIZE	(512 << 10)

static int is_entry(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

/* A flat node has its properties before its children. */
static int files_first(const struct dirent **a, const struct dirent **b)
{
	return ((*a)->d_type == DT_DIR) - ((*b)->d_type == DT_DIR) ?: alphasort(a, b);
}

/* The kernel adds "name" to every node, and hides the value of a "security-" property. */
static int add_property(void *tree, int folder, const char *name)
{
	int file = strcmp(name, "name") ? openat(folder, name, O_RDONLY | O_CLOEXEC) : -1;
	size_t size = 0;
	char *value = file < 0 ? NULL : file_read_fd(file, TREE_MAX_BYTES, &size);
	int error = value ? fdt_property(tree, name, value, size) : 0;

	free(value);
	if (file >= 0)
		close(file);

	return error;
}

static int add_node(void *tree, const char *folder, const char *name, int depth)
{
	struct dirent **entries = NULL;
	int count = depth > TREE_MAX_DEPTH ? -1 : scandir(folder, &entries, is_entry, files_first);
	int error = count < 0 ? -FDT_ERR_BADSTRUCTURE : fdt_begin_node(tree, name);
	int opened = open(folder, O_PATH | O_CLOEXEC);

	for (int i = 0; i < count; i++) {
		const char *entry = entries[i]->d_name;

		if (!error && entries[i]->d_type == DT_DIR)
			error = add_node(tree, arena_format("%s/%s", folder, entry), entry,
					 depth + 1);
		else if (!error)
			error = add_property(tree, opened, entry);
		free(entries[i]);
	}
	free(entries);
	if (opened >= 0)
		close(opened);

	return error ?: fdt_end_node(tree);
}

const void *tree_from_folder(const char *folder)
{
	int error = -FDT_ERR_NOSPACE;
	void *tree = NULL;

	for (size_t size = FIRST_SIZE; error == -FDT_ERR_NOSPACE && size <= TREE_MAX_BYTES;
	     size *= 2) {
		tree = arena_zeroes(size);
		error = fdt_create_with_flags(tree, size, FDT_CREATE_FLAG_NO_NAME_DEDUP) ?:
			fdt_finish_reservemap(tree) ?:
			add_node(tree, folder, "", 0) ?: fdt_finish(tree);
	}

	/* A system without a tree can have an empty root. */
	return error || fdt_first_subnode(tree, 0) < 0 ? NULL : tree_from(tree_blob(tree));
}
