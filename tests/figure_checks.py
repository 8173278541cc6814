"""What a reader would see wrong in a figure's layout. Call these in the style that drew the figure."""

from itertools import combinations
from unittest.mock import patch

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox

# A text's box is a little larger than its ink, so boxes may touch by this many points.
SLACK = 0.3


def layout_faults(figure) -> list[str]:
    """Text, legends and insets that are clipped or overlap, and data hidden by a legend or an inset."""
    texts = _printed_texts(figure)
    panes = _panes(figure)
    faults = [f"{_name(item)} is clipped" for item, box in (texts | panes).items() if _is_clipped(item, box)]
    faults += [f"{_name(note)} is not drawn" for note in _lost_annotations(figure, texts)]
    for (one, box), (other, other_box) in combinations((texts | panes).items(), 2):
        if box.overlaps(other_box) and not _holds(one, other) and not _holds(other, one):
            faults.append(f"{_name(one)} overlaps {_name(other)}")
    for pane, box in panes.items():
        if any(_crosses(line, box) for line in _lines_under(pane, figure)):
            faults.append(f"{_name(pane)} hides data")
    return faults


def struck_labels(figure) -> list[str]:
    """Labels in a plot that a curve, an outline, an arrow or a marker runs through."""
    texts = _printed_texts(figure)
    struck = []
    for axes in figure.findobj(Axes):
        arrows = [note.arrow_patch for note in axes.texts if getattr(note, "arrow_patch", None)]
        strokes = [*axes.lines, *axes.patches, *arrows]
        labels = [text for text in axes.texts if text in texts]
        struck += [_name(text) for text in labels if any(_crosses(line, texts[text]) for line in strokes)]
    return struck


def _printed_texts(figure):
    """The box of each text. Watching a draw leaves out the tick labels that exist but are not shown."""
    boxes = {}
    draw = Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            boxes[text] = _tight(Text.get_window_extent(text, renderer), figure)

    with patch.object(Text, "draw", record):
        FigureCanvasAgg(figure).draw()
    return boxes


def _panes(figure):
    """The box of each legend and inset."""
    insets = [inset for axes in figure.findobj(Axes) for inset in axes.child_axes if isinstance(inset, Axes)]
    panes = [pane for pane in [*figure.findobj(Legend), *insets] if pane.get_visible()]
    return {pane: _tight(pane.get_window_extent(), figure) for pane in panes}


def _tight(box, figure):
    return box.padded(-SLACK * figure.dpi / 72)


def _is_clipped(item, box):
    frames = [item.get_figure(root=True).bbox]
    if isinstance(item, Text) and item.get_clip_on() and item.get_clip_box() is not None:
        frames.append(item.get_clip_box())
    return not all(frame.contains(*box.min) and frame.contains(*box.max) for frame in frames)


def _lost_annotations(figure, printed):
    """Matplotlib silently drops an annotation whose anchor is outside the axes."""
    notes = [note for note in figure.findobj(Annotation) if note.get_visible() and note.get_text().strip()]
    return [note for note in notes if note not in printed]


def _holds(pane, item):
    return not isinstance(pane, Text) and item in pane.findobj()


def _lines_under(pane, figure):
    return [line for axes in figure.findobj(Axes) if axes is not pane for line in axes.lines]


def _crosses(stroke: Line2D | Patch, box):
    if stroke.get_clip_on() and stroke.get_clip_box() is not None:
        box = Bbox.intersection(box, stroke.get_clip_box())
    if box is None or not stroke.get_visible():
        return False
    path = stroke.get_transform().transform_path(stroke.get_path())
    if isinstance(stroke, Line2D):
        if stroke.get_linestyle() == "None":
            reach = stroke.get_markersize() / 2 * stroke.get_figure(root=True).dpi / 72
            return box.padded(reach).count_contains(path.vertices) > 0
    elif stroke.get_edgecolor()[3] == 0:
        return False
    # Piece by piece, since the gaps in a path are not ink.
    pieces = path.to_polygons(closed_only=False)
    return any(Path(piece).intersects_bbox(box, filled=False) for piece in pieces)


def _name(item):
    if isinstance(item, Text):
        return f"'{item.get_text()}'"
    return "a legend" if isinstance(item, Legend) else "an inset"
