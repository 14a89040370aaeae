within Plantwide.Reactors;
model GasPhase "The bubbles of an aerated column, well mixed and in steady state (Volcke 2006, 3.5 and 3.6)"
  extends Icons.Unit;
  // Arrays hold O2, CO2 and N2, in that order.
  parameter Real transfer_coefficient(unit="1/m", min=0) = 0.6 "kLa at 20 degC over the superficial gas velocity";
  parameter Real theta(unit="1", min=1) = 1.024 "Rise of kLa per degree";
  // The thesis gives no diffusion coefficients, and only their ratios count. At 25 degC, D_CO2 is from the CRC
  // Handbook of Chemistry and Physics, and D_O2 from Cussler (1997), second-hand. D_N2 is not confirmed.
  // docs/reference/data-sources.md says how much other values would change.
  parameter Real D_O2(unit="m2/s", min=1e-12) = 2.10e-9 "Diffusion of oxygen in water";
  parameter Real D_CO2(unit="m2/s", min=0) = 1.91e-9 "Diffusion of carbon dioxide in water";
  parameter Real D_N2(unit="m2/s", min=0) = 1.88e-9 "Diffusion of nitrogen in water";
  parameter Types.Fraction y_O2 = 0.2095 "Oxygen in the air";
  parameter Types.Fraction y_CO2 = 0.00038 "Carbon dioxide in the air";
  parameter Types.Fraction y_N2 = 0.7808 "Nitrogen in the air";

  input Real air(unit="m3/h") "Air flow at atmospheric pressure";
  input Types.Area area "Cross-section of the column";
  input Types.Volume volume "Liquid volume";
  input Types.Temperature T "Liquid temperature";
  input Real dissolved[3](each unit="mol/m3") "O2, CO2 and N2 in the liquid";

  Types.Rate kLa "Oxygen transfer coefficient";
  Real transfer[3](each unit="mol/d") "From the bubbles into the liquid";
  Real offGas(unit="1", start=1, min=0.01, max=100) "Gas that leaves, per volume of air";
protected
  constant Real hours(unit="h/d") = 24;
  constant Real gasConstant(unit="J/(mol.K)") = 8.314462;
  constant Real atmosphere(unit="Pa") = 101325;
  constant Real waterWeight(unit="Pa/m") = 9810;

  function absorbed "Moles that dissolve from 1 m3 of air: equations 3.54 and 3.63, solved together"
    input Real offGas;
    input Real contact;
    input Real solubility;
    input Real fresh;
    input Real dissolved;
    output Real amount;
  algorithm
    amount := contact*(solubility*fresh - offGas*dissolved)/(offGas + contact*solubility);
    annotation(Inline=false);
  end absorbed;

  Real kelvin = T + Types.zeroCelsius;
  Real molarVolume = gasConstant*kelvin/atmosphere "Equation 3.60";
  Real head(unit="1") = waterWeight*volume/area/atmosphere "Pressure of the liquid at the bottom, in atmospheres";
  Real henry[3] = {
    -403 + 2.52*kelvin - 3.56e-3*kelvin^2,
    2.8 - 3.87e-2*kelvin + 1.12e-4*kelvin^2,
    -747 + 4.74*kelvin - 6.77e-3*kelvin^2} "Gas over liquid concentration (Table 3.6)";
  Real solubility[3] = {(1 + head/2)/henry[i] for i in 1:3} "Equation 3.68";
  Real fresh[3] = {y_O2, y_CO2, y_N2}/molarVolume "Concentrations in the air";
  // kLa is proportional to the air flow, so balances per m3 of air also hold with the air off.
  Real contact[3] = transfer_coefficient*volume/area*log(1 + head)/head*theta^(T - 20)
    *{1, sqrt(D_CO2/D_O2), sqrt(D_N2/D_O2)} "kLa times volume over air flow (equations 3.64 to 3.66)";
equation
  assert(T > 0 and T < 60, "the liquid has left the range of the gas solubilities, 0 to 60 degC");
  kLa = contact[1]*hours*air/volume;
  offGas = 1 - molarVolume*sum(absorbed(offGas, contact[i], solubility[i], fresh[i], dissolved[i]) for i in 1:3)
    "Equation 3.61";
  transfer = hours*air*{absorbed(offGas, contact[i], solubility[i], fresh[i], dissolved[i]) for i in 1:3};
  annotation (
    Icon(graphics={
      Ellipse(extent={{-80,-80},{10,10}}, fillColor={217,236,249}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{10,-20},{80,50}}, fillColor={217,236,249}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-45,35},{5,85}}, fillColor={217,236,249}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The part <code>bubbles</code> of <a href=\"modelica://Plantwide.Reactors.Sharon\">Sharon</a>. From the air flow
it gives the transfer of oxygen, carbon dioxide and nitrogen. It has no ports, and is no unit by itself.</p>
<h4>Equations</h4>
<pre>
kLa = transfer_coefficient v_gas theta^(T - 20), for oxygen
transfer = kLa volume (saturation - dissolved), for each gas
</pre>
<p>v_gas is the superficial gas velocity, averaged over the depth. The kLa of another gas goes with the square root
of its diffusion coefficient. Each saturation follows by Henry's law from the gas that leaves, at the pressure of
half the depth.</p>
<h4>Assumptions</h4>
<p>The bubbles are well mixed and in steady state. Their balances are solved together for 1 m3 of air, so they also
hold with the air off. The solubilities hold from 0 to 60 degC.</p>
<h4>Source</h4>
<p>Volcke (2006), sections 3.5 and 3.6. The thesis gives no diffusion coefficients;
<code>docs/reference/data-sources.md</code> says where ours come from.</p>
</html>"));
end GasPhase;
