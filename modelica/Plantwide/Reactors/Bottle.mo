within Plantwide.Reactors;
model Bottle "A methane-potential test: a small digester with an inoculum and one portion of substrate"
  extends Digester(
    V=4e-4,
    V_gas=2e-4,
    k_p=1,
    mixing_power=0,
    mediumNeeds="S_h2 S_ch4 S_IC S_co2 X_ch X_pr X_li",
    headspace(start={0, 0, 0}),
    p_inert=flushing_gas*(p_atmosphere - p_water),
    dosing=release/V*makeUp);

  parameter Real substrate(unit="g", min=0) = 0 "Volatile solids of the substrate; 0 for a blank";
  parameter Real substrate_COD(unit="g/g", min=0) = 1.185 "COD of its volatile solids; the default is cellulose's";
  parameter Types.Fraction degradable = 1 "Share of that COD that can be degraded";
  parameter Types.Rate k_substrate(min=0) = 0.5 "Rate at which the substrate disintegrates";
  parameter Types.Fraction slow = 0 "Share of the degradable COD that disintegrates at k_slow instead";
  parameter Types.Rate k_slow(min=0) = 0.05 "Rate of the slow share";
  parameter Types.Duration lag(min=0) = 0 "Time before the substrate begins to disintegrate";
  parameter Types.Fraction protein = 0 "Share of the degradable COD";
  parameter Types.Fraction lipid = 0 "Share of the degradable COD. The rest is carbohydrate";

  Real methane_volume(unit="mL", start=0, fixed=true, nominal=100)
    "Methane that has left the liquid since the start, dry at 0 degC and 101.325 kPa";
  Real fast_left(unit="1", start=1, fixed=true) "What is left of the fast share of the substrate";
  Real slow_left(unit="1", start=1, fixed=true) "What is left of the slow share";
  Real flushing_gas(unit="1", start=1, fixed=true) "What is left of the nitrogen in the headspace";

  Real dosed[Medium.n] = V*dosing "Amount that the substrate gives to the liquid, per day";
protected
  constant Real millilitres(unit="mL/m3") = 1e6;
  final parameter Real makeUp[Medium.n] = {
    if i == Medium.X_ch then (1 - protein - lipid)/Medium.gramsCOD[Medium.X_ch]
    elseif i == Medium.X_pr then protein/Medium.gramsCOD[Medium.X_pr]
    elseif i == Medium.X_li then lipid/Medium.gramsCOD[Medium.X_li]
    else 0 for i in 1:Medium.n} "Amount of each component in 1 g of degradable COD";
  Real begun(unit="1") = if time >= lag*Types.day then 1 else 0;
  Types.Rate fast_rate = begun*k_substrate*fast_left;
  Types.Rate slow_rate = begun*k_slow*slow_left;
  Real release(unit="g/d") = substrate*substrate_COD*degradable*((1 - slow)*fast_rate + slow*slow_rate);
equation
  assert(protein + lipid <= 1, "protein and lipid must not add up to more than 1");
  der(fast_left)*Types.day = -fast_rate;
  der(slow_left)*Types.day = -slow_rate;
  V_gas*der(flushing_gas)*Types.day = -Q_gas*flushing_gas;
  der(methane_volume)*Types.day = millilitres*standardVolume*V*stripping[2]/perKilomole[2];
  annotation (Documentation(info="<html>
<p>A <a href=\"modelica://Plantwide.Reactors.Digester\">Digester</a> of 400 mL, whose headspace starts flushed with
nitrogen. Its start values are the inoculum. The substrate is added at the start, and disintegrates into carbohydrates,
proteins and lipids at rates of its own. So a blank and a test differ in <code>substrate</code> alone. Its inlet
takes a source without flow.</p>
<h4>Equations</h4>
<pre>
release = substrate substrate_COD degradable ((1 - slow) k_substrate fast_left + slow k_slow slow_left), from the day lag on
d(fast_left)/dt = -k_substrate fast_left, and the same for the slow share; both from the day lag on
d(methane_volume)/dt = 22414 mL/mol V stripping of methane
V_gas d(flushing_gas)/dt = -Q_gas flushing_gas
</pre>
<h4>Assumptions</h4>
<p><code>methane_volume</code> counts the methane in the headspace as well as that which has been vented. The substrate
adds no volume, and is no part of the contents before it disintegrates. The ledger books it as dosed. The nitrogen does
not dissolve.</p>
</html>"));
end Bottle;
