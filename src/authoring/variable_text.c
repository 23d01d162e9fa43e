/* The declarations that CODESYS and TwinCAT keep as text too, and prefer on import. */
#include <ctype.h>
#include <strings.h>

#include "amlfs/st/parse.h"
#include "variable.h"

#define PRAGMA '\001'
#define SPACE " \t\r\n\001"

struct sheet {
	struct buffer text;
	/* As long as `text`, with blanks for comments, quotes for strings and PRAGMA for pragmas.
	 */
	struct buffer code;
	const char *original;
};

/* Offsets into a sheet: `name, other AT %I* : type := value;` */
struct place {
	size_t name, name_end, colon, type, type_end, end;
	bool has_previous, has_next; /* names that share the declaration */
};

static void sheet_release(struct sheet *sheet)
{
	buffer_release(&sheet->text);
	buffer_release(&sheet->code);
}

static size_t nested_size(const char *text, const char *open, const char *close)
{
	size_t size = 0, depth = 0;

	do {
		if (text_starts_with(text + size, open)) {
			depth++;
			size += strlen(open);
		} else if (text_starts_with(text + size, close)) {
			depth--;
			size += strlen(close);
		} else {
			size++;
		}
	} while (depth && text[size]);
	return size;
}

/* The size of the comment, pragma or string that `text` starts with, or 0. */
static size_t aside_size(const char *text)
{
	size_t size = 1;

	if (text_starts_with(text, "//"))
		return strcspn(text, "\n");
	if (text_starts_with(text, "(*"))
		return nested_size(text, "(*", "*)");
	if (text_starts_with(text, "/*"))
		return nested_size(text, "/*", "*/");
	if (*text == '{')
		return nested_size(text, "{", "}");
	if (*text != '\'' && *text != '"')
		return 0;
	while (text[size] && text[size] != *text)
		size += text[size] == '$' && text[size + 1] ? 2 : 1;
	return size + (text[size] != '\0');
}

static void mask(struct sheet *sheet)
{
	buffer_assign(&sheet->code, &sheet->text);
	for (size_t at = 0; at < sheet->text.size;) {
		const char *text = sheet->text.data + at;
		size_t size = aside_size(text);
		int filler = strchr("/(", *text) ? ' ' : '\'';

		if (size)
			memset(sheet->code.data + at, *text == '{' ? PRAGMA : filler, size);
		at += size ? size : 1;
	}
}

static void splice(struct sheet *sheet, size_t start, size_t end, const char *text)
{
	SCOPED_STRING rest = xstrdup(buffer_string(&sheet->text) + end);

	buffer_resize(&sheet->text, start);
	buffer_printf(&sheet->text, "%s%s", text, rest);
	mask(sheet);
}

static size_t skip(const char *code, size_t at, const char *bytes)
{
	return at + strspn(code + at, bytes);
}

static size_t skip_back(const char *code, size_t at, const char *bytes)
{
	while (at && strchr(bytes, code[at - 1]))
		at--;
	return at;
}

static size_t word_size(const char *code)
{
	size_t size = 0;

	while (isalnum((unsigned char)code[size]) || code[size] == '_')
		size++;
	return size;
}

static bool is_word(const char *code, const char *word)
{
	return word_size(code) == strlen(word) && strncasecmp(code, word, strlen(word)) == 0;
}

static bool measure(const char *code, const struct st_name *name, struct place *place)
{
	size_t before = skip_back(code, name->offset, SPACE), depth = 0;

	place->name = name->offset;
	place->name_end = name->offset + name->size;
	place->has_previous = before && code[before - 1] == ',';
	place->has_next = code[skip(code, place->name_end, SPACE)] == ',';
	place->colon = place->name_end + strcspn(code + place->name_end, ":;");
	place->end = place->colon + strcspn(code + place->colon, ";");
	if (code[place->colon] != ':' || !code[place->end])
		return false;

	size_t at = place->type = skip(code, place->colon + 1, SPACE);

	for (; at < place->end && (depth || code[at] != ':'); at++) {
		depth += code[at] == '(';
		depth -= depth && code[at] == ')';
	}
	place->type_end = skip_back(code, at, SPACE);
	place->end++;
	return place->type < place->type_end;
}

static int find(const struct sheet *sheet, const char *name, struct place *place, struct diag *why)
{
	SCOPED(st_text) parsed = { 0 };
	const struct st_name *found = NULL;
	unsigned count = 0;

	st_parse(&parsed, buffer_string(&sheet->text), ST_DECLARATIONS);
	list_each (const struct st_use, use, &parsed.uses) {
		if (use->role == ST_DECLARE && strcasecmp(use->path->text, name) == 0) {
			found = use->path;
			count++;
		}
	}
	if (count == 1 && measure(buffer_string(&sheet->code), found, place))
		return 0;
	pou_refuse(why, "the file also has the declarations as text, which does not have it once");
	return diag_prefix(why, "'%s' cannot be changed: ", name);
}

/* The start of the line if only white space comes before `at` in it; else `at`. */
static size_t widen_left(const char *text, size_t at)
{
	size_t start = skip_back(text, at, " \t");

	return !start || text[start - 1] == '\n' ? start : at;
}

/* Take a declaration out, with its pragmas and the comment that ends its line, into `taken`. */
static void cut(struct sheet *sheet, const struct place *place, struct buffer *taken)
{
	const char *code = sheet->code.data;
	size_t start = skip(code, skip_back(code, place->name, SPACE), " \t\r\n");
	size_t line = widen_left(sheet->text.data, start), end = skip(code, place->end, " \t\r");

	if (code[end] != '\n')
		end = place->end;
	buffer_add(taken, sheet->text.data + start, end - start);
	if (code[end] == '\n' && (!line || code[line - 1] == '\n'))
		splice(sheet, line, end + 1, "");
	else
		splice(sheet, start, end, "");
}

static void cut_shared_name(struct sheet *sheet, const struct place *place)
{
	const char *code = sheet->code.data;

	if (place->has_next)
		splice(sheet, place->name,
		       skip(sheet->text.data, skip(code, place->name_end, SPACE) + 1, " \t"), "");
	else
		splice(sheet, skip_back(code, place->name, SPACE) - 1, place->name_end, "");
}

static unsigned qualifiers_at(const char *code)
{
	unsigned bits = 0;

	for (unsigned bit = ~0U; bit; code += word_size(code)) {
		code += strspn(code, SPACE);
		bit = variable_qualifier_bit(code, word_size(code));
		bits |= bit;
	}
	return bits;
}

/* Where the END_VAR of the last such section is, or with NULL of any; 0 if there is none. */
static size_t section_end(const char *code, const struct variable_section *section)
{
	size_t end = 0;
	bool fits = false;

	for (size_t at = 0, size; code[at]; at += size ? size : 1) {
		size = word_size(code + at);
		if (section && is_word(code + at, section->direction->keyword)) {
			fits = qualifiers_at(code + at + size) == section->qualifiers;
		} else if (is_word(code + at, "END_VAR")) {
			end = fits || !section ? at : end;
			fits = false;
		}
	}
	return end;
}

static void add_empty_section(struct buffer *out, const struct variable_section *section)
{
	buffer_putc(out, '\n');
	variable_section_add_keywords(out, section);
	buffer_puts(out, "\nEND_VAR");
}

static void insert(struct sheet *sheet, const struct variable_section *section, const char *line)
{
	size_t end = section_end(buffer_string(&sheet->code), section);

	if (!end) {
		SCOPED(buffer) empty = { 0 };
		size_t last = section_end(buffer_string(&sheet->code), NULL);
		size_t at = last ? last + strlen("END_VAR")
				 : skip_back(buffer_string(&sheet->text), sheet->text.size, "\n");

		add_empty_section(&empty, section);
		splice(sheet, at, at, empty.data);
		end = at + empty.size - strlen("END_VAR");
	}
	end = widen_left(sheet->text.data, end);

	bool starts_line = end && sheet->text.data[end - 1] == '\n';
	SCOPED_STRING indented = xasprintf("%s\t%s\n", starts_line ? "" : "\n", line);

	splice(sheet, end, end, indented);
}

/* A section that was only made to hold a variable goes with it. */
static void drop_if_empty(struct sheet *sheet, const struct variable_section *section)
{
	SCOPED(buffer) empty = { 0 };
	SCOPED(sheet) original = { 0 };

	add_empty_section(&empty, section);
	splice(&original, 0, 0, sheet->original);

	const char *found = strstr(buffer_string(&sheet->text), empty.data);

	if (found && !section_end(buffer_string(&original.code), section)) {
		size_t at = (size_t)(found - sheet->text.data);

		splice(sheet, at, at + empty.size, "");
	}
}

static void declare(struct sheet *sheet, const struct variable_declaration *new)
{
	SCOPED(buffer) line = { 0 };

	buffer_puts(&line, new->name);
	if (new->address)
		buffer_printf(&line, " AT %s", new->address);
	buffer_printf(&line, " : %s;", new->type);
	if (new->description)
		buffer_puts(&line, " // ");
	for (const char *at = text_or(new->description, ""); *at; at++)
		buffer_add(&line, text_is_space(*at) ? " " : at, 1);
	insert(sheet, &new->section, line.data);
}

static int change(struct sheet *sheet, const struct variable_declaration *old,
		  const struct variable_declaration *new, struct diag *why)
{
	struct place place;
	SCOPED(buffer) line = { 0 };

	if (find(sheet, old->name, &place, why))
		return -why->code;
	if (place.has_previous || place.has_next) {
		if (new)
			return pou_refuse(why, "the file also has the declaration as text, where "
					       "it is shared with another variable");
		cut_shared_name(sheet, &place);
		return 0;
	}
	if (new && !text_equal(old->description, new->description))
		return pou_refuse(why, "the file also has the description as a comment in a text, "
				       "which would no longer agree");
	/* From right to left, so that the offsets hold. */
	if (new && !text_equal(old->type, new->type))
		splice(sheet, place.type, place.type_end, new->type);
	if (new && !text_equal(old->address, new->address)) {
		SCOPED_STRING at = new->address ? xasprintf(" AT %s", new->address) : xstrdup("");

		splice(sheet, place.name_end, skip_back(sheet->code.data, place.colon, SPACE), at);
	}
	if (new && old->section.direction == new->section.direction &&
	    old->section.qualifiers == new->section.qualifiers)
		return 0;
	if (find(sheet, old->name, &place, why))
		return -why->code;
	cut(sheet, &place, &line);
	drop_if_empty(sheet, &old->section);
	if (new)
		insert(sheet, &new->section, line.data);
	return 0;
}

struct xml_node *variable_text_of(const struct xml_node *list)
{
	struct xml_node *text = pou_plain_declaration(list);

	if (text || !xml_is(list->parent, "interface"))
		return text;
	text = pou_plain_declaration(list->parent->parent);
	return text ? text : pou_plain_declaration(list->parent);
}

int variable_text_change(struct xml_log *log, struct xml_node *holder,
			 const struct variable_declaration *old,
			 const struct variable_declaration *new, struct diag *why)
{
	struct xml_node *leaf = holder ? variable_text_leaf(holder) : NULL;
	SCOPED(sheet) sheet = { 0 };

	if (!holder)
		return 0;
	if (!leaf)
		return pou_refuse(why, "the file also has the declarations as text, laid out with "
				       "XHTML markup that a change would lose");
	sheet.original = text_or(xml_original_text(leaf), "");
	splice(&sheet, 0, 0, leaf->text);
	if (!old)
		declare(&sheet, new);
	else if (change(&sheet, old, new, why))
		return -why->code;
	xml_set_text(log, leaf, buffer_string(&sheet.text));
	return 0;
}
