within Plantwide.Hydraulics;
model HeatExchanger "Gives a stream a set temperature, such as a measured one"
  extends Icons.Converter;
  extends Ports.PartialUnit;
  Ports.RealInput T(unit="degC", start=15, min=0, max=100) "Temperature of the outlet"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  outlet.Q = inlet.Q;
  outlet.T = T;
  outlet.c = inlet.c;
  annotation (Documentation(info="<html>
<p>Replaces a stream's temperature. With a <a href=\"modelica://Plantwide.Control.Logged\">logged</a> temperature, it
stands for all the heat that the tanks gain and lose.</p>
<h4>Assumptions</h4>
<p>It has no volume and no limit, and its energy is not counted.</p>
</html>"));
end HeatExchanger;
