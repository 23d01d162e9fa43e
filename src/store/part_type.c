#include "part_type.h"

#include <strings.h>
#include <sys/param.h>

#include "amlfs/store/part_name.h"
#include "amlfs/xml/document.h"

enum {
	SNIFF_SIZE = 65536
};

/* IEC 62714-1:2018, 8.9. */
static const struct {
	const char *root, *relationship, *content_type;
} kinds[] = {
	[PART_OTHER] = { NULL, "AnyContent", "application/x-any" },
	[PART_CAEX] = { "CAEXFile", "AnyContent", AML_CONTENT_TYPE },
	[PART_ROOT] = { NULL, "RootDocument", AML_CONTENT_TYPE },
	[PART_LIBRARY] = { NULL, "Library", AML_CONTENT_TYPE },
	[PART_PLCOPEN] = { "project", "PLCOpenXML", "model/vnd.plcopen+xml" },
	[PART_COLLADA] = { "COLLADA", "Collada", "model/vnd.collada+xml" },
};

static const struct {
	const char *extension, *content_type;
} media[] = {
	{ "bmp", "image/bmp" },	 { "csv", "text/csv" },		 { "gif", "image/gif" },
	{ "htm", "text/html" },	 { "html", "text/html" },	 { "jpeg", "image/jpeg" },
	{ "jpg", "image/jpeg" }, { "json", "application/json" }, { "pdf", "application/pdf" },
	{ "png", "image/png" },	 { "svg", "image/svg+xml" },	 { "txt", "text/plain" },
	{ "xml", "text/xml" },	 { "xsd", "text/xml" },		 { "zip", "application/zip" },
};

enum part_kind part_kind_of(const struct buffer *content)
{
	SCOPED_STRING root = xml_sniff_root(buffer_string(content), MIN(content->size, SNIFF_SIZE));

	for (size_t kind = 0; root && kind < COUNT_OF(kinds); kind++)
		if (text_equal(root, kinds[kind].root))
			return (enum part_kind)kind;
	return PART_OTHER;
}

const char *part_extension(const char *path)
{
	const char *dot = strrchr(text_after_last(path, '/'), '.');

	return dot ? dot + 1 : "";
}

static const char *media_type_or(const char *path, const char *fallback)
{
	for (size_t i = 0; i < COUNT_OF(media); i++)
		if (strcasecmp(part_extension(path), media[i].extension) == 0)
			return media[i].content_type;
	return fallback;
}

const char *part_media_type(const char *path)
{
	return media_type_or(path, "application/octet-stream");
}

const char *part_content_type(enum part_kind kind, const char *path)
{
	const char *general = kinds[kind].content_type;

	return kind == PART_OTHER ? media_type_or(path, general) : general;
}

const char *part_relationship(enum part_kind kind)
{
	return kinds[kind].relationship;
}
