/* The tree layer: entry names, records, and entries that follow the project's changes. */
#include "amlfs/caex/edit.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/record.h"
#include "test_plant.h"

static const char cell[] =
	CAEX3(HIERARCHY("<InternalElement Name='Pump' ID='p'>"
			"<Description>Feeds the tank</Description>"
			"<Attribute Name='Speed' Unit='rpm'><Value>1400</Value></Attribute>"
			"<ExternalInterface Name='Out' ID='o'/>"
			"</InternalElement>"
			"<InternalElement Name='Tank' ID='t'>"
			"<ExternalInterface Name='In' ID='i'/>"
			"<InternalElement Name='Twin' ID='m' RefBaseSystemUnitPath='p'/>"
			"<InternalLink Name='Pipe' RefPartnerSideA='o' RefPartnerSideB='i'/>"
			"</InternalElement>"));

#define VALVE(id) "<InternalElement Name='V' ID='" id "'/>"

static const char valves[] = CAEX3(HIERARCHY(VALVE("a") VALVE("b") VALVE("c")));

static void assert_stem(const char *text, unsigned rank, const char *expected)
{
	SCOPED(buffer) stem = { 0 };
	SCOPED(name) name = { 0 };

	assert_false(name_add_stem(&stem, text, rank, 0));
	assert_string_equal(stem.data, expected);
	name_parse(&name, expected);
	assert_string_equal(name.text, text);
	assert_int_equal(name.rank, rank);
	assert_int_equal(name.suffix, SUFFIX_NONE);
}

static void ordinary_names_stay_as_they_are(void **state)
{
	assert_stem("Förderband 1.2", 1, "Förderband 1.2");
	assert_stem("50% a@b ~x", 1, "50% a@b ~x");
	assert_stem("V", 12, "V~12");
}

static void what_would_mislead_is_escaped(void **state)
{
	assert_stem("", 1, "%00");
	assert_stem("I/O\n", 1, "I%2FO%0A");
	assert_stem("%41", 1, "%2541");
	assert_stem(".meta", 1, "%2Emeta");
	assert_stem("@roles", 1, "%40roles");
	assert_stem("V~2", 2, "V%7E2~2");
	assert_stem("a.link", 1, "a%2Elink");
	assert_stem("a.d", 1, "a%2Ed");
	assert_stem("a.bak", 1, "a%2Ebak");
}

static void an_entry_name_is_taken_apart(void **state)
{
	SCOPED(name) name = { 0 };

	name_parse(&name, "I%2FO~3.interface.d");
	assert_string_equal(name.stem, "I%2FO~3");
	assert_string_equal(name.text, "I/O");
	assert_int_equal(name.rank, 3);
	assert_int_equal(name.suffix, SUFFIX_INTERFACE);
	assert_true(name.is_members);
}

static void long_names_are_cut_and_stay_apart(void **state)
{
	SCOPED_STRING first = xasprintf("%0256d", 1);
	SCOPED_STRING second = xasprintf("%0256d", 2);
	SCOPED(buffer) a = { 0 };
	SCOPED(buffer) b = { 0 };
	SCOPED(buffer) longest = { 0 };

	assert_false(name_add_stem(&longest, first + 1, 1, 0));
	assert_true(name_add_stem(&a, first, 1, 0));
	assert_true(name_add_stem(&b, second, 1, 0));
	assert_true(a.size <= 255);
	assert_true(name_stem_is_cut(a.data));
	assert_string_not_equal(a.data, b.data);
}

static void side_files_are_known_by_their_names(void **state)
{
	assert_true(name_is_side_file(".Speed.swp"));
	assert_true(name_is_side_file("Speed~"));
	assert_true(name_is_side_file("#Speed#"));
	assert_true(name_is_side_file("Speed.orig"));
	assert_false(name_is_side_file(".meta"));
	assert_false(name_is_side_file("Speed~2"));
}

static void each_kind_of_object_has_its_entry(void **state)
{
	SCOPED(plant) plant = plant_of(cell);

	assert_string_equal(plant_list(&plant, "H/Pump"), "Speed Out.interface");
	assert_string_equal(plant_list(&plant, "H/Tank"), "In.interface Twin Pipe.link");
	assert_string_equal(plant_read(&plant, "H/Pump/Speed"), "1400\n");
	assert_int_equal(plant_entry(&plant, "H/Tank/Twin")->form, FORM_SYMLINK);
	assert_string_equal(plant_read(&plant, "H/Tank/Twin"), "../Pump");
}

static void paths_lead_to_entries_and_back(void **state)
{
	SCOPED(plant) plant = plant_of(cell);
	struct entry *speed = plant_entry(&plant, "H/Pump/Speed");
	struct entry *tank = plant_entry(&plant, "H/Tank");
	struct buffer path = { 0 };
	bool missing;

	assert_ptr_equal(tree_follow(plant.tree, tank, "Twin/Speed", &missing), speed);
	assert_ptr_equal(tree_follow(plant.tree, tank, "/H/Pump/Speed", &missing), speed);
	assert_null(tree_follow(plant.tree, tank, "../Pump/Colour", &missing));
	assert_true(missing);
	assert_ptr_equal(tree_entry_of(plant.tree, speed->node->first), speed);
	entry_add_path(&path, speed);
	assert_string_equal(plant_keep(&plant, &path), "H/Pump/Speed");
	entry_add_relative(&path, tank, speed);
	assert_string_equal(plant_keep(&plant, &path), "../Pump/Speed");
}

static void namesakes_keep_their_numbers_when_one_goes(void **state)
{
	SCOPED(plant) plant = plant_of(valves);

	assert_string_equal(plant_list(&plant, "H"), "V V~2 V~3");
	edit_detach(plant_node(&plant, "H/V~2"));
	tree_sync(plant.tree);
	assert_string_equal(plant_list(&plant, "H"), "V V~3");
	assert_string_equal(caex_id(plant_node(&plant, "H/V~3")), "c");
}

/* The names in H when `later` is read after the first of the three valves has gone. */
static void assert_kept_names(const char *later, const char *expected)
{
	SCOPED(plant) old = plant_of(valves);
	SCOPED(plant) new = plant_of(later);

	/* Only directories that the layers above have used are visited. */
	plant_entry(&old, "H")->user = &old;
	edit_detach(plant_node(&old, "H/V"));
	tree_sync(old.tree);
	tree_keep_names(new.tree, old.tree);
	assert_string_equal(plant_list(&new, "H"), expected);
}

static void numbers_outlast_a_reload_unless_the_namesakes_differ(void **state)
{
	assert_kept_names(CAEX3(HIERARCHY(VALVE("b") VALVE("c"))), "V~2 V~3");
	assert_kept_names(CAEX3(HIERARCHY(VALVE("c"))), "V");
}

static void records_show_properties_and_paths(void **state)
{
	SCOPED(plant) plant = plant_of(cell);

	assert_string_equal(plant_read(&plant, "H/Pump/.meta"),
			    "id = p\ndescription = Feeds the tank\nSpeed/unit = rpm\n");
	assert_string_equal(plant_read(&plant, "H/Tank/Pipe.link"),
			    "a = ../Pump/Out.interface\nb = In.interface\n");
}

static void a_record_is_parsed_into_sections(void **state)
{
	SCOPED(record) record = { 0 };
	struct diag why;

	assert_int_equal(record_parse(&record, "# note\n\nid=p\r\nSpeed/unit =  a = b\n",
				      CAEX_ELEMENT, &why),
			 0);
	assert_int_equal(record.sections.count, 2);
	assert_string_equal(properties_find(&record_find(&record, NULL)->properties, KEY_ID), "p");
	assert_string_equal(properties_find(&record_find(&record, "Speed")->properties, KEY_UNIT),
			    "a = b");
}

static void any_value_survives_a_record(void **state)
{
	const char *const values[] = {
		"", " padded ", "two\nlines", "\"quoted\"", "C:\\new", "\t"
	};

	for (size_t i = 0; i < COUNT_OF(values); i++) {
		SCOPED(record) record = { 0 };
		SCOPED(buffer) text = { 0 };
		struct diag why;

		record_add_line(&text, NULL, "description", values[i]);
		assert_int_equal(record_parse(&record, text.data, CAEX_ELEMENT, &why), 0);
		assert_string_equal(
			properties_find(&record_find(&record, NULL)->properties, KEY_DESCRIPTION),
			values[i]);
	}
}

static void a_mistyped_key_gets_a_hint(void **state)
{
	SCOPED(record) record = { 0 };
	struct diag why;

	assert_int_equal(record_parse(&record, "id = p\ndescripton = x\n", CAEX_ELEMENT, &why),
			 -EINVAL);
	assert_non_null(strstr(why.text, "line 2"));
	assert_non_null(strstr(why.text, "'description'"));
}

/* Give the subject of the entry at `path` the properties in `text`. */
static int write_record(struct plant *plant, const char *path, const char *text)
{
	struct subject subject = subject_of(plant->tree, plant_entry(plant, path));
	SCOPED(properties) before = { 0 };
	SCOPED(record) record = { 0 };
	struct diag why;

	properties_read(&before, &subject);
	assert_int_equal(record_parse(&record, text, subject.node->kind, &why), 0);
	return properties_write(&subject, &before, &record_section(&record, NULL)->properties,
				&why);
}

static void written_properties_are_added_changed_and_removed(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(HIERARCHY(
		"<InternalElement Name='A' ID='a'>"
		"<Description>old</Description><Copyright>us</Copyright></InternalElement>")));

	assert_int_equal(write_record(&plant, "H/A", "version = 2\nid = a\ndescription = x < y\n"),
			 0);
	assert_string_equal(
		plant_saved(&plant),
		CAEX3(HIERARCHY(
			"<InternalElement Name='A' ID='a'>"
			"<Description>x &lt; y</Description><Version>2</Version></InternalElement>")));
}

static void an_unchanged_record_changes_nothing(void **state)
{
	SCOPED(plant) plant = plant_of(cell);

	assert_int_equal(
		write_record(&plant, "H/Tank/Pipe.link", plant_read(&plant, "H/Tank/Pipe.link")),
		0);
	assert_int_equal(plant.project->log.count, 0);
}

static void the_ends_of_a_link_are_written_as_paths(void **state)
{
	SCOPED(plant) plant = plant_of(cell);

	assert_int_equal(write_record(&plant, "H/Tank/Pipe.link",
				      "a = In.interface\nb = ../Pump/Out.interface\n"),
			 0);
	assert_non_null(strstr(plant_saved(&plant), "RefPartnerSideA='i' RefPartnerSideB='o'"));
	assert_int_equal(
		write_record(&plant, "H/Tank/Pipe.link", "a = In.interface\nb = Gone.interface\n"),
		-EINVAL);
}

static void an_entry_stays_the_same_through_a_rename_and_a_move(void **state)
{
	SCOPED(plant) plant = plant_of(cell);
	struct entry *pump = plant_entry(&plant, "H/Pump");

	edit_set_attr(pump->node, "Name", "Feeder");
	edit_insert(pump->node, plant_node(&plant, "H/Tank"));
	tree_sync(plant.tree);
	assert_string_equal(plant_list(&plant, "H"), "Tank");
	assert_ptr_equal(plant_entry(&plant, "H/Tank/Feeder"), pump);
	assert_string_equal(plant_read(&plant, "H/Tank/Twin"), "Feeder");
	assert_string_equal(plant_read(&plant, "H/Tank/Pipe.link"),
			    "a = Feeder/Out.interface\nb = In.interface\n");
}

static void a_rollback_brings_the_same_entries_back(void **state)
{
	SCOPED(plant) plant = plant_of(cell);
	struct entry *speed = plant_entry(&plant, "H/Pump/Speed");

	edit_detach(plant_node(&plant, "H/Pump"));
	tree_sync(plant.tree);
	assert_false(tree_is_live(plant.tree, speed));
	xml_log_rollback(&plant.project->log, 0);
	tree_sync(plant.tree);
	assert_string_equal(plant_list(&plant, "H"), "Pump Tank");
	assert_ptr_equal(plant_entry(&plant, "H/Pump/Speed"), speed);
}

static void members_of_an_attribute_show_in_a_directory_beside_it(void **state)
{
	SCOPED(plant) plant = plant_of(cell);
	struct xml_node *speed = plant_node(&plant, "H/Pump/Speed");

	edit_insert(edit_new(speed, CAEX_ATTRIBUTE, "Limit"), speed);
	tree_sync(plant.tree);
	assert_string_equal(plant_list(&plant, "H/Pump"), "Speed Speed.d Out.interface");
	assert_string_equal(plant_list(&plant, "H/Pump/Speed.d"), "Limit");
}

static void note_name(void *names, struct entry *entry)
{
	buffer_printf(names, "<%s>", entry->name);
}

static void the_listener_hears_of_a_name_before_it_goes(void **state)
{
	SCOPED(buffer) names = { 0 };
	SCOPED(plant) plant = plant_of(cell);
	struct xml_node *speed = plant_node(&plant, "H/Pump/Speed");

	plant.tree->listener = (struct tree_listener){ .vanishing = note_name, .context = &names };
	edit_set_attr(speed, "Name", "Rate");
	tree_sync(plant.tree);
	assert_string_equal(buffer_string(&names), "<Speed>");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ordinary_names_stay_as_they_are),
		cmocka_unit_test(what_would_mislead_is_escaped),
		cmocka_unit_test(an_entry_name_is_taken_apart),
		cmocka_unit_test(long_names_are_cut_and_stay_apart),
		cmocka_unit_test(side_files_are_known_by_their_names),
		cmocka_unit_test(each_kind_of_object_has_its_entry),
		cmocka_unit_test(paths_lead_to_entries_and_back),
		cmocka_unit_test(namesakes_keep_their_numbers_when_one_goes),
		cmocka_unit_test(numbers_outlast_a_reload_unless_the_namesakes_differ),
		cmocka_unit_test(records_show_properties_and_paths),
		cmocka_unit_test(a_record_is_parsed_into_sections),
		cmocka_unit_test(any_value_survives_a_record),
		cmocka_unit_test(a_mistyped_key_gets_a_hint),
		cmocka_unit_test(written_properties_are_added_changed_and_removed),
		cmocka_unit_test(an_unchanged_record_changes_nothing),
		cmocka_unit_test(the_ends_of_a_link_are_written_as_paths),
		cmocka_unit_test(an_entry_stays_the_same_through_a_rename_and_a_move),
		cmocka_unit_test(a_rollback_brings_the_same_entries_back),
		cmocka_unit_test(members_of_an_attribute_show_in_a_directory_beside_it),
		cmocka_unit_test(the_listener_hears_of_a_name_before_it_goes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
