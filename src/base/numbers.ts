// Numbers as people and programs write them.

const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Fortran's 1.0D+35 and 1.0-101, Mathematica's 1.*^35 and 1.5`*^3, 1×10^35, and Python's 1*10**(35). */
const OTHER_EXPONENT =
  /^([+-]?(?:\d+\.?\d*|\.\d+))(?:`[\d.]*)?(?:(?:[dDqQeE]|\*\^|\s?[*×x]\s?10\^)([+-]?\d+))?$|^([+-]?\d*\.\d+)([+-]\d{3})$/;

const POWER_OF_TEN = /10(?:\*\*|\^)(?:\(([+-]?\d+)\)|\{([+-]?\d+)\}|([+-]?\d+))$/;

/** NaN unless the whole text is one number with a decimal point. */
export function parseNumber(text: string): number {
  if (PLAIN.test(text)) return Number(text);
  const match = text.length < 400 && OTHER_EXPONENT.exec(text.replaceAll("−", "-").replace(POWER_OF_TEN, "10^$1$2$3"));
  return match ? Number(`${match[1] ?? match[3]}e${match[2] ?? match[4] ?? 0}`) : Number.NaN;
}

/** What a cell shows of its file's decimal mark. */
export type Mark = "point" | "comma";

/**
 * A number with a decimal comma or with grouped digits, and the decimal mark that it proves. 1,234 proves none: it is
 * read with a decimal comma, which the rest of the file must bear out.
 */
export function parseLocalNumber(text: string): { value: number; mark?: Mark; doubtful?: true } {
  const compact = text.replace(/(?<=\d)[ \u00a0\u202f'’](?=\d{3})/g, "");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(compact)) return { value: Number(compact.replace(",", ".")), doubtful: true };
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(compact))
    return { value: Number(compact.replaceAll(",", "")), mark: "point" };
  if (/^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+$/.test(compact))
    return { value: Number(compact.replaceAll(".", "").replace(",", ".")), mark: "comma" };
  if (/,$/.test(compact) || !compact.includes(",")) return { value: parseNumber(compact) };
  return { value: parseNumber(compact.replace(",", ".")), mark: "comma" };
}
