// Writes the command line's bytecode beside its bundle.
import { compileAhead } from "../server/workspace/bundle/run-bundle";

compileAhead("cli.js");
