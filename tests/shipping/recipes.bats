#!/usr/bin/env bats
# The scripts in contrib/recipes.
# shellcheck disable=SC2154

load ../helpers/common
load ../helpers/projects

setup() {
	common_setup
	export PATH=$repository/contrib/recipes:$PATH PYTHONDONTWRITEBYTECODE=1
	write_caex rack.aml <<-'END'
		<InstanceHierarchy Name="=A1">
		  <InternalElement Name="the &quot;big&quot;&#10;one" ID="1">
		    <Attribute Name="TypeIdentifier"><Value>@SUM(1)</Value></Attribute>
		    <Attribute Name="TypeName"><Value>Süd, 16 in</Value></Attribute>
		    <Attribute Name="Limit" AttributeDataType="xs:double"><Value>1</Value></Attribute>
		    <ExternalInterface Name="In 0" ID="2" RefBaseClassPath="Apc/Channel"/>
		    <ExternalInterface Name="In 1" ID="3" RefBaseClassPath="Apc/Channel">
		      <Attribute Name="IoType"><Value>Input</Value></Attribute>
		    </ExternalInterface>
		    <InternalElement Name="Port" ID="4">
		      <Attribute Name="TypeIdentifier"><Value>Port</Value></Attribute>
		      <Attribute Name="BuiltIn"><Value>true</Value></Attribute>
		    </InternalElement>
		  </InternalElement>
		  <InternalElement Name="Cpu" ID="5" RefBaseSystemUnitPath="Parts/Cpu">
		    <ExternalInterface Name="-S1/on&#10;off" ID="6" RefBaseClassPath="Apc/Tag">
		      <Attribute Name="LogicalAddress"><Value>0.1</Value></Attribute>
		      <Attribute Name="DataType"><Value>Bool</Value></Attribute>
		      <Attribute Name="Comment"><Value> +24 V</Value></Attribute>
		    </ExternalInterface>
		    <InternalLink Name="Wire" RefPartnerSideA="2" RefPartnerSideB="6"/>
		  </InternalElement>
		  <InternalElement Name="Cpu" ID="7" RefBaseSystemUnitPath="Parts/Cpu"/>
		  <InternalElement Name="Mirror" ID="8" RefBaseSystemUnitPath="5"/>
		</InstanceHierarchy>
		<SystemUnitClassLib Name="Parts">
		  <SystemUnitClass Name="Cpu"><ExternalInterface Name="Bus" ID="9"/></SystemUnitClass>
		</SystemUnitClassLib>
	END
	module='=A1/the "big"%0Aone'
	quoted='=A1/the ""big""%0Aone'
}

# prints_csv COMMAND...: what is on stdin, with a byte-order mark and CRLF after each row.
prints_csv() {
	quietly "$@" </dev/null >printed.csv
	diff -u <(sed '1s/^/\xef\xbb\xbf/; /"$/s/$/\r/') printed.csv
}

@test "the bill of materials counts parts, and no cell is a formula" {
	prints_csv bill-of-materials rack.aml <<-END
		"quantity","part","type name","paths"
		"1","'@SUM(1)","Süd, 16 in","'$quoted"
		"2","Parts/Cpu","","'=A1/Cpu
		=A1/Cpu~2"
	END
}

@test "the I/O list has tags with their channels, and then the spare channels" {
	prints_csv io-list rack.aml <<-END
		"signal","address","direction","type","comment","path","linked to"
		"'-S1/on
		off","0.1","","Bool","' +24 V","'=A1/Cpu/-S1%2Fon%0Aoff.interface","'$quoted/In 0.interface"
		"","","Input","","","'$quoted/In 1.interface",""
	END
}

@test "the I/O list takes in derived classes, from any document and in any spelling" {
	write_caex vendor.aml <<-'END'
		<InterfaceClassLib Name="I/O">
		<InterfaceClass Name="In" RefBaseClassPath="AutomationMLInterfaceClassLib/AutomationMLBaseInterface/Communication/SignalInterface">
		<InterfaceClass Name="Safe" RefBaseClassPath="In"/></InterfaceClass>
		<InterfaceClass Name="Loop" RefBaseClassPath="[I/O]/[Loop]"/></InterfaceClassLib>
	END
	write_caex plant.aml <<-'END'
		<ExternalReference Path="vendor.aml" Alias="v"/>
		<InstanceHierarchy Name="H"><InternalElement Name="E">
		<ExternalInterface Name="Stop" RefBaseClassPath="[v]@[I/O]/[In]/[Safe]"/>
		<ExternalInterface Name="Odd" RefBaseClassPath="v@[I/O]/[Loop]"/>
		<ExternalInterface Name="Icon"><Attribute Name="refUri"><Value>a.png</Value></Attribute></ExternalInterface>
		</InternalElement></InstanceHierarchy>
	END
	amlfs export plant.aml tree
	same "$(io-list tree/H/E | tail -n +2 | cut -d, -f1)" '"Stop"'
	run -1 unconnected-interfaces tree/H/E
	same "$output" $'Odd.interface\nStop.interface'
}

@test "unconnected interfaces are listed for a project, or for a folder in a mount" {
	run -1 unconnected-interfaces rack.aml
	same "$output" "$module/In 1.interface"
	mount_sample
	run -1 unconnected-interfaces mnt/Plant/Line1
	same "$output" $'DrainValve/Out.interface\nInletValve/In.interface'
	run -0 unconnected-interfaces mnt/Plant/Line1/Pump
	same "$output" ''
	run -2 unconnected-interfaces gone.aml
	contains "$output" gone.aml
}

@test "set-values reads what spreadsheets save" {
	local limit="\"'$quoted/Limit\"" name="\"'$quoted/TypeName\"" value=$'"\'=ü; ""a"",\nb"'
	printf '%s\n' path,value "$limit,-2.5" "$name,$value" =A1/Cpu/Left, >plain.csv
	printf '\xef\xbb\xbf%s\n' 'Title;;' >german.csv
	printf '%s\n' ';;' ' Value ;Note;PATH' "-2.5;x;$limit" "$value;;$name" ';;' |
		sed 's/$/\r/' >>german.csv
	printf '%s\t%s\r\n' path value "$limit" -2.5 "$name" "$value" | iconv -t UTF-16 >unicode.csv
	printf '%s, %s\n' path value "$limit" -2.5 "$name" "$value" >typed.csv
	iconv -t CP1252 plain.csv >legacy.csv
	run -2 set-values rack.aml legacy.csv
	contains "$output" 'legacy.csv:3: not utf-8; try --encoding'

	for form in plain german unicode typed legacy; do
		cp rack.aml $form.aml
		quietly set-values $form.aml $form.csv --encoding "$([[ $form == legacy ]] && echo cp1252 || echo utf-8)"
		cmp plain.aml $form.aml
	done
	amlfs export plain.aml tree
	holds "tree/$module/Limit" -2.5
	holds "tree/$module/TypeName" '=ü; "a",' b
}

@test "set-values names every fault and then saves nothing" {
	copy_project "$sample"
	echo kept >outside
	printf '%s\n' path,value Plant/Line1/Tank/Level,50 Plant/Line1/Pump/Speed,5000 \
		Plant/Line1/Pump/Sped,1 Plant/Line1/Feed.link,1 .amlfs/control,sync \
		"../../../../../../../..$work/outside,lost" >values.csv
	run -1 set-values "$document" values.csv
	contains "$output" "values.csv:3: cannot set 'Plant/Line1/Pump/Speed' to '5000'"
	contains "$output" 'above the maximum of 3000'
	same "$(grep -o '[0-9]: no such attribute' <<<"$output" | cut -c 1 | paste -sd ' ')" '4 5 6 7'
	holds outside kept

	while IFS='|' read -r content message; do
		printf '%b' "$content" >values.csv
		run -2 set-values "$document" values.csv
		contains "$output" "values.csv$message"
	done <<-'END'
		a,1\n|: no header
		path,value\na,1,5\n|:2: a cell has no column name
		path,value\na,1\na,2\n|:3: 'a' has another value at values.csv:2
		path,value\na,"1\nb,2\n|:2: unbalanced quotes
	END
	unchanged
}

@test "set-values overwrites no attachment, and notices two values by way of a mirror" {
	amlfs pack "$sample/plant.aml" plant.amlx
	cp plant.amlx first.amlx
	printf '%s\n' path,value Plant/Line1/Pump/Manual.file,x Plant/Line1/{Pump/Speed\,1,Spare/Speed\,2} >values.csv
	run -1 set-values plant.amlx values.csv
	contains "$output" 'values.csv:2: no such attribute'
	contains "$output" "values.csv:4: 'Plant/Line1/Spare/Speed' has another value at values.csv:3"
	cmp first.amlx plant.amlx
}

@test "the lists of a TIA Portal export agree with its XML" {
	need_corpus
	export=$corpus/lawrence-vs+project-go-tia-aml-parser/app/backend/example.xml
	mount_project "$export" -o ro
	same "$(io-list mnt | grep -c '^"[^"]')" "$(grep -c '<ExternalInterface.*/Tag"' "$export")"
	part='OrderNumber:6ES7 131-6BH01-0BA0'
	contains "$(bill-of-materials mnt)" "\"$(grep -c "$part" "$export")\",\"$part\",\"DI 16x24VDC ST\""
}

@test "a recipe ends quietly when its reader has had enough" {
	local recipe
	{
		echo '<InstanceHierarchy Name="H">'
		seq -f "$(printf '%0200d' 0)%g" 500 | sed 's|.*|<InternalElement Name="&" RefBaseSystemUnitPath="L/&">\
			<ExternalInterface Name="&" RefBaseClassPath="Apc/Channel"/></InternalElement>|'
		echo '</InstanceHierarchy>'
	} | write_caex long.aml
	for recipe in unconnected-interfaces bill-of-materials; do
		same "$({ "$recipe" long.aml 2>errors || true; } | head -n 1 | wc -l)" 1
		holds errors
	done
}
