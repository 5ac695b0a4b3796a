"""A result as a table, in text or in HTML."""

import html
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._frames import Array


def _text_of(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else f"{value:.5g}"
    return str(value)


def _cells(columns: Mapping[str, Array], most: int) -> list[list[str]]:
    """The heading, and the rows. Of too many rows, it has the first and the last."""
    count = len(next(iter(columns.values()), []))
    rows = range(count) if count <= most else [*range(most // 2), None, *range(count - most // 2, count)]
    body = [["..." if row is None else _text_of(values[row]) for values in columns.values()] for row in rows]
    return [list(columns), *body]


def as_text(columns: Mapping[str, Array], most: int) -> str:
    cells = _cells(columns, most)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in cells)


def as_html(columns: Mapping[str, Array], most: int) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    heading, *body = _cells(columns, most)
    rows = "".join(line("td", cells) for cells in body)
    # The class keeps a notebook from reading a user's text as a formula.
    return f'<table class="mathjax_ignore"><thead>{line("th", heading)}</thead><tbody>{rows}</tbody></table>'
