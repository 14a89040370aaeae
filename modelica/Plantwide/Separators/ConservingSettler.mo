within Plantwide.Separators;
model ConservingSettler "The layered settler, in which each particulate sinks with the solids and so is conserved"
  extends Settler(byComponent=true, imbalance="");
  annotation (Documentation(info="<html>
<p>The layers of the <a href=\"modelica://Plantwide.Separators.Settler\">Settler</a>, but each particulate has its
own balance in each, so that none leaks when the feed's make-up changes.</p>
<h4>Equations</h4>
<pre>
settling flux of a particulate = flux of solids times its concentration/TSS, in the layer that it leaves
</pre>
<h4>Assumptions</h4>
<p>The solids settle as TSS, and every particulate sinks at their velocity. So the sludge keeps its own make-up.</p>
<h4>Source</h4>
<p>This is our own extension of the published model. <code>docs/explanation/ledger.md#bsm2-without-leaks</code> shows what it
changes in BSM2.</p>
</html>"));
end ConservingSettler;
