/** Whether code at load time has chosen the buffer that it works on. */

import { type Datum, headName, itemsOf, pathTo } from "../syntax/datum";
import type { Place } from "./steps";

const CHANGES_BUFFER =
  /^(?:with-\S*(?:buffer|file|window|syntax-table)\S*|set-buffer|switch-to-buffer\S*|pop-to-buffer\S*|find-file\S*)$/;

export function choosesBuffer({ form: { datum }, span }: Place): boolean {
  const switches = (list: Datum): boolean => CHANGES_BUFFER.test(headName(list) ?? "");
  return (datum ? pathTo(datum, span.start) : []).some(
    (list) => switches(list) || itemsOf(list).some((item) => item.end <= span.start && switches(item)),
  );
}
