within Plantwide.Reactors;
model BiofilmReactor "A mixed tank with a one-dimensional biofilm on carriers, for MBBR and IFAS"
  extends Icons.Carriers;

  parameter Types.Volume V(min=1e-6) = 1000 "Volume of the tank, with its carriers";
  parameter Types.Fraction filling = 0.5 "Bulk volume of the carriers, as a share of the tank";
  parameter Real specific_area(unit="m2/m3", min=0) = 500 "Protected area in a m3 of carriers";
  parameter Types.Fraction displacement = 0.15 "Water that a m3 of bare carriers displaces, in m3";
  parameter Types.Length max_thickness(min=1e-6, max=0.01) = 200e-6 "Of the film, in m; what grows beyond it detaches";
  parameter Types.Concentration density(min=1000, max=500000) = 40000 "Solids in a m3 of film";
  parameter Types.Length boundary_layer(min=0, max=0.01) = 60e-6 "Still water on the film, in m";
  parameter Real diffusion[Medium.n](each unit="m2/d", each min=0, each max=0.01) = Medium.diffusionInWater
    "Of each soluble in water at 25 degC";
  parameter Real diffusion_ratio(unit="1", min=0.01, max=2) = 0.8 "Diffusion in the film over that in water";
  parameter Real diffusion_theta(unit="1", min=1, max=1.2) = 1.025 "Factor on diffusion for each degree above 25 degC";
  parameter Real solids_diffusion(unit="m2/d", min=0, max=0.01) = 1e-9 "Mixes the particulates within the film";
  parameter Real attachment(unit="m/d", min=0) = 0.02 "Velocity at which suspended particulates reach the film and stick";
  parameter Real erosion(unit="1/(m.d)", min=0) = 0 "Wears the film down by this times its thickness squared";
  parameter Types.Fraction start_share = 1 "Thickness at a cold start, as a share of max_thickness";
  parameter Integer nLayers(min=2, max=100) = 8 "Number of layers in the film";

  extends PartialTank(
    volume=V*(1 - filling*displacement) - film_area*max_thickness,
    redeclare Medium.FilmReactions kinetics(c=c, T=T, nFilmLayers=nLayers, filmLayers(c=profile)),
    solids=volume*TSS/Types.gramsPerKilogram + attached_solids,
    held=volume*c + film_area*attached,
    turnover=volume*kinetics.rho + film_area*film_turnover);

  final parameter Types.Area film_area = V*filling*specific_area "Area of the film";
  Types.Length thickness = sum(width) "Of the film";
  Types.Length depth[nLayers] = {sum(width[1:k]) - width[k]/2 for k in 1:nLayers} "Of each layer's middle, below the surface";
  Real profile[nLayers, Medium.n] "Concentrations in a m3 of film, from its surface to the carrier";
  Real flux[Medium.n] "Net transport from the liquid into the film, per m2 and day";
  Real attached[Medium.n] "Amount in the film, per m2";
  Real film_turnover[Medium.nProcesses] "Extent of each process in the film, per m2 and day";
  Real detachment(unit="m/d") "Thickness that the film sheds";
  Real c_overall[Medium.n] = {if Medium.particulate[i] > 0 then held[i]/volume else c[i] for i in 1:Medium.n}
    "Concentrations as if the film's particulates were suspended, which the matrix's checks judge";
  output Types.Mass attached_solids = film_area*sum(Medium.solids .* attached)/Types.gramsPerKilogram "Solids in the film";

  Real packed[nLayers, Medium.n](
    start={{start_share*startScale[i]*Medium.start[i] for i in 1:Medium.n} for k in 1:nLayers},
    each fixed=true,
    nominal={Medium.nominal .* (1 .+ 9*Medium.particulate) for k in 1:nLayers})
    "The states: each layer's amounts over the volume that it has at max_thickness";
protected
  constant Types.Temperature T_diffusion = 25;
  constant Real bare(unit="1") = 1e-3 "A film without solids keeps this share of its thickness, as water";
  constant Types.Rate regridding = 50 "At which the layers regain their shares";
  parameter Real share[nLayers](each unit="1") = {(k/nLayers)^1.5 - ((k - 1)/nLayers)^1.5 for k in 1:nLayers}
    "Of the thickness; the layers are thin at the surface, where the profiles are steep";
  parameter Types.Length fullWidth[nLayers] = share*max_thickness;
  parameter Real startScale[Medium.n] =
    {if Medium.particulate[i] > 0 then density/max(sum(Medium.solids .* Medium.start), Types.trace) else 1
      for i in 1:Medium.n}
    "Packs the matrix's start values to the film's density";
  Real diffusionFactor(unit="1") = exp(log(diffusion_theta)*(T - T_diffusion)/Types.degree);
  Types.Rate shedding = 200 + 100*attachment*TSS/density/max_thickness
    "Of the thickness beyond max_thickness; what attaches adds at most 1 % to the film";
  Real fullness[nLayers](each unit="1") "Each layer's width over its width at max_thickness";
  Types.Length width[nLayers] = fullness .* fullWidth;
  Real rise[nLayers - 1](each unit="m/d") "Film that passes from layer k + 1 to layer k";
  Real step[nLayers - 1, Medium.n] "Outward slope of the profile between two layers, over the whole thickness";
  Real slope[nLayers, Medium.n] "The same within a layer, which gives the concentrations at its faces";
  Real inward[nLayers + 1, Medium.n] "Transport through the outer face of each layer, per m2 and day";
equation
  assert(filling*(displacement + specific_area*max_thickness) < 0.9,
    "the carriers and their film leave less than a tenth of the tank to the water. Lower filling, specific_area, displacement or max_thickness");
  assert(displacement + specific_area*max_thickness < 1,
    "the film does not fit into the carriers: displacement + specific_area*max_thickness must be below 1, with max_thickness in m");
  assert(sum(Medium.particulate .* diffusion) <= 0,
    "diffusion is for solubles. Set each by its name, and use solids_diffusion for the particulates");
  assert(sum(Medium.particulate .* Medium.solids) > 0,
    "the matrix has no particulate with solids, so the film would have no thickness. Give its biomass 'particulate' and 'solids'");

  for k in 1:nLayers loop
    fullness[k] = max(bare, sum(Medium.particulate .* Medium.solids .* packed[k, :])/density);
    profile[k, :] = packed[k, :]/fullness[k];
  end for;
  for k in 1:nLayers - 1 loop
    rise[k] = regridding*nLayers*max_thickness*(fullness[k + 1] - fullness[k]);
  end for;
  detachment = shedding*max(0, thickness - max_thickness) + erosion*thickness^2;

  for i in 1:Medium.n loop
    for k in 1:nLayers - 1 loop
      step[k, i] = (profile[k, i] - profile[k + 1, i])/((share[k] + share[k + 1])/2);
    end for;
    slope[1, i] = 0;
    for k in 2:nLayers - 1 loop
      slope[k, i] = limitedSlope(step[k - 1, i], step[k, i], Medium.nominal[i]);
    end for;
    slope[nLayers, i] = min(step[nLayers - 1, i], 2*profile[nLayers, i]/share[nLayers]) "Not negative at the carrier";
  end for;

  for i in 1:Medium.n loop
    if Medium.particulate[i] > 0 then
      inward[1, i] = attachment*c[i] - detachment*profile[1, i];
      for k in 1:nLayers - 1 loop
        inward[k + 1, i] = max(0, -rise[k])*(profile[k, i] - slope[k, i]*share[k]/2)
          - max(0, rise[k])*(profile[k + 1, i] + slope[k + 1, i]*share[k + 1]/2)
          + solids_diffusion*(profile[k, i] - profile[k + 1, i])/((width[k] + width[k + 1])/2);
      end for;
    else
      inward[1, i] = diffusionFactor*diffusion[i]*(c[i] - profile[1, i])/(boundary_layer + width[1]/2/diffusion_ratio);
      for k in 1:nLayers - 1 loop
        inward[k + 1, i] = diffusionFactor*diffusion[i]*diffusion_ratio*(profile[k, i] - profile[k + 1, i])
          /((width[k] + width[k + 1])/2);
      end for;
    end if;
    inward[nLayers + 1, i] = 0;
    for k in 1:nLayers loop
      der(packed[k, i])*Types.day = (inward[k, i] - inward[k + 1, i])/fullWidth[k] + fullness[k]*kinetics.filmLayers[k].r[i];
    end for;
    flux[i] = inward[1, i];
    attached[i] = sum(fullWidth .* packed[:, i]);
    der(c[i])*Types.day = (inlet.Q*(inlet.c[i] - c[i]) - film_area*flux[i])/volume + kinetics.r[i] + aeration[i];
  end for;
  for j in 1:Medium.nProcesses loop
    film_turnover[j] = sum(width[k]*kinetics.filmLayers[k].rho[j] for k in 1:nLayers);
  end for;
  der(T)*Types.day = inlet.Q*(inlet.T - T)/volume;
  outlet.Q = inlet.Q;
  outlet.T = T;
  outlet.c = c;
  annotation (Documentation(info="<html>
<p>A mixed tank whose carriers bear a flat biofilm. The matrix's processes run in the liquid and in each layer of the
film, with the same parameters. Without return sludge it is a moving bed (MBBR), and with it an IFAS tank. Its aeration
is that of <a href=\"modelica://Plantwide.Reactors.PartialTank\">every tank</a>. See <code>docs/how-to/biofilm.md</code>.</p>
<h4>Equations</h4>
<pre>
film_area = V filling specific_area
volume = V (1 - filling displacement) - film_area max_thickness
volume dc/dt = Q (c_in - c) - film_area flux + volume (r(c, T) + aeration)

solubles:      dS/dt = diffusion_ratio D d2S/dz2 + r
               flux = D (c - S_surface)/boundary_layer
               D = diffusion diffusion_theta^(T - 25)
particulates:  dX/dt = -d(u X)/dz + solids_diffusion d2X/dz2 + r
               flux = attachment c - detachment X_surface

detachment = shedding max(0, thickness - max_thickness) + erosion thickness^2
</pre>
<p>The solids keep their <code>density</code>, so their growth pushes the film outwards at the velocity u, and their
decay draws it back. A particulate without solids, such as ASM1's X_ND, moves along and takes no room. The
shedding is so fast that a growing film stays within about 1 % of <code>max_thickness</code>.</p>
<p>The states are the amounts in each layer, so nothing is lost while the film grows or shrinks. A layer is as wide as
its solids make it, and passes film to its neighbours until it has its share of the thickness again. So each layer
depends on its neighbours alone, which keeps the equations sparse. The scheme is of second order.</p>
<h4>Assumptions</h4>
<p>The film is flat and alike on all carriers, and the outlet holds the carriers back. The liquid has the volume that a
film of <code>max_thickness</code> leaves, also while the film is thinner. Solubles fill the whole volume of the film,
and each diffuses by itself, whatever its charge. Gases reach the air only through the liquid.</p>
<h4>Source</h4>
<p>The one-dimensional model of mixed cultures, as in the IWA's biofilm benchmark BM3.</p>
</html>"));
end BiofilmReactor;
