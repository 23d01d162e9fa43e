/* Writing the times of IML steps and transitions. What the file had can always be put back. */
#include "amlfs/formats/iml.h"
#include "amlfs/logic/times.h"

static const char *attribute_for(const char *key)
{
	if (text_equal(key, "start"))
		return "startTime";
	if (text_equal(key, "end"))
		return "endTime";
	return text_equal(key, "time") ? "refTime" : "buffer";
}

static int check_time(const struct xml_node *node, const char *key, const char *value,
		      struct diag *why)
{
	if (text_equal(key, "buffer"))
		return value ? logic_time_check_buffer(value, why) : 0;
	if (value)
		return logic_time_check(value, logic_time_format_of(node->parent), why);
	if (text_equal(key, "time"))
		return 0;
	diag_fail(why, EINVAL, "a step cannot be without it");
	why->rule = "logic-time";
	return -EINVAL;
}

static int set_time(const struct logic_item *item, struct xml_log *log, const char *key,
		    const char *value, struct diag *why)
{
	const char *attribute = attribute_for(key);
	const char *original = xml_original_attr(item->node, attribute);
	bool restores = text_equal(text_or(value, ""), text_or(original, ""));

	if (!restores && check_time(item->node, key, value, why))
		return diag_prefix(why, "'%s': ", key);
	xml_set_attr(log, item->node, attribute, restores ? original : value);
	return 0;
}

static int verify_step(const struct logic_item *item, struct diag *why)
{
	if (xml_attr_is_as_read(item->node, "startTime") &&
	    xml_attr_is_as_read(item->node, "endTime"))
		return 0;
	return logic_time_check_order(item->node, why);
}

static const char *const step_keys[] = { "start", "end", "buffer", NULL };
static const char *const transition_keys[] = { "time", NULL };

const struct logic_editor iml_step_editor = { step_keys, set_time, verify_step };
const struct logic_editor iml_transition_editor = { transition_keys, set_time, NULL };
