within Plantwide.Reactors;
model Anammox "An unaerated tank that holds its granules back, mixed by its own gas (Volcke 2006, appendix D)"
  extends StirredTank(
    redeclare replaceable package Medium = Kinetics.Anammox, V=75, retention=0.995, mixing_power=0, T(start=35));
  constant String mediumNeeds = "X_AN" "A plant refuses a matrix that lacks one of these";
  annotation (
    Icon(graphics={
      Ellipse(extent={{-71,-73},{-49,-51}}, fillColor={200,70,50}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-63,-41},{-41,-19}}, fillColor={200,70,50}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{49,-73},{71,-51}}, fillColor={200,70,50}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{41,-41},{63,-19}}, fillColor={200,70,50}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-11,-76},{11,-54}}, fillColor={200,70,50}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>A <a href=\"modelica://Plantwide.Reactors.StirredTank\">stirred tank</a> with the Anammox matrix and a
<code>retention</code> of solids, which turns ammonium and nitrite into nitrogen gas. It starts inoculated, with 20
kg COD/m3 of granules.</p>
<p>It takes the matrix of its feed: <code>anammox</code>, or a variant of it such as <code>anammox-p</code>.</p>
<p>Nitrite inhibits Anammox, so the reactor has a working state and a poisoned one.
<code>docs/explanation/reject-water.md#what-poisons-anammox</code> gives the limits.</p>
<h4>Assumptions</h4>
<p>The granules count as suspended biomass, with no diffusion inside them. The gas that they make mixes the tank, so
stirring takes no energy.</p>
<h4>Source</h4>
<p>Volcke (2006), appendix D.</p>
</html>"));
end Anammox;
