/* .amlfs/log: what was refused, and what happened without being asked for. */
#include "amlfs/state/log.h"

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"

#define LOG_SIZE MEBIBYTE
#define REFUSED "refused"

struct events {
	struct buffer log, late_refusals, last_refusal;
	size_t refusal_count;
};

struct events *events_new(void)
{
	return xcalloc(1, sizeof(struct events));
}

void events_free(struct events *events)
{
	buffer_release(&events->log);
	buffer_release(&events->late_refusals);
	buffer_release(&events->last_refusal);
	free(events);
}

static void begin_line(struct session *session, const char *event)
{
	struct buffer *log = &session->events->log;
	time_t now = time(NULL);
	struct tm parts;
	char stamp[32];

	/* A run names all its refusals when it ends. */
	if (log->size > LOG_SIZE && session->options.save != SAVE_AT_END) {
		const char *kept = strchr(log->data + LOG_SIZE / 2, '\n') + 1;
		size_t size = log->size - (size_t)(kept - log->data);

		memmove(log->data, kept, size);
		buffer_resize(log, size);
	}
	strftime(stamp, sizeof(stamp), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
	buffer_printf(log, "%s %s ", stamp, event);
}

static void add_subject(struct buffer *out, const struct entry *place, const char *name)
{
	SCOPED(buffer) path = { 0 };

	if (place->parent || !name)
		entry_add_path(&path, place);
	if (name)
		buffer_printf(&path, "%s%s", path.size ? "/" : "", name);
	text_add_printable(out, buffer_string(&path));
	buffer_puts(out, ": ");
}

void log_event(struct session *session, const char *event, const struct entry *place,
	       const char *text)
{
	begin_line(session, event);
	if (place)
		add_subject(&session->events->log, place, NULL);
	text_add_printable(&session->events->log, text);
	buffer_putc(&session->events->log, '\n');
}

/* An edit to a class or a bound can be refused for the sake of a value or link far away. */
static void add_culprit(struct session *session, struct buffer *out, const struct entry *place,
			const struct xml_node *culprit)
{
	const struct xml_node *edited = (place->type == ENTRY_META ? place->parent : place)->node;
	SCOPED(buffer) path = { 0 };

	if (!culprit || !xml_document(culprit))
		return;

	const struct entry *entry = tree_entry_of(session->tree, culprit);

	if (!entry || !entry->parent || (edited && xml_contains(entry->node, edited)))
		return;
	entry_add_path(&path, entry);
	buffer_puts(out, ", in '");
	text_add_printable(out, path.data);
	buffer_putc(out, '\'');
}

void log_add_refusal(struct session *session, struct buffer *out, const struct entry *place,
		     const char *name, const struct diag *why)
{
	add_subject(out, place, name);
	text_add_printable(out, why->text);
	add_culprit(session, out, place, why->culprit);
	buffer_printf(out, " [%s]\n", text_or(why->rule, "bad-content"));
}

void log_answered_refusal(struct session *session, const struct entry *place, const char *name,
			  const struct diag *why)
{
	session->events->refusal_count++;
	begin_line(session, REFUSED);
	buffer_resize(&session->events->last_refusal, 0);
	log_add_refusal(session, &session->events->last_refusal, place, name, why);
	buffer_puts(&session->events->log, session->events->last_refusal.data);
}

void log_loss(struct session *session, const struct entry *place, const char *name,
	      const struct diag *why)
{
	log_answered_refusal(session, place, name, why);
	buffer_printf(&session->events->late_refusals, NOT_SAVED "%s",
		      session->events->last_refusal.data);
}

/* In a lasting mount, what a rule has refused of git's work shows in `git status`. */
void log_refusal(struct session *session, const struct entry *place, const char *name,
		 const struct diag *why)
{
	if (session->options.save == SAVE_AT_END || file_is_disk_fault(why->code))
		log_loss(session, place, name, why);
	else
		log_answered_refusal(session, place, name, why);
}

void log_report_losses(struct session *session, struct buffer *out)
{
	SCOPED_STRING lines = xstrdup(buffer_string(&session->events->late_refusals));

	for (char *rest = lines; *rest;) {
		const char *line = strsep(&rest, "\n");

		if (text_starts_with(line, NOT_SAVED))
			buffer_printf(out, "%s\n", line);
	}
	if (session->options.save != SAVE_AT_END)
		buffer_resize(&session->events->late_refusals, 0);
}

bool log_report_refusals(const struct session *session, struct buffer *out)
{
	SCOPED_STRING late = xstrdup(buffer_string(&session->events->late_refusals));
	SCOPED_STRING log = xstrdup(buffer_string(&session->events->log));
	SCOPED(map) named = { 0 };

	for (char *rest = late; *rest;)
		map_put(&named, strstr(strsep(&rest, "\n"), ": ") + strlen(": "), late);
	for (char *rest = log; *rest;) {
		char *line = strsep(&rest, "\n");

		strsep(&line, " "); /* the time */
		if (!text_equal(strsep(&line, " "), REFUSED) || map_get(&named, line))
			continue;
		map_put(&named, line, log);
		buffer_printf(out, REFUSED ": %s\n", line);
	}
	buffer_puts(out, buffer_string(&session->events->late_refusals));
	return session->events->late_refusals.size;
}

void log_late_refusal(struct session *session, const char *line)
{
	buffer_printf(&session->events->late_refusals, "refused too late for its writer: %s", line);
}

const char *log_text(const struct session *session)
{
	return buffer_string(&session->events->log);
}

const char *log_last_refusal(const struct session *session)
{
	return buffer_string(&session->events->last_refusal);
}

size_t log_refusal_count(const struct session *session)
{
	return session->events->refusal_count;
}
