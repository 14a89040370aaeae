within Plantwide.Examples;
model TwoStepNitrification "A SHARON reactor at pH 7 and 35 degC, with oxygen to spare (Volcke 2006, chapter 4)"
  import Plantwide.Types.day;
  extends Icons.Example;
  type Molar = Real(unit="mol/m3") "A molar concentration";

  parameter Types.Rate u0(min=0) = 0.8 "Dilution rate";
  parameter Molar u1(min=0) = 70 "Ammonium in the feed";
  parameter Molar u2(min=0) = 0 "Nitrite in the feed";
  parameter Molar u3(min=0) = 0 "Ammonium oxidizers in the feed";
  parameter Molar u4(min=0) = 0 "Nitrite oxidizers in the feed";

  // Table 4.1. The defaults are model I: an inhibition constant of 1e12 stands for none.
  parameter Types.Rate a1(min=0) = 2.1 "Greatest growth rate of ammonium oxidizers";
  parameter Molar b1(min=1e-12) = 4.73 "Their half saturation with ammonium";
  parameter Molar c1(min=1e-12) = 1e12 "Their inhibition by nitrite: 837 in model II";
  parameter Molar d1(min=1e-12) = 1e12 "Their inhibition by ammonium: 10 or 1000 in model III";
  parameter Types.Rate a2(min=0) = 1.05 "Greatest growth rate of nitrite oxidizers";
  parameter Molar b2(min=1e-12) = 109 "Their half saturation with nitrite";
  parameter Molar c2(min=0) = 0 "Their half saturation with ammonium: 0.01 in the general model";
  parameter Molar d2(min=1e-12) = 1e12 "Their inhibition by nitrite: 1000 in the general model";
  parameter Molar e2(min=1e-12) = 1e12 "Their inhibition by ammonium: 1000 in the general model";
  parameter Real a(unit="1", min=1) = 16 "Ammonium used per ammonium oxidizer grown";
  parameter Real b(unit="1", min=0, max=1) = 0.2 "Nitrogen in biomass";
  parameter Real d(unit="1", min=1) = 58.6 "Nitrite used per nitrite oxidizer grown";
  final parameter Real c(unit="1") = a - b "Nitrite made per ammonium oxidizer grown";

  Molar TNH(start=10, fixed=true) "Total ammonium";
  Molar TNO2(start=50, fixed=true) "Total nitrite";
  Molar X_amm(start=3, fixed=true) "Ammonium oxidizers";
  Molar X_nit(start=0.1, fixed=true) "Nitrite oxidizers";
  Real rho1(unit="mol/(m3.d)") "Growth of ammonium oxidizers";
  Real rho2(unit="mol/(m3.d)") "Growth of nitrite oxidizers";

  // No equilibrium lies beyond these bounds (equations 4.56 to 4.61).
  Molar TNH_max = u1;
  Molar TNO2_max = u2 + c*min(fastest1*X_amm_max/max(u0, 1e-12), u1/a);
  Molar X_amm_max = mostBiomass(u3, u1/a, u0, fastest1);
  Molar X_nit_max = mostBiomass(u4, (c*u1 + a*u2)/(a*d + b*c), u0, fastest2);
protected
  function haldane "The share of the greatest growth rate that a substrate allows"
    input Real substrate;
    input Real saturation;
    input Real inhibition;
    output Real share;
  algorithm
    share := (if saturation > 0 then substrate/(saturation + substrate) else 1)*inhibition/(inhibition + substrate);
  end haldane;

  function mostBiomass "The least of what the substrate can yield and of what the dilution leaves"
    input Real fed;
    input Real yielded;
    input Real dilution;
    input Real growth;
    output Real most;
  algorithm
    most := if dilution > growth then min(fed*dilution/(dilution - growth), fed + yielded) else fed + yielded;
  end mostBiomass;

  Types.Rate fastest1 = a1*u1/(b1 + u1);
  Types.Rate fastest2 = a2*haldane(min(u1, sqrt(c2*e2)), c2, e2)*haldane(min(TNO2_max, sqrt(b2*d2)), b2, d2);
equation
  // Equations 4.13, 4.14 and 4.219
  rho1 = a1*haldane(TNH, b1, d1)*c1/(c1 + TNO2)*X_amm;
  rho2 = a2*haldane(TNO2, b2, d2)*haldane(TNH, c2, e2)*X_nit;

  // Equations 4.6 to 4.9
  der(TNH)*day = u0*(u1 - TNH) - a*rho1 - b*rho2;
  der(TNO2)*day = u0*(u2 - TNO2) + c*rho1 - d*rho2;
  der(X_amm)*day = u0*(u3 - X_amm) + rho1;
  der(X_nit)*day = u0*(u4 - X_nit) + rho2;
  annotation (
    experiment(StopTime=2592000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>A chemostat with ammonium oxidizers and nitrite oxidizers, in the thesis's symbols. At the default dilution rate
the nitrite oxidizers wash out, and the reactor makes nitrite. Lower <code>u0</code> to see nitrate form, or raise
it to wash out both. <code>docs/explanation/equilibria.md#two-step-nitrification</code> finds all its steady states.</p>
<h4>Equations</h4>
<pre>
d(TNH)/dt = u0 (u1 - TNH) - a rho1 - b rho2
d(TNO2)/dt = u0 (u2 - TNO2) + c rho1 - d rho2
d(X_amm)/dt = u0 (u3 - X_amm) + rho1
d(X_nit)/dt = u0 (u4 - X_nit) + rho2
</pre>
<h4>Assumptions</h4>
<p>The pH and the temperature are constant, oxygen does not limit growth, and nothing decays.</p>
<h4>Source</h4>
<p>Volcke (2006), chapter 4.</p>
</html>"));
end TwoStepNitrification;
