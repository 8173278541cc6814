"""The layout check passes a tidy figure and names each fault that is put into it."""

import pytest
from figure_checks import layout_faults, struck_labels
from matplotlib.figure import Figure


@pytest.fixture
def axes():
    """A rising line, with a legend above it and an inset below it."""
    axes = Figure(figsize=(4, 3)).add_axes((0.2, 0.2, 0.7, 0.65))
    axes.plot([0, 1], [0, 1], label="line")
    axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[0.5, 1], title="title", xlabel="x", ylabel="y")
    axes.legend(loc="upper left")
    axes.inset_axes((0.7, 0.15, 0.25, 0.25)).set(xticks=[0.5], yticks=[0.5])
    return axes


def test_a_tidy_figure_has_no_faults(axes):
    axes.text(0.5, 0.8, "note")
    assert layout_faults(axes.figure) == []
    assert struck_labels(axes.figure) == []


def test_tick_labels_beyond_the_limits_do_not_count(axes):
    axes.set(xticks=[0.5, 5, 5.01], xlim=(0, 1))
    assert layout_faults(axes.figure) == []


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda axes: axes.set_title("title", y=1.2), "'title' is clipped"),
        (lambda axes: axes.set_ylabel("y", labelpad=40), "'y' is clipped"),
        (lambda axes: axes.text(0.95, 0.6, "note", clip_on=True), "'note' is clipped"),
        (lambda axes: axes.annotate("note", (2, 2)), "'note' is not drawn"),
        (lambda axes: axes.text(0.5, 1.05, "note"), "'note' overlaps 'title'"),
        (lambda axes: axes.set_xticks([0.5, 0.51], ["a1", "a2"]), "'a1' overlaps 'a2'"),
        (lambda axes: axes.child_axes[0].set_xticks([0.5, 0.6], ["a1", "a2"]), "'a1' overlaps 'a2'"),
        (lambda axes: axes.text(0.8, 0.25, "note"), "'note' overlaps an inset"),
        (lambda axes: axes.text(0.05, 0.88, "note"), "'note' overlaps a legend"),
        (lambda axes: axes.legend(loc=(0.65, 0.25)), "a legend overlaps an inset"),
        (lambda axes: axes.legend(loc=(1.05, 0.5)), "a legend is clipped"),
        (lambda axes: axes.legend(loc="center"), "a legend hides data"),
        (lambda axes: axes.plot(0.8, 0.3, "o"), "an inset hides data"),
    ],
)
def test_each_fault_is_named(axes, spoil, fault):
    spoil(axes)
    assert fault in layout_faults(axes.figure)


def test_a_label_on_a_curve_is_struck(axes):
    axes.text(0.5, 0.5, "note", ha="center", va="center")
    assert struck_labels(axes.figure) == ["'note'"]
