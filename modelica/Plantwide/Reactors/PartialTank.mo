within Plantwide.Reactors;
partial model PartialTank "What all tanks share: kinetics, aeration, stripping, energy and the ledger's accounts"
  extends Ports.PartialUnit;

  parameter Types.Concentration saturation(min=0) = 8 "Oxygen saturation at 15 degC, for kLa and kLa_surface";
  parameter Real theta(unit="1", min=1, max=1.2) = 1.024 "Factor on kLa for each degree above 15 degC";
  parameter Real aeration_efficiency(unit="g/(kW.h)", min=1) = 1800 "Oxygen transferred to clean water, for kLa";
  parameter Real mixing_power(unit="kW.h/(m3.d)", min=0) = 0.12 "Stirring, while the air does not mix";
  parameter Types.Rate kLa_mixing(min=0) = 20 "The least kLa at which the air mixes the tank";
  parameter Types.Rate kLa_surface(min=0) = 0 "Further transfer through the surface at 15 degC, which takes no energy";

  Ports.RealInput kLa(unit="1/d", start=0, min=0) "Oxygen transfer coefficient at 15 degC"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  input Types.Flow Q_air(min=0) = noAirFlow "Air flow to the diffusers at 20 degC and 101.325 kPa, in place of kLa";

  Real c[Medium.n](start=Medium.start, each fixed=true, nominal=Medium.nominal) "Concentrations";
  Types.Temperature T(start=15, fixed=true) "Temperature";
  Types.Volume volume "Liquid volume now";
  Types.Concentration TSS = sum(Medium.solids .* c) "Suspended solids";
  Types.Rate kLa_effective = aeratedShare*kLa + kLa_diffusers "The kLa in effect at 15 degC, from kLa or Q_air";
  replaceable Medium.Reactions kinetics(c=c, T=T);
  Diffusers diffusers(Q_air=aeratedShare*Q_air, volume=volume, level=filledShare, T=T);

  output Types.Power aeration_energy = saturation*volume*(aeratedShare*kLa)/aeration_efficiency + diffusers.energy
    "Energy for aeration";
  output Types.Power mixing_energy = if noEvent(kLa_effective < kLa_mixing) then mixing_power*volume else 0
    "Energy for stirring";
  output Types.Mass solids = volume*TSS/Types.gramsPerKilogram "Suspended solids held";

  Real held[Medium.n] = volume*c "Amount stored";
  Real gas[Medium.n] = volume*aeration "Amount taken from the air, per day";
  Real turnover[Medium.nProcesses] = volume*kinetics.rho "Extent of each process, per day";
protected
  constant Types.Temperature T_reference = 15;
  Types.Flow noAirFlow "A variable and not a number, so that a plant compiles the diffusers only where it sets Q_air";
  Real aeratedShare(unit="1") = 1 "Of kLa and Q_air, which a schedule may shut off";
  Real filledShare(unit="1") = 1 "Depth of the water, as a share of that in the full tank";
  Real warming(unit="1") = (T + Types.zeroCelsius)/(T_reference + Types.zeroCelsius);
  Real solubility(unit="1") = exp(30.357626*(1/warming - 1) + 24.4526*log(warming))
    "Of oxygen, relative to 15 degC (van 't Hoff; 30.357626 is 8747.55 K over 288.15 K)";
  Real transferFactor(unit="1") = exp(log(theta)*(T - T_reference)/Types.degree);
  Types.Rate kLa_diffusers = diffusers.kLa/theta^5 "From 20 to 15 degC";
  Types.Rate transfer = (kLa_effective + kLa_surface)*transferFactor;
  Real surfaceDeficit[Medium.n] =
    {if Medium.oxygen[i] > 0 then Medium.oxygen[i]*saturation*solubility - c[i] else kinetics.r_air[i] for i in 1:Medium.n}
    "Uptake from the air, per unit of kLa";
  Real bubbleDeficit[Medium.n] =
    {if Medium.oxygen[i] > 0 then Medium.oxygen[i]*diffusers.saturation - c[i] else surfaceDeficit[i] for i in 1:Medium.n}
    "The same for the diffusers, which have an oxygen saturation of their own";
  Real aeration[Medium.n] = transfer*surfaceDeficit + kLa_diffusers*transferFactor*(bubbleDeficit - surfaceDeficit)
    "Per m3 and day";
equation
  assert(kLa > -0.01, "kLa is negative: give its controller a y_min of 0");
  assert(Q_air > -Types.shortfall, "Q_air is negative: give its controller a y_min of 0");
  noAirFlow = 0;
  annotation (Documentation(info="<html>
<p>The base of every tank in which a matrix's processes run under air. A subclass gives <code>volume</code>, the
outlet, and the balances of <code>c</code> and <code>T</code>, in which it adds <code>kinetics.r + aeration</code>.
If it holds more than its liquid, it modifies <code>solids</code>, <code>held</code> and <code>turnover</code>.</p>
<p>Aerate a tank by one of two inputs. <code>kLa</code> is the benchmarks' way. <code>Q_air</code> is the air flow in
m3/d to its <a href=\"modelica://Plantwide.Reactors.Diffusers\">diffusers</a>, and a controller may drive it as it
would kLa. In Modelica, write <code>tank(kLa=0, Q_air=controller.y)</code>. <code>kLa_effective</code> is the kLa that
results from either.</p>
<h4>Equations</h4>
<pre>
kLa_effective = kLa + diffusers.kLa theta^(15 - 20)
transfer = (kLa_effective + kLa_surface) theta^(T - 15)
aeration = transfer (S_sat(T) - c), for oxygen
aeration = transfer sqrt(D/D_O2) (c_sat(T) - c), for each dissolved gas of the matrix
aeration_energy = saturation volume kLa/aeration_efficiency + diffusers.energy
</pre>
<p>For kLa and <code>kLa_surface</code>, the oxygen saturation S_sat is <code>saturation</code> at 15 degC, and follows
van 't Hoff's equation. For the diffusers' part of the transfer it is <code>diffusers.saturation</code>. While
<code>kLa_effective</code> is below <code>kLa_mixing</code>, stirring takes <code>mixing_power</code> for each m3.</p>
<p>The matrix gives the diffusion coefficient D and the saturation c_sat of each gas that it declares, such as
N2O (<code>docs/how-to/greenhouse-gases.md</code>). With no air, gases pass only by <code>kLa_surface</code>, and so does
oxygen.</p>
<h4>Assumptions</h4>
<p>The bubbles keep the make-up of the air, which overstates the stripping of a very soluble gas.</p>
<h4>Source</h4>
<p>BSM2, for aeration by kLa.</p>
</html>"));
end PartialTank;
