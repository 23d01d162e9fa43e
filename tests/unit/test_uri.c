#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/base/text.h"
#include "amlfs/store/uri.h"

static void assert_local(const char *reference, const char *path, const char *fragment)
{
	SCOPED(uri) uri = { 0 };

	uri_parse(&uri, reference);
	assert_string_equal(uri.path, path);
	assert_string_equal(text_or(uri.fragment, "(none)"), text_or(fragment, "(none)"));
	assert_false(uri.remote);
}

static bool is_remote(const char *reference)
{
	SCOPED(uri) uri = { 0 };

	uri_parse(&uri, reference);
	return uri.remote;
}

static void assert_relative(const char *from, const char *to, const char *expected)
{
	SCOPED(buffer) reference = { 0 };

	uri_add_relative(&reference, from, to);
	assert_string_equal(buffer_string(&reference), expected);
}

static void only_the_fragment_is_decoded(void **state)
{
	assert_local("a%20b.xml#Step%201", "a%20b.xml", "Step 1");
	assert_local("a.xml#b#c", "a.xml", "b#c");
	assert_local("a.xml#", "a.xml", NULL);
	assert_local("a.xml#%00", "a.xml", NULL);
	assert_local("#id", "", "id");
	assert_local("", "", NULL);
}

static void the_file_scheme_is_dropped(void **state)
{
	assert_local("file:///plc.xml#UUID_006", "/plc.xml", "UUID_006");
	assert_local("FILE://LocalHost/a/b", "/a/b", NULL);
	assert_local("file://plc.xml", "//plc.xml", NULL);
	assert_local("file:../plc.xml", "../plc.xml", NULL);
}

static void windows_spellings_are_understood(void **state)
{
	assert_local("..\\lib\\a.aml", "../lib/a.aml", NULL);
	assert_local("C:\\a.aml", "C:/a.aml", NULL);
	assert_local(" \"./a b.xml\"#id\n", "./a b.xml", "id");
	assert_local("\"a.xml#id\"", "a.xml", "id");
	assert_local("'a.xml'#id", "a.xml", "id");
	assert_local("Bob's.pdf", "Bob's.pdf", NULL);
	assert_local("'", "'", NULL);
}

static void other_schemes_are_remote(void **state)
{
	assert_true(is_remote("https://example.org/a.aml"));
	assert_true(is_remote("opc.tcp://plc"));
	assert_true(is_remote("urn:x"));
	assert_false(is_remote("doc/a:b"));
	assert_false(is_remote("12:30.pdf"));
}

static void relative_references_take_the_shortest_way(void **state)
{
	assert_relative("plant.aml", "doc/a.pdf", "doc/a.pdf");
	assert_relative("a/b/x.aml", "a/c/y.aml", "../c/y.aml");
	assert_relative("lib/x.aml", "lib2/y.aml", "../lib2/y.aml");
	assert_relative("lib/x.aml", "../y.aml", "../../y.aml");
	assert_relative("lib/x.aml", "lib/x.aml", "x.aml");
}

static void relative_references_encode_what_would_mislead(void **state)
{
	assert_relative("", "X1:2 #ä%\\\"'", "X1%3A2%20%23%C3%A4%25%5C%22'");
	assert_relative("", "'Q&A'", "%27Q&A'");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_fragment_is_decoded),
		cmocka_unit_test(the_file_scheme_is_dropped),
		cmocka_unit_test(windows_spellings_are_understood),
		cmocka_unit_test(other_schemes_are_remote),
		cmocka_unit_test(relative_references_take_the_shortest_way),
		cmocka_unit_test(relative_references_encode_what_would_mislead),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
