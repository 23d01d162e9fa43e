/* Two parsers must give what one gives. A DOCTYPE leaves a document to one. */
#include "../../src/xml/seam.h"
#include "test_xml.h"

#define ALONE "<!DOCTYPE r>"
#define SHARED "            "

static const char piece[] =
	"<a xmlns:p='urn:inner' v='/>' w=\">\">\r\n <p:b p:x='1&amp;2'>text</p:b><!-- <c> -->"
	"<d><e/> mixed <e k='>' /><![CDATA[</d><f>]]></d><?pi <g> ?>"
	"<h xmlns=''><i> </i><i><j/></i>late</h></a>\n";

/* `middle` stands where the seam falls, and `shift` moves the seam through it. */
static int parse(const char *prolog, const char *middle, size_t shift, const char *end,
		 struct xml_doc **doc, struct diag *why)
{
	struct buffer text = { 0 };

	buffer_printf(&text, "\xef\xbb\xbf%s<r xmlns='urn:r' xmlns:p='urn:p'><s>%s<!--%*s-->",
		      prolog, piece, (int)(648000 - shift - strlen(piece)), "");
	buffer_printf(&text, "%s%s</s><p:t>%s</p:t>", middle, piece, piece);
	buffer_printf(&text, "<!--%*s-->%s", (int)(1200000 - text.size), "", end);
	return xml_parse(&text, "big.xml", doc, why);
}

static void assert_same(const struct xml_node *a, const struct xml_node *b, struct list *names)
{
	const struct xml_node *other = b->first, *previous = NULL;

	assert_string_equal(a->name->qualified, b->name->qualified);
	assert_string_equal(a->name->uri, b->name->uri);
	assert_string_equal(a->text, b->text);
	assert_int_equal(a->start, b->start);
	assert_int_equal(a->end, b->end);
	assert_int_equal(a->flags, b->flags);
	xml_each_attr (name, a->attrs)
		assert_string_equal(xml_attr_value(name), xml_attr(b, name));
	list_each (const struct xml_name, name, names)
		assert_int_equal(name == b->name, text_equal(name->qualified, b->name->qualified) &&
							  text_equal(name->uri, b->name->uri));
	list_add(names, b->name);
	xml_each_child (child, a) {
		assert_non_null(other);
		assert_ptr_equal(other->parent, b);
		assert_ptr_equal(xml_previous(other), previous);
		assert_same(child, other, names);
		previous = other;
		other = other->next;
	}
	assert_null(other);
	assert_ptr_equal(xml_last(b), previous);
}

static void compare(const char *middle, const char *end, bool is_well_formed)
{
	for (size_t shift = 60; shift < 120 + strlen(middle); shift += 7) {
		SCOPED(list) names = { 0 };
		struct xml_doc *one, *two;
		struct diag said, says;

		assert_int_equal(!parse(ALONE, middle, shift, end, &one, &said), is_well_formed);
		assert_int_equal(!parse(SHARED, middle, shift, end, &two, &says), is_well_formed);
		if (is_well_formed)
			assert_same(one->root, two->root, &names);
		else
			assert_string_equal(said.text, says.text);
		xml_doc_free(one);
		xml_doc_free(two);
	}
}

static void the_tree_is_the_same_wherever_the_seam_falls(void **state)
{
	compare(piece, "</r>", true);
}

static void a_wrong_guess_does_no_harm(void **state)
{
	compare("<u>/><v/></u><w/>><x/>", "</r>", true);
	compare("<w/>><u>/><v/><v/></u><x/>", "</r>", true);
}

static void faults_are_told_alike(void **state)
{
	compare("<u><v></u><w/>", "</r>", false);
	compare("<u a='<'><v a=1/></u>", "</r>", false);
	compare("<u/>", "</q>", false);
	compare("<u/>", "</r><r/>", false);
	compare("<u/>", "", false);
}

static void the_seam_is_found_past_markup_and_empty_tags(void **state)
{
	const struct xml_source source = { .bytes = (char *)piece, .size = sizeof(piece) - 1 };
	SCOPED(seam) seam = { 0 };

	assert_true(seam_find(&seam, &source, strstr(piece, "<g>") - piece + 20));
	assert_ptr_equal(piece + seam.at, strstr(piece, "<i><j/>"));
	assert_string_equal(seam.tags.data, "<a xmlns:p='urn:inner' v='/>' w=\">\"><h xmlns=''>");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_tree_is_the_same_wherever_the_seam_falls),
		cmocka_unit_test(a_wrong_guess_does_no_harm),
		cmocka_unit_test(faults_are_told_alike),
		cmocka_unit_test(the_seam_is_found_past_markup_and_empty_tags),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
