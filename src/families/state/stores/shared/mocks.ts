import { closure, once } from "../../../../base/collections.js";
import type { ts } from "../../../../syntax/compiler.js";
import { contains } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";

const TEST_FILE = /\.(?:test|spec)\.[cm]?[jt]sx?$/;

/**
 * The mocks of a store that one of these uses can meet. A test's own mock meets only the code that the test loads,
 * and any other may stand in a setup file. The store's own actions are mocked away with it.
 */
export function mocksMeeting(
  mocks: readonly ts.Node[],
  uses: readonly ts.Node[],
  store: ts.Node,
  workspace: Workspace,
): ts.Node[] {
  const users = new Set(uses.filter((use) => !contains(store, use)).map((use) => use.getSourceFile().fileName));
  const loaders = once(() =>
    closure(users, (path) => [
      ...workspace.importersOf(path),
      ...workspace.looseLoadsOf(path).map((load) => load.getSourceFile().fileName),
    ]),
  );
  return mocks.filter((mock) => {
    const { fileName } = mock.getSourceFile();
    return TEST_FILE.test(fileName) ? loaders().has(fileName) : users.size > 0;
  });
}
