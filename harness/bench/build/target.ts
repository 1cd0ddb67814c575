import type { UserConfig } from "vite";

/** A store, as far as its builds go. */
export interface Target {
  id: string;
  file: string;
  exportName?: string;
  /** The libraries that its bundles must hold. */
  packages: string[];
  /** For these packages, the folder to resolve them from. */
  resolveFrom: { react: string } & Record<string, string>;
  compiler: boolean;
  /** Whether the `memo` that its app would have by hand is taken out. */
  lacksMemo?: boolean;
  /** Its own build plugins: `babel:MODULE` or `vite:MODULE`. */
  plugins?: string[];
  /** Why its packages could not be fetched, if they could not. */
  unavailable?: string;
  /** The project's set-up. */
  vite?: UserConfig;
  /** For a base commit's store: that commit's copy of a file of the work tree. */
  ownCopy?(file: string): string;
  /** Scenarios that it sits out. */
  skips?: string[];
}

export interface ScenarioFile {
  id: string;
  file: string;
  /** What a built-in scenario is drawn with. One bundle has one kit. */
  kit?: { id: string; file: string };
}
