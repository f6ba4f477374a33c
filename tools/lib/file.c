// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib.h"

#define FIRST_READ_SIZE	4096
#define NUMBER_SIZE	24

static void close_quietly(int fd)
{
	int error = errno;

	close(fd);
	errno = error;
}

char *file_read_fd(int fd, size_t limit, size_t *size)
{
	size_t len = 0, room = 0;
	char *data = NULL, *larger;
	ssize_t got;

	do {
		if (len == room) {
			room = room > limit / 2 ? limit + 1 : 2 * room + FIRST_READ_SIZE;
			larger = realloc(data, room + 1);
			if (!larger) {
				free(data);
				return NULL;
			}
			data = larger;
		}
		got = read(fd, data + len, room - len);
		len += got > 0 ? got : 0;
	} while (got > 0 && len <= limit);

	if (got) {
		int error = got < 0 ? errno : EFBIG;

		free(data);
		errno = error;
		return NULL;
	}

	data[len] = '\0';
	if (size)
		*size = len;

	return data;
}

char *file_read(const char *path, size_t limit, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	char *data;

	if (fd < 0)
		return NULL;

	data = file_read_fd(fd, limit, size);
	close_quietly(fd);

	return data;
}

char *file_load(const char *path, size_t limit, size_t *size)
{
	bool piped = !strcmp(path, "-");
	char *data = piped ? file_read_fd(STDIN_FILENO, limit, size) : file_read(path, limit, size);
	const char *name = piped ? "standard input" : path;

	if (!data && errno == EFBIG)
		message("%s is over the limit of %zu KiB; is it the right file?", name,
			limit / 1024);
	else if (!data)
		message("cannot read %s: %m", name);

	return data;
}

int file_write_fd(int fd, const void *data, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t written = write(fd, (const char *)data + done, size - done);

		if (written < 0)
			return -1;
		done += written;
	}

	return 0;
}

int file_sync_folder_of(const char *path)
{
	char *copy = must(strdup(path));
	int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int ret;

	free(copy);
	/* A folder may allow writing and not reading. */
	if (fd < 0)
		return errno == EACCES ? 0 : -1;

	ret = fsync(fd) && errno != EINVAL ? -1 : 0;
	close_quietly(fd);

	return ret;
}

/* FAT, which boot partitions use, has neither owners nor modes, and says so in several ways. */
static bool worked_or_unsupported(int result)
{
	return !result || errno == EPERM || errno == EOPNOTSUPP;
}

static int fill(int fd, const char *path, mode_t mode, const void *data, size_t size)
{
	struct stat old;

	if (!stat(path, &old)) {
		mode = old.st_mode & 07777;
		if (!worked_or_unsupported(fchown(fd, old.st_uid, old.st_gid)))
			return -1;
	}
	if (!worked_or_unsupported(fchmod(fd, mode)) || file_write_fd(fd, data, size))
		return -1;

	return fsync(fd);
}

int file_replace_via(const char *path, const char *draft, mode_t mode, const void *data,
		     size_t size)
{
	char *name = draft ? must(strdup(draft)) : must_format("%s.XXXXXX", path);
	int fd = draft ? open(name, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600) :
			 mkostemp(name, O_CLOEXEC);
	int error = fd < 0 || fill(fd, path, mode, data, size) ? errno : 0;

	if (fd >= 0 && close(fd) && !error)
		error = errno;
	if (!error && rename(name, path))
		error = errno;
	if (error && fd >= 0)
		unlink(name);
	free(name);
	errno = error;

	return error ? -1 : file_sync_folder_of(path);
}

static int write_once(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	ssize_t written;

	if (fd < 0)
		return -1;

	written = write(fd, data, size);
	if (written >= 0 && (size_t)written < size)
		errno = EMSGSIZE;
	close_quietly(fd);

	return (size_t)written == size ? 0 : -1;
}

int file_replace(const char *path, const void *data, size_t size)
{
	char target[PATH_MAX];
	struct stat old;

	if (lstat(path, &old))
		return errno == ENOENT ? file_replace_via(path, NULL, 0644, data, size) : -1;
	if (stat(path, &old))
		return -1;

	/* A device, a pipe or a symbolic link must stay what it is. */
	if (!S_ISREG(old.st_mode))
		return write_once(path, data, size);

	if (!realpath(path, target))
		return -1;

	return file_replace_via(target, NULL, 0644, data, size);
}

static int join(char path[PATH_MAX], const char *folder, const char *name)
{
	if (snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX)
		return 0;

	errno = ENAMETOOLONG;

	return -1;
}

int attribute_read(const char *folder, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];
	ssize_t len;
	int fd;

	text[0] = '\0';
	fd = join(path, folder, name) ?: open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -1;

	len = read(fd, text, size - 1);
	close_quietly(fd);
	if (len < 0)
		return -1;

	if (len && text[len - 1] == '\n')
		len--;
	text[len] = '\0';

	return len;
}

int attribute_read_number(const char *folder, const char *name, unsigned long *value)
{
	char text[NUMBER_SIZE];

	if (attribute_read(folder, name, text, sizeof(text)) < 0)
		return -1;
	if (text_to_number(text, ULONG_MAX, value))
		return 0;

	errno = EINVAL;

	return -1;
}

int attribute_write_bytes(const char *folder, const char *name, const void *data, size_t size)
{
	char path[PATH_MAX];

	return join(path, folder, name) ?: write_once(path, data, size);
}

int attribute_write(const char *folder, const char *name, const char *text)
{
	char *line;
	int ret, error, len = asprintf(&line, "%s\n", text);

	if (len < 0)
		return -1;

	ret = attribute_write_bytes(folder, name, line, len);
	error = errno;
	free(line);
	errno = error;

	return ret;
}

int attribute_write_number(const char *folder, const char *name, unsigned long value)
{
	char text[NUMBER_SIZE];

	return attribute_write_bytes(folder, name, text, sprintf(text, "%lu\n", value));
}

int link_name(const char *folder, const char *name, char *target, size_t size)
{
	char path[PATH_MAX], held[PATH_MAX];
	ssize_t len = join(path, folder, name) ?: readlink(path, held, sizeof(held) - 1);
	const char *slash;

	target[0] = '\0';
	if (len < 0)
		return -1;

	held[len] = '\0';
	slash = strrchr(held, '/');
	text_copy(target, size, slash ? slash + 1 : held);

	return 0;
}
