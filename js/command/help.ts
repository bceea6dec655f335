/** Fits 80 columns by 24 lines, with the prompt after it. */
export const HELP = `Usage: harmonet <formula | file | -> [part] [options] [-o FILE]
  harmonet "(10 cos t, 10 sin t, t/2); t in [0, 20pi]" --tube 1 -o spring.step
A file holds a formula, a VMEC input or a table of Fourier coils; - is standard
input. With no -o, it prints the formula as read, and its measures.

Formula  --set a=3   --range t=0..2pi   --degrees   --only N (one of the coils)
         --tolerance D  how far the result may be off, where it is not exact
         --exact        refuse a formula that has no exact net
Parts    --tube RADIUS [--inner-radius R]    --sweep PROFILE [--twist A]
         --extrude HEIGHT [--twist A]        --revolve x|y [--angle A]
         --thicken T [--side front|back]     --offset D (before the part)
         --hole CURVE   Curves are formulas or files; angles as pi/2 or 90deg
Output   -o, --output FILE   .step .stl .3mf .obj .glb .dxf .svg .csv .json
         --format F (for -o -)   --units mm|cm|m|in   --name N   --up y|z
         --curves spline|cubic|arcs (in a DXF)        --max-degree N
         --flat         turn a tilted plane curve down, in a DXF or an SVG
         --json         print the report, or the error, as JSON
         -q, --quiet    no notes and no progress      -h, --help   --version

Exit codes: 1 bug, 2 usage, 3 file access, 4 syntax, 5 damaged file,
6 not exact, 7 pole, 8 range or fold, 9 past a limit.
`;
