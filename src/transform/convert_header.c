/* The standard's version and the writers: elements in CAEX 3.0, AdditionalInformation in 2.15. */
#include "amlfs/caex/edit.h"
#include "amlfs/transform/convert.h"
#include "amlfs/tree/keys.h"
#include "amlfs/xml/datatype.h"

#define TIME_ATTR "LastWritingDateTime"

enum {
	DATE_LENGTH = sizeof("2024-01-31") - 1,
	ZONE_LENGTH = sizeof("+0100") - 1,
};

/* A WriterHeader's time is free text. Append it as an xs:dateTime, if it is ISO 8601 or nearly. */
static bool add_time(struct buffer *out, const char *written)
{
	SCOPED_STRING text = text_trimmed(written);
	size_t length = strlen(text);

	if (length > DATE_LENGTH && text[DATE_LENGTH] == ' ')
		text[DATE_LENGTH] = 'T';
	if (length > DATE_LENGTH + ZONE_LENGTH && strchr("+-", text[length - ZONE_LENGTH]))
		buffer_printf(out, "%.*s:%s", (int)length - 2, text, text + length - 2);
	else
		buffer_printf(out, "%s%s", text, length == DATE_LENGTH ? "T00:00:00" : "");
	return datatype_accepts(datatype_find("xs:dateTime"), out->data) &&
	       !text_starts_with(out->data, "0000");
}

/* Whether a SourceDocumentInformation can say all that `header` does. */
static bool is_only_fields(const struct xml_node *header)
{
	size_t others = 0;

	xml_each_child (child, header) {
		if (child->first || xml_count_attrs(child))
			return false;
		others++;
	}
	for (const struct field *field = writer_header_fields; field->name; field++)
		others -= xml_child(header, field->tag) != NULL;
	return !others && !xml_count_attrs(header) && !(header->flags & XML_MIXED) &&
	       !convert_has_comment(header);
}

static void raise_writer(struct conversion *conversion, struct xml_node *header,
			 struct xml_node *root)
{
	const struct xml_node *time = xml_child(header, TIME_ATTR);
	SCOPED(buffer) stamp = { 0 };

	if (!time || !add_time(&stamp, time->text) || !is_only_fields(header)) {
		convert_note(conversion, NOTE_WARNING, header,
			     "the WriterHeader stays as it is: it %s",
			     is_only_fields(header) ? "has no time of the form 2024-03-01T08:30:00"
						    : "holds more than the standard's fields");
		return;
	}

	struct xml_node *source = edit_add(root, CAEX_SOURCE_DOCUMENT);

	for (size_t i = 0; writer_header_fields[i].name; i++) {
		const struct field *field = &keys[KEY_WRITER].fields[i];
		const struct xml_node *child = xml_child(header, writer_header_fields[i].tag);

		if (field->required || (child && *child->text))
			edit_set_attr(source, field->attr, child ? child->text : "");
	}
	edit_set_attr(source, TIME_ATTR, stamp.data);
	edit_detach(header);
}

static void raise_additional(struct conversion *conversion, struct xml_node *additional)
{
	struct xml_node *root = additional->parent;
	bool was_header =
		xml_attr(additional, AML_VERSION_ATTR) || xml_child(additional, WRITER_HEADER);

	edit_set_attr(additional, AML_VERSION_ATTR, NULL);
	for (struct xml_node *header = xml_child(additional, WRITER_HEADER), *next; header;
	     header = next) {
		next = xml_next_named(header, WRITER_HEADER);
		raise_writer(conversion, header, root);
	}
	if (was_header)
		convert_drop_if_bare(additional, 0);
}

static void raise_header(struct conversion *conversion, struct xml_node *root)
{
	for (struct xml_node *additional = caex_child(root, CAEX_ADDITIONAL), *next; additional;
	     additional = next) {
		next = caex_next(additional);
		raise_additional(conversion, additional);
	}
	caex_each (standard, root, CAEX_STANDARD)
		if (text_equal(standard->text, AML_VERSION_PREFIX AML_VERSION_3))
			return;

	struct xml_node *standard = edit_new(root, CAEX_STANDARD, NULL);

	edit_insert_before(standard, root, caex_child(root, CAEX_STANDARD));
	edit_set_text(standard, AML_VERSION_PREFIX AML_VERSION_3);
}

static struct xml_node *add_foreign(struct xml_node *parent, const char *tag)
{
	struct xml_node *child = xml_new_element(parent, tag);

	xml_place(edit_log(parent), child, parent, NULL);
	return child;
}

/* A WriterHeader must have every field up to the time, if only an empty one. */
static void lower_writer(struct xml_node *source)
{
	struct xml_node *header =
		add_foreign(edit_add(source->parent, CAEX_ADDITIONAL), WRITER_HEADER);
	bool is_required = true;
	size_t carried = 0;

	for (size_t i = 0; writer_header_fields[i].name; i++) {
		const char *attr = keys[KEY_WRITER].fields[i].attr, *value = xml_attr(source, attr);

		if (value || is_required)
			edit_set_text(add_foreign(header, writer_header_fields[i].tag),
				      text_or(value, ""));
		carried += value != NULL;
		is_required &= !text_equal(attr, TIME_ATTR);
	}
	if (!convert_drop_if_bare(source, carried))
		xml_place(edit_log(source), source, edit_add(source->parent, CAEX_ADDITIONAL),
			  NULL);
}

static void lower_header(struct xml_node *root)
{
	struct xml_node *marker = caex_child(root, CAEX_ADDITIONAL);

	while (marker && !xml_attr(marker, AML_VERSION_ATTR))
		marker = caex_next(marker);
	if (!marker) {
		marker = edit_new(root, CAEX_ADDITIONAL, NULL);
		edit_insert_before(marker, root, caex_child(root, CAEX_ADDITIONAL));
	}
	edit_set_attr(marker, AML_VERSION_ATTR, AML_VERSION_2);
	/* Those that name another standard have been set aside. */
	for (struct xml_node *child = root->first, *next; child; child = next) {
		next = child->next;
		if (child->kind == CAEX_STANDARD)
			edit_detach(child);
		else if (child->kind == CAEX_SOURCE_DOCUMENT)
			lower_writer(child);
	}
}

void convert_header(struct conversion *conversion, struct xml_node *root)
{
	if (conversion->version == CAEX_3)
		raise_header(conversion, root);
	else
		lower_header(root);
}
