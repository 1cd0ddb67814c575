/** The ways in which an app's components are memoized. */
export const MEMOS = ["hand", "none", "compiler"] as const;
export type Memo = (typeof MEMOS)[number];

/** How the stores whose ids do not say so were memoized. */
export const memoOf = (settings?: { memo?: readonly Memo[] }): Memo =>
  (settings?.memo?.length === 1 && settings.memo[0]) || "hand";
