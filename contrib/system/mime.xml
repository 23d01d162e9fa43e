<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/automationml-aml+xml">
    <comment>AutomationML document</comment>
    <sub-class-of type="application/xml"/>
    <generic-icon name="text-x-generic"/>
    <glob pattern="*.aml"/>
    <magic priority="60">
      <match type="string" offset="0:512" value="&lt;CAEXFile"/>
    </magic>
    <root-XML namespaceURI="http://www.dke.de/CAEX" localName="CAEXFile"/>
  </mime-type>
  <mime-type type="application/automationml-amlx+zip">
    <comment>AutomationML container</comment>
    <sub-class-of type="application/zip"/>
    <generic-icon name="package-x-generic"/>
    <glob pattern="*.amlx"/>
  </mime-type>
</mime-info>
