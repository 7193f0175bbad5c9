import { renderHtml } from "diffusion-cartogram/html";
import type { Scene } from "./scene.js";

const PIXEL_RATIO = 2;

async function rasterise(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = new OffscreenCanvas(PIXEL_RATIO * image.width, PIXEL_RATIO * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

/** Pictures are of the default width, whatever the window's. */
export async function download(format: string, scene: Scene, time: number, morph: number): Promise<void> {
  const { frames } = scene.solution;
  const makers: Record<string, () => BlobPart | Promise<BlobPart>> = {
    png: () => rasterise(scene.draw(time, morph)),
    svg: () => scene.draw(time, morph),
    html: () => renderHtml(frames, scene.options),
    geojson: () => JSON.stringify(frames[Math.round(time)]),
  };
  const href = URL.createObjectURL(new Blob([await makers[format]()]));
  Object.assign(document.createElement("a"), { href, download: `cartogram.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
