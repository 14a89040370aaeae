within Plantwide;
package Kinetics "Biokinetic models, generated from the matrix files"
  annotation (Documentation(info="<html>
<p>Each package holds one Petersen matrix: the positions of its components, and the model <code>Reactions</code>
with its rates and parameters. A unit takes one of them as its <code>Medium</code>.</p>
<p>They are generated from the files in <code>matrices/</code>. <code>docs/reference/matrices.md</code> shows how to write
another.</p>
</html>"));
end Kinetics;
