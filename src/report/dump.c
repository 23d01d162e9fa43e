#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/progress.h"
#include "amlfs/report/output.h"
#include "amlfs/tree/parts.h"

enum {
	FLUSH_SIZE = 1 << 17
};

struct dump {
	struct tree *tree;
	const struct entry *top;
	int fd;
	struct buffer path, content, out;
	int err;
	struct diag *why;
};

static void flush(struct dump *dump)
{
	int err = dump->err ? 0 : file_write_all(dump->fd, dump->out.data, dump->out.size);

	if (err)
		dump->err = diag_fail(dump->why, -err, "cannot write the dump: %s", strerror(-err));
	buffer_resize(&dump->out, 0);
}

static inline void add_line(struct dump *dump, const char *prefix, const char *text, size_t size)
{
	size_t length = dump->path.size + strlen(prefix) + size + strlen("\t\n");
	char *at = buffer_reserve(&dump->out, length);

	at = mempcpy(at, buffer_string(&dump->path), dump->path.size);
	*at++ = '\t';
	at = mempcpy(stpcpy(at, prefix), text, size);
	*at = '\n';
	buffer_advance(&dump->out, length);
	if (dump->out.size > FLUSH_SIZE)
		flush(dump);
}

static void add_content(struct dump *dump)
{
	const char *at = buffer_string(&dump->content), *end = at + dump->content.size;

	do {
		const char *newline = memchr(at, '\n', (size_t)(end - at));

		add_line(dump, "", at, (size_t)((newline ? newline : end) - at));
		at = newline ? newline + 1 : end;
	} while (at < end);
	/* An empty Value must not read like no Value, whose empty file has a line too. */
	if (dump->content.size && *dump->content.data == '\n' &&
	    strspn(dump->content.data, "\n") == dump->content.size)
		add_line(dump, "", "", 0);
}

/* A stored file that is large, or is not text, shows as a size and a hash. */
static void add_part(struct dump *dump, struct entry *entry)
{
	struct part *part = entry->data;
	uint64_t hash = 0, size = 0;
	ssize_t got;

	while ((got = store_read_at(dump->tree->project->store, part,
				    buffer_reserve(&dump->content, MEBIBYTE), MEBIBYTE, size)) >
	       0) {
		hash = hash_mix(hash, hash_bytes(dump->content.data, (size_t)got));
		size += (uint64_t)got;
	}
	if (got < 0)
		buffer_printf(&dump->content, "(unreadable: %s)", strerror((int)-got));
	else
		buffer_printf(&dump->content, "(%" PRIu64 " bytes, hash %016" PRIx64 ")", size,
			      hash);
	add_content(dump);
}

static bool is_text(const struct buffer *content)
{
	struct diag why;

	return xml_check_text(content->data, content->size, false, &why) == 0;
}

/* A CAEX document that a refURI names is in @files too, but one change must be one line. */
static bool shows_as_objects(const struct dump *dump, const struct part *part)
{
	const struct document *document = part ? part->user : NULL;

	return !dump->top->parent && document && document->version &&
	       tree_entry_of(dump->tree, document->xml->root);
}

static void add_file(struct dump *dump, struct entry *entry)
{
	const struct part *part = tree_stored_part(entry);
	struct diag why;

	buffer_resize(&dump->content, 0);
	if (shows_as_objects(dump, part)) {
		add_line(dump, "(a CAEX document, shown by its objects)", "", 0);
	} else if ((part && part->size > MEBIBYTE) ||
		   tree_read(dump->tree, entry, &dump->content, &why) ||
		   (part && !is_text(&dump->content))) {
		buffer_resize(&dump->content, 0);
		add_part(dump, entry);
	} else if (entry->form == FORM_SYMLINK) {
		add_line(dump, "-> ", buffer_string(&dump->content), dump->content.size);
	} else {
		add_content(dump);
	}
}

/* The order of whole paths: a directory's name counts as ending in a slash. */
static int by_path(const void *a, const void *b)
{
	const struct entry *first = a, *second = b;
	const unsigned char *x = (const unsigned char *)first->name;
	const unsigned char *y = (const unsigned char *)second->name;

	while (*x && *x == *y)
		x++, y++;
	return (*x || first->form != FORM_DIRECTORY ? *x : '/') -
	       (*y || second->form != FORM_DIRECTORY ? *y : '/');
}

static void add_entry(struct dump *dump, struct entry *entry);

static void add_directory(struct dump *dump, struct entry *directory)
{
	SCOPED(list) entries = { 0 };
	size_t length = dump->path.size;

	tree_list(dump->tree, directory, &entries);
	if (!entries.count && length)
		add_line(dump, "", "", 0);
	list_sort(&entries, by_path);
	list_each (struct entry, entry, &entries) {
		if (dump->err)
			return;
		buffer_puts(&dump->path, entry->name);
		add_entry(dump, entry);
		buffer_resize(&dump->path, length);
	}
}

/* The dump's path is that of `entry`. */
static void add_entry(struct dump *dump, struct entry *entry)
{
	if (entry->form != FORM_DIRECTORY) {
		add_file(dump, entry);
		return;
	}
	if (entry->parent)
		buffer_putc(&dump->path, '/');
	add_directory(dump, entry);
}

int tree_dump(struct tree *tree, int fd, struct diag *why)
{
	return tree_dump_entry(tree, tree->root, fd, why);
}

int tree_dump_entry(struct tree *tree, struct entry *top, int fd, struct diag *why)
{
	struct dump dump = { .tree = tree, .top = top, .fd = fd, .why = why };
	SCOPED(progress) progress = { 0 };

	/* What goes to a terminal or a pager shows its own progress. */
	if (lseek(fd, 0, SEEK_CUR) >= 0 && !isatty(fd))
		progress_begin(&progress, "dumping", NULL);
	if (top->parent)
		entry_add_path(&dump.path, top);
	add_entry(&dump, top);
	flush(&dump);
	buffer_release(&dump.path);
	buffer_release(&dump.content);
	buffer_release(&dump.out);
	return dump.err;
}

/* The message without the file's name, which under git is a new one each time. */
static void add_reason(struct buffer *out, const char *path, const char *message)
{
	if (text_starts_with(message, path))
		message += strlen(path) + strspn(message + strlen(path), ":/ ");
	buffer_puts(out, text_is_digit(*message) ? "(unreadable: line " : "(unreadable: ");
	text_add_printable(out, message);
	buffer_puts(out, ")\n");
}

int dump_unreadable(const char *path, const struct diag *reason, int fd, struct diag *why)
{
	SCOPED(buffer) bytes = { 0 };
	struct dump dump = { .fd = fd, .why = why };
	int err = file_read(AT_FDCWD, path, LIMIT_DOCUMENT_SIZE, &bytes);

	if (err && err != -EFBIG)
		return diag_fail(why, -err, "%s: %s", path, strerror(-err));
	add_reason(&dump.out, path, reason->text);
	if (is_text(&bytes))
		buffer_add(&dump.out, buffer_string(&bytes), bytes.size);
	else
		buffer_printf(&dump.out, "(%zu bytes, hash %016" PRIx64 ")\n", bytes.size,
			      hash_bytes(bytes.data, bytes.size));
	flush(&dump);
	buffer_release(&dump.out);
	return dump.err;
}
