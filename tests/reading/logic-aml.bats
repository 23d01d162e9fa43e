#!/usr/bin/env bats
# AML logic XML and Automation Objects: subtrees, charts, edits, and references into them.
# shellcheck disable=SC2154 # set by common.bash

load ../helpers/common
load ../helpers/editing
load ../helpers/logic
load ../helpers/projects

kiln=$fixtures/logic/kiln.xml

# write_models FILE: wraps the function blocks on stdin in a document.
write_models() {
	{ sed -n 1,2p "$kiln" && echo '<aml:Types>' && cat && echo '</aml:Types></aml:AMLLogic>'; } >"$1"
}

# block NAME TYPE CONTENT [ATTRIBUTES]
block() {
	echo "<aml:FunctionBlock name='$1'><aml:MainBody xsi:type='aml:$2' ${4-}>$3</aml:MainBody></aml:FunctionBlock>"
}

# gantt NAME [STEP START END]...
gantt() {
	block "$1" IML "$(printf '<aml:IMLStep name="%s" startTime="%s" endTime="%s"/>' "${@:2}")" \
		'logicModelType="GanttChart"'
}

@test "each kind of model has its subtree, in either spelling and any encoding" {
	for name in kiln system type model; do
		shows "$fixtures/logic/$name.xml" "logic/$name"
	done
	sed 's/Witer/Writer/g; s/Vender/Vendor/g; s/Statud/Status/; s/aml:/a:/g; s/:aml=/:a=/
		s/utf-8/utf-16/; s/$/\r/' "$kiln" | iconv -t utf-16 >other.xml
	shows other.xml logic/kiln
}

@test "MathML reads as infix, with the brackets that it needs" {
	local a='<ci>a</ci>' b='<ci>b</ci>' markup
	local -A formulas=(
		["<apply><minus/>$a<apply><plus/>$a$b</apply></apply>"]='a - (a + b)'
		["<apply><minus/><apply><plus/>$a$b</apply>$a</apply>"]='a + b - a'
		["<apply><divide/>$a<apply><times/>$a$b</apply></apply>"]='a / (a * b)'
		["<apply><power/><cn>-2</cn><apply><minus/>$b</apply></apply>"]='(-2) ** (-b)'
		["<apply><and/><apply><or/>$a$b</apply><apply><not/>$b</apply></apply>"]='(a OR b) AND NOT b'
		["<apply><log/><logbase><cn>2</cn></logbase>$a</apply>"]='LOG(a, logbase := 2)'
		["<apply><arcsin/><cn type='rational'>1<sep/>3</cn></apply>"]='ASIN((1 / 3))'
		["<piecewise><piece>$a<apply><leq/>$a<pi/></apply></piece><otherwise>$b</otherwise></piecewise>"]='IF a <= PI THEN a ELSE b'
		['<![CDATA[<math><apply><abs/><ci>x</ci></apply></math>]]>']='ABS(x)'
	)
	for markup in "${!formulas[@]}"; do
		block M MathematicalExpression "<aml:MathML>$markup</aml:MathML>"
	done | write_models math.xml
	amlfs dump math.xml | sed -n 's/.*body\.st\t//p' >found
	diff -u <(printf '%s;\n' "${formulas[@]}") found
}

# laid_out WORDS: presentation markup, in which a word is a token, or opens (mfrac:) or closes (:mfrac).
laid_out() {
	local word words
	read -ra words <<<"$1"
	for word in "${words[@]}"; do
		case $word in
		\<*) echo "$word" ;;
		m*:) echo "<${word%:}>" ;;
		:m*) echo "</${word#:}>" ;;
		[0-9]*) echo "<mn>$word</mn>" ;;
		[a-zA-Z]*) echo "<mi>$word</mi>" ;;
		*) echo "<mo>$word</mo>" ;;
		esac
	done
}

@test "presentation MathML reads as the formula that it shows" {
	local words formula name=100
	while IFS='#' read -r words formula; do
		block $((name++)) MathematicalExpression "<aml:MathML><math>$(laid_out "$words")</math></aml:MathML>"
		echo "${formula# };" >>wanted
	done <<-'END' | write_models math.xml
		x = mfrac: mrow: − b ± msqrt: msup: b 2 :msup − 4 a c :msqrt :mrow mrow: 2 ⁢ a :mrow :mfrac # x = (-b ± SQRT(b ** 2 - 4 * a * c)) / (2 * a)
		mfrac: 1 2 :mfrac m msup: v 2 :msup . # 1 / 2 * m * v ** 2
		a ÷ mfrac: b c :mfrac − mrow: d + e :mrow # a / (b / c) - (d + e)
		2 ( a + b msup: ) 2 :msup mrow: / :mrow c d # 2 * (a + b) ** 2 / (c * d)
		msup: mfrac: a b :mfrac mrow: − n :mrow :msup # (a / b) ** (-n)
		msup: sin 2 :msup ⁡ x + sin 2 x cos ( y ) # SIN(x) ** 2 + SIN(2 * x) * COS(y)
		msub: log 2 :msub mfenced: x :mfenced × f ( x , y ) # LOG(x, logbase := 2) * f(x, y)
		| a − | b | | ≤ mroot: x 3 :mroot ∧ ¬ c # ABS(a - ABS(b)) <= ROOT(x, degree := 3) AND NOT c
		msubsup: v mrow: m a x :mrow 2 :msubsup ≈ msub: x mrow: i + 1 :mrow :msub # v_max ** 2 ≈ x[i + 1]
		munderover: ∑ mrow: i = 1 :mrow n :munderover msub: x i :msub + n ! # SUM(x_i, lowlimit := i = 1, uplimit := n) + n!
		mover: m ˙ :mover <mspace/> msup: f ′ :msup <mtext>kg</mtext> # DOT(m) * f′ kg
		{ mtable: mtr: mtd: x :mtd mtd: <mtext>if</mtext> x ≥ 0 :mtd :mtr mtr: mtd: 0 :mtd mtd: else :mtd :mtr :mtable # IF x >= 0 THEN x ELSE 0
		( a + ] mfrac: :mfrac # (a +  ] ? / ?
	END
	amlfs dump math.xml | sed -n 's/.*body\.st\t//p' | diff -u wanted -
}

@test "presentation MathML has the block's own names, and gives way to content markup" {
	local content='<annotation-xml encoding="MathML-Content"><ci>h</ci></annotation-xml>' markup
	local -A formulas=(
		["$(laid_out 'v = h ( msub: h 1 :msub + 2 )')"]='Speed := Height * (Height[1] + 2)'
		["<semantics><mi>x</mi>$content</semantics>"]='Height'
		["<ci>$(laid_out 'msub: x 1 :msub')</ci>"]='x_1'
	)
	for markup in "${!formulas[@]}"; do
		sed -zE "s|(<aml:MathML>).*(</aml:MathML>)|\1${markup//$'\n'/ }\2|" "$kiln" >math.xml
		same "$(amlfs dump math.xml | sed -n 's/^Draught.body.st\t//p')" "${formulas[$markup]};"
	done
	block M MathematicalExpression "<aml:MathML>$(printf '<mo>(</mo><mi>sin</mi>%.0s' {1..20000})</aml:MathML>" |
		write_models deep.xml
	same "$(amlfs dump deep.xml | grep -oi sin | wc -l)" 20000
}

@test "charts show each format of time, and stay within 80 columns and 1000 lines" {
	local long
	long=$(printf '窯%.0s' {1..60})
	{
		gantt Clock Mix 08:10:00 08:40:00 Late 09:00:00 08:00:00
		gantt Night Bake 2024-03-01T22:00:00+01:00 2024-03-02T03:00:00Z
		gantt Brief 'a&#10;b' PT0.01S PT0.03S "$long" PT0S PT0.01S
		gantt Untimed Wait soon later
		gantt Vast Age -P999999999999999999Y P999999999999999999Y
		# shellcheck disable=SC2046 # three words a step
		gantt Many $(printf 'S%s PT0S PT1S ' {1..1200})
		block Wordy IML "<aml:IMLStep name='a$long'/>"
	} | write_models charts.xml
	amlfs export charts.xml out
	holds out/Clock/chart.txt \
		'       08:10   08:15   08:20   08:25   08:30   08:35   08:40' \
		'       +-------+-------+-------+-------+-------+-------+' \
		'Mix    ################################################.  30m' \
		'Late   .       .       .       .       .       .       .  ?'
	holds out/Night/chart.txt '       2024-03-01 UTC+01:00' \
		'       22:00   23:00   00:00   01:00   02:00   03:00   04:00' \
		'       +-------+-------+-------+-------+-------+-------+' \
		'Bake   ################################################.  6h'
	holds out/Brief/chart.txt \
		'                   0s      5ms     10ms    15ms    20ms    25ms    30ms' \
		'                   +-------+-------+-------+-------+-------+-------+' \
		'a b                .       .       ################################.  20ms' \
		'窯窯窯窯窯窯窯...  ################.       .       .       .       .  10ms'
	holds out/Untimed/chart.txt '[Wait]  soon .. later'
	same "$(tr -d ' \n' <out/Wordy/chart.txt)" "[a$long]"
	same "$(wc -l <out/Many/chart.txt)" 1000
	same "$(tail -n 1 out/Many/chart.txt)" '... the rest is in steps/'
	same "$(cat out/*/chart.txt | wc -L)" 80
}

@test "namesakes among steps, resources and statuses are drawn apart" {
	sed -E 's/name="(Hold|Parked|Roll)"/name="Lift"/; s/name="Cart"/name="Door"/; s/name="(Mid|In)"/name="Out"/
		s/name="Soak"/name="Done"/' "$kiln" >same.xml
	amlfs export "$kiln" apart
	amlfs export same.xml same
	same "$(grep -o '[.=/\\^#].*[.=/\\^#]' same/Charging/chart.txt)" \
		"$(grep -o '[.=/\\^#].*[.=/\\^#]' apart/Charging/chart.txt)"
	sed s/Soak/Done/ apart/Draft/chart.txt | diff -u - same/Draft/chart.txt
	diff -u <(amlfs graph "$kiln" | grep -oE '\w+ -> \w+') <(amlfs graph same.xml | grep -oE '\w+ -> \w+')
	(($(amlfs graph same.xml | grep -cE '\w+ -> \w+') > 10))
}

@test "times are saved in place, redraw the chart, and restore the bytes when put back" {
	enter logic/kiln.xml
	cp Firing/steps/Vent "$scratch/old"
	put Firing/steps/Vent 'start = PT2H' 'end = PT2H30M'
	has_line Firing/chart.txt 'Vent   .        .        .        .        #########.  30m'
	sed -i 's/PT2S/PT1.5S/' Charging/transitions/Closed-Lift
	add Relining/steps/Strip 'buffer = P1D'
	changes_are '< <aml:IMLStep name="Vent" uuid="g5" startTime="PT1H" endTime="PT1H30M">' \
		'> <aml:IMLStep name="Vent" uuid="g5" startTime="PT2H" endTime="PT2H30M">' \
		'< <aml:IMLStep name="Strip" uuid="n1" startTime="2024-02-26" endTime="2024-02-29">' \
		'> <aml:IMLStep name="Strip" uuid="n1" startTime="2024-02-26" endTime="2024-02-29" buffer="P1D">' \
		'< <aml:IMLTransition uuid="t2" refTime="PT2S">' '> <aml:IMLTransition uuid="t2" refTime="PT1.5S">'
	saved_as_shown
	cat "$scratch/old" >Firing/steps/Vent
	add Charging/transitions/Closed-Lift 'time = PT2S'
	sed -i /^buffer/d Relining/steps/Strip
	unchanged
}

@test "initial values and ST text are saved in place" {
	enter logic/kiln.xml
	put Timer/body.st 'Rung := Left < 2;'
	add Timer/variables/Rung 'initial = TRUE'
	changes_are '> <aml:InitialValue>' '> <SimpleValue value="TRUE"/>' '> </aml:InitialValue>' \
		'< <ST>Rung := Left &lt; 1;</ST>' '> <ST>Rung := Left &lt; 2;</ST>'
	put Burner/conditions/Off-Burn/body.st 'Demand AND Lit'
	has_line Burner/chart.txt '  +-- Demand AND Lit --> Burn'
	saved_as_shown
	put Burner/conditions/Off-Burn/body.st Demand
	put Timer/body.st 'Rung := Left < 1;'
	sed -i /^initial/d Timer/variables/Rung
	unchanged
	unmount

	enter logic/model.xml
	cd Hygrostat/variables
	add LIMIT 'initial = 75'
	same "$(sed "s/'75'/'50'/" "$document")" "$(<"$original")"
	has_line LIMIT 'initial = 75'
	refused EINVAL logic-initial-value add LIMIT 'initial = 256'
	refused EROFS read-only add RAW 'initial = 1'
	add LIMIT 'initial = 50'
	unchanged
}

@test "a bad time or value is refused in write, and all else is read-only" {
	enter logic/kiln.xml
	local file line
	while read -r file line; do
		refused EINVAL logic-time add "$file" "$line"
	done <<-END
		Firing/steps/Vent start = PT91M
		Firing/steps/Vent end = PT59M
		Firing/steps/Vent end = 09:00:00
		Firing/steps/Vent end = PT
		Firing/steps/Vent end =
		Relining/steps/Strip end = 2024-02-30
		Relining/steps/Cure buffer = -P1D
		Draft/steps/Soak end = PT9H
		Draft/steps/Soak end = 08:30:00+01:00
		Charging/transitions/Closed-Lift time = 2
	END
	contains "$(<.amlfs/log)" "the start 'PT91M' is after the end 'PT1H30M'"
	refused EINVAL logic-time put Firing/steps/Vent 'start = PT2H' 'end = PT1H30M'
	refused EINVAL logic-time sed -i /^end/d Firing/steps/Vent
	refused EINVAL logic-initial-value add Timer/variables/Left 'initial = 91'
	for file in Firing/{.meta,chart.txt} Charging/resources/Door \
		{Guard,Draught}/body.st; do
		refused EROFS read-only add "$file" 'next = Load'
	done
	refused EROFS read-only mkdir Firing/more
	unchanged
}

@test "a fragment finds its item by ID or unique name, used-by leads back, and both follow edits" {
	cp "$kiln" "$fixtures/logic/system.xml" .
	write_caex plant.aml <<-END
		<InstanceHierarchy Name="H"><InternalElement Name="E">
		$(uri_interface Run kiln.xml#g; uri_interface Dry system.xml#Probe)
		</InternalElement></InstanceHierarchy>
	END
	mount_project plant.aml
	cd "$mnt/H/E"
	local fragment path logic=../../@logic/kiln.xml
	points_to Dry.logic ../../@logic/system.xml/Dryer/blocks/Probe
	has_line Run.logic/.meta 'used-by = ../../../H/E/Run.interface'
	while read -r fragment path; do
		put Run.interface.d/refURI "kiln.xml#$fragment"
		points_to Run.logic "$logic$path"
	done <<-END
		Done
		Relining /Relining
		g2 /Firing/transitions/Load-Heat+Vent
		g3 /Firing
		door-open /Charging/resources/Door
		burn /Burner/steps/Burn
		m3 /Draught
		%53oak /Draft/steps/Soak
		f3 /Guard/variables/Safe
	END
	same "$(grep -rl Run.interface "$logic" | sort | xargs)" \
		"$logic/Guard/.meta $logic/Guard/variables/Safe"
	add Run.logic 'initial = TRUE'
	same "$(diff "$kiln" "$work/kiln.xml" | grep -c '^> .*value="TRUE"')" 1
	cmp "$mnt/@files/kiln.xml" "$work/kiln.xml"
	ln -s "$logic/Firing/steps/Heat" Step.logic
	holds Step.interface.d/refURI 'kiln.xml#g4'
}

@test "an interlock of the logic libraries shows its condition, and a container saves its logic" {
	local classes=AutomationMLLogicInterfaceClassLib/Interlocking
	write_plant box/plant.aml <<-END
		<InternalElement Name="Causes">
		$(uri_interface Fn kiln.xml#f | sed "s|>| RefBaseClassPath='${classes}LogicModelInterface'>|")
		$(uri_interface Ok kiln.xml#f3 | sed "s|>| RefBaseClassPath='${classes}VariableInterface'>|")
		<RoleRequirements RefBaseRoleClassPath="AutomationMLLogicRoleClassLib/InterlockingSourceGroup"/>
		</InternalElement>
	END
	cp "$kiln" box
	write_relationships box RootDocument /plant.aml
	zip_folder box box.amlx
	mount_project box.amlx
	holds "$mnt/.amlfs/interlocks/Causes/condition" 'result = Safe' 'safe-when = true' \
		'equation = Safe := Shut AND NOT Fault;'
	add "$mnt/@logic/kiln.xml/Firing/steps/Vent" 'end = PT2H'
	unmount
	unzip -p box.amlx kiln.xml | cmp - <(sed 's/endTime="PT1H30M"/endTime="PT2H"/' "$kiln")
}

@test "a broken logic document is reported, and stays under @files" {
	head -n 30 "$kiln" >cut.xml
	write_caex plant.aml <<-END
		<InstanceHierarchy Name="H"><InternalElement Name="E">$(uri_interface Run cut.xml#g)
		</InternalElement></InstanceHierarchy>
	END
	mount_project plant.aml
	cmp "$mnt/H/E/Run.file" cut.xml
	absent "$mnt/@logic/cut.xml"
	amlfs status "$mnt" | grep -E '^unreadable = .*cut\.xml:3[01]: '
	run -2 amlfs dump cut.xml
	contains "$output" 'cut.xml:3'
}

@test "the sample's PLC leads to its Gantt chart" {
	amlfs export "$sample/plant.aml" out
	has_line out/Automation/Network/PLC/Batch.logic/.meta 'kind = gantt'
	schema_valid "$sample/plant.aml"
}
