within Plantwide.Separators;
partial model PartialSettler "Follows each component and the temperature through the layers, given how the solids settle"
  extends PartialLayers;

  constant String imbalance = "the settler tracks total solids only, and gives them the make-up of its present feed";

  Types.Temperature T[nLayers](each start=15, each fixed=true) "Temperatures, from the top";
  Real layer[nLayers, Medium.n](
    start={{Medium.start[i]*(if Medium.particulate[i] < 0.5 then 1 else TSS_start[j]/inoculum) for i in 1:Medium.n}
      for j in 1:nLayers},
    fixed={{byComponent or Medium.particulate[i] < 0.5 for i in 1:Medium.n} for j in 1:nLayers},
    nominal={{Medium.nominal[i]*(if Medium.particulate[i] < 0.5 then 1 else clarity) for i in 1:Medium.n}
      for j in 1:nLayers})
    "Concentrations, by layer and component";

  Real held[Medium.n] = {area*thickness*sum(layer[j, i] for j in 1:nLayers) for i in 1:Medium.n} "Amount stored";
  // The leak is store*d(makeUp)/dt. The feed has no derivative, so it is given by parts: a level and a rate.
  Real leakHeld[Medium.n] = Medium.particulate .* makeUp*store;
  Real leak[Medium.n] = -Medium.particulate .* makeUp*accumulation;
protected
  constant Boolean byComponent = false "Each particulate has a balance of its own";
  constant Boolean canSwell = false "The flux may point upwards, as where compressed sludge expands";
  constant Real clarity = 0.01 "Particulates in the overflow, against their order of magnitude in a tank";
  constant Real inoculum = max(sum(Medium.solids .* Medium.start), Types.trace) "Solids of the matrix's start";
  Real makeUp[Medium.n] = inlet.c/max(TSS_feed, Types.trace) "Per g of the feed's solids";
  Real accumulation(unit="g/d") = area*thickness*sum(der(TSS[j]) for j in 1:nLayers)*Types.day;
  Types.Rate renewal[nLayers] =
    {if j < feedLayer then rise elseif j > feedLayer then sink else rise + sink for j in 1:nLayers}
    "Of a layer's water";
  Real upward[nLayers + 1](each unit="g/(m2.d)") = {if canSwell then max(0, -flux[j]) else 0 for j in 1:nLayers + 1};
  Types.Rate sinking[nLayers] = {(flux[j + 1] + upward[j + 1])/(thickness*max(TSS[j], Types.trace)) for j in 1:nLayers}
    "Share of a layer's solids that settles out of it";
  Types.Rate swelling[nLayers] = {upward[j]/(thickness*max(TSS[j], Types.trace)) for j in 1:nLayers}
    "Share of a layer's solids that is pushed up out of it";
equation
  for j in 1:nLayers loop
    der(T[j])*Types.day = renewal[j]*(upstream(T, inlet.T, j, feedLayer) - T[j]);
    for i in 1:Medium.n loop
      if Medium.particulate[i] < 0.5 then
        der(layer[j, i])*Types.day = renewal[j]*(upstream(layer[:, i], inlet.c[i], j, feedLayer) - layer[j, i]);
      elseif byComponent then
        der(layer[j, i])*Types.day = renewal[j]*(upstream(layer[:, i], inlet.c[i], j, feedLayer) - layer[j, i])
          + (if j > 1 then sinking[j - 1]*layer[j - 1, i] else 0) - sinking[j]*layer[j, i]
          + (if j < nLayers then swelling[j + 1]*layer[j + 1, i] else 0) - swelling[j]*layer[j, i];
      else
        layer[j, i] = makeUp[i]*TSS[j];
      end if;
    end for;
  end for;

  outlet.T = T[1];
  outlet.c = layer[1, :];
  return_sludge.T = T[nLayers];
  return_sludge.c = layer[nLayers, :];
  waste_sludge.T = T[nLayers];
  waste_sludge.c = layer[nLayers, :];
  annotation (Documentation(info="<html>
<p>The bookkeeping of a <a href=\"modelica://Plantwide.Separators.PartialLayers\">layered settler</a>. A subclass
gives <code>flux</code> and the balances of <code>TSS</code>, as
<a href=\"modelica://Plantwide.Separators.PartialSolidsFlux\">PartialSolidsFlux</a> does.</p>
<h4>Equations</h4>
<pre>
a soluble, or T:  d(layer[j])/dt = renewal[j] (upstream value - layer[j])
a particulate:    layer[j] = TSS[j] c_in/TSS_feed
</pre>
<p><code>renewal</code> is the flow through a layer over its volume. With <code>byComponent</code>, a particulate
moves with the water like a soluble, and also with the solids, in the make-up of the layer that they leave.
<code>held</code>, <code>leak</code> and
<code>leakHeld</code> are for the ledger (<code>docs/explanation/ledger.md#a-model-of-your-own</code>).</p>
</html>"));
end PartialSettler;
