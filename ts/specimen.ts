/**
 * Makes an empty instance that a class holds for good, in a static field.
 *
 * When a full garbage collection finds no instance of a class, V8 forgets its layout and discards all the code that was
 * optimised for it. The next picture then takes two or three times as long. So each class that hot loops use keeps one.
 * Mark the call as pure, so that bundlers can still drop the class.
 */
export const specimenOf = <T>(make: () => T): T => make();
