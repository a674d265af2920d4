<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType>Population Mortality</ContentType><TableName>Made up, male</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor>
<AxisDef id="Age"><AxisName>Age</AxisName><MinScaleValue>40</MinScaleValue><MaxScaleValue>50</MaxScaleValue><Increment>5</Increment></AxisDef>
</MetaData><Values><Axis><Y t="40">0.01</Y><Y t="45">0.02</Y><Y t="50">0.5</Y></Axis></Values></Table>
</XTbML>
