<?xml version="1.0" encoding="utf-8"?>
<object name="twisted" type="polytope::ParameterFan&lt;Rational&gt;" xmlns="http://www.math.tu-berlin.de/polymake/#3">
  <property name="RAYS"><m><v>0 1</v><v>1 0</v><v>0 -1</v><v>-1 0</v></m></property>
  <property name="VERTICES"><m><v>0 1</v><v>1 2</v><v>2 3</v><v>0 3</v></m></property>
  <property name="PARAMETER_POS"><m><v>1 1 0 -1</v></m></property>
  <property name="PARAMETER_BOUNDS"><m><v>0 12</v></m></property>
  <property name="POINT_LIMIT" value="12"/>
</object>
