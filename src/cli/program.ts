import { Command, type Option } from "commander";
import { VERSION } from "../base/version.js";
import {
  checkOptions,
  type Flags,
  outputOptions,
  selectionOptions,
  shapeOptions,
  workspaceOptions,
  writeOptions,
} from "./flags.js";

export type CliRequest = { paths: string[]; flags: Flags } & (
  { command: "migrate" | "scan" | "check" } | { command: "explain"; owner: string }
);

export const COMMAND_NAMES = ["migrate", "scan", "explain", "check"] as const;

const PATHS = "files and folders whose owners are looked at; their uses are followed everywhere";

const EXAMPLES = `
Examples:
  unflag scan                          a quick look, with nothing installed
  unflag src/components                the verified diff for the owners there
  unflag --write                       apply every safe finding
  unflag --write --commit              the same, as one commit for each
  unflag --only UserCard --unsafe      the diff for one review finding
  unflag --only Tag --states 'a | b'   declare the states yourself
  unflag -i                            decide on one finding at a time
  unflag explain UserCard              its state table and its verdict
  unflag --reporter-file unflag.html   a visual report
  unflag check --since origin/main     for CI

Exit codes: 0 done, 1 the check failed, 2 bad input or a refused write.`;

/** Throws a `CommanderError` for a bad flag, and after `--help` or `--version` has been printed. */
export function parseRequest(argv: readonly string[]): CliRequest {
  let request: CliRequest | undefined;
  const program = new Command("unflag")
    .description("Turns boolean props and loading flags that are really one state into discriminated unions.")
    .usage("[command] [paths...] [options]")
    .version(VERSION, "-V, --version", "print the version")
    .helpOption("-h, --help", "print help; after a command, that command's")
    .helpCommand("help [command]", "print a command's help")
    .configureOutput({ outputError: () => undefined })
    .exitOverride();

  const define = (command: CliRequest["command"], summary: string, options: Option[]): Command => {
    const defined = program.command(command, { isDefault: command === "migrate" }).description(summary);
    if (command === "explain") defined.argument("<owner>", "a component, hook or type; file:owner; or a finding id");
    for (const option of options) defined.addOption(option);
    return defined.argument("[paths...]", PATHS).action(() => {
      const flags = givenFlags(defined);
      const [owner = "", ...paths] = defined.args;
      request = command === "explain" ? { command, owner, paths, flags } : { command, paths: defined.args, flags };
    });
  };
  const common = (): Option[] => [...workspaceOptions(), ...selectionOptions(), ...shapeOptions(), ...outputOptions()];
  const migrate = define("migrate", "print the patch, or apply it with --write (the default)", [
    ...writeOptions(),
    ...common(),
  ]);
  define("scan", "list findings quickly, with no rewrite and no type check", common());
  define("explain", "show an owner's state table, and why it got its verdict", [
    ...workspaceOptions(),
    ...shapeOptions(),
    ...outputOptions(),
  ]);
  define("check", "for CI: fail on findings that are neither ignored nor in the baseline", [
    ...checkOptions(),
    ...common(),
  ]);
  program.addHelpText("after", () => `\n${optionsHelp(migrate)}${EXAMPLES}`);
  migrate.addHelpText("after", EXAMPLES);

  program.parse(argv, { from: "user" });
  if (!request) throw new Error("commander ran no command");
  return request;
}

/** Commander fills in `true` for each `--no-…` flag that was not given. */
function givenFlags(command: Command): Flags {
  const given = Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) === "cli");
  return Object.fromEntries(given);
}

/** The default command's options belong in the main help. */
function optionsHelp(command: Command): string {
  const sections = command.helpInformation().trimEnd().split("\n\n");
  return `${sections.filter((section) => /^(?!Options:).*:\n {2}-/.test(section)).join("\n\n")}\n`;
}
