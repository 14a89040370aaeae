within Plantwide.Control;
block Timer "Switches on for a fixed part of every period"
  extends Icons.Block;
  parameter Types.Duration first = 0 "The day on which it first switches on";
  parameter Types.Duration period(min=1e-5) = 1 "Time from one start to the next";
  parameter Types.Duration duration(min=0) = 0.5 "Time on, in each period";
  parameter Real y_on = 1 "Output while it is on";
  parameter Real y_off = 0 "Output while it is off";

  Ports.RealOutput y = share*y_on + (1 - share)*y_off "y_on or y_off"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
protected
  // A timer that runs from the start is worth its mean before it: a steady start with the air off would lose the nitrifiers.
  Real share(unit="1") =
    if time < switchOff then 1 elseif first <= 0 and time < first*Types.day then min(1, duration/period) else 0;
  discrete Real switchOff(unit="s", start=-Types.never, fixed=true);
equation
  when sample(first*Types.day, period*Types.day) then
    switchOff = time + duration*Types.day;
  end when;
  annotation (
    Icon(graphics={
      Line(points={{-80,-50},{-60,-50},{-60,50},{-25,50},{-25,-50},{25,-50},{25,50},{60,50},{60,-50},{80,-50}}, color={0,0,127}, thickness=0.5)}),
    Documentation(info="<html>
<p>The output is <code>y_on</code> for <code>duration</code> in every <code>period</code>, from day
<code>first</code>, and otherwise <code>y_off</code>. It can drive intermittent aeration or wastage.</p>
<h4>Assumptions</h4>
<p>If <code>first</code> is 0 or less, the output before that day is its mean over a period.
<code>docs/how-to/control.md#controllers</code> says how <code>first</code> acts in a plant's steady start.</p>
</html>"));
end Timer;
