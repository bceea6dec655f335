"""Time OpenCascade at a tube along a curve, or at the curve's offset, and print one line of JSON.

Usage: python time_parts.py (--tube RADIUS | --offset-curve DISTANCE) TOLERANCE FILE
"""

import json
import statistics
import sys
import time

from OCP.BRepAdaptor import BRepAdaptor_CompCurve
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeWire
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakeOffset, BRepOffsetAPI_MakePipeShell
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pnt, gp_Vec
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopoDS import TopoDS, TopoDS_Shape, TopoDS_Wire
from read_step import parts

RUNS = 5


def wire_in(path: str) -> TopoDS_Wire:
    reader, wire = STEPControl_Reader(), BRepBuilderAPI_MakeWire()
    reader.ReadFile(path)
    reader.TransferRoots()
    for edge in parts(reader.OneShape(), TopAbs_EDGE):
        wire.Add(TopoDS.Edge(edge))
    return wire.Wire()


def tube(path: TopoDS_Wire, radius: float, tolerance: float) -> TopoDS_Shape | None:
    curve, start, tangent = BRepAdaptor_CompCurve(path), gp_Pnt(), gp_Vec()
    curve.D1(curve.FirstParameter(), start, tangent)
    circle = BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(start, gp_Dir(tangent)), radius)).Edge()
    maker = BRepOffsetAPI_MakePipeShell(path)
    maker.SetTolerance(tolerance, tolerance)
    maker.Add(BRepBuilderAPI_MakeWire(circle).Wire())
    maker.Build()
    return maker.Shape() if maker.IsDone() and maker.MakeSolid() else None


def offset(outline: TopoDS_Wire, distance: float, _tolerance: float) -> TopoDS_Shape | None:
    maker = BRepOffsetAPI_MakeOffset(outline)
    maker.Perform(distance)
    return maker.Shape() if maker.IsDone() else None


def verdict(shape: TopoDS_Shape | None) -> str:
    if shape is None or shape.IsNull() or not parts(shape, TopAbs_EDGE):
        return "missing"
    return "valid" if BRepCheck_Analyzer(shape).IsValid() else "invalid"


if __name__ == "__main__":
    kind, size, tolerance, file = sys.argv[1:]
    make, wire, times = tube if kind == "--tube" else offset, wire_in(file), []
    for _ in range(RUNS):
        before = time.perf_counter()
        made = make(wire, float(size), float(tolerance))
        times.append(1000 * (time.perf_counter() - before))
    print(json.dumps([{"milliseconds": statistics.median(times), "result": verdict(made)}]))
