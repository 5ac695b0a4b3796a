// Observations, and what a front must know of each kind of them to offer it.

import { LIKELIHOOD_TERMS } from "../compute/likelihood/observations.js";
import { files } from "../compute/likelihood/term.js";

export {
  loadObservations,
  OBSERVATION_OPTIONS,
  type ObservationOptions,
  type Observations,
  observationsAmong,
  spellObservationOptions,
} from "../compute/likelihood/observations.js";
export {
  LIKELIHOOD_OPTIONS,
  type Likelihood,
  type LikelihoodOptions,
  rangesOf,
  transformed,
} from "../compute/likelihood/of-parameters.js";
export { LOG_LIKELIHOOD } from "../input/likelihood-columns.js";

export interface ObservationKind {
  readonly label: string;
  /** The option that names the observations of this kind, and whether it takes files. */
  readonly option: string;
  readonly takesFiles: boolean;
  /** The options that say more about each file. */
  readonly describing: readonly string[];
}

/** Those that take a file or one text. A measurement of any column is for the command and for programs. */
export const OBSERVATION_KINDS = LIKELIHOOD_TERMS.filter(({ ofColumn }) => !ofColumn).map(
  ({ label, options }): ObservationKind => {
    const [option, ...describing] = Object.keys(options);
    return { label, option, takesFiles: options[option].type === files, describing };
  },
);

export { GAUSSIAN_TEXT } from "../compute/likelihood/terms/mass-radius.js";
export { NAMED_BANDS } from "../physics/eos/chiral-bands.js";
