export const HELP = `Redraws a map so that each region's area is proportional to a value.

Usage
  cartogram map.geojson --value population -o out.svg
  cartogram map.topojson --data table.csv --key fips --value votes --color party -o out.geojson
  cartogram map.zip --points towns.csv --weight people --blur 30 --save-warp people.warp -o out.svg
  cartogram roads.geojson --warp people.warp -o warped-roads.geojson

The map is GeoJSON, TopoJSON, a GeoPackage or a Shapefile, zipped or not. FILE#name
picks one of several maps in a file. "-" is standard input or output.

Values (one source)
  --value NAME          a property, or a column of --data; repeat it for a series
  --equal               every region has the value 1; --data then only brings columns
  --points FILE         a density from a table of points, or from a map of them
  --grid FILE           a density from a GeoTIFF or an ESRI ASCII grid
  --warp FILE           apply a saved warp instead of solving

Joining tables
  --data FILE           CSV, TSV, .xlsx, JSON or a zip; with no header, columns are 1, 2, …;
                        repeatable, and FILE#column then says whose column is meant
  --key NAME            its key column, or A+B (default: the one that matches); without
                        --data, the property by which several features are one region
  --map-key NAME        the map's key property, or A+B (default: the one that matches)
  --match FROM=TO       the table's key FROM is the map's TO; repeatable; either may be a
                        list or a range, and FROM= gives the rows to no feature
  --where NAME=A,B      only the rows with one of these values, or in a range of numbers
                        or dates, such as 2000..2010; repeatable
  --filter NAME=A,B     only the features with one of these values, in a property or a column
  --multiply COLUMN=N   for a table in thousands, or shares as percentages; repeatable
  --sum                 add up the rows that share a key
  --time NAME           a series, with one frame for each value of this column
  --missing WHAT        a region with no value: error (default), drop, keep or zero
  --exclude KEY,KEY     leave these features out, by id, name or code

Densities
  --weight NAME         the points' weight (default: 1 each)
  --x NAME, --y NAME    their coordinate columns (default: lon and lat, or x and y)
  --grid-unit UNIT      count (default) or density

Kinds
  --kind KIND           contiguous (default), hexagons, squares or circles
  --value-per-tile N    default: 1 for whole numbers such as seats, or else a round number
  --group NAME          a property or column, such as a county's state; a group stays
                        together, and a picture outlines and names it

Solving
  --preserve-shape N    from 0, diffusion's look, to 1, recognisable outlines
                        (default: 1 for a picture of one exact cartogram, otherwise 0)
  --zero-scale SHARE    how much of its area the land with a zero keeps, such as 0.25
  --blur N              smooth by this σ, in km for lon/lat; areas are then approximate
  --tolerance N         largest relative area error (default: 0.0001)
  --area-per-value N    a fixed scale, in km² for lon/lat
  --scale KIND          for a series: common (default) or each

Laying out the map
  --layout KIND         page: flat and upright, with insets (default for a picture);
                        none: stay in lon/lat (default for data, and with --projection
                        or --save-warp)
  --inset KEY,KEY       make these features one inset; repeatable; --no-insets for none
  --projection NAME     equal-area (default), or mercator for Leaflet and MapLibre

Reading, where it is not found by itself
  --object NAME         the same as MAP#NAME
  --sheet NAME          a workbook's sheet, or a table in a zip; or --data FILE#NAME
  --coordinates KIND    lonlat or planar
  --decimal MARK        point or comma
  --delimiter CHAR      "tab" for a tab
  --encoding NAME       of a table or a Shapefile, such as windows-1251

Writing
  -o, --output FILE     default: standard output; a series puts each frame's name
                        in place of {frame}, or before the extension; an .html holds them all
  --format NAME         geojson, topojson, hexjson, svg, html or png (default: by the extension)
  --detail PIXELS       simplify and round for this width; areas stay within the tolerance
  --layer FILE          warp this too, and add it to the output; repeatable
  --save-warp FILE      store the warp, for --warp or loadWarp
  --report FILE         store the report as JSON
  -q, --quiet           no summary and no progress bar; warnings are still shown

Pictures (SVG, PNG and HTML)
  --title TEXT, --subtitle TEXT, --caption TEXT
  --description TEXT    for screen readers (default: the largest regions)
  --unit TEXT           what the values count, such as people, $ or "€ of exports"
  --locale TAG          the language of numbers and of the key, such as de or en-IN
  --color NAME          a choropleth or categories, from this column or property
  --color-per NAME      colour by --color divided by this column
  --color-title TEXT, --color-unit TEXT
  --palette WHAT        a name (Blues, Viridis, RdBu, RdBu_r, Tableau10, ...), colours
                        (white,#036), or one for each category (Bush=red,Gore=blue)
  --breaks WHAT         rounded (default), quantile, equal, log, or the limits (10,50,100)
  --midpoint N          where a diverging scale turns (default: 0, for both signs)
  --label NAME          the column or property for labels (default: the name);
                        --no-labels for none
  --label-values        a short value under each name
  --label-only KEY,KEY  label these, by key or name, and no others
  --rename OLD=NEW      other words for a category, a label or a group; repeatable
  --inset-name TEXT     an inset's caption; repeat it for each
  --legend-totals       each category's total in the legend, such as its seats
  --no-legend           leave out the square, tile or circles of known value
  --layer-color COLOUR, --layer-width PIXELS, --layer-label NAME
                        for the --layer before them
  --bbox W,S,E,N        what to show, in the map's own coordinates
  --width PIXELS        default: 960; about 400 for a phone
  --pixel-ratio N       a PNG is this many times --width wide (default: 2, or 1 with --width)
  --y-axis WAY          up or down (default: down for pixel coordinates)

  -h, --help            this text
  --version

The exit code is 0 when all went well. The manual lists the others, in the
repository's docs/command-line.md.
`;
