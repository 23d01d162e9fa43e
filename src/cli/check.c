#include <fnmatch.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/colour.h"
#include "amlfs/check/xsd.h"
#include "amlfs/diff/baseline.h"
#include "amlfs/report/findings.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"
#include "amlfs/shell/revision.h"
#include "amlfs/survey/project.h"
#include "check_fix.h"

enum {
	FORMAT,
	STRICT,
	ALL,
	ONLY,
	IGNORE,
	IN,
	BASELINE,
	SCHEMA,
	FIX,
	DRY_RUN,
	ROOT
};

static const struct command_option options[] = {
	[FORMAT] = { "format", 0, "FORMAT", "text, the default, json or sarif" },
	[STRICT] = { "strict", 0, NULL, "exit with 1 on warnings too" },
	[ALL] = { "all", 0, NULL, "fold nothing: list every place of a cause" },
	[ONLY] = { "only", 0, "RULE,...", "report these rules alone" },
	[IGNORE] = { "ignore", 0, "RULE,...", "do not report these rules" },
	[IN] = { "in", 0, "PATH", "report only what lies in this document or subtree" },
	[BASELINE] = { "baseline", 0, "OLD", "report only what this earlier version did not have" },
	[SCHEMA] = { "schema", 0, "XSD", "also validate against this schema" },
	[FIX] = { "fix", 0, NULL, "first mend what has only one right repair" },
	[DRY_RUN] = { "dry-run", 0, NULL, "with --fix: list the repairs, and make none" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int refuse_rule(const struct invocation *call, const char *name)
{
	const char *nearest = rules[0].name;

	for (enum rule rule = 0; rule < RULE_COUNT; rule++)
		if (text_distance(name, rules[rule].name) < text_distance(name, nearest))
			nearest = rules[rule].name;
	if (text_distance(name, nearest) > strlen(name) / 2)
		return usage_error(call->command, "no such rule: '%s'; amlfs-rules(7) lists them",
				   name);
	return usage_error(call->command, "no such rule: '%s'; did you mean '%s'?", name, nearest);
}

/* Whether any rule fits the pattern. */
static bool mark_matching(const char *pattern, bool *ignored, bool value)
{
	bool any = false;

	for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
		if (fnmatch(pattern, rules[rule].name, 0) != 0)
			continue;
		ignored[rule] = value;
		any = true;
	}
	return any;
}

/* Set `ignored` to `value` for each rule that the option names. */
static int mark_rules(const struct invocation *call, int option, bool *ignored, bool value)
{
	list_each (const char, given, &call->options[option]) {
		SCOPED_STRING names = xstrdup(given);

		for (char *rest = names; rest;) {
			SCOPED_STRING name = text_trimmed(strsep(&rest, ","));

			if (!*name)
				return usage_error(call->command, "--%s lacks the name of a rule",
						   options[option].name);
			if (!mark_matching(name, ignored, value))
				return refuse_rule(call, name);
		}
	}
	return EXIT_FINE;
}

static bool is_only_xsd(const bool *ignored)
{
	for (enum rule rule = 0; rule < RULE_COUNT; rule++)
		if (ignored[rule] == (rule == RULE_XSD_VALID))
			return false;
	return true;
}

static int choose_rules(const struct invocation *call, bool *ignored)
{
	for (enum rule rule = 0; rule < RULE_COUNT; rule++)
		ignored[rule] = option_value(call, ONLY);

	int status = mark_rules(call, ONLY, ignored, false);

	if (!status && is_only_xsd(ignored) && !option_value(call, SCHEMA))
		return usage_error(call->command, "the rule '%s' needs --schema",
				   rules[RULE_XSD_VALID].name);
	return status ? status : mark_rules(call, IGNORE, ignored, true);
}

/*
 * Add to `known` what the project `old` had too. A revision that lacks the project had nothing, so
 * that the commit that adds one can be checked like any other.
 */
static int compare_with(const char *old, const struct store_options *wanted,
			const struct xsd_set *schemas, struct checked new, struct map *known,
			struct diag *why)
{
	struct checker checker = { .lists_repeats = true };
	struct tree *tree;
	int err = input_try_open(old, wanted, &tree, why);

	/* --root is about the project, and a copy of an old version may lie anywhere. */
	if (err == -EINVAL && wanted->root)
		err = input_try_open(old, NULL, &tree, why);
	if (err == -ENOENT && is_revision_operand(old)) {
		diag_print("warning: %s, so every finding is new", why->text);
		return 0;
	}
	if (err)
		return diag_prefix(why, "cannot read the baseline: ");
	check_project(&checker, &tree->shelf);
	check_against_xsd(&checker, tree->project, schemas);
	baseline_find_known((struct checked){ tree->project, &checker }, new, known);
	checker_release(&checker);
	tree_free(tree);
	return 0;
}

static void give_up(struct findings *findings, const char *path, const struct diag *why)
{
	diag_print("%s", why->text);
	findings_add_unreadable(findings, path, why->text);
}

/* `old` is the baseline, or NULL. Adds to `met` each PATH of --in that the project has. */
static void check_one(const struct invocation *call, const char *path, const char *old,
		      const struct xsd_set *schemas, struct findings *findings, struct map *met)
{
	struct store_options wanted = { .root = option_value(call, ROOT) };
	SCOPED(checker) checker = { .lists_repeats = old || option_value(call, ALL) ||
						     option_value(call, IN) };
	SCOPED(map) known = { 0 };
	SCOPED(scope) scope = { 0 };
	struct tree *tree;
	struct diag why;

	if (input_try_open(path, &wanted, &tree, &why)) {
		give_up(findings, path, &why);
		return;
	}
	input_warn_of_journal(tree->project->store);
	fix_rehearse(call, tree, findings->ignored);
	check_project(&checker, &tree->shelf);
	check_against_xsd(&checker, tree->project, schemas);
	list_each (const char, place, &call->options[IN])
		if (scope_add(&scope, tree, place))
			map_add_pointer(met, place);
	findings->scope = option_value(call, IN) ? &scope : NULL;
	findings->excused = old ? &known : NULL;
	if (old && compare_with(old, &wanted, schemas, (struct checked){ tree->project, &checker },
				&known, &why))
		give_up(findings, path, &why);
	else
		findings_add(findings, tree, path, &checker);
	findings->excused = NULL;
	findings->scope = NULL;
	tree_free(tree);
}

/* A misspelt path must not pass for a clean one. */
static int refuse_unmet(const struct invocation *call, const struct map *met)
{
	int status = EXIT_FINE;

	list_each (const char, place, &call->options[IN]) {
		if (map_get_pointer(met, place))
			continue;
		diag_print("no such document or path in the project: '%s'", place);
		status = EXIT_USAGE;
	}
	return status;
}

static int print(const struct invocation *call, const struct findings *findings)
{
	struct findings_style style = { .colour = colour_is_wanted(STDOUT_FILENO),
					.fold = isatty(STDOUT_FILENO) && !option_value(call, ALL) };
	SCOPED(buffer) text = { 0 };

	if (text_equal(option_value(call, FORMAT), "json")) {
		findings_write_json(&text, findings);
	} else if (text_equal(option_value(call, FORMAT), "sarif")) {
		findings_write_sarif(&text, findings);
	} else {
		findings_write_text(&text, findings, style);
		findings_write_count(&text, findings);
	}
	fputs(buffer_string(&text), stdout);
	if (findings->unreadable.count)
		return EXIT_USAGE;
	return findings->errors || (findings->warnings && option_value(call, STRICT)) ? EXIT_FOUND
										      : EXIT_FINE;
}

static int run(const struct invocation *call)
{
	SCOPED(findings) findings = { .lists_repeats = option_value(call, ALL) };
	SCOPED(map) met = { 0 };
	SCOPED(xsd_set) schemas = { 0 };
	const struct list *baselines = &call->options[BASELINE];
	int fixed = EXIT_FINE;
	struct diag why;

	if (!option_is_format_or(call, FORMAT, "sarif"))
		return EXIT_USAGE;
	if (baselines->count && baselines->count != (size_t)call->count)
		return usage_error(call->command,
				   "give --baseline once for each project, in the same order");
	if (choose_rules(call, findings.ignored) || !fix_is_usable(call))
		return EXIT_USAGE;
	list_each (const char, path, &call->options[SCHEMA])
		if (xsd_set_add(&schemas, path, &why))
			return fail_with(EXIT_USAGE, &why);
	for (int i = 0; i < call->count; i++) {
		SCOPED_STRING path = fix_operand(call, i, findings.ignored, &fixed);

		check_one(call, path, baselines->count ? baselines->items[i] : NULL, &schemas,
			  &findings, &met);
	}
	if (!findings.unreadable.count && refuse_unmet(call, &met))
		return EXIT_USAGE;

	int status = print(call, &findings);

	return status > fixed ? status : fixed;
}

const struct command command_check = {
	.name = "check",
	.operands = "PROJECT... [--format text|json|sarif] [OPTION...]",
	.least = 1,
	.most = ANY_NUMBER,
	.summary = "Hold projects against the standard",
	.details = "The exit status is 1 if there are errors. amlfs-rules(7) explains each rule.",
	.options = options,
	.run = run,
};
