#include <dirent.h>
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cmocka.h>

#include "amlfs/base/file.h"
#include "amlfs/base/text.h"

static char *folder;
static struct diag why;

static int enter_folder(void **state)
{
	folder = xasprintf("%s/amlfs-file-XXXXXX", text_or(getenv("TMPDIR"), "/tmp"));
	return mkdtemp(folder) ? chdir(folder) : -1;
}

static int sweep(bool remove)
{
	DIR *dir = opendir(".");
	int count = 0;

	for (struct dirent *entry; (entry = readdir(dir));) {
		if (text_equal(entry->d_name, ".") || text_equal(entry->d_name, ".."))
			continue;
		count++;
		if (remove && unlink(entry->d_name) != 0)
			rmdir(entry->d_name);
	}
	closedir(dir);
	return count;
}

static int count_entries(void)
{
	return sweep(false);
}

static int remove_folder(void **state)
{
	sweep(true);

	int err = chdir("/") || rmdir(folder);

	string_release(&folder);
	return err;
}

static int replace(const char *path, const char *text)
{
	SCOPED(rope) content = { 0 };

	rope_add(&content, text, strlen(text));
	return file_replace(AT_FDCWD, path, &content, &why);
}

static void assert_holds(const char *path, const char *text)
{
	SCOPED(buffer) content = { 0 };

	assert_int_equal(file_read(AT_FDCWD, path, SIZE_MAX, &content), 0);
	assert_string_equal(buffer_string(&content), text);
}

static struct stat status_of(const char *path)
{
	struct stat status;

	assert_int_equal(lstat(path, &status), 0);
	return status;
}

static void mode_and_owner_are_kept(void **state)
{
	uid_t owner = geteuid() ? geteuid() : 1234;
	gid_t group = geteuid() ? getegid() : 4321;

	assert_int_equal(replace("f", "old"), 0);
	assert_int_equal(chown("f", owner, group), 0);
	assert_int_equal(chmod("f", 0260), 0);
	assert_int_equal(replace("f", "new"), 0);
	assert_int_equal(status_of("f").st_mode & ALLPERMS, 0260);
	assert_int_equal(status_of("f").st_uid, owner);
	assert_int_equal(status_of("f").st_gid, group);
	assert_int_equal(count_entries(), 1);
}

static void extended_attributes_are_kept(void **state)
{
	char value[8] = "";

	assert_int_equal(replace("f", "old"), 0);
	if (setxattr("f", "user.site", "north", 5, 0) != 0)
		skip();
	assert_int_equal(replace("f", "new"), 0);
	assert_int_equal(getxattr("f", "user.site", value, sizeof(value)), 5);
	assert_string_equal(value, "north");
}

static void symlinks_are_followed_and_kept(void **state)
{
	SCOPED_STRING absolute = xasprintf("%s/f", folder);

	assert_int_equal(symlink(absolute, "near"), 0);
	assert_int_equal(symlink("near", "far"), 0);
	assert_int_equal(replace("./far", "made"), 0);
	assert_int_equal(replace("far", "new"), 0);
	assert_holds("f", "new");
	assert_true(S_ISLNK(status_of("far").st_mode) && S_ISLNK(status_of("near").st_mode));
}

static void only_a_regular_file_is_replaced(void **state)
{
	assert_int_equal(symlink("loop", "loop") || mkfifo("pipe", 0600) || mkdir("dir", 0700), 0);
	assert_int_equal(replace("loop", "x"), -ELOOP);
	assert_int_equal(replace("pipe", "x"), -EINVAL);
	assert_int_equal(replace("dir", "x"), -EISDIR);
	assert_int_equal(replace("absent/f", "x"), -ENOENT);
	assert_string_equal(why.text, "cannot write 'absent/f': No such file or directory");
	assert_int_equal(count_entries(), 3);
}

static void a_failed_write_leaves_the_old_file_and_nothing_else(void **state)
{
	struct rlimit usual;

	assert_int_equal(replace("f", "old"), 0);
	assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 4, usual.rlim_max });

	int err = replace("f", "more than fits");

	setrlimit(RLIMIT_FSIZE, &usual);
	assert_int_equal(err, -EFBIG);
	assert_holds("f", "old");
	assert_int_equal(count_entries(), 1);
}

static void the_remains_of_a_killed_save_are_cleared(void **state)
{
	assert_int_equal(replace(".f.amlfs-new", "half"), 0);
	assert_int_equal(replace("f", "new"), 0);
	assert_holds("f", "new");
	assert_int_equal(count_entries(), 1);
}

static void pieces_of_any_size_arrive_in_order(void **state)
{
	SCOPED(rope) content = { 0 };
	SCOPED(buffer) expected = { 0 };
	SCOPED(buffer) refused = { 0 };

	for (int width = 1; width < 300000; width *= 3) {
		SCOPED_STRING piece = xasprintf("%*d", width, width);

		rope_add(&content, piece, strlen(piece));
		rope_add(&content, ";", 1);
		buffer_printf(&expected, "%s;", piece);
	}
	assert_int_equal(file_replace(AT_FDCWD, "f", &content, &why), 0);
	assert_holds("f", expected.data);
	assert_int_equal(file_read(AT_FDCWD, "f", expected.size - 1, &refused), -EFBIG);
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_A_FOLDER(mode_and_owner_are_kept),
		IN_A_FOLDER(extended_attributes_are_kept),
		IN_A_FOLDER(symlinks_are_followed_and_kept),
		IN_A_FOLDER(only_a_regular_file_is_replaced),
		IN_A_FOLDER(a_failed_write_leaves_the_old_file_and_nothing_else),
		IN_A_FOLDER(the_remains_of_a_killed_save_are_cleared),
		IN_A_FOLDER(pieces_of_any_size_arrive_in_order),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
