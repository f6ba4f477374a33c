// SPDX-License-Identifier: GPL-2.0-only

#include <linux/input-event-codes.h>
#include <linux/kernel.h>
#include <string.h>
#include <strings.h>

#include "lib.h"

static const struct {
	unsigned int code;
	const char *name;
} names[] = {
#include "key-names.inc"
};

/* From the end, because the name of a range comes before that of its first button. */
const char *key_code_name(unsigned int code)
{
	for (size_t i = ARRAY_SIZE(names); i--;)
		if (names[i].code == code)
			return names[i].name;

	return NULL;
}

unsigned int key_code_find(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *name = names[i].name;

		if (!strcasecmp(name, word) ||
		    (name[0] == 'K' && !strcasecmp(name + strlen("KEY_"), word)))
			return names[i].code;
	}

	return 0;
}
