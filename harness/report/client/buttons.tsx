// Taking a finding, a chart or a citation out of the page.
import { type ReactNode, useState } from "react";
import { chartFile } from "../charts.ts";
import type { ChartBlock } from "../document.ts";
import { CodeView } from "../table-view.tsx";

const SHOWN_MS = 2500;
/** Sharp on a dense screen. */
const PNG_SCALE = 2;

export function CopyButton({ label, textOf }: { label: string; textOf(): string }): ReactNode {
  const [outcome, setOutcome] = useState<"copied" | "refused">();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(textOf());
      setOutcome("copied");
      setTimeout(() => setOutcome(undefined), SHOWN_MS);
    } catch {
      setOutcome("refused");
    }
  }
  return (
    <>
      <button type="button" onClick={copy} aria-live="polite">
        {outcome === "copied" ? "Copied" : label}
      </button>
      {outcome === "refused" && (
        <div className="refused" role="alert">
          <p>The browser refused to copy. Select this text, and copy it:</p>
          <CodeView text={textOf()} />
        </div>
      )}
    </>
  );
}

async function asPng(address: string): Promise<string> {
  const image = new Image();
  image.src = address;
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}

export function SaveButtons({ chart, source }: { chart: ChartBlock; source: string }): ReactNode {
  async function save(format: string): Promise<void> {
    const svg = `data:image/svg+xml,${encodeURIComponent(chartFile([chart], source))}`;
    const link = document.createElement("a");
    link.href = format === "PNG" ? await asPng(svg) : svg;
    link.download = `${chart.id}.${format.toLowerCase()}`;
    link.click();
  }
  return ["SVG", "PNG"].map((format) => (
    <button key={format} type="button" onClick={() => save(format)}>
      {`Save ${format}`}
    </button>
  ));
}
