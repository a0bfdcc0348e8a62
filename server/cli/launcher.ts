/** The executable. Whatever it imports is compiled on every start, and by any Node. */
import type * as Bundle from "../workspace/bundle/run-bundle";
import { isTooOld, refuseNode } from "./old-node";

if (isTooOld(process.versions.node)) refuseNode();
else
  (require("../workspace/bundle/run-bundle") as typeof Bundle).runBundle(
    "cli.js",
    /^(?:check|show)$/.test(process.argv[2] ?? ""),
  );
