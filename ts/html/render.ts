/** One HTML file that holds a cartogram, its style and the script that draws it at the reader's width. */

import { deflateSync, strToU8 } from "fflate";
import type { GeoJsonProperties } from "geojson";
import { CartogramError, invalidOption } from "../error.js";
import { checkOptions } from "../input/options.js";
import { message, setOption } from "../message.js";
import { composePictures } from "../svg/compose.js";
import { DEFAULT_WIDTH, drawPicture } from "../svg/draw.js";
import { checkFrames, type PlacedFrame, placeFrames, warpOf } from "../svg/frames.js";
import { escapeXml } from "../svg/markup.js";
import { type Drawable, type FramesOptions, framesRules, type Warped } from "../svg/options.js";
import { wordsIn } from "../svg/words.js";
import { packContents } from "./contents.js";
import { PLAYER_SCRIPT, PLAYER_STYLE } from "./embedded.js";
import { keyframesOf } from "./keyframes.js";
import { haveSamePoints } from "./plain-picture.js";

/** Coordinates are stored in this many steps per pixel, at the document's greatest width. */
const STEPS = 8;
/** Where scripts do not run, a still picture shows, unless it has more bytes than this. */
const LARGEST_STILL = 1e6;
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/**
 * A cartogram, or the frames of a series, as an HTML document to embed. `layers` are given as they lie on the plain
 * map.
 */
export function renderHtml<P = GeoJsonProperties>(
  cartograms: Warped<P> | readonly Warped<P>[],
  options?: FramesOptions<P>,
): string {
  const maps = [cartograms].flat() as Warped[];
  checkFrames(maps);
  const { layers = [], frameNames, ...settings } = checkOptions(options as FramesOptions, framesRules(maps.length));
  const { width = DEFAULT_WIDTH, title, subtitle, locale = "en" } = settings;
  const warps = maps.map(warpOf);
  const layersOf = (index: number): Drawable[] => layers.map((layer) => warps[index].apply(layer));
  const asGiven = placeFrames(maps, layersOf, settings);
  const aligned = maps.map((map, index) => inOrderOf(asGiven.frames[0], asGiven.frames[index], map));
  const { frames, view } = aligned.every((map, index) => map === maps[index])
    ? asGiven
    : placeFrames(aligned, layersOf, settings);
  if (view.isLonLat && typeof settings.projection === "function") {
    throw invalidOption(
      message`HTML output with a d3 projection needs a page layout. When you make the cartogram, ${setOption("layout", "page")}.`,
    );
  }
  // The heading is HTML, above the controls.
  const pictures = composePictures(frames, view, settings).map((picture) => ({ ...picture, title: "", subtitle: "" }));
  const zoom = Math.min(4, Math.max(1, width / DEFAULT_WIDTH));
  const steps = Math.ceil(STEPS * zoom);
  const keyframes = keyframesOf({ frames, warps, layers, view, hasSamePoints: haveSamePoints(pictures) }, zoom, steps);
  const names = maps.map((_, index) => String(frameNames?.[index] ?? index + 1));
  const data = deflateSync(strToU8(packContents({ pictures, frameNames: names, keyframes }, steps)));
  // A series opens on its last frame, which usually has the latest and most complete data.
  const last = maps.length - 1;
  const still = drawPicture(pictures[last], keyframes[last], width).svg;

  const words = wordsIn(locale);
  const timeline = `<button id="play" type="button" aria-label="${words.play}"></button>
<input id="time" type="range" min="0" max="${last}" value="${last}" autocomplete="off" aria-label="${words.time}">
<output id="frame" for="time" aria-live="off">${escapeXml(names[last])}</output>`;
  const toggle = `<button id="switch" type="button" role="switch" aria-checked="true" aria-label="${words.cartogram}"><span>${words.map}</span><span>${words.cartogram}</span></button>`;
  return `<!doctype html>
<html lang="${escapeXml(locale)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeXml(pictures[0].name)}</title>
<link rel="icon" href="data:,">
<style>${PLAYER_STYLE}main{max-width:${width}px}</style>
</head>
<body>
<main>
${title ? `<h1>${escapeXml(title)}</h1>` : ""}${subtitle ? `<p>${escapeXml(subtitle)}</p>` : ""}
<div id="controls" hidden>
${keyframes.length > maps.length ? toggle : ""}
${maps.length > 1 ? `<div id="timeline">${timeline}</div><div id="total"></div>` : ""}
</div>
<div id="picture">${still.length <= LARGEST_STILL ? still : ""}</div>
<div id="tooltip" role="status"></div>
</main>
<script id="contents" type="application/octet-stream">${base64(data)}</script>
<script>${PLAYER_SCRIPT}</script>
</body>
</html>
`;
}

/** The player morphs each feature into the one at the same index, so `map` must have the order of the first frame. */
function inOrderOf(first: PlacedFrame, frame: PlacedFrame, map: Warped): Warped {
  const isMisplaced = (origin: number, i: number): boolean =>
    origin !== frame.origins[i] && (first.areas[i] > 0 || frame.areas[i] > 0);
  if (!first.origins.some(isMisplaced)) return map;
  // A feature without a shape is unmatched in that frame, and takes a place that the matched ones leave.
  const indices = new Map(frame.origins.map((origin, i) => [origin, i]));
  const twins = first.origins.map((origin) => (origin < 0 ? undefined : indices.get(origin)));
  const taken = new Set(twins);
  const unmatched = [...frame.origins.keys()].filter((i) => frame.origins[i] < 0);
  const spare = [...frame.origins.keys()].filter((i) => frame.origins[i] >= 0 && !taken.has(i));
  const features = twins.map((twin, i) => {
    const index = twin ?? (first.origins[i] < 0 && spare.length > 0 ? spare : unmatched).shift();
    if (index !== undefined) return frame.features[index];
    throw new CartogramError(
      "invalid-map",
      "The frames have different features, so one cannot morph into the next. Keep the same features in every frame.",
    );
  });
  return { ...map, features };
}

function base64(bytes: Uint8Array): string {
  const chunks: string[] = [];
  for (let i = 0; i < bytes.length; i += 4096) chunks.push(String.fromCharCode(...bytes.subarray(i, i + 4096)));
  return btoa(chunks.join(""));
}
