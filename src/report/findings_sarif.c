/* Findings as SARIF 2.1.0, with the members that GitHub's code scanning asks for. */
#include <ctype.h>

#include "amlfs/base/json.h"
#include "amlfs/report/findings.h"

#define SARIF_SCHEMA                                                                               \
	"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

static struct json_object *put_object(struct json_object *parent, const char *key)
{
	struct json_object *object = json_object_new_object();

	json_object_object_add(parent, key, object);
	return object;
}

static struct json_object *put_array(struct json_object *parent, const char *key)
{
	struct json_object *array = json_object_new_array();

	json_object_object_add(parent, key, array);
	return array;
}

static struct json_object *append_object(struct json_object *array)
{
	struct json_object *object = json_object_new_object();

	json_object_array_add(array, object);
	return object;
}

/* In a message, braces would make a placeholder and square brackets a link. */
static void put_message(struct json_object *parent, const char *key, const char *text)
{
	SCOPED(buffer) escaped = { 0 };

	for (; *text; text++) {
		if (*text == '{' || *text == '}')
			buffer_putc(&escaped, *text);
		else if (*text == '[' || *text == ']' || *text == '\\')
			buffer_putc(&escaped, '\\');
		buffer_putc(&escaped, *text);
	}
	json_put_text(put_object(parent, key), "text", buffer_string(&escaped));
}

static void put_uri(struct json_object *artifact, const char *path)
{
	SCOPED(buffer) uri = { 0 };

	if (*path == '/')
		buffer_puts(&uri, "file://");
	while (text_starts_with(path, "./"))
		path += 1 + strspn(path + 1, "/");
	for (; *path; path++) {
		unsigned char byte = (unsigned char)*path;

		if ((isascii(byte) && isalnum(byte)) || strchr("/-._~", byte))
			buffer_putc(&uri, *path);
		else
			buffer_printf(&uri, "%%%02X", byte);
	}
	json_put_text(artifact, "uri", buffer_string(&uri));
}

static const char *level_of(enum rule rule)
{
	return rules[rule].level == LEVEL_ERROR ? "error" : "warning";
}

static void describe_rule(struct json_object *descriptor, enum rule rule)
{
	SCOPED_STRING title = xasprintf("AutomationML rule %s", rules[rule].name);
	SCOPED_STRING help =
		xasprintf("The manual page amlfs-rules(7) explains the rule %s.", rules[rule].name);

	json_put_text(descriptor, "id", rules[rule].name);
	put_message(descriptor, "shortDescription", title);
	put_message(descriptor, "fullDescription", help);
	put_message(descriptor, "help", help);
	json_put_text(put_object(descriptor, "defaultConfiguration"), "level", level_of(rule));
}

static bool has_path(const struct placed_finding *finding)
{
	return finding->path && !text_equal(finding->path, ".");
}

/* A viewer can open only a file of the repository, so a part is shown at its container. */
static void describe_location(struct json_object *location, const struct placed_finding *finding)
{
	struct json_object *physical = put_object(location, "physicalLocation");

	put_uri(put_object(physical, "artifactLocation"),
		text_or(finding->container, finding->file));
	json_put_count(put_object(physical, "region"), "startLine",
		       finding->line && !finding->container ? finding->line : 1);
	if (has_path(finding))
		json_put_text(append_object(put_array(location, "logicalLocations")),
			      "fullyQualifiedName", finding->path);
}

static void describe_result(struct json_object *result, const struct placed_finding *finding)
{
	SCOPED(buffer) text = { 0 };

	if (finding->container && finding->line)
		buffer_printf(&text, "%s:%u: ", finding->file, finding->line);
	else if (finding->container)
		buffer_printf(&text, "%s: ", finding->file);
	if (has_path(finding))
		buffer_printf(&text, "%s: ", finding->path);
	findings_add_message(&text, finding);
	json_put_text(result, "ruleId", rules[finding->rule].name);
	json_put_text(result, "level", finding->is_repeat ? "note" : level_of(finding->rule));
	put_message(result, "message", buffer_string(&text));
	describe_location(append_object(put_array(result, "locations")), finding);
}

static void describe_invocation(struct json_object *invocation, const struct list *unreadable)
{
	struct json_object *notifications = put_array(invocation, "toolExecutionNotifications");

	json_object_object_add(invocation, "executionSuccessful",
			       json_object_new_boolean(!unreadable->count));
	list_each (const struct unreadable_project, failed, unreadable) {
		struct json_object *notification = append_object(notifications);

		json_put_text(notification, "level", "error");
		put_message(notification, "message", failed->message);
	}
}

void findings_write_sarif(struct buffer *out, const struct findings *findings)
{
	struct json_object *top = json_object_new_object();
	bool is_described[RULE_COUNT] = { false };

	json_put_text(top, "$schema", SARIF_SCHEMA);
	json_put_text(top, "version", "2.1.0");

	struct json_object *run = append_object(put_array(top, "runs"));
	struct json_object *driver = put_object(put_object(run, "tool"), "driver");

	json_put_text(driver, "name", "amlfs");
	json_put_text(driver, "version", AMLFS_VERSION);

	struct json_object *descriptors = put_array(driver, "rules");
	struct json_object *results = put_array(run, "results");

	list_each (const struct placed_finding, finding, &findings->items) {
		if (!is_described[finding->rule])
			describe_rule(append_object(descriptors), finding->rule);
		is_described[finding->rule] = true;
		describe_result(append_object(results), finding);
	}
	describe_invocation(append_object(put_array(run, "invocations")), &findings->unreadable);
	json_finish(out, top);
}
