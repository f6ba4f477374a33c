// SPDX-License-Identifier: GPL-2.0-only
/*
 * Passes ledkeyctl import on to ledkey-import, which lies in the same folder. Only that program
 * links libarchive, which with its own libraries takes longer to load than most commands to run.
 */

#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "ledkeyctl.h"

int run_import(const struct arguments *arguments)
{
	/* Unlike /proc/self/exe, this is there in a bare chroot too. */
	const char *path = (const char *)getauxval(AT_EXECFN);
	char *own = realpath(path, NULL);

	if (own) {
		path = arena_format("%s/ledkey-import", path_folder(arena_keep(own)));
		execv(path, arguments->argv);
	}

	return fail("cannot run %s: %m", path);
}
