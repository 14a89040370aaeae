within Plantwide.Reactors;
model Diffusers "The diffusers of a tank and their blower: oxygen transfer and power from the air flow"
  extends Icons.Block;

  parameter Types.Length depth(min=0.1, max=30) = 4.5 "Of the diffusers below the surface of the full tank";
  parameter Types.Fraction SOTE = 0 "Share of the air's oxygen that clean water takes up; 0 for 0.06 per m of depth";
  parameter Real alpha(unit="1", min=0.01, max=1.5) = 0.6 "kLa in the mixed liquor over that in clean water";
  parameter Real beta(unit="1", min=0.5, max=1) = 0.95 "Oxygen saturation in the mixed liquor over that in clean water";
  parameter Real fouling(unit="1", min=0.01, max=1) = 0.9 "kLa of the used diffusers over that of new ones";
  parameter Types.Length altitude(min=-500, max=6000) = 0 "Of the plant above sea level";
  parameter Types.Temperature T_air(min=-50, max=60) = 20 "Of the air that the blower draws";
  parameter Real efficiency(unit="1", min=0.05, max=1) = 0.7 "Of the blower with its motor";
  parameter Real inlet_loss(unit="kPa", min=0, max=20) = 1 "Pressure lost in the blower's filter";
  parameter Real outlet_loss(unit="kPa", min=0, max=100) = 7 "Pressure lost in the pipes and the diffusers";
  parameter Types.Fraction saturation_depth = 0.4 "Share of the depth whose pressure sets the mean saturation";
  parameter Types.Concentration oxygen_content(min=250, max=285) = 279 "Of air at 20 degC and 101.325 kPa";
  parameter Types.Concentration clean_saturation(min=0, max=20) = 0
    "Of oxygen in clean water at sea level; 0 to follow the temperature";

  input Types.Flow Q_air "Air flow, at 20 degC and 101.325 kPa";
  input Types.Volume volume "Liquid volume";
  input Real level(unit="1") "Depth of the water, as a share of that in the full tank";
  input Types.Temperature T "Of the liquid";

  Types.MassFlow SOTR = level*uptake*oxygen_content*Q_air/Types.gramsPerKilogram
    "Oxygen transfer to clean water at 20 degC and sea level, with no dissolved oxygen";
  Types.Rate kLa_clean = SOTR*Types.gramsPerKilogram/(volume*standardSaturation*overpressure) "In clean water at 20 degC";
  Types.Rate kLa = alpha*fouling*kLa_clean "In the mixed liquor at 20 degC";
  Types.Concentration saturation = beta*surfaceSaturation*overpressure*barometer/atmosphere
    "Of oxygen in the mixed liquor, as a mean over the depth";
  Real pressure(unit="kPa") = barometer + water*level*depth + outlet_loss "At the blower's outlet, absolute";
  Types.Power energy = atmosphere*Q_air/kilojoules*(T_air + Types.zeroCelsius)/T_standard
    *((pressure/(barometer - inlet_loss))^adiabatic - 1)/(adiabatic*efficiency) "Taken by the blower";
protected
  constant Real atmosphere(unit="kPa") = 101.325;
  constant Real water(unit="kPa/m") = 9.80665;
  constant Real kilojoules(unit="kJ/(kW.h)") = 3600;
  constant Real T_standard(unit="K") = 293.15;
  constant Real adiabatic(unit="1") = 0.4/1.4 "(gamma - 1)/gamma of air";
  constant Real thinning(unit="K/m") = 0.03418 "Gravity times the molar mass of air, over the gas constant";
  constant Types.Concentration standardSaturation = 9.09 "Of clean water at 20 degC and sea level";
  constant Real usualSOTE(unit="1/m") = 0.06 "Of fine bubbles";
  parameter Real uptake(unit="1") = if SOTE > 0 then SOTE else min(usualSOTE*depth, 0.6);
  parameter Real barometer(unit="kPa") = atmosphere*exp(-thinning*altitude/(T_air + Types.zeroCelsius));
  Real overpressure(unit="1") = 1 + saturation_depth*water*level*depth/atmosphere;
  Real x(unit="1") = Types.degree/(T + Types.zeroCelsius);
  Types.Concentration surfaceSaturation = if clean_saturation > 0 then clean_saturation else
    exp(-139.34411 + x*(1.575701e5 + x*(-6.642308e7 + x*(1.2438e10 - x*8.621949e11)))) "Benson and Krause";
  annotation (Documentation(info="<html>
<p>The part <code>diffusers</code> of every <a href=\"modelica://Plantwide.Reactors.PartialTank\">tank</a>. It turns
the tank's input <code>Q_air</code> into a kLa, a saturation and the blower's energy
(<code>docs/how-to/aeration.md</code>).</p>
<h4>Equations</h4>
<pre>
SOTR = SOTE oxygen_content Q_air
overpressure = 1 + saturation_depth depth/10.33 m
kLa = alpha fouling SOTR/(volume 9.09 overpressure)
saturation = beta S_surface(T) overpressure p_site/p_sea
energy = p_sea Q_air T_air/293.15 K ((p_out/p_in)^(2/7) - 1)/(2/7 efficiency)
</pre>
<h4>Assumptions</h4>
<p>SOTE, alpha and the pressure losses do not change with the air flow. In a tank that is not full, the depth and
SOTE fall in proportion to the level. The compression is adiabatic.</p>
</html>"));
end Diffusers;
