#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/base/diag.h"
#include "amlfs/base/guid.h"
#include "amlfs/base/list.h"
#include "amlfs/base/map.h"
#include "amlfs/base/rope.h"
#include "amlfs/base/text.h"

static void a_buffer_grows_and_stays_a_string(void **state)
{
	SCOPED(buffer) text = { 0 };

	assert_string_equal(buffer_string(&text), "");
	for (int width = 1; width < 300; width++) {
		size_t before = text.size;

		buffer_printf(&text, "%*d", width, 7);
		assert_int_equal(strlen(text.data), before + width);
	}
	buffer_resize(&text, 1);
	buffer_resize(&text, 3);
	assert_memory_equal(text.data, "7\0\0", 4);
}

static void an_arena_gives_zeroed_aligned_memory_that_stays(void **state)
{
	SCOPED(arena) arena = { 0 };
	const char *first = arena_printf(&arena, "%d", 42);

	for (size_t size = 1; size < 4000000; size *= 3) {
		char *bytes = arena_alloc(&arena, size);

		assert_int_equal((uintptr_t)bytes % 8, 0);
		assert_int_equal(bytes[0] | bytes[size - 1], 0);
		memset(bytes, 'x', size);
		assert_int_equal(strlen(arena_copy(&arena, bytes, size)), size);
	}
	assert_string_equal(first, "42");
}

static int by_first_letter(const void *a, const void *b)
{
	return *(const char *)a - *(const char *)b;
}

static void a_list_keeps_the_order_of_equals(void **state)
{
	static const char *const words[] = { "b1", "a1", "c1", "gone", "b2", "a2", "d1" };
	SCOPED(list) list = { 0 };
	SCOPED(buffer) joined = { 0 };

	for (size_t i = 0; i < COUNT_OF(words); i++)
		list_add(&list, words[i]);
	assert_true(list_remove(&list, words[3]));
	assert_false(list_has(&list, words[3]));
	list_sort(&list, by_first_letter);
	list_each (const char, word, &list) {
		if (*word == 'c')
			break;
		buffer_puts(&joined, word);
	}
	assert_string_equal(joined.data, "a1a2b1b2");
}

static void a_map_agrees_with_an_array(void **state)
{
	SCOPED(map) map = { 0 };
	bool present[190] = { 0 };
	size_t count = 0;

	for (uint64_t step = 0; step < 20000; step++) {
		size_t key = hash_mix(step, 1) % COUNT_OF(present);

		assert_ptr_equal(map_get_number(&map, key), present[key] ? &present[key] : NULL);
		if (present[key])
			map_remove_number(&map, key);
		else
			map_put_number(&map, key, &present[key]);
		present[key] = !present[key];
		count += present[key] ? 1 : -1;
		assert_int_equal(map.count, count);
	}
	map_each (slot, &map)
		count -= *(bool *)slot->value;
	assert_int_equal(count, 0);
}

static void string_keys_compare_by_content(void **state)
{
	SCOPED(map) map = { 0 };
	char same[] = "key";

	map_put(&map, "key", "old");
	map_put(&map, same, "new");
	assert_string_equal(map_get(&map, "key"), "new");
	map_remove(&map, "key");
	assert_null(map_get(&map, same));
}

static void a_rope_hashes_like_its_text(void **state)
{
	SCOPED(rope) rope = { 0 };
	SCOPED(buffer) flat = { 0 };
	const char *lent = "borrowed";

	rope_borrow(&rope, lent, 3);
	rope_borrow(&rope, lent + 3, 3);
	rope_add(&rope, " it", 3);
	rope_flatten(&rope, &flat);
	assert_string_equal(flat.data, "borrow it");
	assert_int_equal(rope_hash(&rope), hash_string("borrow it"));
}

static void utf8_is_strict(void **state)
{
	static const uint32_t edges[] = { 0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000, 0x10ffff };
	static const char *const bad[] = { "\x80",	   "\xc0\xaf",	       "\xe0\x80\xaf",
					   "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xc3(" };
	uint32_t character;

	for (size_t i = 0; i < COUNT_OF(edges); i++) {
		SCOPED(buffer) text = { 0 };

		utf8_add(&text, edges[i]);
		assert_int_equal(utf8_decode(text.data, text.size, &character), text.size);
		assert_int_equal(character, edges[i]);
	}
	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_int_equal(utf8_decode(bad[i], strlen(bad[i]), &character), -1);
	assert_int_equal(utf8_decode("€", 2, &character), 0);
	assert_int_equal(utf8_prefix("a€", 3), 1);
}

static void text_is_trimmed_decoded_and_made_printable(void **state)
{
	SCOPED_STRING trimmed = text_trimmed("\t a b\r\n");
	SCOPED(buffer) decoded = { 0 };
	SCOPED(buffer) printable = { 0 };

	assert_string_equal(trimmed, "a b");
	text_percent_decode(&decoded, "a%2Fb%00%zz%4");
	assert_string_equal(decoded.data, "a/b%zz%4");
	text_add_printable(&printable, "ä\x1b\xff\xc2\x9b");
	assert_string_equal(printable.data, "ä\\x1b\\xff\\xc2\\x9b");
	assert_int_equal(text_distance("Motor", "rotors"), 2);
}

static void guids_compare_by_number_and_other_ids_by_bytes(void **state)
{
	const char *braced = "{0123ABCD-0000-4000-8000-00000000000F}";
	const char *bare = "0123abcd00004000800000000000000f";
	char first[GUID_TEXT_SIZE], second[GUID_TEXT_SIZE];

	assert_true(id_equal(braced, bare));
	assert_int_equal(id_hash(braced), id_hash(bare));
	assert_false(id_equal("pump", "Pump"));
	assert_false(guid_is_valid(bare + 1));
	guid_generate(first);
	guid_generate(second);
	assert_true(guid_is_valid(first));
	assert_false(id_equal(first, second));
}

static void a_long_message_is_cut_at_a_character(void **state)
{
	struct diag why;

	assert_int_equal(diag_fail(&why, EINVAL, "%*s€", DIAG_TEXT_SIZE - 5, ""), -EINVAL);
	assert_int_equal(diag_prefix(&why, "f:"), -EINVAL);
	assert_true(text_starts_with(why.text, "f: "));
	assert_int_equal(strlen(why.text), DIAG_TEXT_SIZE - 3);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_buffer_grows_and_stays_a_string),
		cmocka_unit_test(an_arena_gives_zeroed_aligned_memory_that_stays),
		cmocka_unit_test(a_list_keeps_the_order_of_equals),
		cmocka_unit_test(a_map_agrees_with_an_array),
		cmocka_unit_test(string_keys_compare_by_content),
		cmocka_unit_test(a_rope_hashes_like_its_text),
		cmocka_unit_test(utf8_is_strict),
		cmocka_unit_test(text_is_trimmed_decoded_and_made_printable),
		cmocka_unit_test(guids_compare_by_number_and_other_ids_by_bytes),
		cmocka_unit_test(a_long_message_is_cut_at_a_character),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
