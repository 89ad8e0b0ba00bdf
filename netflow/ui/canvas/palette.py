"""Every colour of the drawing, for the canvas and for the charts that should match it.

The `light` colours also show on a dark background, so a chart that cannot know the theme may use them for both.
"""

from dataclasses import dataclass

from netflow.ui.canvas.looks import Mark, Style


@dataclass(frozen=True)
class Colour:
    """One colour, as `#rrggbb` for each theme."""

    light: str
    dark: str


@dataclass(frozen=True)
class Series:
    """The colour and dash of a commodity or a component. `dash` suits both SVG and Plotly's `line.dash`."""

    colour: Colour
    pattern: tuple[int, ...]

    @property
    def dash(self) -> str:
        return ",".join(f"{length}px" for length in self.pattern) or "solid"


FLOW = Colour("#2f7bd9", "#5aa2f5")
SOURCE = Colour("#0f8a6a", "#3cc9a3")
SINK = Colour("#7d55c7", "#b598f2")
SHARE = Colour("#b87400", "#f0b445")

STYLES = {
    Style.PLAIN: Colour("#7c8696", "#8791a2"),
    Style.TREE: Colour("#1763c6", "#5aa2f5"),
    Style.LOWER: Colour("#7c8696", "#8791a2"),
    Style.UPPER: Colour("#c8590a", "#f59547"),
    Style.THIN_UPPER: Colour("#c8590a", "#f59547"),
    Style.AUXILIARY: Colour("#8a76ad", "#a392c4"),
    Style.ARTIFICIAL: Colour("#1763c6", "#5aa2f5"),
    Style.RESIDUAL: Colour("#0f8a8a", "#43c4c4"),
    Style.FADED: Colour("#c4cad4", "#434b59"),
}

MARKS = {
    Mark.CANDIDATE: Colour("#0e8fa8", "#3fc6e0"),
    Mark.ENTERING: Colour("#0b9150", "#3ddc84"),
    Mark.PATH: Colour("#b88400", "#ffd043"),
    Mark.LEAVING: Colour("#d92645", "#ff6b81"),
    Mark.PROOF: Colour("#a83cc4", "#dd8cf2"),
    Mark.CHANGED: Colour("#5b5fe0", "#9fa3ff"),
    Mark.FAILED: Colour("#b3261e", "#ff8a7a"),
}

# The hues of Okabe and Ito, darkened where white needs it, and two more. Orange comes late: it also means full.
SERIES = (
    Series(Colour("#0072b2", "#4aa8e8"), ()),
    Series(Colour("#c2609a", "#ee9cc9"), (14, 5)),
    Series(Colour("#009e73", "#2fd0a2"), (4, 4)),
    Series(Colour("#d55e00", "#ff8a3d"), (14, 4, 3, 4)),
    Series(Colour("#b08800", "#f0e442"), (8, 8)),
    Series(Colour("#7656d6", "#ab94ff"), (26, 5)),
    Series(Colour("#2f9bc4", "#9adcf7"), (12, 4, 3, 4, 3, 4)),
    Series(Colour("#8c6239", "#cfa379"), (3, 8)),
    Series(Colour("#66707d", "#c5ccd6"), (20, 4, 8, 4)),
)


def series(number: int) -> Series:
    """The look of series `number`, counted from 0. The looks repeat after the last."""
    return SERIES[number % len(SERIES)]


def css() -> str:
    """The palette as custom properties, and a class for each series."""
    colours = {"flow": FLOW, "source": SOURCE, "sink": SINK, "share": SHARE}
    colours |= {str(look): colour for look, colour in (*STYLES.items(), *MARKS.items())}
    colours |= {f"series-{number}": look.colour for number, look in enumerate(SERIES)}
    light = "".join(f"--{name}:{colour.light};" for name, colour in colours.items())
    dark = "".join(f"--{name}:{colour.dark};" for name, colour in colours.items())
    rules = [f".netflow{{{light}}}", f'.netflow[data-theme="dark"]{{{dark}}}']
    rules += [f'.netflow [data-mark="{mark}"]{{--mark:var(--{mark})}}' for mark in MARKS]
    for number, look in enumerate(SERIES):
        dash = look.dash if look.pattern else "none"
        rules.append(f'.netflow .arc[data-series="{number}"]{{--colour:var(--series-{number});--dash:{dash}}}')
    return "\n".join(rules)
