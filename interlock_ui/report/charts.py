"""Charts in the house style, as SVG that goes straight into a page."""

import hashlib
import io
import re
import warnings
from itertools import cycle

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, NullFormatter

from channels.vital.architecture import ARCHITECTURES

COLOURS = dict(zip(ARCHITECTURES, cycle(["#000000", "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9"])))
"""From the Okabe-Ito palette, which colour-blind readers can tell apart."""
MARKERS = dict(zip(ARCHITECTURES, cycle("osD^vPX*")))
DASHES = dict(zip(ARCHITECTURES, cycle(["-", "-", "--", "-.", "--", ":"])))
"""For print in grey."""


def new_figure(width_in: float, height_in: float) -> Figure:
    """An empty figure. A page is 9 inches wide.

    Axes read matplotlib's settings when they are added and again when they are drawn, so this sets the house style
    for the whole process, in place of the user's matplotlibrc.
    """
    matplotlib.rcdefaults()
    matplotlib.rc("font", size=9)
    matplotlib.rc("text", parse_math=False)
    matplotlib.rc("axes", grid=True, axisbelow=True, titlesize=10, edgecolor="#555555")
    matplotlib.rc("axes.spines", top=False, right=False)
    matplotlib.rc("grid", color="#e3e3e3", linewidth=0.6)
    matplotlib.rc("lines", linewidth=1.4, markersize=5)
    matplotlib.rc("legend", frameon=False)
    # Text stays text, so it can be searched, and the browser finds a font for any script.
    matplotlib.rc("svg", fonttype="none", hashsalt="interlock")
    return Figure(figsize=(width_in, height_in), layout="constrained")


def inline_svg(figure: Figure) -> Markup:
    """The same bytes for the same figure. No text is read as mathtext, and logarithmic axes are labelled as 1e-9."""
    for axes in figure.axes:
        for axis, scale in ((axes.xaxis, axes.get_xscale()), (axes.yaxis, axes.get_yscale())):
            # The stock labels of such an axis are mathtext.
            if scale != "linear" and type(axis.get_major_formatter()).__name__.startswith("Log"):
                axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
                low, high = sorted(axis.get_view_interval())
                narrow = scale == "log" and high < 10 * low
                axis.set_minor_formatter(FuncFormatter(lambda value, _: _tick(value)) if narrow else NullFormatter())
    for text in figure.findobj(Text):
        text.set_parse_math(False)
    buffer = io.StringIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = buffer.getvalue()
    return Markup(_with_own_ids(svg[svg.index("<svg") :]))


def _tick(value: float) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return f"{value:,g}"
    return re.sub(r"\.?0*e\+?(-?)0*", r"e\1", f"{value:.2e}")


def _with_own_ids(svg: str) -> str:
    """Every chart numbers its parts from 1, and the charts of a page share one set of ids."""
    prefix = "c" + hashlib.sha256(svg.encode(errors="replace")).hexdigest()[:8]
    return re.sub(r"<[^>]*>", lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", tag[0]), svg)
