"""The page of an equilibrium analysis: tables, operating diagrams and phase portraits."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from pyorchestrator.report.axes import colour, figure, fit_axis, frame, legend, path_points
from pyorchestrator.report.charts import Line, line_chart, region_map
from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import Cell, number, table
from pyorchestrator.studies.equilibria.definition import Values
from pyorchestrator.studies.equilibria.search import Equilibrium
from pyorchestrator.studies.equilibria.survey import Point, Survey

UNSETTLED = "#9aa5b1"
REACHED = 1e-2  # of the box


def render(analysis: Survey) -> str:
    diagrams = _diagrams(analysis)
    variants = [
        {
            "name": name,
            "values": in_words(variant.values),
            "diagram": diagrams.get(name, ""),
            "points": [
                (in_words(point.values), _table(analysis, point.equilibria), _portrait(analysis, point))
                for point in variant.points
            ],
        }
        for name, variant in analysis.variants.items()
    ]
    return render_page(
        "equilibria.html",
        analysis.definition.title,
        analysis=analysis,
        variants=variants,
        contraction=_contraction(analysis),
    )


def in_words(values: Values) -> str:
    return ", ".join(f"{name} = {value:g}" for name, value in values.items())


def _table(analysis: Survey, equilibria: Sequence[Equilibrium]) -> Markup:
    rows: list[list[Cell]] = [
        [
            f"{_letter(index)} {point.kind}",
            *point.state.values(),
            point.stability,
            "; ".join(map(_eigenvalue, point.eigenvalues)),
        ]
        for index, point in enumerate(equilibria)
    ]
    head = ["Equilibrium", *analysis.definition.states, "Stability", "Eigenvalues (1/d)"]
    return table(head, rows) if rows else Markup("<p>No isolated equilibrium was found in the box.</p>")


def _letter(index: int) -> str:
    return chr(ord("A") + index) if index < 26 else str(index + 1)


def _eigenvalue(value: complex) -> str:
    # Differencing splits a repeated real eigenvalue by a little.
    return f"{value.real:.3g}" + (f"{value.imag:+.3g}i" if abs(value.imag) > 1e-3 * abs(value) else "")


def _diagrams(analysis: Survey) -> dict[str, Markup]:
    axes = analysis.definition.diagram
    if axes is None:
        return {}
    diagrams = {name: variant.diagram for name, variant in analysis.variants.items() if variant.diagram}
    regions = {region for diagram in diagrams.values() for row in diagram.regions for region in row}
    ordered = sorted(regions, key=lambda region: (len(region.stable), region.count, region.stable))
    colours = {str(region): colour(index) for index, region in enumerate(ordered)}
    return {
        name: region_map(
            "Operating diagram: what is stable",
            diagram.x,
            diagram.y,
            [list(map(str, row)) for row in diagram.regions],
            analysis.labels[axes.x.parameter],
            analysis.labels[axes.y.parameter],
            colours=colours,
        )
        for name, diagram in diagrams.items()
    }


def _portrait(analysis: Survey, point: Point) -> Markup:
    plane, box = analysis.definition.portrait, analysis.definition.states
    if plane is None:
        return Markup()
    places = np.array([list(found.state.values()) for found in point.equilibria]).reshape(-1, len(box))
    low, high = np.array(list(box.values())).T
    shown = np.clip(np.vstack([places, *point.paths]), low, high)
    x, y = list(box).index(plane.x), list(box).index(plane.y)
    x_axis = fit_axis(analysis.labels[plane.x], [shown[:, x]])
    y_axis = fit_axis(analysis.labels[plane.y], [shown[:, y]])
    paths, marks, keys = [], [], {}
    for path in point.paths:
        distances = np.abs((places - path[-1]) / (high - low)).max(axis=1)
        if distances.size and distances.min() < REACHED:
            end = int(distances.argmin())
            shade = keys[f"ends in {_letter(end)} {point.equilibria[end].kind}"] = colour(end)
        else:
            shade = keys["ends elsewhere"] = UNSETTLED
        points = path_points(x_axis, y_axis, path[:, x], path[:, y])
        paths.append(Markup('<path class="line" stroke="{}" opacity="0.7" d="M{}"/>').format(shade, points))
        start = float(x_axis.share(path[0, x])), 1 - float(y_axis.share(path[0, y]))
        marks.append(Markup('<circle cx="{:.2%}" cy="{:.2%}" r="2" fill="{}"/>').format(*start, shade))
    for index, (place, equilibrium) in enumerate(zip(places, point.equilibria, strict=True)):
        marks.append(
            Markup(
                '<circle class="equilibrium" cx="{0:.2%}" cy="{1:.2%}" r="5.5" fill="{2}"/>'
                '<text class="letter" x="{0:.2%}" y="{1:.2%}" dx="7" dy="-7">{3}</text>'
            ).format(
                float(x_axis.share(place[x])),
                1 - float(y_axis.share(place[y])),
                "#fff" if equilibrium.index else "currentColor",
                _letter(index),
            )
        )
    title = f"Phase portrait at {in_words(point.values)}" if point.values else "Phase portrait"
    return figure(title, frame(title, x_axis, y_axis, paths, marks) + legend(sorted(keys.items())))


def _contraction(analysis: Survey) -> Markup:
    test = analysis.definition.contraction
    if test is None:
        return Markup()
    lines = [
        Line(f"bound over {', '.join(criterion.states)}", criterion.dilutions, criterion.bounds)
        for criterion in analysis.criteria
    ]
    lines.append(Line(test.dilution, test.range, test.range, "dashed"))
    rows = [
        [
            ", ".join(criterion.states),
            "not in this range" if criterion.critical is None else number(criterion.critical),
        ]
        for criterion in analysis.criteria
    ]
    note = f"With {in_words(test.set)}." if test.set else ""
    label = analysis.labels[test.dilution]
    chart = line_chart(
        "The dilution rate against its bound", lines, label, "1/d", log_x=True, log_y=True, note=note
    )
    return chart + table(["States", f"Unique from {test.dilution} (1/d)"], rows)
