/** The flags that style a picture, and their section of the help text. */

const text = { type: "string" } as const;

export const PICTURE_FLAGS = {
  title: text,
  subtitle: text,
  caption: text,
  description: text,
  unit: text,
  locale: text,
  color: text,
  "color-title": text,
  "color-unit": text,
  palette: text,
  breaks: text,
  midpoint: text,
  label: text,
  "no-labels": { type: "boolean" },
  "inset-name": { type: "string", multiple: true },
  "no-legend": { type: "boolean" },
  width: text,
  "pixel-ratio": text,
  "y-axis": text,
} as const;

export const PICTURE_HELP = `Pictures (SVG, PNG and HTML)
  --title TEXT, --subtitle TEXT, --caption TEXT
  --description TEXT    for screen readers (default: the largest regions)
  --unit TEXT           what the values count, such as people, $ or "€ of exports"
  --locale TAG          the language of numbers and of the key, such as de or en-IN
  --color NAME          a choropleth or categories, from this column or property
  --color-title TEXT, --color-unit TEXT
  --palette WHAT        a name (Blues, Viridis, RdBu, RdBu_r, Tableau10, ...), colours
                        (white,#036), or one for each category (Bush=red,Gore=blue)
  --breaks WHAT         rounded (default), quantile, equal, log, or the limits (10,50,100)
  --midpoint N          where a diverging scale turns (default: 0, for both signs)
  --label NAME          label with this one (default: name); --no-labels for none
  --inset-name TEXT     an inset's caption; repeat it for each
  --no-legend           leave out the square of known value
  --width PIXELS        default: 960; about 400 for a phone
  --pixel-ratio N       a PNG's pixels for each of those (default: 2, or 1 with --width)
  --y-axis WAY          up or down (default: down for pixel coordinates)`;
