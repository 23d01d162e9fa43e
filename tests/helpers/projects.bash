# shellcheck shell=bash
# shellcheck disable=SC2154 # set by common.bash
# Builds small projects on the spot: documents, references and containers.

# write_plant FILE [VERSION]: stdin is the content of the hierarchy "Plant".
write_plant() {
	{
		echo '<InstanceHierarchy Name="Plant">'
		cat
		echo '</InstanceHierarchy>'
	} | write_caex "$@"
}

# mount_plant [VERSION]: write_plant, mount it, and step into the hierarchy.
mount_plant() {
	document=$work/project/plant.aml
	write_plant "$document" "$@" && mount_project "$document" && cd "$mnt/Plant" || return
}

# uri_interface NAME URI: the XML of an interface with that refURI.
uri_interface() {
	printf '<ExternalInterface Name="%s"><Attribute Name="refURI"><Value>%s</Value></Attribute>' "$@"
	echo '</ExternalInterface>'
}

# write_relationships FOLDER [TYPE TARGET]...: the bookkeeping of an OPC package.
write_relationships() {
	local folder=$1 base=http://schemas.openxmlformats.org/package/2006
	shift
	mkdir -p "$folder/_rels"
	cat >"$folder/[Content_Types].xml" <<-END
		<Types xmlns="$base/content-types">
		<Default Extension="aml" ContentType="model/vnd.automationml+xml"/>
		<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
		</Types>
	END
	{
		echo "<Relationships xmlns=\"$base/relationships\">"
		while (($#)); do
			printf '<Relationship Id="R%d" Type="%s" Target="%s"/>\n' "$#" \
				"http://schemas.automationml.org/container/relationship/$1" "$2"
			shift 2
		done
		echo '</Relationships>'
	} >"$folder/_rels/.rels"
}

# zip_folder FOLDER ARCHIVE [ZIP-OPTION...]
zip_folder() {
	local archive
	archive=$(realpath "$2")
	(cd "$1" && zip -qrX "${@:3}" - . >"$archive")
}
