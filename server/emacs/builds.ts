/** Names that other builds of Emacs have, and names that are no variables though people set them. */
import { wordSet } from "../syntax/text";

/** The prefixes of the ports and the optional parts, some of which no table of ours has seen. */
export const OF_OTHER_BUILDS =
  /^(?:mac|ns|do-applescript|aquamacs|w32|w16|cygwin|dos|msdos|android|haiku|x|gtk|pgtk|motif|xwidget|native-comp|module|imagemagick|kqueue|gfile|lcms2?)(?:-|$)/;

const TEXT_PROPERTIES = wordSet(`line-height mouse-face help-echo font-lock-face cursor-intangible front-sticky
  rear-nonsticky read-only invisible intangible display-line-numbers-disable min-width`);
const FRAME_PARAMETERS = wordSet(`alpha alpha-background background-color foreground-color background-mode
  cursor-color mouse-color border-color border-width internal-border-width child-frame-border-width font font-backend
  fullscreen undecorated undecorated-round menu-bar-lines tool-bar-lines tab-bar-lines vertical-scroll-bars
  horizontal-scroll-bars left-fringe right-fringe right-divider-width bottom-divider-width inhibit-double-buffering
  ns-appearance ns-transparent-titlebar`);

/** What the name is to Emacs, which has no such variable, and how to set that. */
export function propertyNamed(name: string): { readonly noun: string; readonly how?: string } | undefined {
  if (FRAME_PARAMETERS.has(name)) return { noun: "frame parameter", how: "add it to `default-frame-alist`" };
  return TEXT_PROPERTIES.has(name) ? { noun: "text property" } : undefined;
}
