<?xml version="1.0" encoding="iso-8859-1"?>
<!--
  FOR THERMCON'S SIMULATOR ONLY. This is not Elotech's file, and none of its numbers is Elotech's.
  A real RT7000 needs the GSDML file from its vendor. This one has only what thermcon reads.
-->
<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile">
  <ProfileBody>
    <DeviceIdentity VendorID="0xFFF0" DeviceID="0x0001">
      <VendorName Value="thermcon simulator"/>
    </DeviceIdentity>
    <ApplicationProcess>
      <DeviceAccessPointList>
        <DeviceAccessPointItem ID="access point" ModuleIdentNumber="0x00000010" FixedInSlots="0"
            PhysicalSlots="0..1" MinDeviceInterval="256" ObjectUUID_LocalIndex="1">
          <ModuleInfo><Name TextId="access point"/></ModuleInfo>
          <UseableModules>
            <ModuleItemRef ModuleItemTarget="64 zones" AllowedInSlots="1"/>
          </UseableModules>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="station" SubmoduleIdentNumber="0x00000001"><IOData/></VirtualSubmoduleItem>
          </VirtualSubmoduleList>
          <SystemDefinedSubmoduleList>
            <InterfaceSubmoduleItem ID="interface" SubslotNumber="32768" SubmoduleIdentNumber="0x00000002">
              <ApplicationRelations StartupMode="Legacy;Advanced">
                <TimingProperties SendClock="32" ReductionRatio="8 16 32 64 128 256 512"/>
              </ApplicationRelations>
            </InterfaceSubmoduleItem>
            <PortSubmoduleItem ID="port" SubslotNumber="32769" SubmoduleIdentNumber="0x00000003"/>
          </SystemDefinedSubmoduleList>
        </DeviceAccessPointItem>
      </DeviceAccessPointList>
      <ModuleList>
        <ModuleItem ID="64 zones" ModuleIdentNumber="0x00000020">
          <ModuleInfo><Name TextId="64 zones"/></ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="images" SubmoduleIdentNumber="0x00000001">
              <IOData>
                <Input>
                  <DataItem DataType="Unsigned16"/>
                  <DataItem DataType="OctetString" Length="384"/>
                  <DataItem DataType="OctetString" Length="8"/>
                </Input>
                <Output>
                  <DataItem DataType="OctetString" Length="320"/>
                  <DataItem DataType="OctetString" Length="8"/>
                </Output>
              </IOData>
              <!-- It means nothing; the simulator only refuses to start without it. -->
              <RecordDataList>
                <ParameterRecordDataItem Index="16" Length="4">
                  <Const Data="0xA5,0x00,0x00,0x00"/>
                  <Ref ByteOffset="1" DataType="Unsigned16" DefaultValue="64"/>
                  <Ref ByteOffset="3" DataType="Bit" BitOffset="2" DefaultValue="1"/>
                </ParameterRecordDataItem>
              </RecordDataList>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
      </ModuleList>
      <ExternalTextList>
        <PrimaryLanguage>
          <Text TextId="access point" Value="Simulated RT7000"/>
          <Text TextId="64 zones" Value="64 zones and channel"/>
        </PrimaryLanguage>
      </ExternalTextList>
    </ApplicationProcess>
  </ProfileBody>
</ISO15745Profile>
