#include "amlfs/tree/keys.h"

/* clang-format off */
#define OF(kind)	CAEX_BIT(CAEX_##kind)
#define OBJECTS		(CAEX_BIT(CAEX_LINK + 1) - OF(HIERARCHY))
#define HEADED		(OBJECTS | OF(FILE) | OF(ROLE))
#define CLASSES		(OF(INTERFACE_CLASS) | OF(ROLE_CLASS) | OF(UNIT_CLASS) | OF(ATTRIBUTE_TYPE))
#define UNITS		(OF(ELEMENT) | OF(UNIT_CLASS))
#define VALUED		(OF(ATTRIBUTE) | OF(ATTRIBUTE_TYPE))

#define ATTR(name)		.storage = IN_ATTR, .attr = (name)
#define TEXT(kind)		.storage = IN_CHILD_TEXT, .child = (kind)
#define EACH(kind, name)	.is_list = true, .storage = IN_CHILD_ATTR, .child = (kind), .attr = (name)
#define FIELDS(kind, list)	.is_list = true, .storage = IN_FIELDS, .child = (kind), .fields = (list)
#define SPECIAL			.storage = IN_SPECIAL
#define SPECIAL_LIST		.storage = IN_SPECIAL, .is_list = true

static const struct field revision_fields[] = {
	{ "date",	NULL, "RevisionDate",	true },
	{ "old",	NULL, "OldVersion",	false },
	{ "new",	NULL, "NewVersion",	false },
	{ "author",	NULL, "AuthorName",	true },
	{ "comment",	NULL, "Comment",	false },
	{ 0 }
};

static const struct field source_fields[] = {
	{ "origin",	"OriginID",	NULL, true },
	{ "id",		"SourceObjID",	NULL, false },
	{ 0 }
};

static const struct field alias_fields[] = {
	{ "name",	"Alias",	NULL, true },
	{ "path",	"Path",		NULL, true },
	{ 0 }
};

static const struct field writer_fields[] = {
	{ "name",	"OriginName",		NULL, true },
	{ "id",		"OriginID",		NULL, true },
	{ "vendor",	"OriginVendor",		NULL, false },
	{ "url",	"OriginVendorURL",	NULL, false },
	{ "version",	"OriginVersion",	NULL, true },
	{ "release",	"OriginRelease",	NULL, false },
	{ "time",	"LastWritingDateTime",	NULL, true },
	{ "project",	"OriginProjectTitle",	NULL, false },
	{ "project-id",	"OriginProjectID",	NULL, false },
	{ 0 }
};

const struct field writer_header_fields[] = {
	{ "name",	NULL, "WriterName",		false },
	{ "id",		NULL, "WriterID",		false },
	{ "vendor",	NULL, "WriterVendor",		false },
	{ "url",	NULL, "WriterVendorURL",	false },
	{ "version",	NULL, "WriterVersion",		false },
	{ "release",	NULL, "WriterRelease",		false },
	{ "time",	NULL, "LastWritingDateTime",	false },
	{ "project",	NULL, "WriterProjectTitle",	false },
	{ "project-id",	NULL, "WriterProjectID",	false },
	{ 0 }
};

const struct key_info keys[KEY_COUNT] = {
	[KEY_NAME]		= { "name", OBJECTS, SPECIAL },
	[KEY_ID]		= { "id", OBJECTS, ATTR("ID") },
	[KEY_A]			= { "a", OF(LINK), SPECIAL },
	[KEY_B]			= { "b", OF(LINK), SPECIAL },
	[KEY_CLASS]		= { "class", OF(ELEMENT) | OF(INTERFACE), SPECIAL },
	[KEY_BASE]		= { "base", CLASSES, SPECIAL },
	[KEY_MIRROR]		= { "mirror", OF(ELEMENT) | OF(INTERFACE) | OF(ATTRIBUTE), SPECIAL },
	[KEY_ROLE]		= { "role", UNITS, EACH(CAEX_ROLE, "RefBaseRoleClassPath") },
	[KEY_SUPPORTS]		= { "supports", UNITS, EACH(CAEX_SUPPORTED_ROLE, "RefRoleClassPath") },
	[KEY_MAPPING]		= { "mapping", UNITS, SPECIAL_LIST, .child = CAEX_MAPPING },
	[KEY_DESCRIPTION]	= { "description", HEADED, TEXT(CAEX_DESCRIPTION) },
	[KEY_VERSION]		= { "version", HEADED, TEXT(CAEX_VERSION) },
	[KEY_REVISION]		= { "revision", HEADED, FIELDS(CAEX_REVISION, revision_fields) },
	[KEY_COPYRIGHT]		= { "copyright", HEADED, TEXT(CAEX_COPYRIGHT) },
	[KEY_SOURCE]		= { "source", HEADED, FIELDS(CAEX_SOURCE_OBJECT, source_fields) },
	[KEY_CHANGE_MODE]	= { "change-mode", HEADED, ATTR("ChangeMode") },
	[KEY_TYPE]		= { "type", VALUED, ATTR("AttributeDataType") },
	[KEY_ATTRIBUTE_TYPE]	= { "attribute-type", OF(ATTRIBUTE), SPECIAL },
	[KEY_TARGET]		= { "target", OF(ATTRIBUTE), SPECIAL_LIST },
	[KEY_UNIT]		= { "unit", VALUED, ATTR("Unit") },
	[KEY_DEFAULT]		= { "default", VALUED, TEXT(CAEX_DEFAULT_VALUE) },
	[KEY_SEMANTIC]		= { "semantic", VALUED, EACH(CAEX_SEMANTIC, "CorrespondingAttributePath") },
	[KEY_CONSTRAINT]	= { "constraint", VALUED, SPECIAL_LIST, .child = CAEX_CONSTRAINT },
	[KEY_MIN]		= { "min", VALUED, SPECIAL },
	[KEY_MAX]		= { "max", VALUED, SPECIAL },
	[KEY_REQUIRED]		= { "required", VALUED, SPECIAL },
	[KEY_ALLOWED]		= { "allowed", VALUED, SPECIAL_LIST },
	[KEY_REQUIREMENT]	= { "requirement", VALUED, SPECIAL },
	[KEY_XML]		= { "xml", HEADED, SPECIAL_LIST },
	[KEY_STRAY_TEXT]	= { "stray-text", HEADED, SPECIAL },
	[KEY_PEER]		= { "peer", OF(INTERFACE), SPECIAL_LIST },
	[KEY_CAEX]		= { "caex", OF(FILE), ATTR("SchemaVersion") },
	[KEY_STANDARD]		= { "standard", OF(FILE), TEXT(CAEX_STANDARD), .is_list = true },
	[KEY_FILE_NAME]		= { "file-name", OF(FILE), ATTR("FileName") },
	[KEY_WRITER]		= { "writer", OF(FILE), FIELDS(CAEX_SOURCE_DOCUMENT, writer_fields) },
	[KEY_ALIAS]		= { "alias", OF(FILE), FIELDS(CAEX_EXTERNAL_REFERENCE, alias_fields) },
};
/* clang-format on */

const char *key_name(enum key key)
{
	return keys[key].name;
}

enum key key_find(const char *name)
{
	enum key key = 0;

	while (key < KEY_COUNT && !text_equal(keys[key].name, name))
		key++;
	return key;
}

bool key_applies(enum key key, unsigned kind)
{
	return keys[key].kinds & CAEX_BIT(kind);
}

enum key key_of_attr(unsigned kind, const char *name)
{
	if (text_equal(name, "Name") && key_applies(KEY_NAME, kind))
		return KEY_NAME;
	for (enum key key = 0; key < KEY_COUNT; key++)
		if (keys[key].storage == IN_ATTR && key_applies(key, kind) &&
		    text_equal(keys[key].attr, name))
			return key;
	return KEY_XML;
}

bool key_is_list(enum key key)
{
	return keys[key].is_list;
}

/* An abbreviation is nearer than its distance says. */
static size_t distance_to(const char *name, enum key key)
{
	return strlen(name) > 2 && text_starts_with(keys[key].name, name)
		       ? 0
		       : text_distance(name, keys[key].name);
}

enum key key_nearest(const char *name, unsigned kind)
{
	enum key nearest = KEY_DESCRIPTION;
	size_t least = SIZE_MAX;

	for (enum key key = 0; key < KEY_COUNT; key++) {
		if (key_applies(key, kind) && distance_to(name, key) < least) {
			least = distance_to(name, key);
			nearest = key;
		}
	}
	return nearest;
}

int key_fail_unknown(struct diag *why, const char *name, unsigned kind)
{
	enum key own = key_nearest(name, kind), other = key_nearest(name, CAEX_ATTRIBUTE);
	enum key nearest = distance_to(name, other) < distance_to(name, own) ? other : own;

	if (2 * distance_to(name, nearest) > strlen(name))
		return diag_fail(why, EINVAL, "unknown key '%s'; amlfs(5) lists the keys", name);
	if (nearest == own)
		return diag_fail(why, EINVAL, "unknown key '%s'; did you mean '%s'?", name,
				 key_name(own));
	return diag_fail(
		why, EINVAL,
		"unknown key '%s' for this %s; an attribute has '%s', in a .meta 'ENTRY/%s'", name,
		caex_rules[kind].noun, key_name(other), key_name(other));
}

void properties_add(struct properties *properties, enum key key, const char *value)
{
	properties->items = xgrow(properties->items, properties->count, &properties->capacity,
				  sizeof(*properties->items));
	properties->items[properties->count++] =
		(struct property){ key, arena_string(&properties->strings, value), NULL };
}

const char *properties_find(const struct properties *properties, enum key key)
{
	for (size_t i = properties->count; i-- > 0;)
		if (properties->items[i].key == key)
			return properties->items[i].value;
	return NULL;
}

bool properties_join(const struct properties *properties, enum key key, struct buffer *out)
{
	bool found = false;

	for (size_t i = 0; i < properties->count; i++) {
		if (properties->items[i].key != key)
			continue;
		if (found)
			buffer_putc(out, '\n');
		buffer_puts(out, properties->items[i].value);
		found = true;
	}
	return found;
}

void properties_drop(struct properties *properties, enum key key)
{
	size_t kept = 0;

	for (size_t i = 0; i < properties->count; i++)
		if (properties->items[i].key != key)
			properties->items[kept++] = properties->items[i];
	properties->count = kept;
}

void properties_release(struct properties *properties)
{
	free(properties->items);
	arena_release(&properties->strings);
	*properties = (struct properties){ 0 };
}
