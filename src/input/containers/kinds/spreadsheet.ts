// Excel's .xlsx (ECMA-376) and OpenDocument's .ods. Each sheet becomes a text table whose lines are its rows, so that titles,
// units and blank rows are read as in any other table. A formula gives its stored value, if it has one.

import { Parser } from "htmlparser2";
import { InputError, lineError } from "../../../base/errors.js";
import { MOST_TABLE_BYTES, MOST_TABLE_ROWS, tooLarge } from "../../../base/limits.js";
import { damaged, sourceOf } from "../../../base/source.js";
import { isNumeric, isTotal, MOST_COLUMNS, UNCOMPUTED, UNCOMPUTED_REMEDY } from "../../text/cells.js";
import type { Contents, Member } from "../contents.js";
import { bytesIn } from "../unpack.js";

type Attributes = Record<string, string>;
const XML_CHUNK = 2 ** 20;
/** Counted with the empty ones. At 16 bytes each, this many are the limit of one table. */
const MOST_SHEET_CELLS = MOST_TABLE_BYTES / 16;

/** Tags are given without their prefix. `close` gets the text since the last tag. */
function readXml(
  member: Member,
  open: (tag: string, attributes: Attributes) => void,
  close?: (tag: string, text: string) => void,
): void {
  const bare = (tag: string): string => tag.slice(tag.indexOf(":") + 1);
  let text = "";
  const parser = new Parser(
    {
      onopentag(tag, attributes) {
        if (!/^text:(span|s|a)$/.test(tag)) text = "";
        else if (tag === "text:s") text += " ";
        open(bare(tag), attributes);
      },
      ontext(part) {
        text += part;
      },
      onclosetag: (tag) => close?.(bare(tag), text),
    },
    { xmlMode: true },
  );
  const [bytes, decoder] = [bytesIn(member, MOST_TABLE_BYTES), new TextDecoder()];
  for (let at = 0; at < bytes.length; at += XML_CHUNK)
    parser.write(decoder.decode(bytes.subarray(at, at + XML_CHUNK), { stream: true }));
  parser.end();
}

function isNumberCell(cell: string | undefined): boolean {
  return cell !== undefined && isNumeric(cell);
}

/**
 * Refuses a sheet whose rows could be lost or misread for formulas that were never computed. A whole column of them beside
 * others is refused only if it is used.
 */
function checkComputed(name: string, rows: readonly string[][]): void {
  const plainColumns = new Set<number>();
  const uncomputed: [row: number, column: number][] = [];
  rows.forEach((cells, row) => {
    if (isTotal(cells.find(Boolean) ?? "")) return;
    cells.forEach((cell, column) => {
      if (cell === UNCOMPUTED) uncomputed.push([row, column]);
      else if (isNumberCell(cell)) plainColumns.add(column);
    });
  });
  const found = uncomputed.find(
    ([, column]) => plainColumns.has(column) || (plainColumns.size < 2 && uncomputed.length > 2),
  );
  if (found)
    throw lineError(
      name,
      found[0] + 1,
      `column ${found[1] + 1} has a formula that was never computed. ${UNCOMPUTED_REMEDY}`,
      "row",
    );
}

/** A workbook's sheets, filled cell by cell. Rows and columns count from 0. */
class Workbook {
  private readonly sheets = new Map<string, string[][]>();
  private rows: string[][] = [];
  private size = 0;

  constructor(private readonly name: string) {}

  begin(sheet: string): void {
    this.rows = [];
    this.sheets.set(sheet, this.rows);
  }

  set(row: number, column: number, text: string): void {
    if (!(row >= 0 && row < MOST_TABLE_ROWS && column >= 0 && column < MOST_COLUMNS))
      throw new InputError(
        `${this.name}: a sheet has cells beyond ${MOST_TABLE_ROWS} rows or ${MOST_COLUMNS} columns, the limit. Write one row a line.`,
      );
    // Each cell also costs its place in a list.
    this.size += text.length + 16;
    if (this.size > MOST_TABLE_BYTES) throw tooLarge(this.name, MOST_TABLE_BYTES, "unpacks to");
    const cell = text.replace(/\p{Cc}+/gu, " ");
    this.rows[row] ??= [];
    this.rows[row][column] = cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  }

  contents(): Contents {
    const files = [...this.sheets].flatMap(([path, rows]): Member[] => {
      if (rows.length === 0) return [];
      const first = rows.reduce((least, cells) => Math.min(least, cells.findIndex(Boolean)), Infinity);
      const end = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
      if (rows.length * (end - first) > MOST_SHEET_CELLS)
        throw new InputError(
          `${this.name}#${path}: its cells reach to row ${rows.length} and column ${end}, which is too large a table. Delete any stray cell far from the data.`,
        );
      checkComputed(`${this.name}#${path}`, rows);
      const lines = Array.from(
        rows,
        (cells = []) => `${Array.from({ length: end - first }, (_, i) => cells[first + i] ?? "").join("\t")}\n`,
      );
      return [{ path, source: sourceOf(`${this.name}#${path}`, new TextEncoder().encode(lines.join(""))) }];
    });
    // A sheet of notes is no table.
    const holdsNumbers = ({ source }: Member): boolean =>
      /(^|\t)[-+]?[\d.,]+(e[-+]?\d+)?\t*[\t\n]/im.test(
        new TextDecoder().decode((source.where as Uint8Array).subarray(0, XML_CHUNK)),
      );
    return { files: files.filter(holdsNumbers), arrays: [] };
  }
}

function sharedStrings(member: Member | undefined): string[] {
  const strings: string[] = [];
  let inPhonetics = false;
  const open = (tag: string): void => {
    if (tag === "si") strings.push("");
    inPhonetics ||= tag === "rPh";
  };
  const close = (tag: string, text: string): void => {
    if (tag === "t" && !inPhonetics) strings[strings.length - 1] += text;
    inPhonetics &&= tag !== "rPh";
  };
  if (member) readXml(member, open, close);
  return strings;
}

/** `isStale` says that the workbook asks to be computed when it is opened. Its writer has then stored 0 for want of a value. */
function readWorksheet(member: Member, strings: readonly string[], isStale: boolean, book: Workbook): void {
  let [row, column, type, value, isFormula] = [-1, -1, "", "", false];
  const open = (tag: string, { r: place, t }: Attributes): void => {
    if (tag === "row") [row, column] = [place ? Number(place) - 1 : row + 1, -1];
    if (tag !== "c") return;
    const letters = [...(place?.replace(/\d+/, "") ?? "")];
    column = place ? letters.reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    [type, value, isFormula] = [t, "", false];
  };
  readXml(member, open, (tag, text) => {
    if (tag === "v") value = type === "s" ? (strings[Number(text)] ?? "") : text;
    else if (tag === "t") value += text;
    else if (tag === "f") isFormula = true;
    if (tag !== "c") return;
    // A formula of the type "str" has been computed, and may have given an empty text.
    if (isFormula && (value === "" ? type !== "str" : isStale && value === "0")) book.set(row, column, UNCOMPUTED);
    else if (value.trim()) book.set(row, column, value);
  });
}

export function xlsxContents(name: string, members: readonly Member[]): Contents {
  const byPath = new Map(members.map((member) => [member.path, member]));
  const needed = (path: string): Member => {
    const member = byPath.get(path);
    if (!member) throw damaged(name, "spreadsheet", `it has no ${path}`);
    return member;
  };
  const targets = new Map<string, string>();
  readXml(needed("xl/_rels/workbook.xml.rels"), (_, { Id, Target = "" }) => {
    targets.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`);
  });
  const strings = sharedStrings(byPath.get("xl/sharedStrings.xml"));
  const book = new Workbook(name);
  const seen = new Set<string | undefined>();
  let isStale = false;
  readXml(needed("xl/workbook.xml"), (tag, { fullCalcOnLoad }) => {
    isStale ||= tag === "calcPr" && /^(1|true)$/.test(fullCalcOnLoad);
  });
  readXml(needed("xl/workbook.xml"), (tag, attributes) => {
    const target = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
    if (tag !== "sheet" || /hidden/i.test(attributes.state) || seen.has(target)) return;
    seen.add(target);
    book.begin(attributes.name ?? "");
    readWorksheet(needed(target ?? "such sheet"), strings, isStale, book);
  });
  return book.contents();
}

export function odsContents(name: string, content: Member): Contents {
  const book = new Workbook(name);
  let [row, rows, column, columns, number, words, inNote] = [0, 1, 0, 1, "", "", false];
  const hiddenStyles = new Set<string>();
  let [style, isHidden, isFormula] = ["", false, false];
  const open = (tag: string, attributes: Attributes): void => {
    if (tag === "style") style = attributes["style:name"];
    if (tag === "table-properties" && attributes["table:display"] === "false") hiddenStyles.add(style);
    if (tag.endsWith("table-cell")) isFormula = "table:formula" in attributes && !("office:value-type" in attributes);
    if (tag === "table") {
      book.begin(attributes["table:name"] ?? "");
      [row, isHidden] = [0, hiddenStyles.has(attributes["table:style-name"])];
    } else if (tag === "table-row") {
      [rows, column] = [Number(attributes["table:number-rows-repeated"] ?? 1), 0];
    } else if (tag.endsWith("table-cell")) {
      [columns, number, words] = [
        Number(attributes["table:number-columns-repeated"] ?? 1),
        attributes["office:value"],
        "",
      ];
    }
    inNote ||= tag === "annotation";
  };
  readXml(content, open, (tag, text) => {
    if (tag === "p" && !inNote) words += ` ${text}`;
    inNote &&= tag !== "annotation";
    if (tag === "table-row") row += rows;
    if (!tag.endsWith("table-cell")) return;
    const value = number ?? (words.trim() || (isFormula ? UNCOMPUTED : ""));
    for (let i = 0; value && !isHidden && i < rows * columns; i++)
      book.set(row + Math.floor(i / columns), column + (i % columns), value);
    column += columns;
  });
  return book.contents();
}
