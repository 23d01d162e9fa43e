#include "amlfs/base/guid.h"

#include <uuid.h>

#include "amlfs/base/map.h"
#include "amlfs/base/text.h"

enum {
	GUID_DIGITS = 32,
	PUNCTUATION = 17
};

/* One more than a digit's value; 0 for what has no place in a GUID. */
static const unsigned char classes[256] = {
	['0'] = 1,
	2,
	3,
	4,
	5,
	6,
	7,
	8,
	9,
	10,
	['a'] = 11,
	12,
	13,
	14,
	15,
	16,
	['A'] = 11,
	12,
	13,
	14,
	15,
	16,
	['-'] = PUNCTUATION,
	[' '] = PUNCTUATION,
	['{'] = PUNCTUATION,
	['}'] = PUNCTUATION,
	['('] = PUNCTUATION,
	[')'] = PUNCTUATION,
	['['] = PUNCTUATION,
	[']'] = PUNCTUATION,
};

/* The usual spelling, 8-4-4-4-12, without a branch for each digit. */
static bool parse_usual(const char *text, uint64_t number[2])
{
	static const unsigned char places[GUID_DIGITS] = { 0,  1,  2,  3,  4,  5,  6,  7,
							   9,  10, 11, 12, 14, 15, 16, 17,
							   19, 20, 21, 22, 24, 25, 26, 27,
							   28, 29, 30, 31, 32, 33, 34, 35 };
	uint64_t halves[2] = { 0 }, seen = 0;

	if (strlen(text) != GUID_TEXT_SIZE - 1 || text[8] != '-' || text[13] != '-' ||
	    text[18] != '-' || text[23] != '-')
		return false;
#pragma GCC unroll 32
	for (unsigned i = 0; i < GUID_DIGITS; i++) {
		uint64_t digit = (uint64_t)classes[(unsigned char)text[places[i]]] - 1;

		seen |= digit;
		halves[i / 16] = halves[i / 16] << 4 | digit;
	}
	number[0] = halves[0];
	number[1] = halves[1];
	return seen < 16;
}

static bool parse(const char *text, uint64_t number[2])
{
	unsigned digits = 0;

	if (parse_usual(text, number))
		return true;
	number[0] = number[1] = 0;
	for (; *text; text++) {
		unsigned class = classes[(unsigned char)*text];

		if (class == PUNCTUATION)
			continue;
		if (!class || digits == GUID_DIGITS)
			return false;
		number[digits / 16] = number[digits / 16] << 4 | (class - 1);
		digits++;
	}
	return digits == GUID_DIGITS;
}

void guid_generate(char text[GUID_TEXT_SIZE])
{
	uuid_t number;

	uuid_generate_random(number);
	uuid_unparse_lower(number, text);
}

bool guid_is_valid(const char *text)
{
	uint64_t number[2];

	return parse(text, number);
}

bool id_equal(const char *a, const char *b)
{
	uint64_t first[2], second[2];

	if (text_equal(a, b))
		return true;
	return a && b && parse(a, first) && parse(b, second) && first[0] == second[0] &&
	       first[1] == second[1];
}

uint64_t id_hash(const char *id)
{
	uint64_t number[2];

	return parse(id, number) ? hash_bytes(number, sizeof(number)) : hash_string(id);
}
