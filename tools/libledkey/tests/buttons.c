// SPDX-License-Identifier: GPL-2.0-only
/* Usage: buttons PANEL VALUE DECIMALS WAIT_MS. Shows a number, and prints the next key event. */

#include <ledkey.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
	struct ledkey *panel = argc == 5 ? ledkey_open(argv[1], 0) : NULL;
	struct ledkey_event event;
	int ret = -1;

	if (panel && ledkey_show_number(panel, atof(argv[2]), atoi(argv[3]), "°C", NULL) >= 0)
		ret = ledkey_read_key(panel, &event, atoi(argv[4]));

	if (ret < 0)
		puts(ledkey_error());
	else if (ret)
		printf("%s %d\n", ledkey_key_name(event.code), event.action);
	ledkey_close(panel);

	return ret < 0;
}
