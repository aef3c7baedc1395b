import path from "node:path";

/** The longest of the folders that holds a file. Both start at `src/`. */
function layerOf(file, layers) {
  return Object.keys(layers)
    .filter((folder) => file === folder || file.startsWith(`${folder}/`))
    .sort((a, b) => b.length - a.length)[0];
}

/** An ESLint rule. `layers` gives, for each folder of `root`, the others that it may import. */
export function layerRule(root, layers) {
  const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, "/");
  return {
    meta: { type: "problem", schema: [] },
    create(context) {
      const own = layerOf(fromRoot(context.filename), layers);
      if (own === undefined) {
        return {
          Program: (node) => context.report({ node, message: "This file is in no layer of eslint.config.js." }),
        };
      }
      const check = ({ source }) => {
        const specifier = source?.value;
        if (typeof specifier !== "string" || !specifier.startsWith(".")) return;
        const target = fromRoot(path.resolve(path.dirname(context.filename), specifier)).replace(/\.js$/, ".ts");
        const other = layerOf(target, layers) ?? target;
        if (other !== own && !layers[own].includes(other))
          context.report({ node: source, message: `${own} may not import ${other}.` });
      };
      return {
        "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration, ImportExpression, TSImportType": check,
      };
    },
  };
}
