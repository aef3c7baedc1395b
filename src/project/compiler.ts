// ts-morph's compiler, used through its raw nodes: its editing calls move comments and mix line ends.
export { ts } from "ts-morph";
