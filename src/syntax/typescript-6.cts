import typescript = require("typescript");

// The package offers each function through a getter. A plain copy spares a call at every use.
export = { ...typescript };
