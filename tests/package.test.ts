import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { commit, DEMO, readTree, shell } from "./support/cli.js";
import { codeBlocks, MANUAL } from "./support/pages.js";
import { git, REPOSITORY, writeFiles } from "./support/project.js";

// These tests install from the registry, as a user does.
const INSTALLS = { timeout: 600_000 };

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "unflag-package-")));
const clone = path.join(scratch, "unflag");
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

function succeed(cwd: string, script: string, env = {}) {
  const ran = shell(cwd, script, { npm_config_prefer_offline: "true", npm_config_audit: "false", ...env });
  expect(ran.status, `${script}\n${ran.stdout}${ran.stderr}`).toBe(0);
  return ran;
}

/** The demo as a project of its own, with these packages installed and committed. */
function demoWith(name: string, packages: string): string {
  const folder = path.join(scratch, name);
  writeFiles(folder, { ...DEMO, ".gitignore": "node_modules\n" });
  succeed(folder, `npm install --save-dev typescript@5.9 && npm install --save-dev ${packages}`);
  git(folder, ["init", "--quiet"]);
  commit(folder);
  git(folder, ["tag", "start"]);
  return folder;
}

function expectMigration(folder: string) {
  expect(succeed(folder, "npx --no-install unflag --write").stderr).toMatch(
    /Migrated 4 findings in 5 files. It adds no type error.[^]*npx unflag --unsafe/,
  );
  expect(readTree(folder)["src/OrderSummary.tsx"]).toContain('{ status: "success"; order: Order }');
  succeed(folder, "npx --no-install tsc");
}

const resetAt = (folder: string) => succeed(folder, "git reset --quiet --hard start && git clean --quiet --force");

function expectTsMorphExample(folder: string) {
  const [code] = codeBlocks("docs/ts-morph.md", "js");
  expect(succeed(folder, 'node --input-type=module -e "$CODE"', { CODE: code }).stdout).toBe(
    "Migrated Parcel\nMigrated TipField\n",
  );
  expect(Object.values(readTree(folder)).join()).toMatch(/<Parcel[^>]* variant="shipped"/);
  succeed(folder, "npx --no-install tsc");
}

let demoOutput: string;
beforeAll(() => {
  const isSource = (file: string) => !["node_modules", "dist", ".git"].includes(path.relative(REPOSITORY, file));
  fs.cpSync(REPOSITORY, clone, { recursive: true, filter: isSource });
  git(clone, ["init", "--quiet"]);
  commit(clone);
  demoOutput = succeed(clone, "npm run --silent demo").stdout;
}, INSTALLS.timeout);

test("npm run demo prints the demo's patch on a fresh clone", () => {
  expect(git(clone, ["apply", "--numstat"], demoOutput).match(/fixtures\/demo\/src\/\w+/g)).toHaveLength(5);
  expect(git(clone, ["status", "--porcelain"])).toBe("");
});

test("the binaries of TypeScript 7 are those of the client that is shipped", () => {
  const manifest = (folder: string) => JSON.parse(fs.readFileSync(path.join(clone, folder, "package.json"), "utf8"));
  expect(manifest("dist/vendor/typescript-7").optionalDependencies).toMatchObject(manifest(".").optionalDependencies);
});

test("installed from a git URL, the CLI and both doors migrate the demo, beside an older ts-morph", INSTALLS, () => {
  const folder = demoWith("from-git", `git+${pathToFileURL(clone)} jscodeshift@17 ts-morph@24`);
  expectMigration(folder);
  resetAt(folder);
  expectTsMorphExample(folder);
  resetAt(folder);
  expect(
    succeed(folder, "npx --no-install jscodeshift -t node_modules/unflag/jscodeshift --extensions=tsx src").stdout,
  ).toMatch(/0 errors[^]*[1-9] ok/);
});

describe("installed from npm pack", () => {
  let folder: string;
  beforeAll(() => {
    succeed(clone, "npm pack");
    folder = demoWith("from-tarball", "../unflag/unflag-*.tgz jscodeshift@17 eslint@10 typescript-eslint@8");
    git(folder, ["config", "user.name", "test"]);
    git(folder, ["config", "user.email", "test@example.invalid"]);
    git(folder, ["update-ref", "refs/remotes/origin/main", "HEAD"]);
  }, INSTALLS.timeout);

  const reset = () => resetAt(folder);

  test("it migrates the demo", () => {
    reset();
    expectMigration(folder);
  });

  test("it brings TypeScript 7 for itself, and leaves the project's tsc alone", () => {
    expect(succeed(folder, "npx --no-install tsc --version").stdout).toMatch(/^Version 5\.9\./);
    const start =
      'const { typescript7 } = await import("./node_modules/unflag/dist/verify/typescript-7.js"); typescript7(process.cwd()).close();';
    succeed(folder, 'node --input-type=module -e "$CODE"', { CODE: start });
  });

  test("its API is typed, and its other doors resolve", () => {
    reset();
    writeFiles(folder, {
      "src/use.ts": `import { migrate } from "unflag";
        export const patch: string = (await migrate({ style: "nested" })).patch;
        // @ts-expect-error
        await migrate({ style: "round" });`,
    });
    succeed(folder, "npx --no-install tsc");
    const { stdout } = succeed(
      folder,
      `node -p 'typeof require("unflag/jscodeshift") + " " + require("unflag/schema.json").type'`,
    );
    expect(stdout).toBe("function object\n");
  });

  // A check may find something, unless a baseline was recorded just before it.
  const blocks = MANUAL.flatMap((page) =>
    [...codeBlocks(page, "sh"), ...codeBlocks(page, "yaml")].map((block) => ({ page, block })),
  );
  const scripts = blocks
    .map(({ page, block }) => ({
      page,
      commands: block.match(/(?<=^|- |run: )(npx --no-install )?(unflag|jscodeshift) (?!-i\b).*|^unflag$/gm) ?? [],
    }))
    .filter(({ commands }) => commands.length > 0);

  test.each(scripts)("$page: $commands.0 and the commands beside it work", INSTALLS, ({ commands }) => {
    reset();
    const env = { PATH: `${folder}/node_modules/.bin:${process.env.PATH}`, GITHUB_BASE_REF: "main", SHARD: "1" };
    for (const command of commands) {
      const { status, stdout, stderr } = shell(folder, command, env);
      const hasFailedCheck =
        /The check fails/.test(stdout + stderr) && !fs.existsSync(path.join(folder, "unflag-baseline.json"));
      expect(status, `${command}\n${stdout}${stderr}`).toBe(hasFailedCheck ? 1 : 0);
      expect(stdout + stderr).toMatch(
        command.startsWith("jscodeshift") ? /0 errors[^]*[1-9] ok/ : /finding|Verdict|To declare its states/,
      );
    }
  });

  test.each([0, 1])("under ESLint 10, the manual's config %i reports, fixes, and lets the process end", (block) => {
    reset();
    writeFiles(folder, { "eslint.config.js": codeBlocks("docs/eslint.md", "js")[block] });
    const { status, stdout } = shell(folder, "npx --no-install eslint --fix src");
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/still shows.*unflag\/state-bugs[^]*npx unflag src\/Shipment/),
    ]);
    expect(git(folder, ["diff", "--name-only"])).toBe("src/OrderSummary.tsx\nsrc/RefundForm.tsx\n");
    succeed(folder, "npx --no-install tsc");
  });

  test("the pre-commit hook stops a commit that touches a finding, and no other", () => {
    reset();
    const hook = codeBlocks("docs/ci.md", "sh").find((block) => block.startsWith("#!"));
    fs.writeFileSync(path.join(folder, ".git/hooks/pre-commit"), hook ?? "", { mode: 0o755 });
    const identity = "-c user.name=test -c user.email=test@example.invalid";
    const commitTouching = (file: string) =>
      shell(folder, `echo >> ${file} && git ${identity} commit --no-gpg-sign -am edit`).status;
    expect([commitTouching("src/api.ts"), commitTouching("src/Shipment.tsx")]).toEqual([0, 1]);
  });

  test("the API's examples print what they say", () => {
    reset();
    const outputs = codeBlocks("docs/api.md", "js").map(
      (code) => succeed(folder, 'node --input-type=module -e "$CODE"', { CODE: code }).stdout,
    );
    expect(outputs).toEqual([
      "Migrated src/RefundForm.tsx\n3 safe findings are left\n",
      expect.stringMatching(/^src\/missing does not exist\. Check/),
    ]);
  });

  test("the ts-morph example does what it says", () => {
    reset();
    expectTsMorphExample(folder);
  });

  test("the example configuration takes effect", () => {
    reset();
    writeFiles(folder, { "unflag.config.json": codeBlocks("docs/config.md", "json")[0] });
    expect(succeed(folder, "npx --no-install unflag").stdout).toContain('stage="in-transit"');
  });
});
