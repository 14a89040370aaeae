within Plantwide.Separators;
model CompressionSettler "A settler with hindered settling and compression, which converges with its layers (Burger and Diehl)"
  extends PartialSolidsFlux(byComponent=true, canSwell=true, imbalance="", nLayers=20, feedLayer=div(nLayers + 1, 2));

  parameter Real v0(unit="m/d", min=0) = 152.064 "Settling velocity of thin sludge";
  parameter Types.Concentration X_half(min=1) = 3870 "Solids at which hindrance halves the velocity";
  parameter Real eta(unit="1", min=1.1, max=20) = 3.58 "Steepness of the hindrance";
  parameter Types.Concentration X_crit(min=1) = 5000 "Solids above which the flocs touch and bear weight";
  parameter Real stress_slope(unit="m2/s2", min=1e-6) = 0.2 "Growth of the solids' stress with their concentration";
  parameter Real rho_solid(unit="kg/m3", min=1000) = 1050 "Density of the flocs";
  parameter Types.Concentration X_blanket(min=1) = 3000 "Solids from which a layer counts as sludge blanket";

  Types.Length blanket = thickness*blanketLayers(TSS, X_blanket) "Height of the sludge blanket";
protected
  constant Real rho_liquid(unit="kg/m3") = 998;
  constant Real gravity(unit="m/s2") = 9.81;
  final parameter Types.Length k = rho_solid*stress_slope/(gravity*(rho_solid - rho_liquid))
    "Depth over which sludge at rest thickens by the factor e";
  final parameter Types.Concentration X_peak = X_half/(eta - 1)^(1/eta) "Solids of the greatest flux";
  final parameter Real peakFlux(unit="g/(m2.d)") = X_peak*v0*(eta - 1)/eta;
  final parameter Real hindrance(unit="1") = (X_crit/X_half)^eta "At X_crit";

  Real freeFlux[nLayers](each unit="g/(m2.d)") "Of hindered settling alone";
  Real supply[nLayers](each unit="g/(m2.d)") "The most that a layer can send down";
  Real capacity[nLayers](each unit="g/(m2.d)") "The most that a layer can take from above";
  Real w[nLayers](each unit="1") "Falls from 1 as a layer is compressed; the integral of the velocity is nearly linear in it";
  Real resistance[nLayers - 1](each unit="1") "The denominator of that integral, between two layers";
  Real peclet[nLayers - 1](each unit="1") "Twice the diffusion that Godunov's flux brings, over the true one";
  Real compression[nLayers - 1](each unit="g/(m2.d)") "What the stress holds back at the floor of each layer";
equation
  for j in 1:nLayers loop
    freeFlux[j] = max(0, settleable[j])*v0/(1 + (max(Types.trace, settleable[j])/X_half)^eta);
    supply[j] = if noEvent(settleable[j] < X_peak) then freeFlux[j] else peakFlux;
    capacity[j] = if noEvent(settleable[j] < X_peak) then peakFlux else freeFlux[j];
    w[j] = (X_crit/max(X_crit, settleable[j]))^(eta - 1);
  end for;

  for j in 1:nLayers - 1 loop
    // The integral of k v dX between two layers, by the midpoint rule in w
    resistance[j] = ((w[j] + w[j + 1])/2)^(eta/(eta - 1)) + hindrance;
    peclet[j] = thickness/k*abs(1 - eta*hindrance/resistance[j]);
    compression[j] = k*v0*X_crit/(eta - 1)*(w[j] - w[j + 1])/(resistance[j]*thickness*(1 + peclet[j]/2));
    // Godunov's flux, for a flux curve with one peak
    flux[j + 1] = smoothMin(supply[j], capacity[j + 1]) - compression[j];
  end for;
  annotation (Documentation(info="<html>
<p>A secondary settler whose layers are a numerical grid, and no part of the model: more layers bring it nearer to the
solution of one partial differential equation. It has the ports of the
<a href=\"modelica://Plantwide.Separators.Settler\">Settler</a>, and conserves each component. The feed enters at half
the depth, unless <code>feedLayer</code> is set.</p>
<h4>Equations</h4>
<pre>
X = TSS - f_ns TSS_feed
v(X) = v0/(1 + (X/X_half)^eta)
settling flux = X v(X) - d(X) dX/dz, with z the depth
d(X) = k v(X) above X_crit, and 0 below
k = rho_solid stress_slope/(g (rho_solid - rho_liquid))
</pre>
<p>Between two layers, X v(X) is Godunov's flux: the lesser of what the upper one can send and the lower one can
take. The compression is the integral of d(X) from one layer's solids to the other's, over the thickness. With
w = (X_crit/X)^(eta - 1), its integrand is nearly constant:</p>
<pre>
v(X) dX = -v0 X_crit/(eta - 1) dw/(w^(eta/(eta - 1)) + (X_crit/X_half)^eta)
</pre>
<p>Godunov's flux has a diffusion of its own, |f'| h/2, with f = X v(X) and h the thickness. Added to d, it would
swell the blanket. So the compression is divided by 1 + |f'| h/(2 d), which cancels that to first order.
<a href=\"modelica://Plantwide.Separators.PartialSolidsFlux\">PartialSolidsFlux</a> has the layers' balances.</p>
<h4>Assumptions</h4>
<p>Nothing reacts, and there is no dispersion at the inlet. So until the blanket reaches the weir, the overflow has
only the solids that cannot settle, whatever the flow. All particulates move at the solids' velocity. The water's
density is 998 kg/m3.</p>
<h4>Source</h4>
<p>The B&#252;rger-Diehl model. The functions and values are those of B&#252;rger, Careaga and Diehl (2021), second-hand
from the program ReacSedim. <code>f_ns</code> is our addition, from Tak&#225;cs's model with BSM1's value.
<code>docs/how-to/separators.md#compression-settler</code> compares it with exact solutions.</p>
</html>"));
end CompressionSettler;
