import type { ReporterName } from "../base/choices.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { markdown } from "./markdown.js";
import type { Report } from "./report.js";
import { sarif } from "./sarif.js";
import { PLAIN } from "./terminal/screen.js";
import { summary } from "./terminal/summary.js";

interface Reporter {
  render(report: Report): string | Promise<string>;
  /** Whether it shows each finding's own diff, which takes longer to make. */
  showsPatches: boolean;
}

export const REPORTERS: Readonly<Record<ReporterName, Reporter>> = {
  pretty: { render: (report) => summary(report, PLAIN), showsPatches: false },
  json: { render: ({ result }) => `${JSON.stringify(result, null, 2)}\n`, showsPatches: false },
  html: { render: async (report) => (await import("./html/page.js")).html(report), showsPatches: true },
  markdown: { render: markdown, showsPatches: true },
  github: { render: github, showsPatches: false },
  sarif: { render: sarif, showsPatches: false },
  gitlab: { render: gitlab, showsPatches: false },
};
