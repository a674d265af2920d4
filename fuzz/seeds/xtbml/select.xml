<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType>Insured Lives Mortality</ContentType><TableName>Made up, male</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>3</ScalingFactor>
<AxisDef id="Age"><AxisName>Age</AxisName><MinScaleValue>40</MinScaleValue><MaxScaleValue>41</MaxScaleValue><Increment>1</Increment></AxisDef>
<AxisDef id="Duration"><AxisName>Duration</AxisName><MinScaleValue>1</MinScaleValue><MaxScaleValue>2</MaxScaleValue><Increment>1</Increment></AxisDef>
</MetaData><Values>
<Axis t="40"><Axis><Y t="1">1.5</Y><Y t="2">2.5</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1">1.5</Y><Y t="2">2.5</Y></Axis></Axis>
</Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor>
<AxisDef id="Age"><AxisName>Age</AxisName><MinScaleValue>42</MinScaleValue><MaxScaleValue>44</MaxScaleValue><Increment>1</Increment></AxisDef>
</MetaData><Values><Axis><Y t="42">0.01</Y><Y t="43">0.02</Y><Y t="44">0.5</Y></Axis></Values></Table>
</XTbML>
