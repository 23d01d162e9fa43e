/* Checked edits, made with no mount. */
#include <zip.h>

#include "amlfs/caex/reference.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/part.h"
#include "test_plant.h"

#define LINE                                                                                       \
	HIERARCHY(                                                                                 \
		"<InternalElement Name='Line' ID='l'>"                                             \
		"<InternalElement Name='Pump' ID='p' RefBaseSystemUnitPath='Lib/P40'>"             \
		"<Attribute Name='Speed' AttributeDataType='xs:int'><Value>5</Value></Attribute>"  \
		"<ExternalInterface Name='Out' ID='o'/></InternalElement>"                         \
		"<InternalElement Name='Tank' ID='t'>"                                             \
		"<ExternalInterface Name='In' ID='i'/></InternalElement>"                          \
		"<InternalLink Name='Feed' RefPartnerSideA='o' RefPartnerSideB='i'/>"              \
		"</InternalElement>")                                                              \
	"<SystemUnitClassLib Name='Lib'><SystemUnitClass Name='P40'>"                              \
	"<Attribute Name='Size'><Value>40</Value></Attribute></SystemUnitClass></SystemUnitClassLib>"

static struct diag why;

static struct name name_of(const char *entry_name)
{
	struct name name;

	name_parse(&name, entry_name);
	return name;
}

static void assert_refused(struct plant *plant, int err, int code, const char *rule)
{
	assert_int_equal(err, -code);
	assert_string_equal(why.rule, rule);
	assert_string_equal(plant_saved(plant), CAEX3(LINE));
}

static void sets_a_value_that_fits(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	struct editor editor = { plant.tree };
	struct entry *speed = plant_entry(&plant, "H/Line/Pump/Speed");

	assert_refused(&plant, editor_set_value(&editor, speed, "fast", &why), EINVAL,
		       "value-type");
	assert_refused(&plant, editor_set_value(&editor, speed, "\x01", &why), EINVAL, "xml-text");
	assert_refused(&plant, editor_set_value(&editor, speed->parent, "1", &why), EPERM,
		       "name-kind");
	assert_int_equal(editor_set_value(&editor, speed, "7", &why), 0);
	transaction_accept(&editor, 0);
	assert_string_equal(plant_read(&plant, "H/Line/Pump/Speed"), "7\n");
	assert_int_equal(editor_set_value(&editor, speed, NULL, &why), 0);
	assert_null(strstr(plant_saved(&plant), "<Value>7"));
}

static void sets_a_property_that_the_value_meets(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	struct editor editor = { plant.tree };
	struct entry *speed = plant_entry(&plant, "H/Line/Pump/Speed");

	assert_refused(&plant, editor_set_property(&editor, speed, KEY_MAX, "4", &why), EINVAL,
		       "value-constraint");
	assert_int_equal(editor_set_property(&editor, speed, KEY_UNIT, "rpm", &why), 0);
	assert_int_equal(editor_set_property(&editor, speed, KEY_TYPE, NULL, &why), 0);
	transaction_accept(&editor, 0);
	assert_string_equal(plant_read(&plant, "H/Line/Pump/.meta"),
			    "id = p\nclass = Lib/P40\nSpeed/unit = rpm\n");
}

static void adds_an_instance_where_it_can_stand(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	SCOPED(name) taken = name_of("Pump");
	SCOPED(name) free_name = name_of("Spare");
	struct editor editor = { plant.tree };
	struct new_object wanted = { plant_entry(&plant, "H/Line"), &taken, CAEX_ELEMENT,
				     plant_node(&plant, "@system-units/Lib/P40.class") };
	struct new_object misplaced = { plant_entry(&plant, "H"), &free_name, CAEX_ATTRIBUTE };
	struct xml_node *made;

	assert_refused(&plant, editor_add_object(&editor, &wanted, &made, &why), EEXIST,
		       "name-taken");
	assert_refused(&plant, editor_add_object(&editor, &misplaced, &made, &why), EPERM,
		       "schema-valid");
	wanted.name = &free_name;
	assert_int_equal(editor_add_object(&editor, &wanted, &made, &why), 0);
	transaction_accept(&editor, 0);
	assert_ptr_equal(plant_node(&plant, "H/Line/Spare"), made);
	assert_string_equal(plant_read(&plant, "H/Line/Spare/Size"), "40\n");
}

static void a_move_takes_references_along(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	SCOPED(name) name = name_of("P50.class");
	SCOPED(name) line = name_of("Line");
	struct editor editor = { plant.tree };
	struct entry *class = plant_entry(&plant, "@system-units/Lib/P40.class");
	struct move into_itself = { plant_entry(&plant, "H/Line"),
				    plant_entry(&plant, "H/Line/Tank"), &line };

	assert_refused(&plant, editor_move(&editor, &into_itself, &why), EINVAL, "schema-valid");
	assert_int_equal(editor_move(&editor, &(struct move){ class, class->parent, &name }, &why),
			 0);
	transaction_accept(&editor, 0);
	assert_string_equal(plant_list(&plant, "@system-units/Lib"), "P50.class");
	assert_non_null(strstr(plant_saved(&plant), "RefBaseSystemUnitPath='Lib/P50'"));
}

static void a_copy_has_fresh_ids_and_its_own_links(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	SCOPED(name) name = name_of("Line2");
	struct editor editor = { plant.tree };
	struct xml_node *made;

	assert_int_equal(editor_copy(&editor, plant_node(&plant, "H/Line"),
				     plant_entry(&plant, "H"), &name, &made, &why),
			 0);
	transaction_accept(&editor, 0);
	assert_string_equal(plant_list(&plant, "H"), "Line Line2");
	assert_string_not_equal(caex_id(made), "l");
	assert_string_equal(plant_read(&plant, "H/Line2/Feed.link"),
			    "a = Pump/Out.interface\nb = Tank/In.interface\n");
	assert_string_equal(plant_read(&plant, "H/Line/Tank/In.interface"),
			    "id = i\npeer = ../Pump/Out.interface\n");
}

static void a_removal_takes_links_but_no_class_in_use(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	struct editor editor = { plant.tree };

	assert_refused(&plant,
		       editor_remove(&editor, plant_entry(&plant, "@system-units/Lib"), &why),
		       EBUSY, "class-in-use");
	assert_int_equal(editor_remove(&editor, plant_entry(&plant, "H/Line/Tank"), &why), 0);
	transaction_accept(&editor, 0);
	assert_string_equal(plant_list(&plant, "H/Line"), "Pump");
	transaction_retract(&editor, 0);
	assert_string_equal(plant_saved(&plant), CAEX3(LINE));
}

static int have_no_room(void *context, size_t mark, struct diag *reason)
{
	return *(bool *)context ? refuse(reason, ENOSPC, "not-saved", "no room") : 0;
}

static void fill_disk(void *context, size_t mark)
{
	*(bool *)context = true;
}

static void the_listener_hears_of_an_edit_and_can_refuse_one(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	bool is_full = false;
	struct editor editor = { plant.tree, .listener = { .check = have_no_room,
							   .accepted = fill_disk,
							   .context = &is_full } };
	struct entry *speed = plant_entry(&plant, "H/Line/Pump/Speed");

	assert_int_equal(editor_set_value(&editor, speed, "6", &why), 0);
	assert_false(is_full);
	transaction_accept(&editor, 0);
	assert_int_equal(editor_set_value(&editor, speed, "7", &why), -ENOSPC);
	assert_string_equal(plant_read(&plant, "H/Line/Pump/Speed"), "6\n");
}

static void several_edits_are_aborted_as_one(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	struct editor editor = { plant.tree };

	assert_int_equal(
		editor_set_value(&editor, plant_entry(&plant, "H/Line/Pump/Speed"), "6", &why), 0);
	assert_int_equal(editor_remove(&editor, plant_entry(&plant, "H/Line/Tank"), &why), 0);
	transaction_abort(&editor, 0);
	assert_string_equal(plant_list(&plant, "H/Line"), "Pump Tank Feed.link");
	assert_string_equal(plant_saved(&plant), CAEX3(LINE));
}

static void a_part_is_put_and_moved_in_a_container(void **state)
{
	SCOPED(plant) plant = plant_of(CAEX3(LINE));
	SCOPED(buffer) content = { 0 };
	zip_t *zip = zip_open(plant.path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
	struct part *part;

	zip_file_add(zip, "plant.aml", zip_source_buffer(zip, CAEX3(LINE), strlen(CAEX3(LINE)), 0),
		     0);
	assert_int_equal(zip_close(zip), 0);
	plant_open(&plant);

	struct editor editor = { plant.tree };

	buffer_puts(&content, "text\n");
	assert_int_equal(editor_put_part(&editor, "doc/a.txt", &content, &part, &why), 0);
	assert_int_equal(editor_put_part(&editor, "DOC/b.txt", &content, &part, &why), -EEXIST);
	assert_int_equal(editor_move_parts(&editor, "doc", "papers", &why), 0);
	assert_string_equal(plant_read(&plant, "@files/papers/a.txt"), "text\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sets_a_value_that_fits),
		cmocka_unit_test(sets_a_property_that_the_value_meets),
		cmocka_unit_test(adds_an_instance_where_it_can_stand),
		cmocka_unit_test(a_move_takes_references_along),
		cmocka_unit_test(a_copy_has_fresh_ids_and_its_own_links),
		cmocka_unit_test(a_removal_takes_links_but_no_class_in_use),
		cmocka_unit_test(the_listener_hears_of_an_edit_and_can_refuse_one),
		cmocka_unit_test(several_edits_are_aborted_as_one),
		cmocka_unit_test(a_part_is_put_and_moved_in_a_container),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
