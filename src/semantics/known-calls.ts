/**
 * When a function that is given as an argument runs. `now` is any number of times before the call returns, and `once`
 * exactly one. A `transition` and a `flush` run it once, and render its updates apart from the others.
 */
type CallbackTiming = "never" | "now" | "once" | "timeout" | "interval" | "transition" | "flush" | "any-time";

/** What the analysis must know of a call beyond its effects. */
type CallRole =
  | "setter"
  | "cancels-timer"
  | "abort-test"
  | "mount-test"
  | "joins-classes"
  | "loads-lazily"
  | "listens"
  | "mutates"
  | "fills-first"
  | "converts"
  | "walks"
  | "lists-keys"
  | "lists-values"
  | "checks-arguments"
  | "needs-seed"
  | "logs"
  | "releases"
  | "leaves"
  | "random";

export interface CallTraits {
  /** It changes nothing, and gives the same for the same arguments. */
  pure: boolean;
  throws: boolean;
  callbacks: CallbackTiming;
  role?: CallRole;
  /** Its result is a text, a number or a boolean, so equal arguments give an identical one. */
  givesPrimitive?: boolean;
}

export const WORST_CASE: CallTraits = { pure: false, throws: true, callbacks: "any-time" };
const PURE: CallTraits = { pure: true, throws: false, callbacks: "never" };
const ACTS: CallTraits = { pure: false, throws: false, callbacks: "never" };

/**
 * The table of outside code. A key is the way to a global or to a package's export, as a `Referent` has it, or
 * `Type#member` for a member of one of the language's or the DOM's types. A `*` is any one name.
 */
const TABLE: readonly (readonly [CallTraits, string])[] = [
  [
    PURE,
    `Symbol Array.of Object#* String#* Number#* Boolean#* Array#* Map#get Map#has
    Map#keys Map#values Map#entries Set#has Set#keys Set#values Date#getTime RegExp#test Error TypeError RangeError SyntaxError DOMException WeakMap WeakSet
    Blob File URLSearchParams URLSearchParams#get URLSearchParams#has URLSearchParams#toString FormData#get Headers#get
    Promise.resolve react-dom:createPortal react:Children.only react:createElement react:cloneElement react:isValidElement react:Children.count react:Children.toArray
    i18next:t react-i18next:useTranslation().t react-i18next:useTranslation().0 react-intl:useIntl().formatMessage
    next-intl:useTranslations() next/navigation:useSearchParams().* axios:isAxiosError`,
  ],
  [
    { ...PURE, givesPrimitive: true },
    `Boolean parseInt parseFloat isNaN isFinite Math.* Number.* Date.parse Date.UTC Array.isArray Object.is
    lodash:isEqual lodash/isEqual: lodash-es:isEqual fast-deep-equal: dequal:dequal
    zustand/shallow:shallow zustand/vanilla/shallow:shallow react-redux:shallowEqual`,
  ],
  [{ ...PURE, givesPrimitive: true, role: "converts" }, `String Number`],
  [{ ...PURE, role: "walks" }, `Map Set Object.fromEntries`],
  [{ ...PURE, role: "walks", callbacks: "now" }, `Array.from`],
  [{ ...PURE, role: "lists-keys" }, `Object.keys Object.hasOwn`],
  [{ ...PURE, role: "lists-values" }, `Object.values Object.entries`],
  [
    { ...PURE, throws: true },
    `JSON.parse JSON.stringify encodeURI encodeURIComponent URL RegExp BigInt atob btoa decodeURI decodeURIComponent structuredClone Date#toISOString Array#with
    @reduxjs/toolkit:current @reduxjs/toolkit:original @reduxjs/toolkit:unwrapResult`,
  ],
  [
    { ...PURE, callbacks: "now" },
    `Array#map Array#flatMap Array#filter Array#find Array#findIndex Array#findLast Array#findLastIndex Array#some Array#every
    Array#forEach Array#toSorted Map#forEach Set#forEach String#replace String#replaceAll react:Children.map react:Children.forEach`,
  ],
  [
    { ...PURE, givesPrimitive: true, role: "joins-classes" },
    `clsx: clsx:clsx clsx/lite: classnames: tailwind-merge:twMerge tailwind-merge:twJoin @emotion/css:cx class-variance-authority:cx`,
  ],
  [{ ...PURE, callbacks: "now", role: "needs-seed" }, `Array#reduce Array#reduceRight`],
  [
    { ...PURE, role: "checks-arguments" },
    `Number#toFixed Number#toPrecision Number#toExponential Number#toString Number#toLocaleString String#repeat String#normalize
    String#match String#matchAll String#search String#toLocaleUpperCase String#toLocaleLowerCase`,
  ],
  [{ ...PURE, role: "abort-test" }, `axios:isCancel`],
  [
    { ...ACTS, role: "mutates" },
    `Array#push Array#pop Array#shift Array#unshift Array#splice Array#reverse Array#fill Array#copyWithin Map#set Map#delete Map#clear
    Set#add Set#delete Set#clear FormData#append FormData#set URLSearchParams#append URLSearchParams#set URLSearchParams#delete`,
  ],
  [{ ...ACTS, role: "mutates", callbacks: "now" }, `Array#sort`],
  [
    { ...WORST_CASE, role: "fills-first" },
    `Object.assign Object.defineProperty Reflect.set lodash:merge lodash:set lodash:assign`,
  ],
  [{ ...ACTS, role: "logs" }, `console.*`],
  [{ ...ACTS, role: "releases" }, `URL.revokeObjectURL`],
  [{ ...ACTS, throws: true, role: "leaves" }, `next/navigation:notFound next/navigation:redirect`],
  [
    { ...ACTS, role: "random" },
    `Math.random crypto.randomUUID uuid:v4 nanoid:nanoid @reduxjs/toolkit:nanoid lodash:uniqueId lodash/uniqueId:`,
  ],
  [
    ACTS,
    `Date Date.now performance.now AbortController FormData AbortController#abort URL.createObjectURL
    fetch Promise.all Promise.allSettled Promise.race Promise.reject Response#json Body#json Body#text Body#blob Body#arrayBuffer Body#formData alert confirm open scrollTo location.reload location.assign location.replace
    document.getElementById *#preventDefault *#stopPropagation *#focus *#blur *#select *#scrollIntoView *#scrollTo *#getBoundingClientRect *#contains *#pause
    next/navigation:useRouter().* next/router:useRouter().* react-router:useNavigate() react-router-dom:useNavigate() react-router-dom:useHistory().*
    swr:mutate swr:useSWRConfig().mutate swr:().mutate @tanstack/react-query:useQueryClient().invalidateQueries`,
  ],
  [
    { ...ACTS, callbacks: "any-time" },
    `sonner:toast sonner:toast.* react-hot-toast: react-hot-toast:* react-hot-toast:toast.* react-toastify:toast react-toastify:toast.*
    antd:message.* notistack:useSnackbar().enqueueSnackbar @sentry/react:captureException @sentry/nextjs:captureException @sentry/browser:captureException
    queueMicrotask Promise#then Promise#catch Promise#finally`,
  ],
  [{ ...ACTS, callbacks: "any-time", role: "listens" }, `addEventListener *#addEventListener`],
  [{ ...ACTS, role: "listens" }, `removeEventListener *#removeEventListener`],
  [{ ...ACTS, callbacks: "any-time", role: "setter" }, `react:useState().1 react:useReducer().1`],
  [{ ...ACTS, callbacks: "once" }, `Promise`],
  [{ ...ACTS, callbacks: "timeout" }, `setTimeout requestAnimationFrame`],
  [{ ...ACTS, callbacks: "interval" }, `setInterval`],
  [{ ...ACTS, role: "cancels-timer" }, `clearTimeout clearInterval cancelAnimationFrame`],
  [
    { ...ACTS, callbacks: "transition" },
    `react:startTransition react:useTransition().1 react:useActionState react-dom:useFormState`,
  ],
  [{ ...ACTS, callbacks: "flush" }, `react-dom:flushSync`],
  [{ ...ACTS, role: "mount-test" }, `usehooks-ts:useIsMounted() react-use:useMountedState()`],
  [
    { ...ACTS, callbacks: "any-time", role: "loads-lazily" },
    `react:lazy preact/compat:lazy next/dynamic: @loadable/component: @loadable/component:lazy`,
  ],
];

const TRAITS_BY_KEY = new Map(
  TABLE.flatMap(([traits, keys]) => keys.split(/\s+/).map((key) => [key, traits] as const)),
);

export function knownCall(key: string): CallTraits | undefined {
  const wider = [key.replace(/(?<=[.#:])[\w$]+$/, "*"), key.replace(/^\w+#/, "*#")];
  return [key, ...wider].map((each) => TRAITS_BY_KEY.get(each)).find(Boolean);
}

const MEMBER_NAMES = new Set([
  ...[...TRAITS_BY_KEY.keys()].flatMap((key) => key.split("#").slice(1)),
  ...[Object, String, Number, Array].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)),
]);

/** Whether any type in the table has such a member. If none has, the receiver's type need not be worked out. */
export function isKnownMemberName(name: string): boolean {
  return MEMBER_NAMES.has(name);
}
