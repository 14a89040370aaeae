within Plantwide.Reactors;
model Sharon "Bubble column for partial nitritation, without sludge retention (Volcke 2006, chapter 3)"
  import Plantwide.Types.day;
  extends Icons.Column;
  replaceable package Medium = Kinetics.SHARON constrainedby Kinetics.PartialMedium;
  constant String mediumNeeds = "O2 N2 TIC CO2 Z CH3OH heat" "A plant refuses a matrix that lacks one of these";
  Ports.Inlet inlet(n=Medium.n)
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Ports.Outlet outlet(n=Medium.n)
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));

  parameter Boolean constant_volume = true "The reactor overflows; otherwise Q_out is pumped from it";
  parameter Boolean constant_temperature = true "The liquid stays at T_set; otherwise it has a heat balance";
  parameter Types.Volume V(min=1e-6) = 338 "Liquid volume; the starting one where it varies";
  parameter Types.Length H(min=1e-3) = 4 "Liquid depth at volume V";
  parameter Types.Temperature T_set(min=0, max=60) = 35 "Liquid temperature; the starting one where it varies";
  parameter Types.Temperature T_ambient(min=-50, max=60) = 15 "Temperature outside the wall";
  parameter Real U_wall(unit="W/(m2.K)", min=0) = 5 "Heat transfer through the side wall: bare concrete";
  parameter Real acid_strength(unit="mol/m3", min=0) = 35930 "Protons in the acid: 96 % H2SO4 at 1835.5 kg/m3";
  parameter Real base_strength(unit="mol/m3", min=0) = 19070 "Hydroxide in the base: 50 % NaOH at 1525.3 kg/m3";
  parameter Real methanol_strength(unit="mol/m3", min=0) = 24700 "Methanol in its dose: pure, at 791.4 kg/m3";
  parameter Real mixing_power(unit="kW.h/(m3.d)", min=0) = 0.12 "Drawn while the air does not mix the liquid";
  parameter Types.Rate kLa_mixing(min=0) = 20 "Oxygen transfer from which the air mixes the liquid";
  parameter Types.SpecificEnergy pumping(min=0) = 0.04 "Energy to pump the outflow on";

  Ports.RealInput air(unit="m3/h", start=0, min=0) "Air flow at atmospheric pressure"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.RealInput Q_acid(unit="m3/d", start=0, min=0) "Acid dose"
    annotation (Placement(transformation(origin={-60,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.RealInput Q_base(unit="m3/d", start=0, min=0) "Base dose"
    annotation (Placement(transformation(origin={-30,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.RealInput Q_methanol(unit="m3/d", start=0, min=0) "Methanol dose"
    annotation (Placement(transformation(origin={30,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.RealInput Q_out(unit="m3/d", start=0, min=0) "Pumped outflow, where the volume varies"
    annotation (Placement(transformation(origin={60,-100}, extent={{-10,-10},{10,10}}, rotation=90)));

  output Types.Power aeration_energy = blower.energy "Energy for aeration";
  output Types.Power mixing_energy = if noEvent(bubbles.kLa < kLa_mixing) then mixing_power*volume else 0
    "Energy for stirring";
  output Types.Power pumping_energy = pumping*outlet.Q "Energy for pumping";
  output Types.MassFlow carbon = Q_methanol*methanol_strength*methanolCOD "External carbon, as COD";
  output Types.Flow acid = Q_acid "Acid dosed";
  output Types.Flow base = Q_base "Base dosed";
  output Types.Mass solids = volume*sum(Medium.solids .* c)/Types.gramsPerKilogram "Suspended solids held";

  Real c[Medium.n](start=Medium.start, each fixed=true, nominal=Medium.nominal) "Concentrations (mol/m3)";
  Types.Volume volume(start=V, fixed=not constant_volume, nominal=100) "Liquid volume";
  Types.Temperature T(start=T_set, fixed=not constant_temperature, nominal=10) "Liquid temperature";
  Real pH(unit="1") = kinetics.pH "Of the liquid";
  Types.Concentration oxygen = c[Medium.O2]*oxygenMass "Dissolved oxygen";

  Medium.Reactions kinetics(c=c, T=T);
  GasPhase bubbles(
    air=air, area=area, volume=volume, T=T, dissolved={c[Medium.O2], kinetics.CO2, c[Medium.N2]});
  Control.AerationEnergy blower(V=volume, kLa=bubbles.kLa);

  Real held[Medium.n] = volume*c;
  Real gas[Medium.n];
  Real dosed[Medium.n];
  Types.Flow dosedWater = Q_acid + Q_base + Q_methanol;
  Real turnover[Medium.nProcesses] = volume*kinetics.rho;
protected
  constant Real oxygenMass(unit="g/mol") = 32;
  constant Real methanolCOD(unit="kg/mol") = 0.048;
  constant Real heatCapacity(unit="kJ/(m3.K)") = 4184 "Of water";
  constant Real watt(unit="kJ/(W.d)") = 86.4;
  constant Real pi = 3.141592653589793;
  final parameter Types.Area area = V/H "Cross-section";
  final parameter Types.Length perimeter = 2*sqrt(pi*area);
  Types.Flow Q_in = inlet.Q + dosedWater;
equation
  for i in 1:Medium.n loop
    gas[i] =
      if i == Medium.O2 then bubbles.transfer[1]
      elseif i == Medium.TIC then bubbles.transfer[2]
      elseif i == Medium.N2 then bubbles.transfer[3]
      else 0;
    dosed[i] =
      if i == Medium.Z then Q_base*base_strength - Q_acid*acid_strength
      elseif i == Medium.CH3OH then Q_methanol*methanol_strength
      else 0;
  end for;

  // Equations 3.8 to 3.10
  der(c)*day = (inlet.Q*inlet.c + dosed + gas - Q_in*c)/volume + kinetics.r;

  // Equation 3.1
  if constant_volume then
    volume = V;
    outlet.Q = Q_in;
  else
    der(volume)*day = Q_in - Q_out;
    outlet.Q = Q_out;
  end if;
  assert(volume > 0.01*V, "the reactor has run empty: Q_out takes more than flows in");

  // Equation 3.13, with the doses at the liquid's temperature
  if constant_temperature then
    T = T_set;
  else
    der(T)*day = inlet.Q*(inlet.T - T)/volume
      + (kinetics.heat - watt*U_wall*perimeter/area*(T - T_ambient))/heatCapacity;
  end if;

  outlet.T = T;
  outlet.c = c;
  annotation (Documentation(info="<html>
<p>A bubble column without sludge retention, which oxidizes part of the ammonium in reject water to nitrite. It has
five reactions, pH from the charge balance, and transfer of oxygen, carbon dioxide and nitrogen to a mixed
<a href=\"modelica://Plantwide.Reactors.GasPhase\">gas phase</a>. Concentrations are in mol/m3.</p>
<p>Acid, base and methanol can be dosed.
<a href=\"modelica://Plantwide.Control.AerobicRetention\">AerobicRetention</a> gives the air its cycle, and
<code>bubbles.kLa</code> is the oxygen transfer that results.</p>
<p>It takes the matrix of its feed: <code>sharon</code>, or a variant of it such as <code>sharon-p</code>.</p>
<h4>Equations</h4>
<pre>
dc/dt = (Q c_in + dosed + gas - Q_in c)/volume + r(c, T)      (3.8 to 3.10)
d(volume)/dt = Q_in - Q_out                                   (3.1)
dT/dt = Q (T_in - T)/volume + (reaction heat - wall loss)/heat capacity   (3.13)
</pre>
<p>Q_in is the feed Q with the doses. The second equation holds only if <code>constant_volume</code> is false, and a
run then stops with a message when the reactor is empty. The third holds only if <code>constant_temperature</code>
is false. It starts at <code>T_set</code>, and the wall loss follows from <code>U_wall</code> and
<code>T_ambient</code>.</p>
<h4>Assumptions</h4>
<p>The liquid is completely mixed. Doses come at its temperature, and evaporation is left out. The aeration energy
is that of <a href=\"modelica://Plantwide.Control.AerationEnergy\">AerationEnergy</a>.</p>
<h4>Source</h4>
<p>Volcke (2006), chapter 3, whose equation numbers these are.
<code>docs/explanation/reject-water.md#deviations-from-the-thesis</code> lists where we depart from it.</p>
</html>"));
end Sharon;
