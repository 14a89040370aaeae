within Plantwide.Reactors;
model OpenReactor "A tank of a tailored model, which exchanges all its gases with the air (Grau et al., 2007)"
  // The matrix has the gas transfers, so the tank adds no oxygen itself, and saturation only prices the air.
  extends StirredTank(
    redeclare replaceable package Medium = Kinetics.Tailored_example,
    saturation=10.2,
    kinetics(kLa=transfer),
    surfaceDeficit=kinetics.r_air);

  Ports.RealOutput pH = kinetics.pH "Of the liquid"
    annotation (Placement(transformation(extent={{90,-60},{110,-40}})));
  annotation (Documentation(info="<html>
<p>The <a href=\"modelica://Plantwide.Reactors.StirredTank\">stirred tank</a> for a tailored model
(<code>docs/how-to/tailoring.md</code>). Every gas passes to or from the air in proportion to <code>kLa</code>.</p>
<h4>Assumptions</h4>
<p>The matrix holds the gas transfers and the pH. Henry's law sets the oxygen saturation, so <code>saturation</code>
counts only in the aeration energy. With <code>Q_air</code>, oxygen tends to the saturation of the diffusers.</p>
<h4>Source</h4>
<p>Grau, de Gracia, Vanrolleghem and Ayesa (2007).</p>
</html>"));
end OpenReactor;
