"""Draws a figure's description, which src/output/figures/describe.ts gives, on the user's axes of matplotlib."""

from typing import Any

import numpy as np

from ._errors import InputError

_MOST_LEGEND_ENTRIES = 16


def _plain(text: str) -> str:
    """Matplotlib would read a user's text between two dollar signs as a formula."""
    return text.replace("$", r"\$")


def _label(parts: list[str]) -> str:
    text = "".join(rf"$_\mathrm{{{part}}}$" if i % 2 else _plain(part) for i, part in enumerate(parts))
    return text.replace("M☉", r"$M_\odot$")


def _draw_series(ax: Any, series: dict[str, Any]) -> Any:
    x, y = np.reshape(series["points"], (-1, 2)).T
    look = {"color": series["colour"], "alpha": series["opacity"]}
    if series["style"] == "area":
        return ax.fill(x, y, linewidth=0, **look)[0]
    form = {"dots": "o", "dashed": "--"}.get(series["style"], "-")
    return ax.plot(x, y, form, linewidth=series["width"], markersize=4, **look)[0]


def _draw_panel(ax: Any, panel: dict[str, Any]) -> None:
    named = set()
    for series in panel["series"]:
        artist = _draw_series(ax, series)
        if "name" in series and series["name"] not in named:
            named.add(series["name"])
            # A legend leaves out a label that begins with an underscore.
            artist.set_label(_plain(f" {series['name']}" if series["name"].startswith("_") else series["name"]))
    for name in "xy":
        axis = panel[name]
        label = "" if axis["isBare"] else _label(axis["label"])
        ax.set(
            **{f"{name}scale": "log" if axis["log"] else "linear", f"{name}lim": axis["domain"], f"{name}label": label}
        )
        if axis["isBare"]:
            ax.tick_params(axis=name, labelbottom=False, labelleft=False)


def draw_on(axes: Any, figure: dict[str, Any]) -> None:
    """With fewer axes than panels, the first panels are drawn. The first has the legend."""
    each = list(np.ravel(axes))
    if not each or not all(hasattr(ax, "fill") and hasattr(ax, "tick_params") for ax in each):
        raise InputError(f"ax takes matplotlib's axes, as from plt.subplots(), not {axes!r:.40}.")
    if None in figure["panels"] and len(each) != len(figure["panels"]):
        side = round(len(figure["panels"]) ** 0.5)
        raise InputError(f"this corner plot needs the axes of plt.subplots({side}, {side}).")
    for ax, panel in zip(each, figure["panels"], strict=False):
        if panel is None:
            ax.set_visible(False)
        else:
            _draw_panel(ax, panel)
    if None not in figure["panels"] and 0 < len(each[0].get_legend_handles_labels()[1]) <= _MOST_LEGEND_ENTRIES:
        each[0].legend(fontsize="small", frameon=False)
