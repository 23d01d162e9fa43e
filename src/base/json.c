#include "amlfs/base/json.h"

#include "amlfs/base/text.h"

enum {
	DELETE = 0x7f,
	LAST_CONTROL = 0x9f,
	REPLACEMENT_CHARACTER = 0xfffd
};

/* Step past one character of `*text`, or past one byte that begins none. */
static uint32_t take_character(const char **text)
{
	uint32_t character = 0;
	int length = utf8_decode(*text, strnlen(*text, sizeof(character)), &character);

	*text += length > 0 ? length : 1;
	return length > 0 ? character : REPLACEMENT_CHARACTER;
}

static struct json_object *json_text(const char *text)
{
	SCOPED(buffer) valid = { 0 };

	if (!text)
		return NULL;
	while (*text)
		utf8_add(&valid, take_character(&text));
	return json_object_new_string(buffer_string(&valid));
}

void json_put_text(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, json_text(text));
}

void json_put_count(struct json_object *object, const char *key, size_t count)
{
	json_object_object_add(object, key, json_object_new_int64((int64_t)count));
}

void json_finish(struct buffer *out, struct json_object *value)
{
	const char *text = json_object_to_json_string_ext(
		value,
		JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);

	while (*text) {
		uint32_t character = take_character(&text);

		/* JSON allows these, but a terminal would obey them. */
		if (character >= DELETE && character <= LAST_CONTROL)
			buffer_printf(out, "\\u%04x", character);
		else
			utf8_add(out, character);
	}
	buffer_putc(out, '\n');
	json_object_put(value);
}
