/** A browser, and how to start it. */
export interface Executable {
  path: string;
  isShell: boolean;
  env?: Record<string, string>;
}
