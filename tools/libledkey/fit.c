// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libledkey.h"

#define DIGITS		"0123456789"

/* More than any panel has */
#define MAX_PLACES	24

/* A number as it was written, so that rounding it is exact */
struct decimal {
	const char *sign;			/* "-" or "" */
	char digits[2 * MAX_PLACES + 2];	/* MAX_PLACES before the point, one more after it */
	int width;				/* digits written before the point, with zeros */
	int decimals;
};

size_t fit_cells(const struct ledkey_face *face, const char *text, size_t len)
{
	u8 cells[LINE_SIZE + FIT_SIZE];
	u32 colons;

	/* No character takes more cells than bytes. */
	if (len <= face->digits)
		return face->digits;

	return ledkey_fold(face, (const u8 *)text, min_t(size_t, len, LINE_SIZE), cells, &colons);
}

/* Returns whether @text stands still, and counts the colons that it then lights. */
static bool stands_still(const struct ledkey_face *face, const char *text, int *colons)
{
	u8 cells[2 * FIT_SIZE];
	size_t count;
	u32 lit;

	count = ledkey_fold(face, (const u8 *)text, strlen(text), cells, &lit);
	*colons = __builtin_popcount(lit);

	return count == face->digits;
}

static int count_characters(const char *text, const char *left_out)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80 && !strchr(left_out, *text);

	return count;
}

bool fit_right(const struct ledkey_face *face, const char *text, char fitted[FIT_SIZE])
{
	int most_colons, colons;

	if (strlen(text) + face->digits >= FIT_SIZE || !stands_still(face, text, &most_colons))
		return false;

	/* A colon that can be lit keeps the text in its place. */
	for (int blanks = face->digits; blanks >= 0; blanks--) {
		sprintf(fitted, "%*s%s", blanks, "", text);
		if (stands_still(face, fitted, &colons) && colons == most_colons)
			break;
	}

	return true;
}

/* Fills the digits exactly, so that it stands still only if each . and : has an LED. */
static bool fill_digits(const struct ledkey_face *face, const char *sign, const char *body,
			const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	int spare = face->digits - strlen(sign) - count_characters(body, ".:") -
		    count_characters(unit, "");
	int colons;

	if (spare < 0)
		return false;

	return snprintf(fitted, FIT_SIZE, "%*s%s%.*s%s%s", zeros ? 0 : spare, "", sign,
			zeros ? spare : 0, "000000000000000000000000", body, unit) < FIT_SIZE &&
	       stands_still(face, fitted, &colons);
}

static enum fit parse_decimal(const char *text, struct decimal *number)
{
	const char *whole = text, *fraction, *end;
	long exponent = 0, point;
	size_t count;

	number->width = strspn(whole, DIGITS);
	fraction = whole + number->width + (whole[number->width] == '.');
	number->decimals = strspn(fraction, DIGITS);
	count = number->width + number->decimals;
	end = fraction + number->decimals;

	if ((*end == 'e' || *end == 'E') && end[1] && strchr("+-" DIGITS, end[1])) {
		char *after;

		exponent = strtol(end + 1, &after, 10);
		end = after == end + 1 ? end : after;
	}
	if (!count || *end || exponent < -9999 || exponent > 9999)
		return FIT_NO_NUMBER;

	memset(number->digits, '0', sizeof(number->digits) - 1);
	point = number->width + exponent;
	for (long i = 0; i < (long)count; i++) {
		char digit = i < number->width ? whole[i] : fraction[i - number->width];
		long place = MAX_PLACES - point + i;

		/* The first place is kept for a carry. */
		if (place < 1 && digit != '0')
			return FIT_OVERFLOW;
		if (place >= 1 && place <= 2 * MAX_PLACES)
			number->digits[place] = digit;
	}

	number->width = exponent ? 1 : number->width;
	number->decimals = number->decimals > exponent ? number->decimals - exponent : 0;

	return FIT_DONE;
}

/* Halves round away from zero. Returns the sign, which a zero does not have. */
static const char *round_decimal(const struct decimal *number, int width, int decimals, char *body)
{
	char digits[sizeof(number->digits)];
	int last = MAX_PLACES + decimals, first;
	bool carry = number->digits[last] >= '5';

	memcpy(digits, number->digits, last);
	digits[last] = '\0';
	for (int i = last - 1; carry; i--) {
		carry = digits[i] == '9';
		digits[i] = carry ? '0' : digits[i] + 1;
	}

	first = strspn(digits, "0");
	if (first > MAX_PLACES - width)
		first = MAX_PLACES - width;
	sprintf(body, "%.*s%s%s", MAX_PLACES - first, digits + first, decimals ? "." : "",
		digits + MAX_PLACES);

	return digits[strspn(digits, "0")] ? number->sign : "";
}

static bool fit_decimal(const struct ledkey_face *face, const struct decimal *number,
			const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	int most = face->digits;

	for (int decimals = number->decimals < most ? number->decimals : most; decimals >= 0;
	     decimals--) {
		for (int width = number->width < most ? number->width ?: 1 : most; width; width--) {
			char body[sizeof(number->digits) + 1];
			const char *sign = round_decimal(number, width, decimals, body);

			if (fill_digits(face, sign, body, unit, zeros, fitted))
				return true;
		}
	}

	return false;
}

static bool is_time(const char *text)
{
	size_t first = strspn(text, DIGITS), fields = 1;

	for (text += first; *text == ':' && strspn(text + 1, DIGITS) == 2; text += 3)
		fields++;

	return first && !*text && (fields == 2 || fields == 3);
}

/* Its fields are parted by colons, or else by points, by dashes or by nothing. */
static bool fit_fields(const struct ledkey_face *face, const char *sign, const char *time,
		       const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	static const char *const marks[] = { ":", ".", "-", "" };
	char body[FIT_SIZE], whole[FIT_SIZE];
	int colons;

	for (size_t mark = 0; mark < ARRAY_SIZE(marks); mark++) {
		char *end = body;

		for (const char *at = time; *at; at++)
			end = stpcpy(end, *at == ':' ? marks[mark] : (char[]) { *at, '\0' });
		if (fill_digits(face, sign, body, unit, zeros, fitted))
			return true;

		/* On a wide panel the colon is not among the last digits. */
		if (!mark && snprintf(whole, FIT_SIZE, "%s%s%s", sign, time, unit) < FIT_SIZE &&
		    stands_still(face, whole, &colons) &&
		    colons == (int)strlen(time) - count_characters(time, ":"))
			return fit_right(face, whole, fitted);
	}

	return false;
}

/* Drops leading zeros, and then an hour of 0, until @time fits. */
static bool fit_whole_time(const struct ledkey_face *face, const char *sign, const char *time,
			   const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	while (!fit_fields(face, sign, time, unit, zeros, fitted)) {
		if (*time != '0' || time + 1 == strrchr(time, ':'))
			return false;
		time += time[1] == ':' ? 2 : 1;
	}

	return true;
}

static bool fit_time(const struct ledkey_face *face, const char *sign, const char *time,
		     const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	const char *hours = time + strspn(time, "0"), *minutes = strchr(time, ':') + 1;
	int width = minutes - 1 - hours;
	char body[FIT_SIZE];

	if (strlen(time) >= 2 * MAX_PLACES)
		return false;
	if (fit_whole_time(face, sign, time, unit, zeros, fitted))
		return true;
	if (!width || !strchr(minutes, ':'))
		return false;

	/* Without its seconds, 1:04 would read as 64 seconds. So it is 1h04, or else 1h. */
	for (int shown = 2; shown >= 0; shown -= 2) {
		snprintf(body, sizeof(body), "%.*sh%.*s", width, hours, shown, minutes);
		if (fill_digits(face, sign, body, unit, zeros, fitted))
			return true;
	}

	return false;
}

static bool drop_last_character(char *text)
{
	size_t len = strlen(text);

	if (!len)
		return false;

	while (--len && (text[len] & 0xc0) == 0x80)
		;
	text[len] = '\0';

	return true;
}

/* Writes @unit with one character for each cell, so that the C of a degree Celsius can go alone. */
static void spell_unit(const char *unit, char spelled[FIT_SIZE])
{
	struct ledkey_spelling spelling;
	char *end = spelled;

	*end = '\0';
	while (*unit && end < spelled + FIT_SIZE - 2 * LEDKEY_MAX_SPELLING) {
		spelling = ledkey_spell((const u8 *)unit, strlen(unit));
		if (!spelling.known)
			end += sprintf(end, "%.*s", spelling.bytes, unit);
		for (unsigned int i = 0; spelling.known && i < spelling.count; i++)
			end = stpcpy(end, spelling.cells[i] == LEDKEY_CELL_DEGREE ? "°" :
					  (char[]) { spelling.cells[i], '\0' });
		unit += spelling.bytes;
	}
}

enum fit fit_number(const struct ledkey_face *face, const char *value, int decimals,
		    const char *unit, bool zeros, char fitted[FIT_SIZE])
{
	struct ledkey_spelling first = ledkey_spell((const u8 *)value, strlen(value) + 1);
	struct decimal number = { .sign = first.cells[0] == '-' ? "-" : "" };
	const char *size = value + (*number.sign || first.cells[0] == '+' ? first.bytes : 0);
	enum fit parsed = is_time(size) ? FIT_DONE : parse_decimal(size, &number);
	char shortened[FIT_SIZE];

	if (parsed == FIT_NO_NUMBER)
		return parsed;
	if (decimals != AS_WRITTEN)
		number.decimals = decimals;

	spell_unit(unit, shortened);
	while (parsed == FIT_DONE) {
		if (is_time(size) ? fit_time(face, number.sign, size, shortened, zeros, fitted) :
				    fit_decimal(face, &number, shortened, zeros, fitted))
			return FIT_DONE;
		if (!drop_last_character(shortened))
			break;
	}

	sprintf(fitted, "%*.*s", face->digits, face->digits, *number.sign ? "LO" : "HI");

	return FIT_OVERFLOW;
}
