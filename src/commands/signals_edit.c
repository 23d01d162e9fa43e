/* Making the changes that were planned for the rows of an I/O list. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/link.h"
#include "amlfs/edit/value.h"
#include "signals.h"

#define TAG_CLASS "AutomationProjectConfigurationInterfaceClassLib/Tag"
#define CLASS_ATTR "RefBaseClassPath"
#define TYPE_ATTR "AttributeDataType"
#define TRANSLATION "aml-lang="
#define CUSTOMIZED "Customized" /* marks a data type of the user's own, which is in quotes */

static struct xml_node *attribute_of(const struct xml_node *owner, const char *name)
{
	return caex_named_child(owner, CAEX_ATTRIBUTE, name);
}

static struct xml_node *ensure_attribute(struct xml_node *owner, const char *name, const char *type)
{
	struct xml_node *attribute = attribute_of(owner, name);

	if (attribute)
		return attribute;
	attribute = edit_new(owner, CAEX_ATTRIBUTE, name);
	edit_set_attr(attribute, TYPE_ATTR, type);
	edit_insert(attribute, owner);
	return attribute;
}

static int set_value(struct xml_node *attribute, const char *text, struct diag *why)
{
	SCOPED_STRING content = xasprintf("%s\n", text);

	return value_change(attribute, content, true, why);
}

static int set_text(struct xml_node *owner, const char *name, const char *text, struct diag *why)
{
	return set_value(ensure_attribute(owner, name, "xs:string"), text, why);
}

static int set_type(struct xml_node *tag, const char *type, struct diag *why)
{
	struct xml_node *attribute = ensure_attribute(tag, APC_DATA_TYPE, "xs:string");
	struct xml_node *mark = attribute_of(attribute, CUSTOMIZED);

	if (set_value(attribute, type, why))
		return -why->code;
	if (*type == '"')
		return set_value(ensure_attribute(attribute, CUSTOMIZED, "xs:boolean"), "true",
				 why);
	if (mark)
		edit_detach(mark);
	return 0;
}

static bool repeats_comment(const struct xml_node *attribute)
{
	return text_starts_with(caex_name(attribute), TRANSLATION) &&
	       text_equal(text_or(caex_value(attribute), ""),
			  text_or(caex_value(attribute->parent), ""));
}

/* TIA Portal and EPLAN repeat a comment under the name of its language. */
static int set_comment(struct io_row *row, struct diag *why)
{
	const char *text = row->cells[SIGNAL_COMMENT];
	bool is_first = !attribute_of(row->tag, APC_COMMENT);
	struct xml_node *comment = ensure_attribute(row->tag, APC_COMMENT, "xs:string");

	if (is_first)
		caex_each (language, attribute_of(row->model, APC_COMMENT), CAEX_ATTRIBUTE)
			if (repeats_comment(language))
				ensure_attribute(comment, caex_name(language), "xs:string");
	caex_each (language, comment, CAEX_ATTRIBUTE) {
		if (repeats_comment(language)) {
			if (set_value(language, text, why))
				return -why->code;
		} else if (text_starts_with(caex_name(language), TRANSLATION) && !row->warning) {
			row->warning = xasprintf("the comment's translation '%s' stays as it was",
						 caex_name(language));
		}
	}
	return set_value(comment, text, why);
}

static bool address_of(const struct io_row *row, struct apc_address *address)
{
	return row->signal ? apc_channel_address(row->signal->channel, address)
			   : apc_address_parse(row->cells[SIGNAL_ADDRESS], address);
}

/* Where the controller assigns the addresses, EPLAN writes only I or Q. */
static int set_address(const struct io_row *row, struct diag *why)
{
	const struct xml_node *model = row->is_new ? row->model : row->tag;
	const char *form = inherit_value(model, APC_LOGICAL_ADDRESS);
	struct apc_address address, written;
	bool is_known = address_of(row, &address);
	enum apc_area area = is_known ? address.area : apc_area_of(row->signal->channel);
	bool needs_io_type = !model || inherit_value(model, APC_IO_TYPE);
	SCOPED(buffer) text = { 0 };

	if (apc_io_type(area) && (text_equal(form, "I") || text_equal(form, "Q"))) {
		buffer_puts(&text, area == APC_INPUT ? "I" : "Q");
	} else if (is_known) {
		apc_address_write_like(&text, &address, apc_io_type(area) ? form : "%M0.0");
		if (apc_address_parse(buffer_string(&text), &written) && !written.area)
			needs_io_type = true;
	}
	if (needs_io_type && apc_io_type(area) &&
	    set_text(row->tag, APC_IO_TYPE, apc_io_type(area), why))
		return -why->code;
	return text.size ? set_text(row->tag, APC_LOGICAL_ADDRESS, text.data, why) : 0;
}

static bool have_same(const struct xml_node *a, const struct xml_node *b, const char *name)
{
	return text_equal(inherit_value(a, name), inherit_value(b, name));
}

static const char *fitting_type(const struct io_row *row)
{
	const struct xml_node *channel = row->signal ? row->signal->channel : NULL;
	const struct signal *neighbour = row->signal ? row->signal->neighbour : NULL;
	const char *usual = neighbour ? neighbour->cells[SIGNAL_TYPE] : "";
	struct apc_address address;

	if (*usual && *usual != '"' && have_same(channel, neighbour->channel, "Type") &&
	    have_same(channel, neighbour->channel, APC_LENGTH))
		return usual;
	switch (address_of(row, &address) ? address.bits : 0) {
	case 8:
		return "Byte";
	case 16:
		return "Int";
	case 32:
		return "DInt";
	case 64:
		return "LInt";
	default:
		return text_equal(inherit_value(channel, "Type"), "Analog") ? "Int" : "Bool";
	}
}

static int add_tag(struct io_row *row, struct diag *why)
{
	const char *class = row->model ? xml_attr(row->model, CLASS_ATTR) : NULL;
	const char *type = row->cells[SIGNAL_TYPE];

	row->tag = edit_new(row->tag_table, CAEX_INTERFACE, row->cells[SIGNAL_TAG]);
	edit_set_attr(row->tag, CLASS_ATTR, text_or(class, TAG_CLASS));
	edit_insert(row->tag, row->tag_table);
	row->changes[SIGNAL_COMMENT] = *row->cells[SIGNAL_COMMENT];
	return set_type(row->tag, *type ? type : fitting_type(row), why);
}

static int check_cells(const struct io_row *row, struct diag *why)
{
	for (enum signal_column column = SIGNAL_TAG; column < SIGNAL_COLUMNS; column++) {
		struct buffer cell = { row->cells[column], strlen(row->cells[column]), 0 };

		if ((row->is_new || row->changes[column]) && value_check_bytes(&cell, false, why))
			return diag_prefix(why, "%s: ", signal_headings[column]);
	}
	return 0;
}

/* Out of the way, so that no two tags have one name, by which a link of CAEX 2.15 finds them. */
static int free_name(struct xml_node *tag, struct diag *why)
{
	char name[GUID_TEXT_SIZE];

	guid_generate(name);
	return follow_rename(tag, name, why);
}

static int change_tag(struct io_row *row, struct linker *linker, struct diag *why)
{
	if (check_cells(row, why) || (row->is_new && add_tag(row, why)) ||
	    (row->changes[SIGNAL_TAG] && follow_rename(row->tag, row->cells[SIGNAL_TAG], why)) ||
	    (row->changes[SIGNAL_TYPE] && set_type(row->tag, row->cells[SIGNAL_TYPE], why)) ||
	    ((row->is_new || row->links) && set_address(row, why)) ||
	    (row->changes[SIGNAL_COMMENT] && set_comment(row, why)))
		return -why->code;
	if (!row->links)
		return 0;

	const struct signal *neighbour = row->signal->neighbour;
	struct new_link link = { .a = row->signal->channel, .b = row->tag };

	if (neighbour)
		link.like = link_between(neighbour->channel, neighbour->tag);
	return link_add(linker, &link, NULL, why);
}

static int unlink_tag(struct editor *editor, const struct io_row *row, struct diag *why)
{
	struct xml_node *link;

	while ((link = link_between(row->signal->channel, row->tag)))
		if (object_detach(editor, link, link, NULL, why))
			return -why->code;
	return 0;
}

/* Each row is judged by itself, so that a refusal has a line. */
static void judge(struct editor *editor, struct io_row *row, size_t mark, int err, struct diag *why)
{
	if (!err && mark == transaction_begin(editor))
		return;
	if (!transaction_keep(editor, mark, err, why))
		return;
	if (why->rule)
		io_row_fail(row, "%s [%s]", why->text, why->rule);
	else
		io_row_fail(row, "%s", why->text);
}

/* Links are removed last, since a new one may imitate them. */
void io_list_edit(struct io_list *list)
{
	struct editor *editor = list->editor;
	SCOPED(linker) linker = { 0 };
	struct diag why;

	list_each (struct io_row, row, &list->rows) {
		size_t mark = transaction_begin(editor);

		if (row->frees_name)
			judge(editor, row, mark, free_name(row->tag, &why), &why);
	}
	list_each (struct io_row, row, &list->rows) {
		size_t mark = transaction_begin(editor);

		if (!row->fault)
			judge(editor, row, mark, change_tag(row, &linker, &why), &why);
	}
	list_each (struct io_row, row, &list->rows) {
		size_t mark = transaction_begin(editor);

		if (!row->fault && row->unlinks)
			judge(editor, row, mark, unlink_tag(editor, row, &why), &why);
	}
}
