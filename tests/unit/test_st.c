/* The parser of Structured Text. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "amlfs/base/text.h"
#include "amlfs/st/parse.h"

/* `expected` has each use as its role's letter, a colon and its path; a formal as OWNER/NAME. */
static void assert_uses(enum st_form form, const char *text, const char *expected)
{
	SCOPED(st_text) parsed = { 0 };
	SCOPED(buffer) found = { 0 };

	st_parse(&parsed, text, form);
	list_each (const struct st_use, use, &parsed.uses) {
		buffer_printf(&found, "%s%c:", found.size ? " " : "", "rwcdt"[use->role]);
		if (use->owner)
			buffer_printf(&found, "%s/", use->owner->path->text);
		for (const struct st_name *name = use->path; name; name = name->next) {
			assert_memory_equal(text + name->offset, name->text, name->size);
			buffer_printf(&found, "%s%s", name->text, name->next ? "." : "");
		}
	}
	assert_string_equal(buffer_string(&found), expected);
}

static void assert_verdict(const char *text, const char *expected)
{
	SCOPED(st_text) parsed = { 0 };

	st_parse(&parsed, text, ST_STATEMENTS);
	assert_string_equal(parsed.error ? arena_printf(&parsed.arena, "%u: %s", parsed.error_line,
							parsed.error)
					 : "sound",
			    expected);
}

static void statements_give_their_names(void **state)
{
	assert_uses(ST_STATEMENTS, "a.b[i + 1]^.c.3 := d := -e;", "w:a.b.c r:i w:d r:e");
	assert_uses(ST_STATEMENTS, "t(IN := NOT x, NOT Q => y.z, PT := );",
		    "c:t w:t/IN r:x r:t/Q w:y.z w:t/PT");
	assert_uses(ST_STATEMENTS, "(* a (* b *) c *) s := 'd$'e'; // f\n{g} t := T#1s + E#h;",
		    "w:s w:t");
	assert_uses(ST_STATEMENTS, "CASE n OF 1..K, E.a: x S= y; L: JMP M; END_CASE M: f();",
		    "r:n r:K r:E.a w:x r:y r:L c:f");
	assert_uses(ST_STATEMENTS, "IF a b THEN ) c := ; END_FOR d := e", "r:a r:b w:c w:d r:e");
}

static void other_forms_give_their_names(void **state)
{
	assert_uses(ST_EXPRESSION, "Fill.T >= T#2s AND NOT Full", "r:Fill.T r:Full");
	assert_uses(ST_INSTRUCTIONS, "LD REF a", "r:a");
	assert_uses(ST_INSTRUCTIONS, "top: LD a\nAND( b\n)\nST c.d\nJMPC top\nCAL t(\nIN := e\n)",
		    "r:a r:b w:c.d c:t w:t/IN r:e");
	assert_uses(ST_DECLARATIONS,
		    "FUNCTION_BLOCK F EXTENDS G\nVAR CONSTANT a, b : ARRAY[1..N] OF L.T;\n"
		    "c AT %I* : TON := (PT := d); END_VAR",
		    "d:F t:G d:a d:b r:N t:L.T d:c t:TON w:c/PT r:d");
}

static void sound_text_has_no_error(void **state)
{
	assert_verdict(
		"FOR i := 1 TO 9 BY 2 DO IF a THEN EXIT; ELSIF b THEN ; ELSE RETURN; END_IF\n"
		"END_FOR; WHILE a DO %QX1.2 := 1.5E-3 > 16#FF; END_WHILE\n"
		"REPEAT d := DT#2020-01-02-03:04:05.6; UNTIL MOD(a, 2) = 0 END_REPEAT",
		"sound");
}

static void the_first_error_is_named(void **state)
{
	assert_verdict("a := 1\nb := 2;", "2: found 'b'; expected ';'");
	assert_verdict("IF a THEN\nb := 1;\n", "2: found the end of the text; expected 'END_IF'");
	assert_verdict("a = 1;", "1: found '='; expected ':='");
	assert_verdict("a := (b + );", "1: found ')'; expected a value");
	assert_verdict("a := 'b;", "1: found a string that does not end; expected a value");
	assert_verdict("END_IF;", "1: found 'END_IF'; expected a statement");
}

static void depth_is_bounded(void **state)
{
	static const char *const openings[] = { "(", "IF a THEN ", "f(", "a[" };

	for (size_t i = 0; i < COUNT_OF(openings); i++) {
		SCOPED(buffer) text = { 0 };
		SCOPED(st_text) parsed = { 0 };

		for (int level = 0; level < 50000; level++)
			buffer_puts(&text, openings[i]);
		st_parse(&parsed, text.data, ST_STATEMENTS);
		assert_true(parsed.is_uncertain);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(statements_give_their_names),
		cmocka_unit_test(other_forms_give_their_names),
		cmocka_unit_test(sound_text_has_no_error),
		cmocka_unit_test(the_first_error_is_named),
		cmocka_unit_test(depth_is_bounded),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
