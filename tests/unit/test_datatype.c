/* The built-in types of XML Schema: what each takes, and how its values are ordered. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/xml/datatype.h"

#define VALUES(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define assert_takes(type, ...) expect_verdict(type, true, VALUES(__VA_ARGS__))
#define assert_refuses(type, ...) expect_verdict(type, false, VALUES(__VA_ARGS__))
#define assert_ascending(type, ...) expect_order(type, DATATYPE_LESS, VALUES(__VA_ARGS__))
#define assert_alike(type, ...) expect_order(type, DATATYPE_EQUAL, VALUES(__VA_ARGS__))
#define assert_unordered(type, ...) expect_order(type, DATATYPE_UNORDERED, VALUES(__VA_ARGS__))

static const struct datatype *known_type(const char *name)
{
	const struct datatype *type = datatype_find(name);

	if (name && !type)
		fail_msg("no type '%s'", name);
	return type;
}

static void expect_verdict(const char *name, bool valid, const char *const *values)
{
	for (; *values; values++)
		if (datatype_accepts(known_type(name), *values) != valid)
			fail_msg("%s %s '%s'", name, valid ? "refuses" : "takes", *values);
}

/* Every pair, both ways round. */
static void expect_order(const char *name, enum datatype_order order, const char *const *values)
{
	const struct datatype *type = known_type(name);
	enum datatype_order reverse = order == DATATYPE_LESS ? DATATYPE_GREATER : order;

	for (const char *const *a = values; *a; a++)
		for (const char *const *b = a + 1; *b; b++)
			if (datatype_compare(type, *a, *b) != order ||
			    datatype_compare(type, *b, *a) != reverse)
				fail_msg("wrong order of '%s' and '%s'", *a, *b);
}

static void only_schema_names_are_found(void **state)
{
	assert_ptr_equal(known_type("xs:int"), known_type("xsd:int"));
	assert_null(datatype_find(NULL));
	for (const char *const *name =
		     VALUES("", "xs:", "int", "xs:Integer", "xs:uint", "xsi:string");
	     *name; name++)
		assert_null(datatype_find(*name));
}

static void text_types_are_free(void **state)
{
	const char *const *name =
		VALUES("xs:string", "xs:normalizedString", "xs:token", "xs:anyURI", "xs:anyType",
		       "xs:anySimpleType", "xs:anyAtomicType");

	for (; *name; name++) {
		assert_true(datatype_is_free(known_type(*name)));
		assert_takes(*name, "", "\"..\\a b.pdf\"#%", "\t\n");
	}
	assert_true(datatype_is_free(NULL));
	assert_true(datatype_accepts(NULL, "anything"));
	assert_false(datatype_is_free(known_type("xs:Name")));
}

static void expectations_say_what_fits(void **state)
{
	assert_string_equal(datatype_expectation(known_type("xs:boolean")), "true, false, 1 or 0");
	assert_string_equal(datatype_expectation(known_type("xs:byte")),
			    "a whole number from -128 to 127");
	assert_string_equal(datatype_expectation(NULL), "any text");
}

static void booleans(void **state)
{
	assert_takes("xs:boolean", "true", "false", "1", "0", " true\r\n");
	assert_refuses("xs:boolean", "", "True", "yes", "01", "truely", "1 0");
	assert_alike("xs:boolean", "true", "1", " true ");
	assert_ascending("xs:boolean", "false", "1");
	assert_unordered("xs:boolean", "true", "True");
}

static void integers_keep_to_their_range(void **state)
{
	static const char *const edges[][5] = {
		{ "xs:byte", "-129", "-128", "127", "128" },
		{ "xs:short", "-32769", "-32768", "32767", "32768" },
		{ "xs:int", "-2147483649", "-2147483648", "2147483647", "2147483648" },
		{ "xs:long", "-9223372036854775809", "-9223372036854775808", "9223372036854775807",
		  "9223372036854775808" },
		{ "xs:unsignedByte", "-1", "-0", "+000255", "256" },
		{ "xs:unsignedShort", "-1", "0", "65535", "65536" },
		{ "xs:unsignedInt", "-1", "0", "4294967295", "4294967296" },
		{ "xs:unsignedLong", "-1", "0", "18446744073709551615", "18446744073709551616" },
		{ "xs:positiveInteger", "0", "1", "99999999999999999999", "-1" },
		{ "xs:nonNegativeInteger", "-1", "0", "99999999999999999999", "0.0" },
		{ "xs:negativeInteger", "-0", "-1", "-99999999999999999999", "1" },
		{ "xs:nonPositiveInteger", "1", "+0", "-99999999999999999999", "-1.0" },
	};

	for (size_t i = 0; i < sizeof(edges) / sizeof(*edges); i++) {
		assert_takes(edges[i][0], edges[i][2], edges[i][3]);
		assert_refuses(edges[i][0], edges[i][1], edges[i][4]);
	}
}

static void numbers_keep_to_their_form(void **state)
{
	assert_takes("xs:integer", "0", "+7", "\t-007\n", "123456789012345678901234567890");
	assert_refuses("xs:integer", "", " ", "-", "+-1", "1.", "1e3", "1 2", "16#FF", "INF");
	assert_takes("xs:decimal", "1", "1.", ".5", "-0.0", "0.123456789012345678901234567890");
	assert_refuses("xs:decimal", ".", "-.", "1.2.3", "-0,5", "1e3", "NaN");
	assert_takes("xs:double", "1e3", "1.E-3", "-.5e+07", "INF", "+INF", "-INF", " NaN ");
	assert_refuses("xs:double", "", "1e", "1e+", "e3", ".e3", "1e1.5", "inf", "-NaN", "0x10");
	assert_takes("xs:float", "1.5", "1e99");
	assert_refuses("xs:float", "1.5f", "INFINITY");
}

static void numbers_compare_exactly(void **state)
{
	assert_ascending("xs:decimal", "-INF", "-1e400", "-10", "-9.99", "-1e-400", "0", "0.05",
			 ".1", "0.10000000000000000000001", "2", "9007199254740992",
			 "9007199254740993", "1e99999999999999999999", "INF");
	assert_alike("xs:double", "1500", "+01500.00", "1.5e3", "15000E-1", ".015e5", " 1500. ");
	assert_alike("xs:double", "0", "-0", "0.0e9");
	assert_alike("xs:double", "INF", "+INF");
	assert_alike("xs:double", "NaN", " NaN");
	assert_unordered("xs:double", "NaN", "1", "fast");
	assert_ascending("xs:byte", "0.5", "1", "1e12");
}

static void floating_point_numbers_compare_as_rounded(void **state)
{
	assert_alike("xs:double", "0.3", "0.29999999999999999", " 3e-1 ");
	assert_alike("xs:double", "9007199254740992", "9007199254740993");
	assert_alike("xs:double", "1e400", "INF");
	assert_alike("xs:double", "1e-400", "-0");
	assert_ascending("xs:double", "-INF", "-1e308", "0.3", "0.30000000000000004", "INF");
	assert_alike("xs:float", "0.3", "0.300000012");
	assert_alike("xs:float", "16777216", "16777217");
	assert_ascending("xs:float", "0.3", "0.30000004", "3e38", "1e39");
	assert_ascending("xs:long", "9007199254740992", "9007199254740993");
}

static bool equal(const char *type, const char *a, const char *b)
{
	return datatype_equal(known_type(type), a, b);
}

static void texts_are_equal_after_their_white_space_rule(void **state)
{
	assert_false(equal(NULL, "01", "1"));
	assert_false(equal("xs:string", "01", "1"));
	assert_false(equal("xs:string", "a ", "a"));
	assert_true(equal("xs:normalizedString", "a\tb", "a b"));
	assert_false(equal("xs:normalizedString", "a  b", "a b"));
	assert_true(equal("xs:token", " a \n b ", "a b"));
	assert_false(equal("xs:token", "ab", "a b"));
	assert_true(equal("xs:int", "01", "1"));
	assert_alike("xs:NMTOKENS", "a b", " a\tb\n");
	assert_unordered("xs:NCName", "a", "A", "ab");
	assert_alike("xs:hexBinary", "0aff", " 0AFF ");
	assert_unordered("xs:hexBinary", "01", "0001", "0100", "");
	assert_alike("xs:base64Binary", "YWI=", " Y W\nI = ");
	assert_unordered("xs:base64Binary", "YWJj", "ywjj");
}

static void untyped_values_compare_as_numbers_or_as_text(void **state)
{
	assert_ascending(NULL, "9", "10");
	assert_alike("xs:string", "1.0", "1");
	assert_alike(NULL, "red", "red");
	assert_unordered(NULL, "red", "red ", "green", "1", "");
	assert_unordered("xs:NMTOKEN", "1", "2");
}

static void dates_follow_the_calendar(void **state)
{
	assert_takes("xs:date", "2024-02-29", "2000-02-29", "-0044-03-15", "0000-02-29",
		     "12024-12-31Z", " 2024-03-01-14:00 ", "1000000000000000000000-02-29");
	assert_refuses("xs:date", "", "2023-02-29", "1900-02-29", "2024-04-31", "2024-13-01",
		       "2024-01-00", "2024-3-1", "24-03-01", "02024-03-01", "+2024-03-01",
		       "2024-03-01+14:01", "2024-03-01+01", "1000000000000000000100-02-29");
	assert_takes("xs:gYear", "2024", "2024-05:00");
	assert_refuses("xs:gYear", "999", "2024-05");
	assert_takes("xs:gYearMonth", "2024-05");
	assert_refuses("xs:gYearMonth", "2024-00");
	assert_takes("xs:gMonth", "--12");
	assert_refuses("xs:gMonth", "12", "--12--");
	assert_takes("xs:gMonthDay", "--02-29");
	assert_refuses("xs:gMonthDay", "--02-30");
	assert_takes("xs:gDay", "---31Z");
	assert_refuses("xs:gDay", "---32");
}

static void times_follow_the_clock(void **state)
{
	assert_takes("xs:time", "00:00:00", "23:59:59.1234567890123", "24:00:00.0", "08:30:00Z");
	assert_refuses("xs:time", "08:30", "8:30:00", "24:00:01", "24:00:00.1", "23:60:00",
		       "23:59:60", "08:30:00.", "08:30:00 Z");
	assert_takes("xs:dateTime", "2024-03-01T08:30:00", "2024-03-01T08:30:00.5+01:00");
	assert_refuses("xs:dateTime", "2024-03-01", "2024-03-01 08:30:00", "2024-03-01T");
	assert_takes("xs:dateTimeStamp", "2024-03-01T08:30:00Z");
	assert_refuses("xs:dateTimeStamp", "2024-03-01T08:30:00");
}

static void moments_compare_by_time(void **state)
{
	assert_ascending("xs:date", "-0401-01-01", "-0001-12-31", "0000-01-01", "2024-02-29",
			 "2024-03-01", "10000-01-01");
	assert_ascending("xs:time", "08:30:00", "08:30:00.09", "08:30:00.1", "08:30:01");
	assert_alike("xs:time", "24:00:00", "00:00:00.000");
	assert_alike("xs:dateTime", "2024-01-01T00:00:00Z", "2023-12-31T24:00:00Z",
		     "2024-01-01T01:00:00+01:00", "2023-12-31T18:30:00.0-05:30");
	assert_unordered("xs:dateTime", "2024-01-01T00:00:00", "2024-01-01T14:00:00Z", "today");
	assert_ascending("xs:dateTime", "2024-01-01T00:00:00", "2024-01-01T14:00:00.1Z");
	assert_unordered("xs:gYear", "2024", "1000000000000000000000");
}

static void durations_list_their_units_in_order(void **state)
{
	assert_takes("xs:duration", "P1Y2M3DT4H5M6.7S", "-P1M", "PT1M", "P0D", " PT36H\n",
		     "P99999999999999999999999Y");
	assert_refuses("xs:duration", "", "P", "PT", "P1DT", "P1", "1D", "P1S", "PT1D", "P1M1Y",
		       "P1D1D", "P-1D", "+P1D", "P1.5D", "PT1.5M", "PT1.S", "P1W", "T#2s");
	assert_takes("xs:dayTimeDuration", "P1DT1M");
	assert_refuses("xs:dayTimeDuration", "P1M", "P0Y1D");
	assert_takes("xs:yearMonthDuration", "P1Y6M");
	assert_refuses("xs:yearMonthDuration", "P1D", "PT1M");
}

static void durations_compare_where_the_calendar_agrees(void **state)
{
	assert_ascending("xs:duration", "-P1Y", "-P1M", "-PT1.5S", "-PT1.25S", "-PT0.1S", "PT0S",
			 "PT0.1S", "PT59S", "PT1M", "P27D", "P1M", "P32D", "P364D", "P1Y", "P367D");
	assert_alike("xs:duration", "P1D", "PT24H", "PT1440M", "PT86400.0S");
	assert_alike("xs:duration", "P1Y", "P12M");
	assert_alike("xs:duration", "PT0S", "-P0Y");
	assert_unordered("xs:duration", "P1M", "P28D");
	assert_unordered("xs:duration", "P1M", "P31D");
	assert_unordered("xs:duration", "P1Y", "P365D", "P99999999999999999999999Y");
}

static void names(void **state)
{
	for (const char *const *name = VALUES("xs:NCName", "xs:ID", "xs:IDREF", "xs:ENTITY"); *name;
	     name++) {
		assert_takes(*name, "_a-1.b", " Förderband ", "泵");
		assert_refuses(*name, "", "1a", "-a", "a:b", "a b", "a×b", "a\xc3");
	}
	assert_takes("xs:Name", ":a:b");
	assert_refuses("xs:Name", "1a");
	assert_takes("xs:QName", "a", "a:b");
	assert_refuses("xs:QName", ":a", "a:", "a:1", "a:b:c");
	assert_takes("xs:NOTATION", "a:b");
	assert_takes("xs:NMTOKEN", "1a", "-:.");
	assert_refuses("xs:NMTOKEN", "", "a b", "a/b");
	assert_takes("xs:language", "en", "de-CH-1996", "x-abcdefgh");
	assert_refuses("xs:language", "", "en-", "en_US", "1en", "abcdefghi");
}

static void lists_hold_at_least_one_word(void **state)
{
	assert_takes("xs:IDREFS", "a", " a \n b\tc ");
	assert_refuses("xs:IDREFS", "", " ", "a 1", "a,b");
	assert_takes("xs:ENTITIES", "a b");
	assert_takes("xs:NMTOKENS", "1 2");
}

static void binary_data(void **state)
{
	assert_takes("xs:hexBinary", "", "0aFF", " 00 ");
	assert_refuses("xs:hexBinary", "0", "0g", "00 11", "0x00");
	assert_takes("xs:base64Binary", "", "YQ==", "YWI=", "YW+/\nYWJj", " Y Q = = ");
	assert_refuses("xs:base64Binary", "YQ", "YQ=", "YR==", "YWJ=", "Y===", "====", "YQ==YQ==");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_schema_names_are_found),
		cmocka_unit_test(text_types_are_free),
		cmocka_unit_test(expectations_say_what_fits),
		cmocka_unit_test(booleans),
		cmocka_unit_test(integers_keep_to_their_range),
		cmocka_unit_test(numbers_keep_to_their_form),
		cmocka_unit_test(numbers_compare_exactly),
		cmocka_unit_test(floating_point_numbers_compare_as_rounded),
		cmocka_unit_test(texts_are_equal_after_their_white_space_rule),
		cmocka_unit_test(untyped_values_compare_as_numbers_or_as_text),
		cmocka_unit_test(dates_follow_the_calendar),
		cmocka_unit_test(times_follow_the_clock),
		cmocka_unit_test(moments_compare_by_time),
		cmocka_unit_test(durations_list_their_units_in_order),
		cmocka_unit_test(durations_compare_where_the_calendar_agrees),
		cmocka_unit_test(names),
		cmocka_unit_test(lists_hold_at_least_one_word),
		cmocka_unit_test(binary_data),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
