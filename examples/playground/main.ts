import { cartogramSeries } from "diffusion-cartogram";
import { messageOf } from "../../ts/error.js";
import type { DecimalMark } from "../../ts/input/numbers.js";
import { isLonLatMap } from "../../ts/projection/detect.js";
import { percent } from "../../ts/warnings.js";
import { type Drawing, drawScene, extentOf, type Scene } from "./scene.js";
import { SAMPLES, type Source, Uploads } from "./sources.js";

/** The blur slider's range, as shares of the map's width. */
const [LEAST_BLUR, MOST_BLUR] = [0.008, 0.15];
const KM_PER_DEGREE = 111;

const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
const slider = (id: string): number => element(id).valueAsNumber;
const offer = (id: string, choices: string[]): void =>
  element(id).replaceChildren(...choices.map((choice) => new Option(choice, choice)));

let uploads = new Uploads();
let source: Source | undefined;
let scene: Scene | undefined;
let drawing: Drawing | undefined;
let running: AbortController | undefined;
let isStale = false;

async function showingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (error instanceof DOMException && error.name === "AbortError") return;
    element("error").textContent = messageOf(error).replace(/, with --decimal.*/, ", under Decimal mark.");
    element("error").hidden = false;
    element<HTMLProgressElement>("progress").value = 1;
  }
}

function open(opening: () => Promise<Source>): Promise<void> {
  running?.abort();
  const own = new AbortController();
  running = own;
  return showingErrors(async () => {
    const opened = await opening().finally(() => {
      if (running === own) running = undefined;
    });
    own.signal.throwIfAborted();
    source = opened;
    offer("column", source.columns);
    element("time-row").hidden = !source.times;
    element("time").max = String((source.times?.length ?? 1) - 1);
    element("time").value = element("time").max;
    if (source.columns.length === 0) throw new Error("There is no column of numbers. Drop a table that has one.");
    await solve();
  });
}

/** While a slider moves, the solve under way finishes and the latest position comes next. */
async function solve(): Promise<void> {
  isStale = true;
  if (running || !source) return;
  const own = new AbortController();
  running = own;
  while (isStale && running === own) {
    isStale = false;
    await showingErrors(() => solveOnce(source as Source, own.signal));
  }
  if (running === own) running = undefined;
}

function blurOf({ map }: Source): number {
  const position = slider("blur");
  const bounds = extentOf([map], false);
  const isLonLat = isLonLatMap(bounds, (map as { crs?: unknown }).crs);
  const [left, bottom, right, top] = extentOf([map], isLonLat);
  const width = Math.max(right - left, top - bottom) * (isLonLat ? KM_PER_DEGREE : 1);
  const blur = position && Number((width * LEAST_BLUR * (MOST_BLUR / LEAST_BLUR) ** position).toPrecision(2));
  element("blur-value").textContent = blur ? `σ = ${blur.toLocaleString("en")}${isLonLat ? " km" : ""}` : "none: exact areas";
  return blur;
}

async function solveOnce(shown: Source, signal: AbortSignal): Promise<void> {
  const [started, unit, blur] = [performance.now(), element("column").value, blurOf(shown)];
  element("shape").disabled = blur > 0;
  element("shape-value").textContent = blur ? "needs no blur" : element("shape").value;
  const notes: string[] = [];
  const { valueSets, options } = shown.select(unit, (note) => notes.push(note));
  const series = await cartogramSeries(shown.map, valueSets, {
    ...options,
    blur,
    preserveShape: blur ? 0 : slider("shape"),
    missing: "keep",
    signal,
    onProgress({ fraction }) {
      element<HTMLProgressElement>("progress").value = fraction;
    },
  });
  const { report } = series.frames[0];
  const isLonLat = report.coordinates === "lonlat";
  scene = {
    map: shown.map,
    series,
    unit,
    bounds: [extentOf([shown.map], isLonLat), extentOf([shown.map, ...series.frames], isLonLat)],
  };
  element("status").textContent =
    `${report.regions.length} regions in ${Math.round(performance.now() - started)} ms. Largest area error ${percent(report.maxError)}.`;
  const items = [...notes, ...report.warnings.map((warning) => warning.message)].map((textContent) =>
    Object.assign(document.createElement("li"), { textContent }),
  );
  element("warnings").replaceChildren(...items);
  element("error").hidden = true;
  draw();
}

function draw(): void {
  if (!scene) return;
  const time = Math.min(slider("time"), scene.series.frames.length - 1);
  const [before = 0, after = 0] = [Math.floor(time), Math.ceil(time)].map((frame) => source?.times?.[frame]);
  element("time-value").textContent = String(Math.round(before + (time % 1) * (after - before)));
  drawing = drawScene(scene, time, slider("morph"), element("graticule").checked);
  // The renderer escapes all of the user's text.
  element("map").innerHTML = drawing.svg;
  for (const title of element("map").querySelectorAll("path > title")) {
    title.parentElement?.setAttribute("aria-label", title.textContent ?? "");
    title.remove();
  }
}

function showTooltip({ target, clientX, clientY }: PointerEvent): void {
  const [path, tooltip] = [target as SVGElement, element("tooltip")];
  const region = drawing?.report.regions[drawing.report.regionOfFeature[Number(path.dataset.feature)]];
  tooltip.hidden = !region;
  if (!region) return;
  tooltip.textContent = `${path.getAttribute("aria-label")}\narea error ${percent(region.error)}`;
  tooltip.style.left = `${Math.min(clientX + 12, innerWidth - tooltip.offsetWidth - 4)}px`;
  tooltip.style.top = `${clientY + 14}px`;
}

function download(extension: string, text: string | undefined): void {
  if (!text) return;
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement("a"), { href, download: `cartogram.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function openSample(): void {
  uploads = new Uploads();
  element("object-row").hidden = element("decimal-row").hidden = true;
  const sample = SAMPLES.get(element("sample").value);
  if (sample) open(sample);
}

const openUploads = (): Promise<Source> =>
  uploads.open(
    source?.map,
    element("object").value || undefined,
    (element("decimal").value as DecimalMark) || undefined,
  );

function addFiles(files: FileList | null | undefined): void {
  const added = [...(files ?? [])];
  if (added.length === 0) return;
  open(async () => {
    await uploads.add(added);
    offer("object", uploads.objects);
    element("object-row").hidden = uploads.objects.length < 2;
    element("decimal-row").hidden = !uploads.hasTable;
    element<HTMLSelectElement>("sample").selectedIndex = -1;
    return openUploads();
  });
}

const on = (ids: string[], action: () => unknown, type = "input"): void => {
  for (const id of ids) element(id).addEventListener(type, () => showingErrors(action));
};
on(["sample"], openSample, "change");
on(["files"], () => addFiles(element("files").files), "change");
on(["object", "decimal"], () => open(openUploads), "change");
on(["column", "blur", "shape"], solve);
on(["morph", "time", "graticule"], draw);
on(["download-svg"], () => download("svg", drawing?.svg), "click");
on(["download-geojson"], () => download("geojson", JSON.stringify(drawing?.map)), "click");
element("map").addEventListener("pointermove", showTooltip);
element("map").addEventListener("pointerleave", showTooltip);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  addFiles(event.dataTransfer?.files);
});

offer("sample", [...SAMPLES.keys()]);
openSample();
