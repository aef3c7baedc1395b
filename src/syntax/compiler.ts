import tsMorph from "#ts-morph";

/** The compiler that ts-morph brings. Every syntax tree and checker of the analysis is its own. */
export import ts = tsMorph.ts;
export import Project = tsMorph.Project;
