/* The caex layer: paths, references, indexes, ancestry, instances, replay and conversion. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/instance.h"
#include "amlfs/caex/path.h"
#include "amlfs/caex/replay.h"
#include "amlfs/caex/standard.h"
#include "amlfs/convert/convert.h"
#include "test_plant.h"

/* A pump that is linked to a tank and has a mirror. The versions spell the link's ends apart. */
#define CELL(ends)                                                                                 \
	HIERARCHY("<InternalElement Name='Pump' ID='p' RefBaseSystemUnitPath='Lib/Drive/Fast'>"    \
		  "<ExternalInterface Name='Out' ID='o'/>"                                         \
		  "</InternalElement>"                                                             \
		  "<InternalElement Name='Tank' ID='t'>"                                           \
		  "<ExternalInterface Name='In' ID='i'/>"                                          \
		  "<InternalLink Name='Pipe' " ends "/>"                                           \
		  "</InternalElement>"                                                             \
		  "<InternalElement Name='Twin' ID='m' RefBaseSystemUnitPath='p'/>")               \
	"<SystemUnitClassLib Name='Lib'>"                                                          \
	"<SystemUnitClass Name='Drive'>"                                                           \
	"<Attribute Name='Speed'><Value>10</Value></Attribute>"                                    \
	"<Attribute Name='Poles'><DefaultValue>4</DefaultValue></Attribute>"                       \
	"<SystemUnitClass Name='Fast' RefBaseClassPath='Lib/Drive'>"                               \
	"<Attribute Name='Speed'><Value>90</Value></Attribute>"                                    \
	"</SystemUnitClass>"                                                                       \
	"</SystemUnitClass>"                                                                       \
	"</SystemUnitClassLib>"

static const char cell2[] = CAEX2(CELL("RefPartnerSideA='p:Out' RefPartnerSideB='t:In'"));
static const char cell3[] = CAEX3(CELL("RefPartnerSideA='o' RefPartnerSideB='i'"));

/* The first node with this Name. */
static struct xml_node *named(const struct plant *plant, const char *name)
{
	xml_each_below (node, plant->project->root->xml->root)
		if (text_equal(xml_attr(node, "Name"), name))
			return node;
	fail_msg("nothing is named '%s'", name);
	return NULL;
}

static const char *spelling(const struct plant *plant, const char *name, unsigned slot)
{
	return reference_text(named(plant, name), slot);
}

/* Empties `nodes`. */
static void assert_names(struct list *nodes, const char *expected)
{
	SCOPED(buffer) names = { 0 };

	list_each (const struct xml_node, node, nodes)
		buffer_printf(&names, "%s%s", names.size ? " " : "", caex_name(node));
	nodes->count = 0;
	assert_string_equal(buffer_string(&names), expected);
}

/* `parts` has each name between angle brackets. */
static void assert_path(const char *text, const char *alias, const char *parts)
{
	SCOPED(path) path;
	SCOPED(buffer) found = { 0 };
	SCOPED(buffer) again = { 0 };

	path_parse(&path, text, "/");
	list_each (const char, part, &path.parts)
		buffer_printf(&found, "<%s>", part);
	assert_string_equal(text_or(path.alias, "(none)"), text_or(alias, "(none)"));
	assert_string_equal(found.data, parts);
	path_format(&again, path.alias, &path.parts, '/', "/@");
	assert_string_equal(buffer_string(&again), text);
}

static void paths_are_split_and_spelled_again(void **state)
{
	assert_path("", NULL, "<>");
	assert_path("Lib/A/B", NULL, "<Lib><A><B>");
	assert_path("base@Lib/A", "base", "<Lib><A>");
	assert_path("Lib/A[1]", NULL, "<Lib><A[1]>");
}

static void awkward_names_put_a_whole_path_in_brackets(void **state)
{
	assert_path("[Lib]/[I/O]", NULL, "<Lib><I/O>");
	assert_path("[a@b]@[Lib]/[A]", "a@b", "<Lib><A>");
	assert_path("[Lib]/[\\[x\\]]", NULL, "<Lib><[x]>");
	assert_path("[C:\\]/[I/O]", NULL, "<C:\\><I/O>");
}

static void link_ends_are_read_in_the_form_of_each_version(void **state)
{
	SCOPED(plant) old = plant_of(cell2);
	SCOPED(plant) new = plant_of(cell3);
	struct resolution by_owner = reference_resolve(named(&old, "Pipe"), SLOT_A);
	struct resolution by_id = reference_resolve(named(&new, "Pipe"), SLOT_B);

	assert_ptr_equal(by_owner.target, named(&old, "Out"));
	assert_int_equal(by_owner.form, LINK_BY_OWNER);
	assert_ptr_equal(by_id.target, named(&new, "In"));
	assert_int_equal(by_id.form, LINK_BY_ID);
}

static void a_mirror_has_a_master_and_an_instance_has_none(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);

	assert_ptr_equal(caex_master(named(&plant, "Twin")), named(&plant, "Pump"));
	assert_null(caex_master(named(&plant, "Pump")));
}

static enum reference_state state_of(const struct plant *plant, const char *path)
{
	return class_resolve(named(plant, "H"), path, CAEX_UNIT_CLASS).state;
}

static void a_class_path_says_why_it_leads_nowhere(void **state)
{
	SCOPED(plant) plant =
		plant_of(CAEX3("<ExternalReference Path='more.aml' Alias='more'/>" CELL("")));

	assert_int_equal(state_of(&plant, "Lib/Drive/Fast"), REFERENCE_FOUND);
	assert_int_equal(state_of(&plant, "Lib/Drive/Slow"), REFERENCE_MISSING);
	assert_int_equal(state_of(&plant, "Other/Valve"), REFERENCE_NO_LIBRARY);
	assert_int_equal(state_of(&plant, "less@Other/Valve"), REFERENCE_NO_ALIAS);
	assert_int_equal(state_of(&plant, "more@Other/Valve"), REFERENCE_NO_DOCUMENT);
	plant_write(&plant, "more.aml",
		    CAEX3("<SystemUnitClassLib Name='Other'>"
			  "<SystemUnitClass Name='Valve'/></SystemUnitClassLib>"));
	plant_open(&plant);
	assert_int_equal(state_of(&plant, "more@Other/Valve"), REFERENCE_FOUND);
}

static void class_paths_follow_a_rename(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	struct diag why;

	assert_int_equal(follow_rename(named(&plant, "Drive"), "Motor", &why), 0);
	assert_string_equal(spelling(&plant, "Pump", SLOT_CLASS), "Lib/Motor/Fast");
	assert_string_equal(spelling(&plant, "Fast", SLOT_CLASS), "Lib/Motor");
	assert_int_equal(follow_rename(named(&plant, "Lib"), "I/O", &why), 0);
	assert_string_equal(spelling(&plant, "Pump", SLOT_CLASS), "[I/O]/[Motor]/[Fast]");
}

static void class_paths_follow_a_move(void **state)
{
	SCOPED(plant) plant = plant_of(cell2);
	struct diag why;

	assert_int_equal(
		follow_move(named(&plant, "Fast"), named(&plant, "Lib"), NULL, "Quick", &why), 0);
	assert_string_equal(spelling(&plant, "Pump", SLOT_CLASS), "Lib/Quick");
	assert_string_equal(spelling(&plant, "Quick", SLOT_CLASS), "Lib/Drive");
}

static void a_link_of_caex_2_follows_name_and_owner(void **state)
{
	SCOPED(plant) plant = plant_of(cell2);
	struct xml_node *out = named(&plant, "Out");
	struct diag why;

	assert_int_equal(follow_rename(out, "Drain", &why), 0);
	assert_string_equal(spelling(&plant, "Pipe", SLOT_A), "p:Drain");
	assert_int_equal(follow_set_id(named(&plant, "Pump"), "q", &why), 0);
	assert_string_equal(spelling(&plant, "Pipe", SLOT_A), "q:Drain");
	assert_string_equal(spelling(&plant, "Twin", SLOT_CLASS), "q");
	assert_int_equal(follow_move(out, named(&plant, "Tank"), NULL, NULL, &why), 0);
	assert_string_equal(spelling(&plant, "Pipe", SLOT_A), "t:Drain");
}

static void a_link_of_caex_3_follows_only_the_id(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	struct xml_node *out = named(&plant, "Out");
	struct diag why;

	assert_int_equal(follow_move(out, named(&plant, "Tank"), NULL, "Drain", &why), 0);
	assert_string_equal(spelling(&plant, "Pipe", SLOT_A), "o");
	assert_int_equal(follow_set_id(out, "d", &why), 0);
	assert_string_equal(spelling(&plant, "Pipe", SLOT_A), "d");
}

static void a_rollback_takes_the_references_back_too(void **state)
{
	SCOPED(plant) plant = plant_of(cell2);
	struct diag why;

	assert_int_equal(follow_rename(named(&plant, "Drive"), "Motor", &why), 0);
	assert_int_equal(follow_move(named(&plant, "Out"), named(&plant, "Tank"), NULL, NULL, &why),
			 0);
	xml_log_rollback(&plant.project->log, 0);
	assert_string_equal(plant_saved(&plant), cell2);
	assert_ptr_equal(reference_target(named(&plant, "Pump"), SLOT_CLASS),
			 named(&plant, "Fast"));
}

static void links_and_mirrors_depend_and_instances_use(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) dependents = { 0 };
	SCOPED(list) users = { 0 };

	follow_dependents(named(&plant, "Pump"), &dependents, &users);
	assert_names(&dependents, "Twin Pipe");
	assert_names(&users, "");
	/* What is inside does not count: the link in the tank, the class in the class. */
	follow_dependents(named(&plant, "Tank"), &dependents, &users);
	follow_dependents(named(&plant, "Drive"), &dependents, &users);
	assert_names(&dependents, "");
	assert_names(&users, "Pump");
}

static void the_index_of_ids_follows_changes(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) found = { 0 };
	const struct document *root = plant.project->root;

	assert_ptr_equal(index_find_id(root, "o", 0), named(&plant, "Out"));
	assert_null(index_find_id(root, "o", CAEX_ELEMENT));
	edit_set_attr(named(&plant, "In"), "ID", "o");
	index_by_id(plant.project, "o", &found);
	assert_names(&found, "Out In");
	assert_null(index_find_id(root, "i", 0));
	edit_detach(named(&plant, "Pump"));
	index_by_id(plant.project, "o", &found);
	assert_names(&found, "In");
	xml_log_rollback(&plant.project->log, 0);
	index_by_id(plant.project, "o", &found);
	assert_names(&found, "Out");
}

static void the_index_of_names_follows_changes(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) found = { 0 };
	struct xml_node *library = named(&plant, "Lib");

	index_by_name(library, CAEX_UNIT_CLASS, "Fast", &found);
	assert_names(&found, "");
	edit_insert(named(&plant, "Fast"), library);
	index_by_name(library, CAEX_UNIT_CLASS, "Fast", &found);
	assert_names(&found, "Fast");
	index_by_name(named(&plant, "Drive"), CAEX_UNIT_CLASS, "Fast", &found);
	assert_names(&found, "");
}

static void a_new_child_goes_where_the_schema_wants_it(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) children = { 0 };
	struct xml_node *tank = named(&plant, "Tank");

	edit_insert(edit_new(tank, CAEX_ELEMENT, "Lid"), tank);
	edit_insert(edit_new(tank, CAEX_INTERFACE, "Vent"), tank);
	edit_insert(edit_new(tank, CAEX_ATTRIBUTE, "Level"), tank);
	xml_each_child (child, tank)
		list_add(&children, child);
	assert_names(&children, "Level In Vent Lid Pipe");
}

static void the_nearest_base_gives_a_value(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) chain = { 0 };
	const struct xml_node *pump = named(&plant, "Pump");

	inherit_chain(named(&plant, "Twin"), &chain);
	assert_names(&chain, "Twin Pump Fast Drive");
	assert_string_equal(inherit_value(pump, "Speed"), "90");
	assert_string_equal(inherit_value(pump, "Poles"), "4");
	assert_null(inherit_value(pump, "Colour"));
}

static void ancestry_ends_at_a_cycle_or_a_gap(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) chain = { 0 };
	struct xml_node *drive = named(&plant, "Drive");

	assert_false(inherit_has_cycle(drive));
	assert_true(inherit_is_complete(named(&plant, "Pump")));
	edit_set_attr(drive, "RefBaseClassPath", "Lib/Drive/Fast");
	assert_true(inherit_has_cycle(drive));
	inherit_chain(named(&plant, "Pump"), &chain);
	assert_names(&chain, "Pump Fast Drive");
	edit_set_attr(drive, "RefBaseClassPath", "Other/Machine");
	assert_false(inherit_is_complete(named(&plant, "Pump")));
}

static void standard_roles_are_known_without_their_library(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(
		HIERARCHY("<InternalElement Name='A'>"
			  "<RoleRequirements RefBaseRoleClassPath='" STANDARD_ROLE "/Resource'/>"
			  "</InternalElement>")));

	assert_true(inherit_has_role(named(&plant, "A"), "Resource"));
	assert_true(inherit_has_role(named(&plant, "A"), "AutomationMLBaseRole"));
	assert_false(inherit_has_role(named(&plant, "A"), "Product"));
}

static void an_instance_has_the_members_of_all_bases(void **state)
{
	SCOPED(plant) plant = plant_of(cell3);
	SCOPED(list) members = { 0 };
	struct xml_node *element = edit_new(named(&plant, "H"), CAEX_ELEMENT, "New");
	struct diag why;

	edit_insert(element, named(&plant, "H"));
	assert_int_equal(instance_fill(element, named(&plant, "Fast"), &why), 0);
	assert_string_equal(reference_text(element, SLOT_CLASS), "Lib/Drive/Fast");
	xml_each_child (child, element)
		list_add(&members, child);
	assert_names(&members, "Speed Poles");
	assert_string_equal(caex_value(element->first), "90");
}

static void the_links_of_an_instance_end_on_its_own_interfaces(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(HIERARCHY(
		"<InternalElement Name='New' ID='n'/>") "<SystemUnitClassLib Name='Lib'><SystemUnitClass Name='Loop'>"
							"<ExternalInterface Name='A' ID='a'/><ExternalInterface Name='B' ID='b'/>"
							"<InternalLink Name='L' RefPartnerSideA='a' RefPartnerSideB='b'/>"
							"</SystemUnitClass></SystemUnitClassLib>"));
	struct xml_node *element = named(&plant, "New");
	struct diag why;

	assert_int_equal(instance_fill(element, named(&plant, "Loop"), &why), 0);

	const struct xml_node *link = caex_child(element, CAEX_LINK);
	const struct xml_node *copy = caex_named_child(element, CAEX_INTERFACE, "B");

	assert_string_not_equal(caex_id(copy), "b");
	assert_ptr_equal(reference_target(link, SLOT_B), copy);
}

#define SMALL(content) CAEX3(HIERARCHY(content))
#define BEFORE_EDITS SMALL("<InternalElement Name='A'/><InternalElement Name='B'/>")
#define AFTER_FIRST_EDIT SMALL("<InternalElement Name='C'/><InternalElement Name='B'/>")
#define AFTER_EDITS                                                                                \
	SMALL("<InternalElement Name='C'><Description>x</Description></InternalElement>")

/* Leaves a journal of two edits, with a save between them that may or may not have ended. */
static void record_edits(struct plant *plant)
{
	struct project *project = plant->project;
	struct journal *journal = journal_new(project->store);
	struct recorder recorder = { .journal = journal };
	struct diag why;

	edit_set_attr(named(plant, "A"), "Name", "C");
	recorder_add_edit(&recorder, project, 0);

	struct snapshot snapshot = project_snapshot(project);
	size_t mark = project->log.count;

	recorder_add_save(&recorder, &snapshot);
	snapshot_finish(&snapshot, false);
	edit_detach(named(plant, "B"));
	edit_set_child_text(named(plant, "C"), CAEX_DESCRIPTION, "x");
	recorder_add_edit(&recorder, project, mark);
	assert_int_equal(journal_flush(journal, &why), 0);
	recorder_release(&recorder);
	journal_free(journal);
}

/* The number of edits that the journal adds to `document`, or -1 if it is refused. */
static int replay_on(struct plant *plant, const char *document)
{
	SCOPED(journal_contents) contents = { 0 };
	struct diag why;
	size_t edits;

	plant_write(plant, "plant.aml", document);
	plant_open(plant);

	struct journal *journal = journal_new(plant->project->store);

	assert_int_equal(journal_read(journal, &contents, &why), 0);
	journal_free(journal);
	return replay(plant->project, &contents, &edits, &why) ? -1 : (int)edits;
}

static void replay_makes_the_edits_that_the_file_lacks(void **state)
{
	SCOPED(plant) plant = plant_of(BEFORE_EDITS);

	record_edits(&plant);
	assert_int_equal(replay_on(&plant, BEFORE_EDITS), 2);
	assert_string_equal(plant_saved(&plant), AFTER_EDITS);
	assert_int_equal(replay_on(&plant, AFTER_FIRST_EDIT), 1);
	assert_string_equal(plant_saved(&plant), AFTER_EDITS);
}

static void replay_leaves_an_unknown_file_alone(void **state)
{
	SCOPED(plant) plant = plant_of(BEFORE_EDITS);
	const char *other = SMALL("<InternalElement Name='B'/><InternalElement Name='A'/>");

	record_edits(&plant);
	assert_int_equal(replay_on(&plant, other), -1);
	assert_string_equal(plant_saved(&plant), other);
}

/* Returns the number of losses. */
static size_t convert_to(struct plant *plant, enum caex_version version)
{
	SCOPED(conversion) conversion = { .version = version };
	size_t losses = 0;

	list_add(&conversion.documents, plant->project->root);
	convert_content(&conversion);
	list_each (const struct conversion_note, note, &conversion.notes)
		losses += note->type == NOTE_LOSS;
	return losses;
}

static void conversion_changes_link_ends_and_namespace(void **state)
{
	SCOPED(plant) up = plant_of(cell2);
	SCOPED(plant) down = plant_of(cell3);

	assert_int_equal(convert_to(&up, CAEX_3), 0);
	assert_string_equal(spelling(&up, "Pipe", SLOT_A), "o");
	assert_non_null(strstr(plant_saved(&up), "xmlns='http://www.dke.de/CAEX'"));
	assert_int_equal(convert_to(&down, CAEX_2), 0);
	assert_string_equal(spelling(&down, "Pipe", SLOT_B), "t:In");
	assert_null(strstr(plant_saved(&down), "www.dke.de"));
}

static void conversion_makes_a_second_role_a_supported_one(void **state)
{
	SCOPED(plant) plant = plant_of(SMALL("<InternalElement Name='A'>"
					     "<RoleRequirements RefBaseRoleClassPath='R/First'/>"
					     "<RoleRequirements RefBaseRoleClassPath='R/Second'/>"
					     "</InternalElement>"));

	convert_to(&plant, CAEX_2);
	assert_non_null(
		strstr(plant_saved(&plant),
		       "<SupportedRoleClass RefRoleClassPath='R/Second'/>"
		       "<RoleRequirements RefBaseRoleClassPath='R/First'/></InternalElement>"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(paths_are_split_and_spelled_again),
		cmocka_unit_test(awkward_names_put_a_whole_path_in_brackets),
		cmocka_unit_test(link_ends_are_read_in_the_form_of_each_version),
		cmocka_unit_test(a_mirror_has_a_master_and_an_instance_has_none),
		cmocka_unit_test(a_class_path_says_why_it_leads_nowhere),
		cmocka_unit_test(class_paths_follow_a_rename),
		cmocka_unit_test(class_paths_follow_a_move),
		cmocka_unit_test(a_link_of_caex_2_follows_name_and_owner),
		cmocka_unit_test(a_link_of_caex_3_follows_only_the_id),
		cmocka_unit_test(a_rollback_takes_the_references_back_too),
		cmocka_unit_test(links_and_mirrors_depend_and_instances_use),
		cmocka_unit_test(the_index_of_ids_follows_changes),
		cmocka_unit_test(the_index_of_names_follows_changes),
		cmocka_unit_test(a_new_child_goes_where_the_schema_wants_it),
		cmocka_unit_test(the_nearest_base_gives_a_value),
		cmocka_unit_test(ancestry_ends_at_a_cycle_or_a_gap),
		cmocka_unit_test(standard_roles_are_known_without_their_library),
		cmocka_unit_test(an_instance_has_the_members_of_all_bases),
		cmocka_unit_test(the_links_of_an_instance_end_on_its_own_interfaces),
		cmocka_unit_test(replay_makes_the_edits_that_the_file_lacks),
		cmocka_unit_test(replay_leaves_an_unknown_file_alone),
		cmocka_unit_test(conversion_changes_link_ends_and_namespace),
		cmocka_unit_test(conversion_makes_a_second_role_a_supported_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
