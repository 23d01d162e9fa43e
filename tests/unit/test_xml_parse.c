#include "amlfs/base/limits.h"
#include "amlfs/xml/comment.h"
#include "test_xml.h"

static void assert_bytes_refused(struct buffer bytes, const char *message)
{
	struct xml_doc *doc;
	struct diag why;

	assert_true(xml_parse(&bytes, "f.aml", &doc, &why) < 0);
	assert_null(doc);
	if (!text_starts_with(why.text, message))
		fail_msg("'%s' does not begin '%s'", why.text, message);
}

static void assert_refused(const char *text, const char *message)
{
	assert_bytes_refused(encoded(text, "UTF-8"), message);
}

static void every_encoding_gives_the_same_text_and_is_kept(void **state)
{
	static const struct {
		const char *encoding, *prolog, *written;
	} forms[] = {
		{ "UTF-8", "", "ü€😀" },
		{ "UTF-8", "\ufeff", "ü€😀" },
		{ "UTF-8", "<?xml version='1.0' encoding='utf-16'?>", "ü€😀" },
		{ "UTF-16LE", "\ufeff<?xml version='1.0' encoding='UTF-16'?>", "ü€😀" },
		{ "UTF-8", "<?xml version='1.0' encoding='Unicode'?>", "ü€😀" },
		{ "UTF-8", "<?xml version='1.0' encoding='UCS-2'?>", "ü€😀" },
		{ "UTF-8", "\ufeff<?xml version='1.0' encoding='iso-8859-1'?>", "ü€😀" },
		{ "UTF-8", "<?xml-stylesheet href='encoding.xsl' type='text/xsl'?>", "ü€😀" },
		{ "UTF-8", "<?xml-model encoding='iso-8859-1'?>", "ü€😀" },
		{ "UTF-8", "<?xml version='1.0'?><?p encoding='iso-8859-1'?>", "ü€😀" },
		{ "UTF-8", "<!-- <?xml version='1.0' encoding='iso-8859-1'?> -->", "ü€😀" },
		{ "UTF-16BE", "\ufeff", "ü€😀" },
		{ "UTF-16LE", "\ufeff\ufeff<?xml version='1.0'?>", "ü€😀" },
		{ "UTF-16LE", "<?xml version='1.0' encoding='UTF-16'?>", "ü€😀" },
		{ "ISO-8859-1", "<?xml version='1.0' encoding='iso-8859-1'?>",
		  "ü&#8364;&#128512;" },
		{ "CP1252", "<?xml version='1.0' encoding = \"Windows-1252\"?>", "ü€&#128512;" },
	};

	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		SCOPED_STRING before = xasprintf("%s<r n='Öl'><v>ß</v></r>", forms[i].prolog);
		SCOPED_STRING after =
			xasprintf("%s<r n='Öl'><v>%s</v></r>", forms[i].prolog, forms[i].written);
		SCOPED(sample) s = sample_of_bytes(encoded(before, forms[i].encoding));

		assert_string_equal(xml_attr(s.doc->root, "n"), "Öl");
		assert_string_equal(find(&s, "v")->text, "ß");
		assert_false(s.doc->lossy);
		xml_set_text(&s.log, find(&s, "v"), "ü€😀");
		assert_saved_in(&s, after, forms[i].encoding);
		xml_set_text(&s.log, find(&s, "v"), "ß");
		assert_unchanged(&s);
	}
}

static void a_declaration_may_be_of_any_length(void **state)
{
	SCOPED_STRING text =
		xasprintf("<?xml\tversion='1.0'%*s\r\nencoding\n=\n'latin1'?><r>ß</r>", 1000, "");
	SCOPED(sample) s = sample_of_bytes(encoded(text, "ISO-8859-1"));

	assert_string_equal(s.doc->root->text, "ß");
}

/* Each holds what looks like markup, or like its own end, and no comment but "<!--c-->". */
static const char *const doctypes[] = {
	"<!DOCTYPE r SYSTEM 'a>b'><!--c-->",
	"<!DOCTYPE r SYSTEM \"a[b'\"><!--c-->",
	"<!DOCTYPE r SYSTEM '<!--'><!--c-->",
	"<!DOCTYPE r SYSTEM '<![CDATA['><!--c-->",
	"<!DOCTYPE r SYSTEM '<?'><!--c-->",
	"<!DOCTYPE r [<!--c--><!ELEMENT r ANY>\n]\n>",
	"<!DOCTYPE r [<!NOTATION n SYSTEM ']><x>'>]><!--c-->",
};

static void a_doctype_misleads_neither_reading_nor_writing(void **state)
{
	for (size_t i = 0; i < COUNT_OF(doctypes); i++) {
		const char *form = "<?xml version='1.0' encoding='latin1'?>%s"
				   "<r><a>%s</a></r>";
		SCOPED_STRING before = xasprintf(form, doctypes[i], "1");
		SCOPED_STRING after = xasprintf(form, doctypes[i], "&#8364;");
		SCOPED_STRING root = xml_sniff_root(before, strlen(before));
		SCOPED(sample) s = sample_of(before);
		SCOPED(list) comments = { 0 };

		assert_true(text_equal(root, "r"));
		xml_list_comments(s.doc, &comments);
		assert_int_equal(comments.count, 1);
		assert_string_equal(comments.items[0], "<!--c-->");
		free(comments.items[0]);
		xml_set_text(&s.log, find(&s, "a"), "€");
		assert_saved(&s, after);
	}
}

static void references_cdata_and_line_ends_are_decoded(void **state)
{
	SCOPED(sample) s = sample_of(
		"<r a='&lt;&amp;&#9;>\r\n.'>&#xe4;<!-- c --><?p i?>\r\n\r<![CDATA[<&\r\n\r]]>&#13;</r>");

	assert_string_equal(xml_attr(s.doc->root, "a"), "<&\t> .");
	assert_string_equal(s.doc->root->text, "ä\n\n<&\n\n\r");
	assert_unchanged(&s);
}

/* The parser reads in blocks, which may end inside a character or a line end. */
static void long_values_are_read_whole(void **state)
{
	SCOPED(buffer) written = { 0 };
	SCOPED(buffer) meant = { 0 };

	for (int i = 0; i < 9000; i++) {
		buffer_puts(&written, i < 4500 ? "a\r\n" : "€ä\r\n");
		buffer_puts(&meant, i < 4500 ? "a\n" : "€ä\n");
	}

	SCOPED_STRING text =
		xasprintf("<r><a>%s</a><b><![CDATA[%s]]></b></r>", written.data, written.data);
	SCOPED(sample) s = sample_of(text);

	assert_true(text_equal(find(&s, "a")->text, meant.data));
	assert_true(text_equal(find(&s, "b")->text, meant.data));
}

static void names_know_their_namespace(void **state)
{
	SCOPED(sample) s =
		sample_of("<c:r xmlns:c='urn:c' xmlns='urn:d'><a c:k='v'/><b xmlns=''/></c:r>");

	assert_string_equal(s.doc->root->name->qualified, "c:r");
	assert_string_equal(s.doc->root->name->uri, "urn:c");
	assert_string_equal(find(&s, "a")->name->uri, "urn:d");
	assert_string_equal(find(&s, "b")->name->uri, "");
	assert_string_equal(xml_attr_ns(find(&s, "a"), "urn:c", "k"), "v");
	assert_null(xml_attr_ns(find(&s, "a"), "urn:d", "k"));
}

static void lines_are_counted_whatever_ends_them(void **state)
{
	SCOPED(sample) s = sample_of("<r>\n<a/>\r\n<b/>\r<c/></r>");

	assert_int_equal(xml_line(find(&s, "b")), 3);
	assert_int_equal(xml_line(find(&s, "c")), 4);
	assert_int_equal(xml_line(add(&s, "n", find(&s, "a"), NULL)), 2);
}

static void bad_input_is_refused_with_line_and_cause(void **state)
{
	assert_bytes_refused((struct buffer){ 0 }, "f.aml:1: the file is empty");
	assert_refused(" \n", "f.aml:1: the file is empty");
	assert_refused("\ufeff", "f.aml:1: the file is empty");
	assert_bytes_refused(encoded("\ufeff\r\n", "UTF-16LE"), "f.aml:1: the file is empty");
	assert_refused("name;value\n", "f.aml:1: not XML");
	assert_refused("<r>\r\n<a>\r\n<b", "f.aml:3: the file is cut short");
	assert_refused("<r>\r<a>\r</r>", "f.aml:3: </r> does not close the <a> of line 2");
	assert_refused("<r>\n<a k='1' k='2'/></r>", "f.aml:2: a tag has 'k' twice");
	assert_refused("<r/>\n<r/>", "f.aml:2: something follows the end");
	assert_refused("<r>R & D</r>", "f.aml:1: a bare '&'");
	assert_refused("<r k='R&D'/>", "f.aml:1: a bare '&'");
	assert_refused("<r>1 < 2</r>", "f.aml:1: a '<' that begins no tag");
	assert_refused("<r k='\033'/>", "f.aml:1: not legal in XML: character U+001B");
	assert_refused("<r><![CDATA[\033]]></r>", "f.aml:1: not legal in XML: character U+001B");
	assert_refused("<r k='\xef\xbf\xbe'/>", "f.aml:1: not legal in XML: character U+FFFE");
	assert_bytes_refused(encoded("<r>\n<a k='Ã", "ISO-8859-1"),
			     "f.aml:2: the file is cut short");
	assert_refused("<r k=1/>", "f.aml:1: a value lacks its quotes");
	assert_refused("<r k/>", "f.aml:1: 'k' in a tag lacks '='");
	assert_refused("<? x?><r/>", "f.aml:1: a malformed processing instruction");
	assert_refused("<r>&#1;</r>", "f.aml:1: not legal in XML: character U+0001");
	assert_refused("<r>\n<<<<<<< HEAD\n</r>", "f.aml:2: a merge has left its conflict markers");
	assert_refused("<?xml version='1.0' encoding='runes'?><r/>",
		       "f.aml:1: unknown encoding 'runes'");
	assert_refused("<?xml version='1.0' encoding='us-ascii'?>\r<r>\rä</r>",
		       "f.aml:3: bytes that are not us-ascii");
	assert_refused("\n<?xml version='1.0'?><r/>", "f.aml:2: '<?xml' may stand only at");
	assert_refused("<r =''/>", "f.aml:1: a name is missing in a tag");
	assert_bytes_refused(encoded("<?xml version='1.0' encoding='IBM037'?><r/>", "IBM037"),
			     "f.aml:1: not XML");
}

static void bytes_that_are_not_utf8_get_a_hint_wherever_they_stand(void **state)
{
	static const char *const places[] = {
		"<a>Öl ab</a>",	 "<a k='Öl ab'/>", "<Öl_ab/>",
		"<a Öl_ab=''/>", "<!-- Öl ab -->", "<![CDATA[Öl ab]]>",
		"<?p Öl ab?>",	 "<a>5 °C ab</a>", "<a>für alle</a>",
	};

	for (size_t i = 0; i < COUNT_OF(places); i++) {
		SCOPED_STRING text = xasprintf("<r>\n%s</r>", places[i]);

		assert_bytes_refused(encoded(text, "CP1252"),
				     "f.aml:2: not UTF-8; if it is Windows-1252");
	}
}

static void a_nul_byte_is_named(void **state)
{
	struct buffer bytes = { 0 };

	buffer_add(&bytes, "<r>\na\0b</r>", 11);
	assert_bytes_refused(bytes, "f.aml:2: not legal in XML: character U+0000");
}

static void a_file_cut_anywhere_is_refused(void **state)
{
	static const char *const encodings[] = { "UTF-8", "UTF-16LE" };

	for (size_t i = 0; i < COUNT_OF(encodings); i++) {
		SCOPED(buffer) whole = encoded(
			"\ufeff<?xml version='1.0'?><r a='ä'><!--c--><v>&amp;<![CDATA[€]]></v><e/></r>",
			encodings[i]);

		for (size_t size = 0; size < whole.size; size++) {
			struct buffer part = { 0 };

			buffer_add(&part, whole.data, size);
			assert_bytes_refused(part, "f.aml:1: ");
		}
	}
}

static void no_entity_is_expanded_and_no_dtd_applied(void **state)
{
	SCOPED(sample) s =
		sample_of("<!DOCTYPE r SYSTEM 'absent.dtd' [<!ATTLIST r k CDATA 'v'>]><r/>");

	assert_null(xml_attr(s.doc->root, "k"));
	assert_unchanged(&s);
	assert_refused("<!DOCTYPE r [\n<!ENTITY e 'x'>]><r>&e;</r>",
		       "f.aml:2: entity 'e' is declared");
	assert_refused("<!DOCTYPE r [<!ENTITY e SYSTEM 'absent.txt'>]><r>&e;</r>",
		       "f.aml:1: entity 'e' is declared");
	assert_refused("<!DOCTYPE r [<!ENTITY % e SYSTEM 'absent.dtd'>%e;]><r/>",
		       "f.aml:1: entity 'e' is declared");
	assert_refused("<!DOCTYPE r SYSTEM 'absent.dtd'><r>&e;</r>",
		       "f.aml:1: unknown entity '&e;'");
	assert_refused("<!DOCTYPE r SYSTEM 'absent.dtd'><r k='&e;'/>",
		       "f.aml:1: unknown entity '&e;'");
}

static struct buffer nested(int depth)
{
	struct buffer text = { 0 };

	for (int i = 0; i < 2 * depth; i++)
		buffer_puts(&text, i < depth ? "<a>" : "</a>");
	return text;
}

static void depth_is_limited(void **state)
{
	SCOPED(sample) s = sample_of_bytes(nested(LIMIT_DEPTH));
	struct xml_node *deepest = s.doc->root;

	while (deepest->first)
		deepest = deepest->first;
	xml_set_text(&s.log, deepest, "x");
	assert_reads_back(&s);
	assert_bytes_refused(nested(LIMIT_DEPTH + 1),
			     "f.aml:1: elements are nested more than 1024 deep");
}

static void a_fragment_is_one_well_formed_element(void **state)
{
	static const char *const bad[] = { "",	       "text",	 "<a>",	 "<a/><b/>",
					   "<a/>text", "<p:a/>", "<日/>" };
	SCOPED(sample) s = sample_of("<?xml version='1.0' encoding='ISO-8859-1'?><r/>");
	struct xml_node *node;
	struct diag why;

	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_int_equal(xml_parse_fragment(s.doc, bad[i], "", &node, &why), -EINVAL);
	assert_int_equal(xml_parse_fragment(s.doc, " <a/>\n", "urn:c", &node, &why), 0);
	assert_string_equal(node->name->uri, "urn:c");
	assert_null(xml_document(node));
}

static void the_root_is_sniffed_past_the_prolog(void **state)
{
	SCOPED(buffer) bytes = encoded(
		"\ufeff<?xml version='1.0'?><!-- <x> --><!DOCTYPE y [<!ELEMENT y ANY>]>\n<c:Root a='",
		"UTF-16BE");
	SCOPED_STRING name = xml_sniff_root(bytes.data, bytes.size);

	assert_string_equal(name, "Root");
	assert_null(xml_sniff_root("%PDF", 4));
	assert_null(xml_sniff_root("<!-- open", 9));
	assert_null(xml_sniff_root(NULL, 0));
}

static void text_is_checked_for_what_xml_cannot_hold(void **state)
{
	struct diag why;

	assert_int_equal(xml_check_text("\t\r\nä", 5, false, &why), 0);
	assert_int_equal(xml_check_text("ä", 1, true, &why), 0);
	assert_int_equal(xml_check_text("ä", 1, false, &why), -EINVAL);
	assert_int_equal(xml_check_text("\xef\xbf\xbf", 3, false, &why), -EINVAL);
	assert_int_equal(xml_check_text("a\0", 2, false, &why), -EINVAL);
	assert_string_equal(why.text, "not legal in XML: character U+0000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_encoding_gives_the_same_text_and_is_kept),
		cmocka_unit_test(a_declaration_may_be_of_any_length),
		cmocka_unit_test(a_doctype_misleads_neither_reading_nor_writing),
		cmocka_unit_test(references_cdata_and_line_ends_are_decoded),
		cmocka_unit_test(long_values_are_read_whole),
		cmocka_unit_test(names_know_their_namespace),
		cmocka_unit_test(lines_are_counted_whatever_ends_them),
		cmocka_unit_test(bad_input_is_refused_with_line_and_cause),
		cmocka_unit_test(bytes_that_are_not_utf8_get_a_hint_wherever_they_stand),
		cmocka_unit_test(a_nul_byte_is_named),
		cmocka_unit_test(a_file_cut_anywhere_is_refused),
		cmocka_unit_test(no_entity_is_expanded_and_no_dtd_applied),
		cmocka_unit_test(depth_is_limited),
		cmocka_unit_test(a_fragment_is_one_well_formed_element),
		cmocka_unit_test(the_root_is_sniffed_past_the_prolog),
		cmocka_unit_test(text_is_checked_for_what_xml_cannot_hold),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
