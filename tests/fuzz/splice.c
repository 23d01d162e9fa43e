/*
 * A document that parses is saved as it was read; after changes it is saved as it is held; and
 * taking them back restores every byte. The input's hash chooses the changes.
 */
#include "amlfs/base/map.h"
#include "amlfs/xml/change.h"
#include "fuzz.h"

enum {
	CHANGES = 4
};

static size_t below(uint64_t *dice, size_t limit)
{
	*dice = hash_mix(*dice, 1);
	return *dice % limit;
}

static struct xml_node *any_node(const struct xml_doc *doc, uint64_t *dice)
{
	SCOPED(list) nodes = { 0 };

	xml_each_below (node, doc->root)
		list_add(&nodes, node);
	return nodes.items[below(dice, nodes.count)];
}

static void move(struct xml_log *log, struct xml_node *node, struct xml_node *parent, bool to_front)
{
	const struct xml_node *from = node->parent;

	xml_place(log, node, parent, to_front && parent->first != node ? parent->first : NULL);
	xml_fit_namespaces(log, node, from);
}

static void change_something(struct xml_doc *doc, struct xml_log *log, uint64_t *dice)
{
	static const char *const values[] = { "", "x", "a\r\nb\t", " <&>\"' ", "]]>", "ä€😀" };
	struct xml_node *node = any_node(doc, dice), *target = any_node(doc, dice);
	const char *value = values[below(dice, COUNT_OF(values))];
	size_t choice = below(dice, 5);

	if (choice == 0)
		xml_set_attr(log, node, "Name", below(dice, 3) ? value : NULL);
	else if (choice == 1 && !node->first)
		xml_set_text(log, node, value);
	else if (choice == 2)
		move(log, xml_new_element(node, "New"), node, below(dice, 2));
	else if (choice == 3 && node->parent)
		xml_place(log, node, NULL, NULL);
	else if (!xml_contains(node, target))
		move(log, node, target, below(dice, 2));
}

static void assert_saved_as(const struct xml_doc *doc, const uint8_t *data, size_t size)
{
	SCOPED(buffer) saved = { 0 };

	add_saved(&saved, doc);
	assert(saved.size == size && memcmp(saved.data, data, size) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED(buffer) bytes = { 0 };
	SCOPED(xml_log) log = { 0 };
	uint64_t dice = hash_bytes(data, size);
	struct xml_doc *doc;
	struct diag why;

	buffer_add(&bytes, data, size);
	if (xml_parse(&bytes, "input", &doc, &why))
		return 0;
	/* A lossy document is shown read-only. */
	if (!doc->lossy) {
		assert_saved_as(doc, data, size);
		for (int i = 0; i < CHANGES; i++)
			change_something(doc, &log, &dice);
		assert_reads_back(doc);
		xml_log_rollback(&log, 0);
		assert_saved_as(doc, data, size);
	}
	xml_doc_free(doc);
	return 0;
}
