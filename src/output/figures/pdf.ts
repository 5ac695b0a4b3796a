// Turns a figure's SVG into a PDF of a journal's size, whose text stays text.

import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { joinBytes } from "../../base/bytes.js";
import { FONT, POINTS_PER_PIXEL } from "./figure.js";

/** `font` is a TrueType file, of which the letters that are used are embedded. */
export async function pdfOf(svg: string, font: Uint8Array): Promise<Uint8Array> {
  const [width, height] = ["width", "height"].map(
    (name) => POINTS_PER_PIXEL * Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]),
  );
  // With a fixed date, so that a command always gives the same bytes.
  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    font: font as never,
    info: { Creator: "isotov", CreationDate: new Date(0) },
  });
  document.registerFont(FONT, font as never);
  const chunks: Uint8Array[] = [];
  const ended = new Promise((resolve) => document.on("data", (chunk) => chunks.push(chunk)).on("end", resolve));
  drawSvg(document, svg.replace(/ width="[\d.]+" height="[\d.]+"/, ""), 0, 0, {
    width,
    height,
    fontCallback: () => FONT,
  });
  document.end();
  await ended;
  return joinBytes(chunks);
}
