/** A chart for a file of its own, which has no page to take its colours from. */
export const standalone = (svg: string): string =>
  `${svg.replace("<svg ", '<svg style="background:#fff;color:#1b2030" ')}\n`;
