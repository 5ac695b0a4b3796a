// The explorer. Four workers solve: the curves, what the CPU reads and sums up, the Kepler curve, and whatever else takes long.

import { completed, priorOf, settingOf } from "../api/model-settings.js";
import { SOLVER_OPTIONS } from "../api/solver-options.js";
import { describeAdapter } from "../base/adapter.js";
import { messageOf } from "../base/errors.js";
import { VERSION } from "../base/version.js";
import { BandControls } from "./band-controls.js";
import { Channel } from "./channel.js";
import { Curves } from "./curves.js";
import { button, byId, fieldOf, lines, offer } from "./dom.js";
import { EosControls } from "./eos-controls.js";
import { Files, listenForFiles, pathOf, readsAny, tablesAmong } from "./files.js";
import { KeplerCurve } from "./kepler-curve.js";
import { Stage } from "./stage.js";
import { Takeaway } from "./takeaway.js";
import { type EosChoice, MOST_PINS, viewOf } from "./view.js";

const view = viewOf(location.hash);
const files = new Files();
const openChannel = (): Channel =>
  new Channel(files, ({ adapter, whyCpu }) => {
    const why = adapter.kind === "cpu" ? `, because ${whyCpu ?? "the GPU kept failing"}` : "";
    byId("adapter").textContent = `Solving on the ${describeAdapter(adapter)}${why}`;
    byId("adapter").className = adapter.kind;
  });
const channels = { curves: openChannel(), reader: openChannel(), kepler: openChannel(), bulk: openChannel() };

const controls = new EosControls((named) => {
  view.current = named;
  bands.followModel();
  curves.solve();
});
const stage = new Stage((curve, index, mayScroll) => {
  // Rounded down, as the last star may lie on a table's last row.
  const pressure = (curve.stars.p_c_mev_fm3[index] * (1 - 5e-7)).toPrecision(7);
  curves.showStar(pressure, curve === curves.current ? undefined : curve.named, () => {
    if (mayScroll) byId("profile").scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
});
const curves = new Curves(view, channels, controls, {
  change: redraw,
  profile: (figure) => stage.showProfile(figure),
});
const bands = new BandControls(view, channels, () => controls.setting && priorOf(controls.setting), redraw);
const kepler = new KeplerCurve(view, channels.kepler, redraw);
const takeaway = new Takeaway(view, channels);

function redraw(): void {
  const scene = {
    ...curves.scene,
    kepler: kepler.starsBeside(curves.current),
    band: bands.band?.series ?? [],
    pictures: bands.pictures,
  };
  stage.show(scene);
  takeaway.show(scene, bands.band && bands.wanted);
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

/** Those of these files that are observations, although they were dropped where tables go. */
function observationsAmong(paths: readonly string[]): Promise<string[]> {
  return new Promise((answer) =>
    channels.reader.ask(`sort ${paths}`, "observationsAmong", [paths], { answer, fail: () => answer([]) }),
  );
}

/** A button that brings back the present EOS and its band. */
function wayBack(): HTMLElement {
  const { current, band, prior } = view;
  return button("Go back to the last curve", () => {
    Object.assign(view, { current, band, prior });
    void showView();
  });
}

async function takeTables(tables: readonly string[], replaced: readonly string[]): Promise<void> {
  for (const table of tables) controls.tables.add(table);
  const pinnedAnew = view.pins.filter((pin) => readsAny(pin, replaced));
  // A link may have named a file before the page had it.
  const isAwaited = view.pins.some((pin) => readsAny(pin, tables) && !pinnedAnew.includes(pin));
  if (pinnedAnew.length > 0)
    byId("trouble").replaceChildren(
      ...lines("warning", [
        `The new ${replaced.join(", ")} replaces the old, in the pinned curves too. To compare the two, drop one under another name, or in a zip.`,
      ]),
    );
  if (curves.current) controls.wayBack = wayBack();
  if (!isAwaited && !readsAny(view.current, tables)) view.current = { eos: tables[0] };
  await controls.show(view.current);
  bands.followModel();
  if (isAwaited || pinnedAnew.length > 0) curves.solveAll();
  else curves.solve();
  if (view.band && readsAny({ ...view.current, eos: view.band }, tables)) bands.solve();
}

async function take(dropped: File[], isObserved: boolean): Promise<void> {
  byId("trouble").replaceChildren();
  const paths = dropped.map(pathOf);
  const replaced = paths.filter((path) => files.has(path));
  await files.add(dropped);
  const observed = isObserved ? paths : await observationsAmong(paths);
  for (const path of observed) bands.add(path);
  const tables = tablesAmong(paths.filter((path) => !observed.includes(path)));
  if (tables.length > 0) await takeTables(tables, tablesAmong(replaced));
}

async function start(): Promise<void> {
  const { named, files: paths } = await files.fetchServed();
  for (const { eos } of named) if (paths.length > 0 && !(await settingOf(eos))) controls.tables.add(eos);
  if (!location.hash && named.length > 0) [view.current, view.pins] = [named[0], named.slice(1, 1 + MOST_PINS)];
}

byId("version").textContent = VERSION;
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
