import { expect, test } from "vitest";
import { libraryComponent } from "../../src/react/known-components.js";

test.each([
  ["@mui/material:Button", true],
  ["@mui/material/Radio:", true],
  ["@mui/icons-material/Radio:", false],
  ["lucide-react:Radio", false],
  ["react-router:Switch", false],
  ["some-unknown-kit:Button", false],
])("%s honours `disabled`: %s", (path, expected) => expect(libraryComponent(path).isControl).toBe(expected));
