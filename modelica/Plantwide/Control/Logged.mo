within Plantwide.Control;
block Logged "A signal from a column of a file, such as a measured air flow"
  extends Icons.Block;
  parameter Real factor = 1 "Multiplies the logged value";
  parameter Real offset = 0 "Added to the output";

  Ports.RealInput u(start=0) "The logged value, which comes from the file"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Ports.RealOutput y = factor*u + offset "For an input to follow"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  annotation (
    Icon(graphics={Line(points={{-80,-30},{-45,35},{-10,-10},{20,55},{50,-40},{80,10}}, color={0,0,127}, thickness=0.5)}),
    Documentation(info="<html>
<p>In a plant file it takes a <code>file</code> and a <code>column</code> (<code>docs/how-to/control.md</code>), which the
run gives to <code>u</code> on the influent's clock. In an exported model, <code>u</code> is an input.</p>
<h4>Equations</h4>
<pre>
y = factor u + offset
</pre>
</html>"));
end Logged;
