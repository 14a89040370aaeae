within Plantwide;
package Interfaces "Continuity-based interfaces, generated from the interface files"
  annotation (Documentation(info="<html>
<p>An interface turns a stream from the components of one matrix into those of another, and closes the balances of
the elements and of charge. The models here serve plants that are joined in Modelica. A plant file names the
interface file instead, as in <code>interface = \"sharon-anammox\"</code>.</p>
<p>They are generated from the files in <code>interfaces/</code>. <code>docs/reference/interfaces.md</code> gives the
method.</p>
</html>"));
end Interfaces;
