"""Figures 7 to 15, S1 to S4, the sweeps and the table: they show the datasets' values, on clean pages."""

import json
import re
import subprocess
import sys
from functools import cache
from itertools import cycle, islice

import numpy as np
import pytest
from figure_checks import layout_faults, struck_labels
from matplotlib.colors import same_color
from matplotlib.path import Path
from matplotlib.text import Text
from numpy.testing import assert_allclose, assert_array_equal
from shared_files import ROOT

from inregion.analysis.certify import certify_problem
from inregion.data.stored import data_from_dataset
from inregion.estimation.estimate import estimate
from inregion.paper.figures import (
    capacity,
    densities,
    hops,
    labels,
    methods,
    mixing,
    plausible,
    region_average,
    size_credibility,
    sweep,
    table,
)
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate
from inregion.paper.studies.densities import projected_densities
from inregion.paper.studies.hops import compare_starts
from inregion.paper.studies.mixing import measure_mixing
from inregion.paper.theory.curves import closed_forms
from inregion.plotting.saving import file_contents
from inregion.plotting.style import BLUE, COLUMN, GREEN, ORANGE, PAGE, RED, paper_style
from inregion.priors.choice import find_prior
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lookup import credible_region
from inregion.settings import METHODS, Settings
from inregion.storage import netcdf

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # a collapsed layout, or a missing glyph

DESIGNS = {
    "inside": Design(2, 8, 500, clear_at=0.999),
    "boundary": Design(3, 27, 500, rank=1),
    "sparse": Design(2, 8, 1.25),
    "cut": Design(2, 8, 6, rank=2),
}
AWKWARD_NAME = r"run_7 | $x_^$ \$ <b>*" + "WIDE_and_long_" * 6
CAPACITY_COLOURS = {"capacity_hs": RED, "capacity_trace": BLUE, "capacity_bures": GREEN}


@pytest.fixture(autouse=True)
def style():
    with paper_style():
        yield


@cache
def problem(name, prior="uniform"):
    data = data_from_dataset(simulate(DESIGNS[name], 1, name))
    return DenseProblem(data, estimate(data), find_prior(prior, data.dimension))


@cache
def case(name, prior="uniform", method="exact", seed=1):
    posed = problem(name, prior)
    settings = Settings(seed, name, method, prior, levels=24, target_error=0.05)
    return {"region": certify_problem(posed, settings), "theory": closed_forms(posed.data, posed.estimate)}


@cache
def density_case():
    posed = problem("inside")
    return {"densities": projected_densities(posed.data, posed.estimate, 10, 20_000, 1, "inside")}


@cache
def hop_case():
    return {"hops": compare_starts(problem("boundary"), 20_000, 1, "boundary")}


@cache
def mixing_case(name):
    return {"mixing": measure_mixing(problem(name), 1, name)}


def stuck_case():
    """No walk from the corner moved."""
    study = hop_case()["hops"].copy(deep=True)
    for name in ("moves", "track", "corner_track", "track_hop", "mean_hop", "mean_hop_se"):
        study[name][0] = 0
    study["waits"][0] = study["wait"][0] = 40_000
    return {"hops": study.assign(searched=study.sizes["walk"])}


def slow_mixing():
    return {"mixing": mixing_case("boundary")["mixing"].assign(converged=("sampler", [0, 1]))}


def frozen(*kinds):
    return {kind: netcdf.read(ROOT / f"tests/storage/version_1/{kind}.nc", kind) for kind in kinds}


def relabelled(original, **attrs):
    return {kind: dataset.assign_attrs(attrs) for kind, dataset in original.items()}


def missed(original, level=6):
    region = original["region"].copy(deep=True).assign_attrs(converged=0, verdict="Missed its target: why.")
    region["level_converged"][level] = 0
    return original | {"region": region}


def assortment(count):
    kinds = [missed(case("boundary")), case("inside"), case("sparse"), case("inside", "gaussian")]
    return [
        relabelled(each, experiment=f"{AWKWARD_NAME}{index}")
        for index, each in enumerate(islice(cycle(kinds), count))
    ]


def both_methods(count):
    return [
        relabelled(case(name, method=method), experiment=f"{AWKWARD_NAME}{index}")
        for index, name in enumerate(islice(cycle(["boundary", "inside"]), count))
        for method in METHODS
    ]


def seeds():
    return [case("inside", seed=seed) for seed in (1, 2, 3)]


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text)).replace("\n", " ")


def markers(axes, colour=None, face=None):
    """The points of the markers of one colour, from left to right."""
    points = np.concatenate(
        [np.empty((0, 2))]
        + [
            line.get_xydata()
            for line in axes.lines
            if line.get_linestyle() == "None"
            and (colour is None or same_color(line.get_color(), colour))
            and (face is None or same_color(line.get_markerfacecolor(), face))
        ]
    )
    return points[points[:, 0].argsort()]


def curve(axes, colour):
    (line,) = (
        each for each in axes.lines if each.get_linestyle() != "None" and same_color(each.get_color(), colour)
    )
    return line.get_xydata()


def assert_among(points, x, y):
    """Each of at least six points is one of (x, y)."""
    assert len(points) >= 6
    rows = np.column_stack([x, y])
    assert all(np.isclose(rows, point, rtol=1e-12, atol=0).all(axis=1).any() for point in points)


LAYOUTS = {
    **{
        f"{module.__name__.split('.')[-1]}-{count}": (module.draw, lambda count=count: assortment(count))
        for module in (size_credibility, capacity, plausible)
        for count in (1, 4, 12)
    },
    **{f"methods-{count}": (methods.draw, lambda count=count: both_methods(count)) for count in (1, 4)},
    "densities": (
        densities.draw,
        lambda: [density_case(), relabelled(density_case(), experiment=AWKWARD_NAME)],
    ),
    "hops": (hops.draw, lambda: [hop_case(), relabelled(stuck_case(), experiment=AWKWARD_NAME)]),
    "region_average": (region_average.draw, lambda: assortment(4)),
    "mixing": (mixing.draw, lambda: [*map(mixing_case, ("inside", "boundary", "cut")), slow_mixing()]),
    "copies": (sweep.draw_copies, lambda: assortment(4)),
    "seeds": (
        sweep.draw_seeds,
        lambda: [*seeds(), relabelled(missed(case("inside", "gaussian")), seed=2**62)],
    ),
}


NARROW = [name for name in LAYOUTS if not name.endswith(("-1", "-12")) and name not in ("copies", "seeds")]


@pytest.mark.parametrize(
    ("layout", "width"),
    [
        *((name, "double") for name in LAYOUTS),
        *(pytest.param(name, "single", marks=pytest.mark.slow) for name in NARROW),
    ],
)
def test_the_page_is_clean_whatever_the_cases(layout, width):
    draw, cases = LAYOUTS[layout]
    with paper_style(width):
        figure = draw(cases())
        assert layout_faults(figure) == []
        assert struck_labels(figure) == []
    assert figure.get_figwidth() in ((COLUMN, PAGE) if width == "double" else (COLUMN,))
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 6


def test_size_and_credibility_are_the_datasets_and_the_rise_fills_the_axis():
    region, theory = case("boundary").values()
    (axes,) = size_credibility.draw([case("boundary")]).axes
    (inset,) = axes.child_axes
    assert_among(markers(axes), region["log_lambda"], region["log_size"])
    assert_among(markers(inset), region["log_lambda"], region["credibility"])
    assert_among(curve(inset, "black")[::50], theory["log_lambda"], theory["large_n_credibility"])
    low, high = np.interp([0.99, 0.01], region["credibility"], region["log_lambda"])
    assert 0.5 < (high - low) / np.ptp(axes.get_xlim()) < 1

    bars = np.array(axes.collections[0].get_segments())
    assert_among(
        np.column_stack([bars[:, 0, 0], np.ptp(bars[..., 1], axis=1) / 2]).round(8),
        region["log_lambda"].round(8),
        region["log_size_se"].round(8),
    )


def test_long_error_bars_stay_in_the_panel_and_off_the_inset():
    region = case("boundary")["region"]
    figure = size_credibility.draw(
        [case("boundary") | {"region": region.assign(log_size_se=0 * region["u"] + 50)}]
    )
    figure.draw_without_rendering()
    (axes,) = figure.axes
    for bar in axes.collections[0].get_paths():
        drawn = axes.transData.transform_path(bar)
        assert axes.bbox.count_contains(drawn.vertices) == 2
        assert not drawn.intersects_bbox(axes.child_axes[0].get_tightbbox())


def test_capacities_are_magnified_by_the_stated_factors():
    region, theory = case("boundary").values()
    (axes,) = capacity.draw([case("boundary")]).axes
    for (name, colour), text in zip(CAPACITY_COLOURS.items(), axes.get_legend().get_texts(), strict=True):
        factor = float(re.search(r"times ([\d.]+)\$", text.get_text())[1])
        assert_among(markers(axes, colour), region["credibility"], factor * region[name])
        assert_among(curve(axes, colour), theory["large_n_credibility"], factor * theory[f"large_n_{name}"])


@pytest.mark.parametrize("draw", [size_credibility.draw, capacity.draw])
def test_panels_state_what_they_show(draw):
    plain = words(draw([case("inside"), case("boundary")]))
    assert f"(a) $D = 2$, {labels.ESTIMATE} of full rank, $M = 8$, $N = 4000$" in plain
    assert f"(b) $D = 3$, {labels.ESTIMATE} of rank 1, $M = 27$, $N = 13500$" in plain
    assert "method “exact”" in plain
    assert "ellipsoid or cap" in plain
    assert not re.search("prior|inside|relative|POM|not apply", plain)

    both = words(draw([case("inside"), case("inside", "gaussian")]))
    assert all(part in both for part in ("$, uniform prior", "$, Gaussian prior", "for the uniform prior"))
    assert "twin" in words(draw([case("inside"), relabelled(case("inside"), experiment="twin")]))
    assert "inside" in words(draw([relabelled(case("inside"), settings=json.dumps({"data": "lab.csv"}))]))


def test_measurements_and_priors_tell_experiments_apart():
    region = case("inside")["region"]
    given = [{}, {"measurement": "sic"}, {"measurement": "mub"}, {"measurement": "lab/my$.npz"}]
    regions = [region.assign_attrs(experiment=f"run{i}", settings=json.dumps(x)) for i, x in enumerate(given)]
    names = ["square-root POM", "SIC POM", "mutually unbiased bases", r"POM “my\$.npz”"]
    assert [heading.split(", ")[-1] for heading in labels.headings(regions)] == names
    headings = labels.headings([region.assign_attrs(prior=name) for name in ("bures", "mine")])
    assert [heading.split(", ")[-1] for heading in headings] == ["Bures prior", "prior “mine”"]


@pytest.mark.parametrize(
    "draw", [size_credibility.draw, capacity.draw, methods.draw, plausible.draw, region_average.draw]
)
def test_a_closed_form_outside_its_case_says_so(draw):
    for name, is_outside in (("inside", False), ("boundary", False), ("cut", True), ("sparse", True)):
        assert ("not apply" in words(draw([case(name)]))) == is_outside, name


def test_the_ellipsoid_is_dotted_from_where_the_boundary_cuts_it():
    (axes,) = region_average.draw([case("cut")]).axes
    clear, cut = (line.get_xdata() for line in axes.lines if line.get_linestyle() != "None")
    assert min(clear) >= case("cut")["theory"]["clear_log_lambda"] > cut[1]


def test_u_is_the_datasets_beside_its_closed_form():
    cases = [case("inside"), case("inside", "gaussian")]
    (axes,) = region_average.draw(cases).axes
    for each, colour in zip(cases, (BLUE, RED), strict=True):
        assert_among(markers(axes, colour), each["region"]["log_lambda"], each["region"]["u"])
    log_lambda, u = curve(axes, "black").T
    assert_allclose(u, -2 * log_lambda / 5)


def test_the_steps_stand_beside_the_estimates_for_their_case_and_a_bound_is_marked():
    figure = mixing.draw([slow_mixing(), mixing_case("inside"), mixing_case("cut")])
    clear, cut, case_b = figure.axes
    study = mixing_case("inside")["mixing"]
    assert_allclose(markers(clear, RED), [(2, study["steps_per_sample"].sel(sampler="paper"))])
    assert_allclose(markers(clear, "black"), [(2, study["estimate_case_a"])])
    assert len(markers(cut, "black")) == 0
    assert_allclose(markers(case_b, "black"), [(3, 3**6)])
    assert len(markers(case_b, RED, "white")) == 1 and "lower bound" in words(figure)
    assert "lower bound" not in words(mixing.draw([mixing_case("inside")]))


def test_files_of_format_1_give_their_figures_and_claim_no_more_than_they_hold():
    assert "does not apply if the boundary cuts" in words(densities.draw([frozen("densities")]))
    assert "Mean hop" in words(hops.draw([frozen("hops")]))
    assert "large-$N$" in words(capacity.draw([frozen("region", "theory")]))
    older = case("cut") | {
        "theory": case("cut")["theory"].drop_vars(["clear_credibility", "clear_log_lambda"])
    }
    assert "only if it clears the boundary" in words(size_credibility.draw([older]))
    empty = frozen("hops")["hops"]
    assert "holds no region" in words(hops.draw([{"hops": empty.assign(x=0 * empty["x"])}]))


@pytest.mark.parametrize("draw", [size_credibility.draw, methods.draw, plausible.draw, sweep.draw_copies])
def test_the_sizes_of_the_paper_are_called_relative(draw):
    assert "relative" in words(draw([case("inside", method="paper")]))


@pytest.mark.parametrize(
    "draw",
    [size_credibility.draw, capacity.draw, methods.draw, plausible.draw, sweep.draw_copies, sweep.draw_seeds],
)
def test_a_miss_is_shown_in_words_and_by_open_markers(draw):
    for shown, is_miss in ((case("inside"), False), (missed(case("inside")), True)):
        figure = draw([shown])
        assert ("missed" in words(figure).lower()) == is_miss
        assert (len(markers(figure.axes[0], face="white")) > 0) == is_miss


def test_only_the_level_that_missed_is_open():
    shown = missed(case("inside"))
    (axes,) = size_credibility.draw([shown]).axes
    assert_array_equal(markers(axes, face="white")[:, 0], shown["region"]["log_lambda"][[6]])


def test_each_density_map_is_its_own_array_the_right_way_up_and_a_swap_would_show():
    study = density_case()["densities"]
    panels = densities.draw([density_case()]).axes
    for row, prior in enumerate(study["prior"].values):
        for column, name in enumerate(("sampled", "theory")):
            (image,) = panels[3 * row + column].images
            drawn, stored = image.get_array().filled(0), study[name].sel(prior=prior).transpose("y", "x")
            assert_allclose(drawn / drawn.sum(), stored / stored.sum())
            assert image.origin == "lower"
            assert drawn.mean() * np.diff(image.get_extent())[::2].prod() == pytest.approx(1)
    x, density = markers(panels[2], RED).T
    assert density.sum() * (x[1] - x[0]) == pytest.approx(1)
    theory = curve(panels[5], "black")[:, 1]
    assert theory[len(theory) // 2] > 1 > theory[0]
    assert len(markers(panels[5])) == len(theory)


def test_each_walk_is_drawn_in_its_plane_and_its_region_with_its_mean_hop():
    study = hop_case()["hops"]
    views = [study.sel(start=start, plane=plane) for start in study["start"] for plane in study["plane"]]
    figure = hops.draw([hop_case()])
    for axes, view in zip(figure.axes, views, strict=False):
        powers = (re.search(r"10\^\{(-?\d+)|$", name)[1] for name in (axes.get_xlabel(), axes.get_ylabel()))
        track = axes.lines[0].get_xydata()
        assert_allclose(track * [10.0 ** int(power or 0) for power in powers], view["track"])
        assert Path(axes.patches[0].get_xy()).contains_points(track, radius=1e-6).all()
        title = axes.get_title("left")
        assert f"plane of the {view['plane'].item()}" in title
        assert ("interior" in title) == (view["start"] == "interior")
        exponent, *stated = map(float, re.findall(r"-?[\d.]+", title.split("10^")[1]))
        assert_allclose(stated, [view[x] / 10**exponent for x in ("mean_hop", "mean_hop_se")], atol=0.005)
    assert f"sampled $C$ is {float(study['credibility']):.2f}" in words(figure)
    steps, shares = curve(figure.axes[5], RED).T
    assert steps[np.searchsorted(shares, 0.5)] == pytest.approx(float(study["wait"][0]) + 1, abs=2)


def test_a_walk_that_is_stuck_says_so():
    for shown, is_stuck in ((hop_case(), False), (stuck_case(), True)):
        said = words(hops.draw([shown]))
        assert all((part in said) == is_stuck for part in ("never left", "over 40,000", "paper’s search"))


def test_the_four_answers_share_a_panel():
    cases = [case("boundary", method=method) for method in METHODS]
    theory = cases[0]["theory"]
    for axes, name in zip(methods.draw(cases).axes, ("credibility", "log_size"), strict=False):
        for each, colour in zip(cases, (BLUE, RED), strict=True):
            assert_among(markers(axes, colour), each["region"]["log_lambda"], each["region"][name])
        for form, colour in (("large_n", "black"), ("laplace", GREEN)):
            assert_among(curve(axes, colour), theory["log_lambda"], theory[f"{form}_{name}"])


def test_each_row_of_the_plausible_regions_is_its_experiment():
    cases = [case("boundary"), case("inside")]
    level, size, capacities = plausible.draw(cases).axes
    drawn = {
        "log_lambda_crit": markers(level, "black") * [-1, 1],
        "plausible_log_size": markers(size, "black") * [-1, 1],
        **{f"plausible_{name}": markers(capacities, colour) for name, colour in CAPACITY_COLOURS.items()},
    }
    for name, points in drawn.items():
        assert_allclose(points[points[:, 1].argsort(), 0], [each["region"][name] for each in cases])
    assert [label.get_text()[:7] for label in level.get_yticklabels()] == ["$D = 3$", "$D = 2$"]
    assert_allclose(-markers(level, ORANGE)[::-1, 0], [x["theory"]["large_n_log_lambda_crit"] for x in cases])


def test_each_experiment_is_given_at_its_own_credibility():
    region = case("inside")["region"]
    cases = [{"region": region.assign_attrs(credibility_shown=0.68)}, {"region": region}]
    found = [credible_region(region, each)["log_lambda"] for each in (0.68, 0.95)]
    figure = plausible.draw(cases)
    assert_allclose(markers(figure.axes[0], plausible.CREDIBLE.colour)[:, 0], [-each[0] for each in found])
    assert "$C = 0.68$" in words(figure)
    for credibility, level in zip((0.68, 0.95), found, strict=True):
        assert f"| {credibility} | {labels.plus_minus(*level)} |" in table.markdown(cases)
    assert "credibility 68%" in table.markdown(cases[:1])


def test_the_sweep_over_copies_shows_the_credible_region():
    size, _, capacities = sweep.draw_copies([case("inside"), case("sparse")]).axes
    found = [credible_region(case(name)["region"], 0.95) for name in ("sparse", "inside")]
    for axes, name, colour in [
        (size, "log_size", "black"),
        *((capacities, *each) for each in CAPACITY_COLOURS.items()),
    ]:
        assert_allclose(markers(axes, colour), [(1.25, found[0][name][0]), (500, found[1][name][0])])


def test_the_sweep_over_seeds_compares_the_spread_with_the_errors():
    figure = sweep.draw_seeds(seeds())
    values, errors = (
        [each["region"][name] for each in seeds()] for name in ("log_lambda_crit", "log_lambda_crit_se")
    )
    assert_allclose(markers(figure.axes[0])[:, 1], values)
    ratio = np.std(values, ddof=1) / np.sqrt(np.mean(np.square(errors)))
    assert figure.axes[0].get_title("left").endswith(f"= {ratio:.2f}")
    assert "share their counts" in words(figure)
    assert "counts of its own" in words(sweep.draw_seeds([case("inside"), case("sparse")]))


def test_the_table_has_the_numbers_the_verdicts_and_literal_names():
    awkward = relabelled(missed(case("inside", method="paper")), experiment="_a_b|$c$\n<d>")
    lines = [
        line for line in table.markdown([case("boundary"), awkward]).splitlines() if line.startswith("|")
    ]
    header, _, *rows = ([cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines)
    good, bad = (dict(zip(header, row, strict=True)) for row in rows)
    region = case("boundary")["region"]
    found = credible_region(region, 0.95)
    assert (good["rank"], good["N"], good["verdict"]) == ("1", "13500", "Converged")
    assert good["log λ_crit"] == labels.plus_minus(
        float(region["log_lambda_crit"]), float(region["log_lambda_crit_se"])
    )
    assert good["log S"] == labels.plus_minus(*found["log_size"])
    assert good["S_B"] == labels.plus_minus(*found["capacity_bures"])
    assert bad["experiment"] == r"\_a_b\|\$c\$ \<d\>"
    assert bad["verdict"] == "**Missed its target: why.**"
    assert bad["log S"].endswith("†")


def test_the_table_gives_no_region_that_the_levels_do_not_reach():
    region = case("inside")["region"]
    beyond = region.isel(level=region["credibility"].values > 0.99)
    assert "outside the levels" in table.markdown([{"region": beyond}])
    assert "outside the levels" not in table.markdown([{"region": region}])


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (-30.8712, 0.0281, "-30.871 ± 0.028"),
        (-901.2, 140, "-901 ± 140"),
        (1.2341e-9, 2.1e-11, "(1.234 ± 0.021)e-9"),
        (0.5, np.nan, "0.5 ± nan"),
    ],
)
def test_a_value_has_the_digits_that_its_error_allows(value, error, text):
    assert labels.plus_minus(value, error) == text


@pytest.mark.parametrize("layout", ["size_credibility-1", pytest.param("hops", marks=pytest.mark.slow)])
def test_a_figure_is_the_same_each_time(layout):
    draw, cases = LAYOUTS[layout]
    formats = ["pdf", "png", "svg"]
    with paper_style(own={"savefig.dpi": 60}):
        first = file_contents(draw(cases()), formats, "our mark")
        assert first == file_contents(draw(cases()), formats[::-1], "our mark")[::-1]
    assert all(b"our mark" in content for content in first)


def test_drawing_imports_no_sampler():
    modules = (capacity, densities, hops, methods, mixing, plausible, size_credibility, sweep, table)
    program = f"import sys, {', '.join(module.__name__ for module in modules)}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert not {"numba", "inregion.regions.sampling", "matplotlib.pyplot"} & set(loaded.stdout.split())
