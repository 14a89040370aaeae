within Plantwide;
package Control "Controllers, sensors and actuators"
  annotation (Documentation(info="<html>
<p>A loop runs from a <a href=\"modelica://Plantwide.Control.Sensor\">sensor</a> through a controller and an
<a href=\"modelica://Plantwide.Control.Actuator\">actuator</a> to an input of a unit. The sensor and the actuator
can be left out. <code>docs/how-to/control.md</code> shows how a plant file wires them.</p>
</html>"));
end Control;
