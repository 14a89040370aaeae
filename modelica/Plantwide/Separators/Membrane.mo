within Plantwide.Separators;
model Membrane "The membrane of a membrane bioreactor: it passes the solubles and holds back the solids"
  extends Icons.Membrane;
  extends PartialSludgeReturn;

  parameter Types.Area area(min=1e-6) = 40000 "Membrane surface";
  parameter Types.Fraction retention = 0.9999 "Share of the particulates that the membrane holds back";
  parameter Real flux_max(unit="l/(m2.h)", min=0) = 40 "The greatest flux that the membrane sustains; a run warns above it";
  parameter Real holdup(unit="m3/m2", min=1e-6) = 0.002 "Sludge within the modules, for each m2 of membrane";
  parameter Types.SpecificEnergy permeate_pumping(min=0) = 0.02 "Energy to draw the permeate";
  parameter Real scouring(unit="kW.h/(m2.d)", min=0) = 0.12 "Energy for the air that scours each m2 of membrane";

  Real c[Medium.n](start=Medium.start, each fixed=true, nominal=Medium.nominal) "Concentrations of the retained sludge";
  Types.Temperature T(start=15, fixed=true) "Temperature";
  Types.Concentration TSS = sum(Medium.solids .* c) "Suspended solids of the retained sludge";

  output Real flux(unit="l/(m2.h)") = litresPerHour*outlet.Q/area "Permeate for each m2 of membrane";
  output Types.Power pumping_energy = sludgePumping + permeate_pumping*outlet.Q "Energy for pumping";
  output Types.Power aeration_energy = scouring*area "Energy for scouring";
  output Types.Mass solids = V*TSS/Types.gramsPerKilogram "Suspended solids held";

  Real held[Medium.n] = V*c "Amount stored";
protected
  constant Real litresPerHour(unit="l.d/(m3.h)") = 1000/24 "In one m3/d";
  final parameter Types.Volume V = holdup*area;
equation
  for i in 1:Medium.n loop
    outlet.c[i] = (1 - retention*Medium.particulate[i])*c[i];
    V*der(c[i])*Types.day = inlet.Q*inlet.c[i] - outlet.Q*outlet.c[i] - (Q_return + Q_waste)*c[i];
  end for;
  V*der(T)*Types.day = inlet.Q*(inlet.T - T);
  outlet.T = T;
  return_sludge.T = T;
  return_sludge.c = c;
  waste_sludge.T = T;
  waste_sludge.c = c;
  annotation (Documentation(info="<html>
<p>A membrane in a settler's place, with the same <a href=\"modelica://Plantwide.Separators.PartialSludgeReturn\">ports
and pumps</a>. The outlet is the permeate, and takes all that is not returned or wasted.</p>
<h4>Equations</h4>
<pre>
Q_permeate = Q_in - Q_return - Q_waste
flux = Q_permeate/area
c_permeate = (1 - retention) c for particulates, and c for solubles
holdup area dc/dt = Q_in c_in - Q_permeate c_permeate - (Q_return + Q_waste) c
pumping_energy = permeate_pumping Q_permeate + return_pumping Q_return + waste_pumping Q_waste
aeration_energy = scouring area
</pre>
<h4>Assumptions</h4>
<p>The sludge within the modules is mixed, and nothing reacts in it. The scouring air brings no oxygen. For a
membrane tank, put an aerated tank before this unit.</p>
<p>The membrane does not foul, and passes any flow. The flux is net of backwashing and relaxation. A run warns where
it is above <code>flux_max</code>.</p>
<h4>Source</h4>
<p>The equations are mass balances. The defaults are our own round figures for immersed modules, to be replaced by
the supplier's (<code>docs/how-to/separators.md#membrane</code>).</p>
</html>"));
end Membrane;
