// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <linux/minmax.h>

#include "catalogue.h"

#define WORD_SEPARATORS	" \t-_,&()/"
#define MAX_NEAR_NAMES	5

/* A word of about this length may have one slip of the finger in it, and a longer one more. */
#define LETTERS_PER_SLIP	4

enum match { MATCH_NONE, MATCH_PART, MATCH_WHOLE };

/* A word that the user has typed, with the chip and the SoC that it names, if any */
struct word {
	const char *text;
	const struct chip_name *chip;
	const struct soc *soc;
};

struct typed {
	struct word *all;
	size_t count;
	const char *whole;	/* folded */
};

/* Boxes of one model come with any of the chips that fall back on the same one. */
static bool has_chip(const struct entry *entry, const struct chip_name *a)
{
	const struct chip_name *b = entry->chip;

	return a && !strcmp(a->compatible[1] ?: a->compatible[0],
			    b->compatible[1] ?: b->compatible[0]);
}

static char *folded(const char *name)
{
	char text[NAME_SIZE];

	name_fold(name, strlen(name), text);

	return arena_part(text, NAME_SIZE);
}

static int longer_first(const void *a, const void *b)
{
	return (int)strlen(*(const char *const *)b) - (int)strlen(*(const char *const *)a);
}

/* Folded, and the longest first, so that a short word takes no letters from a long one */
static struct strings words_of(const char *text)
{
	struct strings parts = strings_split(text, WORD_SEPARATORS), words = {};

	/* No name is longer. */
	for (size_t i = 0; i < parts.count && strlen(text) < NAME_SIZE; i++) {
		const char *word = folded(parts.all[i]);

		if (*word)
			strings_add(&words, word);
	}
	if (words.count)
		qsort(words.all, words.count, sizeof(*words.all), longer_first);

	return words;
}

static struct typed read_typed(const char *text)
{
	struct typed typed = { .whole = folded(text) };
	struct strings words = words_of(text);

	for (size_t i = 0; i < words.count; i++)
		arena_add(&typed, (struct word) {
			words.all[i], chip_name_find(words.all[i]), soc_find(words.all[i])
		});

	return typed;
}

/* All that an entry goes by */
static struct strings names_of(const struct entry *entry)
{
	struct strings names = {};

	if (entry->fault)
		return names;

	/* The start that all modules' ids share is none of their names. */
	strings_add(&names, entry->module && starts_with(entry->id, MODULE_PREFIX) ?
		    entry->id + strlen(MODULE_PREFIX) : entry->id);
	for (size_t i = 0; i < entry->aliases.count; i++)
		strings_add(&names, entry->aliases.all[i]);
	for (size_t i = 0; i < entry->names.count; i++)
		strings_add(&names, entry->names.all[i]);

	return names;
}

static bool is_soc_or_chip(const struct entry *entry, const struct word *word)
{
	static const char *const makers[] = {
		[SOC_AMLOGIC] = "amlogic",
		[SOC_ROCKCHIP] = "rockchip",
		[SOC_ALLWINNER] = "allwinner",
	};

	if (has_chip(entry, word->chip))
		return true;
	if (entry->module)
		return name_in_list(word->text, "ledkey,raspberry,pi,rpi,raspberrypi,module", ",");

	for (size_t i = 0; i < entry->socs.count && word->soc; i++)
		if (name_in_list(word->text, entry->socs.all[i], ","))
			return true;

	return entry->soc && (!strcmp(word->text, entry->soc->family) ||
			      !strcmp(word->text, makers[entry->soc->maker] ?: ""));
}

/* Each word uses up its letters of the name, which is whole when none are left. */
static enum match match_name(const struct entry *entry, const char *name,
			     const struct typed *words)
{
	char *left = folded(name);
	bool named = false, any_soc = false;

	for (size_t i = 0; i < words->count; i++) {
		const struct word *word = &words->all[i];
		char *place = strstr(left, word->text);

		if (place) {
			memset(place, ' ', strlen(word->text));
			named = true;
		} else if (!entry->soc && !entry->module && word->soc) {
			any_soc = true;
		} else if (!is_soc_or_chip(entry, word)) {
			return MATCH_NONE;
		}
	}

	/* An entry without a SoC may have any, but that alone is no reason to show it. */
	if (!named)
		return any_soc ? MATCH_NONE : MATCH_PART;

	return left[strspn(left, " ")] ? MATCH_PART : MATCH_WHOLE;
}

static struct entries search(const struct entries *entries, const char *text, enum match least)
{
	struct typed words = read_typed(text);
	struct entries found = {};

	for (size_t i = 0; i < entries->count && words.count; i++) {
		struct strings names = names_of(entries->all[i]);

		for (size_t name = 0; name < names.count; name++) {
			if (match_name(entries->all[i], names.all[name], &words) >= least) {
				arena_add(&found, entry_complete(entries->all[i]));
				break;
			}
		}
	}

	return found;
}

struct entries search_all(const struct entries *entries, const char *text)
{
	return search(entries, text, MATCH_PART);
}

/* How many letters must be added, dropped, changed or swapped to make one text of the other */
static size_t count_slips(const char *a, const char *b)
{
	size_t rows[3][NAME_SIZE] = {}, a_length = strlen(a), b_length = strlen(b);

	for (size_t i = 0; i <= a_length; i++) {
		size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *before = rows[(i + 1) % 3];

		for (size_t j = 0; j <= b_length; j++) {
			if (!i || !j) {
				row[j] = i + j;
				continue;
			}
			row[j] = min(above[j], row[j - 1]) + 1;
			row[j] = min(row[j], above[j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				row[j] = min(row[j], before[j - 2] + 1);
		}
	}

	return rows[a_length % 3][b_length];
}

/* The letters of @word that are right, if it is near enough to @other; else 0 */
static size_t likeness(const char *word, const char *other)
{
	size_t length = strlen(word), most = (length + 1) / LETTERS_PER_SLIP, slips = 0;

	/* Each letter that the other lacks is a slip, and most pairs end here. */
	for (const char *letter = word; *letter && slips <= most; letter++)
		slips += !strchr(other, *letter);
	if (slips > most || strlen(other) > length + most || strlen(other) + most < length)
		return 0;

	slips = count_slips(word, other);

	return slips <= most ? length - slips : 0;
}

/* Twice the letters of @words that a name accounts for, less one for each other word of the name */
static int nearness(const struct entry *entry, const char *name, struct typed words)
{
	struct strings own = words_of(name);
	size_t in_name = 0, in_hardware = 0, spare = own.count;

	for (size_t i = 0; i < words.count; i++) {
		size_t best = 0;

		for (size_t j = 0; j < own.count; j++)
			best = max(best, likeness(words.all[i].text, own.all[j]));
		if (!best && is_soc_or_chip(entry, &words.all[i]))
			in_hardware += strlen(words.all[i].text);
		in_name += best;
		spare -= best && spare;
	}

	return max(in_name ? 2 * (int)(in_name + in_hardware) - (int)spare : 0,
		   words.count ? 2 * (int)likeness(words.whole, folded(name)) : 0);
}

struct near_name {
	const struct entry *entry;
	int nearness;
};

static int nearer_first(const void *first, const void *second)
{
	const struct near_name *a = first, *b = second;

	return b->nearness - a->nearness ?: strcmp(a->entry->id, b->entry->id);
}

int search_refuse(const struct entries *entries, const char *text)
{
	struct near_name *near = arena_zeroes(entries->count * sizeof(*near));
	/* About a third of the letters must be right, and more than a stray one or two. */
	int least = max((int)strlen(folded(text)) * 2 / 3, LETTERS_PER_SLIP);
	struct typed words = read_typed(text);
	const char *offer = "";

	for (size_t i = 0; i < entries->count; i++) {
		struct strings names = names_of(entries->all[i]);

		near[i].entry = entries->all[i];
		for (size_t name = 0; name < names.count; name++)
			near[i].nearness = max(near[i].nearness,
					       nearness(entries->all[i], names.all[name], words));
	}
	qsort(near, entries->count, sizeof(*near), nearer_first);

	for (size_t i = 0; i < entries->count && i < MAX_NEAR_NAMES; i++) {
		const struct entry *entry = near[i].entry;

		if (near[i].nearness >= least)
			offer = arena_format("%s\n  %s", *offer ? offer : " Near names:",
					     listing_summary(entry));
	}

	return fail("no box matches \"%.*s\".%s\n"
		    "\"ledkeyctl boards\" lists them all; for another, see \"ledkeyctl import\" and \"ledkeyctl wizard\"",
		    text_excerpt(text), text, offer);
}

/* An id counts before another entry's alias. */
static const struct entry *find_id(const struct entries *entries, const char *id)
{
	struct entry *aliased = NULL;

	for (size_t i = 0; i < entries->count && *id; i++) {
		struct entry *entry = entries->all[i];

		if (!strcasecmp(entry->id, id))
			return entry_complete(entry);
		for (size_t alias = 0; alias < entry->aliases.count; alias++)
			if (!strcasecmp(entry->aliases.all[alias], id))
				aliased = entry;
	}

	return aliased ? entry_complete(aliased) : NULL;
}

/* The ids of those of @entries whose wiring is not @chosen's */
static struct strings other_wirings(const struct entries *entries, const struct entry *chosen)
{
	struct strings ids = {};

	for (size_t i = 0; i < entries->count; i++)
		if (!entry_same_wiring(entries->all[i], chosen))
			strings_add(&ids, entries->all[i]->id);

	return ids;
}

/* Those that are for @soc or may be, or else all */
static struct entries narrow(const struct entries *entries, const struct soc *soc)
{
	struct entries fitting = {};

	for (size_t i = 0; i < entries->count && soc; i++)
		if (!entries->all[i]->soc || entries->all[i]->soc == soc)
			arena_add(&fitting, entries->all[i]);

	return fitting.count ? fitting : *entries;
}

/* Of equal wirings, the entry that the user would expect to see named */
static const struct entry *closest(const struct entries *entries, const char *text)
{
	for (size_t i = 0; i < entries->count; i++)
		if (!strcmp(folded(entries->all[i]->id), folded(text)))
			return entries->all[i];

	return entries->all[0];
}

const struct entry *search_one(const struct entries *entries, const char *text,
			       const struct soc *soc)
{
	struct entries namesakes = search(entries, text, MATCH_WHOLE);
	struct entries shown = narrow(&namesakes, soc);
	const struct entry *entry = find_id(entries, text);

	if (entry && entry->fault)
		return fail_null("%s cannot be used until its entry is corrected", entry->id);
	if (!entry && shown.count && !other_wirings(&shown, shown.all[0]).count)
		entry = closest(&shown, text);
	if (entry) {
		struct strings others = other_wirings(&namesakes, entry);

		if (others.count)
			message("note: this is %s. Namesakes with another wiring or SoC: %s.",
				listing_summary(entry), strings_join(&others, ", "));
		return entry;
	}

	if (!shown.count)
		shown = search_all(entries, text);
	if (!shown.count) {
		search_refuse(entries, text);
		return NULL;
	}

	listing_print_found(&shown, stderr);

	return fail_null("\"%s\" %s. Choose one of the entries above by its first word", text,
			 namesakes.count ? "is the name of several boxes" :
					   "is not a box's whole name");
}
