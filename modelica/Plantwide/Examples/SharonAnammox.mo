within Plantwide.Examples;
model SharonAnammox "SHARON and Anammox on constant reject water (Volcke 2006, chapter 8)"
  extends Icons.Example;

  Ports.Source reject_water(
    redeclare package Medium = Kinetics.SHARON,
    Q=172,
    T=35,
    // TNH, TNO2, TIC, TIP, NO3, O2, N2, X_amm, X_nit, X_het, CH3OH, Z, S_I, X_I, X_P
    c={97, 0, 102, 1.5, 0, 0, 0.44, 0.01, 0.01, 0, 0, -2.560819, 0, 0, 0})
    annotation (Placement(transformation(extent={{-90,20},{-70,40}})));
  Reactors.Sharon sharon(V=338, H=4, Q_acid=0, Q_base=0, Q_methanol=0, Q_out=0)
    annotation (Placement(transformation(extent={{-40,20},{-20,40}})));
  Interfaces.SharonToAnammox to_anammox
    annotation (Placement(transformation(extent={{0,20},{20,40}})));
  Reactors.Anammox anammox(V=75, retention=0.995, kLa=0)
    annotation (Placement(transformation(extent={{40,20},{60,40}})));
  Ports.Sink effluent(redeclare package Medium = Kinetics.Anammox)
    annotation (Placement(transformation(extent={{80,20},{100,40}})));
  Control.AerobicRetention aeration(retention=1.25, Q=sharon.inlet.Q, V=sharon.volume, demand=2500)
    annotation (Placement(transformation(extent={{-70,-20},{-50,0}})));
equation
  connect(reject_water.outlet, sharon.inlet)
    annotation (Line(points={{-70,30},{-40,30}}, color={0,90,160}, thickness=0.5));
  connect(sharon.outlet, to_anammox.inlet)
    annotation (Line(points={{-20,30},{0,30}}, color={0,90,160}, thickness=0.5));
  connect(to_anammox.outlet, anammox.inlet)
    annotation (Line(points={{20,30},{40,30}}, color={0,90,160}, thickness=0.5));
  connect(anammox.outlet, effluent.inlet)
    annotation (Line(points={{60,30},{80,30}}, color={0,90,160}, thickness=0.5));
  connect(aeration.air, sharon.air)
    annotation (Line(points={{-49,-10},{-30,-10},{-30,20}}, color={0,0,127}));
  annotation (
    experiment(StopTime=8640000, Interval=900, Tolerance=1e-6),
    Diagram(coordinateSystem(extent={{-100,-30},{110,60}})),
    Documentation(info="<html>
<p>A <a href=\"modelica://Plantwide.Reactors.Sharon\">SHARON reactor</a> oxidizes about half of the ammonium in
reject water to nitrite. An <a href=\"modelica://Plantwide.Interfaces.SharonToAnammox\">interface</a> changes the
components, and an <a href=\"modelica://Plantwide.Reactors.Anammox\">Anammox reactor</a> turns ammonium and nitrite
into nitrogen gas.</p>
<p>The air is on for part of every 2 hours, and the run ends close to the repeating cycle. Plot
<code>sharon.c[1]</code> (ammonium), <code>sharon.c[2]</code> (nitrite) and <code>sharon.pH</code>. SHARON's
effluent ends with 0.89 mol of nitrite for each of ammonium.</p>
<h4>Assumptions</h4>
<p>The feed is constant. Its net charge of strong ions, Z, is the one that gives it a pH of 7.2.</p>
<h4>Source</h4>
<p>Volcke (2006), chapter 8, on the mean of that chapter's reject water. It is the plant
<code>sharon-anammox</code>, which <code>docs/reference/validation.md</code> compares with the thesis.</p>
</html>"));
end SharonAnammox;
