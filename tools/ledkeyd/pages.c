// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <stdio.h>
#include <string.h>

#include "ledkeyd.h"

#define CLOCK_DIGITS	4
#define SECONDS_DIGITS	6
#define DATE_DIGITS	7
#define PAIR_SIZE	16
#define NO_DATA		"----"

/* Longer than 255 characters take at the driver's default speed */
#define LONGEST_SCROLL_MS	(600 * MSEC_PER_SEC)

static bool scrolls(const struct display *display, const char *text)
{
	return display_cells(display, text) > display->digits;
}

static unsigned int digits_before_colon(const struct ledkey_face *face)
{
	return __builtin_ffs(face->colons) ?: (int)ledkey_middle_digit(face->digits) + 1;
}

static bool colon_parts_clock(const struct display *display)
{
	unsigned int before = digits_before_colon(&display->face);

	return colon_of(display) && before >= 2 && display->digits >= before + 2;
}

/* Two digits of the time or the date, or dashes while the system's clock has not been set */
static const char *pair(const struct page_facts *facts, int value, char text[PAIR_SIZE])
{
	snprintf(text, PAIR_SIZE, "%02d", value);

	return facts->now->is_set ? text : "--";
}

static const char *hour_pair(const struct page_facts *facts, char text[PAIR_SIZE])
{
	int hour = facts->now->local.tm_hour;
	bool twelve_hours = facts->config->twelve_hours;
	const char *shown = pair(facts, twelve_hours ? hour % 12 ?: 12 : hour, text);

	if (twelve_hours && *text == '0')
		*text = ' ';

	return shown;
}

/* Centres two pairs of digits, with the best sign between them that the panel has. */
static void print_pairs(const struct ledkey_face *face, bool parted, const char *left,
			const char *right, char *text)
{
	bool has_points = __builtin_popcount(face->points) == (int)face->digits;
	bool dash = parted && !has_points && face->digits != CLOCK_DIGITS;
	int spare = (int)face->digits - CLOCK_DIGITS - dash;
	const char *point = parted && has_points ? "." : "";

	snprintf(text, CONFIG_TEXT_SIZE, "%*s%s%s%s", spare > 0 ? spare / 2 : 0, "", left,
		 dash ? "-" : point, right);
}

/* A ':' in the text would light the colon steadily, so blanks put the pairs on its two sides. */
static void print_time(const struct page_facts *facts, const char *left, const char *right,
		       char *text)
{
	const struct ledkey_face *face = &facts->display->face;

	if (colon_parts_clock(facts->display))
		snprintf(text, CONFIG_TEXT_SIZE, "%*s%s", digits_before_colon(face), left, right);
	else
		print_pairs(face, facts->config->colon != COLON_OFF, left, right, text);
}

static bool render_time(const struct page_facts *facts, char *text)
{
	char hour[PAIR_SIZE], minute[PAIR_SIZE];

	print_time(facts, hour_pair(facts, hour), pair(facts, facts->now->local.tm_min, minute),
		   text);

	return true;
}

/* Three pairs take the first two signs that fit. With fewer than six digits, the hour goes. */
static bool render_seconds(const struct page_facts *facts, char *text)
{
	static const char *const signs[][2] = {
		{ ":", ":" }, { "-", "-" }, { ".", "." }, { ":", "." }, { ":", "" }, { "", "" },
	};
	const struct ledkey_face *wired = &facts->display->face;
	char pairs[3][PAIR_SIZE];
	const char *hour = hour_pair(facts, pairs[0]);
	const char *minute = pair(facts, facts->now->local.tm_min, pairs[1]);
	const char *second = pair(facts, facts->now->local.tm_sec, pairs[2]);

	if (wired->digits < SECONDS_DIGITS) {
		print_time(facts, minute, second, text);
		return true;
	}

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
		bool has_colon = *signs[i][0] == ':';
		int spare = (int)wired->digits - SECONDS_DIGITS - 2 * (*signs[i][0] == '-');

		if (has_colon && (!wired->colons || facts->config->colon == COLON_OFF))
			continue;

		/* The driver moves a text to its colons. */
		snprintf(text, CONFIG_TEXT_SIZE, "%*s%s%s%s%s%s",
			 has_colon || spare < 0 ? 0 : spare / 2, "", hour, signs[i][0], minute,
			 signs[i][1], second);
		if (!scrolls(facts->display, text))
			break;
	}

	return true;
}

/* The first form that fits. A d or a last point tells it from the time. */
static bool render_date(const struct page_facts *facts, char *text)
{
	static const char *const signs[][3] = {
		{ "d ", "-", "" }, { "d", "-", "" }, { "d", ".", "" }, { "d", "", "" },
		{ "", ".", "." }, { "", ".", "" }, { "", "", "" },
	};
	int day = facts->now->local.tm_mday, month = facts->now->local.tm_mon + 1;
	int blanks = max((int)facts->display->digits - DATE_DIGITS, 0) / 2;
	bool month_first = facts->config->month_first;
	char first[PAIR_SIZE], second[PAIR_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
		snprintf(text, CONFIG_TEXT_SIZE, "%*s%s%s%s%s%s", blanks, "", signs[i][0],
			 pair(facts, month_first ? month : day, first), signs[i][1],
			 pair(facts, month_first ? day : month, second), signs[i][2]);
		if (!scrolls(facts->display, text))
			break;
	}

	return true;
}

static bool render_temperature(const struct page_facts *facts, char *text)
{
	bool fahrenheit = facts->config->fahrenheit;
	char degrees[FIT_SIZE];
	long milli;

	if (!read_temperature(facts->config->temperature_file, &milli))
		return false;

	snprintf(degrees, sizeof(degrees), "%lde-3", fahrenheit ? milli * 9 / 5 + 32000 : milli);
	fit_number(&facts->display->face, degrees, 1, fahrenheit ? "°F" : "°C", false, text);

	return true;
}

static bool render_load(const struct page_facts *facts, char *text)
{
	int decimals = 2;
	double load;

	if (!read_load(&load))
		return false;

	do
		snprintf(text, CONFIG_TEXT_SIZE, "L%.*f", decimals, load);
	while (decimals-- && scrolls(facts->display, text));

	return true;
}

static bool render_address(const struct page_facts *facts, char *text)
{
	(void)facts;

	return read_address(text, CONFIG_TEXT_SIZE);
}

static bool render_file(const struct page_facts *facts, char *text)
{
	return read_first_line(facts->config->file, text, CONFIG_TEXT_SIZE);
}

static const struct {
	page_fn *render;
	const char *lack;	/* why it may have nothing to show; NULL if it shows the clock */
	bool may_hang;		/* it reads a path that the user has named */
} kinds[] = {
	[PAGE_TIME] = { render_time, NULL, false },
	[PAGE_DATE] = { render_date, NULL, false },
	[PAGE_TEMPERATURE] = { render_temperature, "no sensor reads; check temperature-file",
			       true },
	[PAGE_LOAD] = { render_load, "/proc/loadavg cannot be read", false },
	[PAGE_ADDRESS] = { render_address, "no link has an IPv4 address", false },
	[PAGE_FILE] = { render_file, "its file has no first line that can be read", true },
	[PAGE_SECONDS] = { render_seconds, NULL, false },
};

/* Only READER_DONE changes the text. */
static enum reader_state prepare(struct rotation *rotation, enum page_kind kind,
				 const struct page_facts *facts, struct moment *now)
{
	enum reader_state state;

	if (kinds[kind].may_hang)
		state = reader_poll(&rotation->readers[kind], kinds[kind].render, facts,
				    rotation->text, now);
	else
		state = kinds[kind].render(facts, rotation->text) ? READER_DONE : READER_FAILED;

	if (state == READER_DONE || state == READER_BUSY || rotation->reported & BIT(kind))
		return state;

	message("skipping the page \"%s\" while %s", page_name(kind),
		state == READER_HANGS ? "reading it hangs" : kinds[kind].lack);
	rotation->reported |= BIT(kind);

	return state;
}

/* While the next page is being read, the last one stays. */
static void turn_page(struct rotation *rotation, const struct page_facts *facts, struct moment *now)
{
	const struct page_list *list = &facts->config->pages;
	enum reader_state state;
	const struct page *page;

	do {
		page = &list->pages[rotation->next];
		state = prepare(rotation, page->kind, facts, now);
		rotation->is_turning = state == READER_BUSY;
		if (rotation->is_turning)
			return;

		rotation->next = (rotation->next + 1) % list->count;
	} while (state != READER_DONE && ++rotation->skipped < list->count);

	if (state != READER_DONE)
		strcpy(rotation->text, NO_DATA);

	rotation->page = page;
	rotation->skipped = 0;
	rotation->since_ms = now->ms;
}

/* How long the text takes to scroll until most of the gap at its end has come into view */
static int64_t scroll_ms(const struct display *display, const char *text)
{
	int64_t steps = display_cells(display, text) + strlen(FIT_SCROLL_GAP) - display->digits;
	unsigned long step_ms;

	if (!scrolls(display, text) ||
	    attribute_read_number(display->folder, "scroll_step_ms", &step_ms))
		return 0;

	return min_t(int64_t, steps * step_ms, LONGEST_SCROLL_MS);
}

/* When to turn the page, or to look at the speed of its scrolling again, which may have changed */
static int64_t page_due_ms(const struct rotation *rotation, const struct page_facts *facts)
{
	int64_t own_ms = (rotation->page->seconds ?: facts->config->page_seconds) * MSEC_PER_SEC;
	int64_t whole_ms = max(own_ms, scroll_ms(facts->display, rotation->text));

	return min(rotation->since_ms + whole_ms, facts->now->ms + own_ms);
}

void rotation_update(struct rotation *rotation, const struct config *config,
		     const struct display *display, struct moment *now)
{
	const struct page_facts facts = { config, display, now };
	enum page_kind kind;

	if (!rotation->page || rotation->is_turning || now->ms >= page_due_ms(rotation, &facts))
		turn_page(rotation, &facts, now);
	if (!rotation->page)
		return;

	kind = rotation->page->kind;
	if (!kinds[kind].lack)
		kinds[kind].render(&facts, rotation->text);

	rotation->wants_colon = colon_parts_clock(display) &&
		(kind == PAGE_TIME || (kind == PAGE_SECONDS && display->digits < SECONDS_DIGITS));

	if (kind == PAGE_SECONDS)
		moment_wake_on_beat(now, MSEC_PER_SEC);

	/* A lone clock needs nothing but the minute's timer. */
	if (!rotation->is_turning && (config->pages.count > 1 || kinds[kind].lack))
		moment_wake_at(now, page_due_ms(rotation, &facts));
}

void rotation_reset(struct rotation *rotation)
{
	for (size_t i = 0; i < ARRAY_SIZE(rotation->readers); i++)
		reader_cancel(&rotation->readers[i]);

	*rotation = (struct rotation) {};
}
