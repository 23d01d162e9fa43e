/* The diff layer: which object is which, and what has changed about it. */
#include "amlfs/diff/diff.h"
#include "amlfs/diff/matching.h"
#include "test_plant.h"

#define PLANT(content) CAEX3(HIERARCHY(content))
#define ELEMENT(name, content) "<InternalElement Name='" name "'>" content "</InternalElement>"
#define WITH_ID(name, id, content)                                                                 \
	"<InternalElement Name='" name "' ID='" id "'>" content "</InternalElement>"
#define VALUE(name, value) "<Attribute Name='" name "'><Value>" value "</Value></Attribute>"
#define PORT(name, id) "<ExternalInterface Name='" name "' ID='" id "'/>"
#define LINK(a, b) "<InternalLink Name='L' RefPartnerSideA='" a "' RefPartnerSideB='" b "'/>"
#define RATINGS VALUE("Volt", "400") VALUE("Amp", "8") VALUE("Poles", "4") VALUE("Mass", "31")

static struct diff diff_of(const char *old_text, const char *new_text)
{
	SCOPED(plant) old = plant_of(old_text);
	SCOPED(plant) new = plant_of(new_text);
	struct diff diff = { 0 };
	struct diag why;

	assert_int_equal(diff_trees(&diff, old.tree, new.tree, &why), 0);
	return diff;
}

static void assert_diff(const char *old, const char *new, const char *expected)
{
	SCOPED(diff) diff = diff_of(old, new);
	SCOPED(buffer) text = { 0 };

	diff_write_text(&text, &diff, false);
	assert_string_equal(buffer_string(&text), expected);
	assert_int_equal(diff_is_empty(&diff), !*expected);
}

/* `expected` is the path of the partner of the old object at `path`, or "(none)". */
static void assert_partner(const char *old_text, const char *new_text, const char *path,
			   const char *expected)
{
	SCOPED(plant) old = plant_of(old_text);
	SCOPED(plant) new = plant_of(new_text);
	SCOPED(matching) matching = { 0 };
	SCOPED(buffer) found = { 0 };

	matching_run(&matching, old.project, new.project, false);

	const struct xml_node *partner = matching_partner(&matching, plant_node(&old, path));

	if (partner)
		entry_add_path(&found, tree_entry_of(new.tree, partner));
	assert_string_equal(text_or(found.data, "(none)"), expected);
}

static void an_id_counts_more_than_a_name(void **state)
{
	assert_partner(PLANT(WITH_ID("A", "1", "") WITH_ID("B", "2", "")),
		       PLANT(WITH_ID("A", "2", "") WITH_ID("B", "1", "")), "H/A", "H/B");
}

static void without_an_id_the_name_counts(void **state)
{
	assert_partner(PLANT(ELEMENT("A", VALUE("x", "1")) ELEMENT("B", "")),
		       PLANT(ELEMENT("B", "") ELEMENT("A", VALUE("y", "2"))), "H/A", "H/A");
}

static void namesakes_are_told_apart_by_likeness(void **state)
{
	assert_partner(PLANT(ELEMENT("V", RATINGS VALUE("x", "1")) ELEMENT("V", VALUE("y", "1"))),
		       PLANT(ELEMENT("V", VALUE("y", "2")) ELEMENT("V", RATINGS VALUE("x", "2"))),
		       "H/V", "H/V~2");
}

static void a_new_name_needs_like_content(void **state)
{
	const char *old = PLANT(ELEMENT("A", RATINGS VALUE("x", "1")));

	assert_partner(old, PLANT(ELEMENT("B", RATINGS VALUE("x", "2"))), "H/A", "H/B");
	assert_partner(old, PLANT(ELEMENT("B", VALUE("y", "2"))), "H/A", "(none)");
}

static void partners_are_found_inside_identical_subtrees(void **state)
{
	assert_partner(PLANT(ELEMENT("A", RATINGS)),
		       PLANT(ELEMENT("New", "") ELEMENT("A", RATINGS)), "H/A/Poles", "H/A/Poles");
}

static void formatting_and_order_are_no_difference(void **state)
{
	assert_diff(PLANT(WITH_ID("A", "1", "") WITH_ID("B", "2", "")),
		    PLANT("\n <InternalElement ID=\"2\" Name=\"&#66;\"/> <!-- note -->" WITH_ID(
			    "A", "1", "")),
		    "");
}

static void objects_are_added_and_removed(void **state)
{
	const char *less = PLANT(ELEMENT("A", "")), *more = PLANT(ELEMENT("A", VALUE("x", "1")));

	assert_diff(less, more, "added    H/A/x: 1\n");
	assert_diff(more, less, "removed  H/A/x: 1\n");
}

static void a_rename_or_move_is_told_once_for_all_inside(void **state)
{
	const char *old = PLANT(WITH_ID("A", "1", RATINGS) WITH_ID("B", "2", ""));

	assert_diff(old, PLANT(WITH_ID("C", "1", RATINGS) WITH_ID("B", "2", "")),
		    "renamed  H/A -> H/C\n");
	assert_diff(old, PLANT(WITH_ID("B", "2", WITH_ID("A", "1", RATINGS))),
		    "moved    H/A -> H/B/A\n");
}

static void values_and_properties_change(void **state)
{
	assert_diff(PLANT(ELEMENT("A", VALUE("x", "1"))), PLANT(ELEMENT("A", VALUE("x", "2"))),
		    "changed  H/A/x: 1 -> 2\n");
	assert_diff(PLANT(ELEMENT("A", "<Version>1</Version>")),
		    PLANT(ELEMENT("A", "<Version>2</Version>")), "changed  H/A: version: 1 -> 2\n");
}

#define WIRED(end)                                                                                 \
	PLANT(WITH_ID("A", "1", PORT("X", "x") PORT("Y", "y") PORT("Z", "z") LINK("x", end)))

static void a_link_with_another_end_is_relinked(void **state)
{
	assert_diff(WIRED("y"), WIRED("z"),
		    "relinked H/A/L.link: b: H/A/Y.interface -> H/A/Z.interface\n");
}

#define WIRED_BY_NAME(name)                                                                        \
	CAEX2(HIERARCHY(WITH_ID("A", "1", PORT("X", "x") PORT(name, "y") LINK("1:X", "1:" name))))

static void a_reference_that_follows_its_target_is_no_difference(void **state)
{
	assert_diff(WIRED_BY_NAME("Y"), WIRED_BY_NAME("Z"),
		    "renamed  H/A/Y.interface -> H/A/Z.interface\n");
}

#define EXPORT(n)                                                                                  \
	PLANT(WITH_ID("A", "a" n,                                                                  \
		      PORT("X", "x" n) PORT("Y", "y" n) PORT("Z", "z" n) LINK("x" n, "y" n)))

static void the_ids_of_a_new_export_are_summed_up(void **state)
{
	assert_diff(EXPORT("1"), EXPORT("2"), "new IDs  4 objects, matched by path\n");
}

static void a_change_has_both_paths_and_outlives_its_trees(void **state)
{
	SCOPED(diff) diff = diff_of(PLANT(WITH_ID("A", "1", VALUE("x", "1"))),
				    PLANT(WITH_ID("B", "1", VALUE("x", "2"))));

	assert_int_equal(diff.changes.count, 2);

	const struct change *name = diff.changes.items[0], *value = diff.changes.items[1];

	assert_int_equal(name->type, CHANGE_RENAMED);
	assert_string_equal(name->id, "1");
	assert_int_equal(value->type, CHANGE_CHANGED);
	assert_string_equal(value->object, "attribute");
	assert_string_equal(value->old_path, "H/A/x");
	assert_string_equal(value->path, "H/B/x");
	assert_null(value->key);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_id_counts_more_than_a_name),
		cmocka_unit_test(without_an_id_the_name_counts),
		cmocka_unit_test(namesakes_are_told_apart_by_likeness),
		cmocka_unit_test(a_new_name_needs_like_content),
		cmocka_unit_test(partners_are_found_inside_identical_subtrees),
		cmocka_unit_test(formatting_and_order_are_no_difference),
		cmocka_unit_test(objects_are_added_and_removed),
		cmocka_unit_test(a_rename_or_move_is_told_once_for_all_inside),
		cmocka_unit_test(values_and_properties_change),
		cmocka_unit_test(a_link_with_another_end_is_relinked),
		cmocka_unit_test(a_reference_that_follows_its_target_is_no_difference),
		cmocka_unit_test(the_ids_of_a_new_export_are_summed_up),
		cmocka_unit_test(a_change_has_both_paths_and_outlives_its_trees),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
