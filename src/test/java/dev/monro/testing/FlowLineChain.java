package dev.monro.testing;

/** The long-run throughput of the flow line, from its Markov chain. */
public final class FlowLineChain {
  private FlowLineChain() {}

  /**
   * A state counts the jobs at the second and third stations, each with any finished job that is
   * blocked before it.
   */
  public static double throughput(double[] design) {
    int second = (int) design[3];
    int third = (int) design[4];
    double rate = design[0] + design[1] + design[2];
    double[][] law = new double[second + 2][third + 2];
    law[0][0] = 1;
    double flow = 0;
    for (int sweep = 0; sweep < 40_000; sweep++) {
      double[][] next = new double[second + 2][third + 2];
      flow = 0;
      for (int i = 0; i <= second + 1; i++) {
        for (int j = 0; j <= third + 1; j++) {
          double share = law[i][j] / rate;
          // A job that is blocked at the second station still takes a place there.
          next[i + (j > third ? 1 : 0) <= second ? i + 1 : i][j] += share * design[0];
          boolean serves = i > 0 && j <= third;
          next[serves ? i - 1 : i][serves ? j + 1 : j] += share * design[1];
          next[i][Math.max(0, j - 1)] += share * design[2];
          flow += j > 0 ? law[i][j] * design[2] : 0;
        }
      }
      law = next;
    }
    return flow;
  }
}
