"""From a page's rules to the cells of its tables."""

from collections.abc import Iterator
from typing import Any

from pdfplumber import table as lattice

from reports.tables.files.documents.pdf_marks import Rect

_NEAR_PT = 3
_MOST_CROSSINGS = 250_000
Edge = dict[str, Any]


def ruled_tables(rules: list[Rect]) -> Iterator[list[Rect]]:
    """The cells of each set of rules that touch one another."""
    edges = lattice.merge_edges([_edge(rule) for rule in set(rules)], *[_NEAR_PT] * 4)
    for touching in _touching(edges):
        left, top = (min(edge[side] for edge in touching) for side in ("x0", "top"))
        right, bottom = (max(edge[side] for edge in touching) for side in ("x1", "bottom"))
        # A table may be open at its sides, or where a page break cuts it.
        frame = [(left, top, right, top), (left, bottom, right, bottom)]
        frame += [(left, top, left, bottom), (right, top, right, bottom)]
        closed = lattice.merge_edges([*touching, *map(_edge, frame)], *[_NEAR_PT] * 4)
        crossings = lattice.edges_to_intersections(closed, _NEAR_PT, _NEAR_PT)
        if len(cells := lattice.intersections_to_cells(crossings)) > 1:
            yield cells


def _edge(rule: Rect) -> Edge:
    left, top, right, bottom = rule
    if is_level := right - left > bottom - top:
        top = bottom = (top + bottom) / 2
    else:
        left = right = (left + right) / 2
    return {
        "x0": left,
        "x1": right,
        "top": top,
        "bottom": bottom,
        "doctop": top,
        "width": right - left,
        "height": bottom - top,
        "orientation": "h" if is_level else "v",
        "object_type": "line",
    }


def _touching(edges: list[Edge]) -> list[list[Edge]]:
    level = [edge for edge in edges if edge["orientation"] == "h"]
    upright = [edge for edge in edges if edge["orientation"] == "v"]
    if len(level) * len(upright) > _MOST_CROSSINGS:
        return []
    groups: list[tuple[set[int], list[Edge]]] = []
    for post in upright:
        crossed = {
            index
            for index, rule in enumerate(level)
            if rule["x0"] - _NEAR_PT <= post["x0"] <= rule["x1"] + _NEAR_PT
            and post["top"] - _NEAR_PT <= rule["top"] <= post["bottom"] + _NEAR_PT
        }
        met = [group for group in groups if group[0] & crossed]
        groups = [group for group in groups if not group[0] & crossed]
        posts = [post, *(edge for _, others in met for edge in others)]
        groups.append((crossed.union(*(rules for rules, _ in met)), posts))
    return [[*posts, *(level[index] for index in rules)] for rules, posts in groups if rules]
