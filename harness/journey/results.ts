// The parts of a run, as this kind has them.
import type * as Stored from "../core/results/schema.ts";
import type * as Summary from "../core/results/summary.ts";

export type Results = Stored.ResultsOf<"journey">;
export type Settings = Stored.Settings<Results>;
export type Cell = Stored.Cell<Results>;
export type Counts = Stored.Counts<Results>;
export type StoreInfo = Stored.StoreInfo<Results>;
export type Table = Summary.Table<Results>;
export type Row = Summary.Row<Results>;
