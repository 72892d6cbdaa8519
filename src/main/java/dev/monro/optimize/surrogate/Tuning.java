package dev.monro.optimize.surrogate;

/**
 * Every tuning value of the default optimizer. docs/benchmarks.md names the problems that set them.
 */
final class Tuning {

  // The budget.

  /** Batches are multiples of this, whatever the cores, so that they never change an answer. */
  static final int BATCH = 8;

  /**
   * With a larger budget each reading is a mean of several observations, which bounds the fits'
   * time.
   */
  static final int MOST_READINGS = 4000;

  /** A local search cuts the budget into no more batches than this, which keeps a cluster busy. */
  static final double MOST_BATCHES = 150;

  /**
   * Under {@code concurrency}, a round has this many observations for each that may be in flight.
   */
  static final int ROUND = 4;

  /** Once its centre has settled, a batch is this share of all before it. */
  static final double SETTLED_BATCH = 0.17;

  /** The share for the survey, of a small budget. Choices double it. */
  static final double SURVEY = 0.22;

  /** The share for trying several basins. */
  static final double TRIALS = 0.3;

  /** The batches that a basin needs before it can be judged. */
  static final int TRIAL_BATCHES = 3;

  /** The share for a race. */
  static final double RACE = 0.05;

  /** The share for showing that the answer meets its constraints on means. */
  static final double PROOF = 0.4;

  // Evidence, in standard errors.

  /** An effect shows, or a point is beaten. */
  static final double CLEARLY = 3;

  /** A rival takes the place of a favourite that has a whole search behind it. */
  static final double PROBABLY = 2;

  // The survey.

  /** With more numeric parameters than this, a Gaussian process learns too slowly to steer it. */
  static final int MOST_STEERED = 10;

  /** The most points in a survey's Gaussian process. A front's has twice as many. */
  static final int MOST_FITTED = 120;

  /** The points among which a batch is picked. */
  static final int CANDIDATES = 200;

  /** The standard deviations that each point of a batch adds to the optimism of the one before. */
  static final double BOLDNESS = 0.4;

  /** What breaking a constraint costs, in spreads of the objective. */
  static final double PENALTY = 5;

  /**
   * The share of the way from the best height to the median by which a ridge between basins must
   * rise.
   */
  static final double RIDGE = 0.1;

  /** The share of that way within which a basin is worth a search. */
  static final double PROMISING = 0.7;

  /** A region's first width, as a share of the box. */
  static final double FIRST_WIDTH = 0.25;

  // The local model.

  /**
   * Cross terms are fitted up to this many parameters, or up to twice as many if the budget exceeds
   * their square.
   */
  static final int MOST_CROSSED = 12;

  /** Readings count fully within this many radii, and not at all beyond twice as many. */
  static final double WINDOW = 1.25;

  /** The share of the variance that is taken for noise until the residuals show otherwise. */
  static final double FIRST_NOISE = 0.1;

  /** The prior variance of a term, beside that of a slope, falls by this for each degree. */
  static final double HIGHER_TERMS = 0.2;

  /** The least noise in one stratum, as a share of that in all. */
  static final double LEAST_NOISE = 0.003;

  /** The rounds in which variances and coefficients are fitted in turn. */
  static final int EVIDENCE_ROUNDS = 4;

  // The trust region.

  /** How far a step may go, in radii. */
  static final double STEP = 2;

  /** The same beside a constraint on means, whose model is trusted less far. */
  static final double CONSTRAINED_STEP = 1.2;

  /**
   * What a step that turns back leaves of the next one's length. Two that do not make up for it.
   */
  static final double TURN = 0.7;

  /** The least share of its length that is left so. */
  static final double SHORTEST_STEP = 0.1;

  /** A broken constraint shows no way back if its slope would need so many radii to mend it. */
  static final double FLAT = 10;

  /** The least radius of a stencil's pair; the greatest is 1. */
  static final double INNER = 0.55;

  /** The radius of the points that show how much noise stays however small the region is. */
  static final double NEAR = 0.15;

  /** Below this share of a fit's noise, that noise counts as none. */
  static final double SMOOTH = 0.25;

  /** The weight that each batch leaves to what earlier ones showed of that noise. */
  static final double MEMORY = 0.85;

  /** How much of the way a point goes to a bound or a failure, where a cost often has its pole. */
  static final double APPROACH = 0.8;

  /** The share of its promise below which a step has failed. */
  static final double POOR_RATIO = 0.1;

  /** The most by which a region shrinks, and grows, at a time. */
  static final double SHRINK = 0.5;

  static final double GROW = 1.4;

  /**
   * The power of a curvature by which its direction is narrowed: 0.5 would make the region round at
   * once.
   */
  static final double RESHAPING = 0.35;

  /**
   * The rise to the region's edge that is aimed at, in standard deviations of the noise that seeds
   * do not cancel.
   */
  static final double RISE = 2.5;

  /**
   * The least such rise, in standard errors of a slope: the region must hold the optimum's own
   * uncertainty.
   */
  static final double LEAST_RISE = 4;

  /** The greatest, beyond which a smaller region would lose nothing. */
  static final double MOST_RISE = 12;

  /** Terms beyond the quadratic that reach this share of the rise make the region shrink. */
  static final double MISFIT = 0.2;

  /** A search has converged once the cost varies over its region by this share of what it did. */
  static final double CONVERGED = 1e-9;

  /**
   * Under constraints on means, whose levels need many seeds, a seed observes only so many pairs.
   */
  static final int PAIRS_A_SEED = 1;

  /** The batches of the line search to a limit. */
  static final int BOUNDARY_BATCHES = 6;

  /** There, a slope from the region is taken to be off by at least this share. */
  static final double SLOPE_DOUBT = 0.3;

  /** Adam's first step, as a share of the region's width. */
  static final double ADAM_RATE = 0.1;

  /** The share of the budget for Adam, where it runs. */
  static final double ADAM = 0.75;

  // The pattern search.

  /** An integer with more values than this counts as a real parameter. */
  static final int FEW_VALUES = 40;

  /** Under constraints on means, the seeds on which a move is first measured. */
  static final int FIRST_SEEDS = 2;

  /** The seeds behind a constraint's level, for each one behind a move. */
  static final int LEVEL_SEEDS = 4;

  /**
   * The margins by which a point must meet its constraints before cheaper ones are tried, since it
   * has been looked at often.
   */
  static final double SAFE = 1.5;

  /** The share of the proof's readings that any one point can hope for. */
  static final double HOPE = 0.6;

  // The front.

  /** The generations that candidates evolve before each batch. */
  static final int GENERATIONS = 3;

  /** The share of its search that is spread evenly over the box. */
  static final double FRONT_SPREAD = 0.2;

  private Tuning() {}
}
