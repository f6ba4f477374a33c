// SPDX-License-Identifier: GPL-2.0-only
/* Usage: fit DIGITS POINTS COLONS UNIT ZEROS VALUE... Prints each value as it is fitted. */

#include <stdio.h>
#include <stdlib.h>

#include "libledkey/libledkey.h"

int main(int argc, char **argv)
{
	struct ledkey_face face;

	if (argc < 6)
		return EXIT_FAILURE;

	face = (struct ledkey_face) { atoi(argv[1]), atoi(argv[2]), atoi(argv[3]), false };
	for (int i = 6; i < argc; i++) {
		char fitted[FIT_SIZE];

		puts(fit_number(&face, argv[i], AS_WRITTEN, argv[4], atoi(argv[5]), fitted) ==
		     FIT_NO_NUMBER ? "no number" : fitted);
	}

	return EXIT_SUCCESS;
}
