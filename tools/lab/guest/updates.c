// SPDX-License-Identifier: GPL-2.0-only
/* Usage: updates show|number|node COUNT. Counts up on the only panel, and prints the time in ns. */

#include <fcntl.h>
#include <ledkey.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(int argc, char **argv)
{
	struct ledkey *panel = ledkey_open(NULL, 0);
	int node = open("/dev/ledkey0", O_WRONLY);
	long long start = now_ns();
	int count, ret = 0;

	if (argc != 3 || !panel || node < 0)
		return EXIT_FAILURE;

	count = atoi(argv[2]);
	for (int i = 0; i < count && ret >= 0; i++) {
		char line[16];

		if (!strcmp(argv[1], "number")) {
			ret = ledkey_show_number(panel, i / 10.0, 1, "°C", NULL);
			continue;
		}

		sprintf(line, "%d\n", i);
		ret = !strcmp(argv[1], "show") ? ledkey_show(panel, line, NULL) :
						 write(node, line, strlen(line));
	}
	printf("%lld\n", now_ns() - start);

	return ret < 0;
}
