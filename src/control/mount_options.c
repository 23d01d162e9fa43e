#include "amlfs/control/mount_options.h"

static const char *const for_fuse[] = { "allow_other", "allow_root", "default_permissions",
					"debug",       "noatime",    "noexec",
					"exec",	       "nodev",	     "nosuid",
					"sync",	       "async",	     "dirsync" };
/*
 * The other options of mount(8) and fstab(5): those meant for mount(8) itself, and those about
 * what a project cannot hold, such as devices and access times.
 */
static const char *const ignored[] = {
	"",	      "defaults",  "auto",	 "noauto",	 "user",	  "nouser",
	"users",      "nousers",   "owner",	 "noowner",	 "group",	  "nogroup",
	"nofail",     "_netdev",   "dev",	 "suid",	 "atime",	  "diratime",
	"nodiratime", "relatime",  "norelatime", "strictatime",	 "nostrictatime", "lazytime",
	"nolazytime", "iversion",  "noiversion", "mand",	 "nomand",	  "silent",
	"loud",	      "symfollow", "seclabel",	 "auto_unmount", "nonempty"
};
static const char *const ignored_prefixes[] = { "x-",	 "X-",	    "comment=",
						"user=", "helper=", "uhelper=" };
/* These would restrict access, but fusermount3 does not take them. */
static const char *const label_prefixes[] = { "context=", "fscontext=", "defcontext=",
					      "rootcontext=" };
/* As in ro=vfs: where mount(8) is to apply a flag. */
static const char *const scopes[] = { "=recursive", "=vfs", "=fs" };

static const char *value_of(const char *option, const char *prefix)
{
	return text_starts_with(option, prefix) ? option + strlen(prefix) : NULL;
}

static void pass_on(struct mount_options *options, const char *option)
{
	list_add(&options->for_fuse, option);
	if (!text_starts_with(option, "allow_"))
		return;
	/* Others may then do only what the project file's permissions let them. */
	list_add(&options->for_fuse, "default_permissions");
	options->session.shared = true;
}

static bool starts_with_any(const char *option, const char *const *prefixes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (text_starts_with(option, prefixes[i]))
			return true;
	return false;
}

static bool is_label(const char *option)
{
	return starts_with_any(option, label_prefixes, COUNT_OF(label_prefixes));
}

static bool is_remark(const char *option)
{
	return starts_with_any(option, ignored_prefixes, COUNT_OF(ignored_prefixes));
}

/* Returns false if it is not one that any filesystem takes. */
static bool take_generic(struct mount_options *options, const char *option)
{
	if (text_equal(option, "sync") || text_equal(option, "async"))
		options->is_sync = text_equal(option, "sync");
	options->is_dirsync |= text_equal(option, "dirsync");
	if (text_equal(option, "ro") || text_equal(option, "rw"))
		options->session.read_only = text_equal(option, "ro");
	else if (text_is_among(option, for_fuse, COUNT_OF(for_fuse)))
		pass_on(options, option);
	else if (is_label(option) || text_equal(option, "nosymfollow"))
		diag_print("warning: the mount option '%s' has no effect", option);
	else
		return is_remark(option) || text_is_among(option, ignored, COUNT_OF(ignored));
	return true;
}

static const char *without_scope(struct mount_options *options, const char *option)
{
	const char *scope = strchr(option, '=');

	if (!scope || !text_is_among(scope, scopes, COUNT_OF(scopes)) || is_label(option) ||
	    is_remark(option))
		return option;
	return arena_copy(&options->strings, option, (size_t)(scope - option));
}

static int take(struct mount_options *options, const char *option, struct diag *why)
{
	struct session_options *session = &options->session;

	if (text_equal(option, "save=each") || text_equal(option, "save=idle"))
		options->save = text_equal(option, "save=each") ? SAVE_EACH : SAVE_IDLE;
	else if (text_equal(option, "stamp"))
		session->stamp = true;
	else if (value_of(option, "root="))
		session->root = value_of(option, "root=");
	else if (value_of(option, "git="))
		session->git = value_of(option, "git=");
	else if (value_of(option, "save="))
		return diag_fail(why, EINVAL, "unknown way of saving '%s'; there are each and idle",
				 value_of(option, "save="));
	else if (text_equal(option, "remount"))
		return diag_fail(why, EINVAL, "cannot remount; unmount, and mount again");
	else if (!take_generic(options, without_scope(options, option)))
		return diag_fail(why, EINVAL, "unknown mount option '%s'", option);
	return 0;
}

/* Returns the rest. mount(8) has a label or remark with a comma in double quotes. */
static const char *read_option(const char *text, struct buffer *option)
{
	bool has_quotes = is_label(text) || is_remark(text), is_quoted = false;

	for (; *text && (is_quoted || *text != ','); text++) {
		if (*text == '"' && has_quotes)
			is_quoted = !is_quoted && strchr(text + 1, '"');
		text += *text == '\\' && text[1];
		buffer_putc(option, *text);
	}
	return text + (*text == ',');
}

int mount_options_parse(struct mount_options *options, const char *text, struct diag *why)
{
	while (*text) {
		SCOPED(buffer) option = { 0 };

		text = read_option(text, &option);
		if (take(options, arena_string(&options->strings, buffer_string(&option)), why))
			return -why->code;
	}
	/* The kernel leaves it to us to have an edit on disk before it returns. */
	options->session.save = options->is_sync || options->is_dirsync ? SAVE_EACH : options->save;
	return 0;
}

void mount_options_release(struct mount_options *options)
{
	list_release(&options->for_fuse);
	arena_release(&options->strings);
}
