within Plantwide.Reactors;
model ClosedReactor "A heated tank of a tailored model, whose gases gather in a headspace (Grau et al., 2007)"
  extends PartialDigester(
    redeclare replaceable package Medium = Kinetics.Tailored_example,
    nGases=Medium.nGases,
    perKilomole=Medium.perKilomole,
    isMethane=Medium.isMethane,
    headspace(each start=0, nominal=0.001*Medium.perKilomole),
    kinetics(kLa=kLa, p_gas=p));

  Real held[Medium.n] = V*c "Amount stored in the liquid. Gas is booked where it crosses the surface";
equation
  pressure = sum(p);
  stripping = kinetics.r_gas;
  conversion = kinetics.r;
  annotation (Documentation(info="<html>
<p>The <a href=\"modelica://Plantwide.Reactors.PartialDigester\">heated tank with a headspace</a> for a tailored
model (<code>docs/how-to/tailoring.md</code>). Every gas, with water vapour, gathers in a headspace that starts
empty.</p>
<h4>Assumptions</h4>
<p>The matrix holds the gas transfers and the pH. The pressure is the sum of the partial pressures. The ledger books
a gas where it crosses the liquid's surface.</p>
<h4>Source</h4>
<p>Grau, de Gracia, Vanrolleghem and Ayesa (2007).</p>
</html>"));
end ClosedReactor;
