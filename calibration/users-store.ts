// A sound store, for a run to be given as a user's file.
export { plain as default } from "./variants.ts";
