<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="amlfs" productName="amlfs sample" productVersion="1.0.0" creationDateTime="2024-03-01T08:30:00Z"/>
  <contentHeader name="Feed pump">
    <coordinateInfo>
      <fbd>
        <scaling x="10" y="10"/>
      </fbd>
      <ld>
        <scaling x="10" y="10"/>
      </ld>
      <sfc>
        <scaling x="10" y="10"/>
      </sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes/>
    <pous>
      <pou name="PumpControl" pouType="functionBlock" globalId="pump-control">
        <interface>
          <inputVars>
            <variable name="Run" globalId="var-run">
              <type>
                <BOOL/>
              </type>
            </variable>
            <variable name="Full">
              <type>
                <BOOL/>
              </type>
            </variable>
          </inputVars>
          <outputVars>
            <variable name="InletOpen">
              <type>
                <BOOL/>
              </type>
            </variable>
            <variable name="Speed" globalId="var-speed">
              <type>
                <REAL/>
              </type>
              <initialValue>
                <simpleValue value="0.0"/>
              </initialValue>
            </variable>
          </outputVars>
          <localVars>
            <variable name="FillSpeed">
              <type>
                <REAL/>
              </type>
              <initialValue>
                <simpleValue value="1500.0"/>
              </initialValue>
            </variable>
          </localVars>
        </interface>
        <actions>
          <action name="StartPump">
            <body>
              <ST>
                <xhtml:p><![CDATA[Speed := FillSpeed;]]></xhtml:p>
              </ST>
            </body>
          </action>
          <action name="StopPump">
            <body>
              <ST>
                <xhtml:p><![CDATA[Speed := 0.0;]]></xhtml:p>
              </ST>
            </body>
          </action>
        </actions>
        <body>
          <SFC>
            <step localId="1" name="Idle" initialStep="true" globalId="step-idle">
              <position x="100" y="20"/>
              <connectionPointOut formalParameter=""/>
            </step>
            <transition localId="2">
              <position x="100" y="70"/>
              <connectionPointIn>
                <connection refLocalId="1"/>
              </connectionPointIn>
              <connectionPointOut/>
              <condition>
                <inline name="">
                  <ST>
                    <xhtml:p><![CDATA[Run AND NOT Full]]></xhtml:p>
                  </ST>
                </inline>
              </condition>
            </transition>
            <step localId="3" name="Prime" globalId="step-prime">
              <position x="100" y="100"/>
              <connectionPointIn>
                <connection refLocalId="2"/>
              </connectionPointIn>
              <connectionPointOut formalParameter=""/>
              <connectionPointOutAction formalParameter=""/>
            </step>
            <actionBlock localId="4">
              <position x="220" y="100"/>
              <connectionPointIn>
                <connection refLocalId="3"/>
              </connectionPointIn>
              <action localId="5" qualifier="S">
                <relPosition x="0" y="0"/>
                <reference name="InletOpen"/>
              </action>
            </actionBlock>
            <transition localId="6">
              <position x="100" y="150"/>
              <connectionPointIn>
                <connection refLocalId="3"/>
              </connectionPointIn>
              <connectionPointOut/>
              <condition>
                <inline name="">
                  <ST>
                    <xhtml:p><![CDATA[Prime.T >= T#2s]]></xhtml:p>
                  </ST>
                </inline>
              </condition>
            </transition>
            <step localId="7" name="Fill" globalId="step-fill">
              <position x="100" y="180"/>
              <connectionPointIn>
                <connection refLocalId="6"/>
              </connectionPointIn>
              <connectionPointOut formalParameter=""/>
              <connectionPointOutAction formalParameter=""/>
            </step>
            <actionBlock localId="8">
              <position x="220" y="180"/>
              <connectionPointIn>
                <connection refLocalId="7"/>
              </connectionPointIn>
              <action localId="9" qualifier="N">
                <relPosition x="0" y="0"/>
                <reference name="StartPump"/>
              </action>
            </actionBlock>
            <transition localId="10">
              <position x="100" y="230"/>
              <connectionPointIn>
                <connection refLocalId="7"/>
              </connectionPointIn>
              <connectionPointOut/>
              <condition>
                <inline name="">
                  <ST>
                    <xhtml:p><![CDATA[Full OR NOT Run]]></xhtml:p>
                  </ST>
                </inline>
              </condition>
            </transition>
            <step localId="11" name="Stop" globalId="step-stop">
              <position x="100" y="260"/>
              <connectionPointIn>
                <connection refLocalId="10"/>
              </connectionPointIn>
              <connectionPointOut formalParameter=""/>
              <connectionPointOutAction formalParameter=""/>
            </step>
            <actionBlock localId="12">
              <position x="220" y="260"/>
              <connectionPointIn>
                <connection refLocalId="11"/>
              </connectionPointIn>
              <action localId="13" qualifier="P">
                <relPosition x="0" y="0"/>
                <reference name="StopPump"/>
              </action>
              <action localId="14" qualifier="R">
                <relPosition x="0" y="20"/>
                <reference name="InletOpen"/>
              </action>
            </actionBlock>
            <transition localId="15">
              <position x="100" y="310"/>
              <connectionPointIn>
                <connection refLocalId="11"/>
              </connectionPointIn>
              <connectionPointOut/>
              <condition>
                <inline name="">
                  <ST>
                    <xhtml:p><![CDATA[Stop.T >= T#5s]]></xhtml:p>
                  </ST>
                </inline>
              </condition>
            </transition>
            <jumpStep localId="16" targetName="Idle">
              <position x="100" y="340"/>
              <connectionPointIn>
                <connection refLocalId="15"/>
              </connectionPointIn>
            </jumpStep>
          </SFC>
        </body>
      </pou>
      <pou name="LevelSwitch" pouType="functionBlock" globalId="level-switch">
        <interface>
          <inputVars>
            <variable name="Level">
              <type>
                <REAL/>
              </type>
            </variable>
          </inputVars>
          <outputVars>
            <variable name="Full">
              <type>
                <BOOL/>
              </type>
            </variable>
          </outputVars>
          <localVars>
            <variable name="Low">
              <type>
                <REAL/>
              </type>
              <initialValue>
                <simpleValue value="30.0"/>
              </initialValue>
            </variable>
            <variable name="High">
              <type>
                <REAL/>
              </type>
              <initialValue>
                <simpleValue value="90.0"/>
              </initialValue>
            </variable>
          </localVars>
        </interface>
        <body>
          <ST>
            <xhtml:p><![CDATA[(* Two thresholds keep the pump from starting too often. *)
IF Level >= High THEN
  Full := TRUE;
ELSIF Level <= Low THEN
  Full := FALSE;
END_IF;]]></xhtml:p>
          </ST>
        </body>
      </pou>
      <pou name="SpillGuard" pouType="functionBlock" globalId="spill-guard">
        <interface>
          <inputVars>
            <variable name="Overflow">
              <type>
                <BOOL/>
              </type>
            </variable>
            <variable name="Leak">
              <type>
                <BOOL/>
              </type>
            </variable>
          </inputVars>
          <outputVars>
            <variable name="Dry" globalId="var-dry">
              <type>
                <BOOL/>
              </type>
            </variable>
          </outputVars>
        </interface>
        <body>
          <FBD>
            <inVariable localId="1">
              <position x="20" y="30"/>
              <connectionPointOut/>
              <expression>Overflow</expression>
            </inVariable>
            <inVariable localId="2">
              <position x="20" y="60"/>
              <connectionPointOut/>
              <expression>Leak</expression>
            </inVariable>
            <block localId="3" typeName="OR">
              <position x="140" y="20"/>
              <inputVariables>
                <variable formalParameter="IN1">
                  <connectionPointIn>
                    <connection refLocalId="1"/>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="IN2">
                  <connectionPointIn>
                    <connection refLocalId="2"/>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="OUT">
                  <connectionPointOut/>
                </variable>
              </outputVariables>
            </block>
            <outVariable localId="4" negated="true">
              <position x="260" y="30"/>
              <connectionPointIn>
                <connection refLocalId="3" formalParameter="OUT"/>
              </connectionPointIn>
              <expression>Dry</expression>
            </outVariable>
          </FBD>
        </body>
      </pou>
    </pous>
  </types>
  <instances>
    <configurations/>
  </instances>
</project>
