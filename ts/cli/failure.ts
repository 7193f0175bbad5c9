import { getSystemErrorMap } from "node:util";
import { messageOf } from "../error.js";

export const EXIT = { done: 0, input: 1, usage: 2, notConverged: 3, file: 4, interrupted: 130 } as const;

/** Ends the command with a message and an exit code. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
  ) {
    super(message);
  }
}

export const usage = (message: string): Failure => new Failure(EXIT.usage, `${message} See cartogram --help.`);

export function fileFailure(action: string, path: string, error: unknown): Failure {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
  return new Failure(EXIT.file, `Cannot ${action} ${path}: ${reason}.`);
}
