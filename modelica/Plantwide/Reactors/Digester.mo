within Plantwide.Reactors;
model Digester "A heated anaerobic digester with a headspace (ADM1; Rosen and Jeppsson, 2006)"
  // The gases are hydrogen, methane and carbon dioxide, each in the unit of its component.
  extends PartialDigester(
    redeclare replaceable package Medium = Kinetics.ADM1,
    nGases=3,
    perKilomole={
      16000/Medium.gramsCOD[Medium.S_h2], 64000/Medium.gramsCOD[Medium.S_ch4], 12000/Medium.gramsCarbon[Medium.S_IC]},
    isMethane={0, 1, 0},
    headspace(
      start={1.1e-5/16, 1.65/64, 0.0135} .* perKilomole, nominal={1e-5/16, 1/64, 0.01} .* perKilomole));

  constant String mediumNeeds = "S_h2 S_ch4 S_IC S_co2" "A plant refuses a matrix that lacks one of these";

  Types.MassFlow hydrogen = 2*vented[1] "Hydrogen in the biogas";
  Types.Flow standard_methane = standardVolume*vented[2] "Methane in the biogas, dry at 0 degC and 101.325 kPa";
  Types.MassFlow carbon_dioxide = 44*vented[3] "Carbon dioxide in the biogas";

  Real held[Medium.n] "Amount stored, with the headspace";
  Real gas[Medium.n] "Amount drawn off as biogas, per day (negative)";
protected
  constant Integer volatile[3] = {Medium.S_h2, Medium.S_ch4, Medium.S_IC} "The component behind each gas";
  constant Real standardVolume(unit="m3/kmol") = 22.414 "Of an ideal gas at 0 degC and 101.325 kPa";
  constant Real henry25[3] = {7.8e-4, 0.0014, 0.035} "Solubility at 25 degC, kmol/(m3 bar)";
  constant Real enthalpy[3] = {-4180, -14240, -19410} "Of solution, J/mol";
  final parameter Real warming = 1/298.15 - 1/T_kelvin "From 25 degC, 1/K";
  final parameter Real henry[3] = {henry25[k]*exp(enthalpy[k]*warming/(100*R)) for k in 1:3};
  final parameter Real p_water(unit="bar") = 0.0313*exp(5290*warming) "Vapour pressure";
  Real dissolved[3] = {c[Medium.S_h2], c[Medium.S_ch4], kinetics.S_co2};
  Real dosing[Medium.n] = zeros(Medium.n) "Chemicals that are added, per m3 and day";
  Real p_inert(unit="bar") = 0 "Of a gas that takes no part";
equation
  pressure = sum(p) + p_water + p_inert;
  for k in 1:3 loop
    stripping[k] = kLa*(dissolved[k] - perKilomole[k]*henry[k]*p[k]);
  end for;
  for i in 1:Medium.n loop
    conversion[i] = kinetics.r[i] + dosing[i] - sum(if volatile[k] == i then stripping[k] else 0 for k in 1:3);
    held[i] = V*c[i] + V_gas*sum(if volatile[k] == i then headspace[k] else 0 for k in 1:3);
    gas[i] = -Q_gas*sum(if volatile[k] == i then headspace[k] else 0 for k in 1:3);
  end for;
  annotation (Documentation(info="<html>
<p>ADM1 in a <a href=\"modelica://Plantwide.Reactors.PartialDigester\">heated tank with a headspace</a>. Hydrogen,
methane and carbon dioxide pass to the headspace, which vents in proportion to its overpressure.</p>
<p>It takes the matrix of its feed: <code>adm1</code>, <code>adm1-p</code>, or any other with the components S_h2,
S_ch4 and S_IC and the species S_co2, in any units.</p>
<h4>Equations</h4>
<pre>
stripping = kLa (dissolved gas - K_H(T) p), for each of the three gases
pressure = p_H2 + p_CH4 + p_CO2 + p_water(T)
</pre>
<p>Henry's constants K_H and the vapour pressure are corrected from 25 degC to <code>T</code>.</p>
<h4>Assumptions</h4>
<p>The pH comes from the charge balance at every instant. Dissolved hydrogen is a state, like the other components.
Heating brings the feed to <code>T</code>. Neither cooling nor loss through the wall is counted.</p>
<h4>Source</h4>
<p>ADM1 is by Batstone et al. (2002). Its form and values here are those of Rosen and Jeppsson (2006) for BSM2.</p>
</html>"));
end Digester;
