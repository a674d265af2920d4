<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType>Generational Mortality</ContentType><TableName>Made up, male</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>3</ScalingFactor>
<AxisDef id="Age"><AxisName>Age</AxisName><MinScaleValue>40</MinScaleValue><MaxScaleValue>41</MaxScaleValue><Increment>1</Increment></AxisDef>
<AxisDef id="Year"><AxisName>Year</AxisName><MinScaleValue>1950</MinScaleValue><MaxScaleValue>1951</MaxScaleValue><Increment>1</Increment></AxisDef>
</MetaData><Values>
<Axis t="40"><Axis><Y t="1950">1.5</Y><Y t="1951">2.5</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1950">1.5</Y><Y t="1951">2.5</Y></Axis></Axis>
</Values></Table>
</XTbML>
