/** Every dialect's forms, by their heads. */

import type { KnownForm } from "../dialect";
import { bindKey } from "./bind-key";
import { doom } from "./doom";
import { evil } from "./evil";
import { faces } from "./faces";
import { general } from "./general";
import { hydra } from "./hydra";
import { keys } from "./keys";
import { leaf } from "./leaf";
import { loading } from "./loading";
import { setup } from "./setup";
import { setupByFile } from "./setup-by-file";
import { smallPackages } from "./small-packages";
import { spacemacs } from "./spacemacs";
import { usePackage } from "./use-package";
import { variables } from "./variables";

export const KNOWN_FORMS: ReadonlyMap<string, KnownForm> = new Map(
  [
    variables,
    keys,
    faces,
    loading,
    bindKey,
    usePackage,
    leaf,
    setup,
    setupByFile,
    general,
    evil,
    doom,
    spacemacs,
    hydra,
    smallPackages,
  ].flat(),
);
