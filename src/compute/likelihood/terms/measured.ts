// A measurement of any parameter or result, such as PREX's l_sym, or an upper limit on one, such as a kilonova's.

import type { OptionTable, OptionType } from "../../../base/options/option.js";
import { assignmentsIn, entriesOf, finite, pair, positive } from "../../../base/options/types.js";
import { logNormal, logTail } from "../../../physics/normal.js";
import type { LikelihoodTerm, ReadObservation } from "../term.js";

type Measurements = Readonly<Record<string, readonly [mean: number, sigma: number]>>;

const FORM = "COLUMN=MEAN:SIGMA";
const meanAndSigma = pair("MEAN:SIGMA", finite, positive);

/** A list, where one column has been measured more than once. */
const measurements: OptionType<Measurements | readonly Measurements[]> = {
  name: "measurements",
  placeholder: "column=mean:sigma,...",
  repeats: true,
  read: (value, option) =>
    [value]
      .flat()
      .map((one) =>
        Object.fromEntries(
          entriesOf(one, option, "a mean and a sigma for each column").map(([column, both]) => [
            column,
            meanAndSigma.read(both, option),
          ]),
        ),
      ),
  parse: (texts, option) =>
    assignmentsIn(texts, option, FORM).map(([column, both]) => ({ [column]: meanAndSigma.parse?.([both], option) })),
};

export interface Measurement {
  readonly column: string;
  readonly mean: number;
  readonly sigma: number;
}

/** As a column spells its mass or its density. */
export function asColumnIsSpelt(name: string): string {
  return name.replace(/(?<=_at_(n_)?)[\d.]+$/, (place) => String(Number(place)));
}

async function readAll(given: Measurements | readonly Measurements[] = []): Promise<ReadObservation<Measurement>[]> {
  return [given]
    .flat()
    .flatMap((one) => Object.entries(one))
    .map(([name, [mean, sigma]]) => {
      const data = { column: asColumnIsSpelt(name), mean, sigma };
      return { data, given: data, notes: [] };
    });
}

/** A draw that lacks the column's value has no likelihood. */
function ofColumn(
  logLikelihood: (z: number, sigma: number) => number,
): LikelihoodTerm<OptionTable, Measurement>["ofColumn"] {
  return {
    column: ({ column }) => column,
    logLikelihood: ({ mean, sigma }, value) =>
      Number.isFinite(value) ? logLikelihood((value - mean) / sigma, sigma) : -Infinity,
  };
}

const MEASURED = {
  measured: {
    type: measurements,
    help: "a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5",
  },
} as const satisfies OptionTable;

export const measured: LikelihoodTerm<typeof MEASURED, Measurement> = {
  name: "measured",
  label: "a measurement",
  options: MEASURED,
  read: (settings) => readAll(settings.measured),
  ofColumn: ofColumn((z, sigma) => logNormal(z) - Math.log(sigma)),
  usualBest: ({ sigma }) => logNormal(0) - Math.log(sigma),
};

const LIMITED = {
  upperLimit: {
    type: measurements,
    help: "an upper limit on any parameter or result, with that limit's own error, as in max_mass_msun=2.3:0.15",
  },
} as const satisfies OptionTable;

export const upperLimit: LikelihoodTerm<typeof LIMITED, Measurement> = {
  name: "upper_limit",
  label: "an upper limit",
  options: LIMITED,
  read: (settings) => readAll(settings.upperLimit),
  ofColumn: ofColumn(logTail),
};
