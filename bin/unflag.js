#!/usr/bin/env node
import { main } from "../dist/cli/main.js";
import { tuneRuntime } from "../dist/base/runtime.js";

tuneRuntime();
process.exitCode = await main(process.argv.slice(2));
