import tsMorph = require("ts-morph");

// The package offers each of the compiler's functions through a getter. A plain copy spares a call at every use.
export = { Project: tsMorph.Project, ts: { ...tsMorph.ts } };
