/** The player: the script of an HTML document. scripts/embed-pictures.ts bundles it into a string. */

import { wordsIn } from "../../svg/words.js";
import { type Contents, unpackContents } from "../contents.js";
import { haveSamePoints, plainPicture } from "../plain-picture.js";
import { Stage } from "./stage.js";
import { attachTooltip } from "./tooltip.js";

/** In milliseconds: the morph to the plain map, a move of the slider, one step of playback, and all of playback. */
const MORPH = 900;
const SLIDE = 150;
const STEP = 900;
const SERIES = 12_000;

const element = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

async function readContents(): Promise<Contents> {
  const bytes = Uint8Array.from(atob(element("contents").textContent ?? ""), (letter) => letter.charCodeAt(0));
  return unpackContents(
    await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).text(),
  );
}

function start({ pictures, frameNames, keyframes }: Contents): void {
  const holder = element("picture");
  const toggle = document.getElementById("switch");
  const play = element("play");
  const slider = element<HTMLInputElement>("time");
  const hasSamePoints = haveSamePoints(pictures);
  const stage = new Stage(holder, hasSamePoints);
  const tooltip = attachTooltip(holder, element("tooltip"));
  const words = wordsIn(pictures[0].locale);
  let frame = pictures.length - 1;
  let isCartogram = true;
  let isPlaying = false;
  let animation = 0;
  const keyframe = (): Contents["keyframes"][number] => keyframes[isCartogram ? frame : pictures.length];

  function settle(): void {
    cancelAnimationFrame(animation);
    holder.classList.remove("morphing");
    const picture = isCartogram
      ? pictures[frame]
      : { ...plainPicture(pictures[frame], keyframes[frame], keyframe(), hasSamePoints), description: `${words.map}.` };
    stage.draw(picture, keyframe());
    tooltip.adopt();
    if (isPlaying) playOn();
  }

  function glide(duration: number, ease = (share: number): number => share): void {
    cancelAnimationFrame(animation);
    tooltip.hide();
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    // On the plain map, only the colours change between frames.
    const move = isStill || stage.isAt(keyframe()) ? undefined : stage.towards(keyframe(), pictures[frame]);
    const started = performance.now();
    const advance = (): void => {
      const share = (performance.now() - started) / (isStill && !isPlaying ? 1 : duration);
      if (share >= 1) settle();
      else {
        move?.(ease(share));
        animation = requestAnimationFrame(advance);
      }
    };
    animation = requestAnimationFrame(advance);
  }

  function nameFrame(): void {
    const { total } = pictures[frame];
    slider.ariaValueText = element("frame").textContent = frameNames[frame];
    element("total").textContent = total ? `${words.total}: ${total}` : "";
  }

  function goTo(index: number, duration: number): void {
    frame = index;
    slider.valueAsNumber = index;
    nameFrame();
    glide(duration);
  }

  function setPlaying(value: boolean): void {
    isPlaying = value;
    play.classList.toggle("playing", value);
    play.ariaLabel = value ? words.pause : words.play;
  }

  function playOn(): void {
    if (frame + 1 < pictures.length) goTo(frame + 1, Math.min(STEP, SERIES / pictures.length));
    else setPlaying(false);
  }

  toggle?.addEventListener("click", () => {
    isCartogram = !isCartogram;
    toggle.ariaChecked = String(isCartogram);
    holder.classList.add("morphing");
    glide(MORPH, (share) => share * share * (3 - 2 * share));
  });
  if (pictures.length > 1) {
    nameFrame();
    slider.addEventListener("input", () => {
      setPlaying(false);
      goTo(slider.valueAsNumber, SLIDE);
    });
    play.addEventListener("click", () => {
      setPlaying(!isPlaying);
      if (isPlaying && frame + 1 === pictures.length) goTo(0, SLIDE);
      else if (isPlaying) playOn();
    });
  }

  element("controls").hidden = false;
  let width = 0;
  const resize = (): void => {
    // A phone's address bar changes the height as the reader scrolls, which must not move the map.
    if (innerWidth === width) return;
    width = innerWidth;
    holder.replaceChildren();
    stage.measure(pictures[frame], keyframes[frame]);
    settle();
  };
  addEventListener("resize", resize);
  resize();
}

readContents().then(start);
