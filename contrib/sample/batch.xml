<?xml version="1.0" encoding="utf-8"?>
<aml:AMLLogic schemaVersion="1.0" xmlns="www.iec.ch/public/TC65SC65BWG7TF10" xmlns:aml="http://www.automationml.org/IEC62714-4Ed1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <aml:WriterHeader>
    <aml:WiterName>amlfs</aml:WiterName>
    <aml:WiterID>amlfs</aml:WiterID>
    <aml:WriterVender>amlfs</aml:WriterVender>
    <aml:WriterVenderURL>https://example.org</aml:WriterVenderURL>
    <aml:WriterVersion>0.1.0</aml:WriterVersion>
    <aml:LastWritingDateTime>2024-03-01T08:30:00Z</aml:LastWritingDateTime>
  </aml:WriterHeader>
  <aml:Types>
    <aml:FunctionBlock name="BatchSequence" uuid="5faa7a66-1f7e-4514-8762-26c7e80c1de7">
      <aml:MainBody xsi:type="aml:IML" logicModelType="GanttChart">
        <aml:TimeInformation timeFormat="xsd:duration" endOfScale="PT30M" scaleInterval="PT5M"/>
        <aml:IMLStep name="OpenInlet" uuid="5d2b2500-6f67-486f-93cc-4f56d380981d" startTime="PT0M" endTime="PT1M">
          <ConnectionPointOut connectionPointOutId="1"/>
        </aml:IMLStep>
        <aml:IMLTransition uuid="4094c5b1-ba95-46f7-a21b-21c34f5f969a">
          <ConnectionPointIn><Connection refConnectionPointOutId="1"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="2"/>
        </aml:IMLTransition>
        <aml:IMLStep name="Prime" uuid="1806e7b7-d574-4c8b-b6cd-641c88dde899" startTime="PT1M" endTime="PT3M">
          <ConnectionPointIn><Connection refConnectionPointOutId="2"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="3"/>
        </aml:IMLStep>
        <aml:IMLTransition uuid="a044dae8-91a5-4a25-86c4-52a6edf68b06">
          <ConnectionPointIn><Connection refConnectionPointOutId="3"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="4"/>
        </aml:IMLTransition>
        <aml:IMLStep name="Fill" uuid="3052a95d-18c3-46fb-af3b-f67413d4b8b8" startTime="PT3M" endTime="PT15M">
          <ConnectionPointIn><Connection refConnectionPointOutId="4"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="5"/>
        </aml:IMLStep>
        <aml:IMLTransition uuid="e248bd0d-d1e6-400d-ae4f-fc076491ef61">
          <ConnectionPointIn><Connection refConnectionPointOutId="5"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="6"/>
        </aml:IMLTransition>
        <aml:IMLSimultaneousDivergence uuid="5075ff4a-10af-45c3-b7c2-eaef985f25d7">
          <ConnectionPointIn><Connection refConnectionPointOutId="6"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="7"/>
          <ConnectionPointOut connectionPointOutId="8"/>
        </aml:IMLSimultaneousDivergence>
        <aml:IMLStep name="Settle" uuid="af5d6ea0-c87c-479e-acdf-92742f7e547a" startTime="PT15M" endTime="PT22M">
          <ConnectionPointIn><Connection refConnectionPointOutId="7"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="9"/>
        </aml:IMLStep>
        <aml:IMLStep name="Sample" uuid="b44d3ef8-6dc2-4888-aa4d-0e9b8f74120b" startTime="PT17M" endTime="PT20M">
          <ConnectionPointIn><Connection refConnectionPointOutId="8"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="10"/>
        </aml:IMLStep>
        <aml:IMLSimultaneousConvergence uuid="d25011ac-a7f3-4593-80a7-1700c0ff1921">
          <ConnectionPointIn><Connection refConnectionPointOutId="9"/></ConnectionPointIn>
          <ConnectionPointIn><Connection refConnectionPointOutId="10"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="11"/>
        </aml:IMLSimultaneousConvergence>
        <aml:IMLTransition uuid="f5fdb869-b555-43b7-94c5-d6b89f9046f5">
          <ConnectionPointIn><Connection refConnectionPointOutId="11"/></ConnectionPointIn>
          <ConnectionPointOut connectionPointOutId="12"/>
        </aml:IMLTransition>
        <aml:IMLStep name="Drain" uuid="267fbf2d-b177-4e8d-ad5e-21e2acce4cd5" startTime="PT22M" endTime="PT30M">
          <ConnectionPointIn><Connection refConnectionPointOutId="12"/></ConnectionPointIn>
        </aml:IMLStep>
      </aml:MainBody>
    </aml:FunctionBlock>
  </aml:Types>
</aml:AMLLogic>
