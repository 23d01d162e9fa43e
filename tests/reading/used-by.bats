#!/usr/bin/env bats
# .used-by in the directory of each object.
# shellcheck disable=SC2154,SC2164

load ../helpers/common

# users_of DIR [LINE...]: its .used-by holds exactly these symlinks, as "KIND/NAME TARGET".
users_of() {
	same "$(find "$1/.used-by" -type l -printf '%P %l\n' | LC_ALL=C sort)" "$(lines_of "${@:2}")"
}

@test ".used-by shows each kind of user" {
	mount_copy users.aml
	cd "$mnt"
	users_of Plant/Cell/Sensor 'links/Wire ../../../Wire.link' 'mappings/Sensor ../..'
	users_of Plant/Cell/Box 'idrefs/Display.V ../../../../Display/V' 'links/Wire ../../../Wire.link'
	users_of Plant/Display 'mirrors/Twin ../../../Twin'
	users_of Plant/Cell 'inner-idrefs/Display.V ../../../Display/V'
	lists Plant/Cell/Lonely/.used-by
	users_of @system-units/Units/Probe.class 'derived/Finer ../../../Finer.class' \
		'instances/Sensor ../../../../../Plant/Cell/Sensor' 'revisions/Finer ../../../Finer.class'
	lists @roles/Roles/Measuring.class/.used-by instances mappings
	absent .used-by
}

@test ".used-by follows edits, undo and a reload" {
	mount_copy users.aml
	cd "$mnt/Plant"
	lists Cell/Box/.used-by idrefs links
	echo lonely >Display/V
	lists Cell/Box/.used-by links
	absent Cell/Box/.used-by/idrefs/Display.V
	users_of Cell/Lonely 'idrefs/Display.V ../../../../Display/V'
	mv Display Panel
	mv Cell/Lonely Far
	users_of Far 'idrefs/Panel.V ../../../Panel/V'
	rm Cell/Wire.link
	lists Cell/Box/.used-by
	amlfs undo
	lists Cell/Box/.used-by links
	amlfs sync
	sed -i 's/"Wire"/"Cable"/' "$document"
	eventually test -L Cell/Box/.used-by/links/Cable
	users_of Cell/Box 'links/Cable ../../../Cable.link'
}

@test ".used-by follows a reload under a read-only mount" {
	mount_copy users.aml -o ro
	cd "$mnt/Plant/Cell"
	lists Lonely/.used-by
	lists Box/.used-by idrefs links
	absent Lonely/.used-by/idrefs
	sed -i 's/>box-item</>lonely</' "$document"
	eventually lists Lonely/.used-by idrefs
	eventually lists Box/.used-by links
	users_of Lonely 'idrefs/Display.V ../../../../Display/V'
}

@test ".used-by cannot be changed" {
	mount_copy users.aml
	cd "$mnt/Plant/Cell"
	run ! rm Box/.used-by/links/Wire
	last_error_is read-only
	run ! rmdir Lonely/.used-by
	run ! mkdir Lonely/.used-by/New
	run ! touch Lonely/.used-by/New
	run ! touch Lonely/.used-by/.swp
	run ! ln -s ../../Box Lonely/.used-by/New
	run ! mv Box/.used-by Other
	run ! mv Box/.used-by/links/Wire Other
	run ! mv Box/.used-by/links/Wire Box/.used-by/links/Wire.bak
	run ! mv Sensor Lonely/.used-by/
	run ! mv -T Sensor Lonely/.used-by
	run ! mv Sensor/Range Lonely/.used-by/Range.bak
	users_of Box 'idrefs/Display.V ../../../../Display/V' 'links/Wire ../../../Wire.link'
	unmount
	unchanged
}

@test "tools that walk the tree do not meet a .used-by that has been looked at" {
	mount_copy users.aml
	cd "$mnt/Plant"
	lists Cell/Box/.used-by idrefs links
	lists Cell/.used-by inner-idrefs
	same "$(find "$mnt" -name .used-by)" ""
	quietly cp -r Cell Copy
	users_of Copy/Box 'links/Wire ../../../Wire.link'
	quietly rm -r Copy
	mkdir Empty
	lists Empty/.used-by
	quietly rmdir Empty
	absent Empty/.used-by
	unmount
	unchanged
}

@test "the source list of a real MTP leads back to the attributes of a valve" {
	need_corpus
	mount_copy "$corpus/p2o-lab+polaris-backend/assets/mtp/MTP_Ruehrreaktor_v1.mtp" -o ro
	cd "$mnt"/ModuleTypePackage/*/CommunicationSet
	same "$(realpath -e SourceList/.used-by/*/* | grep -c /InstanceList/MFH01_BinVlv/)" 13
	same "$(realpath -e SourceList/*/.used-by/idrefs/* | grep -c /MFH01_BinVlv/)" 13
}
