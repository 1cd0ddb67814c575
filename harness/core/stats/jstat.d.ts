declare module "jstat" {
  const jStat: Record<
    "studentt" | "chisquare",
    { inv(probability: number, degreesOfFreedom: number): number }
  >;
  export default jStat;
}
