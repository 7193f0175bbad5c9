/** The flags that style a picture, and their section of the help text. */

const text = { type: "string" } as const;

export const PICTURE_FLAGS = {
  color: text,
  label: text,
  "no-labels": { type: "boolean" },
  title: text,
  caption: text,
  unit: text,
  width: text,
  "y-axis": text,
} as const;

export const PICTURE_HELP = `SVG
  --color NAME          a choropleth from this column or property
  --label NAME          label with this one (default: name); --no-labels for none
  --title TEXT, --caption TEXT, --unit TEXT, --width PIXELS
  --y-axis WAY          up or down (default: down for pixel coordinates)`;
