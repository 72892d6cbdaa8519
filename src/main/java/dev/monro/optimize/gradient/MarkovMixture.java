package dev.monro.optimize.gradient;

/**
 * An ability of a {@link Simulation}: it follows one of some chains, which are equally likely and
 * have the same steps.
 */
public interface MarkovMixture {
  int chains();

  MarkovSteps chain(int number);
}
