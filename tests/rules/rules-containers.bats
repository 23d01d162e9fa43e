#!/usr/bin/env bats
# The rule for an alias that names a container, which the table of cases cannot make by itself.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/rules

@test "an alias that leads into a container" {
	write_caex lib.aml <<<'<RoleClassLib Name="L"><Version>1</Version></RoleClassLib>'
	amlfs pack lib.aml lib.amlx
	judge <<-END
		@ alias-container: leads into a container
		<REF L $work/lib.{{amlx|aml}}/>
	END
}
