#!/usr/bin/env bats
# The rules of IEC 62714-5: each with a case that breaks it, and a twin that does not.

load ../helpers/common
load ../helpers/rules

@test "devices and their endpoints" {
	judge <<'END'
@ comm-list-parent: is in 'A'; expected it in a PhysicalDevice
<IH P><IE A><IE L><RR CR/PhysicalDevice/PhysicalEndpointlist/></><RR CR/{{Logical|Physical}}Device/>
@ comm-list-parent: expected it in a LogicalDevice
<IH P><IE A><IE L><RR CR/LogicalDevice/LogicalEndpointlist/></><RR {{R/Resource|Absent/Role}}/>
@ comm-endpoint-in-list: directly on 'A'; expected it on a LogicalEndpointlist
<IH P><IE A>{{|<IE L>}}<EI x CI/LogicalEndPoint/>{{|<RR CR/LogicalDevice/LogicalEndpointlist/></>}}<RR CR/LogicalDevice/>
@ comm-endpoint-in-list 2.15: directly on 'A'
<IH P><IE A><EI x CI/LogicalEndPoint/><RR {{CR/LogicalDevice|AutomationProjectConfigurationRoleClassLib/Node}}/>
@ comm-logical-hosted: runs on no hardware
<IH P><IE App><RR CR/LogicalDevice/></><IE Box Absent/Plc><RR CR/{{Physical|Logical}}Device/>
@ comm-logical-hosted: runs on no hardware
<IH P><IE Box>{{<RR CR/PhysicalDevice/></>|}}<IE App><RR CR/LogicalDevice/></>{{|<RR CR/PhysicalDevice/>}}
@ comm-class-derived: expected one that derives from PhysicalEndPoint
<IH P><IE A><IE L><EI x Plugs/RJ45/><RR CR/PhysicalDevice/PhysicalEndpointlist/></><RR CR/PhysicalDevice/></></>
<ICL Plugs><IC RJ45 CI/{{Logical|Physical}}EndPoint/>
@ comm-from-suc: the PhysicalDevice has no class
<IH P><IE A{{| Units/Plc}}><RR CR/PhysicalDevice/></></><SCL Units><SC Plc><SR CR/PhysicalDevice/>
@ comm-from-suc: expected it to support PhysicalDevice
<IH P><IE A Units/Plc><RR CR/PhysicalDevice/></></><SCL Units><SC Plc><SR {{R/Resource|CR/PhysicalDevice}}/>
END
}

@test "networks and connections" {
	local device='<IH P><IE Top><IE Box>
<IE Ports><EI p CI/PhysicalEndPoint/><EI q CI/PhysicalEndPoint/><RR CR/PhysicalDevice/PhysicalEndpointlist/></>
<IE App><IE Eps><EI e CI/LogicalEndPoint/><RR CR/LogicalDevice/LogicalEndpointlist/></><RR CR/LogicalDevice/></>
<RR CR/PhysicalDevice/></>'
	local cable='<IE Cable><EI a CI/PhysicalEndPoint/><EI b CI/PhysicalEndPoint/><RR CR/PhysicalConnection/></>'
	local wired="$device<IE Lan>$cable<RR CR/PhysicalNetwork/></><IL p a/>"
	judge <<END
@ comm-network-separate: both physical and logical
<IH P><IE Lan><RR CR/PhysicalNetwork/>{{<RR CR/LogicalNetwork/>|}}
@ comm-connection-in-network: expected it below a PhysicalNetwork
$device<IE Lan><IE Duct>$cable</><RR CR/{{Logical|Physical}}Network/></><IL p a/><IL q b/>
@ comm-connection-ends: has one end
$device<IE Lan><IE Cable><EI a CI/PhysicalEndPoint/>{{|<EI b CI/PhysicalEndPoint/>}}<RR CR/PhysicalConnection/></>
<RR CR/PhysicalNetwork/></><IL p a/>{{|<IL q b/>}}
@ comm-end-linked: the end is loose
$wired{{|<IL b q/>}}
@ comm-end-linked: the end is loose
$wired<IL b {{a|q}}/>
@ comm-end-linked: Cable: all ends are loose
$device<IE Lan>$cable<RR CR/PhysicalNetwork/></>{{|<IL p a/><IL q b/>}}
@ comm-link-kind: the endpoint 'p' is linked to 's'
$device<IE Sensor><EI s I/Communication/SignalInterface/></><IL {{s|q}} p/>
@ comm-link-kind: the end 'b' of a connection is linked to the other layer
$wired<IL b q/><IL e {{b|q}}/>
END
}

@test "packages and datagram objects" {
	local connection='<IH P><IE Net><IE Io>' signal=I/Communication/SignalInterface
	local rest='<RR CR/LogicalConnection/></><RR CR/LogicalNetwork/>'
	local package="<RR CR/CommunicationPackage/></>"
	judge <<END
@ comm-package-role: 'd' is a DatagrammObject
$connection<IE Pdu><EI d CI/DatagrammObject/><RR {{R|CR/CommunicationPackage}}/></>$rest
@ comm-package-form: is in 'Inner'; expected it in a LogicalConnection
$connection{{<IE Inner><IE Pdu>|<IE Inner/><IE Pdu>}}<EI d CI/DatagrammObject/>$package{{</>|}}$rest
@ comm-package-form: carries nothing
$connection<IE Pdu>{{|<EI d CI/DatagrammObject/>}}$package$rest
@ comm-datagram-links: linked to one variable or signal
<IH Q><IE Plc><EI s $signal/><EI t {{I/Order|$signal}}/></></>
$connection<IE Pdu><EI d CI/DatagrammObject/><IL d s/><IL t d/>$package$rest
@ comm-datagram-layout: octetOffset is '-1'
$connection<IE Pdu><EI d CI/DatagrammObject><AT octetOffset ={{-1|0}}/></>$package$rest
@ comm-datagram-layout: numberOfBits is '0'
$connection<IE Pdu><EI d CI/DatagrammObject><AT numberOfBits ={{0|1}}/></>$package$rest
END
}

@test "the attributes of communication" {
	judge <<'END'
@ comm-attribute: BitOrder is 'MSB'; expected one of MSBFirst, LSBFirst
<IH P><IE A><AT BitOrder =MSB{{|First}}/><RR CR/LogicalDevice/></><IE Other><AT BitOrder =any/>
@ comm-attribute: IECDataType is 'STRING'
<IH P><IE A><EI x CI/LogicalEndPoint><AT IECDataType ={{STRING|LDATE}}/>
@ comm-attribute: InitialValue is not a value of BYTE: '256'
<IH P><IE A><EI x CI/LogicalEndPoint><AT IECDataType =BYTE/><AT InitialValue ={{256|16#FF}}/>
@ comm-attribute: MinLogicalValue is not a value of UINT: '-1'
<IH P><IE A><EI x CI/LogicalEndPoint><AT IECDataType ={{U|}}INT/><AT MinLogicalValue =-1/>
@ comm-attribute: BitCount is '0'
<IH P><IE A><EI x CI/LogicalEndPoint><AT AdressOffSet =8.5/><AT BitCount ={{0|8}}/>
@ comm-attribute: AdressOffSet is '-8'
<IH P><IE A><EI x CI/LogicalEndPoint><AT AdressOffSet ={{-|}}8/>
@ comm-attribute: LogicalUnit is misplaced; expected it on a logical endpoint
<IH P><IE A><EI x CI/{{Physical|Logical}}EndPoint><AT LogicalUnit =bar/>
@ comm-attribute: BitOffset is misplaced; expected it on an endpoint, connection, package or datagram object
<IH P><IE A><AT {{BitOffset|BitCount}} =1/><RR CR/LogicalDevice/>
@ comm-attribute: expected it to begin with '+'
<IH P><IE A><AT IEC81346LocationReference ={{-|+}}A1/><RR CR/PhysicalDevice/>
END
}

@test "in a split plant, an element stands where it is mirrored" {
	judge <<'END'
@ comm-connection-in-network: is in no network
<REF L part.aml/><IH P><IE Lan>{{|<IE Io L@Io/>}}<RR CR/LogicalNetwork/>
--- part.aml
<IH Q><IE Io><RR CR/LogicalConnection/>
@ comm-logical-hosted: runs on no hardware
<REF L part.aml/><IH P><IE Box>{{|<IE Apps L@Apps/>}}<RR CR/PhysicalDevice/>
--- part.aml
<IH Q><IE Apps><IE App><RR CR/LogicalDevice/>
@ comm-list-parent: is in 'Q'
<REF L part.aml/><IH P><IE App>{{|<IE Eps L@Eps/>}}<RR CR/LogicalDevice/>
--- part.aml
<IH Q><IE Eps><RR CR/LogicalDevice/LogicalEndpointlist/>
END
}
