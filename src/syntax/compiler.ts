import ts from "#typescript-6";

export { ts };
