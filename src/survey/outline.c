/*
 * Holding a logic document against the table of its format. Messages name no instance, so what a
 * writer gets wrong throughout is one finding.
 */
#include "outline.h"

#include "amlfs/xml/datatype.h"

#define NAME_ENDS " ?*+="

struct judge {
	struct checker *checker;
	const struct outline *outline;
};

static const char *next_word(const char *word)
{
	word += strcspn(word, " ");
	return word + strspn(word, " ");
}

static char mark_of(const char *word)
{
	return word[strcspn(word, NAME_ENDS)];
}

static bool is_required(const char *word)
{
	return mark_of(word) != '?' && mark_of(word) != '*';
}

/* For "%.*s": the first alternative. */
static int name_length(const char *word)
{
	return (int)strcspn(word, NAME_ENDS "|");
}

bool outline_offers(const char *words, const char *name)
{
	for (;; words++) {
		size_t length = (size_t)name_length(words);

		if (strlen(name) == length && strncmp(words, name, length) == 0)
			return true;
		words += length;
		if (*words != '|')
			return false;
	}
}

static const char *word_for(const char *words, const char *name)
{
	for (const char *word = words; *word; word = next_word(word))
		if (outline_offers(word, name))
			return word;
	return NULL;
}

/* The names in `words` as prose, to be freed: "A, B or C". */
static char *spelt_out(const char *words)
{
	struct buffer out = { 0 };

	while (*words) {
		int length = name_length(words);
		const char *next = words + length + strspn(words + length, NAME_ENDS "|");

		if (out.size)
			buffer_puts(&out, *next ? ", " : " or ");
		buffer_add(&out, words, (size_t)length);
		words = next;
	}
	if (!out.size)
		buffer_puts(&out, "nothing");
	return buffer_detach(&out);
}

const char *outline_type_of(const struct xml_node *node)
{
	return xml_attr_ns(node, "http://www.w3.org/2001/XMLSchema-instance", "type");
}

/* False after a fault. */
static bool check_order(const struct judge *judge, const struct xml_node *node,
			const char *children)
{
	const char *name = node->name->local, *reached = NULL;

	xml_each_child (child, node) {
		const char *local = child->name->local, *word = word_for(children, local);
		SCOPED_STRING allowed = word ? NULL : spelt_out(children);

		if (!word)
			report_alike(judge->checker, judge->outline->rule, child,
				     "<%s> cannot stand in <%s>; expected %s", local, name,
				     allowed);
		else if (!text_equal(child->name->uri, node->name->uri))
			report_alike(judge->checker, judge->outline->rule, child,
				     "<%s> is in the namespace '%s'; expected '%s'", local,
				     child->name->uri, node->name->uri);
		else if (reached && word < reached)
			report_alike(judge->checker, judge->outline->rule, child,
				     "<%s> comes too late in <%s>; expected it before <%s>", local,
				     name, xml_previous(child)->name->local);
		else if (word == reached && mark_of(word) != '*' && mark_of(word) != '+')
			report_alike(judge->checker, judge->outline->rule, child,
				     "<%s> has a second <%s>; expected one", name, local);
		else {
			reached = word;
			continue;
		}
		return false;
	}
	return true;
}

static bool has_child(const struct xml_node *node, const char *word)
{
	xml_each_child (child, node)
		if (outline_offers(word, child->name->local))
			return true;
	return false;
}

static void check_children(const struct judge *judge, const struct xml_node *node,
			   const char *children)
{
	if (xml_has_own_text(node))
		report_alike(judge->checker, judge->outline->rule, node, "<%s> cannot hold text",
			     node->name->local);
	if (!check_order(judge, node, children))
		return;
	for (const char *word = children; *word; word = next_word(word))
		if (is_required(word) && !has_child(node, word))
			report_alike(judge->checker, judge->outline->rule, node,
				     "<%s> lacks <%.*s>", node->name->local, name_length(word),
				     word);
}

static void check_attribute(const struct judge *judge, const struct xml_node *node,
			    const char *word)
{
	SCOPED_STRING name = xstrndup(word, (size_t)name_length(word));
	const char *given = xml_attr(node, name), *sign = word + strcspn(word, " =");

	if (!given && is_required(word))
		report_alike(judge->checker, judge->outline->rule, node,
			     "<%s> lacks the attribute '%s'", node->name->local, name);
	if (!given || *sign != '=')
		return;

	SCOPED_STRING kind = xstrndup(sign + 1, strcspn(sign + 1, " "));
	SCOPED_STRING value = text_trimmed(given);
	const struct datatype *type = text_starts_with(kind, "xs:") ? datatype_find(kind) : NULL;

	if (type ? datatype_accepts(type, value) : outline_offers(kind, value))
		return;

	SCOPED_STRING expected = type ? xstrdup(datatype_expectation(type)) : spelt_out(kind);

	report_alike(judge->checker, judge->outline->rule, node, "the %s is '%s'; expected %s",
		     name, value, expected);
}

static void check_attributes(const struct judge *judge, const struct xml_node *node,
			     const char *attributes)
{
	for (const char *word = attributes; *word; word = next_word(word))
		check_attribute(judge, node, word);
	if (!judge->outline->is_closed)
		return;
	xml_each_attr (name, node->attrs)
		if (!strchr(name, ':') && !xml_attr_is_declaration(name) &&
		    !word_for(attributes, name))
			report_alike(judge->checker, judge->outline->rule, node,
				     "<%s> cannot have the attribute '%s'", node->name->local,
				     name);
}

static const struct outline_row *row_for(const struct outline *outline, const struct xml_node *node)
{
	const char *type = xml_is(node, "MainBody") ? outline_type_of(node) : NULL;
	SCOPED_STRING form = type ? text_trimmed(text_after_last(type, ':')) : NULL;

	for (const struct outline_row *row = outline->rows; row < outline->rows + outline->count;
	     row++)
		if (outline_offers(row->elements, text_or(form, node->name->local)) &&
		    (!row->parents ||
		     (node->parent && outline_offers(row->parents, node->parent->name->local))))
			return row;
	return NULL;
}

void outline_check(struct survey *survey, const struct outline *outline)
{
	const struct judge judge = { survey->checker, outline };
	const struct xml_node *root = survey->document->xml->root;

	for (const struct xml_node *node = root; node; node = logic_walk(node, root)) {
		const struct outline_row *row = text_equal(node->name->uri, root->name->uri)
							? row_for(outline, node)
							: NULL;

		if (row)
			check_attributes(&judge, node, row->attributes);
		if (row && row->children)
			check_children(&judge, node, row->children);
	}
}
