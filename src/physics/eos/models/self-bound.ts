// The models `bag` and `uniform`, whose stars have a bare surface.

import { MEV_PER_FM3 } from "../../units.js";
import { soundSpeedLaw } from "../laws/sound-speed.js";
import { addOpenLayer, type Model } from "./model.js";

export const bag: Model = {
  name: "bag",
  description: "self-bound matter, eps = 4B + 3p; MeV/fm^3",
  example: "bag:B=60",
  parameters: [{ name: "B", unit: "MeV/fm^3", prior: [30, 200] }],
  shader: { files: ["bag"], foundation: () => ({ layers: [] }) },
  hasBase: false,
  builder: () => (values) =>
    values[0] > 0
      ? addOpenLayer([], soundSpeedLaw(0, 4 * values[0] * MEV_PER_FM3, 1 / 3), -Infinity)
      : "B must be positive",
};

export const uniform: Model = {
  name: "uniform",
  description: "uniform energy density; MeV/fm^3",
  example: "uniform:eps=500",
  parameters: [{ name: "eps", unit: "MeV/fm^3", prior: [200, 1000] }],
  hasBase: false,
  builder: () => (values) =>
    values[0] > 0
      ? addOpenLayer([], soundSpeedLaw(0, values[0] * MEV_PER_FM3, Infinity), -Infinity)
      : "eps must be positive",
};
