#include "mount_options.h"

static const char *const for_fuse[] = { "allow_other", "allow_root", "default_permissions",
					"debug",       "noatime",    "noexec",
					"exec",	       "nodev",	     "nosuid",
					"sync",	       "async",	     "dirsync" };
/* Meant for mount(8) itself, or asking for what a project cannot hold. */
static const char *const ignored[] = { "",	     "defaults",     "auto",	 "noauto",
				       "user",	     "users",	     "nouser",	 "owner",
				       "group",	     "nofail",	     "_netdev",	 "dev",
				       "suid",	     "atime",	     "relatime", "strictatime",
				       "nodiratime", "auto_unmount", "nonempty" };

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

static int take(struct mount_options *options, const char *option, struct diag *why)
{
	struct session_options *session = &options->session;

	if (text_equal(option, "ro") || text_equal(option, "rw"))
		session->read_only = text_equal(option, "ro");
	else if (text_equal(option, "save=each") || text_equal(option, "save=idle"))
		session->save = text_equal(option, "save=each") ? SAVE_EACH : SAVE_IDLE;
	else if (text_equal(option, "stamp"))
		session->stamp = true;
	else if (value_of(option, "root="))
		session->root = value_of(option, "root=");
	else if (value_of(option, "git="))
		session->git = value_of(option, "git=");
	else if (text_is_among(option, for_fuse, COUNT_OF(for_fuse)))
		pass_on(options, option);
	else if (value_of(option, "save="))
		return diag_fail(why, EINVAL, "unknown way of saving '%s'; there are each and idle",
				 value_of(option, "save="));
	else if (!text_is_among(option, ignored, COUNT_OF(ignored)) && !value_of(option, "x-") &&
		 !value_of(option, "user=") && !value_of(option, "comment="))
		return diag_fail(why, EINVAL, "unknown mount option '%s'", option);
	return 0;
}

int mount_options_parse(struct mount_options *options, const char *text, struct diag *why)
{
	while (*text) {
		SCOPED(buffer) option = { 0 };

		for (; *text && *text != ','; text++) {
			text += *text == '\\' && text[1];
			buffer_putc(&option, *text);
		}
		text += *text == ',';
		if (take(options, arena_string(&options->strings, buffer_string(&option)), why))
			return -why->code;
	}
	return 0;
}

void mount_options_release(struct mount_options *options)
{
	list_release(&options->for_fuse);
	arena_release(&options->strings);
}
