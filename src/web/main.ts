// The explorer. Three workers solve: one the curves, one what the CPU reads and sums up, and one whatever takes long.

import { completed, priorOf, settingOf } from "../api/model-settings.js";
import { SOLVER_OPTIONS } from "../api/solver-options.js";
import { describeAdapter } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
import { VERSION } from "../base/version.js";
import { BandControls } from "./band-controls.js";
import { Channel } from "./channel.js";
import { Curves } from "./curves.js";
import { byId, fieldOf, lines, offer } from "./dom.js";
import { EosControls } from "./eos-controls.js";
import { Files, listenForFiles, tablesAmong } from "./files.js";
import { Stage } from "./stage.js";
import { Takeaway } from "./takeaway.js";
import { type EosChoice, keyOf, MOST_PINS, viewOf } from "./view.js";

const view = viewOf(location.hash);
const files = new Files();
const openChannel = (): Channel =>
  new Channel(files, ({ adapter, whyCpu }) => {
    const why = adapter.kind === "cpu" ? `, because ${whyCpu ?? "the GPU kept failing"}` : "";
    byId("adapter").textContent = `Solving on the ${describeAdapter(adapter)}${why}`;
    byId("adapter").className = adapter.kind;
  });
const channels = { curves: openChannel(), reader: openChannel(), bulk: openChannel() };

const controls = new EosControls((named) => {
  view.current = named;
  dropOtherBand();
  curves.solve();
});
const stage = new Stage(async (curve, index) => {
  if (keyOf(curve.named) !== keyOf(view.current)) await controls.choose(curve.named);
  // Rounded down, as the last star may lie on a table's last row.
  const pressure = (curve.stars.p_c_mev_fm3[index] * (1 - 5e-7)).toPrecision(7);
  curves.showStar(pressure, () => byId("profile").scrollIntoView({ block: "nearest", behavior: "smooth" }));
});
const curves = new Curves(view, channels, controls, {
  change: redraw,
  profile: (figure) => stage.showProfile(figure),
});
const bands = new BandControls(view, channels, redraw);
const takeaway = new Takeaway(view, channels);

function redraw(): void {
  const scene = { ...curves.scene, band: bands.band?.series ?? [], contours: bands.contours };
  stage.show(scene);
  takeaway.show(scene, bands.band && bands.wanted);
  byId<HTMLButtonElement>("draw-band").disabled = !controls.setting;
}

/** A band goes when its model does. */
function dropOtherBand(): void {
  if (view.band && view.band !== (controls.setting && priorOf(controls.setting))) bands.draw("");
}

function complain(error: unknown): void {
  byId("trouble").replaceChildren(...lines("error", [messageOf(error)]));
}

async function showView(): Promise<void> {
  offer(
    "accuracy",
    (SOLVER_OPTIONS.accuracy.type.choices ?? []).map((level) => new Option(level)),
    view.accuracy,
  );
  const complete = async (named: EosChoice): Promise<EosChoice> => ({ ...named, eos: await completed(named.eos) });
  [view.current, ...view.pins] = await Promise.all([view.current, ...view.pins].map(complete));
  await controls.show(view.current);
  curves.solveAll();
  bands.show();
}

async function take(dropped: File[], isObserved: boolean): Promise<void> {
  byId("trouble").replaceChildren();
  const paths = await files.add(dropped);
  if (isObserved) {
    for (const path of paths) bands.add(path);
    if (!view.band && controls.setting && paths.length > 0) bands.draw(priorOf(controls.setting));
    return;
  }
  const tables = tablesAmong(paths);
  for (const table of tables) controls.tables.add(table);
  // A link may have named the file before the page had it.
  const isAwaited = [view.current, ...view.pins].some(({ eos, crust }) =>
    [...eos.split(/[#=,]/), eos, crust].some((name) => paths.includes(name ?? "")),
  );
  if (tables.length > 0 && !isAwaited) view.current = { eos: tables[0] };
  await controls.show(view.current);
  if (!isAwaited) dropOtherBand();
  if (isAwaited) curves.solveAll();
  else curves.solve();
}

async function start(): Promise<void> {
  const { named, files: paths } = await files.fetchServed();
  for (const { eos } of named) if (paths.length > 0 && !(await settingOf(eos))) controls.tables.add(eos);
  if (!location.hash && named.length > 0) [view.current, view.pins] = [named[0], named.slice(1, 1 + MOST_PINS)];
}

byId("version").textContent = VERSION;
byId("draw-band").onclick = (): void => controls.setting && bands.draw(priorOf(controls.setting));
byId("accuracy").onchange = (): void => {
  view.accuracy = fieldOf("accuracy").value;
  curves.solveAll();
  bands.solve();
};
listenForFiles((dropped, isObserved) => void take(dropped, isObserved).catch(complain));
addEventListener("hashchange", () => {
  Object.assign(view, viewOf(location.hash));
  stage.showProfile();
  void showView();
});
await start().catch(complain);
await showView();
