within Plantwide.UsersGuide;
package Operation "Operation at the edges"
  annotation (
    DocumentationClass=true,
    Documentation(info="<html>
<table border=\"1\" cellspacing=\"0\" cellpadding=\"4\">
<tr><th>Case</th><th>Result</th></tr>
<tr><td>No flow</td><td>Every unit goes on. A mixer gives the plain mean of its inlets.</td></tr>
<tr><td>A <code>Pump</code> or a <code>Settler</code> is asked for more than flows in</td><td>It takes what there
is, as the next table says, and the run warns once.</td></tr>
<tr><td>A negative flow or kLa, or a fraction outside 0 to 1</td><td>The run stops, with the unit and the
time.</td></tr>
<tr><td>A <code>StorageTank</code> falls to <code>empty</code></td><td>Its pump delivers no more than flows
in.</td></tr>
<tr><td>Too little ammonium or alkalinity</td><td>ASM1 does not slow down for either, so they go negative. The run
warns of any negative component in a named stream or a reactor.</td></tr>
<tr><td>A thickener's feed is thicker than its target</td><td>The whole feed leaves by the underflow.</td></tr>
</table>
<h4>Pumps short of water</h4>
<p>Tanks have a fixed volume, so a plant cannot give off more water than it gets. The flowsheet of a plant file
decides each pump's limit.</p>
<table border=\"1\" cellspacing=\"0\" cellpadding=\"4\">
<tr><th>Pump</th><th>Delivers at most</th></tr>
<tr><td>A recycle whose water all comes back to it, such as return sludge</td><td>It has no limit, and goes on when
the inflow stops.</td></tr>
<tr><td>Any other, such as wastage</td><td>What reaches its unit, less that unit's recycle. If some of its water
comes back, 99.9 % of that.</td></tr>
<tr><td>Wastage from inside such a recycle</td><td>Also no more than enters the recycle from outside. Pumps are
served in the plant file's order.</td></tr>
</table>
<p>The warning gives each pump's mean flow beside the one asked. A recorded <code>settler.Q_waste</code> is the flow
delivered, and the pumping energy follows it. Two settlers that share one return line cannot keep it going without
inflow.</p>
<p>The last limit needs the whole recycle in one FMU. Where it is missing, as in a single exported unit, a pump that
asks for more than there is stops the run, with the unit and the time.</p>
</html>"));
end Operation;
