"""Print what ezdxf makes of DXF files, as one line of JSON.

Usage: python read_dxf.py FILE...
"""

import json
import math
import sys
from typing import Any

import ezdxf
from ezdxf.entities import Arc, DXFGraphic, Line, Spline


def spline(entity: Spline) -> dict[str, Any]:
    curve = entity.construction_tool()
    is_plain = curve.degree == 3 and not entity.weights
    return {
        "degree": entity.dxf.degree,
        "normal": tuple(entity.dxf.extrusion) if entity.dxf.flags & entity.PLANAR else None,
        "spans": len(set(entity.knots)) - 1,
        "points": [tuple(point) for point in curve.approximate(60)],
        "cubics": [[tuple(point) for point in piece] for piece in curve.bezier_decomposition()] if is_plain else None,
    }


def segment(entity: DXFGraphic) -> dict[str, Any]:
    if isinstance(entity, Line):
        return {"ends": [tuple(entity.dxf.start), tuple(entity.dxf.end)]}
    assert isinstance(entity, Arc)
    return {
        "centre": tuple(entity.dxf.center),
        "radius": entity.dxf.radius,
        "start": math.radians(entity.dxf.start_angle),
        "sweep": math.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360),
    }


def middle_angle(arc: Arc) -> float:
    return float(arc.dxf.start_angle + (arc.dxf.end_angle - arc.dxf.start_angle) % 360 / 2)


def curve(entity: Any) -> dict[str, Any]:
    if isinstance(entity, Spline):
        return spline(entity)
    corners = [tuple(point) for point in entity.vertices_in_wcs()]
    parts = list(entity.virtual_entities())
    middles = [tuple(next(part.vertices([middle_angle(part)]))) for part in parts if isinstance(part, Arc)]
    return {"points": corners + middles, "closed": entity.closed, "segments": [segment(part) for part in parts]}


def read(path: str) -> dict[str, Any]:
    document = ezdxf.readfile(path)
    audit = document.audit()
    return {
        "faults": [entry.message for entry in audit.errors + audit.fixes],
        "units": document.units,
        "curves": [curve(entity) for entity in document.modelspace()],
    }


print(json.dumps([read(path) for path in sys.argv[1:]]))
