import { PICTURE_HELP } from "./picture.js";

export const HELP = `Redraws a map so that each region's area is proportional to a value.

Usage
  cartogram map.geojson --value population -o out.svg
  cartogram map.topojson --data table.csv --key fips --value votes --color party -o out.geojson
  cartogram map.zip --points towns.csv --weight people --blur 30 --save-warp people.warp -o out.svg
  cartogram roads.geojson --warp people.warp -o warped-roads.geojson

The map is GeoJSON, TopoJSON or a zipped Shapefile. "-" is standard input or output.

Values (one source)
  --value NAME          a property, or a column of --data; repeat it for a series
  --data FILE           a table (CSV, TSV) to join to the map
  --key NAME            its key column (default: the one that matches); without --data,
                        the property by which several features are one region
  --map-key NAME        the map's key property (default: the id, or the one that matches)
  --time NAME           a column of --data that makes a series, one frame for each of its values
  --points FILE         a density from a table of points, or from GeoJSON points
  --weight NAME         the points' weight (default: 1 each)
  --x NAME, --y NAME    their coordinate columns (default: lon and lat, or x and y)
  --grid FILE           a density from an ESRI ASCII grid
  --grid-unit UNIT      count (default) or density
  --warp FILE           apply a saved warp instead of solving

Solving
  --tolerance N         largest relative area error (default: 0.0001)
  --blur N              smooth by this σ, in km for lon/lat; areas are then approximate
  --preserve-shape N    from 0, diffusion's look (default), to 1, recognisable outlines
  --missing WHAT        a region with no value: error (default), keep or zero
  --coordinates KIND    auto (default), lonlat or planar
  --projection NAME     equal-area (default), or mercator for Leaflet and MapLibre
  --area-per-value N    a fixed scale, in km² for lon/lat
  --scale KIND          for a series: common (default) or each

Reading
  --object NAME         which object of a topology, or which Shapefile of an archive
  --decimal MARK        point or comma, where a table leaves it in doubt
  --delimiter CHAR      where it is not found by itself; "tab" for a tab
  --encoding NAME       for a table that is not UTF-8, UTF-16 or Windows-1252

Writing
  -o, --output FILE     default: standard output; a series puts each frame's name
                        in place of {frame}, or before the extension
  --format NAME         geojson, topojson, svg, html or png (default: by the extension)
  --layer FILE          warp this too, and add it to the output; repeatable
  --save-warp FILE      store the warp, for --warp or loadWarp
  --report FILE         store the report as JSON
  -q, --quiet           no summary and no progress bar; warnings are still shown

${PICTURE_HELP}

  -h, --help            this text
  --version

Exit codes
  0 done   1 the input cannot be used   2 wrong arguments
  3 written, but not within the tolerance   4 a file cannot be read or written   130 interrupted
`;
