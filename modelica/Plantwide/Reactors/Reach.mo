within Plantwide.Reactors;
model Reach "A stretch of a wide river, as mixed cells in series, that streams and discharges enter at its head"
  extends Icons.River;
  replaceable package Medium = Kinetics.RWQM1 constrainedby Kinetics.PartialMedium
    "Its reactions must have the inputs light and kLa";
  parameter Integer nInlets(min=1) = 1 "Number of streams";
  parameter Integer nCells(min=1) = 1 "More cells mean less dispersion";
  Ports.Inlet inlet[nInlets](each n=Medium.n)
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Ports.Outlet outlet(n=Medium.n)
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));

  parameter Types.Length length(min=1) = 1000 "Along the flow";
  parameter Types.Length width(min=0.01) = 10 "Of the bed";
  parameter Real slope(unit="1", min=1e-7) = 0.001 "Of the bed";
  parameter Real roughness(min=0.001) = 0.04 "Manning's coefficient, s/m^(1/3)";
  parameter Types.Length pool_depth(min=0.001) = 0.1 "Water that stays when nothing flows";
  parameter Real reaeration_factor(unit="1", min=0) = 1 "Multiplies the reaeration of O'Connor and Dobbins";
  parameter Types.Rate kLa_added(min=0) = 0 "Further reaeration at 20 degC, as by weirs or wind";
  parameter Real theta(unit="1", min=1, max=1.2) = 1.024 "Factor on reaeration for each degree above 20 degC";
  parameter Real extinction(unit="1/m", min=1e-6) = 1 "Of light in the water";
  parameter Real daylight(unit="1", min=0.01, max=1) = 0.5 "Share of the day that has light; 1 makes it steady";
  parameter Real heat_transfer(unit="W/(m2.K)", min=0) = 30 "At the surface";

  Ports.RealInput light(unit="W/m2", start=150, min=0) "At the surface, as the mean of a day and a night"
    annotation (Placement(transformation(origin={-40,-70}, extent={{-10,-10},{10,10}}, rotation=90)));
  Ports.RealInput T_surroundings(unit="degC", start=15) "What the water tends to"
    annotation (Placement(transformation(origin={40,-70}, extent={{-10,-10},{10,10}}, rotation=90)));

  Real cells[nCells, Medium.n](start={Medium.start for k in 1:nCells}, each fixed=true,
    nominal={Medium.nominal for k in 1:nCells}) "Concentrations, by cell and component";
  Types.Temperature temperatures[nCells](each start=15, each fixed=true) "Of each cell";
  Types.Length stages[nCells](each start=0.3, each fixed=true, each nominal=0.1) "Depth above the pools";
  Medium.Reactions kinetics[nCells](c=cells, T=temperatures, light=meanLight, kLa=transfer);

  Real c[Medium.n] = cells[nCells, :] "Concentrations in the last cell";
  Types.Temperature T = temperatures[nCells] "Temperature of the last cell";
  Types.Length depth = depths[nCells] "Of the last cell";
  Real velocity(unit="m/s") = velocities[nCells] "In the last cell";
  Types.Rate kLa = transfer[nCells] "Reaeration of the last cell";

  Real held[Medium.n] "Amount stored";
  Real turnover[Medium.nProcesses] "Extent of each process, per day";
protected
  constant Real pi = 3.141592653589793;
  constant Real heatCapacity(unit="J/(m3.K)") = 4.186e6;
  final parameter Types.Area area = length*width/nCells "Surface of a cell";
  final parameter Real sunset = pi*daylight "Hour angle";
  Real elevation = -cos(2*pi*time/Types.day) - cos(sunset) "Of the sun, to a factor; time 0 is midnight";
  Real sunshine = if noEvent(time < 0 or daylight >= 1) then light
    else light*max(0, elevation)*pi/(sin(sunset) - sunset*cos(sunset)) "The steady search takes the mean";
  Types.Length depths[nCells];
  Types.Flow flows[nCells + 1] "Into each cell, and out of the last";
  Real velocities[nCells](each unit="m/s");
  Real meanLight[nCells](each unit="W/m2") "Over the depth";
  Types.Rate transfer[nCells];
  Real mixing[nCells, Medium.n] "What the inflow changes, times the volume, per day";
  Real warming[nCells] "The same for the temperature";
equation
  flows[1] = sum(inlet[j].Q for j in 1:nInlets);
  warming[1] = sum(inlet[j].Q*(inlet[j].T - temperatures[1]) for j in 1:nInlets);
  for i in 1:Medium.n loop
    mixing[1, i] = sum(inlet[j].Q*(inlet[j].c[i] - cells[1, i]) for j in 1:nInlets);
    held[i] = area*sum(depths[k]*cells[k, i] for k in 1:nCells);
  end for;
  for k in 2:nCells loop
    warming[k] = flows[k]*(temperatures[k - 1] - temperatures[k]);
    for i in 1:Medium.n loop
      mixing[k, i] = flows[k]*(cells[k - 1, i] - cells[k, i]);
    end for;
  end for;

  for k in 1:nCells loop
    depths[k] = pool_depth + stages[k];
    flows[k + 1] = Types.day*width*sqrt(slope)/roughness*max(stages[k], 0)^(5/3) "Manning";
    velocities[k] = flows[k + 1]/(Types.day*width*depths[k]);
    transfer[k] = (reaeration_factor*3.93*sqrt(velocities[k] + 1e-9)/depths[k]^1.5 + kLa_added)
      *theta^(temperatures[k] - 20);
    meanLight[k] = sunshine*(1 - exp(-extinction*depths[k]))/(extinction*depths[k]);
    area*der(stages[k])*Types.day = flows[k] - flows[k + 1];
    der(temperatures[k])*Types.day = warming[k]/(area*depths[k])
      + Types.day*heat_transfer*(T_surroundings - temperatures[k])/(heatCapacity*depths[k]);
    for i in 1:Medium.n loop
      der(cells[k, i])*Types.day = mixing[k, i]/(area*depths[k]) + kinetics[k].r[i];
    end for;
  end for;
  for j in 1:Medium.nProcesses loop
    turnover[j] = area*sum(depths[k]*kinetics[k].rho[j] for k in 1:nCells);
  end for;
  outlet.Q = flows[nCells + 1];
  outlet.T = T;
  outlet.c = c;
  annotation (Documentation(info="<html>
<p>A wide rectangular channel of <code>nCells</code> mixed cells, by default with the matrix RWQM1. All streams
enter at its head. <code>docs/explanation/river.md#the-reach</code> shows its use and its accuracy.</p>
<h4>Equations</h4>
<pre>
outflow = width sqrt(slope)/roughness (depth - pool_depth)^(5/3), in m3/s
kLa = (reaeration_factor 3.93 sqrt(velocity)/depth^1.5 + kLa_added) theta^(T - 20)
mean light = surface light (1 - exp(-extinction depth))/(extinction depth)
</pre>
<p>Each cell has a balance of water, of heat and of each component. The surface light follows the sun's height over
a day that starts at midnight. Heat passes the surface in proportion to <code>T_surroundings</code> less the water's
temperature.</p>
<h4>Assumptions</h4>
<p>All organisms are suspended. There is no biofilm and no sediment, so a short, shallow river nitrifies less here
than a real one does.</p>
<h4>Source</h4>
<p>The flow is Manning's, and the reaeration is O'Connor and Dobbins's. RWQM1 is by Reichert et al. (2001).</p>
</html>"));
end Reach;
