/**
 * The index of one release of Emacs's library, which ships with us so that a first run need not read all of it.
 * It holds names only, and stands in for a file only if that has the very same contents.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../../syntax/memo";
import { attempt } from "../disk/access";
import { Lines } from "./lines";

/** The build unpacks it, which would otherwise take a tenth of a first run. */
const SEED_FILE = "library-names";

export const readSeed = once(() => attempt(() => new Lines(readFileSync(join(__dirname, SEED_FILE)))));
