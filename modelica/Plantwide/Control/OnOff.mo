within Plantwide.Control;
block OnOff "A relay with hysteresis, which decides at fixed intervals"
  extends Icons.Block;
  parameter Real lower = 0 "Below this measurement, the output becomes y_below";
  parameter Real upper = 1 "Above this measurement, the output becomes y_above";
  parameter Real y_below = 1 "Output after a low measurement";
  parameter Real y_above = 0 "Output after a high measurement";
  parameter Types.Minutes interval(min=0.01) = 1 "Time between decisions";
  parameter Types.Duration first = 0 "The day of the first decision; until then the output is y_below";

  Ports.RealInput measured(start=0) "The measurement"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));

  discrete Real low(start=1, fixed=true) "1 from a fall below 'lower' until a rise above 'upper', else 0";
  Ports.RealOutput y = low*y_below + (1 - low)*y_above "y_below or y_above"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  assert(lower <= upper, "lower must not exceed upper");
  when sample(first*Types.day, interval*Types.minute) then
    low = if measured < lower then 1 elseif measured > upper then 0 else pre(low);
  end when;
  annotation (
    Icon(graphics={
      Line(points={{-80,50},{30,50},{30,-50}}, color={0,0,127}, thickness=0.5),
      Line(points={{80,-50},{-30,-50},{-30,50}}, color={0,0,127}, thickness=0.5)}),
    Documentation(info="<html>
<p>The output is <code>y_below</code> from a fall of the measurement under <code>lower</code> until a rise over
<code>upper</code>, and then <code>y_above</code>. It can switch the air on ammonium, for example.</p>
<h4>Assumptions</h4>
<p>The relay looks at the measurement once in each <code>interval</code>, so it switches up to one interval late.
<code>docs/how-to/control.md#controllers</code> says how <code>first</code> acts in a plant's steady start.</p>
</html>"));
end OnOff;
