within Plantwide.Control;
block Delay "A transport delay, y(t) = u(t - delay), from samples of u joined by straight lines"
  extends Icons.Block;
  parameter Types.Minutes delay(min=0) = 30 "0 passes the signal on";
  parameter Integer samples(min=1, max=1000) = 10 "Samples taken in one delay; each is an event";
  parameter Boolean from_day_zero = false
    "Pass u on until day 0, so that a loop which the delay makes swing still has a steady start";

  Ports.RealInput u(start=0) "The signal"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Ports.RealOutput y = if started > 0.5 then past[samples + 1] + share*(past[samples] - past[samples + 1]) else u
    "The delayed signal"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
protected
  final parameter Real interval(unit="s") = (if delay > 0 then delay/samples else 1)*Types.minute;
  // A search for the steady state runs at negative time.
  final parameter Real begin(unit="s") =
    if delay <= 0 then Types.never elseif from_day_zero then 0 else -interval*ceil(1e9/interval);
  discrete Real past[samples + 1](each start=0, each fixed=true) "The samples, newest first";
  discrete Real sampled(unit="s", start=0, fixed=true) "When the newest was taken";
  discrete Real started(start=0, fixed=true) "1 from the first sample, which stands for all earlier time";
  Real share(unit="1") = min(1, (time - sampled)/interval) "Of the interval that has passed";
equation
  assert(interval >= 0.01*Types.minute, "delay/samples must be at least 0.01 minutes, or delay must be 0");
  when sample(begin, interval) then
    past[1] = u;
    for k in 1:samples loop
      past[k + 1] = if pre(started) > 0.5 then pre(past[k]) else u;
    end for;
    sampled = time;
    started = 1;
  end when;
  annotation (
    Icon(graphics={
      Line(points={{-80,-50},{-50,-50},{-50,50},{80,50}}, color={95,95,95}),
      Line(points={{-80,-50},{20,-50},{20,50},{80,50}}, color={0,0,127}, thickness=0.5)}),
    Documentation(info="<html>
<p>A transport delay, as of an analyser or a sample line. It samples its input <code>u</code>, by default every 3
minutes, and joins the samples by straight lines.</p>
<h4>Equations</h4>
<pre>
y(t) = u(t - delay)
</pre>
<h4>Assumptions</h4>
<p>A ramp comes out exactly. With the defaults, a sine with a period of 6 hours comes out within 0.04 % of its
amplitude. A step is spread over the time between two samples. Each sample is an event, so the run time grows with
<code>samples</code>.</p>
<p>After a cold start, the output holds the first sample until the delay has passed.
<code>docs/how-to/control.md#delays</code> has its use in a plant.</p>
</html>"));
end Delay;
