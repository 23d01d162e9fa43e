#include "model_body.h"

#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/logic/times.h"
#include "model_lines.h"

#define XSI "http://www.w3.org/2001/XMLSchema-instance"

static struct xml_node *add_child(struct xml_log *log, struct xml_node *parent, const char *local,
				  struct xml_node *before)
{
	struct xml_node *node = xml_new_element(parent, local);

	xml_place(log, node, parent, before);
	return node;
}

static int add_foreign(struct xml_log *log, struct xml_node *parent, const char *text,
		       const char *uri, struct diag *why)
{
	struct xml_node *node;

	if (xml_parse_fragment(xml_owner(parent), text, uri, &node, why))
		return -why->code;
	xml_place(log, node, parent, NULL);
	xml_fit_namespaces(log, node, NULL);
	return 0;
}

static int add_plcopen_body(struct xml_log *log, struct xml_node *pou, const char *kind,
			    struct diag *why)
{
	struct xml_node *before = xml_child(pou, "addData");

	if (!text_equal(kind, "st") && !text_equal(kind, "sfc"))
		return diag_fail(why, EINVAL, "'kind': not sfc or st, as PLCopen XML needs: '%s'",
				 kind);

	struct xml_node *body =
		add_child(log, pou, "body", before ? before : xml_child(pou, "documentation"));
	struct xml_node *code = add_child(log, body, text_equal(kind, "st") ? "ST" : "SFC", NULL);

	return xml_is(code, "ST")
		       ? add_foreign(log, code, "<xhtml/>", "http://www.w3.org/1999/xhtml", why)
		       : 0;
}

/* Make `prefix` stand for `uri` at `node`. */
static void declare(struct xml_log *log, struct xml_node *node, const char *prefix, const char *uri)
{
	SCOPED_STRING name = xasprintf("xmlns:%s", prefix);

	if (!text_equal(xml_namespace(node, prefix, strlen(prefix)), uri))
		xml_set_attr(log, node, name, uri);
}

static void set_body_type(struct xml_log *log, struct xml_node *body, const char *type,
			  const char *uri)
{
	const char *prefix = text_equal(uri, body->name->uri) ? body->name->prefix : "ppx";

	if (text_equal(xml_namespace(body, "", 0), uri))
		prefix = "";
	else
		declare(log, body, prefix, uri);

	SCOPED_STRING value = xasprintf("%s%s%s", prefix, *prefix ? ":" : "", type);

	declare(log, body, "xsi", XSI);
	xml_set_attr(log, body, "xsi:type", value);
}

static int add_aml_body(struct xml_log *log, struct xml_node *block, const char *kind,
			struct diag *why)
{
	const char *model_type = iml_model_type(kind);
	bool is_text = text_equal(kind, "st");

	if (!model_type && !is_text && !text_equal(kind, "sfc"))
		return diag_fail(why, EINVAL, "'kind': not gantt, network, timing, sfc or st: '%s'",
				 kind);

	struct xml_node *body = add_child(log, block, "MainBody", NULL);

	if (!model_type) {
		set_body_type(log, body, is_text ? "ST" : "SFC", IEC_61131_10_NAMESPACE);
		return is_text ? add_foreign(log, body, "<ST/>", IEC_61131_10_NAMESPACE, why) : 0;
	}
	set_body_type(log, body, "IML", body->name->uri);
	xml_set_attr(log, body, "logicModelType", model_type);
	/* A timing diagram cannot be without a resource. */
	if (text_equal(kind, "timing")) {
		struct xml_node *resource =
			iml_add_element(log, body, "Resource", "Resource", NULL);

		iml_add_element(log, resource, "Status", "Off", NULL);
		iml_add_element(log, resource, "Status", "On", NULL);
	}
	xml_set_attr(log, add_child(log, body, "TimeInformation", NULL), "timeFormat",
		     "xsd:duration");
	return 0;
}

static bool is_empty(const struct xml_node *body)
{
	static const char *const shells[] = { "body", "MainBody", "ST",
					      "SFC",  "xhtml",	  "TimeInformation" };

	xml_each_below (node, body)
		if (xml_has_own_text(node) ||
		    !text_is_among(node->name->local, shells, COUNT_OF(shells)))
			return false;
	return true;
}

static int write_kind(struct xml_log *log, const struct logic_item *pou, const char *kind,
		      struct diag *why)
{
	bool is_aml = xml_is(pou->node, "FunctionBlock");
	struct xml_node *body = xml_child(pou->node, is_aml ? "MainBody" : "body");

	if (body && (!is_empty(body) || xml_next_named(body, "body")))
		return refuse(
			why, EROFS, "read-only",
			"only an empty model changes its 'kind'; see 'amlfs convert --logic'");
	if (body)
		xml_place(log, body, NULL, NULL);
	return is_aml ? add_aml_body(log, pou->node, kind, why)
		      : add_plcopen_body(log, pou->node, kind, why);
}

static int check_scale(const struct xml_node *scale, struct diag *why)
{
	static const char *const formats[] = { "xsd:duration", "xsd:time", "xsd:dateTime",
					       "xsd:date" };
	const char *name = text_or(xml_attr(scale, "timeFormat"), "");
	const char *from = xml_attr(scale, "startOfScale"), *to = xml_attr(scale, "endOfScale");
	const char *interval = xml_attr(scale, "scaleInterval");
	enum logic_time_format format = logic_time_format_named(name);
	struct logic_time start, end;

	if (!text_is_among(name, formats, COUNT_OF(formats)))
		return refuse(why, EINVAL, "logic-time",
			      "not xsd:duration, xsd:time, xsd:dateTime or xsd:date: '%s'", name);
	if ((from && logic_time_check(from, format, why)) ||
	    (to && logic_time_check(to, format, why)))
		return -why->code;
	if (interval && (format == LOGIC_DURATION || !logic_time_parse(interval, format, &start)) &&
	    logic_time_check_buffer(interval, why))
		return refuse(why, EINVAL, "logic-time",
			      "'scale-interval': not a duration such as PT5M: '%s'", interval);
	if (logic_time_parse(from, format, &start) && logic_time_parse(to, format, &end) &&
	    end.seconds < start.seconds)
		return refuse(why, EINVAL, "logic-time", "the scale ends at '%s', before it starts",
			      to);
	return 0;
}

static int write_scale(const struct authoring *authoring, const struct logic_item *pou,
		       const struct list *lines, struct diag *why)
{
	static const char *const keys[][2] = { { "time-format", "timeFormat" },
					       { "scale-start", "startOfScale" },
					       { "scale-end", "endOfScale" },
					       { "scale-interval", "scaleInterval" } };
	struct xml_node *scale = xml_child(xml_child(pou->node, "MainBody"), "TimeInformation");
	bool has_changed = false;

	for (size_t i = 0; i < COUNT_OF(keys); i++) {
		const char *value = lines_value(lines, keys[i][0]);

		if (text_equal(value, xml_attr(scale, keys[i][1])) ||
		    (!value && (i == 0 || !lines_settle(authoring, lines, keys[i][0]))))
			continue;
		if (!scale && !lines_change(authoring, pou, lines, keys[i][0]))
			continue;
		if (!scale)
			return diag_fail(why, EINVAL, "'%s': the model has no time scale",
					 keys[i][0]);
		if (i == 0 && logic_parts(pou, "steps")->count)
			return refuse(why, EROFS, "read-only",
				      "only a model without steps changes its 'time-format'");
		xml_set_attr(authoring->log, scale, keys[i][1], value);
		has_changed = true;
	}
	return has_changed && !authoring->is_unfinished ? check_scale(scale, why) : 0;
}

int model_write_body(const struct authoring *authoring, const struct logic_item *pou,
		     const struct list *lines, struct diag *why)
{
	const char *kind = lines_value(lines, "kind");

	if (kind && lines_change(authoring, pou, lines, "kind") &&
	    write_kind(authoring->log, pou, kind, why))
		return -why->code;
	return write_scale(authoring, pou, lines, why);
}
