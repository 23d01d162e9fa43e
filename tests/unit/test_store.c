#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <fcntl.h>
#include <ftw.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>
#include <zip.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/store/store.h"
#include "amlfs/store/uri.h"

#define CAEX "<CAEXFile/>"
#define RELS(content) "<Relationships>" content "</Relationships>"
#define RELATION(type, target) "<Relationship Type='http://schemas." type "' Target='" target "'/>"
#define AML(type, target) RELATION("automationml.org/container/relationship/" type, target)
#define SIGNATURE "openxmlformats.org/package/2006/relationships/digital-signature/origin"
/* Write p.amlx from names and contents in turns. */
#define PUT_ZIP(...) put_zip((const char *const[]){ __VA_ARGS__, NULL })

/* Places in a central zip header. */
enum {
	CENTRAL_TIME = 12,
	CENTRAL_CRC = 16,
	CENTRAL_SIZE = 24,
	CENTRAL_OFFSET = 42,
	CENTRAL_NAME = 46
};

static char *sandbox;
static struct store *store;
static struct diag why;

static int enter_sandbox(void **state)
{
	SCOPED_STRING name = xasprintf("%s/amlfs-store-XXXXXX", text_or(getenv("TMPDIR"), "/tmp"));

	sandbox = mkdtemp(name) ? realpath(name, NULL) : NULL;
	return sandbox ? chdir(sandbox) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
	return remove(path);
}

static int leave_sandbox(void **state)
{
	int err = chdir("/") || nftw(sandbox, remove_entry, 16, FTW_DEPTH | FTW_PHYS);

	store_free(store);
	store = NULL;
	free(sandbox);
	return err;
}

static void put_bytes(const char *path, const char *bytes, size_t size)
{
	for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		SCOPED_STRING folder = xstrndup(path, slash - path);

		mkdir(folder, 0777);
	}

	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);

	assert_int_equal(file_write_all(fd, bytes, size), 0);
	close(fd);
}

static void put(const char *path, const char *text)
{
	put_bytes(path, text, strlen(text));
}

static struct buffer slurp(const char *path)
{
	struct buffer bytes = { 0 };

	assert_int_equal(file_read(AT_FDCWD, path, SIZE_MAX, &bytes), 0);
	return bytes;
}

static void put_zip(const char *const *entries)
{
	zip_t *zip = zip_open("p.amlx", ZIP_CREATE | ZIP_TRUNCATE, NULL);

	for (; *entries; entries += 2) {
		zip_source_t *source = zip_source_buffer(zip, entries[1], strlen(entries[1]), 0);
		zip_int64_t index = zip_file_add(zip, entries[0], source, 0);

		assert_true(index >= 0);
		/* Setting up a compressor for each of 65,536 empty entries takes long. */
		if (!*entries[1])
			zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
	}
	assert_int_equal(zip_close(zip), 0);
}

static char *central_header(const struct buffer *zip, const char *name)
{
	for (size_t at = 0; at + CENTRAL_NAME < zip->size; at++)
		if (text_starts_with(zip->data + at, "PK\1\2") &&
		    text_starts_with(zip->data + at + CENTRAL_NAME, name))
			return zip->data + at;
	fail_msg("no zip entry '%s'", name);
	return NULL;
}

static void falsify(const char *name, size_t place, uint32_t value)
{
	SCOPED(buffer) zip = slurp("p.amlx");

	value = htole32(value);
	memcpy(central_header(&zip, name) + place, &value, sizeof(value));
	put_bytes("p.amlx", zip.data, zip.size);
}

static struct part *open_with(const char *path, struct store_options options)
{
	store_free(store);
	if (store_open(path, &options, &store, &why))
		fail_msg("%s", why.text);
	return store_entry_points(store)->items[0];
}

static struct part *open_project(const char *path)
{
	return open_with(path, (struct store_options){ 0 });
}

static void assert_failure(int result, int code, const char *beginning)
{
	assert_int_equal(result, -code);
	if (!text_starts_with(why.text, beginning))
		fail_msg("'%s' does not begin with '%s'", why.text, beginning);
}

static void assert_refused(const char *path, int code, const char *beginning)
{
	assert_failure(store_open(path, NULL, &store, &why), code, beginning);
	assert_null(store);
}

static void assert_paths(const struct list *parts, const char *expected)
{
	SCOPED(buffer) paths = { 0 };

	list_each (const struct part, part, parts)
		buffer_printf(&paths, "%s%s", paths.size ? "|" : "", part->path);
	assert_string_equal(buffer_string(&paths), expected);
}

static struct part *assert_resolves(const struct part *from, const char *reference,
				    const char *path)
{
	struct part *part = store_resolve(store, from, reference);

	assert_string_equal(part ? part->path : "(nothing)", path);
	return part;
}

static void assert_content(struct part *part, const char *expected)
{
	SCOPED(buffer) bytes = { 0 };

	assert_int_equal(store_read(store, part, &bytes, &why), 0);
	assert_string_equal(buffer_string(&bytes), expected);
	assert_int_equal(part->size, strlen(expected));
}

static void assert_file(const char *path, const char *expected)
{
	SCOPED(buffer) bytes = slurp(path);

	assert_string_equal(buffer_string(&bytes), expected);
}

static int save_all(struct part *const *parts, size_t count, const char *text)
{
	struct part_content *contents = xcalloc(count, sizeof(*contents));
	size_t half = strlen(text) / 2;

	for (size_t i = 0; i < count; i++) {
		contents[i].part = parts[i];
		rope_borrow(&contents[i].content, text, half);
		rope_add(&contents[i].content, text + half, strlen(text + half));
	}

	int err = store_save(store, contents, count, &why);

	for (size_t i = 0; i < count; i++)
		rope_release(&contents[i].content);
	free(contents);
	return err;
}

static int save(struct part *part, const char *text)
{
	return save_all(&part, 1, text);
}

static void what_is_no_project_is_refused(void **state)
{
	put("folder/empty", "");
	put("cut.amlx", "PK\3\4 and no more");
	put_bytes("void.zip", (const char[22]){ "PK\5\6" }, 22);
	PUT_ZIP("a.aml", "<html/>");
	assert_int_equal(mkfifo("fifo", 0600), 0);
	assert_refused("missing", ENOENT, "missing: No such file");
	assert_refused("folder", EISDIR, "folder: it is a directory; expected the project's file");
	assert_refused("fifo", EINVAL, "fifo: not a regular file");
	assert_refused("cut.amlx", EINVAL, "cut.amlx: corrupt zip archive");
	assert_refused("void.zip", EINVAL, "void.zip: no CAEX document");
	assert_refused("p.amlx", EINVAL, "p.amlx: no CAEX document");
	PUT_ZIP("a.aml", CAEX, "_rels/.rels", "<Relationships>");
	assert_refused("p.amlx", EINVAL, "p.amlx: _rels/.rels:1: ");
}

static void content_tells_a_container(void **state)
{
	PUT_ZIP("a.xml", CAEX);
	assert_int_equal(rename("p.amlx", "zip.aml"), 0);
	put("xml.amlx", CAEX);
	open_project("zip.aml");
	assert_true(store_is_container(store));
	open_project("xml.amlx");
	assert_false(store_is_container(store));
	assert_paths(store_parts(store), "");
}

static void a_standalone_pipe_is_read(void **state)
{
	int ends[2];

	assert_int_equal(pipe(ends), 0);
	assert_int_equal(file_write_all(ends[1], CAEX, strlen(CAEX)), 0);
	close(ends[1]);

	SCOPED_STRING path = xasprintf("/dev/fd/%d", ends[0]);
	struct part *root = open_with(path, (struct store_options){ .standalone = true });

	close(ends[0]);
	assert_content(root, CAEX);
	assert_null(store_resolve(store, root, "a.aml"));
	assert_failure(save(root, "new"), EROFS, path);
}

static void references_resolve_leniently(void **state)
{
	put("p/plant.aml", CAEX);
	put("p/Doc/Über uns.pdf", "pdf");
	put("p/Doc/a%20b", "raw");

	struct part *root = open_project("p/plant.aml");
	struct part *pdf = assert_resolves(root, "Doc/Über uns.pdf", "Doc/Über uns.pdf");

	assert_string_equal(pdf->label, "p/Doc/Über uns.pdf");
	assert_int_equal(pdf->size, 3);
	assert_ptr_equal(store_resolve(store, root, "\".\\DOC\\über%20UNS.pdf\"#2"), pdf);
	assert_ptr_equal(store_resolve(store, root, "../p/Doc/Über uns.pdf"), pdf);
	assert_ptr_equal(store_resolve(store, pdf, "/plant.aml"), root);
	assert_resolves(pdf, "file:///a%20b", "Doc/a%20b");
	assert_false(pdf->outside);
}

static void only_regular_files_resolve(void **state)
{
	put("plant.aml", CAEX);
	assert_int_equal(mkfifo("fifo", 0600) || symlink("loop", "loop"), 0);

	const char *references[] = {
		"fifo", "loop", ".", "", "#id", "plant.aml/.", "x:/", "later"
	};
	struct part *root = open_project("plant.aml");

	for (size_t i = 0; i < COUNT_OF(references); i++)
		assert_null(store_resolve(store, root, references[i]));
	put("Later", "here");
	assert_resolves(root, "later", "Later");
}

static void what_leaves_the_folder_is_outside(void **state)
{
	SCOPED_STRING absolute = xasprintf("%s/p2/lib.aml", sandbox);

	put("p/plant.aml", CAEX);
	put("p2/lib.aml", CAEX);
	assert_int_equal(symlink("../p2", "p/up") || symlink(absolute, "p/lib"), 0);

	struct part *root = open_project("p/plant.aml");
	struct part *lib = assert_resolves(root, "../p2/lib.aml", "../p2/lib.aml");

	assert_true(lib->outside);
	assert_ptr_equal(store_resolve(store, root, "up/lib.aml"), lib);
	assert_ptr_equal(store_resolve(store, root, "lib"), lib);
	assert_ptr_equal(store_resolve(store, root, absolute), lib);
	assert_content(lib, CAEX);
	assert_failure(save(lib, "new"), EROFS, "p/../p2/lib.aml: outside");
}

static void a_root_widens_the_folder(void **state)
{
	struct store_options elsewhere = { .root = "p2" };

	put("p/plant.aml", CAEX);
	put("p2/lib.aml", CAEX);
	assert_failure(store_open("p/plant.aml", &elsewhere, &store, &why), EINVAL,
		       "p/plant.aml: not inside the root 'p2'");

	struct part *root = open_with("p/plant.aml", (struct store_options){ .root = "." });

	assert_string_equal(root->path, "p/plant.aml");
	assert_false(assert_resolves(root, "../p2/lib.aml", "p2/lib.aml")->outside);
}

static void a_symlink_put_in_later_is_not_followed(void **state)
{
	char byte;

	put("p/plant.aml", CAEX);
	put("p/doc/a", "inside");
	put("private/a", "outside");

	struct part *part = assert_resolves(open_project("p/plant.aml"), "doc/a", "doc/a");

	assert_int_equal(rename("p/doc", "p/old") || symlink("../private", "p/doc"), 0);
	assert_int_equal(store_read_at(store, part, &byte, 1, 0), -ENOENT);
}

static void the_mountpoint_is_never_entered(void **state)
{
	SCOPED_STRING mountpoint = xasprintf("%s/mnt", sandbox);

	put("plant.aml", CAEX);
	put("mnt/a", "");
	put("mnt2/a", "");
	assert_int_equal(symlink("mnt/a", "link"), 0);

	struct part *root =
		open_with("plant.aml", (struct store_options){ .mountpoint = mountpoint });

	assert_null(store_resolve(store, root, "mnt/a"));
	assert_null(store_resolve(store, root, "MNT/a"));
	assert_null(store_resolve(store, root, "link"));
	assert_resolves(root, "mnt2/a", "mnt2/a");
}

static void a_covered_folder_is_still_reached(void **state)
{
	SCOPED_STRING mountpoint = xasprintf("%s/p", sandbox);

	put("p/plant.aml", CAEX);
	put("p/doc/a", "covered");

	struct part *root = open_with(
		"p/plant.aml", (struct store_options){ .root = ".", .mountpoint = mountpoint });

	/* Like a mount, this makes the folder's path lead somewhere else. */
	assert_int_equal(rename("p", "covered"), 0);
	put("p/doc/a", "covering");
	assert_content(assert_resolves(root, "../p/DOC/a", "p/doc/a"), "covered");
	assert_content(root, CAEX);
	assert_int_equal(save(root, "new"), 0);
	assert_file("covered/plant.aml", "new");
}

static void a_save_keeps_a_symlink_and_skips_what_is_unchanged(void **state)
{
	struct stat status;

	put("real/plant.aml", CAEX);
	assert_int_equal(symlink("real/plant.aml", "link.aml"), 0);

	struct part *root = open_project("link.aml");
	ino_t inode = store_status(store)->st_ino;

	assert_content(root, CAEX);
	assert_int_equal(save(root, CAEX), 0);
	assert_int_equal(store_status(store)->st_ino, inode);
	assert_int_equal(save(root, "new"), 0);
	assert_int_equal(store_status(store)->st_size, 3);
	assert_file("real/plant.aml", "new");
	assert_true(lstat("link.aml", &status) == 0 && S_ISLNK(status.st_mode));
}

static void a_change_by_another_program_stops_the_whole_save(void **state)
{
	put("a.aml", "aaa");
	put("b.aml", "bbb");

	struct part *root = open_project("a.aml");
	struct part *parts[] = { root, store_resolve(store, root, "b.aml") };

	assert_content(parts[0], "aaa");
	assert_content(parts[1], "bbb");
	assert_int_equal(utimensat(AT_FDCWD, "b.aml", (struct timespec[2]){ 0 }, 0), 0);
	assert_int_equal(save_all(parts, 2, "one"), 0);
	put("b.aml", "two");
	assert_content(parts[1], "two");
	assert_failure(save_all(parts, 2, "new"), ESTALE, "b.aml: changed by another program");
	assert_int_equal(unlink("b.aml"), 0);
	assert_failure(save_all(parts, 2, "new"), ESTALE, "b.aml: removed by another program");
	assert_file("a.aml", "one");
}

static void relationships_give_roots_then_libraries(void **state)
{
	PUT_ZIP("d/_rels/b.aml.rels", RELS(AML("Library", "own.aml") AML("Library", "../lib.aml")),
		"_rels/.rels",
		RELS(AML("Library", "/lib.aml") AML("rootdocument", "/A%20a.aml")
			     AML("RootDocument", "d/b.aml") AML("Library", "/gone.aml")),
		"[Content_Types].xml", "<Types/>", "lib.aml", CAEX, "own.aml", CAEX, "d/own.aml",
		CAEX, "d/b.aml", CAEX, "a%20a.aml", CAEX, "d/", "");

	struct part *root = open_project("p.amlx");

	assert_paths(store_entry_points(store), "a a.aml|d/b.aml|lib.aml|d/own.aml");
	assert_paths(store_parts(store), "lib.aml|own.aml|d/own.aml|d/b.aml|a a.aml");
	assert_string_equal(root->label, "p.amlx/a a.aml");
	assert_null(store_resolve(store, root, "_rels/.rels"));
	PUT_ZIP("_rels/.rels", RELS(AML("Library", "/lib.aml")), "a.aml", CAEX, "lib.aml", CAEX);
	open_project("p.amlx");
	assert_paths(store_entry_points(store), "lib.aml");
}

static void without_relationships_the_root_is_guessed(void **state)
{
	PUT_ZIP("Source\\Hmi.aml", CAEX, "old/Manifest.aml", CAEX, "MANIFEST.aml", CAEX);
	assert_resolves(open_project("p.amlx"), "//Source/Hmi.aml", "Source/Hmi.aml");
	assert_paths(store_entry_points(store), "MANIFEST.aml");
	PUT_ZIP("m/Source/Hmi.aml", CAEX, "m/Manifest.aml", CAEX);
	assert_resolves(open_project("p.amlx"), "//Source/Hmi.aml", "m/Source/Hmi.aml");
	PUT_ZIP("a.aml", "text", "b.xml", ("<!-- b -->" CAEX), "c", CAEX);
	open_project("p.amlx");
	assert_paths(store_entry_points(store), "b.xml|c");
}

static void odd_entry_names_get_clean_distinct_paths(void **state)
{
	put("host", "not in the package");
	PUT_ZIP("r.aml", CAEX, "../up", "1", "/x", "2", "x", "3", "x~2", "4", "a//./b", "5", "a",
		"6", "c d", "7", "c%20d", "8", "%2e%2e/e%2Ff", "9", "\x84", "10", "%E4", "11", ".",
		"12");

	struct part *root = open_project("p.amlx");

	assert_paths(store_parts(store), "r.aml|%2E%2E/up|x~3|x|x~2|a/b|a~2|c d~2|c d|"
					 "%2e%2e/e%2Ff|ä|%E4|unnamed");
	list_each (const struct part, part, store_parts(store)) {
		SCOPED(buffer) reference = { 0 };

		uri_add_relative(&reference, root->path, part->path);
		assert_ptr_equal(store_resolve(store, root, reference.data), part);
	}
	assert_null(store_resolve(store, root, "host"));
	assert_null(store_resolve(store, root, "../host"));
}

static void a_save_replaces_one_entry_and_can_be_taken_back(void **state)
{
	PUT_ZIP("../\x84", "before", "r.aml", CAEX, "z", "after");
	falsify("../\x84", CENTRAL_TIME, 0); /* no date at all, which must stay so */
	falsify("r.aml", CENTRAL_TIME, 0);

	SCOPED(buffer) original = slurp("p.amlx");
	struct part *root = open_project("p.amlx");
	const char *first = central_header(&original, "../\x84");

	assert_content(root, CAEX);
	assert_int_equal(save(root, CAEX "<!-- longer -->"), 0);
	assert_content(root, CAEX "<!-- longer -->");
	assert_content(store_resolve(store, root, "z"), "after");

	SCOPED(buffer) edited = slurp("p.amlx");

	assert_memory_equal(central_header(&edited, "../\x84"), first, CENTRAL_NAME);
	assert_memory_equal(central_header(&edited, "r.aml"), central_header(&original, "r.aml"),
			    CENTRAL_CRC);
	assert_int_equal(save(root, CAEX), 0);

	SCOPED(buffer) restored = slurp("p.amlx");

	assert_true(buffer_equals(&restored, &original));
}

static void a_part_can_be_emptied(void **state)
{
	PUT_ZIP("Manifest.aml", CAEX, "b", "aaaaaaaaaaaaaaaaaaaaaaaa");

	struct part *root = open_project("p.amlx");

	assert_content(store_resolve(store, root, "b"), "aaaaaaaaaaaaaaaaaaaaaaaa");
	assert_int_equal(save(store_resolve(store, root, "b"), ""), 0);
	root = open_project("p.amlx");
	assert_content(store_resolve(store, root, "b"), "");
}

static void saves_of_different_parts_add_up(void **state)
{
	PUT_ZIP("Manifest.aml", CAEX, "b", "old");

	struct part *root = open_project("p.amlx");
	struct part *other = store_resolve(store, root, "b");

	assert_failure(save(other, "new"), EINVAL, "p.amlx/b: saved without");
	assert_content(root, CAEX);
	assert_content(other, "old");
	assert_int_equal(save(root, "new"), 0);
	assert_int_equal(save(other, ""), 0);
	root = open_project("p.amlx");
	assert_content(root, "new");
	assert_content(store_resolve(store, root, "b"), "");
	put("p.amlx", "theirs");
	assert_failure(save(root, "ours"), ESTALE, "p.amlx: changed by another program");
	assert_content(root, "new");
}

static void what_a_save_would_break_is_read_only(void **state)
{
	PUT_ZIP("r.aml", CAEX, "_rels/.rels", RELS(RELATION(SIGNATURE, "/origin.psdsor")));
	assert_failure(save(open_project("p.amlx"), "new"), EROFS,
		       "p.amlx: read-only: the package is signed");
	PUT_ZIP("r.aml", CAEX, "twin", CAEX);
	falsify("twin", CENTRAL_OFFSET, 0);
	assert_failure(save(open_project("p.amlx"), "new"), EROFS,
		       "p.amlx: read-only: the entries of the zip archive overlap");
}

static void assert_unreadable(size_t place, uint32_t value, int code, const char *message)
{
	SCOPED(buffer) bytes = { 0 };
	char chunk[64];

	PUT_ZIP("Manifest.aml", CAEX CAEX CAEX);
	falsify("Manifest.aml", place, value);

	struct part *root = open_project("p.amlx");

	assert_failure(store_read(store, root, &bytes, &why), code, message);
	assert_int_equal(bytes.size, 0);
	assert_int_equal(store_read_at(store, root, chunk, sizeof(chunk), 0), -EIO);
}

static void stated_sizes_and_checksums_are_not_trusted(void **state)
{
	const char *corrupt = "p.amlx/Manifest.aml: corrupt zip entry";

	assert_unreadable(CENTRAL_SIZE, 0, EIO, corrupt);
	assert_unreadable(CENTRAL_SIZE, 5, EIO, corrupt);
	assert_unreadable(CENTRAL_SIZE, 50, EIO, corrupt);
	assert_unreadable(CENTRAL_SIZE, LIMIT_DOCUMENT_SIZE, EIO, corrupt);
	assert_unreadable(CENTRAL_CRC, 1, EIO, corrupt);
	assert_unreadable(CENTRAL_SIZE, LIMIT_DOCUMENT_SIZE + 1, EFBIG,
			  "p.amlx/Manifest.aml: larger than the limit");
}

static void archives_past_the_limits_are_refused(void **state)
{
	SCOPED(arena) names = { 0 };
	SCOPED(list) entries = { 0 };

	PUT_ZIP("a", "", "b", "", "c", "");
	falsify("a", CENTRAL_SIZE, LIMIT_UNPACKED_SIZE / 3 + 1);
	falsify("b", CENTRAL_SIZE, LIMIT_UNPACKED_SIZE / 3 + 1);
	falsify("c", CENTRAL_SIZE, LIMIT_UNPACKED_SIZE / 3 + 1);
	assert_refused("p.amlx", EFBIG, "p.amlx: unpacks to more than the limit");
	for (int i = 0; i <= LIMIT_ZIP_ENTRIES; i++) {
		list_add(&entries, arena_printf(&names, "%d", i));
		list_add(&entries, "");
	}
	list_add(&entries, NULL);
	put_zip((const char *const *)entries.items);
	assert_refused("p.amlx", EFBIG, "p.amlx: more than the limit of 65535 zip entries");
}

static void a_part_is_read_whole_or_at_any_offset(void **state)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) whole = { 0 };
	const size_t offsets[] = { 0, 100, 90000, 50, 90100, 200 };
	char chunk[100];

	for (int i = 0; i < 30000; i++)
		buffer_printf(&text, "%d\n", i);
	PUT_ZIP("Manifest.aml", text.data);

	struct part *part = open_project("p.amlx");

	for (size_t i = 0; i < COUNT_OF(offsets); i++) {
		assert_int_equal(store_read_at(store, part, chunk, 100, offsets[i]), 100);
		assert_memory_equal(chunk, text.data + offsets[i], 100);
	}
	assert_int_equal(store_read_at(store, part, chunk, 100, text.size - 7), 7);
	assert_int_equal(store_read_at(store, part, chunk, 100, text.size), 0);
	assert_int_equal(store_read(store, part, &whole, &why), 0);
	assert_int_equal(whole.capacity, text.size + 1);
}

static void *save_in_turns(void *part)
{
	for (int i = 0; i < 20; i++)
		if (save(part, i % 2 ? "aaaa" : "bbbb"))
			return part;
	return NULL;
}

static void assert_reads_during_saves(struct part *root)
{
	pthread_t saver;
	void *failed;
	bool whole = true;

	assert_content(root, "aaaa");
	assert_int_equal(pthread_create(&saver, NULL, save_in_turns, root), 0);
	while (pthread_tryjoin_np(saver, &failed) == EBUSY) {
		char text[5] = "";

		store_read_at(store, store_resolve(store, root, "manifest.aml"), text, 4, 0);
		whole &= text_equal(text, "aaaa") || text_equal(text, "bbbb");
		whole &= root->size == 4 && store_status(store)->st_size > 0;
	}
	assert_null(failed);
	assert_true(whole);
}

static void another_thread_may_save(void **state)
{
	put("Manifest.aml", "aaaa");
	PUT_ZIP("Manifest.aml", "aaaa");
	assert_reads_during_saves(open_project("Manifest.aml"));
	assert_reads_during_saves(open_project("p.amlx"));
}

#define SANDBOXED(test) cmocka_unit_test_setup_teardown(test, enter_sandbox, leave_sandbox)

int main(void)
{
	const struct CMUnitTest tests[] = {
		SANDBOXED(what_is_no_project_is_refused),
		SANDBOXED(content_tells_a_container),
		SANDBOXED(a_standalone_pipe_is_read),
		SANDBOXED(references_resolve_leniently),
		SANDBOXED(only_regular_files_resolve),
		SANDBOXED(what_leaves_the_folder_is_outside),
		SANDBOXED(a_root_widens_the_folder),
		SANDBOXED(a_symlink_put_in_later_is_not_followed),
		SANDBOXED(the_mountpoint_is_never_entered),
		SANDBOXED(a_covered_folder_is_still_reached),
		SANDBOXED(a_save_keeps_a_symlink_and_skips_what_is_unchanged),
		SANDBOXED(a_change_by_another_program_stops_the_whole_save),
		SANDBOXED(relationships_give_roots_then_libraries),
		SANDBOXED(without_relationships_the_root_is_guessed),
		SANDBOXED(odd_entry_names_get_clean_distinct_paths),
		SANDBOXED(a_save_replaces_one_entry_and_can_be_taken_back),
		SANDBOXED(a_part_can_be_emptied),
		SANDBOXED(saves_of_different_parts_add_up),
		SANDBOXED(what_a_save_would_break_is_read_only),
		SANDBOXED(stated_sizes_and_checksums_are_not_trusted),
		SANDBOXED(archives_past_the_limits_are_refused),
		SANDBOXED(a_part_is_read_whole_or_at_any_offset),
		SANDBOXED(another_thread_may_save),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
