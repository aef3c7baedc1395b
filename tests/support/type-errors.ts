import path from "node:path";
import ts from "typescript";

const libraries = new Map<string, ts.SourceFile | undefined>();

/** What `tsc` says of a project and its references, as `file: TS1234 message`. It shares no code with the verifier. */
export function typeErrors(folder: string, config = path.join(folder, "tsconfig.json")): string[] {
  const parsed = ts.getParsedCommandLineOfConfigFile(
    config,
    { ignoreDeprecations: "6.0" },
    {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: ({ messageText }) => {
        throw new Error(ts.flattenDiagnosticMessageText(messageText, " "));
      },
    },
  );
  if (!parsed) throw new Error(`cannot read ${config}`);
  const references = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
  const own = parsed.fileNames.length > 0 ? errorsOf(parsed, folder) : [];
  return [...references.flatMap((reference) => typeErrors(folder, reference)), ...own];
}

function errorsOf({ fileNames, options }: ts.ParsedCommandLine, folder: string): string[] {
  const host = ts.createCompilerHost(options);
  const isOwn = (name: string): boolean => !path.relative(folder, name).startsWith("..");
  const getSourceFile: typeof host.getSourceFile = (name, ...rest) => {
    if (isOwn(name)) return host.getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, host.getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const program = ts.createProgram(fileNames, options, { ...host, getSourceFile });
  return program
    .getSourceFiles()
    .filter(({ fileName }) => isOwn(fileName))
    .flatMap((file) =>
      [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ code, messageText }) =>
          `${path.relative(folder, file.fileName)}: TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
      ),
    );
}
