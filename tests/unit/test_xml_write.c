#include "test_xml.h"

static void only_the_changed_attribute_is_rewritten(void **state)
{
	SCOPED(sample) s = sample_of("<r k=\"1\"><a  x = '&#65;'\n y='2' z='>'  /></r >");
	struct xml_node *a = find(&s, "a");

	xml_set_attr(&s.log, a, "y", "'\"<\t\r\n");
	xml_set_attr(&s.log, a, "z", NULL);
	xml_set_attr(&s.log, a, "n", "&");
	assert_saved(
		&s,
		"<r k=\"1\"><a  x = '&#65;'\n y='&apos;\"&lt;&#9;&#13;&#10;' n='&amp;'  /></r >");
	xml_set_attr(&s.log, a, "z", ">");
	xml_set_attr(&s.log, a, "n", NULL);
	xml_set_attr(&s.log, a, "y", "2");
	assert_unchanged(&s);
}

static void text_keeps_its_form(void **state)
{
	static const struct {
		const char *before, *text, *after;
	} cases[] = {
		{ "<v/>", "x", "<v>x</v>" },
		{ "<v>&#120;</v>", "", "<v />" },
		{ "<v>x</v>", "a\r\n\t<]]>", "<v>a&#13;\r\n\t&lt;]]&gt;</v>" },
		{ "<v><!--a-->x<?b?>y</v >", "z", "<v><!--a-->z<?b?></v >" },
		{ "<v><![CDATA[x]]></v>", "<\n", "<v><![CDATA[<\r\n]]></v>" },
		{ "<v><![CDATA[x]]></v>", "]]>", "<v>]]&gt;</v>" },
		{ "<v><![CDATA[x]]></v>", "\r", "<v>&#13;</v>" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		SCOPED_STRING before = xasprintf("<r>\r\n <e />\r\n %s\r\n</r>", cases[i].before);
		SCOPED_STRING after = xasprintf("<r>\r\n <e />\r\n %s\r\n</r>", cases[i].after);
		SCOPED(sample) s = sample_of(before);
		struct xml_node *v = find(&s, "v");

		xml_set_text(&s.log, v, cases[i].text);
		assert_saved(&s, after);
		xml_set_text(&s.log, v, xml_original_text(v));
		assert_unchanged(&s);
	}
}

static void new_elements_follow_the_document(void **state)
{
	static const char *const cases[][2] = {
		{ "<r>\n\t<a k='1'/>\n</r>", "<r>\n\t<a k='1'>\n\t\t<n k='2'/>\n\t</a>\n</r>" },
		{ "<r>\r\n <a />\r\n</r>", "<r>\r\n <a>\r\n  <n k=\"2\" />\r\n </a>\r\n</r>" },
		{ "<r>\r <a>\r </a>\r</r>", "<r>\r <a>\r  <n k=\"2\" />\r </a>\r</r>" },
		{ "<r><a></a><b/></r>", "<r><a><n k=\"2\"/></a><b/></r>" },
		{ "<!--c-->\r<a/>", "<!--c-->\r<a>\r  <n k=\"2\"/>\r</a>" },
		{ "<c:a xmlns:c='u'><c:b/></c:a>", "<c:a xmlns:c='u'><c:b/><c:n k='2'/></c:a>" },
		{ "<a>\n <b/> <!-- on b -->\n</a>",
		  "<a>\n <b/> <!-- on b -->\n <n k=\"2\"/>\n</a>" },
		{ "<r>\n <a>text </a>\n</r>", "<r>\n <a>text <n k=\"2\" /></a>\n</r>" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		SCOPED(sample) s = sample_of(cases[i][0]);
		struct xml_node *node = add(&s, "n", find(&s, "a"), NULL);

		xml_set_attr(&s.log, node, "k", "2");
		assert_saved(&s, cases[i][1]);
		move(&s, node, NULL, NULL);
		assert_unchanged(&s);
	}
}

static void changed_text_survives_a_first_child(void **state)
{
	SCOPED(sample) s = sample_of("<r>old<!--c--></r>");

	xml_set_text(&s.log, s.doc->root, "new");
	add(&s, "n", s.doc->root, NULL);
	assert_saved(&s, "<r>new<!--c--><n /></r>");
}

static void comments_outlive_their_neighbours(void **state)
{
	SCOPED(sample) s = sample_of("<r>\n <!--1-->\n <a/>\n <?two?>\n <b/>\n</r>");
	struct xml_node *a = find(&s, "a"), *b = find(&s, "b"), *before;

	move(&s, a, NULL, NULL);
	assert_ptr_equal(xml_former_child(s.doc->root, "a"), a);
	assert_saved(&s, "<r>\n <!--1-->\n <?two?>\n <b/>\n</r>");
	move(&s, b, NULL, NULL);
	assert_saved(&s, "<r>\n <!--1-->\n <?two?>\n</r>");
	xml_set_text(&s.log, s.doc->root, "x");
	assert_saved(&s, "<r>x<!--1--><?two?></r>");
	xml_set_text(&s.log, s.doc->root, "");
	move(&s, b, s.doc->root, NULL);
	assert_true(xml_former_place(a, s.doc->root, &before));
	move(&s, a, s.doc->root, before);
	assert_unchanged(&s);
}

static void a_reordering_moves_only_the_moved(void **state)
{
	SCOPED(sample) s = sample_of("<r>\n <!--a-->\n <a/>\n\n <!--b-->\n <b/>\n <c/>\n</r>");

	move(&s, find(&s, "c"), s.doc->root, find(&s, "a"));
	assert_saved(&s, "<r>\n <c/>\n <!--a-->\n <a/>\n\n <!--b-->\n <b/>\n</r>");
	move(&s, find(&s, "c"), s.doc->root, NULL);
	assert_unchanged(&s);
}

static void a_move_shifts_layout_but_not_values_or_comments(void **state)
{
	SCOPED(sample) s =
		sample_of("<r>\r <a>\r  <!--x\r  y-->\r\r  <v>1\r  2</v>\r </a>\r <b/>\r</r>");

	move(&s, find(&s, "a"), find(&s, "b"), NULL);
	assert_saved(&s,
		     "<r>\r <b>\r  <a>\r   <!--x\r  y-->\r\r   <v>1\r  2</v>\r  </a>\r </b>\r</r>");
	move(&s, find(&s, "a"), s.doc->root, find(&s, "b"));
	assert_unchanged(&s);
}

static void a_move_keeps_namespaces_and_moving_back_leaves_no_trace(void **state)
{
	SCOPED(sample) s =
		sample_of("<r xmlns='d'><a xmlns:p='u' xmlns:q='w'><p:m q:k='1'/></a><b/></r>");

	move(&s, find(&s, "m"), find(&s, "b"), NULL);
	assert_saved(
		&s,
		"<r xmlns='d'><a xmlns:p='u' xmlns:q='w'/><b><p:m q:k='1' xmlns:p='u' xmlns:q='w'/></b></r>");
	move(&s, find(&s, "m"), find(&s, "a"), NULL);
	assert_unchanged(&s);
}

static void mixed_text_stays_where_it_is(void **state)
{
	SCOPED(sample) s = sample_of("<r><p>one <a/>two ]]<b/>> three</p><q/>other</r>");
	SCOPED(buffer) text = { 0 };
	struct xml_node *p = find(&s, "p");

	move(&s, find(&s, "a"), NULL, NULL);
	move(&s, find(&s, "q"), p, NULL);
	assert_saved(&s, "<r><p>one two ]]<b/><q/>> three</p>other</r>");
	move(&s, find(&s, "b"), NULL, NULL);
	move(&s, find(&s, "q"), NULL, NULL);
	assert_saved(&s, "<r><p>one two ]&#93;> three</p>other</r>");
	xml_add_all_text(&text, s.doc->root);
	assert_string_equal(text.data, "one two ]]> threeother");
}

static void fragments_and_copies_take_the_prefix_and_layout(void **state)
{
	SCOPED(sample) s = sample_of("<c:r xmlns:c='u'>\r\n\t<c:a/>\r\n</c:r>");
	SCOPED(sample) plain = sample_of("<r xmlns='u'><x/></r>");
	struct xml_node *node;
	struct diag why;

	assert_int_equal(xml_parse_fragment(s.doc, "<n k=\"1\"> <v>2</v></n>", "u", &node, &why),
			 0);
	move(&s, node, s.doc->root, NULL);
	move(&s, xml_clone(s.doc, find(&plain, "x")), node, NULL);
	assert_saved(
		&s,
		"<c:r xmlns:c='u'>\r\n\t<c:a/>\r\n\t<c:n k='1'>\r\n\t\t<c:v>2</c:v>\r\n\t\t<c:x/>\r\n\t</c:n>\r\n</c:r>");
}

static void a_copy_keeps_foreign_names_and_mixed_text(void **state)
{
	SCOPED(sample) s = sample_of("<r xmlns='u'><x/></r>");
	SCOPED(sample) other = sample_of(
		"<c:r xmlns:c='u'><c:a><bare/><h:p xmlns:h='h'>1<h:b undeclared:k=''/>2</h:p></c:a></c:r>");

	move(&s, xml_clone(s.doc, find(&other, "a")), s.doc->root, NULL);
	assert_saved(
		&s,
		"<r xmlns='u'><x/><a><bare xmlns=''/><h:p xmlns:h=\"h\">1<h:b undeclared:k=\"\"/>2</h:p></a></r>");
}

static void cdata_survives_a_move_into_a_poorer_encoding(void **state)
{
	SCOPED(sample) rich = sample_of("<r><v><!--<![CDATA[-->€<![CDATA[<€€]]></v></r>");
	SCOPED(sample) s = sample_of("<?xml version='1.0' encoding='ISO-8859-1'?><r><a/></r>");

	assert_false(xml_can_encode(s.doc, "€"));
	assert_true(xml_can_encode(s.doc, "ä"));
	move(&s, find(&rich, "v"), s.doc->root, NULL);
	assert_reads_back(&s);
}

static void the_log_can_show_an_earlier_state(void **state)
{
	SCOPED(sample) s = sample_of("<r><a>1</a></r>");

	xml_set_text(&s.log, find(&s, "a"), "1");
	assert_int_equal(s.log.count, 0);
	xml_set_text(&s.log, find(&s, "a"), "2");
	add(&s, "b", s.doc->root, find(&s, "a"));
	xml_log_suspend(&s.log, 0);
	assert_unchanged(&s);
	xml_log_resume(&s.log, 0);
	assert_saved(&s, "<r><b /><a>2</a></r>");
	xml_log_rollback(&s.log, 1);
	assert_saved(&s, "<r><a>2</a></r>");
}

static void a_line_does_not_depend_on_formatting(void **state)
{
	SCOPED(sample) s = sample_of(
		"<c:r xmlns:c='u' xmlns:f='w' z='1' a='\"'>\n <!--c-->\n <f:e>\n </f:e>\n <c:v><![CDATA[<\n]]></c:v>\n</c:r>");
	SCOPED(buffer) line = { 0 };

	xml_write_line(&line, s.doc->root, "u");
	assert_string_equal(line.data,
			    "<r a=\"&quot;\" z=\"1\"><f:e xmlns:f=\"w\"/><v>&lt;&#10;</v></r>");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_changed_attribute_is_rewritten),
		cmocka_unit_test(text_keeps_its_form),
		cmocka_unit_test(new_elements_follow_the_document),
		cmocka_unit_test(changed_text_survives_a_first_child),
		cmocka_unit_test(comments_outlive_their_neighbours),
		cmocka_unit_test(a_reordering_moves_only_the_moved),
		cmocka_unit_test(a_move_shifts_layout_but_not_values_or_comments),
		cmocka_unit_test(a_move_keeps_namespaces_and_moving_back_leaves_no_trace),
		cmocka_unit_test(mixed_text_stays_where_it_is),
		cmocka_unit_test(fragments_and_copies_take_the_prefix_and_layout),
		cmocka_unit_test(a_copy_keeps_foreign_names_and_mixed_text),
		cmocka_unit_test(cdata_survives_a_move_into_a_poorer_encoding),
		cmocka_unit_test(the_log_can_show_an_earlier_state),
		cmocka_unit_test(a_line_does_not_depend_on_formatting),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
