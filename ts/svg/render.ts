import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { invalidOption, show, showList } from "../error.js";
import { flatten } from "../geometry/layer.js";
import { type Bounds, boundsOf, sum } from "../geometry/paths.js";
import { displayName, featureNamer, propertyNames, propertyOf, readMap } from "../input/map.js";
import { between, checkOptions, oneOf, orFunction, type Rule, text } from "../input/options.js";
import { isLonLatMap } from "../projection/detect.js";
import type { MapFeature, Options, Report } from "../types.js";
import { dataColours, isDark, politicalColours } from "./colours.js";
import { fitLabel } from "./labels.js";
import { renderLegend } from "./legend.js";
import { escapeXml, formatNumber, pixels } from "./markup.js";
import { paintMarks, shapesOf } from "./shapes.js";
import { type View, viewOf } from "./view.js";

type Accessor<P> = string | ((feature: MapFeature<P>, index: number) => unknown);
type Summary = Omit<Report, "meanAngularDistortion">;

export interface SvgOptions<P = GeoJsonProperties> {
  /** In pixels. Default 960. */
  width?: number;
  title?: string;
  /** A line under the legend, such as the data's source. */
  caption?: string;
  /** Numbers make a choropleth, hex colours are used as they are, and other text makes categories. */
  color?: Accessor<P>;
  /** By default a feature's name. `false` draws no labels. */
  label?: Accessor<P> | false;
  /** What the values count, for the legend and the tooltips. */
  unit?: string;
  /** `false` leaves out the square that says what area equals what value. */
  legend?: boolean;
  /** Drawn on top, as they are: warp them first. */
  layers?: FeatureCollection<Geometry | null>[];
  /** For lon/lat. By default the one that the cartogram was made for. */
  projection?: Options["projection"];
  /** For a planar map. By default "down" where the coordinates look like pixels. */
  yAxis?: "up" | "down";
  /** What to show, in the map's coordinates. Give the frames of a series the same. */
  bbox?: Bounds;
  /** For the legend and the tooltips. By default the map's own. */
  report?: Summary;
}

const RULES: Record<keyof SvgOptions, Rule> = {
  width: between(100, 100_000),
  title: text,
  caption: text,
  color: orFunction(text),
  label: orFunction([(value) => value === false || typeof value === "string", "a property's name or false"]),
  unit: text,
  legend: oneOf(true, false),
  layers: [Array.isArray, "an array of FeatureCollections"],
  projection: orFunction(oneOf("equal-area", "mercator")),
  yAxis: oneOf("up", "down"),
  bbox: [
    (value) => Array.isArray(value) && value.length === 4 && value.every(Number.isFinite),
    "[left, bottom, right, top]",
  ],
  report: [(value) => Array.isArray((value as Report | null)?.regions), "a cartogram's report"],
};
const MARGIN = 16;
const INK = "#26303a";

/** Draws a cartogram, or any other map, as a standalone SVG document. */
export function renderSvg<P = GeoJsonProperties>(
  map: FeatureCollection<Geometry | null, P> & { report?: Summary },
  options?: SvgOptions<P>,
): string {
  const settings = checkOptions(options as SvgOptions | undefined, RULES);
  const { features } = readMap(map);
  const { width = 960, title, caption, unit, layers = [], report = map.report } = settings;
  const top = title ? MARGIN + 32 : MARGIN;
  const view = frameMap(map, features, { ...settings, report }, [MARGIN, top, width - MARGIN, top + width]);

  const regions = features.map((_, index) => report?.regions[report.regionOfFeature[index]]);
  const data = settings.color === undefined ? undefined : read(features, settings.color, "color");
  const groups = features.map((_, index) => (regions[index] && report ? report.regionOfFeature[index] : -1 - index));
  const { fills, key } = data ? dataColours(data) : politicalColours(view.geometries, groups);
  const names = settings.label ? read(features, settings.label, "label") : features.map(displayName);
  const shapes = view.geometries.map(shapesOf);

  const paths = shapes.map((shape, index) => {
    const value = regions[index]?.value;
    const tooltip = [
      names[index] ?? regions[index]?.key ?? features[index].id,
      value === null ? "no value" : value !== undefined && `${formatNumber(value)} ${unit ?? ""}`.trim(),
      typeof settings.color === "string" && `${settings.color}: ${data?.[index] ?? "no data"}`,
    ].filter((line) => line != null && line !== false);
    const tip = tooltip.length > 0 ? `<title>${escapeXml(tooltip.join("\n"))}</title>` : "";
    const polygons =
      shape.polygons && `<path data-feature="${index}" fill="${fills[index]}" d="${shape.polygons}">${tip}</path>\n`;
    return polygons + paintMarks(shape, INK);
  });
  const labels = view.geometries.map((geometry, index) => {
    const name = settings.label === false ? "" : String(names[index] ?? "");
    const label = name && fitLabel(geometry, name);
    const paint = isDark(fills[index]) ? ' fill="#fff"' : "";
    return label
      ? `<text x="${pixels(label.x)}" y="${pixels(label.y)}" font-size="${label.fontSize}"${paint}>${escapeXml(name)}</text>\n`
      : "";
  });

  const drawn = sum(shapes.map((shape, index) => (regions[index] ? shape.area : 0)));
  const hasScale = report && settings.legend !== false;
  const pixelsPerValue = hasScale
    ? (report.areaPerValue * drawn) / sum(report.regions.map((region) => region.area))
    : undefined;
  const legend = renderLegend({ pixelsPerValue, unit, key }, MARGIN, view.bottom + 8, width - MARGIN);
  const height = Math.ceil(legend.bottom + (caption ? 22 : 0) + MARGIN / 2);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeXml(title ?? "Map")}" font-family="Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    title &&
      `<text x="${MARGIN}" y="${MARGIN + 16}" font-size="19" font-weight="bold" fill="${INK}">${escapeXml(title)}</text>`,
    `<g class="regions" fill-rule="evenodd" stroke="${INK}" stroke-opacity="0.85" stroke-width="${features.length > 500 ? 0.2 : 0.7}" stroke-linejoin="round">\n${paths.join("")}</g>`,
    ...layers.map((layer) => renderLayer(readMap(layer).features, view)),
    `<g class="labels" text-anchor="middle" fill="${INK}" pointer-events="none">\n${labels.join("")}</g>`,
    legend.markup,
    caption &&
      `<text x="${MARGIN}" y="${pixels(legend.bottom + 16)}" font-size="11" fill="#666">${escapeXml(caption)}</text>`,
    "</svg>\n",
  ]
    .filter(Boolean)
    .join("\n");
}

function frameMap(
  map: object,
  features: MapFeature[],
  { report, projection, yAxis, bbox }: SvgOptions,
  frame: Bounds,
): View {
  if (report?.projection === "custom" && !projection) {
    throw invalidOption("This cartogram was made for a projection of your own. Pass it as the option projection.");
  }
  const name = featureNamer(features);
  const layer = flatten(
    features.map((feature) => feature.geometry ?? null),
    name,
  );
  const { crs } = map as { crs?: unknown };
  return viewOf(layer, name, {
    isLonLat: report ? report.coordinates === "lonlat" : isLonLatMap(boundsOf(layer.paths.coordinates), crs),
    projection: projection ?? (report?.projection === "mercator" ? "mercator" : "equal-area"),
    yAxis: yAxis ?? (crs && !projection ? "up" : undefined),
    bounds: bbox,
    frame,
  });
}

function read(features: MapFeature[], accessor: Accessor<GeoJsonProperties>, option: string): unknown[] {
  if (typeof accessor === "function") return features.map((feature, index) => accessor(feature, index));
  const names = propertyNames(features);
  if (names.includes(accessor)) return features.map((feature) => propertyOf(feature, accessor));
  if (accessor === "id") return features.map((feature) => feature.id);
  throw invalidOption(
    `The option ${option} is ${show(accessor)}, which no feature has. They have ${showList(["id", ...names])}.`,
  );
}

/** Polygons in a layer are outlines, so that the cartogram shows through. */
function renderLayer(features: MapFeature[], view: View): string {
  const geometries = features.map((feature) => feature.geometry ?? null);
  const shapes = view.place(geometries, featureNamer(features)).map(shapesOf);
  const [lines, dots] = [
    shapes.map((shape) => shape.polygons + shape.lines).join(""),
    shapes.map((shape) => shape.dots).join(""),
  ];
  return `<g class="layer" opacity="0.7" pointer-events="none">${paintMarks({ lines, dots }, INK)}</g>`;
}
