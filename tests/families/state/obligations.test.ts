import { expect, test } from "vitest";
import { migrate } from "../../../src/index.js";
import { unflag } from "../../support/cli.js";
import { createProject } from "../../support/project.js";

const form = (onFailure: string) => ({
  "src/Form.tsx": `import { useState } from "react";
declare function send(): Promise<void>;

export function Form() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
    setIsSaving(true);
    setError(null);
    try {
      await send();
    } catch (cause: any) {
      ${onFailure}
    } finally {
      setIsSaving(false);
    }
  }
  return <button disabled={isSaving} onClick={save}>{isSaving ? "Saving" : error ? error : "Save"}</button>;
}
`,
});

test("a `finally` is folded only where the `catch` cannot throw", async () => {
  const [folded, kept] = await Promise.all(
    ["setError(`Failed: ${cause.message}`);", "setError(`Failed: ${cause.getStatus()}`);"].map((line) =>
      migrate({ cwd: createProject(form(line)) }),
    ),
  );
  expect([folded, kept].map(({ findings }) => findings[0].verdict)).toEqual(["safe", "safe"]);
  expect([folded, kept].map(({ patch }) => patch.includes("-    } finally {"))).toEqual([true, false]);
});

test("a variable that is assigned after its declaration can be the error", async () => {
  const files = form(
    'let text;\n      if (cause.code) text = "Refused";\n      else text = "Failed";\n      setError(text);',
  );
  expect((await migrate({ cwd: createProject(files) })).findings).toMatchObject([{ verdict: "safe" }]);
});

test("`explain` and the JSON say what a safe finding rests on", async () => {
  const cwd = createProject(form('setError("Failed");'));
  const [{ obligations }] = (await migrate({ cwd })).findings;
  expect(obligations).toContainEqual(expect.objectContaining({ step: "merge setters", file: "src/Form.tsx", line: 8 }));
  expect(unflag(cwd, ["explain", "Form"]).stdout).toMatch(/It rests on[^]*merge setters/);
});
