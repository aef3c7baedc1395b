#!/usr/bin/env node
import { main } from "../dist/cli/main.js";
import { keepHeapTight } from "../dist/heap.js";

keepHeapTight();
process.exitCode = await main(process.argv.slice(2));
