export type * from "./types/input.js";
export type * from "./types/join.js";
export type * from "./types/message.js";
export type * from "./types/options.js";
export type * from "./types/report.js";
export type * from "./types/warning.js";
