/*
 * The content model: what the CAEX schemas ask of one element. A whole project is judged list by
 * list, for order too. An edit puts what it adds in order, so its nodes are judged one by one.
 */
#include "schema.h"

#include "nearby.h"

enum {
	QUOTED_LENGTH = 40,
	MOST_SLIPS = 2
};

static const char *namespace_words(const char *uri)
{
	return *uri ? "the namespace " : "no namespace";
}

static bool is_allowed(unsigned parent, unsigned child, enum caex_version version)
{
	int rank;
	const struct caex_child_rule *rule = caex_child_rule(parent, child, &rank);

	return rule && rule->allowed & version;
}

/* The tag that its parent takes and that `node` has, or nearly has. NULL if there is none. */
static const char *tag_meant(const struct xml_node *node, enum caex_version version)
{
	for (unsigned kind = CAEX_FILE; kind < CAEX_KIND_COUNT; kind++)
		if (is_allowed(node->parent->kind, kind, version) &&
		    text_distance(node->name->local, caex_rules[kind].tag) <= MOST_SLIPS)
			return caex_rules[kind].tag;
	return NULL;
}

static void add_expected(struct buffer *out, const struct caex_rules *outer,
			 enum caex_version version)
{
	const char *separator = "; expected ";

	for (const struct caex_child_rule *rule = outer->children; rule && rule->kind; rule++) {
		if (!(rule->allowed & version))
			continue;
		buffer_printf(out, "%s<%s>", separator, caex_rules[rule->kind].tag);
		separator = ", ";
	}
	if (outer->content == CAEX_HOLDS_TEXT || outer->content == CAEX_HOLDS_VALUE)
		buffer_puts(out, "; expected text alone");
}

static void report_stranger(struct checker *checker, const struct xml_node *node,
			    enum caex_version version)
{
	const struct caex_rules *outer = &caex_rules[node->parent->kind];
	const char *meant = tag_meant(node, version);
	const char *uri = node->name->uri, *right_uri = node->parent->name->uri;
	SCOPED(buffer) advice = { 0 };

	if (text_equal(meant, node->name->local) && !text_equal(uri, right_uri))
		buffer_printf(&advice, " in %s%s; expected %s%s", namespace_words(uri), uri,
			      namespace_words(right_uri), right_uri);
	else if (meant)
		buffer_printf(&advice, "; did you mean <%s>?", meant);
	else if (!node->kind && outer->has_header && !text_equal(uri, right_uri))
		buffer_puts(&advice, "; a tool's own XML belongs in <AdditionalInformation>");
	else
		add_expected(&advice, outer, version);
	report_alike(checker, RULE_SCHEMA_VALID, node, "%s %s cannot hold <%s>%s",
		     article(outer->noun), outer->noun, node->name->qualified,
		     buffer_string(&advice));
}

/* The rule by which `node` stands in its parent, or NULL after a finding that it may not. */
static const struct caex_child_rule *check_place(struct checker *checker,
						 const struct xml_node *node,
						 enum caex_version version, int *rank)
{
	const char *outer = caex_rules[node->parent->kind].noun,
		   *noun = caex_rules[node->kind].noun;
	const struct caex_child_rule *rule = caex_child_rule(node->parent->kind, node->kind, rank);

	if (rule && rule->allowed & version)
		return rule;
	if (rule)
		report_alike(checker, RULE_SCHEMA_VALID, node, "CAEX %s has no %s in %s %s",
			     caex_version_name(version), noun, article(outer), outer);
	else if (caex_is_object(node->kind))
		report_alike(checker, RULE_SCHEMA_VALID, node,
			     "%s %s cannot stand directly in %s %s", article(noun), noun,
			     article(outer), outer);
	else
		report_stranger(checker, node, version);
	return NULL;
}

static void report_second(struct checker *checker, const struct xml_node *node,
			  enum caex_version version)
{
	const char *outer = caex_rules[node->parent->kind].noun;

	report_alike(checker, RULE_SCHEMA_VALID, node, "CAEX %s allows only one %s in %s %s",
		     caex_version_name(version), caex_rules[node->kind].noun, article(outer),
		     outer);
}

static void check_edited_place(struct checker *checker, const struct xml_node *node,
			       enum caex_version version)
{
	int rank;
	const struct caex_child_rule *rule = check_place(checker, node, version, &rank);

	if (rule && !(rule->repeats & version) && nearby_has_twin(node))
		report_second(checker, node, version);
}

/* One child out of order is one finding: only a step back from its neighbour counts. */
static void check_children(struct checker *checker, const struct xml_node *parent,
			   enum caex_version version)
{
	const struct caex_child_rule *last = NULL;
	uint64_t seen = 0;
	int last_rank = 0;

	xml_each_child (child, parent) {
		int rank = last_rank;
		const struct caex_child_rule *rule =
			last && last->kind == child->kind
				? last
				: check_place(checker, child, version, &rank);

		if (!rule)
			continue;
		if (seen & CAEX_BIT(child->kind) && !(rule->repeats & version)) {
			report_second(checker, child, version);
			continue;
		}
		if (last && rank < last_rank)
			report_alike(checker, RULE_SCHEMA_VALID, child,
				     "<%s> follows <%s>, but must come before it",
				     caex_rules[child->kind].tag, caex_rules[last->kind].tag);
		seen |= CAEX_BIT(child->kind);
		last = rule;
		last_rank = rank;
	}
}

static void check_choice(struct checker *checker, const struct xml_node *node,
			 enum caex_version version)
{
	const struct caex_rules *own = &caex_rules[node->kind];
	SCOPED(buffer) expected = { 0 };
	size_t count = 0;

	for (const struct caex_child_rule *rule = own->children; rule->kind; rule++)
		count += caex_child(node, rule->kind) != NULL;
	if (count == 1)
		return;
	add_expected(&expected, own, version);
	report_alike(checker, RULE_SCHEMA_VALID, node,
		     "<%s> must be of exactly one type, but has %s%s", own->tag,
		     count ? "several" : "none", buffer_string(&expected));
}

static void check_required_children(struct checker *checker, const struct xml_node *node,
				    enum caex_version version)
{
	const struct caex_rules *own = &caex_rules[node->kind];

	if (own->is_choice)
		check_choice(checker, node, version);
	for (const struct caex_child_rule *rule = own->children; rule && rule->kind; rule++) {
		if (!(rule->required & version) || caex_child(node, rule->kind))
			continue;
		if (rule->kind == CAEX_SOURCE_DOCUMENT)
			report_alike(checker, RULE_SCHEMA_VALID, node,
				     "CAEX 3.0 needs a writer (<SourceDocumentInformation>)");
		else
			report_alike(checker, RULE_SCHEMA_VALID, node, "<%s> lacks <%s>", own->tag,
				     caex_rules[rule->kind].tag);
	}
}

static void check_no_text(struct checker *checker, const struct xml_node *node)
{
	const struct caex_rules *own = &caex_rules[node->kind];
	bool has_text =
		xml_has_own_text(node) || (*node->text && own->content == CAEX_HOLDS_NOTHING);

	if (!has_text)
		return;
	/* An edit among the children can change how the text reads, but the fault is the same. */
	if (checker->mode != CHECK_ALL) {
		report_alike(checker, RULE_SCHEMA_VALID, node, "<%s> cannot hold text", own->tag);
		return;
	}

	SCOPED(buffer) stray = { 0 };

	xml_add_own_text(&stray, node);

	const char *text = buffer_string(&stray);
	int length = (int)utf8_prefix(text, QUOTED_LENGTH);

	if (*text)
		report_alike(checker, RULE_SCHEMA_VALID, node, "<%s> cannot hold text: '%.*s%s'",
			     own->tag, length, text, text[length] ? "..." : "");
	else
		report_alike(checker, RULE_SCHEMA_VALID, node,
			     "<%s> must be empty, even of white space", own->tag);
}

static void check_root(struct checker *checker, const struct xml_node *root,
		       enum caex_version version)
{
	const char *declared = xml_attr(root, "SchemaVersion"), *name = caex_version_name(version);
	const char *uri = root->name->uri, *right_uri = version == CAEX_3 ? CAEX_NAMESPACE : "";

	if (declared && !text_equal(declared, name))
		report_alike(checker, RULE_SCHEMA_VALID, root,
			     "SchemaVersion is '%s'; expected '%s'", declared, name);
	if (!text_equal(uri, right_uri))
		report_alike(checker, RULE_SCHEMA_VALID, root, "<%s> is in %s%s; CAEX %s has %s%s",
			     root->name->local, namespace_words(uri), uri, name,
			     namespace_words(right_uri), right_uri);
}

static void check_content(struct checker *checker, const struct xml_node *node,
			  enum caex_version version)
{
	enum caex_content content = caex_rules[node->kind].content;

	if (checker->mode == CHECK_ALL)
		check_children(checker, node, version);
	/* A later line of the document's record may name its writer. */
	if (checker->mode != CHECK_PARTIAL || node->parent)
		check_required_children(checker, node, version);
	if (content == CAEX_HOLDS_ELEMENTS || content == CAEX_HOLDS_NOTHING)
		check_no_text(checker, node);
	if (node->kind == CAEX_REVISION_DATE && !node->first)
		schema_check_date(checker, node, "RevisionDate", node->text);
}

void check_schema(struct checker *checker, const struct xml_node *node)
{
	if (node->parent && !node->parent->kind)
		return;

	enum caex_version version = document_of(node)->version;

	if (!node->parent)
		check_root(checker, node, version);
	else if (checker->mode != CHECK_ALL && !schema_allows_anything(node->parent, version))
		check_edited_place(checker, node, version);
	if (!node->kind)
		return;
	schema_check_attrs(checker, node, version);
	if (!schema_allows_anything(node, version))
		check_content(checker, node, version);
}
