import type { ReporterName } from "../base/choices.js";
import { github } from "../report/github.js";
import { gitlab } from "../report/gitlab.js";
import { markdown } from "../report/markdown.js";
import type { Report } from "../report/report.js";
import { sarif } from "../report/sarif.js";
import { PLAIN } from "../report/terminal/screen.js";
import { summary } from "../report/terminal/summary.js";

interface Reporter {
  render(report: Report): string | Promise<string>;
  /** Whether it shows each finding's own diff, which takes longer to make. */
  showsPatches: boolean;
}

export const REPORTERS: Readonly<Record<ReporterName, Reporter>> = {
  pretty: { render: (report) => summary(report, PLAIN), showsPatches: false },
  json: { render: ({ result }) => `${JSON.stringify(result, null, 2)}\n`, showsPatches: false },
  html: { render: async (report) => (await import("../report/html/page.js")).html(report), showsPatches: true },
  markdown: { render: markdown, showsPatches: true },
  github: { render: github, showsPatches: false },
  sarif: { render: sarif, showsPatches: false },
  gitlab: { render: gitlab, showsPatches: false },
};
