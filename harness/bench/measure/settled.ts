const AGREEING_READINGS = 3;
const MOST_READINGS = 10;

/**
 * Reads a size until it stands still. A page can allocate between a collection and the reading that follows,
 * which only ever adds, so the lowest reading is the answer for a page that never rests.
 */
export async function settledSize(read: () => Promise<number>): Promise<number> {
  const readings: number[] = [];
  while (readings.length < MOST_READINGS) {
    const size = await read();
    readings.push(size);
    if (readings.slice(-AGREEING_READINGS).filter((other) => other === size).length === AGREEING_READINGS) {
      return size;
    }
  }
  return Math.min(...readings);
}
