/** A module of its own, loaded on demand, since fflate fills its tables on import. */
export { inflateSync } from "fflate";
