/* libxml2's SAX2 events, turned into nodes that know their place in the source. */
#include <sys/param.h>

#include "amlfs/base/beside.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/map.h"
#include "amlfs/base/progress.h"
#include "amlfs/xml/sax.h"
#include "fault.h"
#include "seam.h"

enum {
	RECENT_STRINGS = 8192,
	SHARED_FROM = 1 << 20, /* the size from which a second parser pays */
	FIRST_SHARE = 54       /* in percent; the second parser must find the seam too */
};

struct recent {
	const char *bytes;
	uint32_t size;
	uint32_t check; /* more bits of its hash, which spare most misses a look at `bytes` */
};

struct parser {
	xmlParserCtxtPtr context;
	struct xml_source *source;
	const char *label;
	struct arena *arena;
	size_t skipped; /* what libxml2 is not shown: a byte order mark, or most before the seam */
	size_t fed;
	struct sharing *sharing; /* NULL if this is the only parser */
	size_t meets_at;	 /* where the first parser looks for the second's work, or 0 */
	const struct seam *seam; /* where the second parser begins */
	size_t tags_fed, tags_seen;
	bool is_joined;
	uint32_t latest_start;
	struct xml_node *root, *current;
	size_t depth;
	struct buffer text, attrs;
	struct map names; /* by the addresses that libxml2's dictionary gives */
	struct recent *recent;
	size_t recent_count;
	int err;
	struct diag *why;
};

/* What two parsers of one source have in common; see seam.h. */
struct sharing {
	pthread_mutex_t lock; /* guards `names`, and the document's arena, which holds them */
	struct map names;
	struct beside beside;
	size_t middle;
	/* The rest is the second parser's until it has ended. */
	struct seam seam;
	struct xml_source *source;
	const char *label;
	struct arena second_arena;
	struct xml_node *second_root; /* NULL if it failed */
};

static size_t offset(const struct parser *parser)
{
	return parser->skipped + (parser->context ? sax_position(parser->context) : 0);
}

static void note_failure(struct parser *parser, int code, const char *cause)
{
	if (parser->err || parser->is_joined)
		return;
	parser->err = diag_fail(parser->why, code, "%.*s", (int)strcspn(cause, "\n"), cause);
	if (parser->label)
		diag_prefix(parser->why, "%s:%u: ", parser->label,
			    line_at(parser->source->bytes, parser->source->size, offset(parser)));
}

static void stop(struct parser *parser, int code, const char *cause)
{
	note_failure(parser, code, cause);
	xmlStopParser(parser->context);
}

/* Plants repeat themselves, so a small cache of recent strings saves most of the copies. */
static const char *share(struct parser *parser, const struct buffer *bytes)
{
	if (!bytes->size)
		return "";

	uint64_t hash = hash_bytes(bytes->data, bytes->size);
	struct recent *slot = &parser->recent[hash & (parser->recent_count - 1)];

	if (slot->check != hash >> 32 || slot->size != bytes->size ||
	    memcmp(slot->bytes, bytes->data, bytes->size) != 0) {
		slot->bytes = arena_copy(parser->arena, bytes->data, bytes->size);
		slot->size = (uint32_t)bytes->size;
		slot->check = (uint32_t)(hash >> 32);
	}
	return slot->bytes;
}

static const char *plain(const xmlChar *text)
{
	return text ? (const char *)text : "";
}

static struct xml_name *make_name(const struct parser *parser, const char *prefix,
				  const char *local, const char *uri)
{
	struct sharing *sharing = parser->sharing;

	if (!sharing)
		return source_name(parser->source, prefix, local, uri);

	SCOPED_STRING key = xasprintf("%s %s %s", prefix, local, uri);

	pthread_mutex_lock(&sharing->lock);

	struct xml_name *name = map_get(&sharing->names, key);

	if (!name) {
		name = source_name(parser->source, prefix, local, uri);
		map_put(&sharing->names, arena_string(parser->arena, key), name);
	}
	pthread_mutex_unlock(&sharing->lock);
	return name;
}

static struct xml_name *find_name(struct parser *parser, const xmlChar *local,
				  const xmlChar *prefix, const xmlChar *uri)
{
	uint64_t key = hash_mix(hash_mix((uintptr_t)local, (uintptr_t)prefix), (uintptr_t)uri);
	struct xml_name *name = map_get_number(&parser->names, key);

	if (!name) {
		name = make_name(parser, plain(prefix), plain(local), plain(uri));
		map_put_number(&parser->names, key, name);
	}
	return name;
}

static void add_attr(struct buffer *attrs, const char *prefix, const char *local, const char *value,
		     size_t size)
{
	size_t length = strlen(local) + 1;

	if (*prefix)
		buffer_puts(attrs, prefix);
	if (*prefix && *local)
		buffer_putc(attrs, ':');

	char *end = mempcpy(buffer_reserve(attrs, length + size + 1), local, length);

	memcpy(end, value, size);
	end[size] = '\0';
	buffer_advance(attrs, length + size + 1);
}

static void note_text_between_children(struct parser *parser)
{
	if (!text_is_blank(parser->text.data, parser->text.size))
		parser->current->flags |= XML_MIXED;
	parser->text.size = 0;
}

/* The search ends at the start tag before, since ASan checks all of memrchr()'s range each time. */
static uint32_t find_tag_start(struct parser *parser)
{
	if (parser->seam && parser->tags_seen < parser->seam->depth)
		return parser->seam->open[parser->tags_seen++];

	const char *from = parser->source->bytes + parser->latest_start;
	const char *tag = memrchr(from, '<', offset(parser) - parser->latest_start);

	parser->latest_start += (uint32_t)(tag - from);
	return parser->latest_start;
}

/* Whether the second parser has read all from the start tag at `start`, which ends our work. */
static bool join(struct parser *parser, uint32_t start)
{
	struct sharing *sharing = parser->sharing;

	parser->meets_at = 0;
	beside_wait(&sharing->beside);
	if (parser->err || !sharing->second_root ||
	    !seam_is_at(&sharing->seam, start, parser->current))
		return false;
	note_text_between_children(parser);
	seam_join(&sharing->seam, parser->current, sharing->second_root);
	parser->is_joined = true;
	xmlStopParser(parser->context);
	return true;
}

static void on_start(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
		     int declaration_count, const xmlChar **declarations, int attr_count,
		     int defaulted_count, const xmlChar **attrs)
{
	struct parser *parser = user;
	uint32_t start = find_tag_start(parser);

	if (parser->meets_at && start >= parser->meets_at && join(parser, start))
		return;

	struct xml_node *node = arena_alloc(parser->arena, sizeof(*node));

	parser->attrs.size = 0;
	for (int i = 0; i < declaration_count; i++, declarations += 2)
		add_attr(&parser->attrs, "xmlns", plain(declarations[0]), plain(declarations[1]),
			 strlen(plain(declarations[1])));
	for (int i = 0; i < attr_count - defaulted_count; i++, attrs += 5)
		add_attr(&parser->attrs, plain(attrs[1]), plain(attrs[0]), plain(attrs[3]),
			 (size_t)(attrs[4] - attrs[3]));
	node->attrs = share(parser, &parser->attrs);
	node->text = "";
	node->name = find_name(parser, local, prefix, uri);
	node->start = start;
	if (parser->current) {
		note_text_between_children(parser);
		node_link(node, parser->current, NULL);
	} else {
		parser->root = node;
	}
	parser->current = node;
	if (++parser->depth > LIMIT_DEPTH) {
		SCOPED_STRING cause =
			xasprintf("elements are nested more than %d deep", LIMIT_DEPTH);

		stop(parser, EFBIG, cause);
	}
}

static void on_end(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
	struct parser *parser = user;
	struct xml_node *node = parser->current;
	size_t end = offset(parser);

	(void)local, (void)prefix, (void)uri;
	if (node->first)
		note_text_between_children(parser);
	else
		node->text = share(parser, &parser->text);
	parser->text.size = 0;
	node->end = (uint32_t)end;
	parser->current = node->parent;
	parser->depth--;
	/* A save is spliced at these offsets, so a libxml2 that counts otherwise must not pass. */
	if (end > parser->source->size || parser->source->bytes[end - 1] != '>')
		stop(parser, EIO, "libxml2 misreported the position of a tag");
}

static void on_text(void *user, const xmlChar *text, int size)
{
	struct parser *parser = user;

	/* Most text is the indentation after a child, of which nothing is kept. */
	if (!parser->current || !parser->current->first ||
	    !text_is_blank((const char *)text, (size_t)size))
		buffer_add(&parser->text, text, (size_t)size);
}

/* libxml2 leaves the line ends of a CDATA section as they are in some versions. */
static void on_cdata(void *user, const xmlChar *text, int size)
{
	struct parser *parser = user;

	for (int i = 0; i < size; i++) {
		if (text[i] != '\r')
			buffer_putc(&parser->text, (char)text[i]);
		else if (i + 1 == size || text[i + 1] != '\n')
			buffer_putc(&parser->text, '\n');
	}
}

/* NOLINTBEGIN(readability-non-const-parameter): libxml2 fixes the signature */
static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
		      const xmlChar *system_id, xmlChar *content)
{
	SCOPED_STRING cause = xasprintf("entity '%s' is declared, but amlfs expands none", name);

	(void)type, (void)public_id, (void)system_id, (void)content;
	stop(user, EINVAL, cause);
}
/* NOLINTEND(readability-non-const-parameter) */

/* utf8_decode() where the parser stands; 0 at the end of the text. */
static int peek(const struct parser *parser, uint32_t *character)
{
	size_t at = offset(parser), size = parser->source->size;

	return at < size ? utf8_decode(parser->source->bytes + at, size - at, character) : 0;
}

static bool is_cut_short(const struct parser *parser, int code)
{
	uint32_t character;

	return parser->current && peek(parser, &character) == 0 &&
	       code != XML_ERR_TAG_NAME_MISMATCH;
}

/* Before 2.13, libxml2 has one code for bytes that are not UTF-8 and for an illegal character. */
static bool is_not_utf8(const struct parser *parser, int code)
{
	uint32_t character;

	return code == XML_ERR_INVALID_ENCODING ||
	       (code == XML_ERR_INVALID_CHAR && peek(parser, &character) < 0);
}

/* The cause of a fault that the bytes at its place explain better than libxml2's code, or NULL. */
static const char *evident_cause(const struct parser *parser, const xmlError *error)
{
	const char *bytes = parser->source->bytes;
	size_t at = offset(parser), size = parser->source->size;

	if (parser->label && is_cut_short(parser, error->code))
		return "the file is cut short: it ends inside an element";
	if (is_not_utf8(parser, error->code))
		return "not UTF-8; if it is Windows-1252 or ISO-8859-1, name that encoding in the <?xml?> line";
	if (at < size && text_starts_with(bytes + at, "<<<<<< "))
		return "a merge has left its conflict markers here";
	return NULL;
}

static char *describe(const struct parser *parser, const xmlError *error)
{
	const struct xml_source *source = parser->source;
	const struct xml_node *open = parser->current;
	const char *evident = evident_cause(parser, error);
	size_t at = offset(parser);
	uint32_t character;
	int length = peek(parser, &character);
	struct diag illegal;

	if (length > 0 && xml_check_text(source->bytes + at, (size_t)length, false, &illegal))
		return xstrdup(illegal.text);
	if (evident)
		return xstrdup(evident);
	if (error->code != XML_ERR_TAG_NAME_MISMATCH || !open || !parser->label)
		return fault_describe(error, source->bytes[at && at <= source->size ? at - 1 : 0]);
	return xasprintf("</%s> does not close the <%s> of line %u", text_or(error->str2, ""),
			 open->name->qualified, line_at(source->bytes, source->size, open->start));
}

static void on_error(void *user, sax_error *error)
{
	struct parser *parser = user;
	bool is_fragment = !parser->label;

	/* An entity that only an unread DTD could declare is a warning, yet its text would be lost.
	 */
	if (error->level != XML_ERR_FATAL && error->code != XML_WAR_UNDECLARED_ENTITY &&
	    !(is_fragment && error->level == XML_ERR_ERROR))
		return;

	SCOPED_STRING cause = describe(parser, error);

	note_failure(parser, EINVAL, cause);
}

static int feed_open_tags(struct parser *parser, char *bytes, int room)
{
	size_t size = MIN(parser->seam->tags.size - parser->tags_fed, (size_t)room);

	memcpy(bytes, parser->seam->tags.data + parser->tags_fed, size);
	parser->tags_fed += size;
	return (int)size;
}

static int feed_source(struct parser *parser, char *bytes, int room)
{
	size_t size = parser->err ? 0 : parser->source->size - parser->fed;

	if (size > (size_t)room)
		size = (size_t)room;
	memcpy(bytes, parser->source->bytes + parser->fed, size);
	parser->fed += size;
	if (parser->label)
		progress_note(parser->fed, parser->source->size);
	return (int)size;
}

static int feed(void *user, char *bytes, int room)
{
	struct parser *parser = user;
	int size = parser->seam ? feed_open_tags(parser, bytes, room) : 0;

	return size + feed_source(parser, bytes + size, room - size);
}

/* From other first bytes libxml2 might guess an encoding, and count in other bytes than ours. */
static bool begins_like_utf8(const char *text, size_t size)
{
	return (*text == '<' || text_is_space(*text)) && (size < 2 || text[1]);
}

static void refuse_nul_after_root(struct parser *parser)
{
	const struct xml_source *source = parser->source;
	const char *nul =
		memchr(source->bytes + parser->root->end, '\0', source->size - parser->root->end);
	struct diag illegal;

	if (nul && xml_check_text(nul, 1, false, &illegal))
		note_failure(parser, EINVAL, illegal.text);
}

static void run(struct parser *parser)
{
	xmlSAXHandler events = {
		.initialized = XML_SAX2_MAGIC,
		.startElementNs = on_start,
		.endElementNs = on_end,
		.characters = on_text,
		.ignorableWhitespace = on_text,
		.cdataBlock = on_cdata,
		.entityDecl = on_entity,
		.serror = on_error,
	};

	parser->context = sax_open(&events, parser, feed, parser);
	if (!parser->context) {
		parser->err = diag_fail(parser->why, ENOMEM, "cannot start the XML parser");
		return;
	}
	parser->recent_count = parser->source->size > RECENT_STRINGS ? RECENT_STRINGS : 1;
	parser->recent = xcalloc(parser->recent_count, sizeof(*parser->recent));
	if (xmlParseDocument(parser->context) != 0 || !parser->root || parser->current)
		note_failure(parser, EINVAL, "not well-formed");
	/* Before 2.12, libxml2 takes a NUL after the root for the end of the input. */
	if (!parser->err && !parser->is_joined)
		refuse_nul_after_root(parser);
	sax_close(parser->context);
	free(parser->recent);
	map_release(&parser->names);
	buffer_release(&parser->text);
	buffer_release(&parser->attrs);
}

static void *run_second(void *context)
{
	struct sharing *sharing = context;
	struct seam *seam = &sharing->seam;
	struct diag unreported;

	if (!seam_find(seam, sharing->source, sharing->middle))
		return NULL;

	struct arena arena = { 0 }; /* on this stack, so that the cores share no cache line */
	struct parser parser = { .source = sharing->source,
				 .label = sharing->label,
				 .arena = &arena,
				 .skipped = seam->at - seam->tags.size,
				 .fed = seam->at,
				 .sharing = sharing,
				 .seam = seam,
				 .latest_start = seam->at,
				 .why = &unreported };

	run(&parser);
	sharing->second_arena = arena;
	sharing->second_root = parser.err ? NULL : parser.root;
	return NULL;
}

static void run_shared(struct parser *parser)
{
	struct arena *home = parser->arena, arena = { 0 };
	struct sharing sharing = { .lock = PTHREAD_MUTEX_INITIALIZER,
				   .middle = (size_t)parser->source->size / 100 * FIRST_SHARE,
				   .source = parser->source,
				   .label = parser->label };

	parser->arena = &arena;
	parser->sharing = &sharing;
	parser->meets_at = sharing.middle;
	beside_start(&sharing.beside, run_second, &sharing);
	run(parser);
	beside_wait(&sharing.beside);
	parser->arena = home;
	parser->sharing = NULL;
	arena_adopt(home, &arena);
	if (parser->is_joined)
		arena_adopt(home, &sharing.second_arena);
	arena_release(&sharing.second_arena);
	seam_release(&sharing.seam);
	map_release(&sharing.names);
}

int source_parse(struct xml_source *source, const char *label, struct xml_node **root,
		 struct diag *why)
{
	struct parser parser = {
		.source = source, .label = label, .arena = &source->doc->arena, .why = why
	};

	parser.skipped = parser.fed = xml_mark_size(source->bytes);
	if (!begins_like_utf8(source->bytes + parser.skipped, source->size - parser.skipped))
		note_failure(&parser, EINVAL, FAULT_NOT_XML);
	else if (source->size >= SHARED_FROM)
		run_shared(&parser);
	else
		run(&parser);
	*root = parser.err ? NULL : parser.root;
	return parser.err;
}
