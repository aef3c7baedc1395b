import { wordSet } from "../base/flag-words.js";

/** What the table knows of a library's component. */
export interface LibraryComponent {
  /** It calls the handlers of a user's events only while it is shown, and minds no render. */
  isKnown: boolean;
  /** With `disabled`, a user cannot set it off. */
  isControl: boolean;
  /** It goes on showing children that it is no longer given, with their old props. */
  keepsChildren: boolean;
  /** It may give its direct children props, or read theirs. */
  inspectsChildren: boolean;
}

/** The table of outside components and hooks. An entry covers a package with its subpaths, or a whole scope. */
const CONTROL_KITS =
  wordSet(`react-native @mui @radix-ui radix-ui @base-ui @base-ui-components @headlessui @chakra-ui @mantine @fluentui
  @patternfly @carbon antd react-bootstrap reactstrap`);
const OTHER_PACKAGES =
  wordSet(`react react-dom next react-router react-router-dom @tanstack swr formik react-hook-form zustand react-redux
  mobx-react mobx-react-lite react-i18next react-intl next-intl next-themes styled-components @emotion tss-react framer-motion motion
  react-aria-components cmdk vaul sonner react-portal react-markdown react-dropzone @dnd-kit recharts
  lucide-react react-icons @heroicons @tabler @phosphor-icons @ant-design @fortawesome`);

/** These go by the name that the library exports, whatever it is imported as. An icon can be called `Radio` too. */
const CONTROLS =
  /(Button|Input|TextField|Text[aA]rea|Select|Switch|Checkbox|Radio|Toggle|MenuItem|Pressable|TouchableOpacity|Fab|menu\.Item)$/;
const KEEP_CHILDREN = /(AnimatePresence|TransitionGroup|SwitchTransition|Activity)$/;
const INSPECT_CHILDREN =
  /(Trigger|Tooltip|Slot|Root|Listener|Tabs|Stepper|Steps|Group|List|Menu|Select|Dropdown|Popconfirm|Link|Label|Navigation|Item)$/;

/** The props that libraries' parents give to their children, or read from them. */
export const LIBRARY_CHILD_PROPS = wordSet(
  "onClick onPress href disabled selected active completed checked open expanded last",
);

/** Wrappers that give their component every prop that they are given, and whether they skip a render with the same ones. */
const WRAPPERS = new Map([
  ...[...wordSet("react:memo() preact/compat:memo() mobx-react:observer() mobx-react-lite:observer()")].map(
    (path) => [path, true] as const,
  ),
  ...[
    ...wordSet(`react:forwardRef() preact/compat:forwardRef() react-router:withRouter() react-router-dom:withRouter() next/router:withRouter()
    styled-components:withTheme() @emotion/react:withTheme() react-i18next:withTranslation()() @mui/styles:withStyles()() @material-ui/core:withStyles()()
    @material-ui/core/styles:withStyles()() react-intl:injectIntl() @sentry/react:withProfiler() @sentry/react:withErrorBoundary()
    react-error-boundary:withErrorBoundary()`),
  ].map((path) => [path, false] as const),
]);

/** `path` is that of the wrapper's result. */
export function knownWrapper(path: string): { memoises: boolean } | undefined {
  const memoises = WRAPPERS.get(path);
  return memoises === undefined ? undefined : { memoises };
}

export function isFromKnownPackage(path: string): boolean {
  return CONTROL_KITS.has(packageOf(path)) || OTHER_PACKAGES.has(packageOf(path));
}

function packageOf(path: string): string {
  return path.split(/[/:]/, 1).join();
}

export function libraryComponent(path: string): LibraryComponent {
  const isKnown = isFromKnownPackage(path);
  const name = path.replace(/:$/, "").replace(":", ".");
  return {
    isKnown,
    isControl: CONTROL_KITS.has(packageOf(path)) && !/icons/i.test(path) && CONTROLS.test(name),
    keepsChildren: !isKnown || KEEP_CHILDREN.test(name),
    inspectsChildren: !isKnown || INSPECT_CHILDREN.test(name),
  };
}
