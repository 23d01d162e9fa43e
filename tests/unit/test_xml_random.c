/* Seeded random changes: what is saved is what was held, and undoing them restores every byte. */
#include "amlfs/xml/place.h"
#include "test_xml.h"

static const char plant[] =
	"<!-- head --><?app go?>\n"
	"<Plant xmlns='urn:p' xmlns:f=\"urn:f\">\n"
	"\t<!-- first\n\t     unit -->\n"
	"\t<Unit Name = 'Öl &amp; gas' \n\t\tID=\"1\" >\n"
	"\t\t<Value>&#65;<!-- inside -->b</Value> <!-- beside -->\n\n"
	"\t\t<Value><![CDATA[a<b\n]]></Value>\n"
	"\t\t<Value></Value>\n"
	"\t\t<Empty/><Empty />\n"
	"\t\t<Open>\n\t\t</Open >\n"
	"\t</Unit>\n"
	"\t<f:Note f:by='x'>see <f:b>this</f:b> &lt;<!-- mixed --> and <f:i/>\n\tthat</f:Note>\n"
	"\t<Other xmlns='urn:o' xmlns:f='urn:g'>\n"
	"\t\t<f:Part f:k='1'>\n\t\t\t<Bare xmlns=''/>\n\t\t\t<?keep me?>\n\t\t</f:Part>\n"
	"\t</Other>\n"
	"\t<p:Unit xmlns:p='urn:p'>\n\t\t<p:Value>1</p:Value>\n\t</p:Unit>\n"
	"\t<!-- last -->\n"
	"</Plant>\n<!-- tail -->";

static const char *const values[] = { "",    "x",   "a\r\nb\tc\r", " <&>\"' ",
				      "]]>", "ä€😀", "two\nlines",  "\U000e0041" };
static uint64_t seed;

static size_t below(size_t limit)
{
	seed = seed * 6364136223846793005u + 1442695040888963407u;
	return (seed >> 33) % limit;
}

static struct xml_node *any_node(const struct sample *sample)
{
	SCOPED(list) nodes = { 0 };

	xml_each_below (node, sample->doc->root)
		list_add(&nodes, node);
	return nodes.items[below(nodes.count)];
}

/* One of the children, or NULL for the place after them. */
static struct xml_node *any_place(const struct xml_node *parent)
{
	struct xml_node *place = NULL;
	size_t seen = 1;

	xml_each_child (child, parent)
		if (!below(++seen))
			place = child;
	return place;
}

static void change_something(struct sample *sample)
{
	struct xml_node *node = any_node(sample), *target = any_node(sample);
	const char *value = values[below(COUNT_OF(values))];
	const char *attr =
		*node->attrs && !xml_attr_is_declaration(node->attrs) ? node->attrs : "k";
	size_t choice = below(8);

	if (choice == 0)
		xml_set_attr(&sample->log, node, below(2) ? attr : "new", below(3) ? value : NULL);
	else if (choice <= 2 && !node->first)
		xml_set_text(&sample->log, node, value);
	else if (choice == 3)
		add(sample, "New", node, any_place(node));
	else if (choice == 4 && node->parent)
		move(sample, node, NULL, NULL);
	else if (choice == 5 && node->parent)
		move(sample, node, node->parent, any_place(node->parent));
	else if (choice == 6 && node->parent)
		move(sample, xml_clone(sample->doc, node), target, any_place(target));
	else if (!xml_contains(node, target))
		move(sample, node, target, any_place(target));
}

static size_t count_comments(const struct sample *sample)
{
	SCOPED(buffer) text = { 0 };
	size_t count = 0;

	xml_write_element(sample->doc->root, &text);
	for (size_t i = 0; i + 4 <= text.size; i++)
		count += text.data[i] == '<' && text_starts_with(text.data + i, "<!--");
	return count;
}

static bool has_removed_something(const struct sample *sample)
{
	for (size_t i = 0; i < sample->log.count; i++)
		if (!xml_document(sample->log.changes[i].node))
			return true;
	return false;
}

/* Make the opposite of each change, as a new change. */
static void edit_back(struct sample *sample)
{
	for (size_t i = sample->log.count; i-- > 0;) {
		struct xml_change change = sample->log.changes[i];

		if (change.type == XML_CHANGE_PLACE) {
			xml_place(&sample->log, change.node, change.parent, change.before);
		} else if (change.type == XML_CHANGE_TEXT) {
			xml_set_text(&sample->log, change.node, change.value);
		} else {
			xml_each_attr (name, change.node->attrs)
				xml_set_attr(&sample->log, change.node, name, NULL);
			xml_each_attr (name, change.value)
				xml_set_attr(&sample->log, change.node, name, xml_attr_value(name));
		}
	}
}

static void shake(const struct buffer *bytes, uint64_t round)
{
	struct buffer copy = { 0 };

	buffer_assign(&copy, bytes);

	SCOPED(sample) sample = sample_of_bytes(copy);
	size_t comments = count_comments(&sample);

	seed = round;
	for (size_t left = 1 + below(24); left; left--)
		change_something(&sample);
	assert_reads_back(&sample);
	if (!has_removed_something(&sample))
		assert_int_equal(count_comments(&sample), comments);
	if (round % 2) {
		edit_back(&sample);
		assert_unchanged(&sample);
	}
	xml_log_rollback(&sample.log, 0);
	assert_unchanged(&sample);
}

static void shake_plant(const char *encoding, const char *prolog, const char *newline,
			const char *indent)
{
	static uint64_t round;
	SCOPED(buffer) text = { 0 };

	buffer_puts(&text, prolog);
	for (const char *at = plant; *at; at++) {
		if (*at == '\n' || *at == '\t')
			buffer_puts(&text, *at == '\n' ? newline : indent);
		else
			buffer_putc(&text, *at);
	}

	SCOPED(buffer) bytes = encoded(text.data, encoding);

	for (int i = 0; i < 300; i++)
		shake(&bytes, ++round);
}

static void utf8_with_lf(void **state)
{
	shake_plant("UTF-8", "", "\n", "\t");
}

static void utf8_on_one_line(void **state)
{
	shake_plant("UTF-8", "\ufeff", "", "");
}

static void utf16_with_crlf(void **state)
{
	shake_plant("UTF-16BE", "\ufeff", "\r\n", "  ");
}

static void latin1_with_cr(void **state)
{
	shake_plant("ISO-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?>", "\r", " ");
}

static void windows1252_without_indentation(void **state)
{
	shake_plant("CP1252", "<?xml version='1.0' encoding='windows-1252'?>", "\r\n", "");
}

static void assert_place_is_counted(struct xml_node *node)
{
	long from_front = 0, from_back = -1;

	for (const struct xml_node *at = node; (at = xml_previous(at));)
		from_front++;
	for (const struct xml_node *at = node; (at = at->next);)
		from_back--;
	if (below(2)) {
		long place = xml_place_of(node);

		assert_int_equal(place, place < 0 ? from_back : from_front);
	} else {
		assert_ptr_equal(xml_child_at(node->parent, from_front), node);
		assert_ptr_equal(xml_child_at(node->parent, from_back), node);
		assert_null(xml_child_at(node->parent, from_front - from_back));
		assert_null(xml_child_at(node->parent, from_back - from_front - 1));
	}
}

static struct sample two_crowds(void)
{
	struct buffer text = { 0 };

	buffer_puts(&text, "<Plant>");
	for (int crowd = 0; crowd < 2; crowd++) {
		buffer_puts(&text, "<Crowd>");
		for (int i = 0; i < 700; i++)
			buffer_puts(&text, "<Tag/>");
		buffer_puts(&text, "</Crowd>");
	}
	buffer_puts(&text, "</Plant>");
	return sample_of_bytes(text);
}

static void places_in_long_lists_follow_every_change(void **state)
{
	SCOPED(sample) sample = two_crowds();
	struct xml_node *crowds[] = { sample.doc->root->first, xml_last(sample.doc->root) };

	seed = 1;
	for (int round = 0; round < 6000; round++) {
		struct xml_node *node = any_place(crowds[below(2)]), *target = crowds[below(2)];
		size_t choice = below(16);

		if (choice == 0)
			xml_log_rollback(&sample.log,
					 sample.log.count - below(sample.log.count % 8 + 1));
		else if (choice <= 3 || !node)
			add(&sample, "New", target, below(4) ? any_place(target) : target->first);
		else if (choice <= 6)
			move(&sample, below(4) ? node : target->first, NULL, NULL);
		else
			move(&sample, node, target, below(4) ? any_place(target) : NULL);
		if ((node = any_place(crowds[below(2)])))
			assert_place_is_counted(node);
	}
	xml_log_rollback(&sample.log, 0);
	xml_each_child (node, crowds[0])
		assert_place_is_counted(node);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(utf8_with_lf),
		cmocka_unit_test(utf8_on_one_line),
		cmocka_unit_test(utf16_with_crlf),
		cmocka_unit_test(latin1_with_cr),
		cmocka_unit_test(windows1252_without_indentation),
		cmocka_unit_test(places_in_long_lists_follow_every_change),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
