"""Print what ezdxf makes of DXF files, as one line of JSON.

Usage: python read_dxf.py FILE...
"""

import json
import sys

import ezdxf


def read(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    (spline,) = document.modelspace()
    curve = spline.construction_tool()
    return {
        "faults": [entry.message for entry in audit.errors + audit.fixes],
        "units": document.units,
        "degree": spline.dxf.degree,
        "spans": len(set(spline.knots)) - 1,
        "points": [tuple(point) for point in curve.approximate(60)],
    }


print(json.dumps([read(path) for path in sys.argv[1:]]))
