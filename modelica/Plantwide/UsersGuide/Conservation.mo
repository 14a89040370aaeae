within Plantwide.UsersGuide;
package Conservation "Where the published models do not conserve"
  annotation (
    DocumentationClass=true,
    Documentation(info="<html>
<p>The <a href=\"modelica://Plantwide.Separators.Settler\">settler</a> and the two
<a href=\"modelica://Plantwide.Converters\">converters</a> are kept as published, and the ledger works out their
leaks (<code>docs/explanation/ledger.md#the-leaks-of-the-published-models</code>). The settler conserves solids, and COD in
ASM1, but not each particulate component while its feed changes. The
<a href=\"modelica://Plantwide.Separators.ConservingSettler\">ConservingSettler</a> conserves them all.</p>
</html>"));
end Conservation;
