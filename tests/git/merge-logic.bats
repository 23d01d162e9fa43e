#!/usr/bin/env bats
# Merging logic documents: loose, in containers and through git.
# shellcheck disable=SC2154,SC2016

load ../helpers/common
load ../helpers/projects
load ../helpers/versions

setup() {
	common_setup
	cp --no-preserve=mode "$sample/pump.xml" base
}

# sides OUR-SED-SCRIPT THEIR-SED-SCRIPT
sides() {
	sed "$1" base >ours && sed "$2" base >theirs && ! cmp -s base ours && ! cmp -s base theirs
}

# joins OUR-SED-SCRIPT THEIR-SED-SCRIPT: the result is the base after both, byte for byte.
joins() {
	sides "$1" "$2" && quietly amlfs merge base ours theirs -o out &&
		sed "$2" ours | diff - out
}

# clashes OUR-SED-SCRIPT THEIR-SED-SCRIPT CONFLICT: each side can win it.
clashes() {
	sides "$1" "$2" || return
	run amlfs merge base ours theirs -o out
	same "$status" 1 && contains "$output" "conflict $3" && diff ours out &&
		amlfs merge --theirs base ours theirs -o out && diff theirs out
}

# variable NAME TYPE: a script that declares it after the last local variable of the first POU.
variable() {
	printf '%s' "0,/<.localVars>/s|^ *</localVars>|            <variable name=\"$1\"><type><$2/></type></variable>\\n&|"
}

# block STEP ACTION: a script that adds a step and its action block to the chart.
block() {
	printf '%s' "s|^ *</SFC>|<step localId=\"17\" name=\"$1\"/><actionBlock localId=\"18\"><connectionPointIn><connection refLocalId=\"17\"/></connectionPointIn><action localId=\"19\"><reference name=\"$2\"/></action></actionBlock>\\n&|"
}

@test "edits of different variables, steps, POUs and vendor data merge" {
	joins 's/"30.0"/"20.0"/' 's/"90.0"/"85.0"/'
	joins 's/Run AND NOT Full/Run/' 's/T#5s/T#6s/'
	joins 's/name="Fill"/name="Load"/' 's/x="100" y="180"/x="110" y="180"/'
	joins "$(variable A INT)" "$(variable B BOOL)"
	joins 's/"30.0"/"20.0"/' 's|<dataTypes/>|<!-- none yet -->&|'
	sed -i 's|</project>|<addData><data name="v"><a x="1"/><b>1</b></data></addData>&|' base
	joins 's/<a x="1"/<a x="2"/' 's|<b>1</b>|<b>2</b><c/>|'
	clashes 's/<a x="1"/<a x="2"/' 's/<a x="1"/<a x="3"/' '.: x: changed on both sides'
}

@test "different lines of one body merge, and the same line is a conflict" {
	sed -i 's/Speed := 0.0;/a := 1;\nb := 2;\nc := a < b;/' base
	joins 's/a := 1/a := 5/' 's/b := 2/b := 6/'
	joins '/^b := 2/d' 's/a < b;/&\nd := 4;/'
	clashes 's/b := 2/b := 5/' 's/b := 2/b := 6/' 'PumpControl/actions/StopPump'
	clashes 's/b := 2;/&\nx;/' 's/b := 2;/&\ny;/' 'PumpControl/actions/StopPump'
}

@test "the result has our encoding and line ends, and the later time of writing" {
	sides 's/"30.0"/"20.0"/; s/2024-03/2024-04/' "s/2024-03/2024-05/; $(variable Ä INT)"
	sed 's/"30.0"/"20.0"/' theirs >wanted
	for file in ours wanted; do
		sed 's/utf-8/utf-16/; s/$/\r/' "$file" | iconv -f utf-8 -t utf-16 >"$file.16"
	done
	quietly amlfs merge base ours.16 theirs -o out
	cmp wanted.16 out
}

@test "new elements that took the same numbers are told apart" {
	sides "$(block Rinse StartPump)" "$(block Dry StopPump)"
	run amlfs merge base ours theirs -o out
	same "$status" 0
	contains "$output" 'new elements of theirs have other numbers'
	same "$(amlfs dump out | grep -E 'steps/(Dry|Rinse).action' | cut -f2 | xargs)" \
		'action = N StopPump action = N StartPump'
	same "$(grep -o '<step localId="[0-9]*" name="Dry"' out)" '<step localId="20" name="Dry"'
}

@test "conflicts name tree paths, and either side can win" {
	clashes 's/"90.0"/"80.0"/' 's/"90.0"/"85.0"/' 'LevelSwitch/variables/High: initial: changed on both sides'
	clashes 's/"FillSpeed"/"A"/' 's/"FillSpeed"/"B"/' 'PumpControl/variables/A: renamed or replaced'
	clashes '/"Low"/,/REAL/s/REAL/LREAL/' '/"Low"/,/REAL/s/REAL/INT/' 'LevelSwitch/variables/Low: type'
	clashes '/<variable name="Low"/,/<\/variable>/d' 's/"30.0"/"20.0"/' 'LevelSwitch/variables/Low: removed by ours, changed by theirs'
	clashes 's/T#5s/T#6s/' 's/jumpStep localId="16" targetName/step localId="16" name/; s/jumpStep>/step>/' 'PumpControl: SFC: changed on both sides, and one has numbered'
	clashes 's/T#5s/T#6s/' 's/ocalId="1\([0-9]\)"/ocalId="2\1"/' 'PumpControl: SFC: changed on both sides, and one has numbered'
}

@test "a result that neither side would accept is a conflict" {
	clashes "$(variable A INT)" "$(variable A BOOL)" 'PumpControl/variables/A: added on both sides'
	clashes "$(variable A INT)" "$(variable a INT | sed s/local/output/g)" 'PumpControl/variables/a: the result would have two items'
	clashes '/"Low"/,/REAL/s/REAL/USINT/; s/"30.0"/"30"/' 's/"30.0"/"30.5"/' 'LevelSwitch/variables/Low'
	sed -i "$(variable Spare INT); $(block Rinse StartPump)" base
	clashes '/"Spare"/d' 's/Speed := 0.0/Speed := Spare/' "PumpControl: the result would have a use of 'Spare'"
	clashes '/"Rinse"/d' 's|refLocalId="11"|refLocalId="17"|' 'PumpControl: the result would have a connection to the removed element 17'
}

@test "AML logic XML and Automation Objects merge" {
	cp "$sample/batch.xml" base
	joins 's/endTime="PT20M"/endTime="PT21M"/' 's/endTime="PT30M"/endTime="PT29M"/'
	clashes 's/endTime="PT20M"/endTime="PT18M"/' 's/startTime="PT17M"/startTime="PT19M"/' 'BatchSequence/steps/Sample: the result would have'
	cp "$BATS_TEST_DIRNAME/../fixtures/logic/system.xml" base
	joins 's/value="60"/value="65"/' 's/Blow while/Run while/'
}

@test "a logic document merges inside a container" {
	pack_sample parts
	zip_folder parts base.amlx
	sides 's/"30.0"/"20.0"/; s/T#5s/T#6s/' 's/"90.0"/"85.0"/; s/T#5s/T#7s/'
	for side in ours theirs; do
		cp "$side" parts/pump.xml && zip_folder parts "$side.amlx"
	done
	run amlfs merge base.amlx ours.amlx theirs.amlx -o out.amlx
	same "$status" 1
	contains "$output" 'conflict @logic/pump.xml/PumpControl/conditions/Stop-Idle/body.st: changed'
	unzip -p out.amlx pump.xml | diff - <(sed 's/"90.0"/"85.0"/' ours)
	amlfs merge --theirs base.amlx ours.amlx theirs.amlx -o out.amlx
	unzip -p out.amlx pump.xml | diff - <(sed 's/"30.0"/"20.0"/' theirs)
}

@test "git merges logic documents through amlfs, and other files of such names by itself" {
	export HOME=$scratch GIT_CONFIG_NOSYSTEM=1
	unset XDG_CONFIG_HOME
	git config --global user.name test
	git config --global user.email test@example.org
	git init -q -b main repository && cd repository
	quietly amlfs git-setup '*.xml'
	cp ../base pump.xml
	printf '%s\n' '<project>' '<a/>' '<b/>' '<c/>' '</project>' >pom.xml
	git add . && git commit -qm base && git switch -qc other
	sed -i "$(variable A INT); s|<a/>|<x/>|" ./*.xml
	same "$(git diff pom.xml | grep -E '^[-+ ]<' | xargs)" '<project> -<a/> +<x/> <b/> <c/> </project>'
	contains "$(git diff pump.xml)" '+PumpControl/variables/A'
	git commit -qam theirs && git switch -q main
	sed -i "$(variable B INT); s|<c/>|<y/>|" ./*.xml && git commit -qam ours
	git merge -q --no-edit other
	holds pom.xml '<project>' '<x/>' '<b/>' '<y/>' '</project>'
	same "$(amlfs dump pump.xml | grep -c 'PumpControl/variables/[AB].type')" 2
	sed -i 's/<x/<z/' pom.xml && git commit -qam ours && git switch -q other
	sed -i 's/<x/<w/' pom.xml && git commit -qam theirs
	run git merge main
	same "$status" 1
	has_line pom.xml '<<<<<<< ours'
}

@test "edits at both ends of each logic file of the corpora merge byte for byte" {
	need_corpus
	local count=0 file first='0,/<\([a-zA-Z:]*[vV]ariable\) name=/s//<\1 ours="1" name=/'
	local last='s/\(.*<[a-zA-Z:]*[vV]ariable\) /\1 theirs="1" /'
	while IFS= read -r file; do
		cp --no-preserve=mode "$file" base
		amlfs dump base >/dev/null 2>&1 || continue
		LC_ALL=C sed "$first" base >ours
		LC_ALL=C sed -z "$last" base >theirs
		amlfs merge base ours theirs -o out || fail "$file"
		same "$(grep -ao ' \(ours\|theirs\)="1"' out | wc -l)" 2
		LC_ALL=C sed 's/ \(ours\|theirs\)="1"//g' out | cmp - base
		count=$((count + 1))
	done < <(grep -rlE --include='*.xml' '<[a-zA-Z:]*[vV]ariable name=' "$corpus"*/)
	((count > 10))
}
