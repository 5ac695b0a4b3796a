// The columns that samplers write beside their parameters, and what each means for the weight of a row.

import { columnNamed } from "./names.js";

/** Names are compared as `plainName` compares them. */
export const WEIGHT_NAMES = [
  "weight",
  "weights",
  "w",
  "wt",
  "wts",
  "wgt",
  "posterior_weight",
  "sample_weight",
  "relative_weight",
  "importance_weight",
  "multiplicity",
  "count",
  "counts",
];
export const LOG_WEIGHT_NAMES = [
  "log_weight",
  "log_weights",
  "logw",
  "logwt",
  "ln_weight",
  "ln_weights",
  "lnw",
  "lnwt",
  "log_posterior_weight",
];
/** These are the weights of a grid's points. In a chain they are the sampler's own values, which its rows already follow. */
export const DENSITY_NAMES = [
  "probability",
  "prob",
  "p",
  "pdf",
  "density",
  "probability_density",
  "posterior",
  "post",
  "likelihood",
];
/** What a sampler has already used. To weigh by any of them would count it twice. */
export const LOG_LIKELIHOOD_NAMES = [
  "log_likelihood",
  "logl",
  "loglike",
  "loglik",
  "lnl",
  "lnlike",
  "ln_likelihood",
  "deltalogl",
  "logpost",
  "log_posterior",
  "lnpost",
  "log_prob",
  "log_probability",
  "lnprob",
  "minuslogpost",
  "lp",
];
export const LOG_PRIOR_NAMES = ["log_prior", "ln_prior", "minuslogprior"];
const BOOKKEEPING_NAMES = [
  "chain",
  "walker",
  "iteration",
  "cycle",
  "logvol",
  "logz",
  "nlive",
  "sigma_lnl",
  "log_likelihood_birth",
];

export function isAmong(label: string, ...lists: readonly (readonly string[])[]): boolean {
  return lists.some((names) => columnNamed(names, label) >= 0);
}

/** Whether a name means a weight even where it stands apart from any table, as `w` or `count` would not. */
export function isPlainlyWeight(label: string): boolean {
  return isAmong(label, WEIGHT_NAMES, LOG_WEIGHT_NAMES) && /weight|wt|wgt|logw|lnw/i.test(label);
}

export function isSamplersColumn(label: string): boolean {
  return isAmong(label, WEIGHT_NAMES, LOG_WEIGHT_NAMES, LOG_LIKELIHOOD_NAMES, LOG_PRIOR_NAMES, BOOKKEEPING_NAMES);
}

/** `posterior` puts this in place of `log_likelihood` in its samples, which have equal weights. */
export const SAMPLED_LOG_LIKELIHOOD = "sampled_log_likelihood";

/** The samples of `infer` have these too, each the same in every row, so that every format keeps them. */
export const SAMPLER_COLUMNS = ["effective_samples", "log_evidence", "log_evidence_error"];
