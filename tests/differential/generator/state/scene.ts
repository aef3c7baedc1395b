import type { Cluster } from "./async-cluster.js";
import type { Field } from "./fields.js";

/** How the component that shows a cluster reaches its fields and handlers. */
export interface Access {
  read(field: Field): string;
  handler(name: string): string;
}

/** A cluster as one component sees it. */
export interface Scene {
  cluster: Cluster;
  access: Access;
  /** The declarations of the components that it has come to need. */
  parts: Set<string>;
}
