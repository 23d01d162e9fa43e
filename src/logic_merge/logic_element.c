/* Writing one merged element of a logic document: its tags, attributes and text. */
#include "amlfs/diff/sequence.h"
#include "amlfs/xml/write.h"
#include "logic.h"

#define SPACE " \t\r\n"

static const char *first_attr_place(const struct edition *edition, const struct xml_node *node)
{
	return edition->text + node->start + 1 + strlen(node->name->qualified);
}

/* Read the attribute that follows `at`, in a tag that is known to be well-formed. */
static bool scan_attr(const char *at, struct attr_span *span)
{
	span->start = at;
	span->name = at + strspn(at, SPACE);
	if (*span->name == '/' || *span->name == '>')
		return false;
	span->name_size = strcspn(span->name, "=" SPACE);
	span->value = span->name + strcspn(span->name, "\"'") + 1;
	span->end = strchr(span->value, span->value[-1]) + 1;
	return true;
}

bool edition_find_attr(const struct edition *edition, const struct xml_node *node, const char *name,
		       struct attr_span *span)
{
	for (const char *at = first_attr_place(edition, node); scan_attr(at, span); at = span->end)
		if (span->name_size == strlen(name) && !memcmp(span->name, name, span->name_size))
			return true;
	return false;
}

static const char *attrs_end(const struct edition *edition, const struct xml_node *node)
{
	const char *at = first_attr_place(edition, node);

	for (struct attr_span span; scan_attr(at, &span);)
		at = span.end;
	return at;
}

size_t edition_content_start(const struct edition *edition, const struct xml_node *node)
{
	return (size_t)(strchr(attrs_end(edition, node), '>') + 1 - edition->text);
}

size_t edition_content_end(const struct edition *edition, const struct xml_node *node)
{
	size_t at = node->end;

	if (edition_content_start(edition, node) < at)
		while (edition->text[at] != '<' || at == node->end)
			at--;
	return at;
}

void logic_copy(const struct logic_merger *merger, enum version version, size_t start, size_t end,
		struct buffer *out)
{
	const struct edition *edition = &merger->editions[version];
	const char *newline = merger->editions[IN_OURS].xml->style.newline;

	if (!*newline || text_equal(newline, edition->xml->style.newline)) {
		buffer_add(out, edition->text + start, end - start);
		return;
	}
	for (const char *at = edition->text + start; at < edition->text + end; at++) {
		if (*at == '\n')
			buffer_puts(out, newline);
		else if (*at != '\r' || at[1] != '\n')
			buffer_putc(out, *at);
	}
}

bool logic_take(struct logic_merger *merger, enum version side, const void *key,
		const struct trio *trio, struct taking **taking)
{
	size_t here = merger->out.size;

	*taking = arena_alloc(&merger->arena, sizeof(**taking));
	**taking = (struct taking){ key, logic_name(trio->in[IN_BASE]), here, here };
	if (side == merger->winner)
		return true;
	if (map_get_pointer(&merger->vetoes, key))
		return false;
	list_add(&merger->takings, *taking);
	return true;
}

/* The version of a change that only `side` has made, unless that is vetoed. */
static enum version take_from(struct logic_merger *merger, enum version side, const void *key,
			      const struct trio *trio, struct taking **taking)
{
	return logic_take(merger, side, key, trio, taking) ? side : merger->winner;
}

static bool is_time_of_writing(const char *name)
{
	static const char *const names[] = { "creationDateTime", "modificationDateTime",
					     "LastWritingDateTime" };

	return text_is_among(name, names, COUNT_OF(names));
}

static enum version later_of(const char *const *times)
{
	return strcmp(text_or(times[IN_THEIRS], ""), text_or(times[IN_OURS], "")) > 0 ? IN_THEIRS
										      : IN_OURS;
}

static const char *clash_reason(bool is_in_base)
{
	return is_in_base ? "changed on both sides" : "added on both sides";
}

static enum version choose_attr(struct logic_merger *merger, const struct trio *trio,
				const char *name)
{
	const char *values[VERSION_COUNT];
	struct taking *taking;

	for (enum version version = 0; version < VERSION_COUNT; version++)
		values[version] = xml_attr(trio->in[version], name);
	if (text_equal(values[IN_OURS], values[IN_THEIRS]))
		return IN_OURS;

	bool is_ours_old = text_equal(values[IN_BASE], values[IN_OURS]);

	if (is_ours_old || text_equal(values[IN_BASE], values[IN_THEIRS]))
		return take_from(merger, is_ours_old ? IN_THEIRS : IN_OURS,
				 text_or(values[IN_OURS], values[IN_THEIRS]), trio, &taking);
	if (is_time_of_writing(name))
		return later_of(values);
	logic_conflict(merger, trio, name, clash_reason(values[IN_BASE]), values);
	return merger->winner;
}

static void write_attributes(struct logic_merger *merger, const struct trio *trio)
{
	const struct edition *edition = &merger->editions[IN_OURS];
	const struct xml_node *ours = trio->in[IN_OURS], *theirs = trio->in[IN_THEIRS];
	struct buffer *out = &merger->out;
	struct attr_span span;

	for (const char *at = first_attr_place(edition, ours); scan_attr(at, &span);
	     at = span.end) {
		const char *name = arena_copy(&merger->arena, span.name, span.name_size);

		if (choose_attr(merger, trio, name) == IN_OURS) {
			buffer_add(out, at, (size_t)(span.end - at));
		} else if (xml_attr(theirs, name)) {
			buffer_add(out, at, (size_t)(span.value - at));
			xml_escape(out, xml_attr(theirs, name), span.value[-1], "\n");
			buffer_putc(out, span.value[-1]);
		}
	}
	xml_each_attr (name, theirs->attrs) {
		if (xml_attr(ours, name) || choose_attr(merger, trio, name) == IN_OURS)
			continue;
		buffer_printf(out, " %s=%c", name, edition->xml->style.quote);
		xml_escape(out, xml_attr_value(name), edition->xml->style.quote, "\n");
		buffer_putc(out, edition->xml->style.quote);
	}
}

/* The content of each version as it is spelled. */
static void read_spellings(struct logic_merger *merger, const struct trio *trio, const char **texts)
{
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		const struct edition *edition = &merger->editions[version];
		const struct xml_node *node = trio->in[version];
		SCOPED(buffer) text = { 0 };

		if (node)
			logic_copy(merger, version, edition_content_start(edition, node),
				   edition_content_end(edition, node), &text);
		texts[version] = arena_string(&merger->arena, buffer_string(&text));
	}
}

static void merge_lines(const struct logic_merger *merger, const char *const *texts,
			struct line_merge *lines)
{
	*lines = (struct line_merge){ .base = texts[IN_BASE],
				      .sides = { texts[IN_OURS], texts[IN_THEIRS] },
				      .winner = merger->winner == IN_THEIRS };
	line_merge_run(lines);
}

static bool spells(const char *spelling, const char *text)
{
	SCOPED(buffer) bytes = { 0 };
	struct xml_doc *doc;
	struct diag why;

	buffer_printf(&bytes, "<a>%s</a>", spelling);
	if (xml_parse(&bytes, "", &doc, &why))
		return false;

	bool is_equal = text_equal(doc->root->text, text);

	xml_doc_free(doc);
	return is_equal;
}

static void report_lines(struct logic_merger *merger, const struct trio *trio,
			 const struct line_merge *lines)
{
	const struct buffer *clashes[] = { &lines->clash_base, &lines->clash_sides[0],
					   &lines->clash_sides[1] };
	const char *values[VERSION_COUNT] = { 0 };

	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (clashes[version]->size)
			values[version] = arena_copy(&merger->arena, clashes[version]->data,
						     clashes[version]->size - 1);
	logic_conflict(merger, trio, NULL, clash_reason(trio->in[IN_BASE]), values);
}

/* Text is merged as it reads, and keeps its spelling if the same lines of that say the same. */
static void write_text(struct logic_merger *merger, const struct trio *trio, bool has_markup)
{
	const char *spellings[VERSION_COUNT], *texts[VERSION_COUNT];
	SCOPED(line_merge) spelled = { 0 };
	SCOPED(line_merge) plain = { 0 };
	struct taking *taking = NULL;

	read_spellings(merger, trio, spellings);
	for (enum version version = 0; version < VERSION_COUNT; version++)
		texts[version] = has_markup || !trio->in[version] ? spellings[version]
								  : trio->in[version]->text;
	if (is_time_of_writing(trio->in[IN_OURS]->name->local)) {
		buffer_puts(&merger->out, spellings[later_of(texts)]);
		return;
	}
	if (!text_equal(spellings[IN_BASE], spellings[merger->loser]) &&
	    !logic_take(merger, merger->loser, trio->in[merger->loser], trio, &taking)) {
		buffer_puts(&merger->out, spellings[merger->winner]);
		return;
	}
	merge_lines(merger, texts, &plain);
	merge_lines(merger, spellings, &spelled);
	if (plain.clash_count)
		report_lines(merger, trio, &plain);
	if (has_markup || spells(buffer_string(&spelled.result), buffer_string(&plain.result)))
		buffer_puts(&merger->out, buffer_string(&spelled.result));
	else if (text_equal(buffer_string(&plain.result), texts[IN_OURS]))
		buffer_puts(&merger->out, spellings[IN_OURS]);
	else
		xml_escape(&merger->out, buffer_string(&plain.result), 0,
			   *merger->editions[IN_OURS].xml->style.newline
				   ? merger->editions[IN_OURS].xml->style.newline
				   : "\n");
	if (taking)
		taking->end = merger->out.size;
}

static bool has_text(const struct xml_node *node)
{
	return node && (node->flags & XML_MIXED || !text_is_blank(node->text, strlen(node->text)));
}

static void write_content(struct logic_merger *merger, const struct trio *trio,
			  struct family *family)
{
	bool is_text = false, has_children = family->by_node.count;

	for (enum version version = 0; version < VERSION_COUNT; version++)
		is_text |= has_text(trio->in[version]);
	if (is_text || !has_children)
		write_text(merger, trio, has_children);
	else
		logic_write_children(merger, trio, family);
}

static void write_parts(struct logic_merger *merger, const struct trio *trio, struct family *family)
{
	const struct edition *edition = &merger->editions[IN_OURS];
	const struct xml_node *ours = trio->in[IN_OURS];
	size_t tag_rest = (size_t)(attrs_end(edition, ours) - edition->text);
	size_t start = edition_content_start(edition, ours);
	struct buffer *out = &merger->out;

	buffer_printf(out, "<%s", ours->name->qualified);
	write_attributes(merger, trio);
	if (start < ours->end) {
		logic_copy(merger, IN_OURS, tag_rest, start, out);
		write_content(merger, trio, family);
		logic_copy(merger, IN_OURS, edition_content_end(edition, ours), ours->end, out);
		return;
	}

	size_t before = out->size;

	buffer_putc(out, '>');
	write_content(merger, trio, family);
	if (out->size > before + 1) {
		buffer_printf(out, "</%s>", ours->name->qualified);
	} else {
		buffer_resize(out, before);
		logic_copy(merger, IN_OURS, tag_rest, start, out);
	}
}

/* Why the two sides' changes cannot be merged inside the element, or NULL. */
static const char *why_whole(const struct trio *trio, const struct family *family)
{
	const struct xml_node *base = trio->in[IN_BASE], *ours = trio->in[IN_OURS];
	const struct xml_node *theirs = trio->in[IN_THEIRS];

	if (family->is_renumbered)
		return "changed on both sides, and one has numbered its elements again";
	if (xml_depth(ours) < 2 && !logic_has_identity(ours))
		return NULL;
	if (!base && (logic_has_identity(ours) || logic_is_diagram(ours)))
		return clash_reason(false);
	if ((!base || !base->first) && ours->first && theirs->first &&
	    !(logic_is_collection(ours) && logic_is_collection(theirs)))
		return clash_reason(base);
	return NULL;
}

static void write_whole(struct logic_merger *merger, const struct trio *trio, const char *reason)
{
	const struct xml_node *const *in = trio->in;
	bool is_ours_old = logic_same(in[IN_BASE], in[IN_OURS]);
	enum version version = merger->winner;
	struct taking *taking = NULL;

	if (is_ours_old || logic_same(in[IN_BASE], in[IN_THEIRS]))
		version = take_from(merger, is_ours_old ? IN_THEIRS : IN_OURS, in[IN_OURS], trio,
				    &taking);
	else
		logic_conflict(merger, trio, NULL, reason, NULL);
	logic_copy(merger, version, in[version]->start, in[version]->end, &merger->out);
	if (taking)
		taking->end = merger->out.size;
}

void logic_write_element(struct logic_merger *merger, const struct trio *trio)
{
	const struct xml_node *ours = trio->in[IN_OURS];
	SCOPED(family) family = { 0 };

	if (logic_same(ours, trio->in[IN_THEIRS]) ||
	    (merger->winner == IN_OURS && logic_same(trio->in[IN_BASE], trio->in[IN_THEIRS]))) {
		logic_copy(merger, IN_OURS, ours->start, ours->end, &merger->out);
		return;
	}
	family_pair(&family, trio);

	const char *reason = why_whole(trio, &family);

	if (reason)
		write_whole(merger, trio, reason);
	else
		write_parts(merger, trio, &family);
}
