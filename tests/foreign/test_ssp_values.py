"""Which values and links an SSP file gives its FMUs. The expected ones follow from the text of SSP 2.0."""

import pytest

import pyorchestrator as po
from pyorchestrator.fmi.ssp.parts import End
from pyorchestrator.fmi.ssp.structure import open_system
from tests.support.foreign import BOX, write_zip


def binding(mapping="", **values):
    parameters = "".join(f'<Parameter name="{name}">{value}</Parameter>' for name, value in values.items())
    mapping = (
        mapping and f"<ParameterMapping><ParameterMapping>{mapping}</ParameterMapping></ParameterMapping>"
    )
    return f"""<ParameterBindings><ParameterBinding><ParameterValues><ParameterSet>
        <Parameters>{parameters}</Parameters></ParameterSet></ParameterValues>{mapping}
        </ParameterBinding></ParameterBindings>"""


def real(value, unit=""):
    return f'<Real value="{value}" unit="{unit}"/>'


def box(name, inside="", implementation="any"):
    return f'<Component name="{name}" source="Box.fmu" implementation="{implementation}">{inside}</Component>'


def connector(name, kind, inside=""):
    return f'<Connectors><Connector name="{name}" kind="{kind}">{inside}</Connector></Connectors>'


def wire(start, end, inside=""):
    sides = ""
    for side, path in (("start", start), ("end", end)):
        element, _, name = path.rpartition(".")
        sides += f' {side}Element="{element}" {side}Connector="{name}"'
    return f"<Connections><Connection{sides}>{inside}</Connection></Connections>"


def system(name, elements, *others):
    return f'<System name="{name}"><Elements>{elements}</Elements>{"".join(others)}</System>'


def renaming(**items):
    entries = "".join(f'<MapEntry source="{source}" target="{target}"/>' for source, target in items.items())
    return f"<EnumerationMappingTransformation>{entries}</EnumerationMappingTransformation>"


@pytest.fixture
def read(tmp_path):
    def flatten(elements, *others, changes=None):
        write_zip(tmp_path / "Box.fmu", {"modelDescription.xml": BOX})
        (tmp_path / "s.ssd").write_text(
            f"""<SystemStructureDescription version="2.0">{system("top", elements, *others)}
            <Enumerations><Enumeration name="Level">
            <Item name="fast" value="10"/><Item name="slow" value="20"/></Enumeration>
            </Enumerations></SystemStructureDescription>"""
        )
        with open_system(tmp_path / "s.ssd", changes or {}) as flat:
            return flat

    return flatten


def test_a_64_bit_integer_keeps_its_digits(read):
    flat = read(box("a", binding(seed=f'<Int64 value="{2**63 - 1}"/>')))
    assert flat.elements["a"].values == {"seed": 2**63 - 1}


def test_a_mapping_applies_only_what_it_names(read):
    mapping = '<MappingEntry source="given" target="u"/><MappingEntry source="given" target="rise"/>'
    flat = read(box("a", binding(mapping, given=real(2), k=real(50))))
    assert flat.elements["a"].values == {"u": 2, "rise": 2}


@pytest.mark.parametrize(
    ("outer", "changes", "volume"),
    [
        ("", {}, 7),
        (binding(k=real(9000, "l")), {}, 9),
        (binding(k=real(9)), {"sub.k": 11}, 11),
        (binding(k=real(9)), {"sub.a.k": 13, "k": 11}, 13),
    ],
)
def test_an_inner_value_holds_until_an_outer_one_is_given(read, outer, changes, volume):
    parameter = connector("k", "parameter")
    inner = system("sub", box("a", binding(k=real(3))), parameter, binding(k=real(7)), wire("k", "a.k"))
    flat = read(inner, parameter, outer, wire("k", "sub.k"), changes=changes)
    assert flat.elements["sub.a"].values == {"k": pytest.approx(volume)}
    assert flat.warnings == []


def test_a_value_that_applies_nowhere_is_not_read(read):
    values = binding(other=real("INF"), label='<String><Value value="one two"/></String>')
    assert read(box("a", values)).elements["a"].values == {"label": "one two"}


def test_an_item_is_given_by_its_name(read):
    fast, quick = '<Enumeration value="fast"/>', '<Enumeration value="quick"/>'
    mapping = f'<MappingEntry source="wish" target="mode">{renaming(quick="fast")}</MappingEntry>'
    flat = read(
        box("a", binding(mode=fast)) + box("b", binding(mapping, wish=quick)) + box("c") + box("d"),
        connector("level", "parameter", '<Enumeration name="Level"/>'),
        binding(level=fast),
        wire("level", "c.mode"),
        changes={"d.mode": "fast"},
    )
    assert [element.values for element in flat.elements.values()] == [{"mode": 2}] * 4


@pytest.mark.parametrize(
    ("origin", "mapping", "numbers"),
    [
        ("a.pace", "", {5: 2, 6: 1}),
        ("a.pace", renaming(fast="slow"), {5: 1, 6: 1}),
        ("a.switch", renaming(off="slow", on="fast"), {0: 1, 1: 2}),
    ],
)
def test_enumerations_are_joined_by_their_items(read, origin, mapping, numbers):
    _, transform = read(box("a") + box("b"), wire(origin, "b.mode", mapping)).links[End("b", "mode")]
    assert {number: transform(number) for number in numbers} == numbers


def test_a_structural_parameter_sizes_the_arrays(read):
    flat = read(
        box("a") + box("b", binding(x=real("4 5 6"))),
        connector("n", "structuralParameter"),
        binding(n='<UInt64 value="3"/>'),
        wire("n", "b.n"),
        wire("a.y", "a.x[4]"),
        changes={"a.n": 4},
    )
    assert flat.elements["b"].values == {"n": 3, "x[1]": 4, "x[2]": 5, "x[3]": 6}
    assert list(flat.links) == [End("a", "x[4]")]


def test_a_difference_of_temperature_has_no_offset(read):
    flat = read(box("a", binding(rise=real(5, "K"))) + box("b"), wire("a.gap", "b.rise"))
    assert flat.elements["a"].values == {"rise": 5}
    assert flat.links[End("b", "rise")][1](5) == 5


def test_an_alias_and_a_constant(read):
    flat = read(box("a", binding(feed=real(3))) + box("b"), wire("b.feed", "a.y"), wire("a.size", "b.k"))
    assert [element.values for element in flat.elements.values()] == [{"u": 3}, {"k": pytest.approx(4)}]
    assert flat.links[End("b", "u")][0] == End("a", "y")
    assert flat.warnings == []


def test_what_has_no_effect_is_named(read):
    flat = read(
        box("a") + box("b"),
        connector("idle", "input"),
        connector("shown", "output"),
        wire("a.y", "b.u"),
        changes={"idle": 1, "b.u": 2},
    )
    assert flat.warnings == [
        "'idle' reaches no FMU, so the value given for it has no effect.",
        "'b.u' follows 'a.y', so its value is only its start.",
        "the output 'shown' is not recorded: no FMU gives it a number.",
    ]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([box("a", implementation="ModelExchange")], "'ModelExchange', but Box.fmu cannot be run that way"),
        ([box("a", implementation="ScheduledExecution")], "cannot be run that way. Choose from: any, CoSim"),
        ([box("a", binding(mode='<Enumeration value="fasr"/>'))], "'a.mode': it has no item 'fasr'. Did you"),
        ([box("a", binding(count='<Enumeration value="fast"/>'))], "'a.count' is no enumeration"),
        ([box("a", binding(mode='<Integer value="3"/>'))], "'a': mode = 3 is impossible"),
        ([box("a", binding(count='<Integer value="200"/>'))], "'a': count = 200 is impossible"),
        ([box("a", binding(k=real("NaN")))], "'a': k must be a finite number"),
        ([box("a", binding(x=real("1 2 3")))], "'a': x needs 2 values, and has 3"),
        ([box("a", binding('<MappingEntry source="k" target="u"/>' * 2, k=real(1)))], "maps two parameters"),
        ([box("a") + box("b"), wire("a.switch", "b.mode", renaming(on="fast"))], "it has no item 'off'"),
        (
            [box("a") + box("b"), wire("a.y", "b.mode", renaming(on="fast"))],
            "what feeds it is no enumeration",
        ),
        ([box("a") + box("b"), wire("a.y", "b.y")], "connects 'a.y' and 'b.y', which both give"),
        ([box("a.b") + system("a", box("b"))], "has two elements named 'a.b'"),
    ],
)
def test_what_the_standard_forbids_is_refused(read, parts, message):
    with pytest.raises(po.InputError, match=f"s.ssd: .*{message}"):
        read(*parts)
