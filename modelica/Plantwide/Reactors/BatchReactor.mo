within Plantwide.Reactors;
model BatchReactor "A sequencing batch reactor, with a buffer for the influent that arrives between its fills"
  extends Icons.Batch;

  parameter Types.Volume V(min=1e-6) = 3000 "Liquid volume at the top water level";
  parameter Types.Volume V_decant(min=1e-7) = 1000 "Between the top and the bottom water level";
  parameter Types.Volume V_buffer(min=0) = 1000 "Of the buffer in which influent waits";
  parameter Types.Length depth(min=0.1, max=30) = 5 "At the top water level; the diffusers lie on the floor";
  parameter Real cycle(unit="h", min=0.05, max=720) = 6 "From one fill to the next; what the phases leave of it is idle";
  parameter Real fill(unit="h", min=0.01) = 1 "First phase: filling, stirred";
  parameter Real stir(unit="h", min=0) = 0.5 "Second phase: stirring without air";
  parameter Real aerate(unit="h", min=0) = 2.75 "Third phase: aeration";
  parameter Real settle(unit="h", min=0) = 1 "Fourth phase: settling";
  parameter Real decant(unit="h", min=0.01) = 0.75 "Fifth phase: decanting to the bottom water level";
  parameter Real aerated_fill(unit="h", min=0) = 0 "The last part of the fill, in which the air is on";
  parameter Real waste(unit="h", min=0.01) = 0.25 "The time just before settling, in which mixed liquor is wasted";
  parameter Real offset(unit="h", min=0) = 0 "When a fill begins, after the start of day 0";
  parameter Real SVI(unit="ml/g", min=10, max=1000) = 100 "Sludge volume index";
  parameter Real v0(unit="m/d", min=0) = 474 "Settling velocity of thin sludge";
  parameter Real r_h(unit="m3/g", min=0) = 0.000576 "Hindrance of settling";
  parameter Types.Fraction f_ns = 0.00228 "Share of the solids that does not settle";
  parameter Types.SpecificEnergy pumping_waste(min=0) = 0.05 "Energy to pump waste sludge";

  extends PartialTank(
    volume(start=V - V_decant, fixed=true, nominal=V),
    diffusers(final depth=depth),
    aeratedShare=aerating,
    filledShare=volume/V,
    mixing_energy=if noEvent(kLa_effective < kLa_mixing) then mixing*mixing_power*volume else 0,
    held=volume*c + (buffered + sump)*c_buffer,
    turnover=reacting*volume*kinetics.rho);

  Ports.RealInput Q_waste(unit="m3/d", start=0, min=0) "Mixed liquor wasted, as a mean over the cycle"
    annotation (Placement(transformation(origin={-50,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.Outlet waste_sludge(n=Medium.n)
    annotation (Placement(transformation(extent={{90,-80},{110,-60}})));

  Real filling(unit="1") = if time < began + fillEnd then 1 else 0 "1 during the fill, and otherwise 0";
  Real aerating(unit="1") =
    if time < began + fillAir then 0 elseif time < began + fillEnd then 1
    elseif time < began + stirEnd then 0 elseif time < began + aerateEnd then 1 else 0 "1 while the air is on";
  Real decanting(unit="1") = if time < began + settleEnd then 0 elseif time < began + decantEnd then 1 else 0
    "1 during the decant";
  Types.Length level = depth*volume/V "Of the water, above the floor";
  Types.Length sludge_level = if reacting > 0.5 then level else min(level, max(sinkingLevel, packedLevel))
    "Of the top of the sludge, above the floor";
  Types.Volume buffered(start=0, fixed=true, nominal=V) "Influent in the buffer";
  Real c_buffer[Medium.n](each start=0, each fixed=true, nominal=Medium.nominal) "Concentrations in the buffer";
  Types.Temperature T_buffer(start=15, fixed=true) "Temperature in the buffer";
  Types.Flow Q_decant = decanting*max(0, settledVolume - bottom)/(decantEnd - settleEnd)*Types.day
    *ramp(volume/bottom - 1 + 2*band, band) "Flow through the decanter";

  output Types.Flow Q_overflow = (1 - admitted)*inlet.Q*ramp((buffered - V_buffer)/V + band, band)
    "Influent that passes the full buffer, untreated";
  output Types.MassFlow decanted_sludge = Q_decant*drawn*TSS/Types.gramsPerKilogram "Solids that the decanter draws from the sludge";
  output Types.Flow Q_unwasted = Q_asked - waste_sludge.Q "What Q_waste asks for below the bottom water level";
  output Types.Power pumping_energy = pumping_waste*waste_sludge.Q "Energy for pumping";
protected
  constant Real band(unit="1") = 0.001 "Of a volume, over which a level switch acts";
  constant Real rinse(unit="1") = 1e-4 "Of the fill passes through the buffer, so that an unused one settles too";
  constant Types.Length clearance = 0.1 "Sludge that is nearer to the surface enters the decanter";
  constant Real millilitres(unit="ml/m3") = 1e6;
  constant Real longAgo(unit="s") = 11000*Types.day "Before any search for the steady state begins";
  constant Real lead(unit="s") = 0.001 "The schedule runs early, so that a sample at a switch shows the phase that begins";
  // Whole minutes, so that the samples of a run can fall on every switch.
  parameter Real period(unit="s") = Types.minute*floor(60*cycle + 0.5);
  parameter Real fillEnd(unit="s") = Types.minute*floor(60*fill + 0.5);
  parameter Real fillAir(unit="s") = fillEnd - Types.minute*floor(60*aerated_fill + 0.5);
  parameter Real stirEnd(unit="s") = fillEnd + Types.minute*floor(60*stir + 0.5);
  parameter Real aerateEnd(unit="s") = stirEnd + Types.minute*floor(60*aerate + 0.5);
  parameter Real wasteStart(unit="s") = aerateEnd - Types.minute*floor(60*waste + 0.5);
  parameter Real settleEnd(unit="s") = aerateEnd + Types.minute*floor(60*settle + 0.5);
  parameter Real decantEnd(unit="s") = settleEnd + Types.minute*floor(60*decant + 0.5);
  parameter Real delay(unit="s") = Types.minute*floor(60*offset + 0.5);
  parameter Real firstFill(unit="s") = delay - lead - period*floor(longAgo/period);
  parameter Types.Volume bottom = V - V_decant;
  parameter Types.Volume sump = band*V "Stays in the buffer, which so always has a concentration";

  discrete Real began(unit="s", start=delay - lead - period*ceil(delay/period), fixed=true) "When the present cycle began";
  discrete Types.Volume batch(start=0, fixed=true) "What the buffer held then";
  discrete Types.Flow meanWaste(start=0, fixed=true) "Q_waste when the pump last started";
  discrete Types.Volume settledVolume(start=V - V_decant, fixed=true) "What the tank held when it last began to settle";

  Real mixing(unit="1") = if time < began + aerateEnd then 1 else 0;
  Real reacting(unit="1") = if time < began + aerateEnd then 1 elseif time < began + decantEnd then 0 else 1;
  Real admitted(unit="1") = filling*(1 - ramp(volume/V - 1, band)) "The fill stops at the top water level";
  Types.Flow Q_direct = (1 - rinse)*admitted*inlet.Q;
  Types.Flow Q_stored = inlet.Q - Q_direct - Q_overflow;
  Types.Flow Q_released = admitted*(rinse*inlet.Q + batch/fillEnd*Types.day*ramp(buffered/sump + 0.5, 0.25));
  Types.Flow Q_asked = if time < began + wasteStart then 0 else mixing*meanWaste*period/(aerateEnd - wasteStart);
  Real shrinkage(unit="1") = volume/settledVolume;
  Types.Length sinkingLevel = depth*settledVolume/V - v0*exp(-r_h*TSS*shrinkage)*(time - began - aerateEnd)/Types.day;
  Types.Length packedLevel = level*TSS*SVI/millilitres;
  Real drawn(unit="1") = 1 - ramp(level - sludge_level, clearance) "Share of the decant that is mixed liquor";
  Real decanted[Medium.n] = {c[i]*(1 - Medium.particulate[i]*(1 - drawn)*(1 - f_ns*shrinkage)) for i in 1:Medium.n};
equation
  assert(V_decant < V, "the decant is as large as the tank or larger. Make V_decant smaller than V");
  assert(decantEnd <= period, "the phases take longer than the cycle. Shorten them, or lengthen the cycle");
  assert(fillAir >= 0, "aerated_fill is a part of the fill, and cannot be longer");
  assert(wasteStart >= 0, "sludge is wasted while the tank is mixed, so waste cannot be longer than fill, stir and aerate together");
  assert(offset < cycle, "the offset must be shorter than the cycle");
  assert(Q_waste > -Types.shortfall, "the waste pump is asked for a negative flow");
  when sample(firstFill, period) then
    began = time;
    batch = max(0, buffered);
  end when;
  when sample(firstFill + wasteStart, period) then
    meanWaste = Q_waste;
  end when;
  when sample(firstFill + aerateEnd, period) then
    settledVolume = volume;
  end when;

  der(buffered)*Types.day = Q_stored - Q_released;
  der(T_buffer)*Types.day = Q_stored*(inlet.T - T_buffer)/(buffered + sump);
  der(volume)*Types.day = Q_direct + Q_released - Q_decant - waste_sludge.Q;
  der(T)*Types.day = (Q_direct*(inlet.T - T) + Q_released*(T_buffer - T))/volume;
  for i in 1:Medium.n loop
    der(c_buffer[i])*Types.day = Q_stored*(inlet.c[i] - c_buffer[i])/(buffered + sump);
    der(c[i])*Types.day = (Q_direct*(inlet.c[i] - c[i]) + Q_released*(c_buffer[i] - c[i]) + Q_decant*(c[i] - decanted[i]))/volume
      + reacting*kinetics.r[i] + aeration[i];
    outlet.c[i] = (Q_decant*decanted[i] + Q_overflow*inlet.c[i])/max(outlet.Q, Types.trickle);
  end for;
  outlet.Q = Q_decant + Q_overflow;
  outlet.T = T + Q_overflow*(inlet.T - T)/max(outlet.Q, Types.trickle);
  waste_sludge.Q = Q_asked*ramp(volume/bottom - 1, band);
  waste_sludge.T = T;
  waste_sludge.c = c;
  annotation (Documentation(info="<html>
<p>One tank that fills, is stirred, is aerated, settles and is decanted, in a cycle (<code>docs/how-to/batch-reactors.md</code>).
It takes a continuous influent. What arrives outside the fill waits in a buffer, which the next fill empties at an even
rate. The fill stops at the top water level. What the full buffer cannot take overflows to the outlet, untreated.</p>
<p><code>kLa</code> or <code>Q_air</code> acts only while the schedule has the air on. <code>Q_waste</code> is a daily
mean: the pump runs for the time <code>waste</code>, and that much faster. It reads <code>Q_waste</code> as it starts.
While nothing leaves the outlet, its
concentrations are zero.</p>
<h4>Equations</h4>
<pre>
d(volume)/dt = Q_fill - Q_decant - Q_wasted
d(volume c)/dt = Q_fill c_fill - Q_decant c_decant - Q_wasted c + volume (r + aeration)
sludge_level = max(level_0 - v0 exp(-r_h TSS_0) t, level TSS SVI)
c_decant = c for solubles, and f_ns c_0 for particulates
</pre>
<p>The index 0 marks the beginning of settling, from which t counts. As the sludge comes within 0.1 m of the surface,
the decant turns into mixed liquor. Aeration is that of <a href=\"modelica://Plantwide.Reactors.PartialTank\">every
tank</a>.</p>
<h4>Assumptions</h4>
<p>Nothing reacts in the buffer, or while the tank settles and is decanted. All times are rounded to whole minutes.
The tank starts at its bottom water level, and the buffer empty.</p>
<h4>Source</h4>
<p>The defaults of <code>v0</code>, <code>r_h</code> and <code>f_ns</code> are those of the benchmarks' settler.</p>
</html>"));
end BatchReactor;
