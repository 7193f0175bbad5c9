/** Says in a message which frame of a series it is about. */

/** With one frame, the message is left as it is. */
export const inFrame = (message: string, frame: number, frameCount: number): string =>
  frameCount > 1 ? `In frame ${frame}, ${message[0].toLowerCase()}${message.slice(1)}` : message;
