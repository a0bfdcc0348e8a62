/** The executable. Whatever it imports is compiled on every start, and by any Node. */
import type * as Bundle from "../workspace/bundle/run-bundle";
import { nodeNeededFor, refuseNode } from "./old-node";

const needed = nodeNeededFor(process.versions.node);
if (needed) refuseNode(needed);
else (require("../workspace/bundle/run-bundle") as typeof Bundle).runBundle("cli.js", process.argv[2] === "check");
